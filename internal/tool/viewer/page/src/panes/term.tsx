import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Outlined } from "../timeline";
import { nameOf } from "../values";
import { classes } from "../words";

const MOST_MARKED = 40;

interface TermProps {
  constraint: Outlined;
  picked: ReadonlySet<number>;
  cited: ReadonlySet<number>;
  /** About how many characters fit. */
  room: number;
}

/** The leaves that are highlighted, and then those that begin or end a list, and then any, while there is room. */
function leavesToShow({ constraint: { leaves, fragments }, picked, cited, room }: TermProps): Set<number> {
  const shown = new Set([...picked, ...cited].slice(0, MOST_MARKED));
  const lengthOf = (leaf: number) => fragments[leaf].length + nameOf(leaves[leaf]).length + 1.5;
  const ends = [...leaves.keys()].filter((leaf) => fragments[leaf] !== "," || fragments[leaf + 1] !== ",");
  for (const leaf of shown) room -= lengthOf(leaf);
  for (const leaf of [...ends, ...leaves.keys()]) {
    if (!shown.has(leaf) && (room -= lengthOf(leaf)) < 0 && leaf > 0) break;
    shown.add(leaf);
  }
  return shown;
}

/** A constraint with some leaves highlighted. */
export function HighlightedTerm(props: TermProps) {
  const { constraint, picked, cited } = props;
  const { leaves, fragments } = constraint;
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const [term, mark] = [element.current!, element.current!.querySelector<HTMLElement>(".picked")];
    term.scrollLeft = mark ? mark.offsetLeft + mark.offsetWidth + 30 - term.clientWidth : 0;
    term.classList.toggle("cut", term.scrollLeft + term.clientWidth < term.scrollWidth - 2);
  });
  const shown = leavesToShow(props);
  const parts: ComponentChildren[] = [];
  let skipped = "";
  const spaced = (leaf: number) => (skipped + fragments[leaf]).replaceAll(",", ", ");
  leaves.forEach((leaf, i) => {
    if (shown.has(i)) {
      const kind = classes(picked.has(i) && "picked", cited.has(i) && "cited");
      parts.push(spaced(i), kind ? <mark class={kind}>{nameOf(leaf)}</mark> : nameOf(leaf));
      skipped = "";
    } else if (!skipped || (/[[\]]/.test(fragments[i]) && skipped.length < 20)) {
      skipped += `${fragments[i]}…`;
    }
  });
  return (
    <code class="term" ref={element} title={constraint.text.slice(0, 2000)}>
      {parts}
      {spaced(leaves.length)}
    </code>
  );
}
