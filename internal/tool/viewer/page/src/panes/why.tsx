import { useMemo, useState } from "preact/hooks";
import { tree } from "../run";
import { event, go, node } from "../state";
import { isUsers } from "../views/groups";
import { chain, question } from "../why";
import type { Chain, Lesson, WhyStep } from "../wire";
import { askWhyNot, canWish, wishText } from "../wish";
import { clipped } from "../words";
import { Twisty } from "./icons";
import { LearntLink, LineLinks } from "./lesson";
import { Empty, Waiting } from "./pane";
import { PlaceLink } from "./source";

const GROUNDS: Record<string, string> = {
  declaration: "declared",
  decision: "decision",
  objective_bound: "better solution wanted",
  nogood: "tried before a restart",
  learnt: "nogood",
};

export function Why() {
  const [asked, state] = [question.value, chain.state.value];
  if (!asked) return <Empty>Click a removed value among the domains to see the chain of prunings behind it.</Empty>;
  return (
    <div class="why scrolls">
      <h2>
        {asked.about
          ? `Why can ${asked.about.variable.name} not be ${asked.about.variable.nameOf(asked.about.value)}?`
          : "Why does propagation fail?"}
        <button class="link" onClick={() => go(asked.node, asked.event)}>
          asked at {asked.node ? `node ${tree.numberOf(asked.node)}` : "the root"}
        </button>
      </h2>
      {canWish && asked.about && isUsers(asked.about.variable) && (
        <button
          class="link wish"
          onClick={() => askWhyNot(wishText(asked.about!.variable, "=", asked.about!.value), undefined, asked.node)}
        >
          Can any solution have it?
        </button>
      )}
      {state.answer ? <Steps chain={state.answer} /> : <Waiting state={state} target={asked.node} />}
    </div>
  );
}

interface Links {
  steps: ReadonlyMap<string, WhyStep>;
  /** For each step that starts out unfolded, the step under which it does. A premise that others share is unfolded once. */
  unfoldedUnder: ReadonlyMap<string, string>;
}

function linksOf({ because, steps: all }: Chain): Links {
  const MOST_UNFOLDED = 40;
  const steps = new Map(all.map((step) => [step.key, step]));
  const unfoldedUnder = new Map(because.map((key) => [key, ""]));
  for (const [key] of unfoldedUnder) {
    const premises = steps.get(key)?.premises ?? [];
    if (unfoldedUnder.size + premises.length > MOST_UNFOLDED) break;
    for (const premise of premises.toReversed()) if (!unfoldedUnder.has(premise)) unfoldedUnder.set(premise, key);
  }
  return { steps, unfoldedUnder };
}

function Steps({ chain }: { chain: Chain }) {
  const links = useMemo(() => linksOf(chain), [chain]);
  return (
    <>
      {chain.because.length === 0 && <Empty>No recorded pruning accounts for that.</Empty>}
      <Premises key={chain} keys={chain.because} under="" links={links} />
      {chain.notes?.map((note) => (
        <p class="note">{note}</p>
      ))}
    </>
  );
}

/** The latest come first: the oldest are mostly declarations. */
function Premises({ keys, under, links }: { keys: readonly string[]; under: string; links: Links }) {
  return (
    <ul>
      {keys.toReversed().map((key) => {
        const step = links.steps.get(key);
        if (!step) return <li class="note">This step was left out.</li>;
        return <Step key={key} step={step} startsOpen={links.unfoldedUnder.get(key) === under} links={links} />;
      })}
    </ul>
  );
}

function Provenance({ lesson: { node, lines, inherited } }: { lesson: Lesson }) {
  return (
    <span>
      <LearntLink number={node} /> from <LineLinks lines={[...lines, ...inherited]} />
    </span>
  );
}

function Step({ step, startsOpen, links }: { step: WhyStep; startsOpen: boolean; links: Links }) {
  const [open, setOpen] = useState(startsOpen);
  const isCurrent = node.value === step.node && event.value?.number === step.event && step.ground !== "wipe_out";
  const follow = () => go(step.node, step.event);
  const onKeyDown = (key: KeyboardEvent) => {
    const act = { Enter: follow, ArrowLeft: () => setOpen(false), ArrowRight: () => setOpen(true) }[key.key];
    if (!act || key.target !== key.currentTarget) return;
    key.preventDefault();
    act();
  };
  return (
    <li>
      <div class="why-step" role="link" tabIndex={0} aria-current={isCurrent} onClick={follow} onKeyDown={onKeyDown}>
        <Twisty open={step.premises.length > 0 ? open : undefined} toggle={() => setOpen(!open)} />
        <div>
          <p title={step.reason}>
            <b>{step.fact}</b>
            {step.reason && ` because ${clipped(step.reason, 160)}`}
            {GROUNDS[step.ground] && <span class={`ground ${step.ground}`}>{GROUNDS[step.ground]}</span>}
          </p>
          {step.ground !== "wipe_out" && (
            <p class="origin">
              <code title={step.constraint}>{step.constraint}</code>
              {step.lesson ? <Provenance lesson={step.lesson} /> : <PlaceLink place={{ file: step.file, line: step.line }} />}
              <span class="moment">{step.node ? `node ${tree.numberOf(step.node)}` : "root"}</span>
            </p>
          )}
        </div>
      </div>
      {open && step.premises.length > 0 && <Premises keys={step.premises} under={step.key} links={links} />}
    </li>
  );
}
