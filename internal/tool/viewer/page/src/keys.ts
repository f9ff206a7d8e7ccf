import { reshapeTree, tree } from "./run";
import { approach, closeUps, node, stepAction, stepEvent, stepSolution } from "./state";
import { tabs } from "./tabs";

const press = (id: string) => () => document.getElementById(id)?.click();
const focus = (id: string) => () => requestAnimationFrame(() => document.getElementById(id)?.focus());

interface Shortcut {
  keys: Record<string, () => void>;
  does: string;
}

export const shortcuts: readonly Shortcut[] = [
  {
    does: "Parent, first child",
    keys: { ArrowUp: () => approach(tree.parentOf(node.value)), ArrowDown: () => approach(tree.firstChild(node.value)) },
  },
  {
    does: "Previous, next sibling",
    keys: { ArrowLeft: () => approach(tree.sibling(node.value, -1)), ArrowRight: () => approach(tree.sibling(node.value, 1)) },
  },
  { does: "Previous, next solution", keys: { p: () => stepSolution(-1), n: () => stepSolution(1) } },
  { does: "The root", keys: { r: () => approach(0) } },
  { does: "Go to a node", keys: { g: focus("node-number") } },
  { does: "Fold or unfold the subtree", keys: { h: () => reshapeTree(() => tree.toggle(node.value)) } },
  { does: "Fold or unfold all failed subtrees", keys: { u: press("fold-failures") } },
  { does: "Zoom out, in", keys: { "-": press("zoom-out"), "+": press("zoom-in") } },
  { does: "Fit the tree, zoom to the node", keys: { f: press("fit"), z: () => closeUps.value++ } },
  { does: "Previous, next event", keys: { ",": () => stepEvent(-1), ".": () => stepEvent(1) } },
  { does: "Previous, next pruning", keys: { k: () => stepAction(-1), j: () => stepAction(1) } },
  {
    does: "Filter the blocks",
    keys: {
      "/": () => {
        tabs.events.value = "Blocks";
        focus("filter")();
      },
    },
  },
  { does: "This help", keys: { "?": press("help") } },
];

export function followKeys() {
  addEventListener("keydown", (event) => {
    const target = event.target as HTMLElement;
    const isTaken = target.matches("input[type=range], .rows")
      ? event.key.startsWith("Arrow")
      : target.matches("input:not([type=checkbox]), select, textarea");
    const act = shortcuts.find(({ keys }) => Object.hasOwn(keys, event.key))?.keys[event.key];
    if (!act || isTaken || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  });
}
