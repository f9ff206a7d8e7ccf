package minizinc

import (
	"strings"
	"unicode/utf8"
)

// A token is a word, a literal or an operator of MiniZinc source.
type token struct {
	text string
	at   int
	// span is how many tokens further the bracket that this one opens is closed, or 0.
	span int
}

func (t token) end() int { return t.at + len(t.text) }

// tokens are a stretch of source whose brackets match. The compiler reports any fault in the source, so none is reported here.
type tokens []token

func (ts tokens) end() int { return ts[len(ts)-1].end() }

func tokenize(text string) (all tokens) {
	var open []int
	for at := skipLayout(text, 0); at < len(text); at = skipLayout(text, at) {
		t := token{text: text[at:tokenEnd(text, at)], at: at}
		switch t.text {
		case "(", "[", "{", "if", "case":
			open = append(open, len(all))
		case ")", "]", "}", "endif", "endcase":
			if last := len(open) - 1; last >= 0 {
				all[open[last]].span, open = len(all)-open[last], open[:last]
			}
		}
		all, at = append(all, t), t.end()
	}
	return all
}

func skipLayout(text string, at int) int {
	past := func(closer string, from int) int {
		if i := strings.Index(text[from:], closer); i >= 0 {
			return from + i + len(closer)
		}
		return len(text)
	}
	for at < len(text) {
		switch {
		case text[at] <= ' ':
			at++
		case text[at] == '%':
			at = past("\n", at)
		case strings.HasPrefix(text[at:], "/*"):
			at = past("*/", at+len("/*"))
		default:
			return at
		}
	}
	return at
}

func isWordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

func tokenEnd(text string, at int) int {
	switch c := text[at]; {
	case isWordByte(c):
		for at < len(text) && isWordByte(text[at]) {
			at++
		}
		return at
	case c == '"':
		return stringEnd(text, at)
	case c == '\'' || c == '`':
		return at + strings.IndexByte(text[at+1:], c) + 2 // Just itself if it is never closed.
	}
	for _, operator := range []string{"<->", "->", "<-", `\/`, `/\`, "::", "==", "!=", "<=", ">="} {
		if strings.HasPrefix(text[at:], operator) {
			return at + len(operator)
		}
	}
	_, size := utf8.DecodeRuneInString(text[at:])
	return at + size
}

// stringEnd goes past the expressions that a string has in \( and ), and the strings in those.
func stringEnd(text string, at int) int {
	inside := []int{0} // For each open string, how many brackets of its expression are open.
	for at++; at < len(text) && len(inside) > 0; at++ {
		switch depth := &inside[len(inside)-1]; {
		case *depth == 0 && text[at] == '\\':
			if at++; at < len(text) && text[at] == '(' {
				*depth++
			}
		case *depth == 0 && text[at] == '"':
			inside = inside[:len(inside)-1]
		case *depth == 0:
		case text[at] == '"':
			inside = append(inside, 0)
		case text[at] == '(':
			*depth++
		case text[at] == ')':
			*depth--
		}
	}
	return min(at, len(text))
}

// index finds the first of some words outside all brackets, or returns -1.
func (ts tokens) index(words ...string) int {
	for i := 0; i < len(ts); i += ts[i].span + 1 {
		for _, word := range words {
			if ts[i].text == word {
				return i
			}
		}
	}
	return -1
}

// split cuts at each of some words outside all brackets.
func (ts tokens) split(words ...string) (parts []tokens) {
	for i := ts.index(words...); i >= 0; i = ts.index(words...) {
		parts, ts = append(parts, ts[:i]), ts[i+1:]
	}
	return append(parts, ts)
}

// group returns what the bracket at the start holds, and what follows it.
func (ts tokens) group(opener string) (inside, rest tokens, found bool) {
	if len(ts) == 0 || ts[0].text != opener || ts[0].span == 0 || ts[0].span >= len(ts) {
		return nil, ts, false
	}
	return ts[1:ts[0].span], ts[ts[0].span+1:], true
}

// has looks inside brackets too.
func (ts tokens) has(words ...string) bool {
	for i := range ts {
		if ts[i:i+1].index(words...) == 0 {
			return true
		}
	}
	return false
}

// String gives the source on one line, without its comments.
func (ts tokens) String() string {
	var text strings.Builder
	for i, t := range ts {
		if i > 0 && t.at > ts[i-1].end() {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}
