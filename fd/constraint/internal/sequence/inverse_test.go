package sequence_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestInverseConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `assignment([a,b,c], [d,e,f])`, Usual: blocks.Range{Min: 1, Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `assignment([a,b,c], [d,e,f], [consistency(value),on(val)])`, Usual: blocks.Range{Min: 1, Max: 3}, Consistency: fdtest.Forward},
		// Three nodes have only two tours.
		{Pattern: `assignment([a,b,c], [d,e,f], [circuit(true)])`, Usual: blocks.Range{Min: 1, Max: 3}, Consistency: fdtest.Forward, Sharpness: 0.55},
		{Pattern: `demonscope_inverse([a,b,c], [d,e,f], 0, 1)`, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `demonscope_inverse(rest, rest, 0, 0)`, Rest: 4, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `demonscope_inverse([a], rest, 0, 0)`, Rest: 3, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
	})
}

func TestFlatZincInverseKeepsItsPromises(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{
		{Pattern: `demonscope_inverse([a,b,c], [d,e,f], 1, 1)`, Values: blocks.Range{Min: 1, Max: 3}, Parts: []string{`a #= 2 #<==> e #= 1`, `c #= 1 #<==> d #= 3`, `b #= 2 #<==> e #= 2`}},
		{Pattern: `'demonscope_inverse::domain'([a,b,c,d], [e,f,g,h], 1, 1)`, Values: blocks.Range{Min: 1, Max: 4}, Parts: []string{`all_distinct([a,b,c,d])`}},
	})
}

func TestInverseOnPermutations(t *testing.T) {
	const size = 6
	solutions := constrainttest.Solutions(constrainttest.Repeat(size, 1, size), constrainttest.Meaning(t, "all_different(rest)"))
	for i, xs := range solutions {
		for value := range int64(size) {
			solutions[i] = append(solutions[i], int64(slices.Index(xs, value+1)+1))
		}
	}
	post := func(xs []fd.Var) fd.Constraint { return constraint.Inverse(xs[:size], xs[size:]) }
	constrainttest.Audit(t, 60, "fix_partner prune_partner", func(random *rand.Rand) constrainttest.Trial {
		return constrainttest.Trial{Post: post, Domains: constrainttest.Thinned(random, constrainttest.Repeat(2*size, 1, size)), Solutions: solutions, Complete: true}
	})
}

func TestInverseExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "fix_partner", Model: `a in 2; assignment([a,b,c], [d,e,f])`,
		Action: "e loses inf..0,2..sup because a is 2",
		Info:   "partners [[2|2]] of [a]",
	}, {
		Method: "prune_partner", Model: `a in 1..2; assignment([a,b,c], [d,e,f])`,
		Action: "f loses 1 because a cannot be 3",
		Info:   "partners [[1|2]] of [a]",
	}})
}

func TestInverseRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"assignment([a], [b], [costs(c,[[1]])])": "one of the options…",
	})
}

func TestInverseAllocatesNothing(t *testing.T) {
	constrainttest.ExpectNoAllocation(t, constrainttest.On(20, 1, 10, func(xs []fd.Var) fd.Constraint { return constraint.Inverse(xs[:10], xs[10:]) }))
}
