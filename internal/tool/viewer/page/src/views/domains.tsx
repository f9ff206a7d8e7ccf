import { render } from "preact";
import { useState } from "preact/hooks";
import { Action } from "../action";
import { EVERYTHING, NOTHING, span } from "../values";
import { type Domain, type Host, INTERFACE_VERSION, type Scene, type Variable, type View } from "../view";
import { classes, counted } from "../words";
import { givensOf } from "./givens";
import { Grid } from "./grid";
import { firstAnd, type Group, groupsOf } from "./groups";
import { type Course, DomainText, Track, ValueCell } from "./strips";

export const domainsView: View = {
  version: INTERFACE_VERSION,
  title: "Domains",
  draw(element, scene, host) {
    render(<Domains scene={scene} host={host} />, element);
    const changed = element.querySelector(".groups .now, .groups .going");
    const [box, room] = [changed?.getBoundingClientRect(), element.getBoundingClientRect()];
    if (!box || !scene.event) return;
    if (box.top < room.top || box.bottom > room.bottom) element.scrollTop += box.top - room.top - room.height / 2;
    if (box.left < room.left || box.right > room.right) element.scrollLeft += box.left - room.left - room.width / 2;
  },
};

function courseOf(scene: Scene, variable: Variable): Course {
  const [left, recent] = [scene.domain(variable), scene.domain(variable, 0)];
  // Nearly all that is gone went somewhere in the root, so as a whole it highlights nothing.
  const isWholeRoot = scene.node.depth === 0 && !scene.event;
  return {
    variable,
    declared: variable.declared ?? EVERYTHING,
    recent: isWholeRoot ? left : recent,
    left,
    removed: isWholeRoot ? NOTHING : scene.removed(variable),
  };
}

function Domains({ scene, host }: { scene: Scene; host: Host }) {
  const groups = groupsOf(scene);
  if (groups.length === 0) return <p class="empty">There are no variables at this point.</p>;
  return (
    <div class={classes("groups", !scene.event && "whole")}>
      {groups.map((group) => (
        <GroupOfDomains key={group.title} group={group} scene={scene} host={host} isCrowded={groups.length > 12} />
      ))}
      <p class="legend">
        {Object.entries({ left: "possible", fixed: "fixed", now: "lost now", recent: "in this node", gone: "earlier" }).map(
          ([state, meaning]) => (
            <span>
              <span class={`value ${state}`}>5</span> {meaning}
            </span>
          ),
        )}
      </p>
    </div>
  );
}

function GroupOfDomains({ group, scene, host, isCrowded }: { group: Group; scene: Scene; host: Host; isCrowded: boolean }) {
  const [pages, setPages] = useState(group.introduced ? 0 : 1);
  const isGrid = group.dimensions > 1;
  const pageSize = (isGrid ? 900 : 60) / (isCrowded ? 3 : 1);
  const action = scene.event && /prune|^fail/.test(scene.event.kind) ? Action.at(scene, scene.event) : undefined;
  const cited = new Set(action?.because?.conditions.map(({ leaf }) => action.constraint.leaves[leaf]));
  const shown = firstAnd(
    group.variables,
    pages * pageSize,
    (variable) => cited.has(variable) || ((scene.event !== undefined || !group.introduced) && scene.removed(variable).size > 0),
  );
  const courses = shown.map((variable) => ({ ...courseOf(scene, variable), isCited: cited.has(variable) }));
  const scale = span(courses.flatMap(({ declared, left }) => (declared.size < Infinity ? [declared] : [left])));
  const hidden = group.variables.length - shown.length;
  return (
    <section class={classes("group", group.introduced && "introduced")}>
      {shown.length > 0 && <h2>{group.title}</h2>}
      {isGrid ? (
        <Grid courses={courses} scale={scale} host={host} givens={givensOf(scene.model)} />
      ) : (
        <DomainRows courses={courses} scale={scale} host={host} />
      )}
      {hidden > 0 && (
        <button class="link" onClick={() => setPages(2 * pages || 1)}>
          {counted(hidden, shown.length > 0 ? "more variable" : "introduced variable")}
        </button>
      )}
    </section>
  );
}

/** The width of a cell with which all values fit beside the names, if they can. */
export function cellWidth(courses: readonly Course[], scale: Domain, width: number): number | undefined {
  const names = Math.min(Math.max(...courses.map(({ variable }) => variable.name.length)), 24) * 7.5 + 16;
  if (scale.size > width / 8) return undefined;
  const needed = Math.max(...courses.flatMap(({ variable }) => scale.values().map((value) => variable.nameOf(value).length))) * 6.8 + 5;
  const room = Math.floor((width - names) / scale.size) - 2;
  return room >= needed && courses.every(({ left }) => left.size < Infinity) ? Math.max(Math.min(room, 34), needed) : undefined;
}

function DomainRows({ courses, scale, host }: { courses: readonly Course[]; scale: Domain; host: Host }) {
  if (courses.length === 0) return null;
  const cell = cellWidth(courses, scale, host.width);
  const values = cell ? scale.values() : [];
  const height = Math.max(Math.min((host.height - 56) / courses.length - 2, 30), 17);
  // Variables that are in no array may have nothing in common, so each has its own scale.
  const scaleOf = ({ variable, declared, left }: Course) => (variable.array ? scale : span([declared, left]));
  return (
    <div
      class={cell ? "matrix" : "tracks"}
      style={{ "--cell": `${cell ?? 0}px`, "--columns": values.length, "--row": `${Math.floor(height)}px` }}
    >
      {courses.map((course) => (
        <div class="variable" key={course.variable.id}>
          <VariableName course={course} />
          {values.map((value) => (
            <ValueCell course={course} value={value} host={host} />
          ))}
          {!cell && <Track course={course} scale={scaleOf(course)} host={host} />}
          {!cell && <DomainText course={course} />}
        </div>
      ))}
    </div>
  );
}

export function VariableName({ course: { variable, left, removed, isCited } }: { course: Course }) {
  return (
    <span
      class={classes("name", removed.size > 0 && "changed", left.size === 0 && "emptied", isCited && "cited")}
      title={`${variable.name} in ${left}`}
    >
      {variable.name}
    </span>
  );
}
