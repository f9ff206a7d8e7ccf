package scheduling_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

func TestCumulativeConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `cumulative([],[],[],a)`},
		// A lone task needs its demand wherever it starts.
		{Pattern: `cumulative([a],[b],[c],d)`, Usual: blocks.Range{Max: 3}, MayOverflow: true, Sharpness: 0.65},
		{Pattern: `cumulative([a,d],[b,e],[c,f],g)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `fzn_cumulative([a,d,g],[b,e,h],[c,f,i],j)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `cumulative([a,b,c,d],[2,3,2,1],[1,2,2,1],e)`, Usual: blocks.Range{Max: 6}},
		{Pattern: `cumulative([a,b,c,d],[1,1,2,2],[2,2,3,2],3)`, Usual: blocks.Range{Max: 5}},
		{Pattern: `cumulative([a,b,c,d,e],[1,1,2,1,2],[2,2,1,2,1],2)`, Usual: blocks.Range{Max: 4}},
		{Pattern: `cumulative([task(a,b,c,d,1),task(e,2,f,g,2)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `cumulative([task(a,1,b,c,1),task(d,2,e,1,2)], [limit(f),global(false),precedences([1-2 #= g])])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
	})
}

func TestCumulativeExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "profile_peak", Model: `[a,b] ins 0..1; c in 5..9; d in 0..9; cumulative([a,b,c],[3,3,1],[2,1,1],d)`,
		Action: "d loses inf..2 because a is in -1..1 and b is in -1..1",
		Info:   "window window(1,2) of [b]; capacity 9 of [b]; task task(0,4,3,2) of [a]; task task(0,4,3,1) of [b]; profile [step(1,3,3)] of [b]; compulsory_part step(1,3,2) of [a]; compulsory_part step(1,3,1) of [b]",
	}, {
		Method: "delay_start", Model: `a in 0..1; b in 0..9; c in 7..8; cumulative([a,b,c],[4,2,2],[2,2,1],3)`,
		Action: "b loses inf..3 because a is in 0..1 and b is at least 0",
		Info:   "window window(1,4) of [b]; capacity 3 of [b]; task task(0,5,4,2) of [a]; task task(0,11,2,2) of [b]; profile [step(1,4,2),step(8,9,1)] of [b]; compulsory_part step(1,4,2) of [a]",
	}, {
		Method: "limit_demand", Model: `[a,b] ins 0..1; c in 0..3; d in 3..3; cumulative([a,b],[3,3],[2,c],d)`,
		Action: "c loses 2..sup because a is in -1..1, b is in -1..1 and d is at most 3",
		Info:   "window window(1,2) of [b]; capacity 3 of [b]; task task(0,4,3,2) of [a]; task task(0,4,3,0) of [b]; profile [step(1,3,2)] of [b]; compulsory_part step(1,3,2) of [a]",
	}, {
		Method: "energy_overload", Model: `[a,b,c,d,e] ins 0..2; f in 0..20; cumulative([a,b,c,d,e,f],[2,2,2,2,2,2],[1,1,1,1,1,1],2)`,
		Action: "failure because a is in 0..2, b is in 0..2, c is in 0..2, d is in 0..2 and e is in 0..2",
		Info:   "window window(0,4) of [e]; capacity 2 of [e]; task task(0,4,2,1) of [a]; task task(0,4,2,1) of [b]; task task(0,4,2,1) of [c]; task task(0,4,2,1) of [d]; task task(0,4,2,1) of [e]; energy 2 of [a]; energy 2 of [b]; energy 2 of [c]; energy 2 of [d]; energy 2 of [e]",
	}, {
		Method: "time_table_edge_finding", Model: `[a,b,c,d] ins 0..2; e in 0..20; cumulative([a,b,c,d,e],[2,2,2,2,3],[1,1,1,1,1],2)`,
		Action: "e loses inf..3 because a is in 0..2, b is in 0..2, c is in 0..2, d is in 0..2 and e is at least 0",
		Info:   "window window(0,4) of [e]; capacity 2 of [e]; task task(0,4,2,1) of [a]; task task(0,4,2,1) of [b]; task task(0,4,2,1) of [c]; task task(0,4,2,1) of [d]; task task(0,23,3,1) of [e]; energy 2 of [a]; energy 2 of [b]; energy 2 of [c]; energy 2 of [d]",
	}})
}

func TestCumulativeRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"cumulative([a,b],[1],[1,1],2)":      "a list of length 2",
		"cumulative([job(a,1)])":             "task(Start,Duration,End,Demand,Id)",
		"cumulative([],[limit(1),limit(2)])": "one limit(Capacity), global(Boolean) or precedences(List)",
		"cumulative([],[global(yes)])":       "true or false",
	})
}
