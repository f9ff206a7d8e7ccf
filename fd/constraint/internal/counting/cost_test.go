package counting_test

import (
	"fmt"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

// models are constraints on n variables, each within 3 of its index.
func models(n int) map[string]constrainttest.Model {
	all := map[string]constrainttest.Model{}
	values := make([]int, n)
	for i := range values {
		values[i] = i
	}
	for name, post := range map[string]func(*fd.Store, []fd.Var) fd.Constraint{
		"bounds": func(_ *fd.Store, xs []fd.Var) fd.Constraint { return constraint.AllDifferentBounds(xs) },
		"except": func(_ *fd.Store, xs []fd.Var) fd.Constraint {
			return constraint.AllDistinctExcept(xs, blocks.Values(0))
		},
		"among": func(_ *fd.Store, xs []fd.Var) fd.Constraint { return constraint.Among(2, xs, blocks.Values(1, 3)) },
		"count": func(s *fd.Store, xs []fd.Var) fd.Constraint {
			return constraint.Count(s.Int("y", 0, 9), xs, constraint.Equal, 1)
		},
		"nvalue": func(s *fd.Store, xs []fd.Var) fd.Constraint {
			return constraint.NValue(s.Int("n", int64(n), int64(n)), xs)
		},
		"cardinality": func(s *fd.Store, xs []fd.Var) fd.Constraint {
			return constraint.GlobalCardinality(xs, values, s.Ints("count", n, 0, 1))
		},
	} {
		all[name] = func(s *fd.Store) (xs []fd.Var) {
			for i := range int64(n) {
				xs = append(xs, s.Int("x", max(i-3, 0), min(i+3, int64(n-1))))
			}
			s.Post(post(s, xs))
			return xs
		}
	}
	return all
}

func TestCountingAllocatesNothing(t *testing.T) {
	for _, n := range []int{20, 100} {
		for name, model := range models(n) {
			t.Run(fmt.Sprint(name, n), func(t *testing.T) { constrainttest.ExpectNoAllocation(t, model) })
		}
	}
}

func TestCountingTakesLinearWork(t *testing.T) {
	const n, workPerVariable = 2000, 14
	for name, model := range models(n) {
		t.Run(name, func(t *testing.T) { constrainttest.ExpectWork(t, workPerVariable*n, model) })
	}
}
