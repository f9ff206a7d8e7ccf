// What is known of the run as a whole: its cost, and a conflict if it has no solution.

import { computed, effect, signal, untracked } from "@preact/signals";
import { Inquiry } from "./inquiry";
import { report } from "./run";
import { ask, holds } from "./server";
import type { Conflict, Profile } from "./wire";

export const profile = signal<Profile | undefined>(undefined);
export const conflict = new Inquiry<Conflict>();

export function followFindings() {
  const phase = computed(() => report.value.phase);
  const second = computed(() => Math.floor(report.value.seconds));
  effect(() => {
    second.value;
    if (phase.value === "saved" || !holds("cost")) return;
    let isLatest = true;
    ask<Profile>("cost").then(
      (answer) => isLatest && (profile.value = answer),
      () => {}, // The header tells of a server that has gone.
    );
    return () => (isLatest = false);
  });
  effect(() => {
    if (phase.value === "unsatisfiable") untracked(() => conflict.start((asking) => ask("conflict", asking)));
  });
}
