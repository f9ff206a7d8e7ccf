package sequence_test

import (
	"math/rand/v2"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestPrecedeConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `seq_precede_chain(rest)`, Rest: 6, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `value_precede_chain([2,0,3], rest, [global(true)])`, Rest: 6, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `fzn_value_precede_int(a, b, rest)`, Rest: 4, Integers: 2, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `value_precede_chain([a,b,c,d], rest)`, Rest: 4, Integers: 4, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
	})
}

func TestPrecedeOnLongLists(t *testing.T) {
	domains := constrainttest.Repeat(7, 0, 4)
	for _, pattern := range []string{"value_precede_chain([2,4,0,3], rest)", "seq_precede_chain(rest)"} {
		post, solutions := constrainttest.Poster(t, pattern), constrainttest.Solutions(domains, constrainttest.Meaning(t, pattern))
		constrainttest.Audit(t, 100, "prune_too_early fix_last_chance", func(random *rand.Rand) constrainttest.Trial {
			return constrainttest.Trial{Post: post, Domains: constrainttest.Thinned(random, domains), Solutions: solutions, Complete: true}
		})
	}
}

func TestPrecedeExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "prune_too_early", Model: `[a,b] ins 1..2; c in 5..7; value_precede_chain([5,7], [a,b,c])`,
		Action: "c loses 7 because a cannot be 5 and b cannot be 5",
		Info:   "earliest_positions [] of [c]",
	}, {
		Method: "fix_last_chance", Model: `a in 0..1; b in 0\/2; c in 2..3; seq_precede_chain([a,b,c])`,
		Action: "a loses inf..0,2..sup because b cannot be 1 and c is at least 2",
		Info:   "earliest_positions [] of [a]",
	}})
}

func TestPrecedeRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"value_precede_chain([1,a], [b])":                       "an integer",
		"seq_precede_chain([a], [global(no)])":                  "one of the options…",
		"cumulative([task(a,1,b,1,1)],[precedences([1-2#=3])])": "the identifier of a task",
		"cumulative([task(a,1,b,1,1)],[precedences([1])])":      "Id-Id #= Distance",
	})
}

func TestPrecedeAllocatesNothing(t *testing.T) {
	constrainttest.ExpectNoAllocation(t, constrainttest.On(20, 1, 9, func(xs []fd.Var) fd.Constraint { return constraint.ValuePrecedeChain([]int64{1, 2, 3, 4}, xs) }))
}
