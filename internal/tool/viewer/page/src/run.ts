// Follows the run while it lasts.

import { batch, signal } from "@preact/signals";
import { ask, askNodes, exported } from "./server";
import { Tree } from "./tree/tree";
import type { Improvement, Report } from "./wire";
import { messageOf } from "./words";

export const tree = new Tree();
/** Goes up whenever the tree grows or folds. It is 0 until the first nodes have come. */
export const treeVersion = signal(0);
export const improvements = signal<readonly Improvement[]>([]);
export const report = signal<Report>({
  phase: "running",
  seconds: 0,
  startSeconds: 0,
  outputSize: 0,
  nodes: 0,
  beyond: 0,
  names: [],
  wordings: [],
  improvements: [],
  focus: { node: 0 },
});

export function reshapeTree(change: () => void) {
  change();
  tree.arrange();
  treeVersion.value++;
}

async function catchUp() {
  const known = `names=${tree.names.length}&wordings=${tree.wordings.size}&improvements=${improvements.value.length}`;
  const news = await ask<Report>(exported ? "report" : `report?${known}`);
  // The root has its result only when a run without a search has ended.
  const first = tree.count > 1 ? tree.count : 0;
  const records = await askNodes(first, news.nodes);
  batch(() => {
    for (const { key, text } of news.wordings) tree.wordings.set(key, text);
    if (news.nodes > tree.count || news.phase !== "running") {
      tree.isUnfinished = news.beyond > 0 || ["running", "stopped", "error"].includes(news.phase);
      reshapeTree(() => tree.extend(first, records, news.names, news.numbers, news.phase === "running"));
    }
    if (news.improvements.length > 0) improvements.value = [...improvements.value, ...news.improvements];
    report.value = news;
  });
}

export async function followRun() {
  try {
    for (;;) {
      const started = performance.now();
      await catchUp();
      if (report.value.phase !== "running") return;
      // A large tree takes longer to arrange, and must leave the page time to respond.
      await new Promise((resolve) => setTimeout(resolve, Math.max(150, 3 * (performance.now() - started))));
    }
  } catch (error) {
    report.value = { ...report.value, phase: "error", message: messageOf(error) };
  }
}
