// Which strategy and which worker has found what, and the way to another worker's nodes.

import { computed, signal } from "@preact/signals";
import { exported, page } from "./server";
import { goToNumber } from "./state";
import type { Finding, Strategies, WireValue } from "./wire";

export const strategies = signal<Strategies>({ strategies: [], findings: [] });
export const hasStrategies = computed(() => strategies.value.strategies.length > 1);
export const [workers, worker] = [page.workers ?? 1, page.worker ?? 0];

export const canOpen = (number: number) => number === worker || !exported;

/** Each worker has a page of its own. */
export function openWorker(number: number, node?: number) {
  if (number !== worker) location.assign(`/worker/${number}/${node === undefined ? "" : `#node=${node}`}`);
  else if (node !== undefined) goToNumber(node);
}

/** Who first had the solution with this objective, or the first solution of a model without one. */
export const finderOf = (value: WireValue | undefined) =>
  hasStrategies.value
    ? strategies.value.findings.find((finding) => !finding.isBound && (value === undefined || finding.value === value))
    : undefined;

export const finderText = (finding: Finding) => `“${finding.strategy}”${workers > 1 ? ` on worker ${finding.worker}` : ""}`;
