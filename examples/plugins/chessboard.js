// A chessboard for n queens: any array of n variables whose values are the rows.
//
//   solve view examples/queens.pl -g 'count(8)' --plugin examples/plugins/chessboard.js

/** @import { Scene, View } from "../../internal/tool/viewer/page/src/view" */

/** @param {Scene} scene */
function queensOf(scene) {
  return [...scene.arrays.values()].find((array) =>
    array.every((queen) => queen.declared?.size === array.length),
  );
}

/** @type {View} */
export default {
  version: 1,
  title: "Chessboard",
  applies: (scene) => queensOf(scene) !== undefined,

  draw(element, scene, { svg, width, height, why }) {
    const queens = queensOf(scene) ?? [];
    const side = Math.min(width, height);
    const board = svg("svg", {
      viewBox: `0 0 ${queens.length} ${queens.length}`,
      width: side,
      height: side,
    });
    board.style.cssText =
      "display: block; margin: auto; border-radius: 6px; text-anchor: middle; dominant-baseline: central";

    queens.forEach((queen, column) => {
      const [left, removed] = [scene.domain(queen), scene.removed(queen)];
      queen.declared?.values().forEach((value, row) => {
        const shade =
          (row + column) % 2
            ? "var(--possible)"
            : "color-mix(in srgb, var(--possible) 30%, var(--paper))";
        const square = svg(
          "g",
          { transform: `translate(${column} ${row})` },
          svg("rect", { width: 1, height: 1, fill: shade }),
        );
        if (left.size === 1 && left.has(value)) {
          square.append(
            svg(
              "text",
              { x: 0.5, y: 0.5, "font-size": 0.85, fill: "var(--ink)" },
              "♛",
            ),
          );
        } else if (left.has(value)) {
          square.append(
            svg("circle", { cx: 0.5, cy: 0.5, r: 0.13, fill: "var(--fixed)" }),
          );
        } else {
          if (removed.has(value))
            square.append(
              svg("path", {
                d: "M.3.3l.4.4m0-.4l-.4.4",
                stroke: "var(--removed)",
                "stroke-width": 0.09,
              }),
            );
          square.append(
            svg("title", {}, `Why can ${queen.name} not be ${value}?`),
          );
          square.style.cursor = "pointer";
          square.addEventListener("click", () => why(queen, value));
        }
        board.append(square);
      });
    });
    element.replaceChildren(board);
  },
};
