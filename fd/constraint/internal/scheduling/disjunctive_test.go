package scheduling_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

func TestDisjunctiveConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `disjunctive([],[])`},
		{Pattern: `disjunctive([a],[b])`},
		{Pattern: `disjunctive([a,c,e,g],[b,d,f,h])`, Usual: blocks.Range{Max: 5}},
		{Pattern: `disjunctive([a,b,c,d],[3,2,2,4])`, Usual: blocks.Range{Max: 10}},
		{Pattern: `serialized([a,c,e,g],[b,d,f,h])`, Usual: blocks.Range{Max: 5}},
		{Pattern: `serialized([a,c],[b,d],[edge_finder(true)])`, Usual: blocks.Range{Max: 3}},
		{Pattern: `disjoint1([l(a,b),l(c,d,type),m(e,f)],[global(true)])`, Usual: blocks.Range{Max: 3}},
	})
}

func TestDisjunctiveExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "advance_start", Model: `a in 6..7; b in 0..8; disjunctive([a,b],[4,2])`,
		Action: "b loses 6..sup because a is in 5..7 and b is at most 8",
		Info:   "window window(7,9) of [b]; capacity 1 of [b]; task task(6,11,4,1) of [a]; task task(0,10,2,1) of [b]; profile [step(7,10,1)] of [b]; compulsory_part step(7,10,1) of [a]",
	}, {
		Method: "limit_duration", Model: `a in 5..5; b in 1..2; c in 1..9; disjunctive([a,b],[2,c])`,
		Action: "c loses 5..sup because a is in 4..5 and b is in 1..5",
		Info:   "window window(5,6) of [b]; capacity 1 of [b]; task task(5,7,2,1) of [a]; task task(1,3,1,1) of [b]; profile [step(5,7,1)] of [b]; compulsory_part step(5,7,1) of [a]",
	}, {
		Method: "overload_check", Model: `[a,b,c] ins 0..3; d in 0..20; disjunctive([a,b,c,d],[2,2,2,2])`,
		Action: "failure because a is in 0..3, b is in 0..3 and c is in 0..3",
		Info:   "window window(0,5) of [c]; capacity 1 of [c]; task task(0,5,2,1) of [a]; task task(0,5,2,1) of [b]; task task(0,5,2,1) of [c]",
	}, {
		Method: "edge_finding", Model: `[a,b] ins 1..4; c in 0..20; d in 9..30; disjunctive([a,b,c,d],[2,2,3,1])`,
		Action: "c loses inf..4 because a is in 1..4, b is in 1..4 and c is at least 0",
		Info:   "window window(0,6) of [c]; capacity 1 of [c]; task task(1,6,2,1) of [a]; task task(1,6,2,1) of [b]; task task(0,23,3,1) of [c]",
	}, {
		Method: "detectable_precedences", Model: `a in 0..14; b in 1..17; c in 14..30; disjunctive([a,b,c],[11,10,5])`,
		Action: "c loses inf..20 because a is in 0..17, b is in 0..17 and c is at least 13",
		Info:   "window window(0,21) of [c]; capacity 1 of [c]; task task(0,25,11,1) of [a]; task task(1,27,10,1) of [b]; task task(14,35,5,1) of [c]",
	}, {
		Method: "not_last", Model: `a in 0..14; b in 1..17; c in 4..18; disjunctive([a,b,c],[11,10,2])`,
		Action: "c loses 16..sup because a is in 0..17, b is in 0..17 and c is at most 18",
		Info:   "window window(0,19) of [c]; capacity 1 of [c]; task task(0,25,11,1) of [a]; task task(1,27,10,1) of [b]; task task(4,20,2,1) of [c]",
	}, {
		Method: "not_first", Model: `a in 5..19; b in 3..19; c in 10..24; disjunctive([a,b,c],[11,10,2])`,
		Action: "c loses inf..12 because a is in 2..19, b is in 3..20 and c is at least 10",
		Info:   "window window(11,30) of [c]; capacity 1 of [c]; task task(5,30,11,1) of [a]; task task(3,29,10,1) of [b]; task task(10,26,2,1) of [c]",
	}})
}

func TestDisjunctiveRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"serialized([a,b],[1])":         "a list of length 2",
		"disjoint1([l(a,1)],[wrap(0)])": "global(Boolean) or decomposition(Boolean)",
	})
}
