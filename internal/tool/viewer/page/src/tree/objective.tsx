import { useRoom } from "../panes/room";
import { improvements, report, tree } from "../run";
import { go, node } from "../state";
import type { Improvement } from "../wire";
import { classes, duration, grouped } from "../words";
import { finderOf, finderText } from "../workers";

const HEIGHT = 46;
const MOST_POINTS = 200;

function foundBy({ value }: Improvement): string {
  const finder = finderOf(value);
  return finder ? `, found by ${finderText(finder)}` : "";
}

/** The best value so far, over time. A saved trace has no times, and a run of a moment no telling ones, so those go by nodes. */
export function Objective() {
  const [room, { width }] = useRoom<HTMLDivElement>();
  const [all, { seconds, startSeconds, objective }] = [improvements.value, report.value];
  const best = all.at(-1)!;
  const byTime = best.seconds > 0 && seconds - startSeconds > 0.3;
  const stride = Math.ceil(all.length / MOST_POINTS);
  const points = all.filter((point, i) => i % stride === 0 || point === best);
  const [low, high] = [Number(all[0].value), Number(best.value)].sort((a, b) => a - b);
  const x = (point: typeof best) =>
    6 +
    (width - 12) *
      (byTime ? (point.seconds - startSeconds) / (seconds - startSeconds) : point.node / Math.max(tree.count - 1, best.node, 1));
  const y = (point: typeof best) => (low === high ? HEIGHT / 2 : HEIGHT - 8 - ((HEIGHT - 16) * (Number(point.value) - low)) / (high - low));
  const steps = `M${x(points[0])} ${y(points[0])}${points.map((point) => `H${x(point)}V${y(point)}`).join("")}H${width - 6}`;
  return (
    <div class="objective">
      <div class="best">
        <span title={objective}>{objective}</span>
        <b>
          {all.length > 1 && <small>{all[0].value} → </small>}
          {best.value}
        </b>
      </div>
      <div ref={room} class="chart">
        <svg width={width} height={HEIGHT} role="img" aria-label={`The objective went from ${all[0].value} to ${best.value}`}>
          <path class="area" d={`${steps}V${HEIGHT}H${x(points[0])}z`} />
          <path class="steps" d={steps} />
          {points.map((point) => (
            <path
              class={classes("point", point.node === node.value && "chosen")}
              d={`M${x(point)} ${y(point) - 5}l4.5 5-4.5 5-4.5-5z`}
              onClick={() => point.node < tree.count && go(point.node)}
            >
              <title>{`${point.value} at node ${tree.numberOf(point.node)}${point.seconds ? `, after ${duration(point.seconds)}` : ""}${foundBy(point)}`}</title>
            </path>
          ))}
        </svg>
      </div>
      <span class="extent">{byTime ? duration(seconds) : `${grouped(tree.count - 1)} nodes`}</span>
    </div>
  );
}
