package search_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// improvements returns the solutions of an optimisation, and fails if they are too many.
func improvements(t *testing.T, s *fd.Store, vars []fd.Var, options ...search.Option) (all []search.Solution) {
	t.Helper()
	const most = 5000
	for solution, err := range search.Solutions(t.Context(), s, vars, options...) {
		if all = append(all, solution); err != nil || len(all) > most {
			t.Fatalf("%v after %d solutions", err, len(all))
		}
	}
	return all
}

func TestANarrowObjectiveImprovesOneAtATime(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	x := s.Int("x", 1, 4000)
	if all := improvements(t, s, []fd.Var{x}, search.Maximize(x)); len(all) != 4000 {
		t.Errorf("there are %d solutions", len(all))
	}
}

// The objective is weight·x + y + z.
// Of the optimal solutions, the search must end at the first in its order.
func TestAWideObjectiveEndsAtTheFirstOptimumInFewSolutions(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		top, weight := []int64{1e7, 1e9, 1 << 55}[seed%3], 1+random.Int64N(20)
		limit := top/2 + random.Int64N(top/2)
		s := fd.NewStore(fd.Options{})
		x, y, z, objective := s.Int("x", 0, top), s.Int("y", 0, 3), s.Int("z", 0, 3), s.NewVar("objective")
		b := s.Int("b", 0, 1)
		s.Post(c.Ne(y, z), c.Or(c.Le(x, limit), c.Eq(b, 0)), c.Or(c.Le(x, limit), c.Eq(b, 1))) // The bounds do not show the limit.
		sign, options := int64(1), []search.Option{search.Maximize(objective), []search.Option{search.Step, search.Bisect}[seed/3%2]}
		if random.IntN(2) == 0 {
			sign, options[0] = -1, search.Minimize(objective)
		}
		if random.IntN(3) == 0 {
			options = append(options, search.Restarts(search.Luby(2)))
		}
		s.Post(c.Eq(c.Mul(sign, objective), c.Add(c.Mul(weight, x), c.Add(y, z))))
		all := improvements(t, s, []fd.Var{x, y, z}, options...)
		if last := all[len(all)-1]; !slices.Equal(last.Values, []int64{limit, 2, 3}) || last.Objective != sign*(weight*limit+5) {
			t.Errorf("seed %d: the last is %v, with a limit of %d", seed, last, limit)
		}
	}
}
