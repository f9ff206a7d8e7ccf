import { domainText, EVERYTHING, isVariable, memberNames, span } from "../values";
import type { Domain, Variable } from "../view";
import { classes, counted } from "../words";
import type { Picture } from "./picture";
import { cellWidth, VariableName } from "./domains";
import { derive } from "./linear";
import { type Course, DomainText, Track, ValueCell } from "./strips";

const MOST_ROWS = 40;

function conditionText({ nameOf }: Variable, within: Domain): string {
  const excluded = EVERYTHING.minus(within);
  if (within.size === 1) return `= ${nameOf(within.min)}`;
  if (excluded.size === 1) return `≠ ${nameOf(excluded.min)}`;
  if (within.ranges.length === 1 && within.size === Infinity)
    return within.min === -Infinity ? `≤ ${nameOf(within.max)}` : `≥ ${nameOf(within.min)}`;
  return excluded.size < within.size ? `∉ ${domainText(excluded, 14)}` : `∈ ${domainText(within, 14)}`;
}

/** The constraint's variables with what is cited and what goes, which suits any method. A linear one gets its arithmetic too. */
export const boundsPicture: Picture = (action, host) => {
  const variables = [...new Set(action.constraint.leaves.filter(isVariable))];
  const cited = new Set(action.because?.conditions.map(({ leaf }) => action.constraint.leaves[leaf]));
  const rank = (variable: Variable) => (action.targets.includes(variable) ? 0 : cited.has(variable) ? 1 : 2);
  const shown = variables.length > 8 ? variables.toSorted((a, b) => rank(a) - rank(b)).slice(0, MOST_ROWS) : variables;
  const courses = shown.map((variable): Course => {
    const before = action.before(variable);
    return {
      variable,
      declared: variable.declared ?? before,
      recent: before,
      left: action.after(variable),
      removed: action.removed(variable),
      isCited: cited.has(variable),
    };
  });
  const scale = span(courses.flatMap(({ declared, left }) => [declared, left]));
  // Arithmetic on the members of an enum would say nothing to their author.
  const derivation = action.targets.some((target) => memberNames(target, action.removed(target))) ? undefined : derive(action);
  const cell = derivation || scale.size === 0 ? undefined : cellWidth(courses, scale, host.width - 64);
  return (
    <figure class="bounds">
      {derivation && (
        <p class="derivation">
          <code>{derivation.inequality}</code> {derivation.conclusion}
        </p>
      )}
      <div
        class={classes(cell ? "matrix" : "tracks", "cites")}
        style={{ "--cell": `${cell ?? 0}px`, "--columns": scale.size, "--row": "20px" }}
      >
        {courses.map((course) => {
          const { variable, declared, left } = course;
          const within = action.cited(variable);
          return (
            <div class="variable" key={variable.id}>
              <VariableName course={course} />
              {cell && scale.values().map((value) => <ValueCell course={course} value={value} host={host} />)}
              {!cell && <Track course={course} scale={span([declared, left])} host={host} cited={within} />}
              {!cell && <DomainText course={course} />}
              <span class="condition">{within && <mark class="cited">{conditionText(variable, within)}</mark>}</span>
            </div>
          );
        })}
      </div>
      {variables.length > shown.length && <figcaption>{counted(variables.length - shown.length, "other variable")} not shown.</figcaption>}
    </figure>
  );
};
