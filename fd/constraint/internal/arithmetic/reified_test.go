package arithmetic_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestReificationsConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `c #<==> b in 0..1 \/ a`, Integers: 1, Consistency: fdtest.Domain},
		{Pattern: `b #<==> a in_set [[inf|0]]`, Consistency: fdtest.Domain},
		{Pattern: `c #<==> a #= b`, Consistency: fdtest.Domain},
		{Pattern: `d #<==> b #\= c + a`, Integers: 1, Consistency: fdtest.Forward},
		{Pattern: `c #<==> a #< b`, Consistency: fdtest.Domain},
		{Pattern: `d #<==> a + b #= c`},
		{Pattern: `d #<==> 2*a + b #>= 3*c`, Consistency: fdtest.Domain},
		{Pattern: `a #<==> sum(rest, #\=, 2)`, Rest: 3},
		{Pattern: `c #<==> a+1+b-1+a+1+b-1+a+1 #= 3`, MayOverflow: true},
		{Pattern: `int_eq_imp(a, b, c)`, Consistency: fdtest.Domain},
		{Pattern: `int_le_imp(a, b, c)`, Consistency: fdtest.Domain},
		{Pattern: `int_ne_reif(b, a, c)`, Integers: 1, Consistency: fdtest.Domain},
		{Pattern: `int_eq_imp(b, a, c)`, Integers: 1, Consistency: fdtest.Domain},
		{Pattern: `set_in_imp(c, a..b, d)`, Integers: 2, Consistency: fdtest.Domain},
		{Pattern: `int_ne_imp(a, b, c)`, Consistency: fdtest.Domain},
		{Pattern: `int_lin_ne_imp([2,-1,1], [a,b,c], 1, d)`, Consistency: fdtest.Domain},
		{Pattern: `int_lin_eq_imp([2,-1,1], [a,b,c], 1, d)`},
		{Pattern: `int_lin_eq_imp([1,1,-1], [a,b,c], 0, d)`},
		{Pattern: `bool_eq_imp(a, b, c)`},
		{Pattern: `int_lin_le_imp([2,-1,1], [a,b,c], 1, d)`, Consistency: fdtest.Domain},
	})
}

func TestAKnownTruthPrunesAsThePlainConditionDoes(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{
		{Pattern: `1 #<==> a + b #= c`, Values: blocks.Range{Max: 4}, Parts: []string{`a + b #=< c`, `a + b #>= c`}},
		{Pattern: `0 #<==> a + b #= c`, Values: blocks.Range{Max: 3}},
		{Pattern: `0 #<==> 2*a + b #>= 3*c`, Values: blocks.Range{Max: 4}},
		{Pattern: `0 #<==> a #\= b + 1`, Values: blocks.Range{Max: 5}},
		{Pattern: `1 #<==> a #\= b + 1`, Values: blocks.Range{Max: 2}},
	})
}

func TestReificationsExplainThemselves(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "deduce_false", Model: `a in 1..3; b in 5..9; c in 0..1; c #<==> a #= b`,
		Action: "c loses 1 because a is at most 3 and b is at least 4",
	}})
}
