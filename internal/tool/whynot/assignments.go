package whynot

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

// lastSolution blanks the solver's own lines, and all solutions but the last, so that each line keeps its number.
func lastSolution(text string) string {
	lines, ended := strings.Split(text, "\n"), 0
	for i, line := range lines {
		switch line = strings.TrimSpace(line); {
		case line == "----------":
			lines[i], ended = "", i
		case strings.HasPrefix(line, "====="), strings.HasPrefix(line, "%"):
			lines[i] = ""
		case line != "" && ended > 0:
			clear(lines[:ended])
		}
	}
	return strings.Join(lines, "\n")
}

// readAssignments reads a solution as Prolog or FlatZinc prints it. A list gives its items to the elements of that name, in their order.
func readAssignments(file *source.File, variables []string, synonyms map[string]string) (*wish.Solution, error) {
	text := lastSolution(file.Text)
	heads := regexp.MustCompile(`([\pL_][\pL\d_]*(?:\[[^\]=]*\]|#\d+)*)\s*=`).FindAllStringSubmatchIndex(text, -1)
	solution := &wish.Solution{}
	for i, at := range heads {
		name, end := source.Squeezed(text[at[2]:at[3]]), len(text)
		if i+1 < len(heads) {
			end = heads[i+1][0]
		}
		targets := targetsOf(name, variables, synonyms)
		if err := assign(solution, targets, text[at[1]:end]); err != nil {
			return nil, WishError{fmt.Errorf("%s:%d: %s: %w", file.Name, 1+strings.Count(text[:at[0]], "\n"), name, err)}
		}
	}
	return solution, nil
}

// targetsOf returns the variable with a name, or its elements by their indexes.
func targetsOf(name string, variables []string, synonyms map[string]string) []string {
	known := map[string]string{}
	for other, variable := range synonyms {
		known[other] = variable
	}
	for _, variable := range variables {
		known[source.Squeezed(variable)] = variable
	}
	var elements []string
	for element := range known {
		if element == name || strings.HasPrefix(element, name+"[") {
			elements = append(elements, element)
		}
	}
	number := regexp.MustCompile(`-?\d+`)
	indexes := map[string][]int{}
	for _, element := range elements {
		for _, digits := range number.FindAllString(element[len(name):], -1) {
			index, _ := strconv.Atoi(digits) // One that is too long sorts last.
			indexes[element] = append(indexes[element], index)
		}
	}
	slices.SortFunc(elements, func(a, b string) int { return slices.Compare(indexes[a], indexes[b]) })
	for i, element := range elements {
		elements[i] = known[element]
	}
	return elements
}

// assign passes over a name that is no variable to compare, as the objective is not.
func assign(solution *wish.Solution, targets []string, values string) error {
	if _, list, isArray := strings.Cut(values, "["); isArray {
		values = list
	}
	words := strings.FieldsFunc(values, func(r rune) bool { return strings.ContainsRune("[](),;. \t\r\n", r) })
	if len(targets) == 0 {
		return nil
	} else if len(words) != len(targets) {
		return fmt.Errorf("expected %d values, found %d", len(targets), len(words))
	}
	for i, word := range words {
		value, err := strconv.ParseInt(strings.NewReplacer("false", "0", "true", "1").Replace(word), 10, 64)
		if err == nil {
			solution.Add(targets[i], value)
		} else if word[0] != '_' {
			return fmt.Errorf("expected an integer, true, false or _, found %q", word)
		}
	}
	return nil
}
