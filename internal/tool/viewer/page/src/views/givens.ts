import { isLeaf, isList, isValue, isVariable, partsOf } from "../values";
import type { Constraint, Leaf, Term, Value } from "../view";

/** By array and indexes, as in "cell 2,5". Undefined where lists disagree. */
export type Givens = ReadonlyMap<string, Value | undefined>;

const known = new WeakMap<readonly Constraint[], Givens>();

/**
 * The integers that stand in a grid in place of variables, as the clues of a puzzle do. The trace has
 * no name for them, but a constraint on a row or a column has them at their places among the variables.
 */
export function givensOf(model: readonly Constraint[]): Givens {
  if (!known.has(model)) {
    const givens = new Map<string, Value | undefined>();
    for (const [place, value] of model.flatMap(({ term }) => partsOf(term).flatMap(givensInLine))) {
      givens.set(place, !givens.has(place) || givens.get(place) === value ? value : undefined);
    }
    known.set(model, givens);
  }
  return known.get(model)!;
}

function givensInLine(list: Term): [string, Value][] {
  if (!isList(list) || !list.every(isLeaf)) return [];
  const items = list as readonly Leaf[];
  const first = items.find(isVariable);
  if (first?.index.length !== 2 || items.filter(isVariable).length < 2) return [];
  for (const along of [0, 1]) {
    const placeOf = (i: number) => `${first.array} ${first.index.with(along, String(i + 1))}`;
    if (items.every((item, i) => isValue(item) || `${item.array} ${item.index}` === placeOf(i))) {
      return items.flatMap((item, i) => (isValue(item) ? [[placeOf(i), item] as [string, Value]] : []));
    }
  }
  return [];
}
