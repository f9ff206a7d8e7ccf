package counting_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestCountConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `count(a, rest, #=, b)`, Rest: 4, Integers: 1, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `count(a, rest, #\=, b)`, Rest: 4, Integers: 1, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `count(a, rest, #<, b)`, Rest: 4, Integers: 1, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `count(a, rest, #=<, b)`, Rest: 4, Integers: 1, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `count(a, rest, #>, b)`, Rest: 4, Integers: 1, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `count(a, rest, #>=, b)`, Rest: 4, Integers: 1, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `fzn_count_eq(rest, a, b)`, Rest: 4, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
		// The counted value is cited even where the list is empty.
		{Pattern: `fzn_count_neq(rest, a, b)`, Rest: 4, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward, Sharpness: 0.7},
		{Pattern: `fzn_count_gt(rest, a, b)`, Rest: 4, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `fzn_count_geq(rest, a, b)`, Rest: 4, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `fzn_count_lt(rest, a, b)`, Rest: 4, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `fzn_count_leq(rest, a, b)`, Rest: 4, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `fzn_count_eq([c,d,e], a, b)`, Usual: blocks.Range{Max: 1}},
		{Pattern: `fzn_count_geq([c,d,e,f], a, b)`, Usual: blocks.Range{Max: 1}},
	})
}

func TestAmongConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `among(c, rest, [a,b])`, Rest: 4, Integers: 2, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `fzn_among(c, rest, a..b)`, Rest: 4, Integers: 2, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `among(a, rest, 2..sup)`, Rest: 4, Consistency: fdtest.Domain},
	})
}

func TestCountAndAmongExplainThemselves(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "raise_count", Model: `a in 1..2; b in 0..5; c in 0..9; among(c, [a,b], [1,2])`,
		Action: "c loses inf..0 because a is in 1..2",
		Info:   "counted [[1|2]] of [a]; undecided [[1|2]] of [b]",
	}, {
		Method: "lower_count", Model: `a in 3..4; b in 0..5; c in 0..9; among(c, [a,b], [1,2])`,
		Action: "c loses 2..sup because a cannot be in 1..2",
		Info:   "undecided [[1|2]] of [b]",
	}, {
		Method: "exclude_others", Model: `a in 1..1; b in 0..5; c in 0..1; d in 7..8; count(1, [a,b,d], #=<, c)`,
		Action: "b loses 1 because a is 1 and c is at most 1",
		Info:   "counted [[1|1]] of [a]; undecided [[1|1]] of [b]",
	}, {
		Method: "include_all", Model: `a in 2..3; b in 0..5; c in 0..9; count(1, [a,b], #>, c)`,
		Action: "b loses inf..0,2..sup because a cannot be 1 and c is at least 0",
		Info:   "undecided [[1|1]] of [b]",
	}, {
		Method: "avoid_limit", Model: `a in 1..1; b in 0..5; count(1, [a,b], #\=, 2)`,
		Action: "b loses 1 because a is 1 and argument 4 is 2",
		Info:   "counted [[1|1]] of [a]; undecided [[1|1]] of [b]",
	}, {
		Method: "avoid_count", Model: `a in 1..1; b in 2..5; c in 0..9; count(1, [a,b], #\=, c)`,
		Action: "c loses 1 because a is 1 and b cannot be 1",
		Info:   "counted [[1|1]] of [a]",
	}, {
		Method: "drop_rare_value", Model: `a in 1..3; b in 3..5; c in 2..3; count(c, [a,b], #>=, 2)`,
		Action: "c loses 2 because b cannot be 2 and argument 4 is at least 2",
		Info:   "candidates [[2|3]] of [c]",
	}, {
		Method: "drop_frequent_value", Model: `a in 1..1; b in 1..5; c in 1..3; count(c, [a,b], #<, 1)`,
		Action: "c loses 1 because a is 1 and argument 4 is at most 1",
		Info:   "candidates [[1|3]] of [c]",
	}, {
		Method: "drop_exact_value", Model: `a in 1..1; b in 2..5; c in 1..3; count(c, [a,b], #\=, 1)`,
		Action: "c loses 1 because a is 1, b cannot be 1 and argument 4 is 1",
		Info:   "candidates [[1|3]] of [c]",
	}, {
		Method: "raise_count_for_any_value", Model: `a in 1..1; b in 2..2; [c,d] ins 1..2; e in 0..9; count(c, [a,b,d], #=<, e)`,
		Action: "e loses inf..0 because c is in 1..2, a is 1 and b is 2",
		Info:   "candidates [[1|2]] of [c]",
	}, {
		Method: "lower_count_for_any_value", Model: `a in 1..2; b in 3..4; c in 1..4; d in 0..9; count(c, [a,b], #>=, d)`,
		Action: "d loses 2..sup because c is in 1..4, a cannot be in 3..4 and b cannot be in 1..2",
		Info:   "candidates [[1|4]] of [c]",
	}, {
		Method: "share_candidate_values", Model: `a in 1..5; b in 7..8; c in 1..2; count(c, [a,b], #>=, 1)`,
		Action: "a loses 3..5 because c is in 1..2, b cannot be in 1..2 and argument 4 is at least 1",
		Info:   "candidates [[1|2]] of [c]",
	}})
}

func TestCountRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"count(1, [a], =, b)":      `one of #=, #\=, #<, #=<, #> and #>=`,
		"count(1, [a,x,b], #=, c)": "an integer or a variable",
		"among(a, [b], [c])":       "an integer",
	})
}
