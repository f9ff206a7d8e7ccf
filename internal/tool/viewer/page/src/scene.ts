import type { Timeline } from "./timeline";
import type { Tree } from "./tree/tree";
import type { Constraint, Scene, TraceEvent, Variable } from "./view";

/** The events that make up the step at an event. */
export function stepAt(event: TraceEvent): { first: number; last: number } {
  return event.block ?? (event.parent?.kind === "begin_prune" ? event.parent.block! : { first: event.number, last: event.number });
}

export function sceneOf(
  tree: Tree,
  timeline: Timeline,
  event: TraceEvent | undefined,
  model: readonly Constraint[],
  node = tree.describe(timeline.node),
): Scene {
  const { events, levels } = timeline;
  const whole = (timeline.node > 0 && events[0]?.block) || { first: 1, last: events.length };
  const step = event ? stepAt(event) : { first: 1, last: events.at(-1)?.kind === "omitted" ? events.length : whole.last };
  const now = event?.number ?? step.last;
  const variables = timeline.variables.filter((variable) => timeline.exists(variable, now));
  const arrays = new Map<string, Variable[]>();
  for (const variable of variables) {
    if (variable.array) (arrays.get(variable.array) ?? arrays.set(variable.array, []).get(variable.array)!).push(variable);
  }
  return {
    node,
    event,
    events,
    variables,
    arrays,
    model,
    domain: (leaf, at = now) => timeline.domain(leaf, at),
    removed: (leaf) => timeline.removed(leaf, step.first, step.last),
    branch: levels.map(({ node }, level) => ({
      node: tree.describe(node),
      size: ({ id }) => levels.findLast(({ sizes }, above) => above <= level && sizes.has(id))?.sizes.get(id),
    })),
  };
}
