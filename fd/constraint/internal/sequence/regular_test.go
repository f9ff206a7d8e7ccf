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

func TestRegularConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `automaton(rest, [source(p),source(q),sink(r(1))], [arc(p,0,p),arc(p,1,p),arc(p,1,q),arc(q,2,r(1)),arc(q,130,p),` +
			`arc(r(1),0,q),arc(r(1),2305843009213693951,r(1)),arc(p,-2305843009213693951,r(1))])`, Rest: 5, Usual: blocks.Range{Max: 2}, Consistency: fdtest.Domain},
		{Pattern: `demonscope_regular(rest, 3, 0..2, [2,1,0, 3,0,1, 0,3,1], 1, 1\/3)`, Rest: 5, Usual: blocks.Range{Max: 2}, Consistency: fdtest.Domain},
		{Pattern: `demonscope_regular_nfa(rest, 3, 1..2, [1..2,1, 3,3, 1..0,1..0], 1, 3)`, Rest: 5, Usual: blocks.Range{Max: 2}, Consistency: fdtest.Domain},
		{Pattern: `automaton(rest, [source(1),sink(1)], [])`, Rest: 5, Usual: blocks.Range{Max: 2}, Consistency: fdtest.Domain},
	})
}

func regularAccepts(state int, transitions []constraint.Transition, finals []int, word []int64) bool {
	if len(word) == 0 {
		return slices.Contains(finals, state)
	}
	return slices.ContainsFunc(transitions, func(t constraint.Transition) bool {
		return t.From == state && t.Symbol == word[0] && regularAccepts(t.To, transitions, finals, word[1:])
	})
}

func TestRegularOnRandomAutomata(t *testing.T) {
	constrainttest.Audit(t, 150, "reach_final_state prune_symbol", func(random *rand.Rand) constrainttest.Trial {
		states := 2 + random.IntN(7)
		transitions, finals := make([]constraint.Transition, states*2), []int{random.IntN(states), random.IntN(states)}
		for i := range transitions {
			transitions[i] = constraint.Transition{From: i % states, Symbol: random.Int64N(3), To: random.IntN(states)}
		}
		domains := constrainttest.Repeat(8, 0, 2)
		return constrainttest.Trial{
			Post:    func(xs []fd.Var) fd.Constraint { return constraint.Regular(xs, 0, transitions, finals...) },
			Domains: constrainttest.Thinned(random, domains), Complete: true,
			Solutions: constrainttest.Solutions(domains, func(word []int64) bool { return regularAccepts(0, transitions, finals, word) }),
		}
	})
}

func TestRegularExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "prune_symbol", Model: `a in 0; c in 1; automaton([a,b,c,d], [source(p),sink(p),sink(q)], [arc(p,0,p),arc(p,1,q),arc(q,0,p)])`,
		Action: "d loses 1 because c cannot be 0",
		Info:   "transitions [arc(q,[[0|0]],p)] of [d]",
	}, {
		Method: "reach_final_state", Model: `a in 0; [b,c] ins 1; automaton([a,b,c,d], [source(p),sink(p),sink(q)], [arc(p,0,p),arc(p,1,q),arc(q,0,p)])`,
		Action: "failure because b cannot be 0 and c cannot be 0",
		Info:   "transitions [arc(p,[[1|1]],q)] of [b]",
	}})
}

func TestRegularRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"automaton([a], [start(p)], [])":                     "source(State)…",
		"automaton([a], [source(b)], [])":                    "a state without variables…",
		"automaton([a], [], [arc(p,1,p,[1])])":               "arc(From…",
		"automaton([a], [], [arc(p,q,p)])":                   "an integer",
		"automaton([a], [], [arc(p,4000000000000000000,p)])": constrainttest.Overflow,
		"demonscope_regular([a], 2, 1..2, [1,1,1], 1, 1)":    "an entry for each…",
		"demonscope_regular([a], 1, 1..2, [1,2], 1, 1)":      "states in 1..1…",
		"demonscope_regular([a], 1, 1..2, [1,1], 0, 1)":      "states in 1..1…",
	})
}

func TestRegularAllocatesNothing(t *testing.T) {
	noTwoOnes := []constraint.Transition{{From: 0, Symbol: 0, To: 0}, {From: 0, Symbol: 1, To: 1}, {From: 1, Symbol: 0, To: 0}}
	constrainttest.ExpectNoAllocation(t, constrainttest.On(50, 0, 1, func(xs []fd.Var) fd.Constraint { return constraint.Regular(xs, 0, noTwoOnes, 0) }))
}
