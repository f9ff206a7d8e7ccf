import type { Compound, Domain, Leaf, Term, Value, Variable } from "./view";

type Range = readonly [Value, Value];

export function exact(value: bigint): Value {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function shifted(value: Value, by: number): Value {
  return typeof value === "number" && Math.abs(value) !== Number.MAX_SAFE_INTEGER ? value + by : exact(BigInt(value) + BigInt(by));
}

export function valueText(value: Value): string {
  return value === Infinity ? "sup" : value === -Infinity ? "inf" : String(value);
}

function lengthOf([low, high]: Range): number {
  if (low === -Infinity || high === Infinity) return Infinity;
  return typeof low === "number" && typeof high === "number" ? high - low + 1 : Number(BigInt(high) - BigInt(low) + 1n);
}

/** Ascending ranges that neither overlap nor touch. */
export class ValueSet implements Domain {
  constructor(readonly ranges: readonly Range[]) {}

  get min() {
    return this.ranges[0]?.[0] ?? Infinity;
  }

  get max() {
    return this.ranges.at(-1)?.[1] ?? -Infinity;
  }

  get size() {
    return this.ranges.reduce((sum, range) => sum + lengthOf(range), 0);
  }

  has(value: Value) {
    return this.ranges.some(([low, high]) => low <= value && value <= high);
  }

  intersect(other: Domain): Domain {
    const common: Range[] = [];
    for (let i = 0, j = 0; i < this.ranges.length && j < other.ranges.length;) {
      const [a, b] = [this.ranges[i], other.ranges[j]];
      const [low, high] = [a[0] > b[0] ? a[0] : b[0], a[1] < b[1] ? a[1] : b[1]];
      if (low <= high) common.push([low, high]);
      if (a[1] < b[1]) i++;
      else j++;
    }
    return new ValueSet(common);
  }

  minus(other: Domain) {
    const gaps: Range[] = [];
    let next: Value = -Infinity;
    for (const [low, high] of other.ranges) {
      if (low > next) gaps.push([next, shifted(low, -1)]);
      next = shifted(high, 1);
    }
    if (next < Infinity) gaps.push([next, Infinity]);
    return this.intersect(new ValueSet(gaps));
  }

  values() {
    if (this.size > 10_000_000) throw new RangeError(`${this} has too many values to list`);
    const values: Value[] = [];
    for (const [low, high] of this.ranges) for (let value = low; value <= high; value = shifted(value, 1)) values.push(value);
    return values;
  }

  toString() {
    const parts = this.ranges.map(([low, high]) => (low === high ? valueText(low) : `${valueText(low)}..${valueText(high)}`));
    return parts.join(", ") || "no value";
  }
}

export const NOTHING: Domain = new ValueSet([]);
export const EVERYTHING: Domain = new ValueSet([[-Infinity, Infinity]]);

export function interval(low: Value, high: Value): Domain {
  return low <= high ? new ValueSet([[low, high]]) : NOTHING;
}

export function union(sets: readonly Domain[]): Domain {
  return EVERYTHING.minus(sets.reduce((rest, set) => rest.minus(set), EVERYTHING));
}

/** From the least to the greatest finite bound in the sets. */
export function span(sets: readonly Domain[]): Domain {
  let [low, high]: Value[] = [Infinity, -Infinity];
  for (const set of sets) {
    for (const bound of set.ranges.flat()) {
      if (bound === Infinity || bound === -Infinity) continue;
      if (bound < low) low = bound;
      if (bound > high) high = bound;
    }
  }
  return interval(low, high);
}

/** A domain in about so many characters. It leaves out whole ranges, since a number that is cut reads as another. */
export function domainText(domain: Domain, room: number): string {
  const parts = String(domain).split(", ");
  if (parts.length < 3 || String(domain).length <= room) return String(domain);
  const last = parts.pop()!;
  let text = parts.shift()!;
  for (const part of parts) {
    if (text.length + part.length + last.length + 7 > room) break;
    text += `, ${part}`;
  }
  return `${text}, …, ${last}`;
}

/** The names of a few values of an enum. It is empty for numbers, and for many values. */
export function memberNames(variable: Variable, values: Domain): string {
  const isNamed = 0 < values.size && values.size <= 4 && variable.nameOf(values.min) !== valueText(values.min);
  return isNamed ? values.values().map(variable.nameOf).join(", ") : "";
}

export const isValue = (term: Term): term is Value => typeof term !== "object";
export const isVariable = (term: Term): term is Variable => typeof term === "object" && "id" in term;
export const isLeaf = (term: Term): term is Leaf => isValue(term) || isVariable(term);
export const isList = (term: Term): term is readonly Term[] => Array.isArray(term);
export const isCompound = (term: Term): term is Compound => typeof term === "object" && "functor" in term;

export function partsOf(term: Term): readonly Term[] {
  return isList(term) ? term : isCompound(term) ? term.args : [];
}

export function leavesOf(term: Term, leaves: Leaf[] = []): Leaf[] {
  if (isLeaf(term)) leaves.push(term);
  else for (const part of partsOf(term)) leavesOf(part, leaves);
  return leaves;
}

export function nameOf(leaf: Leaf): string {
  return isVariable(leaf) ? leaf.name : valueText(leaf);
}

/** Reads an integer of an info event, which may be inf or sup. */
export function numberOf(term: Term): number {
  return isCompound(term) ? (term.functor === "inf" ? -Infinity : Infinity) : Number(term);
}

/** Reads a set in the trace's notation, [[1|2],[4|4]]. */
export function setOf(term: Term): Domain {
  const bound = (end: Term) => (isValue(end) ? end : numberOf(end));
  return new ValueSet(partsOf(term).map((pair) => [bound(partsOf(pair)[0]), bound(partsOf(pair)[1])]));
}
