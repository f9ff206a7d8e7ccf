package prolog

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

func defineStrings(m *Machine) {
	same := func(text string) string { return text }
	for _, c := range []struct {
		name, form string
		convert    func(string) string
	}{
		{"upcase_atom", "atom", strings.ToUpper}, {"downcase_atom", "atom", strings.ToLower},
		{"string_upper", "string", strings.ToUpper}, {"string_lower", "string", strings.ToLower},
		{"text_to_string", "string", same},
		{"$normalize_space", "string", func(text string) string { return strings.Join(strings.Fields(text), " ") }},
	} {
		m.library(c.name, 2, func(m *Machine, args []Term) bool {
			return m.unify(args[1], textTerm(c.convert(m.countText(needText(args[0]))), c.form))
		})
	}
	m.library("string_length", 2, func(m *Machine, args []Term) bool {
		return m.unify(args[1], Int(utf8.RuneCountInString(m.countText(needText(args[0])))))
	})
	m.library("string_code", 3, func(m *Machine, args []Term) bool {
		index := needCount(args[0])
		for _, r := range needText(args[1]) {
			m.step()
			index--
			if index == 0 {
				return m.unify(args[2], Int(r))
			}
		}
		return false
	})
	m.library("$join_text", 3, func(m *Machine, args []Term) bool {
		text := m.countText(needAtomic(args[0]) + needAtomic(args[1]))
		return isVar(args[2]) && m.unify(args[2], String(text)) || text == needName(args[2])
	})
	m.library("number_string", 2, func(m *Machine, args []Term) bool {
		if isVar(args[1]) {
			return m.unify(args[1], String(needAtomic(args[0])))
		}
		n := m.parseNumber(strings.TrimSpace(needText(args[1])))
		return n != nil && m.unify(args[0], n)
	})
	m.library("split_string", 4, splitString)
}

// splitString takes padding off the whole text first, so a separator that is also padding makes no empty parts.
func splitString(m *Machine, args []Term) bool {
	separators, padding := needText(args[1]), needText(args[2])
	text := strings.Trim(m.countText(needText(args[0])), padding)
	var parts []Term
	for {
		m.step()
		text = strings.TrimLeft(text, padding)
		end := strings.IndexAny(text, separators)
		if end < 0 {
			return m.unify(args[3], list(append(parts, String(text))))
		}
		_, size := utf8.DecodeRuneInString(text[end:])
		parts, text = append(parts, String(strings.TrimRight(text[:end], padding))), text[end+size:]
	}
}

// defineCharacters defines '$character_type'(Code, Type), for a known character and a type that is an atom.
func defineCharacters(m *Machine) {
	m.library("$character_type", 2, func(_ *Machine, args []Term) bool {
		r := needCharacter(args[0])
		isAlphanumeric := unicode.IsLetter(r) || unicode.IsDigit(r)
		isGraphic := unicode.IsGraphic(r) && !unicode.IsSpace(r)
		switch name := needAtom(args[1]).String(); name {
		case "alnum":
			return isAlphanumeric
		case "alpha", "csym":
			return isAlphanumeric || r == '_'
		case "csymf":
			return unicode.IsLetter(r) || r == '_'
		case "digit":
			return unicode.IsDigit(r)
		case "upper":
			return unicode.IsUpper(r)
		case "lower":
			return unicode.IsLower(r)
		case "space":
			return unicode.IsSpace(r)
		case "cntrl":
			return unicode.IsControl(r)
		case "ascii":
			return r <= unicode.MaxASCII
		case "graph":
			return isGraphic
		case "print":
			return isGraphic || r == ' '
		case "punct":
			return isGraphic && !isAlphanumeric
		default:
			i := slices.Index([]string{"white", "end_of_line", "newline", "period", "quote", "paren"}, name)
			if i < 0 {
				panic(domainError("char_type", args[1]))
			}
			return strings.ContainsRune([]string{" \t", "\n\r", "\n", ".?!", "'\"`", "()[]{}"}[i], r)
		}
	})
}
