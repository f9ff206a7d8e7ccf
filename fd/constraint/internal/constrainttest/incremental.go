package constrainttest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// ExpectFreshPruning tests a demon that remembers things, on count variables in 0..6. After any
// narrowings and undoing, it must leave the domains that a new demon would.
func ExpectFreshPruning(t *testing.T, count int, post func([]fd.Var) fd.Constraint) {
	t.Helper()
	for seed := range uint64(20) {
		walk(t, rand.New(rand.NewPCG(seed, 0)), count, post)
	}
}

func walk(t *testing.T, random *rand.Rand, count int, post func([]fd.Var) fd.Constraint) {
	t.Helper()
	s := fd.NewStore(fd.Options{})
	xs := s.Ints("x", count, 0, 6)
	c := post(xs)
	s.Post(c)
	involved := slices.DeleteFunc(slices.Clone(xs), func(x fd.Var) bool { return !slices.Contains(slices.Collect(c.Term.Variables()), x.Term()) })
	var marks []fd.Mark
	for range 120 {
		if len(marks) > 0 && (s.Failed() || random.IntN(8) == 0) {
			s.Undo(marks[len(marks)-1])
			marks = marks[:len(marks)-1]
			continue
		}
		x, low := involved[random.IntN(len(involved))], random.Int64N(8)-1
		kept := blocks.Interval(low, low+random.Int64N(3)).Complement()
		fresh := fd.NewStore(fd.Options{})
		copies := fresh.Ints("x", count, 0, 6)
		for i, original := range xs {
			fresh.Post(constraint.In(copies[i], original.Domain()))
			if original == x {
				fresh.Post(constraint.In(copies[i], kept))
			}
		}
		marks = append(marks, s.Mark())
		got, want := s.Post(constraint.In(x, kept)), fresh.Post(post(copies))
		if got != want || got && fmt.Sprint(xs) != fmt.Sprint(copies) {
			t.Fatalf("with %s in %v the old demon leaves %v (%v), and a new one %v (%v)", x.Name(), kept, xs, got, copies, want)
		}
	}
}
