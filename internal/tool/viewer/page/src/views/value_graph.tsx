import type { Action } from "../action";
import { isLeaf, isList, leavesOf, nameOf, partsOf, setOf, union, valueText } from "../values";
import type { Domain, Leaf, Value } from "../view";
import { classes, clipped, counted, listed } from "../words";
import type { Picture } from "./picture";

const [MOST_VALUES, MOST_EDGES] = [120, 2500];
/** Among more variables than this, those that are fixed and take no part are left out. */
const FEW = 6;

/** Positions that have only some values between them. */
interface Crowd {
  members: number[];
  values: Domain;
}

/** The positions of the list that the action is about. */
function listOf({ constraint, event, because, infos }: Action): number[] {
  const known = [event.picked[0], because?.conditions[0]?.leaf, infos[0]?.picked[0]].find((leaf) => leaf !== undefined) ?? 0;
  let first = 0;
  for (const argument of partsOf(constraint.term)) {
    const count = leavesOf(argument).length;
    if (known < first + count) return isList(argument) && argument.every(isLeaf) ? Array.from({ length: count }, (_, i) => first + i) : [];
    first += count;
  }
  return [];
}

/** A failure has no info on its crowd, but its explanation names it. */
function crowdOf(action: Action): Crowd | undefined {
  const infos = [...action.info("hall_set"), ...action.info("hall_interval")];
  if (infos.length > 0) return { members: infos.flatMap(({ picked }) => picked), values: setOf(infos[0].info!.value) };
  const conditions = action.because?.conditions ?? [];
  if (conditions.length === 0) return undefined;
  return { members: [...new Set(conditions.map(({ leaf }) => leaf))], values: union(conditions.map(({ within }) => within)) };
}

function captionOf({ members, values }: Crowd, leaves: readonly Leaf[]): string {
  const names = listed(members.map((member) => nameOf(leaves[member])));
  if (members.length === 1 && values.size === 1) return `${names} takes ${values}, so no other can.`;
  if (members.length > values.size)
    return `Hall set: ${names} are ${members.length} variables with only ${counted(values.size, "value")}, ${values}.`;
  return members.length === values.size ? `Hall set: ${members.length} variables use up ${values}, so no other can have those.` : "";
}

/** Variables above, values below, and an edge for each value that a variable has. The Hall set stands first. */
export const valueGraphPicture: Picture = (action, host) => {
  if (!/^all_(distinct|different)/.test(action.event.demon ?? "")) return undefined;
  const { leaves } = action.constraint;
  const crowd = crowdOf(action);
  const inCrowd = (position: number) => crowd?.members.includes(position) ?? false;
  const whole = listOf(action);
  const isBystander = (position: number) =>
    action.before(leaves[position]).size === 1 && !inCrowd(position) && !action.event.picked.includes(position);
  const list = whole.filter((position) => whole.length <= FEW || !isBystander(position));
  const domains = list.map((position) => action.before(leaves[position]));
  const fits = (values: Domain) =>
    values.size <= MOST_VALUES && domains.reduce((sum, domain) => sum + domain.intersect(values).size, 0) <= MOST_EDGES;
  const every = union(domains);
  const all = [every, every.intersect(crowd?.values ?? every)].find(fits);
  if (list.length === 0 || !all) return undefined;

  const positions = [...list.filter(inCrowd), ...list.filter((position) => !inCrowd(position))];
  const crowded = crowd ? all.intersect(crowd.values).values() : [];
  const values = [...crowded, ...(crowd ? all.minus(crowd.values) : all).values()];
  const matched = new Map(
    action.info("matching").flatMap(({ picked, info }) => picked.map((position, i) => [position, partsOf(info!.value)[i] as Value])),
  );

  const longest = Math.min(Math.max(...positions.map((position) => nameOf(leaves[position]).length)), 16);
  const width = Math.max(host.width, 22 * Math.max(positions.length, values.length));
  const isSlanted = longest * 6.6 > width / positions.length;
  const height = Math.min(host.height - 36, 460);
  const [top, bottom] = [isSlanted ? longest * 4.2 + 22 : 32, height - 18];
  const across = (count: number) => (i: number) => 4 + ((width - 8 - (isSlanted ? longest * 2.5 : 0)) * (i + 0.5)) / count;
  const [variableX, valueX] = [across(positions.length), across(values.length)];

  const edges = positions.flatMap((position, i) =>
    action
      .before(leaves[position])
      .intersect(all)
      .values()
      .map((value) => {
        const isRemoved = action.event.picked.includes(position) && action.removed(leaves[position]).has(value);
        const isMatched = matched.get(position) === value || action.before(leaves[position]).size === 1;
        const kind = classes(isRemoved && "removed", isMatched && !isRemoved && "matched", inCrowd(position) && "crowded");
        return { kind, x1: variableX(i), x2: valueX(values.indexOf(value)) };
      }),
  );
  const members = positions.filter(inCrowd).length;
  const corners = `${variableX(0)},${top} ${variableX(members - 1)},${top} ${valueX(crowded.length - 1)},${bottom} ${valueX(0)},${bottom}`;
  const caption = crowd && captionOf(crowd, leaves);
  return (
    <figure>
      <svg class="value-graph" width={width} height={height} role="img" aria-label="The value graph">
        {members > 0 && crowded.length > 0 && <polygon class="hall-set" points={corners} />}
        {edges
          .toSorted((a, b) => a.kind.length - b.kind.length)
          .map(({ kind, x1, x2 }) => (
            <line class={`arc ${kind}`} x1={x1} y1={top} x2={x2} y2={bottom} />
          ))}
        {edges
          .filter(({ kind }) => kind.includes("removed"))
          .map(({ x1, x2 }) => (
            <Cross x={x1 + (x2 - x1) * 0.3} y={top + (bottom - top) * 0.3} />
          ))}
        {positions.map((position, i) => {
          const isLeftOut = action.event.kind === "fail" && matched.size > 0 && inCrowd(position) && !matched.has(position);
          const kind = classes(
            "vertex",
            inCrowd(position) && "crowded",
            action.event.picked.includes(position) && "target",
            isLeftOut && "unmatched",
          );
          return (
            <g class={kind} transform={`translate(${variableX(i)} ${top})`}>
              <circle r={6} />
              <text class={isSlanted ? "slanted" : undefined} transform={isSlanted ? "translate(0 -15) rotate(-38)" : "translate(0 -21)"}>
                {clipped(nameOf(leaves[position]), 16)}
              </text>
            </g>
          );
        })}
        {values.map((value, i) => (
          <g class={classes("vertex boxed", i < crowded.length && "crowded")} transform={`translate(${valueX(i)} ${bottom})`}>
            <rect
              x={-Math.max(9, valueText(value).length * 3.7 + 2)}
              y={-9}
              width={2 * Math.max(9, valueText(value).length * 3.7 + 2)}
              height={18}
              rx={4}
            />
            <text>{valueText(value)}</text>
          </g>
        ))}
      </svg>
      <figcaption>
        {caption && <b>{caption} </b>}
        {matched.size > 0 && "The matching is thick. "}
        {all !== every && "Other values are not shown. "}
        {whole.length > list.length && `${whole.length - list.length} fixed not shown.`}
      </figcaption>
    </figure>
  );
};

/** Marks what is removed, for those who cannot go by colour. */
export function Cross({ x, y }: { x: number; y: number }) {
  return (
    <g class="cross" transform={`translate(${x} ${y})`}>
      <circle r={6.5} />
      <path d="M-2.6-2.6l5.2 5.2m0-5.2l-5.2 5.2" />
    </g>
  );
}
