package counting_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestNValueConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `nvalue(a, rest)`, Rest: 6, Usual: blocks.Range{Min: 1, Max: 5}, Consistency: fdtest.Forward},
		{Pattern: `fzn_nvalue(a, rest)`, Rest: 4, Consistency: fdtest.Forward},
		{Pattern: `nvalue(a, [b,c,d,e,f])`, Usual: blocks.Range{Min: 2, Max: 5}},
	})
}

func TestAtLeastSoManyValuesIsDomainConsistent(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{
		{Pattern: `nvalue(a, [b,c,d,e])`, Values: blocks.Range{Min: 1, Max: 4}, Parts: []string{`a #=< 1 #\/ a #=< 2 #/\ nvalue(2,[b,c,d,e]) #\/ a #=< 3 #/\ nvalue(3,[b,c,d,e]) #\/ nvalue(4,[b,c,d,e])`}},
	})
}

func TestNValueExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "raise_by_disjoint_domains", Model: `a in 1..2; b in 3..4; c in 1..9; nvalue(d, [a,b,c])`,
		Action: "d loses inf..1 because a is in 1..2 and b is in 3..4",
		Info:   "disjoint_domain [[1|2]] of [a]; disjoint_domain [[3|4]] of [b]",
	}, {
		Method: "confine_to_disjoint_domains", Model: `a in 1..2; b in 4..5; c in 1..9; nvalue(2, [a,b,c])`,
		Action: "c loses inf..0,3,6..sup because argument 1 is at most 2, a is in 1..2 and b is in 4..5",
		Info:   "disjoint_domain [[1|2]] of [a]; disjoint_domain [[4|5]] of [b]",
	}, {
		Method: "lower_by_matching", Model: `[a,b,c] ins 1..2; d in 1..9; nvalue(e, [a,b,c,d])`,
		Action: "e loses 4..sup because a, b and c share the 2 values 1..2",
		Info:   "matching [1,2] of [a,b]; crowded_values [[1|2]] of [a,b,c]",
	}, {
		Method: "prune_crowded_values", Model: `[a,b,c] ins 1..2; d in 1..9; nvalue(3, [a,b,c,d])`,
		Action: "d loses 1..2 because argument 1 is at least 3 and a, b and c share the 2 values 1..2",
		Info:   "matching [1,2] of [a,b]; crowded_values [[1|2]] of [a,b,c]",
	}, {
		Method: "prune_hall_set", Model: `a in 1..1; [b,c] ins 2..3; d in 2..9; nvalue(4, [a,1,b,c,d])`,
		Action: "d loses 2..3 because argument 1 is at least 4, a and item 2 are 1 and b and c share the 2 values 2..3",
		Info:   "matching [2,3] of [b,c]; hall_set [[2|3]] of [b,c]; crowded_values [[1|1]] of [a,1]",
	}})
}

func TestNValueRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"nvalue(a, b)":       "a list",
		"nvalue(a, [b,x,c])": "an integer or a variable",
	})
}
