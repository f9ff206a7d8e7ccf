// The model's arrays as they were declared: in the order of their enums, and with the elements that the compiler has replaced.

import { signal } from "@preact/signals";
import { ask, holds, page } from "./server";
import { readVariable } from "./timeline";
import { interval } from "./values";
import type { Domain, Scene, Variable } from "./view";
import { readValue, type Synonym } from "./wire";

/** A variable, or an element of an array that stands for another variable or for a constant. */
export interface Element extends Variable {
  constant?: Domain;
  standsFor?: Variable;
}

const synonyms = signal<ReadonlyMap<string | undefined, readonly (Element & { of?: string })[]>>(new Map());

export async function loadSynonyms() {
  const found = holds("synonyms") ? await ask<Synonym[]>("synonyms").catch(() => []) : []; // The header tells of a server that has gone.
  const byArray = new Map<string | undefined, (Element & { of?: string })[]>();
  found.forEach(({ name, of, value }, i) => {
    const element = { ...readVariable({ id: -1 - i, name }), of, constant: of ? undefined : interval(readValue(value), readValue(value)) };
    (byArray.get(element.array) ?? byArray.set(element.array, []).get(element.array)!).push(element);
  });
  if (found.length > 0) synonyms.value = byArray;
}

/** The members of the enum that indexes one dimension, if one does. */
export const indexNames = (array: string | undefined, dimension: number) =>
  (array && Object.hasOwn(page.indexNames ?? {}, array) && page.indexNames![array][dimension]) || [];

/** Each array's elements, in order. */
export function elementsOf({ arrays, variables }: Scene): [string, Element[]][] {
  const byName = new Map(synonyms.value.size > 0 ? variables.map((variable) => [variable.name, variable]) : []);
  return [...arrays].map(([array, own]) => {
    const replaced = (synonyms.value.get(array) ?? []).flatMap((element): Element[] => {
      const standsFor = byName.get(element.of ?? "");
      return standsFor ? [{ ...element, standsFor, declared: standsFor.declared }] : element.constant ? [element] : [];
    });
    const ranks = own[0].index.map((_, dimension) => new Map(indexNames(array, dimension).map((member, rank) => [member, rank])));
    const rank = ({ index }: Variable, dimension: number) => ranks[dimension]?.get(index[dimension]) ?? Number(index[dimension]);
    const inOrder = (a: Variable, b: Variable) => a.index.reduce((order, _, i) => order || rank(a, i) - rank(b, i) || 0, 0);
    return [array, [...own, ...replaced].sort(inOrder)];
  });
}
