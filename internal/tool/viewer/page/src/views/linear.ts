import type { Action } from "../action";
import { isCompound, isValue, isVariable, partsOf } from "../values";
import type { Term, Variable } from "../view";

/** The sum of weight × variable, plus a constant, compared with 0. */
class Sum {
  readonly weights = new Map<Variable, bigint>();
  constant = 0n;

  /** Reports whether the term is linear. */
  add(term: Term | undefined, weight: bigint): boolean {
    if (term === undefined) return false;
    if (isValue(term)) this.constant += weight * BigInt(term);
    else if (isVariable(term)) this.weights.set(term, (this.weights.get(term) ?? 0n) + weight);
    else if (!isCompound(term)) return term.every((item) => this.add(item, weight));
    else {
      const [a, b] = term.args;
      if (term.functor === "+") return this.add(term.args, weight);
      if (term.functor === "-") return b === undefined ? this.add(a, -weight) : this.add(a, weight) && this.add(b, -weight);
      return term.functor === "*" && (isValue(a) ? this.add(b, weight * BigInt(a)) : isValue(b) && this.add(a, weight * BigInt(b)));
    }
    return true;
  }

  addProducts(weights: Term, terms: Term): boolean {
    return partsOf(weights).every((weight, i) => isValue(weight) && this.add(partsOf(terms)[i], BigInt(weight)));
  }
}

/** For each relation, the limits that it puts on a sum: sign × sum ≤ -gap. */
const LIMITS: Record<string, { sign: bigint; gap: bigint }[]> = {
  eq: [
    { sign: 1n, gap: 0n },
    { sign: -1n, gap: 0n },
  ],
  le: [{ sign: 1n, gap: 0n }],
  lt: [{ sign: 1n, gap: 1n }],
  ge: [{ sign: -1n, gap: 0n }],
  gt: [{ sign: -1n, gap: 1n }],
};
const RELATIONS: Record<string, string> = { "#=": "eq", "#=<": "le", "#<": "lt", "#>=": "ge", "#>": "gt" };
const NEGATIONS: Record<string, string> = { le: "gt", lt: "ge", ge: "lt", gt: "le", ne: "eq" };

function read(action: Action): { sum: Sum; relation: string } | undefined {
  const { term } = action.constraint;
  if (!isCompound(term)) return undefined;
  const [sum, { functor, args }] = [new Sum(), term];
  const named = (relation: Term) => (isCompound(relation) ? RELATIONS[relation.functor] : "");
  const result = (isLinear: boolean, relation: string) => (isLinear && Object.hasOwn(LIMITS, relation) ? { sum, relation } : undefined);
  if (functor === "sum") return result(sum.add(args[0], 1n) && sum.add(args[2], -1n), named(args[1]));
  if (functor === "scalar_product") return result(sum.addProducts(args[0], args[1]) && sum.add(args[3], -1n), named(args[2]));
  if (functor === "int_plus") return result(sum.add(args.slice(0, 2), 1n) && sum.add(args[2], -1n), "eq");
  const [, isWeighted, flat, reified] = functor.match(/^(?:int|bool)_(lin_)?(eq|ne|le|lt|ge|gt)(_reif|_imp)?$/) ?? [];
  const isLinear = isWeighted ? sum.addProducts(args[0], args[1]) && sum.add(args[2], -1n) : sum.add(args[0], 1n) && sum.add(args[1], -1n);
  const truth = args.at(-1)!;
  const isFalse = reified && (isVariable(truth) || isValue(truth)) && action.before(truth).max === 0;
  return result(isLinear, isFalse ? NEGATIONS[flat] : (flat ?? RELATIONS[functor]));
}

const signed = (value: bigint) => String(value).replace("-", "−");
const weighted = (weight: bigint, { name }: Variable) => (weight === 1n ? name : weight === -1n ? `−${name}` : `${signed(weight)}·${name}`);

export interface Derivation {
  /** The inequality at work. */
  inequality: string;
  conclusion: string;
}

/** The arithmetic behind a pruning by bounds. It is given only if it comes to the very bound that the solver did. */
export function derive(action: Action): Derivation | undefined {
  const linear = action.method && action.targets.length <= 1 ? read(action) : undefined;
  const target: Variable | undefined = action.targets[0];
  for (const { sign, gap } of linear ? LIMITS[linear.relation] : []) {
    const weights = [...linear!.sum.weights]
      .filter(([, weight]) => weight !== 0n)
      .map(([variable, weight]) => [variable, weight * sign] as const);
    const others = weights.filter(([variable]) => variable !== target);
    const bounds = others.map(([variable, weight]) => action.before(variable)[weight > 0n ? "min" : "max"]);
    if (bounds.some((bound) => bound === Infinity || bound === -Infinity)) continue;
    const least = others.map(([, weight], i) => weight * BigInt(bounds[i]));
    const [rest, limit] = [least.reduce((a, b) => a + b, 0n), -gap - sign * linear!.sum.constant];
    const weight = weights.find(([variable]) => variable === target)?.[1];
    if (!(target ? weight && matches(action, target, weight, limit - rest) : rest > limit)) continue;

    // It reads best with a positive weight on the variable that is pruned.
    const flip = weight && weight < 0n ? -1n : 1n;
    const [within, atBest] = flip > 0n ? ["≤", "at least"] : ["≥", "at most"];
    const terms = [...weights.filter(([variable]) => variable === target), ...others]
      .slice(0, 8)
      .map(([variable, weight]) => weighted(weight * flip, variable));
    const inequality = `${terms.join(" + ").replaceAll("+ −", "− ")}${weights.length > 8 ? " + …" : ""} ${within} ${signed(limit * flip)}`;
    const conclusion = target
      ? `The other terms come to ${atBest} ${signed(rest * flip)}, so ${weighted(weight! * flip, target)} ${within} ${signed((limit - rest) * flip)}.`
      : `The terms come to at least ${signed(rest)}, which is too much.`;
    return { inequality, conclusion };
  }
  return undefined;
}

/** Whether weight × target ≤ room removes just what the action did. */
function matches(action: Action, target: Variable, weight: bigint, room: bigint): boolean {
  const [removed, kept] = [action.removed(target), action.after(target)];
  const [nearestRemoved, nearestKept] = weight > 0n ? [removed.min, kept.max] : [removed.max, kept.min];
  const fits = (value: number | bigint) => weight * BigInt(value) <= room;
  const isFinite = (value: number | bigint) => value !== Infinity && value !== -Infinity;
  return isFinite(nearestRemoved) && !fits(nearestRemoved) && (kept.size === 0 || (isFinite(nearestKept) && fits(nearestKept)));
}
