package constrainttest

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

// A Model posts constraints, and returns the variables to decide.
type Model func(*fd.Store) []fd.Var

// On returns the model of one constraint on count variables in low..high.
func On(count int, low, high int64, post func([]fd.Var) fd.Constraint) Model {
	return func(s *fd.Store) []fd.Var {
		xs := s.Ints("x", count, low, high)
		s.Post(post(xs))
		return xs
	}
}

// ExpectWork solves a model, and bounds its nodes, wake-ups and prunings taken together.
func ExpectWork(t *testing.T, most int64, model Model) {
	t.Helper()
	s := fd.NewStore(fd.Options{})
	for _, err := range search.Solutions(t.Context(), s, model(s)) {
		if err != nil {
			t.Fatal(err)
		}
		total := s.Stats().Total()
		work := s.Stats().Nodes + total.Wakeups
		for _, count := range total.Prunings {
			work += count
		}
		if work > most {
			t.Errorf("the work is %d, over %d: %d nodes, %d wake-ups, and the prunings %v", work, most, s.Stats().Nodes, total.Wakeups, total.Prunings)
		}
		return
	}
	t.Error("there is no solution")
}

// ExpectNoAllocation fixes a model's variables to their least values, and then to their greatest.
// The first such dives may size scratch space, and later ones must not allocate.
func ExpectNoAllocation(t *testing.T, model Model) {
	t.Helper()
	s := fd.NewStore(fd.Options{})
	xs, brancher := model(s), s.NewBrancher(blocks.Origin{})
	before := s.Stats().Total().Wakeups
	allocations := testing.AllocsPerRun(5, func() {
		for _, bound := range [...]func(fd.Var) int64{fd.Var.Min, fd.Var.Max} {
			mark := s.Mark()
			for i := 0; i < len(xs) && !s.Failed(); i++ {
				brancher.Impose(fd.Decision{Var: xs[i], Relation: fd.Equal, Value: bound(xs[i])})
			}
			s.Undo(mark)
		}
	})
	if wakeups := s.Stats().Total().Wakeups - before; allocations > 0 || wakeups == 0 {
		t.Errorf("the dives allocate %v times each, in %d wake-ups", allocations, wakeups)
	}
}
