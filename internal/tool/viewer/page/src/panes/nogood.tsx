import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { derivation, learntAt } from "../nogood";
import { tree } from "../run";
import { event, go, node } from "../state";
import type { Lesson, WhyStep } from "../wire";
import { classes, grouped, placeText } from "../words";
import { type Box, layOut, withFactsJoined } from "./implication_layout";
import { LearntLink, LineLinks } from "./lesson";
import { Empty, Waiting } from "./pane";

const [WIDTH, HEIGHT, ACROSS, DOWN, SIDE, TOP] = [184, 35, 202, 52, 40, 8];

type Corner = { x: number; y: number };

/** One that skips layers goes round the side, so that it does not seem to come from the boxes in between. */
function arrow(from: Corner, to: Corner): string {
  if (from.y - to.y > DOWN && Math.abs(from.x - to.x) < ACROSS) {
    const side = from.x <= to.x ? 1 : -1;
    const [x1, x2] = [from, to].map(({ x }) => x + (side > 0 ? WIDTH : 0));
    const [y1, y2] = [from, to].map(({ y }) => y + HEIGHT / 2);
    const bend = x2 + side * Math.min(16 + (y1 - y2) / 14, SIDE + 8);
    return `M${x1} ${y1}C${bend} ${y1} ${bend} ${y2} ${x2} ${y2}m${5 * side} -3l${-5 * side} 3l${5 * side} 3`;
  }
  const lean = Math.max(Math.min((from.x - to.x) / 5, WIDTH * 0.45), -WIDTH * 0.45);
  const [x1, y1, x2, y2] = [from.x + WIDTH / 2, from.y, to.x + WIDTH / 2 + lean, to.y + HEIGHT];
  return `M${x1} ${y1}C${x1} ${(y1 + y2) / 2} ${x2} ${(y1 + y2) / 2 + 4} ${x2} ${y2}m-3 5l3 -5l3 5`;
}

export function NogoodView() {
  const [failed, state] = [learntAt.value, derivation.state.value];
  if (failed === undefined) return <Empty>Select a failed node to see what the search has learnt from it.</Empty>;
  if (!state.answer) return <Waiting state={state} target={failed} />;
  const { lesson, facts, steps, notes } = state.answer;
  if (!lesson) return <Empty>No nogood is recorded for this failure.</Empty>;
  return (
    <div class="nogood">
      <Summary lesson={lesson} facts={facts ?? []} failed={failed} notes={notes ?? []} />
      <Graph key={failed} steps={steps} />
    </div>
  );
}

function Summary({ lesson, facts, failed, notes }: { lesson: Lesson; facts: readonly string[]; failed: number; notes: readonly string[] }) {
  const target = tree.teaches(failed) ? tree.parent[failed + 1] : undefined;
  return (
    <div class="lesson">
      <p class="statement">
        Node {grouped(lesson.node)} shows that {facts.length === 1 ? "this cannot hold" : "these cannot all hold"}:{" "}
        {facts.map((fact) => (
          <b>{fact}</b>
        ))}
      </p>
      <p class="sources">
        {lesson.lines.length > 0 ? (
          <>
            From <LineLinks lines={lesson.lines} />
          </>
        ) : (
          "From earlier nogoods alone"
        )}
        {lesson.inherited.length > 0 && (
          <>
            ; through earlier nogoods, <LineLinks lines={lesson.inherited} />
          </>
        )}
        {". "}
        {lesson.background.length > 0 && (
          <>
            The domains that it takes for granted also come from <LineLinks lines={lesson.background} />
            {". "}
          </>
        )}
        {lesson.needsBound && "It assumes that only a better solution will do. "}
        {lesson.incomplete && "Further lines may have played a part. "}
        {target !== undefined && (
          <button class="link backjump" onClick={() => go(failed + 1)}>
            The search jumps back to {target ? `node ${grouped(tree.numberOf(target))}` : "the root"}, where {tree.decision(failed + 1)}{" "}
            follows.
          </button>
        )}
        {notes.map((note) => ` ${note}`)}
      </p>
    </div>
  );
}

/** The implications run from the nogood's facts upwards to the conflict, where the view starts. */
function Graph({ steps }: { steps: readonly WhyStep[] }) {
  const boxes = useMemo(() => layOut(withFactsJoined(steps)), [steps]);
  const [pointed, setPointed] = useState<Box | undefined>(undefined);
  const at = ({ layer, place }: Box) => ({ x: SIDE + place * ACROSS, y: TOP + layer * DOWN });
  const corners = boxes.map(at);
  const size = {
    width: Math.max(...corners.map(({ x }) => x)) + WIDTH + SIDE,
    height: Math.max(...corners.map(({ y }) => y)) + HEIGHT + TOP,
  };
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = frame.current!;
    if (boxes.length > 0) element.scrollLeft = at(boxes[0]).x + (WIDTH - element.clientWidth) / 2;
  }, [boxes]);
  const edge = (premise: Box, user: Box) => (
    <path class={classes((pointed === premise || pointed === user) && "pointed")} d={arrow(at(premise), at(user))} />
  );
  return (
    <div class="implications" ref={frame} role="group" aria-label="The implication graph of the conflict">
      <div class="sheet" style={{ width: `${size.width}px`, height: `${size.height}px` }}>
        <svg {...size} aria-hidden="true">
          {boxes.map((user) => user.premises.map((premise) => edge(premise, user)))}
        </svg>
        {boxes.map((box) => (
          <Implication step={box.step} {...at(box)} point={(isOver) => setPointed(isOver ? box : undefined)} />
        ))}
      </div>
    </div>
  );
}

function Implication({ step, x, y, point }: { step: WhyStep; x: number; y: number; point: (isOver: boolean) => void }) {
  const isFact = step.ground === "supposition";
  // A long name gives way before what is said of it.
  const [, subject, relation] = (step.within ? step.fact : "Conflict").match(/^(.*?)( (?:[=≠≤≥∈∉]|is) \S{1,16})?$/s)!;
  const follow = () => go(step.node, step.event);
  return (
    <div
      class={classes("implication", isFact && "fact", !step.within && "clash", step.lesson && "learnt")}
      style={{ left: `${x}px`, top: `${y}px`, width: `${WIDTH}px`, height: `${HEIGHT}px` }}
      role="link"
      tabIndex={0}
      aria-current={!isFact && node.value === step.node && event.value?.number === step.event}
      title={isFact ? (step.reason ?? step.fact) : `${step.fact}${step.reason ? `, because ${step.reason}` : ""}\n${step.constraint}`}
      onClick={follow}
      onKeyDown={({ key, target, currentTarget }) => key === "Enter" && target === currentTarget && follow()}
      onPointerEnter={() => point(true)}
      onPointerLeave={() => point(false)}
    >
      <b>
        <span>{subject}</span>
        {relation}
      </b>
      <small>
        {isFact ? (
          "in the nogood"
        ) : step.lesson ? (
          <LearntLink number={step.lesson.node} />
        ) : (
          <>
            <span title={placeText(step)}>{step.line ? `line ${step.line}` : ""}</span> {step.constraint}
          </>
        )}
      </small>
    </div>
  );
}
