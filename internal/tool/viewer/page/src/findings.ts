// What is known of the run as a whole: its cost, and a conflict if it has no solution.

import { computed, effect, type Signal, signal, untracked } from "@preact/signals";
import { Inquiry } from "./inquiry";
import { report } from "./run";
import { ask, holds } from "./server";
import type { Conflict, Cost, Place, Profile } from "./wire";
import { strategies } from "./workers";

export const profile = signal<Profile | undefined>(undefined);
export const conflict = new Inquiry<Conflict>();

export interface DemonCost extends Cost {
  name: string;
  methods: ({ name: string } & Cost)[];
}

export interface LineCost extends Cost, Place {
  demons: DemonCost[];
}

const MEASURES = ["seconds", "wakeups", "idle", "prunings", "failures"] as const;
const FREE: Cost = { seconds: 0, wakeups: 0, idle: 0, prunings: 0, failures: 0 };

function charge<Part extends Cost>(part: Part, cost: Cost): Part {
  for (const measure of MEASURES) part[measure] += cost[measure];
  return part;
}

function named<Part extends { name: string }>(parts: Part[], fresh: Part): Part {
  return parts.find(({ name }) => name === fresh.name) ?? parts[parts.push(fresh) - 1];
}

/** The profile by the model's lines, whatever a compiler has made of each. */
export const costByLine = computed(() => {
  const lines = new Map<string, LineCost>();
  for (const entry of profile.value?.entries ?? []) {
    const { file, line, name } = entry;
    const key = `${line} ${file}`;
    const { demons } = charge(lines.get(key) ?? lines.set(key, { ...FREE, file, line, name, demons: [] }).get(key)!, entry);
    const { methods } = charge(named(demons, { ...FREE, name: entry.demon || entry.constraint, methods: [] }), entry);
    for (const method of entry.methods ?? []) charge(named(methods, { ...FREE, name: method.name }), method);
  }
  return [...lines.values()];
});

export function followFindings() {
  const phase = computed(() => report.value.phase);
  const second = computed(() => Math.floor(report.value.seconds));
  const follow = <Answer>(request: string, latest: Signal<Answer>) =>
    effect(() => {
      second.value;
      if (phase.value === "saved" || !holds(request)) return;
      let isLatest = true;
      ask<Answer>(request).then(
        (answer) => isLatest && (latest.value = answer),
        () => {}, // The header tells of a server that has gone.
      );
      return () => (isLatest = false);
    });
  follow("cost", profile);
  follow("strategies", strategies);
  effect(() => {
    if (phase.value === "unsatisfiable") untracked(() => conflict.start((asking) => ask("conflict", asking)));
  });
}
