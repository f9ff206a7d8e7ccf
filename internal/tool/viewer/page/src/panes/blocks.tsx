import { computed, signal } from "@preact/signals";
import { detail, event, goToEvent, node, timeline } from "../state";
import type { TraceEvent } from "../view";
import { classes } from "../words";
import { type BlockRow, labelOf, passing, rowEventOf, rowsOf } from "./block_rows";
import { Twisty } from "./icons";
import { Empty, Waiting } from "./pane";
import { Rows } from "./rows";

const words = signal("");
const onlyChanges = signal(true);
/** The blocks that the user has folded or unfolded. */
const chosen = signal<ReadonlyMap<TraceEvent, boolean>>(new Map());

const events = computed(() => timeline.value?.events ?? []);
const passed = computed(() => passing(events.value, { words: words.value, onlyChanges: onlyChanges.value }));
const rows = computed(() => rowsOf(events.value, passed.value, chosen.value, event.value));

export function BlockTools() {
  return (
    <>
      <input
        id="filter"
        type="search"
        placeholder="Filter"
        aria-label="Filter the blocks"
        value={words.value}
        onInput={(input) => (words.value = input.currentTarget.value)}
      />
      <label title="Also show declarations, queueing, info, and wake-ups that prune nothing">
        <input type="checkbox" checked={!onlyChanges.value} onChange={() => (onlyChanges.value = !onlyChanges.value)} /> all
      </label>
    </>
  );
}

function fold({ event: block }: BlockRow, open: boolean) {
  const { first, last } = block.block!;
  const current = event.value?.number ?? 0;
  chosen.value = new Map([...chosen.value].filter(([other]) => events.value[other.number - 1] === other)).set(block, open);
  if (!open && first < current && current < last) goToEvent(labelOf(events.value, block).number);
}

const standsFor = (row: BlockRow) => (row.open ? row.event : labelOf(events.value, row.event));

export function Blocks() {
  if (!timeline.value) return <Waiting state={detail.state.value} target={node.value} />;
  const [shown, now] = [rows.value, event.value];
  if (shown.length === 0)
    return <Empty>{events.value.length === 0 ? "Nothing happens in this node." : "No event passes the filter."}</Empty>;
  const current = now ? shown.findLastIndex((row) => row.event === rowEventOf(events.value, now) || standsFor(row) === now) : -1;
  const onKeyDown = (key: KeyboardEvent) => {
    const row: BlockRow | undefined = shown[current];
    const choose = (other: BlockRow | undefined) => other && goToEvent(standsFor(other).number);
    const act = {
      ArrowUp: () => choose(shown[current - 1]),
      ArrowDown: () => choose(shown[current + 1]),
      ArrowLeft: () => (row?.open ? fold(row, false) : goToEvent(row?.event.parent?.number)),
      ArrowRight: () => row?.open === false && fold(row, true),
    }[key.key];
    if (act) key.preventDefault();
    act?.();
  };
  return (
    <Rows
      count={shown.length}
      current={current}
      role="tree"
      label="The node's events"
      onKeyDown={onKeyDown}
      row={(i) => <Row key={shown[i].event.number} row={shown[i]} now={i === current ? now : undefined} />}
    />
  );
}

function Row({ row, now }: { row: BlockRow; now: TraceEvent | undefined }) {
  const { event, depth, open } = row;
  const label = standsFor(row);
  const result = event.block ? events.value[event.block.last - 1].result : undefined;
  const isAtEnd = now !== undefined && now.number === event.block?.last;
  return (
    <div
      class={classes("row block", label.kind)}
      role="treeitem"
      aria-level={depth + 1}
      aria-selected={now !== undefined}
      onClick={() => goToEvent(label.number)}
    >
      <span class="margin">{isAtEnd ? now.number : label.number}</span>
      <span class="indent" style={{ width: `${Math.min(depth, 12) * 11}px` }} />
      <Twisty open={open} toggle={() => fold(row, !open)} />
      <span class="text" title={label.text}>
        {label.text}
      </span>
      {(isAtEnd || result === "fail" || result === "entail" || result === "solution") && (
        <span class={`result ${result}`}>{isAtEnd ? `end: ${result}` : result}</span>
      )}
    </div>
  );
}
