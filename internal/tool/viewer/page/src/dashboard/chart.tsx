import { signal } from "@preact/signals";
import { useRoom } from "../panes/room";
import type { Period } from "../wire";
import { duration } from "../words";

/** The time under the pointer, in seconds. All charts follow it. */
const pointed = signal<number | undefined>(undefined);

/** The index of the period under the pointer. */
export function pointedPeriod(periods: readonly Period[]): number | undefined {
  const seconds = pointed.value;
  const index = seconds === undefined ? -1 : periods.findIndex(({ end }) => end >= seconds);
  return index < 0 ? undefined : index;
}

export const startOf = (periods: readonly Period[], index: number) => periods[index - 1]?.end ?? 0;

export interface Layer {
  colour: string;
  /** By period. Undefined leaves a gap. */
  values: readonly (number | undefined)[];
}

interface ChartProps {
  label: string;
  periods: readonly Period[];
  /** Areas, each on top of the one before. */
  layers?: readonly Layer[];
  line?: Layer;
  range: readonly [low: number, high: number];
  /** The words for the ends of that range. */
  marks: readonly [low: string, high: string];
}

const [AXIS_HEIGHT, TOP, LETTER_WIDTH] = [15, 6, 6.6];

/** A value holds for a whole period, so the charts have steps. */
export function Chart({ label, periods, layers = [], line, range: [low, high], marks }: ChartProps) {
  const [room, { width, height }] = useRoom<HTMLDivElement>();
  const left = 6 + LETTER_WIDTH * Math.max(marks[0].length, marks[1].length, 4);
  const [end, bottom] = [periods.at(-1)!.end, height - AXIS_HEIGHT];
  const x = (seconds: number) => +(left + (width - left) * (seconds / end)).toFixed(1);
  const y = (value: number) => +(high > low ? bottom - ((bottom - TOP) * (value - low)) / (high - low) : (bottom + TOP) / 2).toFixed(1);

  let reached = periods.map(() => 0);
  const areas = layers.map(({ colour, values }) => {
    const below = reached;
    reached = below.map((base, i) => base + (values[i] ?? 0));
    const there = reached.map((value, i) => `V${y(value)}H${x(periods[i].end)}`);
    const back = below.map((value, i) => `V${y(value)}H${x(startOf(periods, i))}`).reverse();
    return <path class="area" fill={colour} d={`M${left} ${y(below[0])}${there.join("")}${back.join("")}z`} />;
  });
  const steps = line?.values.map((value, i) => {
    if (value === undefined) return "";
    return `${line.values[i - 1] === undefined ? `M${x(startOf(periods, i))} ` : "V"}${y(value)}H${x(periods[i].end)}`;
  });
  const index = pointedPeriod(periods);
  const point = (event: PointerEvent) => {
    const share = (event.clientX - room.current!.getBoundingClientRect().left - left) / (width - left);
    pointed.value = share < 0 ? undefined : Math.min(share, 1) * end;
  };
  return (
    <div ref={room} class="plot" onPointerMove={point} onPointerLeave={() => (pointed.value = undefined)}>
      {width > left && bottom > TOP && (
        <svg width={width} height={height} role="img" aria-label={label}>
          <path class="rules" d={`M${left} ${TOP}H${width}M${left} ${bottom}H${width}`} />
          {areas}
          {line && <path class="steps" stroke={line.colour} d={steps!.join("")} />}
          {index !== undefined && (
            <path
              class="pointed"
              d={`M${x(startOf(periods, index))} ${TOP}H${x(periods[index].end)}V${bottom}H${x(startOf(periods, index))}z`}
            />
          )}
          <g text-anchor="end">
            <text x={left - 4} y={y(high) + 4}>
              {marks[1]}
            </text>
            {high > low && (
              <text x={left - 4} y={bottom + 1}>
                {marks[0]}
              </text>
            )}
            <text x={width} y={height - 2}>
              {duration(end)}
            </text>
          </g>
          <text x={left} y={height - 2}>
            {index === undefined ? "0" : `at ${duration(periods[index].end)}`}
          </text>
        </svg>
      )}
    </div>
  );
}
