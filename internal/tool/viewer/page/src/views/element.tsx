import { isLeaf, isList, isVariable, nameOf, partsOf, union, valueText } from "../values";
import type { Leaf, Value } from "../view";
import { classes, clipped } from "../words";
import type { Picture } from "./picture";
import { Cross } from "./value_graph";

const NARROWEST = 22;

/** The index's values above, the result's below, and an edge for each entry of a list of integers. */
export const elementPicture: Picture = (action, host) => {
  const [index, list, result] = partsOf(action.constraint.term);
  if (!action.event.demon?.includes("element") || !isLeaf(index) || !isList(list) || !isLeaf(result) || !list.every(isLeaf))
    return undefined;
  const entries = list.map((entry) => action.before(entry));
  const all = union([...entries, action.before(result)]);
  if (entries.some(({ size }) => size !== 1) || Math.max(all.size, entries.length) * NARROWEST > 2 * host.width) return undefined;

  const [positions, values] = [entries.map((_, i) => i + 1), all.values()];
  const left = Math.min(Math.max(nameOf(index).length, nameOf(result).length), 14) * 6.8 + 12;
  const width = Math.max(host.width, left + NARROWEST * Math.max(positions.length, values.length));
  const height = Math.min(host.height - 22, 220);
  const [top, bottom] = [14, height - 14];
  const x = (row: readonly Value[], value: Value) => left + ((width - left) * (row.indexOf(value) + 0.5)) / row.length;
  const edges = positions.map((position) => {
    const entry = entries[position - 1].min;
    const isOpen = action.after(index).has(position) && action.after(result).has(entry);
    const isRemoved = action.removed(index).has(position) || action.removed(result).has(entry);
    return { kind: isRemoved ? "removed" : isOpen ? "matched" : "", x1: x(positions, position), x2: x(values, entry) };
  });
  const row = (leaf: Leaf, shown: readonly Value[], y: number) => (
    <g transform={`translate(0 ${y})`}>
      <text class={classes("row-name", isVariable(leaf) && action.targets.includes(leaf) && "target")}>{clipped(nameOf(leaf), 14)}</text>
      {shown.map((value) => {
        const isCited = action.cited(leaf)?.has(value) === false;
        const state = action.removed(leaf).has(value)
          ? "lost"
          : action.after(leaf).has(value)
            ? "kept"
            : isCited
              ? "missing cited"
              : "missing";
        const half = Math.max(9, valueText(value).length * 3.7 + 2);
        return (
          <g class={`slot ${state}`} transform={`translate(${x(shown, value)})`}>
            <rect x={-half} y={-9} width={2 * half} height={18} rx={4} />
            <text>{valueText(value)}</text>
          </g>
        );
      })}
    </g>
  );
  return (
    <figure>
      <svg width={width} height={height} role="img" aria-label="The entry that each index picks">
        {edges.map(({ kind, x1, x2 }) => (
          <line class={`arc ${kind}`} x1={x1} y1={top} x2={x2} y2={bottom} />
        ))}
        {edges.map(({ kind, x1, x2 }) => kind === "removed" && <Cross x={(x1 + x2) / 2} y={(top + bottom) / 2} />)}
        {row(index, positions, top)}
        {row(result, values, bottom)}
      </svg>
      <figcaption>Each index leads to its entry. A dotted value is gone.</figcaption>
    </figure>
  );
};
