// The nogood that belongs to the selected node.

import { computed, effect, untracked } from "@preact/signals";
import { Inquiry } from "./inquiry";
import { tree, treeVersion } from "./run";
import { ask } from "./server";
import { goToNumber, node } from "./state";
import { tabs } from "./tabs";
import type { Derivation } from "./wire";

export const NOGOOD_TAB = "Nogood";

/** The failed node whose nogood is shown: the selected one, or the one that the search has just jumped back from. */
export const learntAt = computed(() => {
  const selected = node.value;
  if (treeVersion.value === 0) return undefined;
  if (tree.result(selected) === "fail" && (tree.teaches(selected) || tree.mayTeach(selected))) return selected;
  return tree.teaches(selected - 1) ? selected - 1 : undefined;
});

export const derivation = new Inquiry<Derivation>();

/** A replay is made only while the tab is open. */
const wanted = computed(() => (tabs.views.value === NOGOOD_TAB ? learntAt.value : undefined));

export const shownLesson = computed(() => (wanted.value === undefined ? undefined : derivation.state.value.answer?.lesson));

effect(() => {
  const failed = wanted.value;
  if (failed !== undefined) untracked(() => derivation.start((asking) => ask(`nogood?node=${failed}`, asking)));
});

/** Takes the number of the node where a nogood was learnt. */
export function showNogood(number: number) {
  goToNumber(number);
  tabs.views.value = NOGOOD_TAB;
}
