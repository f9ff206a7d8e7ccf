// Just enough colour to tell code from comments, in Prolog, MiniZinc and Go.

const LONGEST_LINE = 2000;

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const BLOCK_COMMENT = String.raw`/\*.*?(?:\*/|$)`;

const KEYWORDS = {
  prolog: String.raw`:-|\?-|-->|#[<=>\\/]+|\b(?:in|ins|is)\b`,
  zinc: String.raw`\b(?:array|bool|constraint|else|elseif|endif|enum|exists|forall|function|if|in|include|int|let|maximize|minimize|of|output|predicate|satisfy|set|solve|then|var|where)\b`,
  go: String.raw`\b(?:const|else|for|func|if|import|package|range|return|type|var)\b`,
};

function tokensOf(file: string): RegExp {
  const language = /\.(mzn|fzn|dzn|json)$|\(compiled\)$/i.test(file) ? "zinc" : /\.go$/i.test(file) ? "go" : "prolog";
  const lineComment = language === "go" ? "//.*" : "%.*";
  return new RegExp(
    String.raw`(?<comment>${lineComment}|${BLOCK_COMMENT})|(?<quoted>${QUOTED})|(?<keyword>${KEYWORDS[language]})|(?<numeral>\b\d+\b)`,
    "g",
  );
}

/** For each line, whether it starts inside a block comment. */
export function commentStarts(lines: readonly string[]): boolean[] {
  let isInside = false;
  return lines.map((line) => {
    const startsInside = isInside;
    const [opening, closing] = [line.lastIndexOf("/*"), line.lastIndexOf("*/")];
    if (closing > opening) isInside = false;
    else if (opening >= 0 && !/["'%]/.test(line.slice(0, opening))) isInside = true;
    return startsInside;
  });
}

export function colouredLine(whole: string, startsInComment: boolean, file: string) {
  const line = whole.length > LONGEST_LINE ? `${whole.slice(0, LONGEST_LINE)}…` : whole;
  let done = !startsInComment ? 0 : line.includes("*/") ? line.indexOf("*/") + 2 : line.length;
  const parts = [<span class="comment">{line.slice(0, done)}</span>];
  const tokens = Object.assign(tokensOf(file), { lastIndex: done });
  for (const token of line.matchAll(tokens)) {
    const kind = Object.keys(token.groups!).find((name) => token.groups![name]);
    parts.push(<>{line.slice(done, token.index)}</>, <span class={kind}>{token[0]}</span>);
    done = token.index + token[0].length;
  }
  return [...parts, line.slice(done)];
}
