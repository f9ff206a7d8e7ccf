// What the page shows, and the ways to move it.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { Inquiry } from "./inquiry";
import { improvements, report, tree, treeVersion } from "./run";
import { sceneOf } from "./scene";
import { ask, type Asking, holds, page } from "./server";
import { Timeline } from "./timeline";
import type { Constraint, Scene } from "./view";
import type { WireDetail } from "./wire";

/** The selected node, as an index into the tree, and the event in it. */
export const node = signal(0);
const chosenEvent = signal<number | undefined>(undefined);

/** Counts the moves that should bring the node close enough to read. */
export const closeUps = signal(0);

/** The page chooses the node, until the user acts or the address names one. */
export const isGuided = signal(false);

export const notice = signal("");

const recent = new Map<number, Timeline>();

const read = async (index: number, asking?: Asking) => new Timeline(await ask<WireDetail>(`node?node=${index}`, asking));

let root: Promise<Timeline> | undefined;
/** Views need the root's constraints at every node, so it is read once and kept. */
const rootTimeline = () => (root ??= read(0));

async function timelineOf(index: number, asking: Asking): Promise<Timeline> {
  const KEPT = 24;
  const mayGrow = report.peek().phase === "running" && index === tree.count - 1;
  const found = recent.get(index) ?? (await (index === 0 ? rootTimeline() : read(index, asking)));
  recent.delete(index);
  if (!mayGrow) recent.set(index, found);
  if (recent.size > KEPT) recent.delete(recent.keys().next().value!);
  return found;
}

export const detail = new Inquiry<Timeline>();
export const timeline = computed(() => detail.state.value.answer);

/** A node that fails opens at its failure. */
export const event = computed(() => {
  const [shown, chosen] = [timeline.value, chosenEvent.value];
  if (!shown || chosen !== undefined) return shown?.events[Math.min(chosen!, shown.events.length) - 1];
  treeVersion.value;
  return tree.result(shown.node) === "fail" ? shown.failure : undefined;
});

export const model = signal<readonly Constraint[]>([]);

export const scene = computed(() => timeline.value && sceneOf(tree, timeline.value, event.value, model.value));

const keptSolution = signal<Timeline | undefined>(undefined);

/** The server keeps the values of one solution, which can be shown while its node is still being replayed. */
export const sceneOrSolution = computed(
  () => scene.value ?? (keptSolution.value?.node === node.value ? sceneOf(tree, keptSolution.value, undefined, model.value) : undefined),
);

/** That solution, if it has no node in this tree. */
export const solutionApart = computed((): Scene | undefined => {
  const kept = keptSolution.value;
  return kept && kept.node < 0 ? sceneOf(tree, kept, undefined, model.value, { ...tree.describe(0), result: "solution" }) : undefined;
});

function followKeptSolution() {
  const solutions = new Inquiry<WireDetail>();
  const version = computed(() => {
    const { node, isApart } = report.value.focus;
    return treeVersion.value > 0 && (isApart || tree.result(node) === "solution") ? `${node} ${isApart} ${improvements.value.length}` : "";
  });
  effect(() => {
    if (version.value && holds("solution")) untracked(() => solutions.start((asking) => ask("solution", asking)));
  });
  effect(() => {
    const { answer } = solutions.state.value; // An error leaves it to the replay, which brings the same values.
    if (answer) keptSolution.value = new Timeline(answer);
  });
}

export function go(index: number, eventNumber?: number) {
  batch(() => {
    if (index !== node.value) detail.state.value = { progress: 0 };
    [node.value, chosenEvent.value, notice.value] = [index, eventNumber, ""];
    if (tree.reveal(index)) treeVersion.value++;
  });
}

export function approach(index: number | undefined) {
  if (index === undefined) return;
  go(index);
  closeUps.value++;
}

/** Event 0 is the node as a whole. */
export function goToEvent(number: number | undefined) {
  if (number !== undefined && timeline.value) chosenEvent.value = Math.max(Math.min(number, timeline.value.events.length), 0);
}

export function stepEvent(direction: 1 | -1) {
  goToEvent(event.value ? Math.max(event.value.number + direction, 1) : direction > 0 ? 1 : Infinity);
}

export function stepAction(direction: 1 | -1) {
  const [actions, now] = [timeline.value?.actions ?? [], event.value?.number];
  const found =
    direction > 0 ? actions.find(({ number }) => number > (now ?? 0)) : actions.findLast(({ number }) => number < (now ?? Infinity));
  goToEvent(found?.number);
}

export function stepSolution(direction: 1 | -1) {
  const found = tree.nextSolution(node.value, direction);
  if (found === undefined) notice.value = "There is no solution in the tree.";
  else go(found);
}

/** An address that names a node which the search has yet to reach. */
const awaited = signal<{ number: number; event?: number } | undefined>(undefined);

export function goToNumber(number: number, eventNumber?: number) {
  awaited.value = { number, event: eventNumber };
}

function readAddress(url: string) {
  const address = new URLSearchParams(new URL(url).hash.slice(1));
  const read = (name: string) => (/^\d+$/.test(address.get(name) ?? "") ? Number(address.get(name)) : undefined);
  const number = read("node") ?? page.start;
  isGuided.value = number === undefined;
  if (number !== undefined) goToNumber(number, read("event"));
}

function goToAwaited() {
  const wanted = awaited.value;
  if (!wanted || treeVersion.value === 0) return;
  const [index, isRunning] = [tree.indexOf(wanted.number), report.value.phase === "running"];
  if (index !== undefined) untracked(() => go(index, wanted.event));
  else notice.value = isRunning ? `Waiting for node ${wanted.number}…` : `There is no node ${wanted.number}.`;
  if (index !== undefined || !isRunning) awaited.value = undefined;
}

/** A move to another node makes an entry in the browser's history; a step within one does not. */
function writeAddress() {
  const nodePart = `#node=${tree.numberOf(node.value)}`;
  const address = nodePart + (chosenEvent.value === undefined ? "" : `&event=${chosenEvent.value}`);
  const current = location.hash;
  if (isGuided.value || awaited.value || address === current) return;
  const staysInNode = current === "" || current.split("&")[0] === nodePart;
  // Browsers refuse to change the history many times a second.
  const timer = setTimeout(() => history[staysInNode ? "replaceState" : "pushState"](null, "", address), 100);
  return () => clearTimeout(timer);
}

export function followSelection() {
  readAddress(location.href);
  addEventListener("hashchange", ({ newURL }) => readAddress(newURL));
  effect(goToAwaited);
  effect(writeAddress);
  followKeptSolution();
  const hasTree = computed(() => treeVersion.value > 0);
  effect(() => {
    const index = node.value;
    if (hasTree.value) untracked(() => detail.start((asking) => timelineOf(index, asking)));
  });
  effect(() => {
    if (!hasTree.value) return;
    untracked(rootTimeline).then(
      (root) => (model.value = root.constraints),
      () => {}, // The root shows the same error when it is selected.
    );
  });
}
