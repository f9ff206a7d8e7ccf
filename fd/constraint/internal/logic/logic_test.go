package logic_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestConnectivesConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `a #<==> b`, Consistency: fdtest.Domain},
		{Pattern: `a #==> b`, Consistency: fdtest.Domain},
		{Pattern: `a #<== b`, Consistency: fdtest.Domain},
		{Pattern: `#\ a`, Consistency: fdtest.Domain},
		{Pattern: `a #<==> #\ b`, Consistency: fdtest.Domain},
		{Pattern: `a #\/ b #<==> c`, Consistency: fdtest.Domain},
		{Pattern: `c #<==> a #/\ b`, Consistency: fdtest.Domain},
		{Pattern: `c #<==> a #\ b`, Consistency: fdtest.Domain},
	})
}

func TestClausesAndParityConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `bool_or([#\a, b, #\c], 1)`, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `bool_or(rest, 1)`, Rest: 7, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `bool_clause([a,b,c], rest)`, Rest: 4, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `bool_clause_imp([a,b], rest, c)`, Rest: 3, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `bool_clause_reif([a,b], rest, c)`, Rest: 7, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `bool_or(rest, a)`, Rest: 8, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `bool_and(rest, #\a)`, Rest: 8, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `array_bool_and_imp(rest, a)`, Rest: 4, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `bool_xor(rest, a)`, Rest: 5, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `array_bool_xor(rest)`, Rest: 5, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `array_bool_xor_imp(rest, a)`, Rest: 3, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Forward},
	})
}

func TestBooleansExplainThemselves(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "truth_table", Model: `a in 0..0; b in 1..1; c in 0..1; a #\/ b #<==> c`,
		Action: "c loses 0 because b is 1",
	}, {
		Method: "complete_parity", Model: `a in 0..0; b in 0..1; bool_xor([a,b], 1)`,
		Action: "b loses 0 because a is 0",
	}})
}
