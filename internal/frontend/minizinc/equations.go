package minizinc

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// An Equation is a clause that says that two things are equal.
type Equation struct {
	Origin blocks.Origin
	Text   string
}

// Equations returns the clauses that may be why the compiler has made one variable of those with these names:
// the equations that mention no declaration but theirs, and do so twice.
func (m *Model) Equations(names []string) (found []Equation) {
	arrays := map[string]bool{}
	for _, name := range names {
		before, _, _ := strings.Cut(strings.TrimPrefix(name, "array1d("), "[")
		arrays[strings.TrimSuffix(before, ")")] = true
	}
	for _, file := range m.outline(Clauses) {
		for _, c := range file.clauses {
			if len(c.split("=", "==", "<->")) == 2 && c.mentions(arrays, names) == 2 {
				found = append(found, Equation{c.origin, c.String()})
			}
		}
	}
	return found
}

// mentions counts the references to some arrays, or returns 0 if there is any other. One with a literal index must be among the names.
func (c clause) mentions(arrays map[string]bool, names []string) (count int) {
	for i := 0; i < len(c.tokens); i++ {
		word := c.tokens[i].text
		if !isWordByte(word[0]) || isNumber(word) {
			continue
		}
		index, _, isElement := c.tokens[i+1:].group("[")
		written := word + "[" + strings.ReplaceAll(index.String(), " ", "") + "]"
		isLiteral := isElement && !slices.ContainsFunc(index, func(t token) bool { return t.text != "," && !isNumber(t.text) })
		if !arrays[word] || isLiteral && !slices.Contains(names, written) {
			return 0
		}
		count++
		if isElement {
			i += len(index) + len("[]")
		}
	}
	return count
}

func isNumber(word string) bool { return '0' <= word[0] && word[0] <= '9' }
