package minizinc

import "errors"

// Expressions cuts a text at each comma and semicolon outside brackets, and drops its comments.
// So none of the parts can end the item that it is put in.
func Expressions(text string) (parts []string, err error) {
	words, open := tokenize(text), 0
	for _, word := range words {
		switch word.text {
		case "(", "[", "{":
			open++
		case ")", "]", "}":
			open--
		}
		if open < 0 {
			break
		}
	}
	if open != 0 {
		return nil, errors.New("its brackets do not match")
	}
	for _, part := range words.split(",", ";") {
		if len(part) > 0 && part[0].text == "constraint" {
			part = part[1:]
		}
		if len(part) > 0 {
			parts = append(parts, part.String())
		}
	}
	return parts, nil
}
