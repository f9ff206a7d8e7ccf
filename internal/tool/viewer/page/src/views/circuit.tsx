import { isVariable, partsOf, setOf } from "../values";
import type { Value } from "../view";
import { classes } from "../words";
import type { Picture } from "./picture";
import { Cross } from "./value_graph";

const MOST_ARCS = 1500;

/** The nodes on a ring, with an arc for each successor that is left. */
export const circuitPicture: Picture = (action, host) => {
  const [graph] = action.info("graph");
  if (!graph) return undefined;
  const leaves = graph.picked.map((position) => action.constraint.leaves[position]);
  const nodes = partsOf(graph.info!.value).map((pair) => partsOf(pair)[0] as Value);
  if (leaves.length !== nodes.length) return undefined;
  const [path, component] = [[...action.info("chain"), ...action.info("cycle")][0], action.info("component")[0]];
  const marked = path ? (partsOf(path.info!.value) as Value[]) : component ? setOf(component.info!.value).values() : [];

  // Fixed arcs are easiest to follow between neighbours.
  const successor = (i: number) => (action.before(leaves[i]).size === 1 ? nodes.indexOf(action.before(leaves[i]).min) : -1);
  const reached = new Set(nodes.map((_, i) => successor(i)));
  const ring = new Set(marked.map((value) => nodes.indexOf(value)));
  const starts = [...nodes.keys()].sort((a, b) => Number(reached.has(a)) - Number(reached.has(b)));
  for (const start of starts) for (let i = start; i >= 0 && !ring.has(i); i = successor(i)) ring.add(i);
  const order = [...ring];

  const [width, height] = [host.width, Math.max(Math.min(host.height - 22, 420), nodes.length * 6)];
  const radius = Math.min(11, (height * 1.5) / nodes.length);
  const at = (i: number) => {
    const angle = (2 * Math.PI * order.indexOf(i)) / nodes.length - Math.PI * 0.8;
    return [width / 2 + Math.cos(angle) * Math.min(width / 2 - 16, height * 0.8), height / 2 + Math.sin(angle) * (height / 2 - 14)];
  };
  const isDense = leaves.reduce<number>((sum, leaf) => sum + action.before(leaf).size, 0) > MOST_ARCS;
  const arcs = leaves.flatMap((leaf, from) =>
    action
      .before(leaf)
      .values()
      .map((value) => ({
        from,
        to: nodes.indexOf(value),
        kind: action.removed(leaf).has(value) ? "removed" : successor(from) >= 0 ? "matched" : "",
      }))
      .filter(({ to, kind }) => to >= 0 && to !== from && (kind || !isDense)),
  );
  const curve = (from: number, to: number) => {
    const [[x1, y1], [x2, y2]] = [at(from), at(to)];
    const bend = [(x1 + x2) / 2 + (y2 - y1) * 0.12, (y1 + y2) / 2 - (x2 - x1) * 0.12];
    const gap = (radius + 3) / Math.hypot(x2 - bend[0], y2 - bend[1]);
    return {
      d: `M${x1} ${y1}Q${bend} ${x2 + (bend[0] - x2) * gap} ${y2 + (bend[1] - y2) * gap}`,
      x: (x1 + x2 + 2 * bend[0]) / 4,
      y: (y1 + y2 + 2 * bend[1]) / 4,
    };
  };
  const what = path ? `The ${path.info!.name} ${marked.join(" → ")}.` : component && `The component ${setOf(component.info!.value)}.`;
  return (
    <figure>
      <svg class="circuit" width={width} height={height} role="img" aria-label="The graph of successors">
        {["open", "matched", "removed"].map((kind) => (
          <marker
            id={`head-${kind}`}
            class={`head ${kind}`}
            viewBox="0 0 8 8"
            refX={6}
            refY={4}
            markerWidth={kind === "open" ? 6 : 10}
            markerHeight={10}
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0 0l8 4-8 4z" />
          </marker>
        ))}
        {arcs
          .toSorted((a, b) => a.kind.length - b.kind.length)
          .map(({ from, to, kind }) => (
            <path class={`arc ${kind}`} d={curve(from, to).d} marker-end={`url(#head-${kind || "open"})`} />
          ))}
        {arcs.map(({ from, to, kind }) => kind === "removed" && <Cross {...curve(from, to)} />)}
        {nodes.map((value, i) => {
          const leaf = leaves[i];
          return (
            <g
              class={classes(
                "vertex boxed",
                marked.includes(value) && "crowded",
                isVariable(leaf) && action.targets.includes(leaf) && "target",
              )}
              transform={`translate(${at(i)})`}
            >
              <title>{isVariable(leaf) && `${leaf.name} in ${action.before(leaf)}`}</title>
              <circle r={radius} />
              <text>{String(value)}</text>
            </g>
          );
        })}
      </svg>
      <figcaption>
        <b>{what}</b> Thick arcs are fixed{isDense && ", and the open ones are too many to draw"}.
      </figcaption>
    </figure>
  );
};
