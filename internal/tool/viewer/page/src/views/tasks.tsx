import type { Action } from "../action";
import { interval, isCompound, isList, leavesOf, nameOf, numberOf, partsOf } from "../values";
import type { Leaf, Term } from "../view";
import { classes, clipped, counted } from "../words";
import type { Picture } from "./picture";

interface Task {
  start: Leaf;
  earliest: number;
  latest: number;
  duration: number;
  demand: number;
  isCited: boolean;
  isTarget: boolean;
}

interface Step {
  from: number;
  to: number;
  height: number;
}

/** The start, duration and demand of each task, from lists of each or from a list of records. */
function fieldsOf(term: Term): Leaf[][] {
  const [first, ...rest] = partsOf(term);
  const lists = rest.filter(isList);
  const isCumulative = isCompound(term) && term.functor.includes("cumulative");
  return partsOf(first).map((item, i) => {
    const record = partsOf(item);
    const fields =
      record.length > 0 ? [record[0], record[1], isCumulative ? record[3] : 1] : [item, lists[0]?.[i], isCumulative ? lists[1]?.[i] : 1];
    return fields.map((field) => leavesOf(field ?? 0)[0] ?? 0);
  });
}

function tasksOf(action: Action): Task[] {
  const described = new Set(action.info("task").flatMap(({ picked }) => picked.map((position) => action.constraint.leaves[position])));
  return fieldsOf(action.constraint.term)
    .map((fields) => {
      const [start, duration, demand] = fields.map((field) => action.before(field));
      return {
        start: fields[0],
        earliest: Number(start.min),
        latest: Number(start.max),
        duration: Number(duration.min),
        demand: Number(demand.min),
        isCited: described.has(fields[0]) || fields.some((field) => action.cited(field)),
        isTarget: fields.some((field) => action.removed(field).size > 0),
      };
    })
    .filter((task) => task.isCited || task.isTarget || task.duration * task.demand > 0);
}

/** The demon's own profile if it has one, and otherwise the sum of the compulsory parts. */
function profileOf(action: Action, tasks: readonly Task[]): Step[] {
  const [given] = action.info("profile");
  if (given)
    return partsOf(given.info!.value)
      .map((step) => partsOf(step).map(numberOf))
      .map(([from, to, height]) => ({ from, to, height }));
  const parts = tasks.filter(({ earliest, latest, duration }) => latest < earliest + duration);
  const times = [...new Set(parts.flatMap(({ earliest, latest, duration }) => [latest, earliest + duration]))].sort((a, b) => a - b);
  return times.slice(1).map((to, i) => {
    const running = parts.filter(({ earliest, latest, duration }) => latest <= times[i] && to <= earliest + duration);
    return { from: times[i], to, height: running.reduce((sum, { demand }) => sum + demand, 0) };
  });
}

/** The times that the picture spans: around the window and what is pruned, since a task's far bound would dwarf those. */
function periodOf(action: Action, tasks: readonly Task[], window: number[] | undefined): [number, number] {
  const reach = tasks.flatMap(({ earliest, latest, duration }) => [earliest, earliest + duration, latest + duration]);
  const pruned = tasks.flatMap(({ start }) => action.removed(start).ranges.flat().map(Number));
  const [all, focus] = [reach, window ? pruned : reach].map((times) => [...times, ...(window ?? [])].filter(Number.isFinite));
  const margin = 2 * Math.max(...tasks.map(({ duration }) => duration), 1);
  const from = Math.max(Math.min(...all), Math.min(...focus) - margin);
  return [from, Math.max(Math.min(Math.max(...all), Math.max(...focus) + margin), from + 1)];
}

function ticksOf(from: number, to: number, most: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(Math.max((to - from) / most, 1)));
  const gap = [1, 2, 5, 10].map((factor) => factor * unit).find((gap) => (to - from) / gap <= most)!;
  return Array.from({ length: Math.floor(to / gap) - Math.ceil(from / gap) + 1 }, (_, i) => (Math.ceil(from / gap) + i) * gap);
}

