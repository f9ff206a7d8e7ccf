package arithmetic_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/search"
)

func TestALongSumPrunesAsANewOneDoes(t *testing.T) {
	weights := slices.Repeat([]int64{3, -1, 2, -5, 1, 1}, 5)
	constrainttest.ExpectFreshPruning(t, len(weights), func(xs []fd.Var) fd.Constraint { return constraint.ScalarProduct(weights, xs, constraint.Equal, 170) })
	constrainttest.ExpectFreshPruning(t, len(weights), func(xs []fd.Var) fd.Constraint { return constraint.ScalarProduct(weights, xs, constraint.Greater, 170) })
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

// A sum posted before its variables are Booleans gets the general demon, which is the yardstick.
func TestABooleanSumPrunesAsTheGeneralDemonDoes(t *testing.T) {
	for seed := range uint64(300) {
		var trees [2][]string
		for variant := range trees {
			random, s := rand.New(rand.NewPCG(seed, 0)), fd.NewStore(fd.Options{})
			xs, weights := s.Ints("x", 8, 0, int64(2-variant)), []int64{random.Int64N(7) - 3}
			for range xs {
				weights = append(weights, (1+random.Int64N(4))*(2*random.Int64N(2)-1))
			}
			all := append([]fd.Var{s.Int("y", -4, 5)}, xs...)
			relation := []constraint.Relation{constraint.Equal, constraint.LessEqual}[seed%2]
			s.Post(constraint.Ne(all[0], 1), constraint.ScalarProduct(weights, all, relation, random.Int64N(9)-4), constraint.AllIn(xs, blocks.Interval(0, 1)))
			random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
			for solution, err := range search.Solutions(context.Background(), s, all) {
				if err != nil {
					t.Fatal(err)
				}
				trees[variant] = append(trees[variant], fmt.Sprint(solution.Values, s.Stats().Nodes))
			}
			if used := slices.ContainsFunc(s.Stats().Counts, func(c fd.Counts) bool { return c.Demon == "boolean_sum" }); used != (variant == 1) {
				t.Fatalf("seed %d, variant %d: boolean_sum in use: %v", seed, variant, used)
			}
		}
		if !slices.Equal(trees[0], trees[1]) {
			t.Fatalf("seed %d: the general demon gives %v, and boolean_sum %v", seed, trees[0], trees[1])
		}
	}
}
