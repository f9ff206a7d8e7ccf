package syntax

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	escapeLetters = `abfnrtves\'"` + "`"
	escapedRunes  = "\a\b\f\n\r\t\v\x1b \\'\"`"
	maxRadix      = 36
	maxDigits     = 200_000 // Converting them takes quadratic time.
)

func digitValue(r rune) int {
	switch {
	case isDigit(r):
		return int(r - '0')
	case 'a' <= r && r <= 'z':
		return int(r-'a') + 10
	case 'A' <= r && r <= 'Z':
		return int(r-'A') + 10
	}
	return maxRadix
}

// digits reads digits of the radix, which "_" may group.
func (l *lexer) digits(radix int) string {
	return strings.ReplaceAll(l.takeWhile(func(r rune) bool {
		return digitValue(r) < radix || r == '_' && digitValue(l.peekAt(1)) < radix
	}), "_", "")
}

func (l *lexer) number(t *token) {
	start := l.offset
	defer func() { t.text = l.text[start:l.offset] }()
	t.kind = integer
	digits, radix := l.digits(10), 10
	if digits == "0" && l.peek() == '\'' {
		l.advance()
		t.magnitude = uint64(l.characterCode())
		return
	}
	if marked := markedRadix(digits, l.peek()); digitValue(l.peekAt(1)) < marked {
		l.advance()
		digits, radix = l.digits(marked), marked
	} else if fraction := l.fraction(); fraction != "" {
		value, err := strconv.ParseFloat(digits+fraction, 64)
		if err != nil {
			fail(t.Position, "this number is too large for a float")
		}
		t.kind, t.float = float, l.special(value)
		return
	}
	var err error
	if t.magnitude, err = strconv.ParseUint(digits, radix, 64); err != nil {
		if len(digits) > maxDigits {
			fail(t.Position, "this integer has more than %d digits", maxDigits)
		}
		t.big, _ = new(big.Int).SetString(digits, radix)
	}
}

// special reads the suffix of 1.0Inf and 1.5NaN.
func (l *lexer) special(value float64) float64 {
	switch rest := l.text[l.offset:]; {
	case strings.HasPrefix(rest, "Inf"):
		value = math.Inf(1)
	case strings.HasPrefix(rest, "NaN"):
		value = math.NaN()
	default:
		return value
	}
	for range len("Inf") {
		l.advance()
	}
	return value
}

// markedRadix recognises 0x, 0o, 0b and 16'. It returns 0 for anything else.
func markedRadix(digits string, mark rune) int {
	if radix, err := strconv.Atoi(digits); mark == '\'' && err == nil && 2 <= radix && radix <= maxRadix {
		return radix
	}
	switch digits + string(mark) {
	case "0x":
		return 16
	case "0o":
		return 8
	case "0b":
		return 2
	}
	return 0
}

// fraction reads what makes a number a float: decimals, an exponent or both.
func (l *lexer) fraction() string {
	start := l.offset
	if l.peek() == '.' && isDigit(l.peekAt(1)) {
		l.advance()
		l.takeWhile(isDigit)
	}
	if r := l.peek(); r == 'e' || r == 'E' {
		sign := l.peekAt(1)
		if isDigit(sign) || (sign == '+' || sign == '-') && isDigit(l.peekAt(2)) {
			l.advance()
			l.advance()
			l.takeWhile(isDigit)
		}
	}
	return l.text[start:l.offset]
}

// characterCode reads the character after 0'.
func (l *lexer) characterCode() rune {
	at := l.at
	r := l.advance()
	switch {
	case r == '\\':
		r = l.escape(at)
	case r == '\'' && l.peek() == '\'':
		l.advance()
	}
	if r == noRune {
		fail(at, "expected a character after 0'")
	}
	return r
}

func (l *lexer) quoted() string {
	start := l.at
	quote := l.advance()
	var text strings.Builder
	for {
		at := l.at
		r := l.advance()
		switch {
		case r == noRune, r == '\n':
			fail(start, "this %c has no closing %c on its line", quote, quote)
		case r == quote && l.peek() != quote:
			return text.String()
		case r == quote:
			l.advance()
		case r == '\\':
			r = l.escape(at)
		}
		if r != noRune {
			text.WriteRune(r)
		}
	}
}

// escape reads what follows a backslash. It returns noRune for the escapes
// that only join lines.
func (l *lexer) escape(at Position) rune {
	if digitValue(l.peek()) < 8 {
		return l.numericEscape(at, 8)
	}
	r := l.advance()
	if i := strings.IndexRune(escapeLetters, r); i >= 0 {
		return rune(escapedRunes[i])
	}
	switch r {
	case '\n':
	case 'c':
		l.takeWhile(isLayout)
	case 'x':
		return l.numericEscape(at, 16)
	case 'u':
		return l.unicodeEscape(at, 4)
	case 'U':
		return l.unicodeEscape(at, 8)
	default:
		fail(at, `unknown escape; write \\ for a backslash`)
	}
	return noRune
}

func (l *lexer) numericEscape(at Position, radix int) rune {
	r := parseRune(at, l.digits(radix), radix)
	if l.peek() == '\\' {
		l.advance()
	}
	return r
}

func (l *lexer) unicodeEscape(at Position, length int) rune {
	return parseRune(at, l.takeWhile(func(rune) bool { length--; return length >= 0 }), 16)
}

func parseRune(at Position, digits string, radix int) rune {
	code, err := strconv.ParseUint(digits, radix, 31)
	if err != nil || !utf8.ValidRune(rune(code)) {
		fail(at, "this escape is not a character code")
	}
	return rune(code)
}

// ParseNumber returns nil unless text is a number of any size, and nothing else.
func ParseNumber(text string) (node *Node) {
	digits, negative := strings.CutPrefix(text, "-")
	r := Reader{BigIntegers: true, lexer: lexer{text: digits}}
	_ = attempt(func() { // A fault leaves the node nil.
		if isDigit(r.lexer.peek()) {
			t := r.lexer.next()
			if r.lexer.offset == len(digits) {
				node = r.numberNode(t, Position{}, negative)
			}
		}
	})
	return node
}
