package prolog

import (
	"strings"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// textTerm returns text as "codes", "chars", an "atom" or a "string".
func textTerm(text, form string) Term {
	switch form {
	case "codes":
		return listOf([]rune(text), func(r rune) Term { return Int(r) })
	case "chars":
		return listOf([]rune(text), func(r rune) Term { return atom(string(r)) })
	case "atom":
		return atom(text)
	}
	return String(text)
}

func defineText(m *Machine) {
	as := func(form string) func(*Machine, string) Term {
		return func(_ *Machine, text string) Term { return textTerm(text, form) }
	}
	for _, c := range []struct {
		name  string
		first func(*Machine, string) Term
		form  string
	}{
		{"atom_codes", as("atom"), "codes"}, {"atom_chars", as("atom"), "chars"}, {"atom_string", as("atom"), "string"},
		{"name", (*Machine).numberOrAtom, "codes"}, {"string_codes", as("string"), "codes"}, {"string_chars", as("string"), "chars"},
		{"number_codes", (*Machine).needNumber, "codes"}, {"number_chars", (*Machine).needNumber, "chars"},
	} {
		m.library(c.name, 2, func(m *Machine, args []Term) bool {
			if isVar(args[0]) {
				return m.unify(args[0], c.first(m, m.countText(needText(args[1]))))
			}
			text := needText(args[0])
			if !strings.Contains(c.name, "string") {
				text = needName(args[0])
			}
			if given, isString := deref(args[1]).(String); isString {
				return text == string(given)
			}
			return m.unify(args[1], textTerm(m.countText(text), c.form))
		})
	}
	m.library("char_code", 2, func(m *Machine, args []Term) bool {
		if isVar(args[0]) {
			return m.unify(args[0], atom(string(needCharacter(Int(needInt(args[1]))))))
		}
		return m.unify(args[1], Int(needCharacter(needAtom(args[0]))))
	})
	m.library("atom_length", 2, func(m *Machine, args []Term) bool {
		return m.unify(args[1], Int(utf8.RuneCountInString(m.countText(needAtomic(args[0])))))
	})
	m.library("atom_number", 2, func(m *Machine, args []Term) bool {
		if isVar(args[0]) {
			return m.unify(args[0], atom(needAtomic(args[1])))
		}
		n := m.parseNumber(needAtomic(args[0]))
		return n != nil && m.unify(args[1], n)
	})
	m.library("atomic_list_concat", 3, atomicListConcat)
	m.nondeterministic("sub_atom", 5, func(m *Machine, args []Term) retry { return m.subText(args, "atom") })
	m.nondeterministic("sub_string", 5, func(m *Machine, args []Term) retry { return m.subText(args, "string") })
}

// countText tells the watchdog of a pass over text.
func (m *Machine) countText(text string) string {
	m.reserveText(len(text))
	return text
}

func (m *Machine) subText(args []Term, form string) retry {
	text, counts, sub := []rune(m.countText(needName(args[0]))), list(args[1:4]), deref(args[4])
	// Each count lies in a range, which is one value if it is given.
	var low, high [3]int
	for i, count := range args[1:4] {
		high[i] = len(text)
		if !isVar(count) {
			low[i], high[i] = needCount(count), min(needCount(count), len(text))
		}
	}
	if !isVar(sub) {
		sub = textTerm(needName(sub), form)
		size := utf8.RuneCountInString(needAtomic(sub))
		low[1], high[1] = max(low[1], size), min(high[1], size)
	}
	if low[0] > high[0] || low[1] > high[1] || low[2] > high[2] {
		return m.each(sub, nil)
	}
	shortest := func(before int) int { return max(low[1], len(text)-before-high[2]) }
	before, last := max(low[0], len(text)-high[1]-high[2]), min(high[0], len(text)-low[1]-low[2])
	length := shortest(before)
	return func() (succeeded, more bool) {
		if before > last {
			return false, false
		}
		succeeded = m.unify(counts, list([]Term{Int(before), Int(length), Int(len(text) - before - length)})) &&
			m.unify(sub, textTerm(m.countText(string(text[before:before+length])), form))
		length++
		if length > min(high[1], len(text)-before-low[2]) {
			before++
			length = shortest(before)
		}
		return succeeded, before <= last
	}
}

// parseNumber returns nil if text is not a number.
func (m *Machine) parseNumber(text string) Term {
	if !strings.HasPrefix(text, "+-") {
		text = strings.TrimPrefix(text, "+")
	}
	node := syntax.ParseNumber(text)
	if node == nil {
		return nil
	}
	n, _ := m.termOf(node, nil)
	return n
}

func (m *Machine) numberOrAtom(text string) Term {
	if n := m.parseNumber(text); n != nil {
		return n
	}
	return atom(text)
}

func (m *Machine) needNumber(text string) Term {
	n := m.parseNumber(strings.TrimLeft(text, " \t\n"))
	if n == nil {
		panic(isoError(compound("syntax_error", atom("illegal_number"))))
	}
	return n
}

func atomicListConcat(m *Machine, args []Term) bool {
	separator := needAtomic(args[1])
	if !m.isGround(args[0]) && separator != "" {
		parts := strings.Split(needAtomic(args[2]), separator)
		return m.unify(args[0], listOf(parts, func(part string) Term { return atom(part) }))
	}
	var parts []string
	size := 0
	for _, item := range needList(args[0]) {
		parts = append(parts, needAtomic(item))
		size += len(parts[len(parts)-1]) + len(separator)
	}
	m.reserveText(size)
	return m.unify(args[2], atom(strings.Join(parts, separator)))
}
