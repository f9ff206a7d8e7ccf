import { render } from "preact";
import { useState } from "preact/hooks";
import { type Host, INTERFACE_VERSION, type Level, type Scene, type View } from "../view";
import { classes, counted, short } from "../words";
import { groupsOf } from "./groups";

export const sizesView: View = {
  version: INTERFACE_VERSION,
  title: "Sizes",
  draw: (element, scene, host) => render(<Sizes scene={scene} host={host} />, element),
};

/** The size of each domain after each node of the branch, and of the space that they span together. */
function Sizes({ scene, host }: { scene: Scene; host: Host }) {
  const [limit, setLimit] = useState(100);
  const groups = groupsOf(scene);
  const named = groups.filter(({ introduced }) => !introduced);
  const variables = (named.length > 0 ? named : groups).flatMap((group) => group.variables);
  if (variables.length === 0) return <p class="empty">There are no variables at this point.</p>;
  const levels: Level[] = [...scene.branch, { node: scene.node, size: (variable) => scene.domain(variable).size }];
  const digits = levels.map((level) => variables.reduce((sum, variable) => sum + Math.log10(level.size(variable) ?? 1), 0));
  const most = Math.max(...digits.filter(Number.isFinite), 1);
  const cell = Math.max(Math.min(Math.floor((host.width - 130) / levels.length) - 2, 56), 9);
  const nodeText = ({ node }: Level) => (node.decision ? `node ${node.number}: ${node.decision}` : "the root");
  return (
    <>
      <div class={classes("sizes", cell < 20 && "narrow")} style={{ "--cell": `${cell}px`, "--columns": levels.length }}>
        <span class="name total">combinations</span>
        {levels.map((level, i) => (
          <button
            class="space"
            title={`${spaceText(digits[i])} combinations after ${nodeText(level)}`}
            onClick={() => host.go(level.node.number)}
          >
            {cell >= 34 && <span>{spaceText(digits[i])}</span>}
            <i style={{ height: `${Number.isNaN(digits[i]) ? 0 : Math.min(Math.max(digits[i] / most, 0), 1) * 34 + 1}px` }} />
          </button>
        ))}
        <span class="name total">node</span>
        {levels.map((level) => (
          <span class="axis" title={nodeText(level)}>
            {level.node.decision ? short(level.node.number) : "root"}
          </span>
        ))}
        {variables.slice(0, limit).map((variable) => {
          const sizes = levels.map((level) => level.size(variable));
          const first = Math.max(...sizes.filter((size) => size !== undefined).filter(Number.isFinite), 2);
          return (
            <>
              <span class="name">{variable.name}</span>
              {sizes.map((size, i) =>
                size === undefined ? (
                  <span />
                ) : (
                  <span
                    class={classes("size", size === 1 && "one", size === 0 && "none", size < (sizes[i - 1] ?? 0) && "shrunk")}
                    style={{ "--share": Math.min(size / first, 1) }}
                    title={`${variable.name} has ${size === Infinity ? "no bound" : counted(size, "value")} after ${nodeText(levels[i])}`}
                  >
                    {size === 1 ? "·" : short(size)}
                  </span>
                ),
              )}
            </>
          );
        })}
      </div>
      {variables.length > limit && (
        <button class="link" onClick={() => setLimit(2 * limit)}>
          {counted(variables.length - limit, "more variable")}
        </button>
      )}
      <p class="legend">
        The values left after each node of the branch
        {levels.length <= scene.node.depth && `, at ${levels.length} of its ${scene.node.depth + 1} nodes`}. Bold has shrunk, and a dot is
        fixed.
      </p>
    </>
  );
}

function spaceText(digits: number): string {
  if (Number.isNaN(digits)) return "0";
  if (digits < 12 || digits === Infinity) return short(Math.round(10 ** digits));
  return `10${[...String(Math.round(digits))].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("")}`;
}
