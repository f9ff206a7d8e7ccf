import { render } from "preact";
import { useState } from "preact/hooks";
import { Action } from "../action";
import type { Element } from "../arrays";
import { EVERYTHING, NOTHING, span } from "../values";
import { type Domain, type Host, INTERFACE_VERSION, type Scene, type View } from "../view";
import { canWish, proposal } from "../wish";
import { classes, counted } from "../words";
import { givensOf } from "./givens";
import { Grid, shapeOf } from "./grid";
import { type Size, wantedRoom } from "./grid_layout";
import { firstAnd, type Group, groupsOf } from "./groups";
import { rolesOf } from "./roles";
import { Route, SolvedList } from "./solved";
import { SolvedTasks } from "./solved_tasks";
import { type Course, DomainText, Track, ValueCell } from "./strips";

export const domainsView: View = {
  version: INTERFACE_VERSION,
  title: "Domains",
  draw(element, scene, host) {
    render(<Domains scene={scene} host={host} />, element);
    const changed = element.querySelector(".group:not(.introduced) :is(.now, .going)");
    const [box, room] = [changed?.getBoundingClientRect(), element.getBoundingClientRect()];
    if (!box || !scene.event) return;
    if (box.top < room.top || box.bottom > room.bottom) element.scrollTop += box.top - room.top - room.height / 2;
    if (box.left < room.left || box.right > room.right) element.scrollLeft += box.left - room.left - room.width / 2;
  },
};

/** Without a server to answer wishes, a solution keeps its removed values, which can be asked about. */
const showsSolution = (scene: Scene) => canWish && scene.node.result === "solution" && !scene.event;

function courseOf(scene: Scene, variable: Element): Course {
  const { constant, standsFor = variable } = variable;
  const left = constant ?? scene.domain(standsFor);
  // Nearly all that is gone went somewhere in the root, so as a whole it highlights nothing.
  const isWhole = constant || ((scene.node.depth === 0 || scene.node.result === "solution") && !scene.event);
  const duration = rolesOf(scene.model).durations.get(standsFor.id);
  return {
    variable,
    declared: constant ?? variable.declared ?? EVERYTHING,
    recent: isWhole ? left : scene.domain(standsFor, 0),
    left,
    removed: isWhole ? NOTHING : scene.removed(standsFor),
    isSolved: showsSolution(scene) && left.size === 1,
    duration: duration === undefined ? undefined : Number(scene.domain(duration).min),
  };
}

const scaleOf = (courses: readonly Course[]) => span(courses.map(({ declared, left }) => (declared.size < Infinity ? declared : left)));

const MOST_CELLS = 1500;

/** What the pane needs for its largest array, with its frame. */
export function roomForDomains(scene: Scene, mostHeight: number): Size {
  const FRAME = { width: 40, height: 56 };
  const groups = groupsOf(scene).filter(({ introduced }) => !introduced);
  const rooms = groups.map(({ variables, dimensions }): Size => {
    if (dimensions < 2) return { width: variables.length > 20 ? 820 : 0, height: 0 };
    const courses = variables.slice(0, MOST_CELLS).map((variable) => courseOf(scene, variable));
    const shape = shapeOf(variables.slice(0, MOST_CELLS), scaleOf(courses), true, false);
    return wantedRoom(shape, mostHeight);
  });
  const most = (side: keyof Size) => Math.ceil(Math.max(0, ...rooms.map((room) => room[side]))) + FRAME[side];
  return { width: most("width"), height: most("height") };
}

function Domains({ scene, host }: { scene: Scene; host: Host }) {
  const groups = groupsOf(scene);
  const isBrief = ({ variables }: Group) => showsSolution(scene) && variables.length <= 8 && !variables[0].array;
  // The totals of a solution, such as its objective, come before its long arrays.
  groups.sort((a, b) => Number(isBrief(b)) - Number(isBrief(a)));
  if (groups.length === 0) return <p class="empty">There are no variables at this point.</p>;
  return (
    <div class={classes("groups", !scene.event && "whole")}>
      {groups.map((group) => (
        <GroupOfDomains key={group.title} group={group} scene={scene} host={host} isCrowded={groups.length > 12} />
      ))}
      {showsSolution(scene) && proposal.value.size > 0 && <p class="legend proposal">Orange marks what would change to grant the wish.</p>}
      {!showsSolution(scene) && (
        <p class="legend">
          {Object.entries({ left: "possible", fixed: "fixed", now: "lost now", recent: "in this node", gone: "earlier" }).map(
            ([state, meaning]) => (
              <span>
                <span class={`value ${state}`}>5</span> {meaning}
              </span>
            ),
          )}
        </p>
      )}
    </div>
  );
}

function GroupOfDomains({ group, scene, host, isCrowded }: { group: Group; scene: Scene; host: Host; isCrowded: boolean }) {
  const [pages, setPages] = useState(group.introduced ? 0 : 1);
  const isGrid = group.dimensions > 1;
  const pageSize = (isGrid ? MOST_CELLS : showsSolution(scene) ? 300 : 60) / (isCrowded ? 3 : 1);
  const action = scene.event && /prune|^fail/.test(scene.event.kind) ? Action.at(scene, scene.event) : undefined;
  const cited = new Set(action?.because?.conditions.map(({ leaf }) => action.constraint.leaves[leaf]));
  const isCited = (variable: Element) => cited.has(variable.standsFor ?? variable);
  const shown = firstAnd(
    group.variables,
    pages * pageSize,
    (variable) => isCited(variable) || ((scene.event !== undefined || !group.introduced) && courseOf(scene, variable).removed.size > 0),
  );
  const courses = shown.map((variable) => {
    const course = courseOf(scene, variable);
    return { ...course, isCited: isCited(variable), isSolved: course.isSolved && !group.introduced };
  });
  const scale = scaleOf(courses);
  const hidden = group.variables.length - shown.length;
  const isSolved = courses.length > 0 && courses.every((course) => course.isSolved);
  const circuit = rolesOf(scene.model).circuits.get(group.title);
  return (
    <section class={classes("group", group.introduced && "introduced")}>
      {shown.length > 0 && (!isSolved || shown[0].array) && <h2>{group.title}</h2>}
      {isSolved && circuit?.stops === courses.length && <Route courses={courses} first={circuit.first} scale={scale} />}
      {isGrid ? (
        <Grid courses={courses} scale={scale} host={host} givens={givensOf(scene.model)} />
      ) : !isSolved ? (
        <DomainRows courses={courses} scale={scale} host={host} />
      ) : courses.some(({ duration }) => duration !== undefined) ? (
        <SolvedTasks courses={courses} scale={scale} host={host} />
      ) : (
        <SolvedList courses={courses} scale={scale} />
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
  const ownScale = ({ variable, declared, left }: Course) => (variable.array ? scale : span([declared, left]));
  return (
    <div
      class={cell ? "matrix" : "tracks"}
      style={{ "--cell": `${cell ?? 0}px`, "--columns": values.length, "--row": `${Math.floor(height)}px` }}
    >
      {courses.map((course) => (
        <div class="variable" key={course.variable.name + course.variable.id}>
          <VariableName course={course} />
          {values.map((value) => (
            <ValueCell course={course} value={value} host={host} />
          ))}
          {!cell && <Track course={course} scale={ownScale(course)} host={host} />}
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
