import { signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { costByLine, type DemonCost, type LineCost, profile } from "../findings";
import { statementAt } from "../source_lines";
import type { Cost } from "../wire";
import { counted, duration, grouped } from "../words";
import { Twisty } from "./icons";
import { PlaceLink, showPlace } from "./source";

const MOST_ROWS = 300;

const idleShare = ({ idle, wakeups }: Cost) => (wakeups ? idle / wakeups : 0);

/** Where there is no source to quote, the demons say most of what a line is. */
const textOf = (line: LineCost) => statementAt(line) || line.demons.map(({ name }) => name).join(", ");

/** Each column's order, with what a reader looks for first. */
const COLUMNS: Record<string, (a: LineCost, b: LineCost) => number> = {
  Constraint: (a, b) => (a.name ?? textOf(a)).localeCompare(b.name ?? textOf(b)),
  Line: (a, b) => (a.file ?? "").localeCompare(b.file ?? "") || (a.line ?? 0) - (b.line ?? 0),
  Time: (a, b) => b.seconds - a.seconds || b.wakeups - a.wakeups,
  "Wake-ups": (a, b) => b.wakeups - a.wakeups,
  Idle: (a, b) => idleShare(b) - idleShare(a),
  Prunings: (a, b) => b.prunings - a.prunings,
  Failures: (a, b) => b.failures - a.failures,
};

const order = signal({ column: "Time", reversed: false });

export function CostTable() {
  const { total, outside } = profile.value!;
  const { column, reversed } = order.value;
  const sorted = costByLine.value.toSorted((a, b) => COLUMNS[column](a, b) * (reversed ? -1 : 1));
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
          {sorted.slice(0, MOST_ROWS).map((line) => (
            <Line key={[line.file, line.line].join()} line={line} whole={total.seconds} />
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

function Line({ line, whole }: { line: LineCost; whole: number }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <tr onClick={() => showPlace(line)}>
        <td title={textOf(line)}>
          <Twisty open={open} toggle={() => setOpen(!open)} />
          {line.name && <b>{line.name} </b>}
          <code>{textOf(line)}</code>
        </td>
        <td>
          <PlaceLink place={{ file: line.file, line: line.line }} />
        </td>
        <Figures cost={line} whole={whole} />
      </tr>
      {open && line.demons.map((demon) => <Demon demon={demon} whole={whole} />)}
    </>
  );
}

function Demon({ demon, whole }: { demon: DemonCost; whole: number }) {
  return (
    <>
      {[demon, ...demon.methods].map((part) => (
        <tr class={part === demon ? "part" : "part method"}>
          <td colSpan={2}>{part.name}</td>
          <Figures cost={part} whole={whole} />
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
