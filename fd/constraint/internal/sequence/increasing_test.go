package sequence_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestChainConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `chain(rest, #=)`, Rest: 5, Consistency: fdtest.Domain, MayOverflow: true},
		{Pattern: `chain(rest, #<)`, Rest: 5, Consistency: fdtest.Domain, MayOverflow: true},
		{Pattern: `chain(rest, #>=)`, Rest: 5, Consistency: fdtest.Domain, MayOverflow: true},
		{Pattern: `fzn_increasing_int(rest)`, Rest: 5, Consistency: fdtest.Domain, MayOverflow: true},
		{Pattern: `fzn_strictly_decreasing_int(rest)`, Rest: 5, Consistency: fdtest.Domain, MayOverflow: true},
		{Pattern: `increasing([a,b,c])`, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain, MayOverflow: true},
		{Pattern: `decreasing([a,b,c], [strict(true)])`, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain, MayOverflow: true},
	})
}

func TestChainTakesOneRun(t *testing.T) {
	const count = 5000
	s := fd.NewStore(fd.Options{})
	xs := s.Ints("x", count, 1, count)
	s.Post(constraint.Chain(xs, constraint.Greater))
	if wakeups := s.Stats().Total().Wakeups; s.FixedCount() != count || xs[0].Min() != count || wakeups != 1 {
		t.Errorf("%v after %d runs", xs[0], wakeups)
	}
}

func TestChainPrunesAsANewOneDoes(t *testing.T) {
	constrainttest.ExpectFreshPruning(t, 8, func(xs []fd.Var) fd.Constraint { return constraint.Chain(xs, constraint.LessEqual) })
}

func TestChainExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "raise_greater", Model: `a in 3..9; chain([a,b,c], #<)`,
		Action: "b loses inf..3 because a is at least 3",
		Info:   "neighbour_bound 3 of [a]",
	}, {
		Method: "lower_lesser", Model: `a in 3..9; chain([a,b,c], #>=)`,
		Action: "b loses 10..sup because a is at most 9",
		Info:   "neighbour_bound 9 of [a]",
	}})
}

func TestChainRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		`chain([a,b], #\=)`: "one of #=…",
		"chain([a+1], #=)":  "an integer or a variable",
	})
}

func TestChainAllocatesNothing(t *testing.T) {
	constrainttest.ExpectNoAllocation(t, constrainttest.On(20, 1, 9, func(xs []fd.Var) fd.Constraint { return constraint.Chain(xs, constraint.LessEqual) }))
}
