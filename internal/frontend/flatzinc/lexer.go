package flatzinc

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/base/source"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	nameToken
	intToken
	floatToken
	stringToken // Its text has the quotes.
	symbolToken
)

type token struct {
	kind tokenKind
	at   uint32
	text string
}

func (t token) String() string {
	if t.kind == endToken {
		return "the end of the file"
	}
	return fmt.Sprintf("%.40q", t.text)
}

// A lexer holds one token. After an error it holds the end, so loops over tokens stop.
type lexer struct {
	file *source.File
	token
	end             int // Of the token.
	line, lineStart int
	err             error
}

// errorAt costs time in proportion to the text before the offset.
func errorAt(file *source.File, at uint32, format string, args ...any) *source.Error {
	before := file.Text[:at]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	return &source.Error{File: file, Line: strings.Count(before, "\n") + 1, Column: column, Message: fmt.Sprintf(format, args...)}
}

func (l *lexer) failAt(at uint32, format string, args ...any) {
	if l.err == nil {
		l.stop(errorAt(l.file, at, format, args...))
	}
}

func (l *lexer) stop(err error) { l.err, l.token, l.end = err, token{}, len(l.file.Text) }

func (l *lexer) place() place { return place{int32(l.line + 1), int32(int(l.at) - l.lineStart + 1)} }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isNamePart(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || isDigit(c) }

// byteAt returns 0 past the end.
func (l *lexer) byteAt(i int) byte {
	if i < len(l.file.Text) {
		return l.file.Text[i]
	}
	return 0
}

func (l *lexer) skip(i int, part func(byte) bool) int {
	for part(l.byteAt(i)) {
		i++
	}
	return i
}

func (l *lexer) next() {
	text, start := l.file.Text, l.skipLayout()
	if start == len(text) {
		l.token = token{at: uint32(l.end)} // Just after the last token, where the rest is missing.
		return
	}
	kind, end := symbolToken, start+1
	switch c := text[start]; {
	case isDigit(c) || (c == '-' || c == '+') && isDigit(l.byteAt(end)):
		kind, end = l.number(end)
	case isNamePart(c):
		kind, end = nameToken, l.skip(end, isNamePart)
	case c == '"':
		if kind, end = stringToken, l.stringEnd(end); end < 0 {
			l.failAt(uint32(start), "this string does not end on its line")
			return
		}
	case (c == ':' || c == '.') && l.byteAt(end) == c:
		end++
	case c >= utf8.RuneSelf:
		_, size := utf8.DecodeRuneInString(text[start:])
		end = start + size
	}
	l.token, l.end = token{kind, uint32(start), text[start:end]}, end
}

func (l *lexer) skipLayout() int {
	text, i := l.file.Text, l.end
	for ; i < len(text); i++ {
		switch text[i] {
		case '\n':
			l.line, l.lineStart = l.line+1, i+1
		case ' ', '\t', '\f', '\v':
		case '%':
			rest, _, _ := strings.Cut(text[i:], "\n")
			i += len(rest) - 1
		default:
			return i
		}
	}
	return i
}

// number finds the end of a number whose first character is behind i. The reader judges its digits.
func (l *lexer) number(i int) (kind tokenKind, end int) {
	kind, i = intToken, l.skip(i, isDigit)
	if l.byteAt(i) == '.' && isDigit(l.byteAt(i+1)) {
		kind, i = floatToken, l.skip(i+1, isDigit)
	}
	if l.byteAt(i)|0x20 == 'e' {
		if kind, i = floatToken, i+1; l.byteAt(i) == '-' || l.byteAt(i) == '+' {
			i++
		}
	}
	return kind, l.skip(i, isNamePart)
}

// stringEnd returns the offset after the closing quote, or -1. Paths make strings most of a file, so it jumps.
func (l *lexer) stringEnd(start int) int {
	text := l.file.Text
	for i := start; ; {
		length := strings.IndexByte(text[i:], '"')
		if length < 0 || strings.IndexByte(text[i:i+length], '\n') >= 0 {
			return -1
		}
		backslashes := length - len(strings.TrimRight(text[i:i+length], `\`))
		i += length + 1
		if backslashes%2 == 0 {
			return i
		}
	}
}

// accept skips a keyword or symbol, and reports whether it was there.
func (l *lexer) accept(text string) bool {
	if l.text != text {
		return false
	}
	l.next()
	return true
}

func (l *lexer) expect(text string) {
	if !l.accept(text) {
		l.unexpected(fmt.Sprintf("%q", text))
	}
}

func (l *lexer) unexpected(expected string) {
	l.failAt(l.at, "expected %s, found %v", expected, l.token)
}

func (l *lexer) name() token {
	name := l.token
	if l.kind != nameToken {
		l.unexpected("a name")
	}
	l.next()
	return name
}

func escape(text string) string {
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(text)
}

// unescape returns what the inside of a string literal stands for.
func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	return strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\'`, `'`, `\n`, "\n", `\t`, "\t").Replace(text)
}
