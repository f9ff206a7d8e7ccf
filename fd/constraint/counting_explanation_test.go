package constraint_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
)

// firstActionOf returns the info and the explanation of a method's first action.
func firstActionOf(method string, events []blocks.Event) (info, explanation string) {
	var infos []string
	for i, e := range events {
		switch {
		case e.Method != method:
		case e.Kind == blocks.InfoMethod:
			about, _ := e.Path.Resolve(e.Constraint.Term)
			infos = append(infos, e.InfoName+" "+e.Info.String()+" of "+blocks.List(about...).Text())
		case e.Kind == blocks.FailBecause:
			return strings.Join(infos, "; "), e.Text()
		case e.Kind == blocks.PruneBecause:
			return strings.Join(infos, "; "), events[i-1].Pruning.String() + " " + e.Text()
		}
	}
	return "", ""
}

func TestCountingMethodsShowTheirWork(t *testing.T) {
	for _, example := range []struct{ method, model, info, explanation string }{
		{
			"raise_past_hall_interval", `[a,b] ins 2..3; c in 2..9; d in 0..9; all_different([a,b,c,d], [consistency(bounds)])`,
			"hall_interval [[2|3]] of [a,b]", "inf..3 because a and b share the 2 values 2..3 and c is at least 2",
		},
		{
			"lower_past_hall_interval", `[a,b] ins 2..3; c in -900..3; d in 0..9; all_different([a,b,c,d], [consistency(bounds)])`,
			"hall_interval [[2|3]] of [a,b]", "2..sup because a and b share the 2 values 2..3 and c is at most 3",
		},
		{
			"overfull_interval", `[a,b,c] ins 2..3; d in 1..2; all_different([a,b,c,d], [consistency(bounds)])`,
			"hall_interval [[2|3]] of [a,b,c]", "because a, b and c share the 2 values 2..3",
		},
		{
			"propagate_ground_variable", `a in 0..0; b in 1..1; c in 0..2; all_different_except_0([a,b,c])`,
			"ground_variable 1 of [b]", "1 because b is 1",
		},
		{
			"prune_hall_set", `[a,b] ins 1..2; [c,d] ins 0..2; all_distinct_except_0([a,b,c,d])`,
			"matching [1,2] of [a,b]; hall_set [[1|2]] of [a,b]", "1..2 because a and b share the 2 values 1..2",
		},
		{
			"raise_count", `a in 1..2; b in 0..5; c in 0..9; among(c, [a,b], [1,2])`,
			"counted [[1|2]] of [a]; undecided [[1|2]] of [b]", "inf..0 because a is in 1..2",
		},
		{
			"lower_count", `a in 3..4; b in 0..5; c in 0..9; among(c, [a,b], [1,2])`,
			"undecided [[1|2]] of [b]", "2..sup because a cannot be in 1..2",
		},
		{
			"exclude_others", `a in 1..1; b in 0..5; c in 0..1; d in 7..8; count(1, [a,b,d], #=<, c)`,
			"counted [[1|1]] of [a]; undecided [[1|1]] of [b]", "1 because a is 1 and c is at most 1",
		},
		{
			"include_all", `a in 2..3; b in 0..5; c in 0..9; count(1, [a,b], #>, c)`,
			"undecided [[1|1]] of [b]", "inf..0,2..sup because a cannot be 1 and c is at least 0",
		},
		{
			"avoid_limit", `a in 1..1; b in 0..5; count(1, [a,b], #\=, 2)`,
			"counted [[1|1]] of [a]; undecided [[1|1]] of [b]", "1 because a is 1 and argument 4 is 2",
		},
		{
			"avoid_count", `a in 1..1; b in 2..5; c in 0..9; count(1, [a,b], #\=, c)`,
			"counted [[1|1]] of [a]", "1 because a is 1 and b cannot be 1",
		},
		{
			"drop_rare_value", `a in 1..3; b in 3..5; c in 2..3; count(c, [a,b], #>=, 2)`,
			"candidates [[2|3]] of [c]", "2 because b cannot be 2 and argument 4 is at least 2",
		},
		{
			"drop_frequent_value", `a in 1..1; b in 1..5; c in 1..3; count(c, [a,b], #<, 1)`,
			"candidates [[1|3]] of [c]", "1 because a is 1 and argument 4 is at most 1",
		},
		{
			"drop_exact_value", `a in 1..1; b in 2..5; c in 1..3; count(c, [a,b], #\=, 1)`,
			"candidates [[1|3]] of [c]", "1 because a is 1, b cannot be 1 and argument 4 is 1",
		},
		{
			"raise_count_for_any_value", `a in 1..1; b in 2..2; [c,d] ins 1..2; e in 0..9; count(c, [a,b,d], #=<, e)`,
			"candidates [[1|2]] of [c]", "inf..0 because c is in 1..2, a is 1 and b is 2",
		},
		{
			"lower_count_for_any_value", `a in 1..2; b in 3..4; c in 1..4; d in 0..9; count(c, [a,b], #>=, d)`,
			"candidates [[1|4]] of [c]", "2..sup because c is in 1..4, a cannot be in 3..4 and b cannot be in 1..2",
		},
		{
			"share_candidate_values", `a in 1..5; b in 7..8; c in 1..2; count(c, [a,b], #>=, 1)`,
			"candidates [[1|2]] of [c]", "3..5 because c is in 1..2, b cannot be in 1..2 and argument 4 is at least 1",
		},
		{
			"raise_count", `a in 1..1; b in 1..2; global_cardinality([a,b], [1-c,2-d])`,
			"counted [[1|1]] of [a]; undecided [[1|1]] of [b]", "inf..0 because a is 1",
		},
		{
			"lower_count", `a in 1..1; b in 1..2; global_cardinality([a,b], [1-c,2-d])`,
			"undecided [[2|2]] of [b]", "2..sup because a cannot be 2",
		},
		{
			"exclude_others", `a in 1..1; e in 0..1; global_cardinality([a,b], [1-e,2-c,3-d])`,
			"counted [[1|1]] of [a]; undecided [[1|1]] of [b]", "1 because a is 1 and e is at most 1",
		},
		{
			"include_all", `a in 2..3; e in 1..2; global_cardinality([a,b], [1-e,2-c,3-d])`,
			"undecided [[1|1]] of [b]", "inf..0,2..sup because a cannot be 1 and e is at least 1",
		},
		{
			"lower_count_by_sum", `d in 2..3; global_cardinality([a,b,c], [1-d,2-e,3-f])`,
			"counted [[1|3]] of [a,b,c]", "2..sup because d is at least 2",
		},
		{
			"raise_count_by_sum", `d in 0..1; global_cardinality([a,b,c], [1-d,2-e])`,
			"counted [[1|2]] of [a,b,c]", "inf..1 because d is at most 1",
		},
		{
			"overfull_values", `[a,b,c] ins 1..2; [e,f] ins 0..4; global_cardinality([a,b,c,d,d], [1-1,2-1,3-e,4-f])`,
			"flow [1,2] of [a,b]; hall_set [[1|2]] of [a,b,c]", "because a, b and c share the 2 values 1..2",
		},
		{
			"starved_values", `[c,d] ins 4..5; global_cardinality([a,b,c,d], [1-1,2-1,3-1,4-e,5-f])`,
			"flow [1,2,4,5] of [a,b,c,d]; needed_set [[1|3]] of [a,b]", "because c and d cannot be in 1..3",
		},
		{
			"prune_full_values", `[a,b] ins 1..2; [e,f] ins 0..2; global_cardinality([a,b,c,d], [1-1,2-1,3-e,4-f])`,
			"flow [1,2,3,3] of [a,b,c,d]; hall_set [[1|2]] of [a,b]", "1 because a and b share the 2 values 1..2",
		},
		{
			"keep_needed_values", `[c,d] ins 3..4; global_cardinality([a,b,c,d], [1-1,2-1,3-e,4-f])`,
			"flow [1,2,3,3] of [a,b,c,d]; needed_set [[1|2]] of [a,b]", "3 because c and d cannot be in 1..2",
		},
		{
			"raise_by_disjoint_domains", `a in 1..2; b in 3..4; c in 1..9; nvalue(d, [a,b,c])`,
			"disjoint_domain [[1|2]] of [a]; disjoint_domain [[3|4]] of [b]", "inf..1 because a is in 1..2 and b is in 3..4",
		},
		{
			"confine_to_disjoint_domains", `a in 1..2; b in 4..5; c in 1..9; nvalue(2, [a,b,c])`,
			"disjoint_domain [[1|2]] of [a]; disjoint_domain [[4|5]] of [b]", "inf..0,3,6..sup because argument 1 is at most 2, a is in 1..2 and b is in 4..5",
		},
		{
			"lower_by_matching", `[a,b,c] ins 1..2; d in 1..9; nvalue(e, [a,b,c,d])`,
			"matching [1,2] of [a,b]; crowded_values [[1|2]] of [a,b,c]", "4..sup because a, b and c share the 2 values 1..2",
		},
		{
			"prune_crowded_values", `[a,b,c] ins 1..2; d in 1..9; nvalue(3, [a,b,c,d])`,
			"matching [1,2] of [a,b]; crowded_values [[1|2]] of [a,b,c]", "1..2 because argument 1 is at least 3 and a, b and c share the 2 values 1..2",
		},
		{
			"prune_hall_set", `a in 1..1; [b,c] ins 2..3; d in 2..9; nvalue(4, [a,1,b,c,d])`,
			"matching [2,3] of [b,c]; hall_set [[2|3]] of [b,c]; crowded_values [[1|1]] of [a,1]", "2..3 because argument 1 is at least 4, a and item 2 are 1 and b and c share the 2 values 2..3",
		},
	} {
		_, events := post(t, strings.Split(example.model, "; ")...)
		if info, explanation := firstActionOf(example.method, events); info != example.info || explanation != example.explanation {
			t.Errorf("%s in %s:\n got %q, %q\nwant %q, %q", example.method, example.model, info, explanation, example.info, example.explanation)
		}
	}
}

