import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Empty } from "../panes/pane";
import { showPlace } from "../panes/source";
import { report } from "../run";
import { page } from "../server";
import type { History, Period, Series } from "../wire";
import { grouped, placeText, short } from "../words";
import { Chart, type Layer, pointedPeriod, startOf } from "./chart";
import { followHistory, history, problem } from "./history";

const dividedBy = signal<"demon" | "line">("line");

export function DashboardTools() {
  return (
    <select
      aria-label="Divide the work"
      value={dividedBy.value}
      onChange={(choice) => (dividedBy.value = choice.currentTarget.value as "demon" | "line")}
    >
      <option value="line">by line</option>
      <option value="demon">by demon</option>
    </select>
  );
}

export function Dashboard() {
  useEffect(followHistory, []);
  const shown = history.value;
  if (!shown) return problem.value ? <p class="problem">{problem.value}</p> : null;
  const { periods } = shown;
  if (periods.length === 0) return <Empty>The solver has nothing to count yet.</Empty>;
  return (
    <div class="dashboard scrolls" data-periods={periods.length}>
      <div class="figures">
        <Nodes periods={periods} />
        <Objective periods={periods} />
        <IdleShare periods={periods} />
      </div>
      <Work history={shown} />
      {periods.length === 1 && report.value.phase !== "running" && <p class="note">The run was too short to show any change over time.</p>}
    </div>
  );
}

type Count = "nodes" | "wakeups" | "idle" | "prunings";
type OverTime = { periods: readonly Period[] };

const sum = (counts: readonly number[]) => counts.reduce((total, count) => total + count, 0);

function percent(part: number, whole: number): string {
  if (whole === 0) return "–";
  return part > 0 && part < whole / 100 ? "<1%" : `${Math.round((100 * part) / whole)}%`;
}

/** A count in the period under the pointer, or else in the whole run. */
function amount(periods: readonly Period[], count: Count): number {
  const index = pointedPeriod(periods);
  return index === undefined ? sum(periods.map((period) => period[count])) : periods[index][count];
}

const ratesOf = (periods: readonly Period[], counts: readonly number[]) =>
  counts.map((count, i) => count / Math.max(periods[i].end - startOf(periods, i), 1e-6));

/** The next number that the axis can name exactly. */
function roundedUp(value: number): number {
  const step = 10 ** Math.max(Math.floor(Math.log10(value)) - 1, 0);
  return Math.max(Math.ceil(value / step) * step, 1);
}

function Figure({ title, value, children }: { title: string; value: ComponentChildren; children: ComponentChildren }) {
  return (
    <figure aria-label={title}>
      <figcaption>
        <span>{title}</span> <b>{value}</b>
      </figcaption>
      {children}
    </figure>
  );
}

/** The heading has the total, or the rate under the pointer. */
function Rate({
  title,
  periods,
  count,
  layers,
  children,
}: OverTime & { title: string; count: Count; layers?: Layer[]; children?: ComponentChildren }) {
  const rates = ratesOf(
    periods,
    periods.map((period) => period[count]),
  );
  const [index, high] = [pointedPeriod(periods), roundedUp(Math.max(...rates))];
  return (
    <Figure title={title} value={index === undefined ? grouped(amount(periods, count)) : `${grouped(Math.round(rates[index]))}/s`}>
      <Chart
        label={`${title} a second, over time`}
        periods={periods}
        layers={layers ?? [{ colour: "var(--branch)", values: rates }]}
        range={[0, high]}
        marks={["0", `${short(high)}/s`]}
      />
      {children}
    </Figure>
  );
}

const Nodes = ({ periods }: OverTime) => <Rate title="Nodes" periods={periods} count="nodes" />;

