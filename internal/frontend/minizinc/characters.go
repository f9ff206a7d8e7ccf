package minizinc

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/base/source"
)

// strayCharacter finds a character of the kind that word processors and web pages put into
// code, and for which the compiler says only "invalid token". It returns nil if there is none.
func strayCharacter(files []Input) *source.Error {
	for _, file := range files {
		for _, t := range tokenize(file.Text) {
			character, _ := utf8.DecodeRuneInString(t.text)
			advice := adviceOn(character)
			if advice == "" {
				continue
			}
			before := file.Text[:t.at]
			return &source.Error{
				File: file.File, Line: strings.Count(before, "\n") + 1, Column: utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1,
				Message: fmt.Sprintf("%U is %s", character, advice),
			}
		}
	}
	return nil
}

func adviceOn(character rune) string {
	switch {
	case character < utf8.RuneSelf:
		return ""
	case character == '\u00a0':
		return "a no-break space; type a plain space"
	case unicode.IsSpace(character):
		return "a typographic space; type a plain space"
	case unicode.Is(unicode.Cf, character):
		return "an invisible character; delete it"
	case unicode.Is(unicode.Quotation_Mark, character):
		return `a curly quote; type a straight one, as in "text"`
	case unicode.Is(unicode.Dash, character) && character != '⁻':
		return "a typographic dash; type - for minus"
	case character == '…':
		return "an ellipsis; type .. for a range"
	}
	return ""
}
