import type { Action } from "../action";
import { domainText, interval, nameOf, numberOf, partsOf } from "../values";
import type { Leaf } from "../view";
import { classes, clipped, counted } from "../words";
import type { Picture } from "./picture";
import { fieldsOf } from "./roles";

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

/** Work that must be done within a window, and that is more than the window holds. */
interface Overload {
  /** Each task's part of it: its energy, or its duration if the tasks run one at a time. */
  parts: { task: Task; amount: number }[];
  total: number;
  available: number;
  isSequence: boolean;
}

/** The compulsory parts do not show such a failure, since the tasks can still move within the window. */
function overloadOf(action: Action, involved: readonly Task[], [from, to]: number[], capacity: number): Overload | undefined {
  const isSequence = action.method?.method === "overload_check";
  if (!isSequence && action.method?.method !== "energy_overload") return undefined;
  const inside = ({ earliest, latest, duration }: Task) =>
    Math.max(Math.min(duration, to - from, earliest + duration - from, to - latest), 0);
  const parts = involved.map((task) => ({ task, amount: inside(task) * (isSequence ? 1 : task.demand) }));
  const total = parts.reduce((sum, { amount }) => sum + amount, 0);
  const available = (to - from) * (isSequence ? 1 : capacity);
  return total > available ? { parts, total, available, isSequence } : undefined;
}

function overloadText({ parts, total, available, isSequence }: Overload, [from, to]: number[], capacity: number): string {
  const sum = parts.length > 1 && parts.length <= 8 ? `${parts.map(({ amount }) => amount).join(" + ")} = ${total}` : total;
  return isSequence
    ? `No two of these tasks fit side by side. They last ${sum}, but from ${from} to ${to} there is time for ${available}.`
    : `From ${from} to ${to} these tasks need ${sum} of the resource, which has ${to - from} × ${capacity} = ${available}.`;
}

const earliestRun = ({ earliest, duration, demand }: Task): Step => ({ from: earliest, to: earliest + duration, height: demand });

function failureText(action: Action, tooTall: Task | undefined, subject: Task | undefined, profile: readonly Step[], capacity: number) {
  if (tooTall) return `The task ${nameOf(tooTall.start)} alone takes ${tooTall.demand}, and the limit is ${capacity}.`;
  const excess = profile.find(({ height }) => height > capacity);
  if (excess) return `At time ${excess.from} the tasks that must run take ${excess.height}, and the limit is ${capacity}.`;
  if (!subject || action.after(subject.start).size > 0) return undefined;
  return `${nameOf(subject.start)} must be in ${domainText(action.before(subject.start), 30)}, and the violet tasks leave it no room there.`;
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

type Box = Record<"x" | "y" | "width" | "height", number>;

/** The tasks' work end to end, or in layers across the window. The box is that of the work between two amounts. */
function PackedWork({ overload, box }: { overload: Overload; box: (low: number, high: number, demand: number) => Box }) {
  let done = 0;
  return (
    <>
      {overload.parts.map(({ task: { start, demand }, amount }) => {
        const [low, high] = [done, (done += amount)];
        return (
          <g>
            <title>{`${nameOf(start)}: ${amount}`}</title>
            <rect class="load packed" {...box(low, high, demand)} />
            {high > overload.available && <rect class="load over excess" {...box(Math.max(low, overload.available), high, demand)} />}
          </g>
        );
      })}
    </>
  );
}

/** A lane for each task, over the profile of the resource. */
export const tasksPicture: Picture = (action, host) => {
  const [capacityInfo] = action.info("capacity");
  if (!capacityInfo) return undefined;
  const all = tasksOf(action);
  const involved = all.filter(({ isCited, isTarget }) => isCited || isTarget);
  const window = action.info("window").map(({ info }) => partsOf(info!.value).map(numberOf))[0];
  const capacity = numberOf(capacityInfo.info!.value);
  const overload = window && overloadOf(action, involved, window, capacity);
  const [from, to] = periodOf(action, involved, overload?.isSequence ? [window[0], window[0] + overload.total] : window);
  if (!Number.isFinite(from + to)) return undefined;

  const [PROFILE, AXIS, CAPTION] = [Math.min(Math.max(host.height * 0.24, 40), 110), 18, 34];
  const room = host.height - PROFILE - AXIS - CAPTION - 10;
  const others = (overload ? [] : all)
    .filter((task) => !involved.includes(task) && task.earliest < to && from < task.latest + task.duration)
    .slice(0, Math.max(Math.floor(room / 15) - involved.length, 0));
  const tasks = all.filter((task) => involved.includes(task) || others.includes(task));
  const lane = Math.max(Math.min(room / tasks.length, 26), 14);
  const left = Math.min(Math.max(...tasks.map(({ start }) => nameOf(start).length), 8), 18) * 6.6 + 10;
  const x = (time: number) => left + ((host.width - left - 10) * (Math.min(Math.max(time, from), to) - from)) / (to - from);
  const between = (start: number, end: number) => ({ x: x(start), width: Math.max(x(end) - x(start), 0) });

  const tooTall = action.fails ? involved.find(({ demand }) => demand > capacity) : undefined;
  const profile = overload ? [] : tooTall ? [earliestRun(tooTall)] : profileOf(action, all);
  const subject = tasks.find(({ isTarget }) => isTarget);
  const failure = !action.fails
    ? undefined
    : overload
      ? overloadText(overload, window, capacity)
      : failureText(action, tooTall, subject, profile, capacity);
  // The other rules fail on the order of the tasks, and a profile that fits would say the opposite.
  const showsResource = !action.fails || overload !== undefined || action.info("profile").length > 0;
  const floor = tasks.length * lane + 10 + (showsResource ? PROFILE : 0);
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
    overload && !overload.isSequence ? (capacity * overload.total) / overload.available : 1,
  );
  const y = (height: number) => floor - (PROFILE * height) / peak;
  return (
    <figure>
      {failure && <p class="failing">{failure}</p>}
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
        {(showsResource ? profile : []).map((step) => (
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
        {overload && (
          <PackedWork
            overload={overload}
            box={(low, high, demand) => {
              if (overload.isSequence) return { ...between(window[0] + low, window[0] + high), y: y(demand), height: floor - y(demand) };
              const [bottom, top] = [low, high].map((energy) => y(energy / (window[1] - window[0])));
              return { ...between(window[0], window[1]), y: top, height: bottom - top };
            }}
          />
        )}
        <line class="ground" x1={left} x2={x(to)} y1={floor} y2={floor} />
        {showsResource && Number.isFinite(capacity) && (
          <g class="capacity">
            <line x1={left} x2={x(to)} y1={y(capacity)} y2={y(capacity)} />
            <text x={left - 6} y={y(capacity) + 2}>
              limit {capacity}
            </text>
          </g>
        )}
      </svg>
      <figcaption>
        {window && !overload && <b>{`The window is from ${window[0]} to ${window[1]}. `}</b>}
        {overload
          ? "Their work is packed into the window, and red does not fit."
          : "Solid must run, a line is a task's length, and hatched is ruled out."}
        {all.length > tasks.length && ` ${counted(all.length - tasks.length, "other task")} not shown.`}
      </figcaption>
    </figure>
  );
};
