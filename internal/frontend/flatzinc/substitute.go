package flatzinc

import (
	"slices"
	"strconv"
	"strings"
)

// This file puts values in place of names in a piece of MiniZinc source.

// longestValue is the most that is put in place of a name. A longer value would bury the expression.
const longestValue = 48

// A binding gives a loop variable or a predicate's parameter its value.
type binding struct {
	name, value string
	// loops has a bit for each loop variable that the value shows, by its place on the path.
	loops uint64
}

// Substituted returns source with the values of its loop variables, which bindings gives as "n=Cy, d=3".
// Those that the source has no place for follow it, as in "x[3] > 0, with j=2".
func Substituted(source, bindings string) string {
	if bindings == "" {
		return source
	}
	loops := splitOutside(bindings, ',')
	var scope []binding
	for i, loop := range loops {
		name, value, _ := strings.Cut(loop, "=")
		scope = append(scope, binding{name, value, 1 << i})
	}
	text, shown := substitute(source, scope)
	return withLoops(text, ", with ", loops, shown)
}

func withLoops(text, separator string, loops []string, shown uint64) string {
	for i, loop := range loops {
		if shown&(1<<i) == 0 {
			text, separator = text+separator+loop, ", "
		}
	}
	return text
}

// substitute also returns the loop variables whose values it has put in. Later bindings hide earlier ones.
func substitute(source string, scope []binding) (text string, shown uint64) {
	type use struct{ at, binding int }
	var buffer [16]use
	uses, rebound := buffer[:0], []int(nil)
	for at := 0; at < len(source) && len(scope) > 0; {
		end := wordEnd(source, at)
		b := len(scope) - 1
		for b >= 0 && scope[b].name != source[at:end] {
			b--
		}
		switch {
		case b < 0 || len(scope[b].value) > longestValue || isLabel(source, at, end):
		case isDeclared(source, at, end):
			rebound = append(rebound, b)
		default:
			uses = append(uses, use{at, b})
		}
		at = end
	}
	var out strings.Builder
	copied := 0
	for _, u := range uses {
		if slices.Contains(rebound, u.binding) {
			continue
		}
		b := scope[u.binding]
		end, value := u.at+len(b.name), b.value
		if isCompound(value) && !isDelimited(source, u.at, end) {
			value = "(" + value + ")"
		}
		out.Grow(len(source) - copied + len(value))
		out.WriteString(source[copied:u.at])
		out.WriteString(value)
		copied, shown = end, shown|b.loops
	}
	if copied == 0 {
		return source, 0
	}
	out.WriteString(source[copied:])
	return foldConstants(out.String()), shown
}

func isWordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z' || c >= 0x80
}

// wordEnd goes past a word, a string, a quoted name, or else one byte.
func wordEnd(text string, at int) int {
	if quote := text[at]; quote == '"' || quote == '\'' {
		return at + strings.IndexByte(text[at+1:], quote) + 2
	}
	end := at + 1
	for isWordByte(text[at]) && end < len(text) && isWordByte(text[end]) {
		end++
	}
	return end
}

// neighbours returns what stands before and after a word, without the spaces between.
func neighbours(text string, at, end int) (before, after string) {
	return strings.TrimRight(text[:at], " "), strings.TrimLeft(text[end:], " ")
}

// isLabel reports whether a word names a field or a function, and so no variable.
func isLabel(text string, at, end int) bool {
	before, after := neighbours(text, at, end)
	return strings.HasSuffix(before, ".") && !strings.HasSuffix(before, "..") || strings.HasPrefix(after, "(") ||
		strings.HasPrefix(after, ":") && !strings.HasPrefix(after, "::") && (strings.HasSuffix(before, "(") || strings.HasSuffix(before, ","))
}

// isDeclared reports whether a let or a generator declares a word anew.
func isDeclared(text string, at, end int) bool {
	before, after := neighbours(text, at, end)
	if strings.HasSuffix(before, ":") {
		return strings.Contains(before, "let")
	}
	if before == "" || !strings.ContainsRune("(,|", rune(before[len(before)-1])) {
		return false
	}
	for len(after) > 1 && after[0] == ',' {
		after = strings.TrimLeft(after[1:], " ")
		after = strings.TrimLeft(after[min(wordEnd(after+" ", 0), len(after)):], " ")
	}
	if !strings.HasPrefix(after, "in ") && !strings.HasPrefix(after, "= ") {
		return false
	}
	rest := after[closerOf(after):] // A generator's parentheses have others after them, and a test such as (i in s) has none.
	if inside, isParenthesis := strings.CutPrefix(rest, ")"); isParenthesis {
		return strings.HasPrefix(strings.TrimLeft(inside, " "), "(")
	}
	return strings.Contains(before, "|")
}

// closerOf returns where a bracket is closed that was opened before the text, or else its length.
func closerOf(text string) int {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
		if depth < 0 {
			return i
		}
	}
	return len(text)
}

// isCompound reports whether an expression has an operator outside all brackets.
func isCompound(text string) bool {
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '(' || c == '[' || c == '{':
			i += closerOf(text[i+1:]) + 1
		case !isWordByte(c) && (c != '.' || strings.HasPrefix(text[i:], "..")):
			return true
		}
	}
	return false
}

func isDelimited(text string, at, end int) bool {
	before, after := neighbours(text, at, end)
	return (before == "" || strings.ContainsRune("[(,", rune(before[len(before)-1]))) && (after == "" || strings.ContainsRune("]),", rune(after[0])))
}

// foldConstants works out each index or argument that is only numbers, so that x[3+1] reads x[4].
func foldConstants(text string) string {
	for at := 0; at < len(text); at++ {
		if c := text[at]; c != '[' && c != '(' && c != ',' {
			continue
		}
		rest := strings.TrimLeft(text[at+1:], " ")
		after := strings.TrimLeft(rest, "0123456789+-* ")
		if after == "" || !strings.ContainsRune("]),", rune(after[0])) {
			continue
		}
		if value, isSum := evaluate(rest[:len(rest)-len(after)]); isSum {
			text = text[:len(text)-len(rest)] + strconv.FormatInt(value, 10) + after
		}
	}
	return text
}

// evaluate takes a sum of products that has an operator, and too few digits to overflow.
func evaluate(text string) (sum int64, ok bool) {
	const mostDigits = 18
	if len(text) < len("1+1") || len(text) > mostDigits || !strings.ContainsAny(text[1:], "+-*") {
		return 0, false
	}
	terms := strings.ReplaceAll(strings.ReplaceAll(text, " ", ""), "-", "+-")
	for term := range strings.SplitSeq(strings.TrimPrefix(terms, "+"), "+") {
		product := int64(1)
		for factor := range strings.SplitSeq(term, "*") {
			number, err := strconv.ParseInt(factor, 10, 64)
			if err != nil {
				return 0, false
			}
			product *= number
		}
		sum += product
	}
	return sum, true
}
