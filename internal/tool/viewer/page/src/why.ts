import { signal } from "@preact/signals";
import { Inquiry } from "./inquiry";
import { tree } from "./run";
import { ask, type Asking, exported, holds } from "./server";
import { event, node } from "./state";
import { stepAt } from "./scene";
import { tabs } from "./tabs";
import type { Value, Variable } from "./view";
import { type Chain, readSet, type WhyStep } from "./wire";

export interface Question {
  node: number;
  /** 0 for the end of the node. */
  event: number;
  /** Without one, the question is why propagation has failed. */
  about?: { variable: Variable; value: Value };
}

export const question = signal<Question | undefined>(undefined);
export const chain = new Inquiry<Chain>();

/** An exported page has each node's steps, and puts a chain together from those of the branch. */
async function assemble({ node, event, about }: Question): Promise<Chain> {
  const requests = tree.branch(node).map((above) => `steps?node=${above}`);
  const parts = await Promise.all(requests.filter(holds).map((request) => ask<Chain>(request)));
  const steps = parts.flatMap((part) => part.steps);
  const earlier = steps.filter((step) => step.node < node || event === 0 || step.event <= event);
  const removes = (step: WhyStep) => step.variable === about!.variable.id && step.within && !readSet(step.within).has(about!.value);
  const found = about ? earlier.find(removes) : earlier.findLast((step) => !step.within);
  return {
    because: found ? [found.key] : [],
    steps,
    notes: requests.every(holds) ? [] : ["Some nodes of this branch were left out of the page."],
  };
}

function answer(asked: Question, asking: Asking): Promise<Chain> {
  const claim = asked.about ? `&variable=${asked.about.variable.id}&value=${asked.about.value}` : "";
  return exported ? assemble(asked) : ask(`why?node=${asked.node}&event=${asked.event}${claim}`, asking);
}

/** Asks at the end of the current step, so that what it is about to remove counts too. */
export function askWhy(about?: Question["about"]) {
  const end = event.value && event.value.kind !== "omitted" ? stepAt(event.value).last : 0;
  const asked = (question.value = { node: node.value, event: end, about });
  tabs.events.value = "Why";
  void chain.start((asking) => answer(asked, asking));
}
