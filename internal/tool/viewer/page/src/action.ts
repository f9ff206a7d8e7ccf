import { domainText, isVariable, memberNames, nameOf, NOTHING, union } from "./values";
import type { Constraint, Domain, Leaf, Scene, TraceEvent, Variable } from "./view";
import { listed } from "./words";

const isAction = ({ kind }: TraceEvent) => kind === "prune" || kind === "fail";

/** A pruning or a failure, with the events that explain it. */
export class Action {
  readonly constraint: Constraint;
  /** The begin_method around it. What a posting does by itself has none. */
  readonly method: TraceEvent | undefined;
  readonly because: TraceEvent | undefined;
  /** The latest row of info_method events before it. */
  readonly infos: TraceEvent[] = [];
  readonly targets: Variable[];

  constructor(
    private readonly scene: Scene,
    readonly event: TraceEvent,
  ) {
    const { events } = scene;
    this.constraint = event.constraint!;
    this.targets = [...new Set(event.picked.map((leaf) => this.constraint.leaves[leaf]).filter(isVariable))];
    const around = event.parent?.kind === "begin_prune" ? event.parent.parent : event.parent;
    this.method = around?.kind === "begin_method" ? around : undefined;
    this.because = events.slice(Math.max(event.number - 3, 0), event.number).findLast(({ kind }) => kind === `${event.kind}_because`);
    for (let i = event.number - 1; this.method && i >= this.method.number; i--) {
      if (events[i].info) this.infos.unshift(events[i]);
      else if (this.infos.length > 0) break;
    }
  }

  /** The action that an event belongs to or leads to, within its pruning or method. */
  static at(scene: Scene, event: TraceEvent): Action | undefined {
    const around = [event, event.parent].find((candidate) => /^(begin|end)_(prune|method)$/.test(candidate?.kind ?? ""));
    const { first, last } = around?.block ?? { first: event.number, last: event.number + Number(event.kind === "fail_because") };
    const actions = scene.events.slice(first - 1, last).filter(isAction);
    const found = actions.find(({ number }) => number >= event.number) ?? actions.at(-1);
    return found && new Action(scene, found);
  }

  /** Of the actions among some events, the one that shows most of an algorithm. */
  static mostTelling(scene: Scene, events: readonly TraceEvent[]): Action | undefined {
    const info = events.find(({ info }) => info && info.name !== "ground_variable") ?? events.find(({ info }) => info);
    const event = info ?? events.find((event) => isAction(event) && event.method) ?? events.find(isAction);
    return event && Action.at(scene, event);
  }

  get fails() {
    return this.event.kind === "fail" || this.event.result === "fail";
  }

  /** A node's decision and its bound on the objective are the postings right inside it. */
  get isOfSearch() {
    const posting = this.event.parent?.parent;
    return this.event.kind === "prune" && posting?.kind === "begin_new_ctr" && posting.parent?.kind === "begin_node";
  }

  before(leaf: Leaf): Domain {
    return this.scene.domain(leaf, this.event.number - 1);
  }

  after(leaf: Leaf): Domain {
    return this.scene.domain(leaf, this.event.number);
  }

  removed(leaf: Leaf): Domain {
    return isVariable(leaf) && this.targets.includes(leaf) ? this.before(leaf).minus(this.after(leaf)) : NOTHING;
  }

  /** What the explanation says that a variable lies within, if it names the variable. */
  cited(leaf: Leaf): Domain | undefined {
    const sets = this.because?.conditions.filter((condition) => isVariable(leaf) && this.constraint.leaves[condition.leaf] === leaf);
    return sets?.length ? sets.map(({ within }) => within).reduce((a, b) => a.intersect(b)) : undefined;
  }

  info(name: string): TraceEvent[] {
    return this.infos.filter(({ info }) => info!.name === name);
  }

  /** "X lost 4", and what comes after "because". */
  sentence(done: boolean): { effect: string; cause: string | undefined } {
    return { effect: this.effect(done), cause: this.cause() };
  }

  private effect(done: boolean): string {
    if (this.event.kind === "fail") return "The constraint cannot hold";
    if (this.event.fact && !this.fails) return this.event.fact;
    const [names, many] = [listed(this.targets.map(nameOf), 5), this.targets.length > 1];
    const removed = union(this.targets.map((target) => this.removed(target)));
    if (removed.size === Infinity && !this.fails) {
      return `${names} ${many ? "are" : "is"} kept within ${domainText(union(this.targets.map((target) => this.after(target))), 80)}`;
    }
    const alike = this.targets.every((target) => this.removed(target).size === removed.size);
    const members = memberNames(this.targets[0], removed);
    const lose = done ? "lost" : many ? "are about to lose" : "is about to lose";
    const effect = `${names} ${lose} ${alike ? "" : "what they had of "}${members || domainText(removed, 80)}`;
    const emptied = this.targets.find((target) => this.after(target).size === 0);
    return !emptied
      ? effect
      : many
        ? `${effect}, which empties ${emptied.name},`
        : `${effect}, its last value${removed.size > 1 ? "s" : ""},`;
  }

  private cause(): string | undefined {
    if (!this.isOfSearch) return this.because?.reason;
    const isChoice = this.event.parent!.parent!.number === 2 && this.scene.node.cause === "choice";
    return isChoice ? `the search tries ${this.scene.node.decision}` : "the search wants a better solution";
  }
}
