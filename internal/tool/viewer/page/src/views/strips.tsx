// One variable's domain as a row of values, or as intervals on a track.

import type { Element } from "../arrays";
import { domainText, interval, memberNames } from "../values";
import type { Domain, Host, Value } from "../view";
import { classes } from "../words";

/** A variable's values, from what it had at first to what it has. */
export interface Course {
  variable: Element;
  declared: Domain;
  /** At the start of the node. */
  recent: Domain;
  left: Domain;
  /** By the current step. Some may still be left, if the step has only begun. */
  removed: Domain;
  /** The explanation of the current step names it. */
  isCited?: boolean;
  /** It is shown as part of a solution, without the steps that led there. */
  isSolved?: boolean;
  /** Of the task that it is the start of. */
  duration?: number;
}

function stateOf({ declared, recent, left, removed }: Course, value: Value) {
  if (removed.has(value) && declared.has(value)) return left.has(value) ? "going" : "now";
  if (left.has(value)) return left.size === 1 ? "fixed" : "left";
  return !declared.has(value) ? "never" : recent.has(value) ? "recent" : "gone";
}

const STATE_WORDS = {
  going: "is about to lose",
  now: "has just lost",
  recent: "lost in this node:",
  gone: "lost earlier:",
  left: "can be",
  fixed: "is",
  never: "never had",
};

export function ValueCell({
  course,
  value,
  host,
  label = course.variable.nameOf(value),
}: {
  course: Course;
  value: Value;
  host: Host;
  label?: string;
}) {
  const state = stateOf(course, value);
  const words = `${course.variable.name} ${STATE_WORDS[state]} ${course.variable.nameOf(value)}`;
  if (state === "never") return <span class="value never" />;
  if (state === "left" || state === "fixed") {
    return (
      <span class={`value ${state}`} title={words}>
        {label}
      </span>
    );
  }
  return (
    <button
      class={`value ${state}`}
      title={`${words}. Why?`}
      tabIndex={state === "now" ? 0 : -1}
      onClick={() => host.why(course.variable.standsFor ?? course.variable, value)}
    >
      {label}
    </button>
  );
}

/** Where the track ends, an open domain runs off it. */
export function Track({ course, scale, host, cited }: { course: Course; scale: Domain; host: Host; cited?: Domain }) {
  const { variable, declared, recent, left, removed } = course;
  const share = (value: Value) => interval(scale.min, value).size / scale.size;
  const pieces = (set: Domain, kind: string, asks: boolean) =>
    set
      .intersect(scale)
      .ranges.slice(0, 200)
      .map(([low, high]) => {
        const piece = interval(low, high);
        const style = { left: `${(share(high) - piece.size / scale.size) * 100}%`, width: `${(piece.size / scale.size) * 100}%` };
        const ends = classes(
          low === scale.min && set.min === -Infinity && "open-low",
          high === scale.max && set.max === Infinity && "open-high",
        );
        if (!asks) return <span class={`piece ${kind} ${ends}`} style={style} />;
        const ask = ({ offsetX, currentTarget, detail }: MouseEvent) => {
          const along = Math.floor((offsetX / (currentTarget as HTMLElement).offsetWidth) * piece.size);
          host.why(variable.standsFor ?? variable, detail > 0 && typeof low === "number" && piece.has(low + along) ? low + along : low);
        };
        return (
          <button
            class={`piece ${kind}`}
            style={style}
            title={`${variable.name} lost ${piece}. Why?`}
            tabIndex={kind === "now" ? 0 : -1}
            onClick={ask}
          />
        );
      });
  const lost = declared.minus(left).minus(removed);
  return (
    <span class="track">
      {pieces(lost.minus(recent), "gone", true)}
      {pieces(lost.intersect(recent), "recent", true)}
      {pieces(left.minus(removed), left.size === 1 ? "fixed" : "left", false)}
      {pieces(removed.intersect(declared).intersect(left), "going", true)}
      {pieces(removed.intersect(declared).minus(left), "now", true)}
      {cited && pieces(cited, "cited", false)}
    </span>
  );
}

export function DomainText({ course: { variable, left, removed, declared } }: { course: Course }) {
  const lost = removed.intersect(declared);
  return (
    <span class="domain-text" title={String(left)}>
      {memberNames(variable, left) || domainText(left, 22)}
      {lost.size > 0 && (domainText(left, 22) + lost).length < 26 && <del>{memberNames(variable, lost) || String(lost)}</del>}
    </span>
  );
}
