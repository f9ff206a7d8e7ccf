// What the server sends. Go's side of each type is in package viewer.

import { ValueSet } from "./values";
import type { Domain, Value } from "./view";

export type WireValue = number | string;
export type WireSet = [WireValue, WireValue][];
export type WireTerm = WireValue | WireTerm[] | { v: number } | { f: string; a?: WireTerm[] };

export function readValue(value: WireValue): Value {
  return typeof value === "number" ? value : value === "inf" ? -Infinity : value === "sup" ? Infinity : BigInt(value);
}

export function readSet(set: WireSet): Domain {
  return new ValueSet(set.map(([low, high]) => [readValue(low), readValue(high)]));
}

export interface PageData {
  title: string;
  sources: string[];
  plugins: { name: string; code: string }[];
  valueNames?: Record<string, string[] | null>;
  indexNames?: Record<string, (string[] | null)[]>;
  answersWishes?: boolean;
  workers?: number;
  worker?: number;
  answers?: Record<string, string>;
  start?: number;
  leftOut?: string[];
}

export interface Report {
  phase: "running" | "solved" | "unsatisfiable" | "stopped" | "error" | "saved";
  message?: string;
  seconds: number;
  /** When the model had been read and compiled. */
  startSeconds: number;
  outputSize: number;
  dialect?: { name: string; sentence: string };
  nodes: number;
  beyond: number;
  names: string[];
  wordings: { key: string; text: string }[];
  objective?: string;
  improvements: Improvement[];
  numbers?: number[];
  focus: { node: number; isApart?: boolean; stuck?: { below: number; choices: number; since: number; deepest: number } };
}

export interface Synonym {
  name: string;
  of?: string;
  value: WireValue;
}

export interface Improvement {
  node: number;
  seconds: number;
  value: WireValue;
}

export interface Place {
  file?: string;
  line?: number;
  name?: string;
  bindings?: string;
  sharedWith?: string;
}

export interface WireDetail {
  node: number;
  variables: { id: number; name: string; domain?: WireSet; declared?: WireSet }[];
  constraints: ({ id: string; term: WireTerm; fragments: string[]; source?: string; words?: string; learntAt?: number } & Place)[];
  events: WireEvent[];
  branch: { node: number; sizes: number[] }[];
}

export interface WireEvent {
  kind: string;
  text?: string;
  constraint?: number;
  demon?: string;
  method?: string;
  fact?: string;
  rule?: string;
  result?: string;
  picked?: number[];
  reason?: string;
  conditions?: { leaf: number; within: WireSet }[];
  infoName?: string;
  info?: WireTerm;
  changes?: { variable: number; domain: WireSet | null }[];
}

export interface WhyStep extends Place {
  key: string;
  fact: string;
  reason?: string;
  ground: string;
  constraint: string;
  node: number;
  event: number;
  variable?: number;
  within?: WireSet;
  premises: string[];
  /** Of a step by a nogood, which has no place. */
  lesson?: Lesson;
}

/** A nogood, with the number of the node that it was learnt at and the lines that it follows from. */
export interface Lesson {
  node: number;
  lines: Place[];
  inherited: Place[];
  background: Place[];
  needsBound?: boolean;
  incomplete?: boolean;
}

export interface Derivation extends Chain {
  lesson?: Lesson;
  facts?: string[];
}

export interface Chain {
  because: string[];
  steps: WhyStep[];
  notes?: string[];
}

export interface Cost {
  seconds: number;
  wakeups: number;
  idle: number;
  prunings: number;
  failures: number;
}

export interface CostEntry extends Cost, Place {
  constraint: string;
  demon: string;
  methods?: ({ name: string } & Cost)[];
}

export interface Profile {
  total: Cost;
  outside: number;
  entries: CostEntry[];
  conflicts?: number;
  conflictLines?: ({ conflicts: number } & Place)[];
}

/** What was done up to `end` seconds, since the period before. */
export interface Period {
  end: number;
  nodes: number;
  wakeups: number;
  idle: number;
  prunings: number;
  objective?: number | string;
}

/** The count of one demon type or one line, in the whole run and in each period. */
export interface Series extends Place {
  demon?: string;
  text?: string;
  total: number;
  counts: number[];
}

export interface History {
  periods: Period[];
  wakeups: Record<"demon" | "line", Series[]>;
  prunings: Record<"demon" | "line", Series[]>;
}

export interface Strategies {
  strategies: { worker: number; name: string; runs: number; nodes: number; effort: number; solutions: number; bounds: number }[];
  findings: Finding[];
}

/** A better solution or bound. Its node is among its worker's. */
export interface Finding {
  worker: number;
  strategy: string;
  isBound?: boolean;
  value: WireValue;
  node: number;
  seconds: number;
  from: WireValue;
  relaxed?: number;
  kept?: number;
}

export interface Member extends Place {
  text: string;
  detail?: string[];
}

export interface Conflict {
  members: Member[];
  byLines?: boolean;
  remarks?: string[];
  data?: string[];
  domains?: string[];
  minimal: boolean;
  repair?: Repair;
  notes?: string[];
}

export interface Repair {
  drop: Member[];
  alternatives?: Member[];
  cheapest: boolean;
}

export interface Verdict {
  possible: boolean;
  forbidden: boolean;
  complete: boolean;
  conflict?: Conflict;
  reasoning?: Reasoning[];
  nearest?: Alternative;
  cheapest?: Alternative;
  notes?: string[];
}

export interface Reasoning {
  steps: ({ fact: string; reason?: string; constraint: string; isWished?: boolean } & Place)[];
  leftOut?: number;
}

export interface Alternative {
  changes: { variable: string; to: WireValue; fromText: string; toText: string }[];
  price?: Price;
  proved: boolean;
}

export interface Price {
  text: string;
  from: WireValue;
  to: WireValue;
  terms?: Price[];
}

export interface SourceText {
  text: string;
  problem?: string;
}

export interface Output {
  text: string;
  dropped: number;
}
