package debugger

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// parseGuard reads assignments as the solver prints them, for Prolog or for MiniZinc.
func parseGuard(text string) (*guard, error) {
	g := &guard{values: map[string][]int64{}, arrays: map[string]bool{}, matched: map[string]bool{}}
	text = regexp.MustCompile(`(?m)%.*$|^-+$|^=+$|array\dd\([^\[]*|[-\w]+:`).ReplaceAllString(text, "")
	names := regexp.MustCompile(`([\pL_][\pL\d_]*(?:\[[^\]=]*\]|#\d+)*)\s*#?=`)
	found := names.FindAllStringSubmatchIndex(text, -1)
	if len(found) == 0 || strings.TrimSpace(text[:found[0][0]]) != "" {
		return nil, fmt.Errorf(`expected a solution such as "X = 3, Qs = [2,4,1,3]", a file that holds one, or "off"; found %.60q`, strings.TrimSpace(text))
	}
	for i, at := range found {
		name, end := squeezed(text[at[2]:at[3]]), len(text)
		if i+1 < len(found) {
			end = found[i+1][0]
		}
		g.arrays[name] = strings.Contains(text[at[1]:end], "[")
		for _, word := range strings.FieldsFunc(text[at[1]:end], func(r rune) bool { return strings.ContainsRune("[]|(),;. \t\r\n", r) }) {
			value, err := parseValue(word)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			g.values[name] = append(g.values[name], value)
		}
		if !g.arrays[name] && len(g.values[name]) != 1 {
			return nil, fmt.Errorf("%s: expected one value, or a list in brackets", name)
		}
	}
	return g, nil
}

// anyValue is what _ stands for.
const anyValue = blocks.Sup

func parseValue(word string) (int64, error) {
	if value, known := map[string]int64{"false": 0, "true": 1, "_": anyValue}[word]; known {
		return value, nil
	}
	value, err := strconv.ParseInt(word, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("expected an integer, true, false or _, found %q", word)
	}
	return value, nil
}
