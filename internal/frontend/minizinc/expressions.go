package minizinc

import (
	"errors"
	"fmt"
	"strings"
)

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

// Equations turns assignments, as in a .dzn file, into expressions which say that each variable has its value.
// It passes over MiniZinc's own, such as _objective.
func Equations(assignments string) (equations []string, err error) {
	for _, item := range tokenize(assignments).split(";") {
		switch {
		case len(item) == 0 || item[0].text[0] == '_':
		case len(item) < 3 || item[1].text != "=":
			return nil, fmt.Errorf("expected an assignment such as x = [1, 2, 3]; found %.60q", item.String())
		case item[2].text == "[" || strings.HasPrefix(item[2].text, "array"):
			equations = append(equations, fmt.Sprintf("array1d(%s) = array1d(%s)", item[0].text, item[2:]))
		default:
			equations = append(equations, fmt.Sprintf("%s = (%s)", item[0].text, item[2:]))
		}
	}
	return equations, nil
}
