import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { InquiryState } from "../inquiry";
import { tabs } from "../tabs";
import { classes, grouped } from "../words";
import { IconButton } from "./icons";

export interface Tab {
  title: string;
  body: ComponentChildren;
  tools?: ComponentChildren;
}

const enlarged = signal<string | undefined>(undefined);

export function Pane({ name, shows }: { name: keyof typeof tabs; shows: readonly Tab[] }) {
  const current = shows.find(({ title }) => title === tabs[name].value) ?? shows[0];
  const isEnlarged = enlarged.value === name;
  return (
    <section class={classes("pane", isEnlarged && "enlarged")} id={name} aria-label={current.title}>
      <header>
        <div class="tabs" role="tablist">
          {shows.map((tab) => (
            <button role="tab" aria-selected={tab === current} onClick={() => (tabs[name].value = tab.title)}>
              {tab.title}
            </button>
          ))}
        </div>
        <div class="tools">
          {current.tools}
          <IconButton
            icon={isEnlarged ? "shrink" : "enlarge"}
            label={isEnlarged ? "Restore the pane" : "Enlarge the pane"}
            onClick={() => (enlarged.value = isEnlarged ? undefined : name)}
          />
        </div>
      </header>
      <div class="body" role="tabpanel" key={current.title}>
        {current.body}
      </div>
    </section>
  );
}

/** Drags the boundary after the element before it. */
export function Splitter({ across }: { across?: boolean }) {
  const resize = (splitter: Element, by: number) => {
    const before = splitter.previousElementSibling as HTMLElement;
    const side = across ? "height" : "width";
    const share = (before.getBoundingClientRect()[side] + by) / splitter.parentElement!.getBoundingClientRect()[side];
    before.style.flex = `0 1 ${Math.min(Math.max(share, 0.12), 0.75) * 100}%`;
  };
  return (
    <div
      class={classes("splitter", across && "across")}
      role="separator"
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={(event) => {
        const box = event.currentTarget.getBoundingClientRect();
        if (event.currentTarget.hasPointerCapture(event.pointerId))
          resize(event.currentTarget, across ? event.clientY - box.top - 4 : event.clientX - box.left - 4);
      }}
    />
  );
}

export function Empty({ children }: { children: ComponentChildren }) {
  return <p class="empty">{children}</p>;
}

/** Stands for an answer that has not come: how far its replay is, or what went wrong. */
export function Waiting({ state, target }: { state: InquiryState<unknown>; target: number }) {
  if (state.error) return <p class="problem">{state.error}</p>;
  return (
    <div class="waiting" role="status">
      <progress max={target || 1} value={state.progress || undefined} aria-label="Replay" />
      {state.progress ? `Running again: node ${grouped(state.progress)} of ${grouped(target)}` : "Running again…"}
    </div>
  );
}
