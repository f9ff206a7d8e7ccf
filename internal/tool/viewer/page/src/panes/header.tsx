import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";
import { shortcuts } from "../keys";
import { report, tree, treeVersion } from "../run";
import { page } from "../server";
import { toggleTheme } from "../theme";
import { capitalized, counted, duration, grouped } from "../words";
import { canOpen, openWorker, worker, workers } from "../workers";
import { IconButton, NodeGlyph } from "./icons";

const PHASES = {
  running: "Running",
  solved: "Solved",
  unsatisfiable: "No solution",
  stopped: "Stopped",
  error: "Error",
  saved: "Saved trace",
};

export function Header() {
  const { phase, message, seconds, beyond, dialect } = report.value;
  const help = useRef<HTMLDialogElement>(null);
  const showsReason = useSignal(false);
  treeVersion.value;
  const leftOut = page.leftOut ?? (beyond > 0 ? [`The tree lacks the last ${counted(beyond, "node")}. --max-nodes raises its limit.`] : []);
  return (
    <>
      <header class="top">
        <svg class="logo" viewBox="0 0 16 16" aria-hidden="true">
          <path d="M8 4 3.5 12M8 4l4 8" stroke="var(--edge)" />
          <circle cx="8" cy="3.5" r="3" fill="var(--branch)" />
          <path d="M1 10h5v5H1z" fill="var(--failure)" />
          <path d="m12 8.5 3.7 3.7-3.7 3.7-3.7-3.7z" fill="var(--solution)" />
        </svg>
        <span class="product">Demonscope</span>
        <h1>{page.title}</h1>
        <span class={`phase ${phase}`}>
          {phase === "unsatisfiable" && tree.solutions[0] > 0 ? "The goal failed" : PHASES[phase]}
          {phase !== "saved" && <small>{duration(seconds)}</small>}
        </span>
        {phase === "stopped" && message && <span class="stop-reason">{capitalized(message)}.</span>}
        {phase === "running" && (
          <button class="link" onClick={() => fetch("api/stop", { method: "POST" })}>
            Stop
          </button>
        )}
        {dialect && (
          <button
            id="dialect"
            class="link"
            title={capitalized(dialect.sentence)}
            aria-expanded={showsReason.value}
            onClick={() => (showsReason.value = !showsReason.value)}
          >
            Dialect: {dialect.name}
          </button>
        )}
        <ul class="totals">
          {workers > 1 && <WorkerChoice />}
          <Total result="branch" count={Math.max(tree.count - 1, 0)} noun="node" />
          <Total result="fail" count={tree.failures} noun="failure" />
          <Total result="solution" count={tree.solutions[0] ?? 0} noun="solution" />
        </ul>
        <IconButton icon="theme" label="Switch between light and dark" onClick={toggleTheme} />
        <IconButton id="help" icon="help" label="Keys and symbols (?)" onClick={() => help.current!.showModal()} />
      </header>
      {message && phase !== "stopped" && <pre class={`banner ${phase}`}>{message}</pre>}
      {dialect && showsReason.value && <p class="banner dialect">{capitalized(dialect.sentence)}.</p>}
      {leftOut.length > 0 && <p class="banner left-out">{leftOut.join(" ")}</p>}
      <dialog ref={help} onClick={() => help.current!.close()}>
        <Help />
      </dialog>
    </>
  );
}

function WorkerChoice() {
  return (
    <li>
      <select
        id="worker"
        aria-label="The worker whose tree is shown"
        value={worker}
        onChange={(choice) => openWorker(Number(choice.currentTarget.value))}
      >
        {Array.from({ length: workers }, (_, number) => (
          <option value={number} disabled={!canOpen(number)}>{`Worker ${number}`}</option>
        ))}
      </select>
    </li>
  );
}

function Total({ result, count, noun }: { result: "branch" | "fail" | "solution"; count: number; noun: string }) {
  return (
    <li>
      <NodeGlyph result={result} /> <b>{grouped(count)}</b> {noun + (count === 1 ? "" : "s")}
    </li>
  );
}

const KEY_NAMES: Record<string, string> = { ArrowUp: "↑", ArrowDown: "↓", ArrowLeft: "←", ArrowRight: "→" };

function Help() {
  const entries = [
    [<NodeGlyph result="branch" />, "A node that the search branches from"],
    [<NodeGlyph result="fail" />, "A node that fails"],
    [<NodeGlyph result="solution" />, "A solution"],
    [<NodeGlyph result="folded" />, "A folded subtree, with its number of nodes"],
    [<mark class="picked">X</mark>, "What the event is about"],
    [<mark class="cited">Y</mark>, "What its explanation cites"],
  ];
  return (
    <div class="help">
      <div>
        <h2>Keys</h2>
        <dl>
          {shortcuts.map(({ keys, does }) => (
            <>
              <dt>
                {Object.keys(keys).map((key) => (
                  <kbd>{KEY_NAMES[key] ?? key}</kbd>
                ))}
              </dt>
              <dd>{does}</dd>
            </>
          ))}
        </dl>
      </div>
      <div>
        <h2>Symbols</h2>
        <dl>
          {entries.map(([symbol, meaning]) => (
            <>
              <dt>{symbol}</dt>
              <dd>{meaning}</dd>
            </>
          ))}
        </dl>
        <p>Drag the tree to pan, and scroll to zoom. Click a removed value to see why it went. The address names the node and the event.</p>
      </div>
    </div>
  );
}
