package arithmetic_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestElementConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `element(a, rest, b)`, Rest: 3},
		{Pattern: `element(e, [a,b,c,d], f)`, Integers: 4, Consistency: fdtest.Bounds},
		{Pattern: `element(a, rest, b, [consistency(domain)])`, Rest: 4, Consistency: fdtest.Domain},
		{Pattern: `array_int_element(e, [a,b,c,d], f)`, Integers: 4, Consistency: fdtest.Domain},
		{Pattern: `array_var_int_element(a, rest, b)`, Rest: 3, Consistency: fdtest.Domain},
		{Pattern: `'array_var_int_element::bounds'(a, rest, b)`, Rest: 3},
	})
}

func TestElementKeepsItsPromises(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{
		{Pattern: `element(a, [b,c], d)`, Values: blocks.Range{Max: 3}, Parts: []string{`a in 1..2`, `a #= 1 #/\ b #=< d #\/ a #= 2 #/\ c #=< d`}},
	})
}

func TestElementPrunesAsANewOneDoes(t *testing.T) {
	constrainttest.ExpectFreshPruning(t, 8, func(xs []fd.Var) fd.Constraint { return constraint.ElementDomain(xs[0], xs[2:], xs[1]) })
}

func TestElementExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "prune_x", Model: `a in 1..2; b in 8..9; c in 5..5; element(a, [5,b], c)`,
		Action: "a loses 2 because b is at least 6 and c is at most 5",
	}})
}

func TestElementRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"element(a, b, c)": "a list",
	})
}
