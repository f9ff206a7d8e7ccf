// Asking why a solution is not otherwise.

import { computed, signal } from "@preact/signals";
import type { Element } from "./arrays";
import { Inquiry } from "./inquiry";
import { report, tree } from "./run";
import { ask, page } from "./server";
import { node } from "./state";
import { SOLUTION_TAB, tabs, WHY_NOT_TAB } from "./tabs";
import type { Domain, Value, Variable } from "./view";
import { readValue, type Verdict } from "./wire";

/** A wish takes a search, which neither an exported page nor a saved trace can make. */
export const canWish = page.answersWishes === true;

export interface Wish {
  text: string;
  /** The node that it is asked at. If that is a solution, the answer stays near it. */
  node: number;
  /** What was clicked, with the value that it has there. */
  subject?: Subject;
}

export interface Subject {
  variable: Element;
  value: Value;
  /** The values that the model allows it. */
  choices: Domain;
}

/** Stands for the node of the solution that has none. */
const APART = -1;
const onShow = computed(() => (tabs.views.value === SOLUTION_TAB ? APART : node.value));

export const wish = signal<Wish | undefined>(undefined);
export const verdict = new Inquiry<Verdict>();

/** Which of the answer's solutions the domains show. */
export const shownAlternative = signal<"nearest" | "cheapest">("nearest");

/** The values that the answer would change, by their variables' names, while it is open beside the solution that it is about. */
export const proposal = computed(() => {
  const isShown = tabs.events.value === WHY_NOT_TAB && wish.value?.node === onShow.value;
  const alternative = isShown ? verdict.state.value.answer?.[shownAlternative.value] : undefined;
  const values = new Map(alternative?.changes.map(({ variable, to }) => [variable, readValue(to)]));
  const [price, { objective }] = [alternative?.price, report.peek()];
  return price && objective && price.to !== price.from ? values.set(objective, readValue(price.to)) : values;
});

/** The lines that forbid the wish, while its answer is open. */
export const forbidding = computed(() => (tabs.events.value === WHY_NOT_TAB && verdict.state.value.answer?.conflict?.members) || []);

export const wishedAbout = computed(() =>
  tabs.events.value === WHY_NOT_TAB && wish.value?.node === onShow.value ? wish.value.subject?.variable.name : undefined,
);

export function askWhyNot(text: string, subject?: Subject, at = onShow.value) {
  wish.value = { text, node: at, subject };
  [tabs.events.value, shownAlternative.value] = [WHY_NOT_TAB, "nearest"];
  const near = at === APART ? "&apart" : tree.result(at) === "solution" ? `&node=${at}` : "";
  void verdict.start((asking) => ask(`why-not?wish=${encodeURIComponent(text)}${near}`, asking));
}

/** A name in braces is an expression of the model's, such as {3 in busy}. */
export function wishText({ name, nameOf }: Variable, relation: "=" | "!=" | "<" | ">", value: Value): string {
  return `${name.replace(/^\{(.*)\}$/, "($1)")} ${relation} ${nameOf(value)}`;
}
