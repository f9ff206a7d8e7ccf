package scheduling_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

func TestDiffnConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `diffn([a],[b],[c],[d])`},
		{Pattern: `diffn([a,e],[b,f],[c,g],[d,h])`, Usual: blocks.Range{Max: 3}},
		{Pattern: `fzn_diffn([a,e,i],[b,f,j],[c,g,k],[d,h,l])`, Usual: blocks.Range{Max: 3}},
		{Pattern: `diffn_nonstrict([a,e],[b,f],[c,g],[d,h])`, Usual: blocks.Range{Min: -1, Max: 3}},
		{Pattern: `fzn_diffn_nonstrict([a,e,i],[b,f,j],[c,g,k],[d,h,l])`, Usual: blocks.Range{Min: -1, Max: 3}},
		{Pattern: `disjoint2([r(a,2,b,g),r(c,h,d,2,type),r(e,2,f,2)])`, Usual: blocks.Range{Max: 3}},
		{Pattern: `diffn([[a-b],[c-d],[e-f]],[strict(true)])`, Usual: blocks.Range{Max: 3}},
		{Pattern: `diffn([[a-b,c-d],[e-f,g-h]])`, Usual: blocks.Range{Max: 3}},
	})
}

func TestDiffnExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "energy_overload", Model: `[a,b,c,d,e] ins 0..2; f in 0..1; diffn([a,b,c,d,e],[f,0,0,1,1],[2,2,2,2,2],[1,1,1,1,1])`,
		Action: "failure because a is in 0..2, b is in 0..2, c is in 0..2, d is in 0..2, e is in 0..2 and f is in 0..1",
		Info:   "window window(0,4) of [e]; capacity 2 of [e]; task task(0,4,2,1) of [a]; task task(0,4,2,1) of [b]; task task(0,4,2,1) of [c]; task task(0,4,2,1) of [d]; task task(0,4,2,1) of [e]; energy 2 of [a]; energy 2 of [b]; energy 2 of [c]; energy 2 of [d]; energy 2 of [e]",
	}, {
		Method: "forbidden_region", Model: `a in 3..4; b in 0..9; c in 0..1; diffn([a,b],[0,c],[3,2],[2,2])`,
		Action: "b loses 3..5 because a is in 3..4 and c is in 0..1",
		Info:   "box [side(3,4,3),side(0,0,2)] of [a]; box [side(0,9,2),side(0,1,2)] of [b]; forbidden_region [[3|5]] of [b]",
	}, {
		Method: "limit_size", Model: `a in 5..6; b in 1..2; c in 1..9; diffn([a,b],[0,0],[3,c],[1,1])`,
		Action: "c loses 6..sup because a is in 5..6 and b is in 1..7",
		Info:   "box [side(5,6,3),side(0,0,1)] of [a]; box [side(1,2,1),side(0,0,1)] of [b]",
	}})
}

func TestDiffnRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"disjoint2([r(a,1)])":      "a rectangle such as r(X,Width,Y,Height)",
		"diffn([[]])":              "a box of one or two dimensions",
		"diffn([[a-1],[b-1,c-1]])": "a box with as many dimensions as the first",
		"diffn([[a]])":             "Origin-Length",
		"diffn([],[strict])":       "strict(Boolean)",
	})
}
