package counting_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestGlobalCardinalityConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `global_cardinality(rest, [2-a,0-b,1-c])`, Rest: 5, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `global_cardinality(rest, [1-a,3-b], [consistency(value)])`, Rest: 4, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `global_cardinality(rest, [])`, Rest: 2, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `demonscope_global_cardinality(rest, [], [])`, Rest: 2, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `demonscope_global_cardinality(rest, [1,2], [a,b])`, Rest: 5, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `demonscope_global_cardinality(rest, [0,1,3], [a,b,c])`, Rest: 6, Integers: 3, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `demonscope_global_cardinality_closed(rest, [2305843009213693951,2,-70,64], [a,b,c,d])`, Rest: 3, Usual: blocks.Range{Max: 3}},
		{Pattern: `demonscope_global_cardinality_low_up(rest, [0,2,1], [a,1,0], [2,b,c])`, Rest: 6, Integers: 3, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `demonscope_global_cardinality_low_up_closed(rest, [0,2,1], [a,1,0], [2,b,c])`, Rest: 6, Integers: 3, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		// A magic sequence has two solutions, so the constraint alone settles nearly everything.
		{Pattern: `global_cardinality([a,b,c,d], [0-a,1-b,2-c,3-d])`, Usual: blocks.Range{Max: 3}, Sharpness: 0.05},
		{Pattern: `global_cardinality([a,b], [2-c,0-d], [cost(e, [[1,0],[-1,2]])])`, Usual: blocks.Range{Max: 3}},
	})
}

func TestGlobalCardinalityPrunesAgainstTheBoundsOfItsCounts(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{
		{Pattern: `demonscope_global_cardinality([c,d,e,f], [0,1], [a,b])`, Values: blocks.Range{Max: 3}, Intervals: 2},
	})
}

func TestGlobalCardinalityExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "raise_count", Model: `a in 1..1; b in 1..2; global_cardinality([a,b], [1-c,2-d])`,
		Action: "c loses inf..0 because a is 1",
		Info:   "counted [[1|1]] of [a]; undecided [[1|1]] of [b]",
	}, {
		Method: "lower_count", Model: `a in 1..1; b in 1..2; global_cardinality([a,b], [1-c,2-d])`,
		Action: "d loses 2..sup because a cannot be 2",
		Info:   "undecided [[2|2]] of [b]",
	}, {
		Method: "exclude_others", Model: `a in 1..1; e in 0..1; global_cardinality([a,b], [1-e,2-c,3-d])`,
		Action: "b loses 1 because a is 1 and e is at most 1",
		Info:   "counted [[1|1]] of [a]; undecided [[1|1]] of [b]",
	}, {
		Method: "include_all", Model: `a in 2..3; e in 1..2; global_cardinality([a,b], [1-e,2-c,3-d])`,
		Action: "b loses inf..0,2..sup because a cannot be 1 and e is at least 1",
		Info:   "undecided [[1|1]] of [b]",
	}, {
		Method: "lower_count_by_sum", Model: `d in 2..3; global_cardinality([a,b,c], [1-d,2-e,3-f])`,
		Action: "e loses 2..sup because d is at least 2",
		Info:   "counted [[1|3]] of [a,b,c]",
	}, {
		Method: "raise_count_by_sum", Model: `d in 0..1; global_cardinality([a,b,c], [1-d,2-e])`,
		Action: "e loses inf..1 because d is at most 1",
		Info:   "counted [[1|2]] of [a,b,c]",
	}, {
		Method: "overfull_values", Model: `[a,b,c] ins 1..2; [e,f] ins 0..4; global_cardinality([a,b,c,d,d], [1-1,2-1,3-e,4-f])`,
		Action: "failure because a, b and c share the 2 values 1..2",
		Info:   "flow [1,2] of [a,b]; hall_set [[1|2]] of [a,b,c]",
	}, {
		Method: "starved_values", Model: `[c,d] ins 4..5; global_cardinality([a,b,c,d], [1-1,2-1,3-1,4-e,5-f])`,
		Action: "failure because c and d cannot be in 1..3",
		Info:   "flow [1,2,4,5] of [a,b,c,d]; needed_set [[1|3]] of [a,b]",
	}, {
		Method: "prune_full_values", Model: `[a,b] ins 1..2; [e,f] ins 0..2; global_cardinality([a,b,c,d], [1-1,2-1,3-e,4-f])`,
		Action: "c loses 1 because a and b share the 2 values 1..2",
		Info:   "flow [1,2,3,3] of [a,b,c,d]; hall_set [[1|2]] of [a,b]",
	}, {
		Method: "keep_needed_values", Model: `[c,d] ins 3..4; global_cardinality([a,b,c,d], [1-1,2-1,3-e,4-f])`,
		Action: "a loses 3 because c and d cannot be in 1..2",
		Info:   "flow [1,2,3,3] of [a,b,c,d]; needed_set [[1|2]] of [a,b]",
	}})
}

func TestGlobalCardinalityRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"global_cardinality([a], [1])":                        "a pair Value-Count",
		"global_cardinality([a], [b-1])":                      "an integer",
		"global_cardinality([a], [1-b,1-c])":                  "values that are all different",
		"global_cardinality([a], [1-b], [fast])":              "the option consistency/1, on/1 or cost/2",
		"global_cardinality([a], [1-b], [cost(c,[])])":        "a list of length 1",
		"global_cardinality([a], [1-b,2-d], [cost(c,[[1]])])": "a list of length 2",
		"global_cardinality([a], [4611686018427387904-b])":    constrainttest.Overflow,
	})
}

func TestGlobalCardinalityNeedsACountForEachValue(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	s.Post(constraint.GlobalCardinality([]int{1}, []int{1, 2}, []int{1}))
	if s.Err() == nil {
		t.Error("a missing count is accepted")
	}
}
