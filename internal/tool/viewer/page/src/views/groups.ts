import { type Element, elementsOf } from "../arrays";
import type { Scene, Variable } from "../view";

export interface Group {
  title: string;
  variables: readonly Element[];
  /** How many indexes each variable has. 0 for variables that are in no array. */
  dimensions: number;
  /** The compiler or the solver has made them, and the user has not named them. */
  introduced?: boolean;
}

/** A member of a set variable, or a half of an optional one: {3 in busy}, {occurs(start[2])}. */
const isPart = (name: string) => /^\{(\S+ in \p{L}[^\s#]*|(occurs|deopt)\([^\s()]+\))\}$/u.test(name);

const isNamed = ({ name }: Variable) =>
  isPart(name) || (/^([\p{L}_][\p{L}\p{N}_]*(#\d+)?|'.*')$/u.test(name) && !/^(fdvar_\d+|X_INTRODUCED_\d+_)$/.test(name));

const isIntroducedArray = (array: string) => array.startsWith("X_INTRODUCED_");

export const isUsers = (variable: Variable) => (variable.array ? !isIntroducedArray(variable.array) : isNamed(variable));

/** The user's arrays, then the user's other variables, then the rest. */
export function groupsOf(scene: Scene): Group[] {
  const groups: Group[] = elementsOf(scene).map(([title, items]) => {
    const dimensions = items[0].index.length;
    const isRegular =
      items.every(({ index }) => index.length === dimensions) && new Set(items.map(({ name }) => name)).size === items.length;
    return {
      title,
      variables: items,
      dimensions: isRegular ? dimensions : 0,
      introduced: isIntroducedArray(title),
    };
  });
  const loose = scene.variables.filter(({ array }) => !array);
  groups.push({ title: groups.length > 0 ? "Other variables" : "Variables", variables: loose.filter(isNamed), dimensions: 0 });
  groups.push({
    title: "Introduced variables",
    variables: loose.filter((variable) => !isNamed(variable)),
    dimensions: 0,
    introduced: true,
  });
  return groups.filter((group) => group.variables.length > 0);
}

/** The first so many of some items, and beyond them as many again of those that matter. */
export function firstAnd<T>(items: readonly T[], count: number, matters: (item: T) => boolean): T[] {
  return [...items.slice(0, count), ...items.slice(count).filter(matters).slice(0, Math.max(count, 12))];
}
