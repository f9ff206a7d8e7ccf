package arithmetic_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestFunctionsConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `a * b #= c`},
		{Pattern: `b #= a * a`, Consistency: fdtest.Bounds},
		{Pattern: `a // b #= c`},
		{Pattern: `a / b #= c`},
		{Pattern: `a div b #= c`},
		{Pattern: `a rem b #= c`},
		{Pattern: `a mod b #= c`},
		{Pattern: `a ^ b #= c`},
		{Pattern: `min(a,b) #= c`, Consistency: fdtest.Bounds},
		{Pattern: `c #= max(a,b)`, Consistency: fdtest.Bounds},
		{Pattern: `abs(a) #= b`, Consistency: fdtest.Domain},
		{Pattern: `int_abs(a,b)`, Consistency: fdtest.Bounds},
		{Pattern: `'int_abs::domain'(a,b)`, Consistency: fdtest.Domain},
		{Pattern: `int_pow(a, b, c)`},
		{Pattern: `c #= a /\ b`, MayOverflow: true},
	})
}

func TestFunctionsOfNaturalNumbersConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `a * b #= c`, Usual: blocks.Range{Max: 12}},
		{Pattern: `a // b #= c`, Usual: blocks.Range{Max: 12}},
		{Pattern: `a mod b #= c`, Usual: blocks.Range{Max: 12}},
	})
}

func TestFunctionsExplainThemselves(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "bound_result", Model: `[a,b] ins 2..9; a * b #= c`,
		Action: "c loses inf..3 because a is at least 2 and b is at least 2",
	}, {
		Method: "bound_result", Model: `a in 1..9; b in 5..9; max(a,b) #= c`,
		Action: "c loses inf..4 because b is at least 5",
	}, {
		Method: "bound_result", Model: `a in -5..5; a * a #= c`,
		Action: "c loses inf..-1 because the constraint alone requires it",
	}, {
		Method: "bound_result", Model: `a in 0..99; b in 2..7; c in 0..99; a mod b #= c`,
		Action: "c loses 7..sup because b is at most 7",
	}, {
		Method: "prune_operand", Model: `a in -3..3; b in 0..1 \/ 3; abs(a) #= b`,
		Action: "a loses -2,2 because b cannot be 2",
	}})
}

func TestAnExpressionRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"a #= sqrt(b)": "an integer expression",
		"a #= [b]":     "an integer expression",
	})
}
