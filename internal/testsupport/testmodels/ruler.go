// Package testmodels writes models that the tests of several packages run.
package testmodels

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// RulerFile writes the search for a shortest Golomb ruler as FlatZinc, and returns its path. Line 1 declares the
// variables, line 2 orders the marks, line 3 defines their distances, line 4 keeps those apart, and line 5 searches.
func RulerFile(t *testing.T, marks int) string {
	t.Helper()
	var variables, order, definitions string
	var names, distances []string
	for i := range marks {
		variables += fmt.Sprintf("var 0..%d: m%d :: output_var; ", min(i, 1)*marks*marks, i)
		names = append(names, fmt.Sprint("m", i))
		if i > 0 {
			order += fmt.Sprintf("constraint int_lt(m%d, m%d); ", i-1, i)
		}
		for j := range i {
			distance := fmt.Sprintf("d%d_%d", j, i)
			variables += fmt.Sprintf("var 1..%d: %s; ", marks*marks, distance)
			definitions += fmt.Sprintf("constraint int_lin_eq([1, -1, -1], [m%d, m%d, %s], 0); ", i, j, distance)
			distances = append(distances, distance)
		}
	}
	text := fmt.Sprintf("%s\n%s\n%s\nconstraint fzn_all_different_int([%s]);\nsolve :: int_search([%s], input_order, indomain_min, complete) minimize m%d;\n",
		variables, order, definitions, strings.Join(distances, ", "), strings.Join(names, ", "), marks-1)
	path := filepath.Join(t.TempDir(), "ruler.fzn")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
