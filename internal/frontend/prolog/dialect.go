package prolog

import (
	"strings"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// A dialectSign is what a word of a program gives away.
type dialectSign uint16

const (
	swiSign dialectSign = 1 << iota
	sicstusSign
	loopSign      // An iterator of a do-loop.
	doSign        // The word do.
	indexicalSign // The neck of an FD predicate.
	choiceSign    // A labeling option that picks variables by their domains.
	blockSign     // A block declaration.
	geostSign     // The constraint whose rules have an operator of their own.
)

// signOfWord takes a name, with its bracket if it has one, or library(Name).
func signOfWord(word string) dialectSign {
	switch word {
	case "ins", "#<==>", "#==>", "#<==", "label(", "tuples_in(", "fd_inf(", "fd_sup(", "zcompare(", "run_propagator(", "put_attr(", "nb_setval(",
		"library(apply)", "library(yall)", "library(readutil)", "library(pairs)", "library(dcg", "library(clp", "library(main)":
		return swiSign
	case "#<=>", "#=>", "#<=", "domain(", "fd_statistics", "fd_statistics(", "fd_global(", "fd_min(", "fd_max(", "bb_put(", "create_mutable(",
		"library(between)", "library(avl)", "library(samsort)", "library(timeout)", "library(mutdict)", "library(sets)", "library(atts)":
		return sicstusSign
	case "foreach(", "for(", "fromto(", "count(", "foreacharg(":
		return loopSign
	case "ff", "ffc", "min", "max":
		return choiceSign
	case "do", "do(":
		return doSign
	case "geost(":
		return geostSign | sicstusSign
	case "+:":
		return indexicalSign | sicstusSign
	}
	return 0
}

// signsIn passes over comments and quotes, and over the predicates that the text defines itself.
func signsIn(text string) (signs dialectSign) {
	used, defined := map[string]bool{}, map[string]bool{}
	for at := 0; at < len(text); {
		length, isWord := nextWord(text[at:])
		if word := text[at : at+length]; isWord && signOfWord(word) != 0 {
			used[word], defined[word] = true, defined[word] || (at == 0 || text[at-1] == '\n') && strings.HasSuffix(word, "(")
		} else if word == "block" && opensDirective(text[:at]) {
			signs |= blockSign
		}
		at += length
	}
	for word := range used {
		if sign := signOfWord(word); !defined[word] || sign == loopSign {
			signs |= sign
		}
	}
	return signs
}

func opensDirective(before string) bool {
	before, isNeck := strings.CutSuffix(strings.TrimRight(before, " \t"), ":-")
	return isNeck && (before == "" || strings.HasSuffix(before, "\n"))
}

// nextWord returns the length of the name, symbol, comment, quotation or other character that text starts with.
func nextWord(text string) (length int, isWord bool) {
	through := func(from int, end string) int {
		if i := strings.Index(text[from:], end); i >= 0 {
			return from + i + len(end)
		}
		return len(text)
	}
	isAlphanumeric := func(c byte) bool {
		return c == '_' || '0' <= c && c <= '9' || 'a' <= c|' ' && c|' ' <= 'z' || c >= 0x80
	}
	isSymbol := func(c byte) bool { return strings.IndexByte(`#$&*+-./:<=>?@\^~`, c) >= 0 }
	span := func(from int, belongs func(byte) bool) int {
		for from < len(text) && belongs(text[from]) {
			from++
		}
		return from
	}
	switch c := text[0]; {
	case c == '%':
		return through(1, "\n"), false
	case strings.HasPrefix(text, "/*"):
		return through(2, "*/"), false
	case strings.HasPrefix(text, "0'"):
		return min(3, len(text)), false
	case c == '\'' || c == '"' || c == '`':
		for length = 1; length < len(text) && text[length] != c && text[length] != '\n'; length++ {
			if text[length] == '\\' {
				length++
			}
		}
		return min(length+1, len(text)), false
	case isSymbol(c):
		return span(1, isSymbol), true
	case !isAlphanumeric(c):
		return 1, false
	}
	if length = span(1, isAlphanumeric); strings.HasPrefix(text, "library(") {
		length = span(length+1, isAlphanumeric)
	}
	if length < len(text) && (text[length] == '(' || text[length] == ')' && strings.HasPrefix(text, "library(")) {
		length++
	}
	return length, true
}

func isFDClause(node *syntax.Node) bool {
	return node.Is("+:", 2) || node.Is("-:", 2) || node.Is("+?", 2) || node.Is("-?", 2)
}

func (s dialectSign) hasLoop() bool { return s&loopSign != 0 && s&doSign != 0 }

// heed defines the operators that would get in the way of other programs, and notes whether pruning can change the order of solutions.
func (m *Machine) heed(signs dialectSign) {
	m.choosesByDomain = m.choosesByDomain || signs&choiceSign != 0
	if signs.hasLoop() {
		m.hasLoops = true
		m.operators.Define(syntax.Operator{Priority: 1100, Type: "xfy", Name: "do"})
	}
	if signs&blockSign != 0 {
		m.operators.Define(syntax.Operator{Priority: 1150, Type: "fx", Name: "block"})
	}
	if signs&geostSign != 0 {
		m.operators.Define(syntax.Operator{Priority: 1200, Type: "xfx", Name: "--->"})
	}
	if signs&indexicalSign != 0 {
		defineRows(m.operators, []syntax.Operator{
			{Priority: 1200, Type: "xfx", Name: "+: -: +? -?"}, {Priority: 550, Type: "xfx", Name: ".."},
			{Priority: 490, Type: "yfx", Name: "?"}, {Priority: 400, Type: "yfx", Name: "/> /<"},
		})
	}
}

// adaptTo settles an open dialect by the signs in a file. One sign of SWI-Prolog outweighs any number of the other.
func (m *Machine) adaptTo(text string) {
	signs := signsIn(text)
	m.heed(signs)
	switch {
	case m.dialect != "":
	case signs&swiSign != 0:
		m.dialect = SWI
	case signs&sicstusSign != 0, signs.hasLoop():
		chosen := m.doubleQuotes
		if m.setDialect(SICStus); chosen != "string" {
			m.doubleQuotes = chosen
		}
	}
	if m.dialect == SICStus && !m.hasSICStusOperators {
		m.hasSICStusOperators = true
		defineRows(m.operators, []syntax.Operator{
			{Priority: 1150, Type: "fx", Name: "mode"}, {Priority: 1100, Type: "xfy", Name: "do"}, {Priority: 500, Type: "yfx", Name: `\`},
		})
	}
}

// defineRows takes several names in one row, apart by spaces.
func defineRows(operators *syntax.Operators, rows []syntax.Operator) {
	for _, row := range rows {
		for name := range strings.FieldsSeq(row.Name) {
			operators.Define(syntax.Operator{Priority: row.Priority, Type: row.Type, Name: name})
		}
	}
}
