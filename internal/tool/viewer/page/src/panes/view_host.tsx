import type { ReadonlySignal } from "@preact/signals";
import { render } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { detail, goToNumber, node, scene } from "../state";
import type { Host, Scene, View } from "../view";
import { askWhy } from "../why";
import { classes, messageOf } from "../words";
import { Empty, Waiting } from "./pane";
import { useRoom } from "./room";

const svg: Host["svg"] = (tag, attributes = {}, ...children) => {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.replace(/^on/, "").toLowerCase(), value);
    else if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
};

/** Runs a view, and keeps its faults inside its pane. The last picture stays, dimmed, while the next node loads. */
export function ViewHost({ view, shows = scene }: { view: View; shows?: ReadonlySignal<Scene | undefined> }) {
  const [element, { width, height }] = useRoom<HTMLDivElement>();
  const [outcome, setOutcome] = useState<{ applies?: boolean; fault?: string }>({ applies: true });
  const now = shows.value;
  useLayoutEffect(() => {
    if (!now || width === 0) return;
    const host: Host = { width, height, svg, go: goToNumber, why: (variable, value) => askWhy({ variable, value }) };
    try {
      const applies = view.applies?.(now) ?? true;
      if (applies) view.draw(element.current!, now, host);
      setOutcome({ applies });
    } catch (error) {
      setOutcome({ fault: messageOf(error) });
    }
  }, [view, now, width, height]);
  useLayoutEffect(() => {
    const drawn = element.current!;
    return () => render(null, drawn);
  }, []);
  return (
    <>
      <div
        ref={element}
        class={classes("view", !now && "stale", (!outcome.applies || (!now && detail.state.value.error !== undefined)) && "unused")}
        inert={!now}
      />
      <div class="overlay">
        {!now && <Waiting state={detail.state.value} target={node.value} />}
        {now && outcome.fault !== undefined && <p class="problem">{`${view.title}: ${outcome.fault}`}</p>}
        {now && outcome.applies === false && <Empty>{view.title} has nothing to show here.</Empty>}
      </div>
    </>
  );
}
