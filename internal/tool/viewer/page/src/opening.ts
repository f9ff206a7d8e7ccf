// Until the user acts, the page follows what matters: the solution, the conflict, or where the search is stuck.

import { computed, effect, untracked } from "@preact/signals";
import { report, tree, treeVersion } from "./run";
import { detail, go, isGuided, node } from "./state";
import { CONFLICT_TAB, SOLUTION_TAB, STUCK_TAB, tabs } from "./tabs";

/** A Prolog goal may fail after its searches have found solutions. */
export const lacksSolution = computed(
  () => report.value.phase === "unsatisfiable" && treeVersion.value > 0 && tree.solutions[0] === 0 && !report.value.focus.isApart,
);

/** A search is not called stuck in its first moments. */
export const stuck = computed(() => {
  const PATIENCE = 2;
  const { phase, seconds, startSeconds, focus } = report.value;
  return phase === "running" && seconds - startSeconds < PATIENCE ? undefined : focus.stuck;
});

function guide() {
  if (!isGuided.value || treeVersion.value === 0) return;
  const { phase, focus } = report.value;
  const isSolved = tree.result(focus.node) === "solution";
  // A replay is left to end while the search goes on, or a run that keeps improving would never show its events.
  const mayMove = phase !== "running" || (isSolved ? detail.state.value.progress === undefined || node.value === 0 : stuck.value);
  if (mayMove && focus.node !== node.peek()) untracked(() => go(focus.node));
  tabs.views.value = lacksSolution.value ? CONFLICT_TAB : focus.isApart ? SOLUTION_TAB : undefined;
  tabs.events.value = stuck.value && !isSolved ? STUCK_TAB : undefined;
}

export function followFocus() {
  for (const action of ["pointerdown", "keydown", "input", "wheel"]) {
    addEventListener(action, () => (isGuided.value = false), { capture: true, passive: true });
  }
  effect(guide);
}
