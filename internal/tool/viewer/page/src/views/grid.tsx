import { domainText, memberNames, valueText } from "../values";
import type { Domain, Host, Value } from "../view";
import { classes } from "../words";
import type { Givens } from "./givens";
import { type Course, Track, ValueCell } from "./strips";

/** Up to this many values, a cell has them all as pencil marks. */
const MOST_MARKS = 25;

interface GridProps {
  courses: readonly Course[];
  scale: Domain;
  host: Host;
  givens: Givens;
}

/** An array of two dimensions, or one such slice for each value of the indexes before the last two. */
export function Grid({ courses, ...shared }: GridProps) {
  const slices = new Map<string, Course[]>();
  for (const course of courses) {
    const key = course.variable.index.slice(0, -2).join();
    (slices.get(key) ?? slices.set(key, []).get(key)!).push(course);
  }
  return (
    <div class="slices">
      {[...slices].map(([key, slice]) => (
        <div key={key}>
          {key && <h3>[{key},…]</h3>}
          <Slice courses={slice} {...shared} />
        </div>
      ))}
    </div>
  );
}

/** The indexes that occur, and any whole numbers between them if those are few: a given of a puzzle is no variable. */
function axis(indexes: string[]): string[] {
  const distinct = [...new Set(indexes)];
  const numbers = distinct.map(Number).sort((a, b) => a - b);
  if (!numbers.every(Number.isInteger)) return distinct;
  const length = numbers.at(-1)! - numbers[0] + 1;
  return length > 2 * numbers.length ? numbers.map(String) : Array.from({ length }, (_, i) => String(numbers[0] + i));
}

/** The members of an enum have room for their names only if they are few. */
function markText({ variable }: Course, value: Value, marks: readonly Value[]): string {
  return 0 < marks.length && marks.length <= 6 ? variable.nameOf(value) : valueText(value);
}

function Slice({ courses, scale, host, givens }: GridProps) {
  const [rows, columns] = [-2, -1].map((place) => axis(courses.map(({ variable }) => variable.index.at(place)!)));
  const byPlace = new Map(courses.map((course) => [course.variable.index.slice(-2).join(), course]));
  const marks = scale.size <= MOST_MARKS && courses.every(({ left }) => left.size < Infinity) ? scale.values() : [];
  const across = Math.ceil(Math.sqrt(marks.length));
  const down = Math.ceil(marks.length / across);
  const digits = Math.max(...[scale.min, ...marks, scale.max].map((value) => markText(courses[0], value, marks).length));
  const fit = (room: number, count: number, least: number, most: number) => Math.floor(Math.max(Math.min(room / count - 1, most), least));
  const height = marks.length > 2 ? fit(host.height - 40, rows.length, down * 9.7, down * 20) : marks.length ? 20 : 34;
  const least = marks.length ? across * (digits * 6 + 3.5) : Math.min(digits, 8) * 14 + 22;
  const width = fit(host.width - 30, columns.length, least, marks.length ? Math.max(least, height * 1.5) : 110);
  const box = rows.length === columns.length && rows.length === scale.size && rows.length > 3 ? Math.sqrt(rows.length) : NaN;
  const startsBox = (i: number) => Number.isInteger(box) && i > 0 && i % box === 0;
  return (
    <div class="grid" style={{ "--columns": columns.length, "--width": `${width}px`, "--height": `${height}px`, "--across": across }}>
      <span />
      {columns.map((column) => (
        <span class="axis">{column}</span>
      ))}
      {rows.map((row, i) => (
        <>
          <span class="axis">{row}</span>
          {columns.map((column, j) => {
            const course = byPlace.get(`${row},${column}`);
            const edges = classes("square", startsBox(i) && "box-top", startsBox(j) && "box-left");
            return course ? (
              <Square class={edges} course={course} marks={marks} scale={scale} host={host} />
            ) : (
              <span class={`${edges} given`} title="Not a variable of its own">
                {givens.get(`${courses[0].variable.array} ${row},${column}`)?.toString()}
              </span>
            );
          })}
        </>
      ))}
    </div>
  );
}

function Square({
  class: edges,
  course,
  marks,
  scale,
  host,
}: {
  class: string;
  course: Course;
  marks: readonly Value[];
  scale: Domain;
  host: Host;
}) {
  const { variable, left, removed, declared } = course;
  const isChanged = removed.intersect(declared).size > 0;
  const isSettled = left.size === 1 && marks.length > 0 && !isChanged;
  return (
    <span
      class={classes(
        edges,
        marks.length ? "marks" : "wide",
        isSettled && "settled",
        isSettled && marks.length === 2 && (left.min === marks[1] ? "on" : "off"),
        isChanged && "changed",
        course.isCited && "cited",
        left.size === 0 && "emptied",
      )}
      title={`${variable.name} in ${left}`}
    >
      {marks.map((value) => (
        <ValueCell course={course} value={value} host={host} label={markText(course, value, marks)} />
      ))}
      {isSettled && <b class={memberNames(variable, left) && "member"}>{variable.nameOf(left.min)}</b>}
      {marks.length === 0 && <span class={left.size === 1 ? "single" : undefined}>{domainText(left, 18)}</span>}
      {marks.length === 0 && <Track course={course} scale={scale} host={host} />}
    </span>
  );
}