function Objective({ periods }: OverTime) {
  const found = periods.flatMap(({ objective }) => objective ?? []).sort((a, b) => Number(a) - Number(b));
  if (found.length === 0) return null;
  const [low, high] = [found[0], found.at(-1)!];
  const values = periods.map(({ objective }) => (objective === undefined ? undefined : Number(objective)));
  const mark = (value: number | string) => (String(value).length > 8 ? Number(value).toExponential(2) : String(value));
  return (
    <Figure title="Objective" value={periods.at(pointedPeriod(periods) ?? -1)!.objective ?? "none yet"}>
      <Chart
        label="The best objective, over time"
        periods={periods}
        line={{ colour: "var(--solution)", values }}
        range={[Number(low), Number(high)]}
        marks={[mark(low), mark(high)]}
      />
    </Figure>
  );
}

function IdleShare({ periods }: OverTime) {
  return (
    <Figure title="Idle wake-ups" value={percent(amount(periods, "idle"), amount(periods, "wakeups"))}>
      <Chart
        label="The share of wake-ups that prune nothing, over time"
        periods={periods}
        line={{ colour: "var(--removed)", values: periods.map(({ idle, wakeups }) => (wakeups ? idle / wakeups : undefined)) }}
        range={[0, 1]}
        marks={["0", "100%"]}
      />
    </Figure>
  );
}

const keyOf = ({ demon, file, line }: Series) => [demon, file, line].join();

/** A series has one colour in both charts, and keeps it for as long as it is shown. */
function useColours(shown: readonly Series[]): (series: Series) => string {
  const slots = useRef<(string | undefined)[]>([]);
  const keys = new Set(shown.map(keyOf));
  slots.current = slots.current.map((key) => (key !== undefined && keys.delete(key) ? key : undefined));
  for (const key of keys) slots.current[[...slots.current, undefined].indexOf(undefined)] = key;
  return (series) => `var(--series-${slots.current.indexOf(keyOf(series))})`;
}

function Work({ history: { periods, ...all } }: { history: History }) {
  const by = dividedBy.value;
  const colourOf = useColours([...all.wakeups[by], ...all.prunings[by]]);
  return (
    <div class="figures work">
      <Divided title="Wake-ups" periods={periods} count="wakeups" series={all.wakeups[by]} colourOf={colourOf} />
      <Divided title="Prunings" periods={periods} count="prunings" series={all.prunings[by]} colourOf={colourOf} />
    </div>
  );
}

interface DividedProps extends OverTime {
  title: string;
  count: Count;
  series: readonly Series[];
  colourOf(series: Series): string;
}

function Divided({ title, periods, count, series, colourOf }: DividedProps) {
  const rows = series.map((one) => ({ ...one, colour: colourOf(one), name: <SeriesName series={one} /> }));
  const others = sum(periods.map((period) => period[count])) - sum(series.map(({ total }) => total));
  if (others > 0) {
    const counts = periods.map((period, i) => period[count] - sum(series.map(({ counts }) => counts[i])));
    rows.push({ total: others, counts, colour: "var(--edge)", name: <small>the others</small> });
  }
  const [index, whole] = [pointedPeriod(periods), amount(periods, count)];
  return (
    <Rate
      title={title}
      periods={periods}
      count={count}
      layers={rows.map(({ colour, counts }) => ({ colour, values: ratesOf(periods, counts) }))}
    >
      <ul class="key">
        {rows.map(({ colour, name, total, counts }) => (
          <li title={`${grouped(total)} in the whole run`}>
            <i style={{ background: colour }} />
            <b>{percent(index === undefined ? total : counts[index], whole)}</b>
            {name}
          </li>
        ))}
      </ul>
    </Rate>
  );
}

function SeriesName({ series }: { series: Series }) {
  if (series.demon) return <code>{series.demon}</code>;
  return (
    <>
      <button class="link" title={series.file} onClick={() => showPlace(series)}>
        {series.line && series.file === page.sources[0] ? `line ${series.line}` : placeText(series)}
      </button>
      <code title={series.text}>{series.text}</code>
    </>
  );
}
