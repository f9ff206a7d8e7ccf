const digits = new Intl.NumberFormat("en");
const roughly = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 2 });

export const grouped = (count: number) => digits.format(count);

export function short(count: number): string {
  return count === Infinity ? "∞" : count < 1000 ? String(count) : count < 1e15 ? roughly.format(count) : count.toExponential(0);
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${(seconds * 1000).toFixed(seconds < 0.01 ? 1 : 0)} ms` : `${seconds.toFixed(seconds < 100 ? 1 : 0)} s`;
}

/** "A, B and C", or "A, B and 7 more". */
export function listed(items: readonly string[], most = 6): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

export function clipped(text: string, most: number): string {
  return text.length > most ? text.slice(0, Math.max(most - 1, 1)) + "…" : text;
}

export const capitalized = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export const baseName = (file: string) => file.replace(/^.*[\\/]/, "");

export function placeText({ file, line }: { file?: string; line?: number }): string {
  return file ? baseName(file) + (line ? `:${line}` : "") : "";
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export const classes = (...names: (string | false | undefined)[]) => names.filter(Boolean).join(" ");
