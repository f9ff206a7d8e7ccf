package scheduling_test

import (
	"testing"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

// models post one constraint on n objects, and return the variables to label.
func models(n int) map[string]constrainttest.Model {
	sizes := func(n, period int) []int {
		sizes := make([]int, n)
		for i := range sizes {
			sizes[i] = 1 + i%period
		}
		return sizes
	}
	return map[string]constrainttest.Model{
		"cumulative": func(s *fd.Store) []fd.Var {
			starts := s.Ints("start", n, 0, int64(2*n))
			s.Post(constraint.Cumulative(starts, sizes(n, 5), sizes(n, 3), 5))
			return starts
		},
		"disjunctive": func(s *fd.Store) []fd.Var {
			starts := s.Ints("start", n, 0, int64(3*n))
			s.Post(constraint.Disjunctive(starts, sizes(n, 5)))
			return starts
		},
		"diffn": func(s *fd.Store) []fd.Var {
			xs, ys := s.Ints("x", n, 0, 60), s.Ints("y", n, 0, 60)
			s.Post(constraint.Diffn(xs, ys, sizes(n, 2), sizes(n, 3)))
			var labeled []fd.Var
			for i := range xs {
				labeled = append(labeled, ys[i], xs[i])
			}
			return labeled
		},
		"bin_packing": func(s *fd.Store) []fd.Var {
			bins := s.Ints("bin", n, 1, 10)
			s.Post(constraint.BinPacking(s.Ints("load", 10, 0, int64(n/3+2)), bins, sizes(n, 5)))
			return bins
		},
	}
}

func TestSchedulingAllocatesNothing(t *testing.T) {
	for name, model := range models(30) {
		t.Run(name, func(t *testing.T) { constrainttest.ExpectNoAllocation(t, model) })
	}
}

// Each object that is placed may move all the others once. A demon that moved them by single steps would take far more.
func TestSchedulingTakesBoundedWork(t *testing.T) {
	const n = 400
	most := map[string]int64{"cumulative": n * n / 3, "disjunctive": n * n * 3 / 5, "diffn": n * n * 2 / 5, "bin_packing": 12 * n}
	for name, model := range models(n) {
		t.Run(name, func(t *testing.T) { constrainttest.ExpectWork(t, most[name], model) })
	}
}
