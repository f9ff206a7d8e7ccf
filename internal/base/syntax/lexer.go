package syntax

import (
	"fmt"
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endOfText  tokenKind = iota
	fullStop             // The "." that ends a clause.
	name                 // An atom, which may be an operator.
	quotedName           // An atom in quotes.
	variable
	integer
	float
	doubleQuote // "text"
	backQuote   // `text`
	punctuation // One of ( ) [ ] { } , |
)

type token struct {
	kind      tokenKind
	text      string
	magnitude uint64   // An integer has no sign yet, so that the least one can be read.
	big       *big.Int // Set instead of magnitude if that is too small.
	float     float64
	spaced    bool // Layout stands before it.
	Position
}

func (t token) is(mark string) bool { return t.kind == punctuation && t.text == mark }

func (t token) String() string {
	switch t.kind {
	case endOfText:
		return "the end of the text"
	case fullStop:
		return "the full stop"
	case integer, float:
		return "the number " + t.text
	case doubleQuote, backQuote:
		return "a string"
	}
	return fmt.Sprintf("`%.60s`", t.text)
}

const noRune rune = -1

// A lexer splits text into tokens. It reports faults by panicking with an
// *Error, which Reader.Next recovers.
type lexer struct {
	text   string
	offset int
	at     Position
}

func fail(at Position, format string, args ...any) {
	panic(&Error{Position: at, Message: fmt.Sprintf(format, args...)})
}

func (l *lexer) peek() rune {
	if l.offset < len(l.text) && l.text[l.offset] < utf8.RuneSelf {
		return rune(l.text[l.offset])
	}
	return l.peekAt(0)
}

// peekAt looks past skip characters, which must be ASCII.
func (l *lexer) peekAt(skip int) rune {
	if l.offset+skip >= len(l.text) {
		return noRune
	}
	r, _ := utf8.DecodeRuneInString(l.text[l.offset+skip:])
	return r
}

func (l *lexer) advance() rune {
	if l.offset >= len(l.text) {
		return noRune
	}
	r, size := utf8.DecodeRuneInString(l.text[l.offset:])
	l.offset += size
	if r == '\n' {
		l.at = Position{Line: l.at.Line + 1, Column: 1}
	} else {
		l.at.Column++
	}
	return r
}

// pass is advance over many bytes.
func (l *lexer) pass(length int) {
	passed := l.text[l.offset : l.offset+length]
	if lastLine := strings.LastIndexByte(passed, '\n') + 1; lastLine > 0 {
		l.at, passed = Position{Line: l.at.Line + strings.Count(passed, "\n"), Column: 1}, passed[lastLine:]
	}
	l.offset, l.at.Column = l.offset+length, l.at.Column+utf8.RuneCountInString(passed)
}

func (l *lexer) takeWhile(accept func(rune) bool) string {
	start := l.offset
	for r := l.peek(); r != noRune && accept(r); r = l.peek() {
		l.advance()
	}
	return l.text[start:l.offset]
}

func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
func isSymbol(r rune) bool { return r < utf8.RuneSelf && strings.ContainsRune(`+-*/\^<>=~:.?@#&$`, r) }

// isLayout accepts a byte-order mark, which is left inside files that were joined.
func isLayout(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' }

func isAlphanumeric(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

func startsVariable(r rune) bool { return r == '_' || unicode.IsUpper(r) }

func (l *lexer) skipLayout() (skipped bool) {
	for start := l.offset; ; {
		switch r := l.peek(); {
		case r == ' ':
			l.offset, l.at.Column = l.offset+1, l.at.Column+1
		case isLayout(r):
			l.advance()
		case r == '%', r == '#' && l.offset == 0 && l.peekAt(1) == '!':
			comment, _, _ := strings.Cut(l.text[l.offset:], "\n")
			l.pass(len(comment))
		case r == '/' && l.peekAt(1) == '*':
			l.skipBlockComment()
		default:
			return l.offset > start
		}
	}
}

func (l *lexer) skipBlockComment() {
	start := l.at
	l.pass(len("/*"))
	comment, _, isClosed := strings.Cut(l.text[l.offset:], "*/")
	l.pass(len(comment))
	if !isClosed {
		fail(start, "this comment has no closing */")
	}
	l.pass(len("*/"))
}

func (l *lexer) next() token {
	t := token{spaced: l.skipLayout()}
	t.Position = l.at
	switch r := l.peek(); {
	case r == noRune:
		t.kind = endOfText
	case isDigit(r):
		l.number(&t)
	case startsVariable(r):
		t.kind, t.text = variable, l.takeWhile(isAlphanumeric)
	case unicode.IsLetter(r):
		t.kind, t.text = name, l.takeWhile(isAlphanumeric)
	case r == '\'':
		t.kind, t.text = quotedName, l.quoted()
	case r == '"':
		t.kind, t.text = doubleQuote, l.quoted()
	case r == '`':
		t.kind, t.text = backQuote, l.quoted()
	case strings.ContainsRune("()[]{},|", r):
		t.kind, t.text = punctuation, string(l.advance())
	case r == '!' || r == ';':
		t.kind, t.text = name, string(l.advance())
	case isSymbol(r):
		t.kind, t.text = name, l.takeWhile(isSymbol)
		if after := l.peek(); t.text == "." && (after == noRune || after == '%' || isLayout(after)) {
			t.kind = fullStop
		}
	default:
		l.advance()
		fail(t.Position, "unexpected character %#U", r)
	}
	return t
}
