import { useEffect, useMemo } from "preact/hooks";
import { costByLine, profile } from "../findings";
import { stuck } from "../opening";
import { report, tree } from "../run";
import { statementAt } from "../source_lines";
import { approach, isGuided, timeline } from "../state";
import { counted, grouped, listed } from "../words";
import { PlaceLink, showPlace } from "./source";

const MOST_LINES = 4;
const MOST_SAMPLES = 20_000;

/** The variables that a sample of the nodes from one on decide, the most frequent first. */
function mostDecided(since: number): string[] {
  const counts = new Map<string, number>();
  const stride = Math.ceil((tree.count - since) / MOST_SAMPLES) | 1; // An even one could keep to one side of each choice.
  for (let node = since; node < tree.count; node += stride) counts.set(tree.variable(node), (counts.get(tree.variable(node)) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([name]) => name);
}

function NodeLink({ node }: { node: number }) {
  return (
    <button class="link" onClick={() => approach(node)}>
      node {grouped(tree.numberOf(node))}
    </button>
  );
}

/** Where a search that has not ended spends its time, and what stops it there. */
export function Stuck() {
  const { below, choices, since, deepest } = stuck.value!;
  const { phase, beyond } = report.value;
  const decided = useMemo(() => mostDecided(Math.max(since, below + 1)), [since, below, tree.count]);
  const failing = costByLine.value
    .filter(({ failures }) => failures > profile.value!.total.failures / 200)
    .sort((a, b) => b.failures - a.failures);
  useEffect(() => {
    if (isGuided.value && failing.length > 0) showPlace(failing[0]);
  }, [failing[0]?.line, timeline.value]);
  const spent = counted(tree.count - since, "node");
  return (
    <div class="stuck scrolls">
      <h2>
        No {tree.solutions[0] > 0 && "further "}solution in {beyond > 0 ? `the tree's last ${spent}` : `the last ${spent}`}
      </h2>
      <p>
        {below > 0 ? (
          <>
            The search {phase === "running" ? "has spent" : "spent"} {below < since ? "all" : grouped(tree.count - below - 1)} of them below{" "}
            <NodeLink node={below} />, without going back on the {counted(choices, "choice")} on the way there.
          </>
        ) : (
          "The search keeps coming back to the root."
        )}{" "}
        It comes furthest at <NodeLink node={deepest} />, {counted(tree.depth[deepest], "node")} deep. Most often it decides{" "}
        {listed(decided.slice(0, 3))}.
      </p>
      {failing.length > 0 && <h3>The lines that fail most, in the whole run</h3>}
      <ul>
        {failing.slice(0, MOST_LINES).map((line) => (
          <li onClick={() => showPlace(line)}>
            <b>{Math.round((100 * line.failures) / profile.value!.total.failures)}%</b>
            <code>{statementAt(line)}</code>
            <PlaceLink place={line} />
          </li>
        ))}
      </ul>
    </div>
  );
}
