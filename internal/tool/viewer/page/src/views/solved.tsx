// The values of a solution, each of which asks why it is not otherwise.

import { interval, memberNames } from "../values";
import type { Domain, Value, Variable } from "../view";
import { askWhyNot, proposal, wishedAbout, wishText } from "../wish";
import { classes, counted } from "../words";
import type { Course } from "./strips";

const TINTS = 8;

/** The class that colours a value: on or off for one of two, and a tint of its own for a member or one of a few. */
export function tintOf(variable: Variable, value: Value, scale: Domain): string | undefined {
  const isMember = memberNames(variable, interval(value, value)) !== "";
  if (scale.size === 2 && !isMember) return value === scale.max ? "on" : "off";
  return scale.size <= (isMember ? TINTS : 6) ? `tinted tint-${Number(value) - Number(scale.min)}` : undefined;
}

/** What a click on a solution's value does, and how the answer to a wish would change it. */
export function wishingFor({ variable, left, declared }: Course, scale: Domain) {
  const proposed = proposal.value.get((variable.standsFor ?? variable).name);
  const choices = variable.constant || declared.size === Infinity ? scale : declared;
  const statement = `${variable.name} is ${variable.nameOf(left.min)}`;
  return {
    proposed,
    states: classes(proposed !== undefined && "proposed", wishedAbout.value === variable.name && "asked"),
    button: {
      title: proposed !== undefined ? `${statement}, and would be ${variable.nameOf(proposed)}` : `${statement}. Why not otherwise?`,
      onClick: () => askWhyNot(wishText(variable, "!=", left.min), { variable, value: left.min, choices }),
    },
  };
}

interface SolvedProps {
  class: string;
  course: Course;
  scale: Domain;
  text(value: Value): string;
}

export function SolvedValue({ class: kind, course, scale, text }: SolvedProps) {
  const { proposed, states, button } = wishingFor(course, scale);
  const value = proposed ?? course.left.min;
  return (
    <button
      class={classes(kind, "solved", tintOf(course.variable, value, scale), course.variable.constant && "constant", states)}
      {...button}
    >
      {text(value)}
    </button>
  );
}

/** An array's values in lines, each below its index. */
export function SolvedList({ courses, scale }: { courses: readonly Course[]; scale: Domain }) {
  return (
    <div class="solved-list">
      {courses.map((course) => {
        const { variable, declared } = course;
        const own = variable.array ? scale : declared;
        return (
          <div key={variable.name} class={classes(!variable.array && "scalar")}>
            <span class="axis">{variable.array ? variable.index.join() : variable.name}</span>
            <SolvedValue class="square" course={course} scale={own} text={variable.nameOf} />
          </div>
        );
      })}
    </div>
  );
}

/** The stops of a circuit in their order, or nothing unless the values are one. A stop that leads to itself is left out. */
export function Route({ courses, first, scale }: { courses: readonly Course[]; first: number; scale: Domain }) {
  const wishes = courses.map((course) => wishingFor(course, scale));
  const next = courses.map(({ left }, i) => Number(wishes[i].proposed ?? left.min) - first);
  const stops = new Set<number>();
  for (let stop = next.findIndex((to, i) => to !== i); stop in next && !stops.has(stop); stop = next[stop]) stops.add(stop);
  if (stops.size === 0) return null;
  const nameOf = (stop: number) => courses[stop].variable.nameOf(stop + first);
  return (
    <p class="route">
      {[...stops].map((stop) => (
        <>
          <button class={wishes[stop].states} {...wishes[stop].button}>
            {nameOf(stop)} →
          </button>{" "}
        </>
      ))}
      {nameOf([...stops][0])}
      {stops.size < next.length && <small> It leaves out {counted(next.length - stops.size, "stop")}.</small>}
    </p>
  );
}
