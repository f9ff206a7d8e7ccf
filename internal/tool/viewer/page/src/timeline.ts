import { EVERYTHING, interval, isVariable, leavesOf, nameOf, NOTHING, valueText } from "./values";
import { page } from "./server";
import type { Constraint, Domain, Leaf, Term, TraceEvent, Variable } from "./view";
import { readSet, readValue, type WireDetail, type WireEvent, type WireTerm } from "./wire";
import { clipped } from "./words";

/** A constraint with the text before, between and after its leaves. */
export interface Outlined extends Constraint {
  fragments: readonly string[];
}

interface Change {
  event: number;
  /** Undefined while the variable does not exist. */
  domain: Domain | undefined;
}

const valueNames = new Map(Object.entries(page.valueNames ?? {}));

export function readVariable({ id, name, declared }: WireDetail["variables"][number]): Variable {
  const [, array, subscripts, namesake] = name.match(/^([\p{L}_][\p{L}\p{N}_]*|'[^']*')((?:\[[^[\]]+\])+)(#\d+)?$/u) ?? [];
  const index = subscripts?.slice(1, -1).split(/\]\[|,\s*/) ?? [];
  const members = valueNames.get(array ?? name);
  return {
    id,
    name,
    array: array && array + (namesake ?? ""),
    index,
    declared: declared && readSet(declared),
    nameOf: (value) => members?.[Number(value) - 1] ?? valueText(value),
  };
}

function textOf(event: WireEvent, constraint: Constraint | undefined): string {
  const term = constraint?.words ?? (constraint?.learntAt ? constraint.source : clipped(constraint?.text ?? "", 300));
  switch (event.kind) {
    case "begin_node":
      return event.method === "asserted" ? `a nogood demands ${term}` : `try ${term}`;
    case "begin_new_ctr":
      return `post ${term}`;
    case "push_demon":
      return `queue ${term}`;
    case "begin_wake_demon":
      return `wake ${term}`;
    case "begin_method":
      return `method ${event.method}`;
    case "fail":
      return `${term} cannot hold`;
    case "conflict":
      return `${term} cannot hold, because ${event.reason}`;
    case "resolve":
    case "minimise":
      return `${event.text}, because ${event.reason}`;
    case "omitted":
      return "the rest of this node's events are left out";
  }
  return event.reason ? `because ${event.reason}` : (event.fact ?? event.text ?? "");
}

/** The events of one node, and every domain at each of them. */
export class Timeline {
  readonly node: number;
  readonly variables: readonly Variable[];
  readonly constraints: readonly Outlined[];
  readonly events: TraceEvent[] = [];
  /** The prunings and failures. */
  readonly actions: readonly TraceEvent[];
  readonly levels: readonly { node: number; sizes: ReadonlyMap<number, number> }[];
  private readonly changes = new Map<number, Change[]>();

  constructor(detail: WireDetail) {
    this.node = detail.node;
    this.variables = detail.variables.map(readVariable);
    for (const { id, domain } of detail.variables) this.changes.set(id, [{ event: 0, domain: domain && readSet(domain) }]);
    this.constraints = detail.constraints.map((constraint) => {
      const term = this.readTerm(constraint.term);
      const leaves = leavesOf(term);
      const fragments = constraint.fragments.map((text, i) => (text.endsWith("-") && Number(leaves[i]) < 0 ? text + " " : text));
      const text = fragments.map((text, i) => (i < leaves.length ? text + nameOf(leaves[i]) : text)).join("");
      return { ...constraint, term, leaves, fragments, text };
    });
    this.readEvents(detail.events);
    this.actions = this.events.filter(({ kind }) => kind === "prune" || kind === "fail");
    this.levels = detail.branch.map(({ node, sizes: pairs }) => {
      const sizes = new Map<number, number>();
      for (let i = 0; i < pairs.length; i += 2) sizes.set(this.variables[pairs[i]].id, pairs[i + 1] < 0 ? Infinity : pairs[i + 1]);
      return { node, sizes };
    });
  }

  private readTerm(term: WireTerm): Term {
    if (typeof term !== "object") return readValue(term);
    if (Array.isArray(term)) return term.map((item) => this.readTerm(item));
    return "v" in term ? this.variables[term.v] : { functor: term.f, args: term.a?.map((arg) => this.readTerm(arg)) ?? [] };
  }

  private readEvents(events: WireEvent[]) {
    const open: TraceEvent[] = [];
    for (const wire of events) {
      const { kind, demon, method, rule, result, fact, reason, picked = [] } = wire;
      const number = this.events.length + 1;
      const constraint = this.constraints[wire.constraint ?? -1];
      const conditions = wire.conditions?.map(({ leaf, within }) => ({ leaf, within: readSet(within) })) ?? [];
      const event: TraceEvent = {
        number,
        kind,
        text: textOf(wire, constraint),
        constraint,
        demon,
        method,
        rule,
        result,
        fact,
        reason,
        picked,
        conditions,
      };
      if (wire.infoName) event.info = { name: wire.infoName, value: this.readTerm(wire.info ?? 0) };
      if (kind.replace("end_", "begin_") === open.at(-1)?.kind && kind.startsWith("end_")) {
        event.block = open.pop()!.block!;
        event.block.last = number;
      }
      event.parent = open.at(-1);
      if (kind.startsWith("begin_")) {
        event.block = { first: number, last: events.length };
        open.push(event);
      }
      for (const { variable, domain } of wire.changes ?? []) {
        this.changes.get(this.variables[variable].id)!.push({ event: number, domain: domain ? readSet(domain) : undefined });
      }
      this.events.push(event);
    }
  }

  private lookUp(variable: Variable, event: number): Domain | undefined {
    const changes = this.changes.get(variable.id) ?? [];
    let [low, high] = [0, changes.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (changes[middle].event <= event) low = middle;
      else high = middle;
    }
    return changes[low]?.domain;
  }

  exists(variable: Variable, event: number): boolean {
    return this.lookUp(variable, event) !== undefined;
  }

  domain(leaf: Leaf, event: number): Domain {
    return isVariable(leaf) ? (this.lookUp(leaf, event) ?? EVERYTHING) : interval(leaf, leaf);
  }

  /** What the events from first to last have removed. */
  removed(leaf: Leaf, first: number, last: number): Domain {
    const [before, after] = [this.domain(leaf, first - 1), this.domain(leaf, last)];
    return before === after ? NOTHING : before.minus(after);
  }

  /** The pruning or the failure that ends the node. */
  get failure(): TraceEvent | undefined {
    const block = this.node > 0 ? this.events[0]?.block : undefined;
    const last = this.actions.findLast(({ number }) => number <= (block?.last ?? Infinity));
    return last && (last.kind === "fail" || last.result === "fail") ? last : undefined;
  }
}
