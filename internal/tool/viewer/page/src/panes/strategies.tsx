import { report } from "../run";
import type { Finding } from "../wire";
import { counted, duration, grouped } from "../words";
import { canOpen, openWorker, strategies, workers } from "../workers";

const MOST_FINDINGS = 300;

/** Each solution and bound, the latest first, beside what each strategy has spent and found. */
export function StrategyTables() {
  const { strategies: all, findings } = strategies.value;
  const effort = all.reduce((sum, strategy) => sum + strategy.effort, 0) || 1;
  const count = (value: number) => <td>{value ? grouped(value) : ""}</td>;
  const headings = (...names: string[]) => (
    <thead>
      <tr>{names.map((name) => (name !== "Worker" || workers > 1) && <th aria-sort="none">{name}</th>)}</tr>
    </thead>
  );
  return (
    <div class="cost strategies">
      <section class="findings scrolls">
        <table>
          {headings("Found by", "Worker", "What", "After", "Node")}
          <tbody>
            {findings
              .slice(-MOST_FINDINGS)
              .toReversed()
              .map((finding) => (
                <FindingRow finding={finding} />
              ))}
          </tbody>
        </table>
        {findings.length === 0 && <p class="note">No solution and no bound has been found.</p>}
        {findings.length > MOST_FINDINGS && <p class="note">The latest {MOST_FINDINGS} findings.</p>}
      </section>
      <section class="shares scrolls">
        <table>
          {headings("Strategy", "Worker", "Work", "Solutions", "Bounds")}
          <tbody>
            {all.map((strategy) => (
              <tr title={`${counted(strategy.runs, "run")} and ${counted(strategy.nodes, "node")}`}>
                <td>{strategy.name}</td>
                {workers > 1 && <td>{strategy.worker}</td>}
                <td class="time" style={{ "--share": strategy.effort / effort }}>
                  {Math.round((100 * strategy.effort) / effort)}%
                </td>
                {[strategy.solutions, strategy.bounds].map(count)}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
    </div>
  );
}

function FindingRow({ finding }: { finding: Finding }) {
  const { worker, strategy, isBound, value, node, seconds, from, relaxed, kept = 0 } = finding;
  return (
    <tr title={relaxed ? `It left ${grouped(relaxed)} of ${counted(relaxed + kept, "variable")} open.` : undefined}>
      <td>
        {strategy} {relaxed && <small>{`from ${from}`}</small>}
      </td>
      {workers > 1 && <td>{worker}</td>}
      <td class={isBound ? "bound" : "granted"}>
        {isBound ? `bound ${value}` : report.value.objective ? `solution ${value}` : "solution"}
      </td>
      <td>{duration(seconds)}</td>
      <td>
        {canOpen(worker) ? (
          <button class="link" onClick={() => openWorker(worker, node)}>
            {grouped(node)}
          </button>
        ) : (
          <span title={`This page has one worker's nodes. solve view --worker ${worker} has this one.`}>{grouped(node)}</span>
        )}
      </td>
    </tr>
  );
}