func TestCountingRejectsIllFormedArguments(t *testing.T) {
	for term, want := range map[string]string{
		"all_different([a], [fast])":                          "the option consistency/1 or on/1",
		"all_different([a], [consistency(b)])":                "one of value, bounds and domain",
		"all_distinct([a], [on(size)])":                       "one of dom, min, max, minmax and val",
		"all_distinct([a], none)":                             "a list",
		"count(1, [a], =, b)":                                 `one of #=, #\=, #<, #=<, #> and #>=`,
		"count(1, [a,x,b], #=, c)":                            "an integer or a variable",
		"among(a, [b], [c])":                                  "an integer",
		"nvalue(a, b)":                                        "a list",
		"nvalue(a, [b,x,c])":                                  "an integer or a variable",
		"all_distinct_except_0([x,a])":                        "an integer or a variable",
		"global_cardinality([a], [1])":                        "a pair Value-Count",
		"global_cardinality([a], [b-1])":                      "an integer",
		"global_cardinality([a], [1-b,1-c])":                  "values that are all different",
		"global_cardinality([a], [1-b], [fast])":              "the option consistency/1, on/1 or cost/2",
		"global_cardinality([a], [1-b], [cost(c,[])])":        "a list of length 1",
		"global_cardinality([a], [1-b,2-d], [cost(c,[[1]])])": "a list of length 2",
	} {
		s, _ := post(t, term)
		if fault, is := errors.AsType[*fd.ArgumentError](s.Err()); !is || fault.Expected != want {
			t.Errorf("%s: %v", term, s.Err())
		}
	}
	if s, _ := post(t, "global_cardinality([a], [4611686018427387904-b])"); !errors.Is(s.Err(), fd.ErrOverflow) {
		t.Errorf("a value out of range: %v", s.Err())
	}
	s := fd.NewStore(fd.Options{})
	s.Post(c.GlobalCardinality([]int{1}, []int{1, 2}, []int{1}))
	if s.Err() == nil {
		t.Error("a missing count is accepted")
	}
}
