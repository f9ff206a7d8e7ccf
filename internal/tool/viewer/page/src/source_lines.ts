import { type Signal, signal } from "@preact/signals";
import { ask, sourceRequest } from "./server";
import type { Place, SourceText } from "./wire";

const files = new Map<string, Signal<readonly string[]>>();

function linesOf(file: string): readonly string[] {
  if (!files.has(file)) {
    const lines = signal<readonly string[]>([]);
    files.set(file, lines);
    ask<SourceText>(sourceRequest(file)).then(
      ({ text }) => (lines.value = text.split("\n")),
      () => {}, // The Source pane says what is wrong with a file.
    );
  }
  return files.get(file)!.value;
}

/** What a line says, without the keyword, name and comment around its constraint. It is empty until the file has been read. */
export function statementAt({ file, line }: Place): string {
  const lines = file && line ? linesOf(file).slice(line - 1, line + 1) : [];
  const bare = (text: string) =>
    text
      .slice(0, 400)
      .replace(/^\s*(constraint\b\s*(::\s*"[^"]*")?|\/\\|\\\/)/, "")
      .replace(/%[^"']*$/, "")
      .replace(/\s+/g, " ")
      .replace(/^ |[ ;,]+$/g, "");
  const [own = "", next = ""] = lines.map(bare);
  // A line that only opens something says little by itself.
  return /^(solve|)$|[([]$/.test(own) ? `${own} ${next}`.trim() : own;
}
