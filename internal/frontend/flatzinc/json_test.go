package flatzinc

import (
	"strings"
	"testing"
)

const jsonModel = `{
  "variables": {
    "x": {"type": "int", "domain": [[1, 2], [5, 6]]},
    "b": {"type": "bool", "defined": true},
    "same": {"type": "int", "rhs": "x"}
  },
  "arrays": {"all": {"a": [7, "x"]}},
  "constraints": [
    {"id": "set_in_reif", "args": ["x", {"set": [[2, 2], [5, 5]]}, "b"], "defines": "b"},
    {"id": "bool_clause", "args": [["b"], []], "ann": [{"id": "mzn_constraint_name", "args": [{"string": "a \"name\""}]}]}
  ],
  "output": ["all", "b", "same"],
  "solve": {"method": "maximize", "objective": "x"},
  "version": "1.0"
}`

func TestJSON(t *testing.T) {
	const want = "all = array1d(1..2, [7, 5]);\nb = true;\nsame = 5;\n" + solutionEnd + searchEnd
	if got, _, err := solveText(jsonModel, Options{}); got != want || err != nil {
		t.Errorf("it prints %q, with the error %v", got, err)
	}
}

func TestErrorsInJSONGiveTheLine(t *testing.T) {
	for _, c := range []struct{ old, mistake, line, message string }{
		{`"bool_clause"`, `"bool_claus"`, "10", "did you mean bool_clause?"},
		{`[["b"], []]`, `[["b); solve satisfy; %"], []]`, "10", "is not a name"},
		{`"type": "bool"`, `"type": "float"`, "4", "float variables are not supported"},
		{`[7, "x"]`, `[7, "y"]`, "7", "not declared"},
		{`[5, 5]`, `[5]`, "9", "expected a range"},
		{`"arrays": {`, `"arrays": [`, "7", "this is not FlatZinc in JSON"},
		{`"solve"`, `"solved"`, "1", `it has no "solve"`},
	} {
		_, _, err := solveText(strings.Replace(jsonModel, c.old, c.mistake, 1), Options{})
		if err == nil || !strings.HasPrefix(err.Error(), "m.fzn:"+c.line+":") || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%s gives %v", c.mistake, err)
		}
	}
}
