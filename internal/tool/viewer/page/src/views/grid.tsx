import { indexNames } from "../arrays";
import { domainText, memberNames } from "../values";
import type { Domain, Host, Variable } from "../view";
import { classes } from "../words";
import type { Givens } from "./givens";
import { axis, type GridLayout, type GridShape, layoutOf } from "./grid_layout";
import { SolvedValue, tintOf } from "./solved";
import { type Course, Track, ValueCell } from "./strips";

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

export function shapeOf(variables: readonly Variable[], scale: Domain, isFinite: boolean, isSolved: boolean): GridShape {
  const [sample] = variables;
  const [rows, columns] = [2, 1].map((fromEnd) =>
    axis(
      variables.map(({ index }) => index.at(-fromEnd)!),
      indexNames(sample.array, sample.index.length - fromEnd),
    ),
  );
  return { rows, columns, sample, scale, isFinite, isSolved };
}

function Slice({ courses, scale, host, givens }: GridProps) {
  const shape = shapeOf(
    courses.map(({ variable }) => variable),
    scale,
    courses.every(({ left }) => left.size < Infinity),
    courses.every(({ isSolved }) => isSolved),
  );
  const { rows, columns, sample } = shape;
  const layout = layoutOf(shape, host);
  const { width, height, across, rowsInBlock } = layout;
  const byPlace = new Map(courses.map((course) => [course.variable.index.slice(-2).join(), course]));
  const box = rows.length === columns.length && rows.length === scale.size && rows.length > 3 ? Math.sqrt(rows.length) : NaN;
  const startsBox = (i: number) => Number.isInteger(box) && i > 0 && i % box === 0;
  const cell = (row: string, column: string, edges: string) => {
    const course = byPlace.get(`${row},${column}`);
    if (course?.isSolved) return <SolvedValue class={edges} course={course} scale={scale} text={layout.valueText} />;
    if (course) return <Square class={edges} course={course} layout={layout} scale={scale} host={host} />;
    return (
      <span class={`${edges} given`} title="Not a variable of its own">
        {givens.get(`${sample.array} ${row},${column}`)?.toString()}
      </span>
    );
  };
  return (
    <div
      class="blocks-of-rows"
      style={{ "--columns": columns.length, "--width": `${width}px`, "--height": `${height}px`, "--across": across }}
    >
      {Array.from({ length: Math.ceil(rows.length / rowsInBlock) }, (_, block) => (
        <div class={classes("grid", layout.marks.some((value) => /\D\D/.test(layout.markText(value))) && "of-names")}>
          <span />
          {columns.map((column) => (
            <span class="axis" title={column}>
              {column}
            </span>
          ))}
          {rows.slice(block * rowsInBlock, (block + 1) * rowsInBlock).map((row, i) => (
            <>
              <span class="axis of-row">{row}</span>
              {columns.map((column, j) => cell(row, column, classes("square", startsBox(i) && "box-top", startsBox(j) && "box-left")))}
            </>
          ))}
        </div>
      ))}
      {layout.abbreviates && <Abbreviations shape={shape} layout={layout} />}
    </div>
  );
}

function Abbreviations({ shape: { sample, isSolved }, layout }: { shape: GridShape; layout: GridLayout }) {
  const short = isSolved ? layout.valueText : layout.markText;
  return <p class="abbreviations">{layout.marks.map((value) => `${short(value)}: ${sample.nameOf(value)}`).join(" · ")}</p>;
}

interface SquareProps {
  class: string;
  course: Course;
  layout: GridLayout;
  scale: Domain;
  host: Host;
}

function Square({ class: edges, course, layout: { marks, markText, valueText }, scale, host }: SquareProps) {
  const { variable, left, removed, declared } = course;
  const isChanged = removed.intersect(declared).size > 0;
  const isSettled = left.size === 1 && marks.length > 0 && !isChanged;
  return (
    <span
      class={classes(
        edges,
        marks.length ? "marks" : "wide",
        isSettled && "settled",
        isSettled && tintOf(variable, left.min, scale),
        variable.constant && "constant",
        isChanged && "changed",
        course.isCited && "cited",
        left.size === 0 && "emptied",
      )}
      title={`${variable.name} in ${memberNames(variable, left) || left}`}
    >
      {marks.map((value) => (
        <ValueCell course={course} value={value} host={host} label={markText(value)} />
      ))}
      {isSettled && <b class={memberNames(variable, left) && "member"}>{valueText(left.min)}</b>}
      {marks.length === 0 && <span class={left.size === 1 ? "single" : undefined}>{domainText(left, 18)}</span>}
      {marks.length === 0 && <Track course={course} scale={scale} host={host} />}
    </span>
  );
}
