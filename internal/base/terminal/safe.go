// Package terminal keeps text from a model from acting on the terminal that shows it.
package terminal

import (
	"encoding/binary"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Safe spells out control characters, so that text stays plain and on one line.
func Safe(text string) string {
	if !strings.ContainsFunc(text, isControl) {
		return text
	}
	var safe strings.Builder
	for _, r := range text {
		if isControl(r) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// IsSafe reports whether Safe would leave text as it is. It takes plain ASCII eight bytes at a time.
func IsSafe(text []byte) bool {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	for len(text) > 0 {
		if len(text) >= 8 {
			// A byte's high bit shows if it is below a space, or DEL or above.
			if word := binary.LittleEndian.Uint64(text); (word|(word-' '*ones)|(word+ones))&highBits == 0 {
				text = text[8:]
				continue
			}
		}
		if ' ' <= text[0] && text[0] <= '~' {
			text = text[1:]
			continue
		}
		r, size := utf8.DecodeRune(text)
		if r != '→' && isControl(r) {
			return false
		}
		text = text[size:]
	}
	return true
}

func isControl(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)
}
