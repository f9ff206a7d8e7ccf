import { signal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton, NodeGlyph } from "../panes/icons";
import { improvements, report, reshapeTree, tree, treeVersion } from "../run";
import { closeUps, goToNumber, node, notice, stepSolution } from "../state";
import { counted } from "../words";
import { Explorer } from "./explorer";
import { Objective } from "./objective";
import type { Spot } from "./paint";

const explorer = signal<Explorer | undefined>(undefined);

export function SearchTree() {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => void (explorer.value = new Explorer(canvas.current!)), []);
  const hovered = explorer.value?.hovered.value;
  return (
    <div class="search-tree">
      <div class="stage">
        <canvas
          ref={canvas}
          tabIndex={0}
          role="img"
          aria-label="The search tree. The arrow keys move between nodes."
          class={hovered && "over-node"}
        />
        {hovered && <Tip spot={hovered} flips={hovered.x > canvas.current!.clientWidth / 2} />}
        {treeVersion.value > 0 && tree.count === 1 && report.value.phase !== "running" && (
          <p class="no-search">This run has no search. All its events are at the root.</p>
        )}
        {notice.value && (
          <p class="notice" role="status">
            {notice.value}
          </p>
        )}
      </div>
      {improvements.value.length > 0 && <Objective />}
    </div>
  );
}

function Tip({ spot: { node, x, y }, flips }: { spot: Spot; flips: boolean }) {
  const below = tree.end[node] - node - 1;
  return (
    <div class="tip" style={{ left: `${x}px`, top: `${Math.max(y, 30)}px`, translate: flips ? "calc(-100% - 16px) -50%" : "16px -50%" }}>
      <b>
        <NodeGlyph result={tree.result(node)} /> {node ? `Node ${tree.numberOf(node)}: ${tree.decision(node)}` : "The root"}
      </b>
      {tree.cause(node) === "nogood" && <span>No choice: a nogood demands it.</span>}
      {tree.cause(node) === "bound" && <span>No choice: only a better solution will do.</span>}
      {tree.teaches(node) && <span>The search learns a nogood, and jumps back to node {tree.numberOf(tree.parent[node + 1])}.</span>}
      {below > 0 && (
        <span>
          {counted(below, "node")} and {counted(tree.solutions[node], "solution")} below. Double-click to{" "}
          {tree.folded[node] ? "unfold" : "fold"}.
        </span>
      )}
    </div>
  );
}

export function TreeTools() {
  treeVersion.value;
  const jump = (event: Event) => {
    event.preventDefault();
    const input = (event.currentTarget as HTMLFormElement).querySelector("input")!;
    goToNumber(Number(input.value));
    closeUps.value++;
    input.blur();
  };
  return (
    <>
      <form onSubmit={jump}>
        <label>
          <span class="node-label">node</span>
          <input
            id="node-number"
            aria-label="Node"
            class="number"
            inputMode="numeric"
            pattern="\d+"
            required
            key={node.value}
            defaultValue={String(tree.numberOf(node.value))}
          />
        </label>
      </form>
      <span class="cluster">
        <IconButton icon="previous" label="Previous solution (p)" onClick={() => stepSolution(-1)} />
        <NodeGlyph result="solution" />
        <IconButton icon="next" label="Next solution (n)" onClick={() => stepSolution(1)} />
      </span>
      <IconButton
        id="fold-failures"
        icon="fold"
        label="Fold failed subtrees (u)"
        pressed={tree.foldsFailures}
        onClick={() => reshapeTree(() => tree.foldFailures(!tree.foldsFailures))}
      />
      <IconButton id="zoom-out" icon="minus" label="Zoom out (-)" onClick={() => explorer.value?.zoom(1 / 2)} />
      <IconButton id="zoom-in" icon="plus" label="Zoom in (+)" onClick={() => explorer.value?.zoom(2)} />
      <IconButton id="fit" icon="fit" label="Fit the tree (f)" onClick={() => explorer.value?.fit()} />
    </>
  );
}