/** A lane for each task, over the profile of the resource. */
export const tasksPicture: Picture = (action, host) => {
  const [capacityInfo] = action.info("capacity");
  if (!capacityInfo) return undefined;
  const all = tasksOf(action);
  const involved = all.filter(({ isCited, isTarget }) => isCited || isTarget);
  const window = action.info("window").map(({ info }) => partsOf(info!.value).map(numberOf))[0];
  const [from, to] = periodOf(action, involved, window);
  if (!Number.isFinite(from + to)) return undefined;

  const [PROFILE, AXIS, CAPTION] = [Math.min(Math.max(host.height * 0.24, 40), 110), 18, 34];
  const room = host.height - PROFILE - AXIS - CAPTION - 10;
  const others = all
    .filter((task) => !involved.includes(task) && task.earliest < to && from < task.latest + task.duration)
    .slice(0, Math.max(Math.floor(room / 15) - involved.length, 0));
  const tasks = all.filter((task) => involved.includes(task) || others.includes(task));
  const lane = Math.max(Math.min(room / tasks.length, 26), 14);
  const left = Math.min(Math.max(...tasks.map(({ start }) => nameOf(start).length), 8), 18) * 6.6 + 10;
  const x = (time: number) => left + ((host.width - left - 10) * (Math.min(Math.max(time, from), to) - from)) / (to - from);
  const between = (start: number, end: number) => ({ x: x(start), width: Math.max(x(end) - x(start), 0) });

  const capacity = numberOf(capacityInfo.info!.value);
  const profile = profileOf(action, all);
  const subject = tasks.find(({ isTarget }) => isTarget);
  const floor = tasks.length * lane + 10 + PROFILE;
  // The subject cannot be in the window: it is drawn on top of what must run there.
  const loadOfOthers = (step: Step) =>
    step.height - (subject && subject.latest <= step.from && step.to <= subject.earliest + subject.duration ? subject.demand : 0);
  const inWindow = profile.filter((step) => window && step.from < window[1] && window[0] < step.to);
  const base = subject && action.info("profile").length > 0 && inWindow.length > 0 ? Math.min(...inWindow.map(loadOfOthers)) : undefined;
  const overflows = base !== undefined && base + subject!.demand > capacity;
  const peak = Math.max(
    Number.isFinite(capacity) ? capacity : 1,
    ...profile.map(({ height }) => height),
    overflows ? base + subject!.demand : 1,
  );
  const y = (height: number) => floor - (PROFILE * height) / peak;
  return (
    <figure>
      <svg class="tasks" width={host.width} height={floor + AXIS} role="img" aria-label="The tasks and the resource profile">
        <pattern id="hatch" width={5} height={5} patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
          <rect width={2.2} height={5} />
        </pattern>
        {ticksOf(from, to, (host.width - left) / (String(to).length * 7 + 22)).map((time) => (
          <g class="tick">
            <line x1={x(time)} x2={x(time)} y2={floor + 3} />
            <text x={x(time)} y={floor + 11}>
              {time}
            </text>
          </g>
        ))}
        {window && <rect class="window" {...between(window[0], window[1])} height={floor} />}
        {tasks.map((task, i) => {
          const { start, earliest, latest, duration, demand } = task;
          const [top, height] = [i * lane + 2, lane - 4];
          const after = action.after(start);
          const kept = after.size > 0 ? interval(after.min, Number(after.max) + duration) : undefined;
          const lost = !kept
            ? [[earliest, latest + duration]]
            : [
                [earliest, Number(kept.min)],
                [Number(kept.max), latest + duration],
              ];
          return (
            <g class={classes("task", task.isCited && "cited", task.isTarget && "target")}>
              <title>{`${nameOf(start)} starts in ${action.before(start)}, lasts ${duration} and takes ${demand}`}</title>
              <text x={left - 6} y={top + height / 2}>
                {clipped(nameOf(start), 18)}
              </text>
              <rect class="reach" {...between(earliest, latest + duration)} y={top} height={height} rx={3} />
              <rect class="length" {...between(earliest, earliest + duration)} y={top + height / 2 - 1.5} height={3} />
              <rect class="compulsory" {...between(latest, earliest + duration)} y={top} height={height} rx={2} />
              {lost.map(([begin, end]) => begin < end && <rect class="lost" {...between(begin, end)} y={top} height={height} rx={2} />)}
            </g>
          );
        })}
        {profile.map((step) => (
          <rect
            class={classes("load", step.height > capacity && "over")}
            {...between(step.from, step.to)}
            y={y(step.height)}
            height={floor - y(step.height)}
          />
        ))}
        {overflows && (
          <rect class="lost" {...between(window[0], window[1])} y={y(base + subject!.demand)} height={floor - y(subject!.demand)} />
        )}
        <line class="ground" x1={left} x2={x(to)} y1={floor} y2={floor} />
        {Number.isFinite(capacity) && (
          <g class="capacity">
            <line x1={left} x2={x(to)} y1={y(capacity)} y2={y(capacity)} />
            <text x={left - 6} y={y(capacity) + 2}>
              limit {capacity}
            </text>
          </g>
        )}
      </svg>
      <figcaption>
        {window && <b>{`The window is from ${window[0]} to ${window[1]}. `}</b>}
        Solid must run, a line is a task's length, and hatched is ruled out.
        {all.length > tasks.length && ` ${counted(all.length - tasks.length, "other task")} not shown.`}
      </figcaption>
    </figure>
  );
};
