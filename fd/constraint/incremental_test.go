package constraint_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// The demons for long lists are beyond enumeration. After any narrowings and undoing,
// they must leave the domains that a new demon would, which has nothing to remember.
func TestIncrementalDemonsPruneAsNewOnesDo(t *testing.T) {
	weights := slices.Repeat([]int64{3, -1, 2, -5, 1, 1}, 5)
	for name, post := range map[string]func(xs []fd.Var) fd.Constraint{
		"equation":   func(xs []fd.Var) fd.Constraint { return constraint.ScalarProduct(weights, xs, constraint.Equal, 170) },
		"inequality": func(xs []fd.Var) fd.Constraint { return constraint.ScalarProduct(weights, xs, constraint.Greater, 170) },
		"maximum":    func(xs []fd.Var) fd.Constraint { return constraint.Maximum(xs[0], xs[1:10]) },
		"minimum":    func(xs []fd.Var) fd.Constraint { return constraint.Minimum(xs[0], xs[1:10]) },
		"chain":      func(xs []fd.Var) fd.Constraint { return constraint.Chain(xs[:8], constraint.LessEqual) },
		"element":    func(xs []fd.Var) fd.Constraint { return constraint.ElementDomain(xs[0], xs[2:8], xs[1]) },
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(20) {
				walk(t, rand.New(rand.NewPCG(seed, 0)), len(weights), post)
			}
		})
	}
}

func walk(t *testing.T, random *rand.Rand, count int, post func([]fd.Var) fd.Constraint) {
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
		if got, want := s.Post(constraint.In(x, kept)), fresh.Post(post(copies)); got != want || got && fmt.Sprint(xs) != fmt.Sprint(copies) {
			t.Fatalf("with %s in %v the old demon leaves %v (%v), and a new one %v (%v)", x.Name(), kept, xs, got, copies, want)
		}
	}
}

// A sum posted before its variables have bounds gets the general demon, which is the yardstick.
func TestALongSumPrunesAsTheGeneralDemonDoes(t *testing.T) {
	for seed := range uint64(60) {
		var trees [2][]string
		for variant := range trees {
			random, s := rand.New(rand.NewPCG(seed, 0)), fd.NewStore(fd.Options{})
			xs, weights := s.Ints("x", 30, blocks.Inf, blocks.Sup), []int64{}
			for range xs {
				weights = append(weights, (1+random.Int64N(3))*(2*random.Int64N(2)-1))
			}
			relation := []constraint.Relation{constraint.Equal, constraint.LessEqual}[seed%2]
			posts := []fd.Constraint{constraint.ScalarProduct(weights, xs, relation, random.Int64N(60)-70), constraint.AllIn(xs, blocks.Values(-2, 0, 1, 2))}
			s.Post(posts[variant], posts[1-variant])
			for solution, err := range search.Solutions(context.Background(), s, xs, search.FirstFail) {
				if err != nil {
					t.Fatal(err)
				}
				trees[variant] = append(trees[variant], fmt.Sprint(solution.Values, s.Stats().Nodes))
				if len(trees[variant]) == 40 {
					break
				}
			}
		}
		if len(trees[0]) == 0 || !slices.Equal(trees[0], trees[1]) {
			t.Fatalf("seed %d: the general demon gives %v, and the long one %v", seed, trees[0], trees[1])
		}
	}
}
