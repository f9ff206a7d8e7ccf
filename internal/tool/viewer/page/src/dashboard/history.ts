// The course of the run, which is asked for only while the dashboard shows.

import { computed, effect, signal } from "@preact/signals";
import { report } from "../run";
import { ask } from "../server";
import type { History } from "../wire";
import { messageOf } from "../words";

const ASKS_A_SECOND = 3;

export const history = signal<History | undefined>(undefined);
export const problem = signal("");

/** Returns the function that ends it. One question is open at a time, so a slow server still gets to answer. */
export function followHistory() {
  const moment = computed(() => (report.value.phase === "running" ? Math.floor(report.value.seconds * ASKS_A_SECOND) : -1));
  const waiting = signal(false);
  let answered: number | undefined;
  return effect(() => {
    const asked = moment.value;
    if (waiting.value || answered === asked) return;
    waiting.value = true;
    ask<History>("dashboard")
      .then(
        (answer) => (history.value = answer),
        (error) => (problem.value = messageOf(error)),
      )
      .finally(() => ([answered, waiting.value] = [asked, false]));
  });
}
