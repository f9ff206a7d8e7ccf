// What the model's global constraints say that its variables are: the starts of tasks, or the successors on a route.

import { isCompound, isList, isValue, isVariable, leavesOf, partsOf } from "../values";
import type { Constraint, Leaf, Term } from "../view";

export interface Roles {
  /** By the id of the variable that is a task's start. */
  durations: ReadonlyMap<number, Leaf>;
  /** For each array of successors: how many stops there are, and the value that stands for the first. */
  circuits: ReadonlyMap<string, { stops: number; first: number }>;
}

/** The start, duration and demand of each task, from lists of each or from a list of records. */
export function fieldsOf(term: Term): Leaf[][] {
  const [first, ...rest] = partsOf(term);
  const lists = rest.filter(isList);
  const isCumulative = isCompound(term) && term.functor.includes("cumulative");
  return partsOf(first).map((item, i) => {
    const record = partsOf(item);
    const fields =
      record.length > 0 ? [record[0], record[1], isCumulative ? record[3] : 1] : [item, lists[0]?.[i], isCumulative ? lists[1]?.[i] : 1];
    return fields.map((field) => leavesOf(field ?? 0)[0] ?? 0);
  });
}

const known = new WeakMap<readonly Constraint[], Roles>();

export function rolesOf(model: readonly Constraint[]): Roles {
  if (known.has(model)) return known.get(model)!;
  const [durations, circuits] = [new Map<number, Leaf>(), new Map<string, { stops: number; first: number }>()];
  for (const { functor, args } of model.map(({ term }) => term).filter(isCompound)) {
    if (/cumulative|disjunctive|serialized|disjoint1/.test(functor)) {
      for (const [start, duration] of fieldsOf({ functor, args })) if (isVariable(start)) durations.set(start.id, duration);
    } else if (/circuit$/.test(functor)) {
      const [successors, first = 1] = args;
      const arrays = new Set(leavesOf(successors).flatMap((leaf) => (isVariable(leaf) ? [leaf.array] : [])));
      const [array] = arrays;
      if (array && arrays.size === 1 && isValue(first)) circuits.set(array, { stops: partsOf(successors).length, first: Number(first) });
    }
  }
  return known.set(model, { durations, circuits }).get(model)!;
}
