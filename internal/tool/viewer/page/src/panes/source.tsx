import { computed, effect, signal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import { conflict, profile } from "../findings";
import { Inquiry } from "../inquiry";
import { shownLesson } from "../nogood";
import { report } from "../run";
import { ask, page, sourceRequest } from "../server";
import { event, timeline } from "../state";
import { tabs } from "../tabs";
import type { Output, Place, SourceText } from "../wire";
import { forbidding } from "../wish";
import { baseName, classes, grouped, placeText } from "../words";
import { colouredLine, commentStarts } from "./syntax";
import { Empty } from "./pane";
import { Rows } from "./rows";

/** The line that is highlighted: the current event's, unless the user has since pointed at another. */
const place = signal<Place>({ file: page.sources[0] });
effect(() => {
  const constraint = (event.value ?? (timeline.value?.node ? timeline.value.events[0] : undefined))?.constraint;
  if (constraint?.file) place.value = constraint;
  else if (timeline.value) place.value = { file: place.peek().file ?? timeline.value.constraints[0]?.file };
});

effect(() => {
  if (forbidding.value[0]?.file) place.value = { file: forbidding.value[0].file };
});

const file = computed(() => place.value.file);
const text = new Inquiry<SourceText>();
effect(() => {
  const name = file.value;
  if (name) void text.start((asking) => ask(sourceRequest(name), asking));
});

export function showPlace(shown: Place) {
  place.value = shown;
  tabs.source.value = "Source";
}

export function PlaceLink({ place }: { place: Place }) {
  const onClick = (click: Event) => {
    click.stopPropagation();
    showPlace(place);
  };
  return (
    <span class="place">
      {place.file && (
        <button class="link" title={place.file} onClick={onClick}>
          {placeText(place)}
        </button>
      )}
      {place.name && <q>{place.name}</q>}
      {place.bindings && <span>with {place.bindings}</span>}
      {place.sharedWith && <span>shared with {place.sharedWith}</span>}
    </span>
  );
}

export function SourceTools() {
  const files = [...new Set([...page.sources, ...(file.value ? [file.value] : [])])];
  if (files.length < 2) return <span class="file-name">{baseName(files[0] ?? "")}</span>;
  return (
    <select aria-label="File" value={file.value} onChange={(choice) => (place.value = { file: choice.currentTarget.value })}>
      {files.map((name) => (
        <option value={name}>{baseName(name)}</option>
      ))}
    </select>
  );
}

/** Each line's share of the constraints' cost: of the time, or of the wake-ups in a run too short to time. */
const heat = computed(() => {
  const entries = profile.value?.entries.filter(({ demon }) => demon !== "") ?? [];
  const measure = entries.reduce((sum, { seconds }) => sum + seconds, 0) > 0.05 ? "seconds" : "wakeups";
  const total = entries.reduce((sum, entry) => sum + entry[measure], 0);
  const shares = new Map<number | undefined, number>();
  for (const entry of entries)
    if (entry.file === file.value && total > 0) shares.set(entry.line, (shares.get(entry.line) ?? 0) + entry[measure] / total);
  return { shares, of: measure === "seconds" ? "the constraints' time" : "all wake-ups" };
});

export function Source() {
  const { answer, error } = text.state.value;
  const lines = useMemo(() => answer?.text.replace(/\n$/, "").split("\n") ?? [], [answer]);
  const inComment = useMemo(() => commentStarts(lines), [lines]);
  const members = conflict.state.value.answer?.members ?? forbidding.value;
  const conflicting = new Set(members.filter((member) => member.file === file.value).map(({ line }) => line));
  const behindNogood = [...(shownLesson.value?.lines ?? []), ...(shownLesson.value?.inherited ?? [])];
  const taught = new Set(behindNogood.filter((behind) => behind.file === file.value).map(({ line }) => line));
  if (!answer?.text) return <Empty>{answer?.problem ?? error ?? ""}</Empty>;
  const row = (index: number) => {
    const [line, share] = [index + 1, heat.value.shares.get(index + 1) ?? 0];
    return (
      <div
        key={line}
        class={classes("row line", conflicting.has(line) && "conflicting", taught.has(line) && "taught")}
        aria-current={line === place.value.line}
      >
        <span class="gutter">
          <span class="heat" style={{ "--share": share }} title={share ? `${(share * 100).toFixed(1)}% of ${heat.value.of}` : undefined}>
            {share >= 0.005 && `${Math.round(share * 100)}%`}
          </span>
          <span class="margin">{line}</span>
          <span
            class="flag"
            title={conflicting.has(line) ? "In the conflict" : taught.has(line) ? "The nogood follows from this line" : undefined}
          >
            {conflicting.has(line) ? "✕" : line === place.value.line ? "▸" : taught.has(line) && "●"}
          </span>
        </span>
        <code title={lines[index].length > 50 ? lines[index].slice(0, 600) : undefined}>
          {colouredLine(lines[index], inComment[index], file.value!)}
        </code>
      </div>
    );
  };
  // Without a line to show, the busiest one says more than a licence or a declaration.
  const working = [...heat.value.shares].filter(([line, share]) => line && share > 0).sort((a, b) => b[1] - a[1])[0]?.[0];
  const firstCode = lines.findIndex((line, i) => !inComment[i] && /^\s*[^\s%/]/.test(line)) + 1;
  const current = place.value.line ?? [...conflicting][0] ?? (report.value.phase === "running" ? undefined : working) ?? firstCode;
  return (
    <>
      {answer.problem && <p class="problem">{answer.problem}</p>}
      <Rows count={lines.length} current={current - 1} label="The model's source" row={row} />
    </>
  );
}

const output = signal<Output | undefined>(undefined);
const outputSize = computed(() => report.value.outputSize);

export function OutputText() {
  useEffect(() => {
    const asking = new AbortController();
    ask<Output>("output", asking).then(
      (answer) => (output.value = answer),
      () => {}, // The header tells of a server that has gone.
    );
    return () => asking.abort();
  }, [outputSize.value]);
  if (!output.value?.text) return <Empty>The model has printed nothing.</Empty>;
  return (
    <pre class="output">
      {output.value.dropped > 0 && <i>{`(${grouped(output.value.dropped)} earlier bytes are not kept)\n`}</i>}
      {output.value.text}
    </pre>
  );
}
