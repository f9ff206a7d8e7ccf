import { showNogood } from "../nogood";
import type { Place } from "../wire";
import { grouped, placeText } from "../words";
import { showPlace } from "./source";

const MOST_LINES = 24;

function Link({ act, title, children }: { act: () => void; title?: string; children: string }) {
  const onClick = (click: Event) => {
    click.stopPropagation();
    act();
  };
  return (
    <button class="link" title={title} onClick={onClick}>
      {children}
    </button>
  );
}

/** Leads to the node where a nogood was learnt. */
export function LearntLink({ number }: { number: number }) {
  return (
    <span class="learnt-at">
      <Link act={() => showNogood(number)} title="Show how this nogood was derived">{`learnt at node ${grouped(number)}`}</Link>
    </span>
  );
}

/** Names each file once. */
export function LineLinks({ lines }: { lines: readonly Place[] }) {
  return (
    <span class="line-links">
      {lines.slice(0, MOST_LINES).map((place, i) => (
        <>
          {i > 0 && ", "}
          <Link act={() => showPlace(place)} title={place.file}>
            {place.file === lines[i - 1]?.file ? String(place.line) : placeText(place)}
          </Link>
        </>
      ))}
      {lines.length > MOST_LINES && ` and ${grouped(lines.length - MOST_LINES)} more`}
    </span>
  );
}
