package syntax

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// FormatFloat writes the shortest text that reads back as the same float.
func FormatFloat(f float64) string {
	switch {
	case math.IsNaN(f):
		return "1.5NaN"
	case math.IsInf(f, 1):
		return "1.0Inf"
	case math.IsInf(f, -1):
		return "-1.0Inf"
	}
	format := byte('f')
	if size := math.Abs(f); size != 0 && (size < 1e-4 || size >= 1e15) {
		format = 'e'
	}
	mantissa, exponent, hasExponent := strings.Cut(strconv.FormatFloat(f, format, -1, 64), "e")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	if hasExponent {
		return mantissa + "e" + exponent[:1] + strings.TrimLeft(exponent[1:], "0")
	}
	return mantissa
}

// QuoteAtom puts name in quotes if it would not read back as one atom without them.
func QuoteAtom(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	switch {
	case name == EmptyList, name == "{}", name == "!", name == ";":
	case unicode.IsLetter(first) && !startsVariable(first) && consistsOf(name, isAlphanumeric):
	case name != "" && name != "." && !strings.HasPrefix(name, "/*") && consistsOf(name, isSymbol):
	default:
		return quote(name, '\'')
	}
	return name
}

// IsVariableName reports whether name reads as a variable.
func IsVariableName(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return startsVariable(first) && consistsOf(name, isAlphanumeric)
}

func consistsOf(text string, accept func(rune) bool) bool {
	for _, r := range text {
		if !accept(r) {
			return false
		}
	}
	return true
}

func quote(text string, mark rune) string {
	quoted := append(make([]byte, 0, len(text)+4), byte(mark))
	for _, r := range text {
		switch {
		case r == mark || r == '\\':
			quoted = append(quoted, '\\', byte(r))
		case '\a' <= r && r <= '\r':
			quoted = append(quoted, '\\', escapeLetters[strings.IndexRune(escapedRunes, r)])
		case !unicode.IsPrint(r):
			quoted = append(strconv.AppendInt(append(quoted, `\x`...), int64(r), 16), '\\')
		default:
			quoted = utf8.AppendRune(quoted, r)
		}
	}
	return string(append(quoted, byte(mark)))
}
