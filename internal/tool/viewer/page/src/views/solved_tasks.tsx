import type { Domain, Host } from "../view";
import { classes } from "../words";
import { wishingFor } from "./solved";
import type { Course } from "./strips";

const LOWEST_LANE = 13;

interface Bar extends ReturnType<typeof wishingFor> {
  course: Course;
  /** Where it starts in the solution, and where in the answer to a wish. */
  start: number;
  shown: number;
  length: number;
}

type Placing = (start: number, length: number) => { left: string; width: string };

/** The tasks of a solution as bars over time: each in a lane of its own if there is room, and otherwise packed. */
export function SolvedTasks({ courses, scale, host }: { courses: readonly Course[]; scale: Domain; host: Host }) {
  const bars = courses.map((course): Bar => {
    const wishing = wishingFor(course, scale);
    return {
      course,
      ...wishing,
      start: Number(course.left.min),
      shown: Number(wishing.proposed ?? course.left.min),
      length: course.duration ?? 0,
    };
  });
  const times = bars.flatMap(({ start, shown, length }) => [start, start + length, shown, shown + length]);
  const [from, to] = [Math.min(...times), Math.max(...times)];
  const share = (time: number) => `${(100 * time) / (to - from || 1)}%`;
  const place: Placing = (start, length) => ({ left: share(start - from), width: share(length) });
  const room = host.height - 60;
  const lanes = bars.length * LOWEST_LANE > room + 30 ? packed(bars) : undefined;
  const row = Math.floor(Math.max(Math.min(room / (lanes ? lanes.length + 1 : bars.length), 26), LOWEST_LANE));
  const names = Math.min(Math.max(...courses.map(({ variable }) => variable.name.length)), 24) * 7.5 + 10;
  return (
    <div class="solved-tasks" style={{ "--row": `${row}px`, "--names": `${names}px` }}>
      {lanes ? lanes.map((lane) => <SharedLane bars={lane} place={place} />) : bars.map((bar) => <Lane bar={bar} place={place} />)}
      {lanes && (
        <p class="time-axis">
          <span>{from}</span>
          <span>time</span>
          <span>{to}</span>
        </p>
      )}
    </div>
  );
}

/** Puts each bar into the first lane that is free. One without a length still takes a place. */
function packed(bars: readonly Bar[]): Bar[][] {
  const lanes: Bar[][] = [];
  for (const bar of bars.toSorted((a, b) => a.shown - b.shown)) {
    const free = lanes.find((lane) => lane.at(-1)!.shown + Math.max(lane.at(-1)!.length, 1) <= bar.shown);
    if (free) free.push(bar);
    else lanes.push([bar]);
  }
  return lanes;
}

function Lane({ bar: { course, start, shown, length, states, button }, place }: { bar: Bar; place: Placing }) {
  return (
    <button class={classes("lane", states)} {...button}>
      <span class="name">{course.variable.name}</span>
      <span class="track">
        <span class="piece fixed" style={place(start, length)} />
        {shown !== start && <span class="piece moved" style={place(shown, length)} />}
      </span>
      <span class="domain-text">{`${shown}–${shown + length}`}</span>
    </button>
  );
}

function SharedLane({ bars, place }: { bars: readonly Bar[]; place: Placing }) {
  return (
    <div class="shared-lane">
      {bars.map(({ course: { variable }, shown, length, states, button }) => (
        <button class={classes("bar", states)} style={place(shown, length)} {...button}>
          <span>{variable.index.join() || variable.name}</span>
        </button>
      ))}
    </div>
  );
}
