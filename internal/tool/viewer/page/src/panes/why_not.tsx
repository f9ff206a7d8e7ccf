import { type Alternative, type Price, readValue, type Reasoning, type Verdict } from "../wire";
import { askWhyNot, shownAlternative, type Subject, verdict, type Wish, wish, wishText } from "../wish";
import { askWhy } from "../why";
import { node } from "../state";
import { counted } from "../words";
import { Culprits, Notes, RepairList } from "./conflict";
import { Empty } from "./pane";
import { PlaceLink, showPlace } from "./source";

const [MOST_BUTTONS, MOST_LISTED] = [7, 300];
const MOST_CHANGES = 200;

export function WhyNot() {
  const [asked, { answer, error }] = [wish.value, verdict.state.value];
  const submit = (event: Event) => {
    event.preventDefault();
    askWhyNot((event.currentTarget as HTMLFormElement).querySelector("input")!.value);
  };
  return (
    <div class="why-not">
      <form onSubmit={submit}>
        <label for="wish">Why not</label>
        <input id="wish" key={asked} defaultValue={asked?.text} placeholder="a wish, such as x[2] = 5" required spellcheck={false} />
        {asked?.subject && <OtherWishes subject={asked.subject} text={asked.text} at={asked.node} />}
      </form>
      <div class="scrolls" key={asked}>
        {!asked ? (
          <Empty>Click a value of a solution, or type a wish, to learn what forbids it or what it would cost.</Empty>
        ) : error ? (
          <p class="problem">{error}</p>
        ) : answer ? (
          <Answer verdict={answer} />
        ) : (
          <div class="waiting" role="status">
            <progress aria-label="Wish" /> Searching for a solution that grants it…
          </div>
        )}
        {asked && answer && <ChainLink asked={asked} />}
      </div>
    </div>
  );
}

/** The other things that one may wish of the variable that was clicked: a few as buttons, and more as a list. */
function OtherWishes({ subject, text, at }: { subject: Subject; text: string; at: number }) {
  const { variable, value } = subject;
  const values = otherValues(subject).map((other) => [variable.nameOf(other), wishText(variable, "=", other)]);
  const areFew = 0 < values.length && values.length <= MOST_BUTTONS;
  const buttons = areFew
    ? values
    : [
        ["less", wishText(variable, "<", value)],
        ["more", wishText(variable, ">", value)],
      ];
  return (
    <span class="offers">
      {buttons.map(([label, offer]) => (
        <button type="button" class="ask" title={offer} aria-pressed={offer === text} onClick={() => askWhyNot(offer, subject, at)}>
          {label}
        </button>
      ))}
      {values.length > MOST_BUTTONS && (
        <select aria-label="Another value" value={text} onChange={(choice) => askWhyNot(choice.currentTarget.value, subject, at)}>
          <option value={text} hidden>
            a value
          </option>
          {values.map(([label, offer]) => (
            <option value={offer}>{label}</option>
          ))}
        </select>
      )}
    </span>
  );
}

const otherValues = ({ value, choices }: Subject) =>
  choices.size <= MOST_LISTED ? choices.values().filter((choice) => choice !== value) : [];

/** Leads from a wish for one value to the prunings by which this search has removed it. */
function ChainLink({ asked: { subject, text, node: at } }: { asked: Wish }) {
  if (!subject || subject.variable.constant || at !== node.value) return null;
  const { variable } = subject;
  const value = otherValues(subject).find((other) => wishText(variable, "=", other) === text);
  return value === undefined ? null : (
    <p class="note">
      <button class="link" onClick={() => askWhy({ variable: variable.standsFor ?? variable, value })}>
        How did this search lose that value?
      </button>
    </p>
  );
}

function Answer({ verdict }: { verdict: Verdict }) {
  const { possible, forbidden, complete, conflict, reasoning, nearest, cheapest, notes } = verdict;
  const culprits = conflict?.members.length;
  return (
    <>
      <h2 class={possible ? "granted" : forbidden ? "refused" : undefined}>
        {possible ? "It is possible." : forbidden ? "No solution grants it." : "It is not known whether a solution grants it."}
        {forbidden && culprits !== undefined && (
          <span>
            {culprits === 0
              ? " It cannot hold in the declared domains."
              : ` ${culprits === 1 ? "This forbids" : "Together these forbid"} it${conflict!.minimal ? "" : ", though fewer may do"}:`}
          </span>
        )}
      </h2>
      {!complete && <p class="problem">The time ran out, and this is what is known so far. solve why-not can take longer over it.</p>}
      {conflict && <Culprits conflict={conflict} />}
      {conflict?.repair && <RepairList repair={conflict.repair} />}
      {reasoning?.map((steps, i) => (
        <Steps reasoning={steps} title={reasoning.length > 1 ? `Case ${i + 1}` : "The reasoning"} />
      ))}
      {nearest && <Changes alternative={nearest} kind="nearest" hasRival={cheapest !== undefined} />}
      {cheapest && <Changes alternative={cheapest} kind="cheapest" hasRival />}
      <Notes notes={[...(conflict?.notes ?? []), ...(notes ?? [])]} />
    </>
  );
}

function Steps({ reasoning: { steps, leftOut = 0 }, title }: { reasoning: Reasoning; title: string }) {
  return (
    <>
      <h3>
        {title}
        {leftOut > 0 && `, without its first ${counted(leftOut, "step")}`}
      </h3>
      <ol class="reasoning" start={leftOut + 1}>
        {steps.map((step) => (
          <li title={step.constraint} onClick={() => step.file && showPlace(step)}>
            <b>{step.fact}</b>
            {step.reason && ` because ${step.reason}`} <PlaceLink place={{ file: step.file, line: step.line, name: step.name }} />
            {step.isWished && <span class="ground decision">the wish</span>}
          </li>
        ))}
      </ol>
    </>
  );
}

function Changes({ alternative, kind, hasRival }: { alternative: Alternative; kind: "nearest" | "cheapest"; hasRival: boolean }) {
  const { changes, price, proved } = alternative;
  const isSame = changes.length === 0 && price?.from === price?.to;
  return (
    <section class={kind}>
      <h3>
        {isSame
          ? "This solution grants it already."
          : `The ${kind} solution${proved ? "" : " that was found"} changes ${changes.length ? counted(changes.length, "value") : "only the objective"}`}
        {hasRival && shownAlternative.value !== kind && (
          <button class="link" onClick={() => (shownAlternative.value = kind)}>
            Show it among the domains
          </button>
        )}
      </h3>
      {price && !isSame && <Prices prices={[price]} />}
      <ul class="changes">
        {changes.slice(0, MOST_CHANGES).map(({ variable, fromText, toText }) => (
          <li>
            <code>{variable}</code> {fromText} → <b>{toText}</b>
          </li>
        ))}
        {changes.length > MOST_CHANGES && <li>and {counted(changes.length - MOST_CHANGES, "other")}</li>}
      </ul>
    </section>
  );
}

function Prices({ prices }: { prices: readonly Price[] }) {
  return (
    <ul class="prices">
      {prices.map(({ text, from, to, terms }) => {
        const gain = BigInt(readValue(to)) - BigInt(readValue(from));
        return (
          <li>
            <code>{text}</code> {gain === 0n ? `stays ${from}` : `${from} → ${to}`}{" "}
            {gain !== 0n && <b>{`(${gain > 0 ? "+" : ""}${gain})`}</b>}
            {terms && <Prices prices={terms} />}
          </li>
        );
      })}
    </ul>
  );
}
