import { signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { profile } from "../findings";
import type { Cost, CostEntry } from "../wire";
import { counted, duration, grouped } from "../words";
import { Twisty } from "./icons";
import { PlaceLink, showPlace } from "./source";

const MOST_ROWS = 300;

const idleShare = ({ idle, wakeups }: Cost) => (wakeups ? idle / wakeups : 0);

/** Each column's order, with what a reader looks for first. */
const COLUMNS: Record<string, (a: CostEntry, b: CostEntry) => number> = {
  Constraint: (a, b) => a.constraint.localeCompare(b.constraint) || a.demon.localeCompare(b.demon),
  Line: (a, b) => (a.file ?? "").localeCompare(b.file ?? "") || (a.line ?? 0) - (b.line ?? 0),
  Time: (a, b) => b.seconds - a.seconds || b.wakeups - a.wakeups,
  "Wake-ups": (a, b) => b.wakeups - a.wakeups,
  Idle: (a, b) => idleShare(b) - idleShare(a),
  Prunings: (a, b) => b.prunings - a.prunings,
  Failures: (a, b) => b.failures - a.failures,
};

const order = signal({ column: "Time", reversed: false });

export function CostTable() {
  const { total, outside, entries } = profile.value!;
  const { column, reversed } = order.value;
  const sorted = entries.toSorted((a, b) => COLUMNS[column](a, b) * (reversed ? -1 : 1));
  const ascends = reversed !== ["Constraint", "Line"].includes(column);
  return (
    <div class="cost scrolls">
      <ConflictLines />
      <table>
        <thead>
          <tr>
            {Object.keys(COLUMNS).map((name) => (
              <th aria-sort={name !== column ? "none" : ascends ? "ascending" : "descending"}>
                <button onClick={() => (order.value = { column: name, reversed: name === column && !reversed })}>{name}</button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sorted.slice(0, MOST_ROWS).map((entry) => (
            <Entry key={[entry.file, entry.line, entry.constraint, entry.demon].join()} entry={entry} whole={total.seconds} />
          ))}
        </tbody>
      </table>
      <p class="note">
        {sorted.length > MOST_ROWS && `The first ${MOST_ROWS} of ${grouped(sorted.length)} rows. `}
        The whole run. Counts are exact, and time is sampled; {duration(outside)} went to the program around the solver. An idle wake-up
        prunes nothing.
      </p>
    </div>
  );
}

function ConflictLines() {
  const MOST_LINES = 8;
  const { conflicts, conflictLines } = profile.value!;
  if (!conflicts || !conflictLines) return null;
  return (
    <p class="note conflict-lines">
      The lines that take part in most of the {counted(conflicts, "conflict")}:
      {conflictLines.slice(0, MOST_LINES).map((line) => (
        <span>
          <PlaceLink place={line} /> {Math.round((100 * line.conflicts) / conflicts)}%
        </span>
      ))}
    </p>
  );
}

function Entry({ entry, whole }: { entry: CostEntry; whole: number }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <tr onClick={() => showPlace(entry)}>
        <td>
          <Twisty open={entry.methods?.length ? open : undefined} toggle={() => setOpen(!open)} />
          <code>{entry.constraint}</code> <small>{entry.demon}</small>
        </td>
        <td>
          <PlaceLink place={entry} />
        </td>
        <Figures cost={entry} whole={whole} />
      </tr>
      {open &&
        entry.methods!.map((method) => (
          <tr class="method">
            <td colSpan={2}>{method.name}</td>
            <Figures cost={method} whole={whole} />
          </tr>
        ))}
    </>
  );
}

function Figures({ cost, whole }: { cost: Cost; whole: number }) {
  const count = (value: number) => <td>{value ? grouped(value) : ""}</td>;
  return (
    <>
      <td class="time" style={{ "--share": whole ? cost.seconds / whole : 0 }}>
        {cost.seconds > 0 && duration(cost.seconds)}
      </td>
      {count(cost.wakeups)}
      <td>{cost.wakeups > 0 && `${Math.round(idleShare(cost) * 100)}%`}</td>
      {count(cost.prunings)}
      {count(cost.failures)}
    </>
  );
}
