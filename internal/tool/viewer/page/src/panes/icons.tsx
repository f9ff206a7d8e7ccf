import type { SearchNode } from "../view";

const ICONS = {
  previous: "M10 3.5 5.5 8l4.5 4.5",
  next: "M6 3.5 10.5 8 6 12.5",
  rewind: "M8 3.5 3.5 8 8 12.5M12.5 3.5 8 8l4.5 4.5",
  forward: "M3.5 3.5 8 8l-4.5 4.5M8 3.5 12.5 8 8 12.5",
  minus: "M3.5 8h9",
  plus: "M3.5 8h9M8 3.5v9",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  fold: "M8 3l5.5 10h-11z",
  enlarge: "M9.5 2.5h4v4M13.5 2.5 9 7M6.5 13.5h-4v-4M2.5 13.5 7 9",
  shrink: "M13 7H9V3M9 7l4.5-4.5M3 9h4v4M7 9l-4.5 4.5",
  theme: "M13.5 9.5A5.8 5.8 0 1 1 6.5 2.5a4.8 4.8 0 0 0 7 7z",
  help: "M5.5 6a2.5 2.5 0 1 1 3.8 2.1C8.5 8.6 8 9 8 10M8 12.8v.1",
};

export function Icon({ name }: { name: keyof typeof ICONS }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  id?: string;
  icon: keyof typeof ICONS;
  label: string;
  pressed?: boolean;
  onClick(): void;
}

export function IconButton({ id, icon, label, pressed, onClick }: IconButtonProps) {
  return (
    <button id={id} type="button" class="tool" title={label} aria-label={label} aria-pressed={pressed} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

const GLYPHS = {
  branch: "M6 1.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9z",
  fail: "M2 2h8v8H2z",
  solution: "M6 .3 11.3 6 6 11.7.7 6z",
  folded: "M6 .8 11.5 11H.5z",
};

export function NodeGlyph({ result }: { result: SearchNode["result"] | "folded" }) {
  return (
    <svg class={`glyph ${result}`} viewBox="0 0 12 12" aria-hidden="true">
      <path d={GLYPHS[result]} />
    </svg>
  );
}

/** A fold's arrow, or the room for one. */
export function Twisty({ open, toggle }: { open: boolean | undefined; toggle(): void }) {
  if (open === undefined) return <span class="twisty" />;
  const onClick = (event: Event) => {
    event.stopPropagation();
    toggle();
  };
  return (
    <button class="twisty" tabIndex={-1} aria-expanded={open} aria-label={open ? "Fold" : "Unfold"} onClick={onClick}>
      <Icon name="next" />
    </button>
  );
}
