import { signal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { Action } from "../action";
import { showNogood } from "../nogood";
import { improvements, report, tree, treeVersion } from "../run";
import { detail, goToEvent, node, scene, stepAction, stepEvent, timeline } from "../state";
import type { Outlined, Timeline } from "../timeline";
import type { Scene, TraceEvent } from "../view";
import { isUsers } from "../views/groups";
import { askWhy } from "../why";
import { canWish } from "../wish";
import { counted, grouped } from "../words";
import { finderOf, finderText } from "../workers";
import { IconButton, NodeGlyph } from "./icons";
import { LearntLink } from "./lesson";
import { Waiting } from "./pane";
import { PlaceLink } from "./source";
import { HighlightedTerm } from "./term";

/** The bar that steps through a node's events, and says what the current one does. */
export function Step() {
  const [shown, now] = [timeline.value, scene.value];
  treeVersion.value;
  const count = shown?.events.length ?? 0;
  const number = now?.event?.number;
  return (
    <section class="step" aria-label="The current step">
      <div class="controls">
        <div class="where">
          <b>
            <NodeGlyph result={tree.count ? tree.result(node.value) : "branch"} />{" "}
            {node.value ? `Node ${grouped(tree.numberOf(node.value))}` : "Root"}
          </b>
          <label>
            event{" "}
            <input
              id="event-number"
              class="number"
              inputMode="numeric"
              placeholder="all"
              key={`${node.value} ${number}`}
              defaultValue={String(number ?? "")}
              onChange={(event) => goToEvent(Number(event.currentTarget.value.replace(/\D/g, "")))}
            />{" "}
            of {grouped(count)}
          </label>
        </div>
        <div class="transport">
          <IconButton icon="rewind" label="Previous pruning (k)" onClick={() => stepAction(-1)} />
          <IconButton icon="previous" label="Previous event (,)" onClick={() => stepEvent(-1)} />
          <div class="scrubber">
            {shown && <Ticks shown={shown} />}
            <input
              type="range"
              aria-label="Event"
              min={0}
              max={count}
              value={number ?? 0}
              onInput={(event) => goToEvent(event.currentTarget.valueAsNumber)}
            />
          </div>
          <IconButton icon="next" label="Next event (.)" onClick={() => stepEvent(1)} />
          <IconButton icon="forward" label="Next pruning (j)" onClick={() => stepAction(1)} />
        </div>
      </div>
      <div class="account" aria-live="polite">
        {!now ? (
          <Waiting state={detail.state.value} target={node.value} />
        ) : now.event ? (
          <EventAccount scene={now} event={now.event} />
        ) : (
          <NodeAccount scene={now} />
        )}
      </div>
    </section>
  );
}

/** A mark for each pruning, and a taller one for a failure. */
function Ticks({ shown }: { shown: Timeline }) {
  const WIDTH = 200;
  const paths = useMemo(() => {
    const path = (events: readonly TraceEvent[], reach: number) =>
      [...new Set(events.map(({ number }) => Math.round((number / shown.events.length) * WIDTH)))]
        .map((x) => `M${x} ${8 - reach}v${2 * reach}`)
        .join("");
    return [
      path(shown.actions, 4),
      path(
        shown.actions.filter(({ kind, result }) => kind === "fail" || result === "fail"),
        8,
      ),
    ];
  }, [shown]);
  return (
    <svg viewBox={`0 0 ${WIDTH} 16`} preserveAspectRatio="none" aria-hidden="true">
      <path class="prunings" d={paths[0]} />
      <path class="failures" d={paths[1]} />
    </svg>
  );
}

/** What an optimisation has reached at a solution, and who had it first. */
function solutionText(index: number): string {
  const reached = improvements.value.find((improvement) => improvement.node === index);
  const finder = reached || (index === report.value.focus.node && !report.value.focus.isApart) ? finderOf(reached?.value) : undefined;
  const isBest = reached && reached === improvements.value.at(-1);
  const rank = !isBest ? "" : report.value.phase === "running" ? ", the best so far" : ", the run's best";
  return [
    reached ? `a solution with ${report.value.objective} = ${reached.value}${rank}` : "a solution",
    finder && `found by ${finderText(finder)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function NodeAccount({ scene }: { scene: Scene }) {
  const { node, events, domain } = scene;
  const variables = scene.variables.some(isUsers) ? scene.variables.filter(isUsers) : scene.variables;
  const count = (kind: string) => events.filter((event) => event.kind === kind).length;
  const fixed = variables.filter((variable) => domain(variable).size === 1).length;
  const outcome = {
    branch: `leaves ${grouped(variables.length - fixed)} of ${counted(variables.length, "variable")} open`,
    fail: "fails",
    solution: `gives ${solutionText(tree.indexOf(node.number)!)}`,
  };
  const opening = {
    choice: `Trying ${node.decision}`,
    nogood: `A nogood demands ${node.decision}, which`,
    bound: `A better solution needs ${node.decision}, which`,
  };
  const isCut = events.at(-1)?.kind === "omitted";
  return (
    <>
      <p class={node.decision.length + outcome[node.result].length > 75 ? "sentence long" : "sentence"}>
        <b>{node.decision ? opening[node.cause] : "Posting the constraints"}</b>{" "}
        {isCut && node.result === "branch" ? "takes more events than the viewer shows" : outcome[node.result]}.
      </p>
      <p class="subject">
        {isCut && "The first "}
        {counted(events.length, "event")}: {counted(count("begin_wake_demon"), "wake-up")} and {counted(count("prune"), "pruning")}.{" "}
        {node.cause === "nogood" && (
          <>
            The nogood was <LearntLink number={node.number - 1} />.{" "}
          </>
        )}
        {isCut
          ? `solve trace --node ${node.number} prints them all.`
          : canWish && node.result === "solution"
            ? "Click a value of the solution to ask why it is not otherwise."
            : "Step through them, or click a removed value to see why it went."}
      </p>
    </>
  );
}

const showsCompiled = signal(false);

function EventAccount({ scene, event }: { scene: Scene; event: TraceEvent }) {
  const isInAction = /prune|^fail/.test(event.kind);
  const action = isInAction ? Action.at(scene, event) : undefined;
  const { effect, cause } = action?.sentence(event.number >= action.event.number) ?? { effect: event.text };
  const picked = new Set(action ? action.event.picked : event.picked);
  const cited = new Set((action?.because ?? event).conditions.map(({ leaf }) => leaf));
  const { constraint } = event;
  const isWorded = constraint?.words !== undefined && !showsCompiled.value;
  return (
    <>
      <p
        class={effect.length + (cause?.length ?? 0) > 85 ? "sentence long" : "sentence"}
        title={cause ? `${effect} because ${cause}.` : effect}
      >
        {action ? <b class="effect">{effect}</b> : effect}
        {cause && (
          <>
            {" because "}
            <b class="cause">{cause}</b>.
          </>
        )}
      </p>
      <div class="subject">
        <span class="kind">{event.kind}</span>
        {isWorded && (
          <code class="term worded" title={constraint.words}>
            {constraint.words}
          </code>
        )}
        {constraint && !isWorded && (
          <HighlightedTerm
            constraint={constraint as Outlined}
            picked={picked}
            cited={cited}
            room={Math.max((innerWidth - 820) / 7.6, 40)}
          />
        )}
        {constraint &&
          (constraint.learntAt ? (
            <LearntLink number={constraint.learntAt} />
          ) : (
            <PlaceLink place={{ ...constraint, bindings: undefined }} />
          ))}
        {constraint?.words && (
          <button class="link" onClick={() => (showsCompiled.value = isWorded)}>
            {isWorded ? "as compiled" : "as written"}
          </button>
        )}
        {action?.fails && tree.teaches(node.value) && (
          <button class="ask learn" onClick={() => showNogood(scene.node.number)}>
            What is learnt?
          </button>
        )}
        {action && (action.fails || action.removed(action.targets[0]).size < Infinity) && (
          <button
            class="ask"
            onClick={() => askWhy(action.fails ? undefined : { variable: action.targets[0], value: action.removed(action.targets[0]).min })}
          >
            {action.fails ? "Why does it fail?" : "Why?"}
          </button>
        )}
      </div>
    </>
  );
}
