// The interface between the viewer and a view, ours or a plug-in. It only grows while its version stays.

export const INTERFACE_VERSION = 1;

/** A plug-in is a JavaScript module whose default export is a View. */
export interface View {
  version: typeof INTERFACE_VERSION;
  /** The name on its tab. */
  title: string;
  /** Whether it has anything to show. Without this, it always has. */
  applies?(scene: Scene): boolean;
  /** Called with the same element whenever the scene or the room changes. */
  draw(element: HTMLElement, scene: Scene, host: Host): void;
}

/** One moment of a run: an event of a node, or the node's end. */
export interface Scene {
  node: SearchNode;
  /** Undefined while the node is shown as a whole. */
  event: TraceEvent | undefined;
  /** The node's events. Event n is at index n - 1. */
  events: readonly TraceEvent[];
  /** The variables that exist at this moment, oldest first. */
  variables: readonly Variable[];
  /** Those variables that are items of an array or a list, by its name. */
  arrays: ReadonlyMap<string, readonly Variable[]>;
  /** The constraints posted before the search. It is empty until they have been read, and the view is then drawn again. */
  model: readonly Constraint[];
  /** The domain after the event with this number, by default the current one. 0 is the node's start. */
  domain(of: Leaf, event?: number): Domain;
  /** What the current step removes: the pruning that holds the event, the block that it opens or closes, or the whole node. */
  removed(from: Leaf): Domain;
  /** The nodes above this one, from the root down. Of a long branch, an even sample. */
  branch: readonly Level[];
}

/** What a view can ask of the viewer. */
export interface Host {
  /** The room in the element, in pixels. More content scrolls. */
  width: number;
  height: number;
  go(node: number, event?: number): void;
  /** Shows why a variable cannot have a value. */
  why(variable: Variable, value: Value): void;
  /** Makes an SVG element. An attribute such as onclick takes a function, and a string child is text. */
  svg(tag: string, attributes?: Record<string, string | number | (() => void) | undefined>, ...children: (Node | string)[]): SVGElement;
}

export interface SearchNode {
  number: number;
  depth: number;
  /** Such as "X = 3". The root has "". */
  decision: string;
  result: "branch" | "fail" | "solution";
  /** Where the decision comes from. A search that learns also makes nodes for what a nogood or a better objective demands. */
  cause: "choice" | "nogood" | "bound";
}

export interface Level {
  node: SearchNode;
  /** The size of a domain after that node, if the variable existed. */
  size(of: Variable): number | undefined;
}

/** An integer is a bigint only beyond 2^53. The open ends of a domain are ±Infinity. */
export type Value = number | bigint;

export interface Domain {
  ranges: readonly (readonly [Value, Value])[];
  min: Value;
  max: Value;
  size: number;
  has(value: Value): boolean;
  minus(other: Domain): Domain;
  intersect(other: Domain): Domain;
  /** Its values in order, which must be few enough to list. */
  values(): Value[];
  /** "1..2, 4" */
  toString(): string;
}

export interface Variable {
  id: number;
  /** As the model has it: "X", "queen[3]". */
  name: string;
  /** Of "cell[2,5]" these are "cell" and ["2", "5"]. */
  array: string | undefined;
  index: readonly string[];
  /** From the least to the greatest value of its first finite domain. */
  declared: Domain | undefined;
  /** A value as the model names it: the member of an enum, or else the number. */
  nameOf(value: Value): string;
}

export type Leaf = Variable | Value;
export type Term = Leaf | readonly Term[] | Compound;

/** An atom has no arguments. */
export interface Compound {
  functor: string;
  args: readonly Term[];
}

export interface Constraint {
  id: string;
  term: Term;
  text: string;
  /** The MiniZinc that it is compiled from. */
  source?: string;
  /** It as the model would write this instance, if that is not its term. */
  words?: string;
  /** The term's variables and integers, from left to right. */
  leaves: readonly Leaf[];
  file?: string;
  line?: number;
  /** The name that the model gives it, and the values of the loop variables around it. */
  name?: string;
  bindings?: string;
  /** The other lines that use the subexpression which it defines. */
  sharedWith?: string;
  /** Of a nogood: the number of the node whose failure it comes from. */
  learntAt?: number;
}

export interface TraceEvent {
  /** Counted from 1 in each node. At the root it is the id in the trace. */
  number: number;
  /** As in the trace: "prune", "begin_method"… */
  kind: string;
  text: string;
  constraint?: Constraint;
  demon?: string;
  method?: string;
  /** Of begin_method: its rule in a sentence. */
  rule?: string;
  result?: string;
  /** Of the pruning of a Boolean that a compiler has introduced: what that says of the model's own variables. */
  fact?: string;
  /** The event that opens the block around this one. */
  parent?: TraceEvent;
  /** Of an event that opens or closes a block: the numbers of the block's first and last event. */
  block?: { first: number; last: number };
  /** What the event's path picks, as indexes into the constraint's leaves. */
  picked: readonly number[];
  /** Of an explanation: it in words, and the leaves that it says have no value outside a set. */
  reason?: string;
  conditions: readonly { leaf: number; within: Domain }[];
  /** Of info_method. */
  info?: { name: string; value: Term };
}
