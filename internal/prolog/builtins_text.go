package prolog

import (
	"strings"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/syntax"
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
		{"string_codes", as("string"), "codes"}, {"string_chars", as("string"), "chars"},
		{"number_codes", (*Machine).needNumber, "codes"}, {"number_chars", (*Machine).needNumber, "chars"},
	} {
		m.library(c.name, 2, func(m *Machine, args []Term) bool {
			if isVar(args[0]) {
				return m.unify(args[0], c.first(m, needText(args[1])))
			}
			return m.unify(args[1], textTerm(needAtomic(args[0]), c.form))
		})
	}
	m.library("char_code", 2, func(m *Machine, args []Term) bool {
		if isVar(args[0]) {
			return m.unify(args[0], atom(string(needCharacter(Int(needInt(args[1]))))))
		}
		return m.unify(args[1], Int(needCharacter(needAtom(args[0]))))
	})
	m.library("atom_length", 2, func(m *Machine, args []Term) bool {
		return m.unify(args[1], Int(utf8.RuneCountInString(needAtomic(args[0]))))
	})
	m.library("atom_number", 2, func(m *Machine, args []Term) bool {
		if isVar(args[0]) {
			return m.unify(args[0], atom(needAtomic(args[1])))
		}
		n := m.parseNumber(needAtomic(args[0]))
		return n != nil && m.unify(args[1], n)
	})
	m.library("atomic_list_concat", 3, atomicListConcat)
}

// parseNumber returns nil if text is not a number.
func (m *Machine) parseNumber(text string) Term {
	text = strings.TrimLeft(text, " \t\n")
	if !strings.HasPrefix(text, "+-") {
		text = strings.TrimPrefix(text, "+")
	}
	node, err := m.newReader(text + " .").Only()
	if err != nil || node.Kind != syntax.Integer && node.Kind != syntax.Float || node.Column != 1 {
		return nil
	}
	n, _ := m.termOf(node)
	return n
}

func (m *Machine) needNumber(text string) Term {
	n := m.parseNumber(text)
	if n == nil {
		panic(isoError(compound("syntax_error", atom("illegal_number"))))
	}
	return n
}

func atomicListConcat(m *Machine, args []Term) bool {
	separator := needAtomic(args[1])
	if len(m.variablesOf(args[0])) > 0 && separator != "" {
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
