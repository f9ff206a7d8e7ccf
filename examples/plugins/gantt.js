// A Gantt chart of the tasks in a model's cumulative and disjunctive constraints, or else in its precedences.
//
//   solve view examples/plugins/house.mzn --plugin examples/plugins/gantt.js

/** @import { Leaf, Scene, Variable, View } from "../../internal/tool/viewer/page/src/view" */

/**
 * The starts and durations in a constraint on a resource: a list of each, or one list of records.
 * @param {any} term
 * @returns {[Variable, Leaf][]}
 */
function sharing({ functor, args }) {
  if (!/cumulative|disjunctive|serialized|disjoint1/.test(functor)) return [];
  return args[0].map(
    (/** @type {any} */ item, /** @type {number} */ i) =>
      item.args ?? [item, args[1][i]],
  );
}

/**
 * The same from precedences, Start + Duration =< Next, as Prolog writes them or MiniZinc compiles them.
 * @param {any} term
 * @returns {[Variable, Leaf][]}
 */
function preceding({ functor, args = [] }) {
  if (functor === "#=<" && args[0].functor === "+") return [args[0].args];
  if (/^int_lin_le/.test(functor) && ["1,-1", "-1,1"].includes(String(args[0])))
    return [[args[1][args[0].indexOf(1)], -Number(args[2])]];
  return args.flatMap(preceding);
}

/** @param {Scene} scene */
function tasksOf(scene) {
  const terms = scene.model.map(({ term }) => term);
  const shared = terms.flatMap(sharing);
  // Of several gaps after one start, the shortest is its duration, and the map keeps the last.
  const found =
    shared.length > 0
      ? shared
      : terms
          .flatMap(preceding)
          .filter(([, gap]) => Number(gap) > 0)
          .sort(([, a], [, b]) => Number(b) - Number(a));
  return [...new Map(found)]
    .filter(
      ([start]) =>
        start.declared && scene.variables.some(({ id }) => id === start.id),
    )
    .sort(([a], [b]) => a.id - b.id);
}

/** @type {View} */
export default {
  version: 1,
  title: "Gantt chart",
  applies: (scene) => tasksOf(scene).length > 0,

  draw(element, scene, { svg, width, height, why }) {
    const tasks = tasksOf(scene).map(([start, duration]) => ({
      start,
      length: Number(scene.domain(duration).min),
    }));
    const first = Math.min(
      ...tasks.map(({ start }) => Number(start.declared?.min)),
    );
    const last = Math.max(
      ...tasks.map(({ start, length }) => Number(start.declared?.max) + length),
    );
    const margin =
      Math.max(...tasks.map(({ start }) => start.name.length)) * 7.3 + 12;
    const lane = Math.max(Math.min((height - 20) / tasks.length, 30), 15);
    const bottom = lane * tasks.length;
    const x = (/** @type {number} */ time) =>
      margin + ((width - margin - 12) * (time - first)) / (last - first);

    const chart = svg("svg", {
      width,
      height: bottom + 18,
      style: "display: block; font: 12px monospace; dominant-baseline: central",
    });
    const gap = last - first <= 16 ? 1 : 5 * Math.ceil((last - first) / 60);
    for (let time = Math.ceil(first / gap) * gap; time <= last; time += gap) {
      chart.append(
        svg("line", {
          x1: x(time),
          x2: x(time),
          y2: bottom,
          stroke: "var(--rule)",
        }),
      );
      chart.append(
        svg(
          "text",
          {
            x: x(time),
            y: bottom + 10,
            fill: "var(--faint)",
            "text-anchor": "middle",
          },
          String(time),
        ),
      );
    }

    tasks.forEach(({ start, length }, i) => {
      /** @type {(from: number, to: number, look: Parameters<typeof svg>[1]) => unknown} */
      const bar = (from, to, look) =>
        from < to &&
        chart.append(
          svg("rect", {
            x: x(from),
            width: x(to) - x(from),
            y: i * lane + 2,
            height: lane - 4,
            rx: 4,
            ...look,
          }),
        );
      const [left, removed] = [
        scene.domain(start),
        scene.removed(start).intersect(start.declared ?? scene.domain(start)),
      ];
      const [earliest, latest] = [
        Math.max(Number(left.min), first),
        Math.min(Number(left.max), last - length),
      ];

      chart.append(
        svg(
          "text",
          {
            y: (i + 0.5) * lane,
            fill: removed.size > 0 ? "var(--removed)" : "var(--ink)",
          },
          start.name,
        ),
      );
      for (const [low, high] of removed.ranges) {
        const look = {
          fill: "var(--removed)",
          "fill-opacity": 0.12,
          stroke: "var(--removed)",
          "stroke-dasharray": "3 3",
          cursor: "pointer",
        };
        bar(Number(low), Number(high) + length, {
          ...look,
          onclick: () => why(start, high < left.min ? high : low),
        });
      }
      bar(earliest, latest + length, { fill: "var(--possible)" }); // Where it may run.
      bar(latest, earliest + length, { fill: "var(--fixed)" }); // Where it must.
    });
    element.replaceChildren(chart);
  },
};
