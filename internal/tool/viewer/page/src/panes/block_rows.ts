import { isCompound } from "../values";
import type { TraceEvent } from "../view";
import { placeText } from "../words";

export interface BlockRow {
  event: TraceEvent;
  depth: number;
  /** Undefined unless the event opens a block. */
  open?: boolean;
}

export interface BlockFilter {
  words: string;
  /** Leaves out declarations, queueing, info, and blocks that prune nothing, unless there are words to look for. */
  onlyChanges: boolean;
}

export const opens = (event: TraceEvent) => event.block?.first === event.number;

/** A block's end has no row of its own. */
export function rowEventOf(events: readonly TraceEvent[], event: TraceEvent): TraceEvent {
  return event.block ? events[event.block.first - 1] : event;
}

/** A folded pruning stands for its prune event. */
export function labelOf(events: readonly TraceEvent[], event: TraceEvent): TraceEvent {
  if (event.kind !== "begin_prune") return event;
  return events.slice(event.number, event.block!.last).find(({ kind }) => kind === "prune") ?? event;
}

function withAncestors(events: Iterable<TraceEvent | undefined>): Set<TraceEvent> {
  const found = new Set<TraceEvent>();
  for (let event of events) for (; event && !found.has(event); event = event.parent) found.add(event);
  return found;
}

/** A real model begins with hundreds of declarations, which would bury what its constraints do. */
function manyDeclarations(events: readonly TraceEvent[]): Set<TraceEvent> {
  const FEW = 20;
  const declares = ({ kind, parent, constraint, block }: TraceEvent) =>
    kind === "begin_new_ctr" &&
    !parent &&
    isCompound(constraint!.term) &&
    constraint!.term.functor === "in" &&
    events[block!.last - 1].result !== "fail";
  const first = events.findIndex((event) => !event.parent && opens(event) && !declares(event));
  const leading = events.slice(0, Math.max(first, 0));
  return new Set(leading.filter(declares).length > FEW ? leading : []);
}

/** The events that pass the filter, with the blocks around them. */
export function passing(events: readonly TraceEvent[], { words, onlyChanges }: BlockFilter): Set<TraceEvent> | undefined {
  const wanted = words.toLowerCase().split(/\s+/).filter(Boolean);
  if (wanted.length === 0 && !onlyChanges) return undefined;
  const declaring = manyDeclarations(events);
  const changes = withAncestors(
    events.filter((event) => !declaring.has(event) && !/^(begin_|end_|push_|new_demon|new_ctr_because|info_method)/.test(event.kind)),
  );
  const matches = (event: TraceEvent) => {
    const text = [event.text, event.kind, event.demon, event.method, event.constraint && placeText(event.constraint)]
      .join(" ")
      .toLowerCase();
    return wanted.every((word) => text.includes(word));
  };
  return withAncestors(
    events.filter((event) => (!onlyChanges || wanted.length > 0 || changes.has(event)) && (wanted.length === 0 || matches(event))),
  );
}

/** The current event shows whatever the filter says. Prunings are folded unless it is among their parts. */
export function rowsOf(
  events: readonly TraceEvent[],
  passed: ReadonlySet<TraceEvent> | undefined,
  chosen: ReadonlyMap<TraceEvent, boolean>,
  current: TraceEvent | undefined,
): BlockRow[] {
  const onTheWay = withAncestors([current && rowEventOf(events, current)]);
  const rows: BlockRow[] = [];
  const depths = new Map<TraceEvent | undefined, number>([[undefined, -1]]);
  for (let i = 0; i < events.length; i++) {
    const event = events[i];
    if (event.block && !opens(event)) continue;
    const isShown = !passed || passed.has(event) || onTheWay.has(event);
    const holdsCurrent = onTheWay.has(event) && event !== rowEventOf(events, current!) && labelOf(events, event) !== current;
    const open = opens(event) ? holdsCurrent || (chosen.get(event) ?? event.kind !== "begin_prune") : undefined;
    const depth = depths.get(event.parent)! + 1;
    if (isShown) rows.push({ event, depth, open });
    if (isShown && open) depths.set(event, depth);
    else if (event.block) i = event.block.last - 1;
  }
  return rows;
}
