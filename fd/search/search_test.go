package search_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

func all(t *testing.T, s *fd.Store, vars []fd.Var, options ...search.Option) (found [][]int64) {
	t.Helper()
	for solution, err := range search.Solutions(t.Context(), s, vars, options...) {
		if err != nil {
			t.Fatal(err)
		}
		found = append(found, solution.Values)
	}
	return found
}

func TestEveryStrategyFindsEverySolutionAndTheOptimum(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	x, cost := s.Ints("x", 3, -3, 3), s.NewVar("cost")
	s.Post(c.AllDifferent(x), c.Ne(x[1], 0), c.Eq(cost, c.Sub(c.Mul(x[0], x[1]), x[2])))
	var want [][]int64
	for i := range int64(7 * 7 * 7) {
		if a, b, c := i/49-3, i/7%7-3, i%7-3; a != b && b != c && a != c && b != 0 {
			want = append(want, []int64{a, b, c})
		}
	}
	for choice := search.Leftmost; choice <= search.LargestMax; choice++ {
		for _, order := range []search.Order{search.Up, search.Down} {
			for branching := search.Step; branching <= search.Bisect; branching++ {
				found := all(t, s, x, choice, order, branching)
				slices.SortFunc(found, slices.Compare)
				if !slices.EqualFunc(found, want, slices.Equal) {
					t.Errorf("%d %d %d: %d solutions, want %d", choice, order, branching, len(found), len(want))
				}
				least, _ := search.Best(t.Context(), s, x, choice, order, branching, search.Minimize(cost))
				most, _ := search.Best(t.Context(), s, x, choice, order, branching, search.Maximize(cost))
				if least.Objective != -11 || most.Objective != 9 {
					t.Errorf("%d %d %d: the optima are %v and %v", choice, order, branching, least, most)
				}
			}
		}
	}
}

func decisions(t *testing.T, model func(*fd.Store) []fd.Var, options ...search.Option) (tried []string) {
	t.Helper()
	log := &blocks.Log{}
	s := fd.NewStore(fd.Options{Handler: log})
	all(t, s, model(s), options...)
	for _, e := range log.Events {
		if e.Kind == blocks.BeginNode {
			tried = append(tried, fmt.Sprintf("%d: %s", e.Parent, e.Constraint.Term.Text()))
		}
	}
	return tried
}

func TestBranchings(t *testing.T) {
	model := func(s *fd.Store) []fd.Var {
		x := s.Int("x", 1, 5)
		s.Post(c.In(x, blocks.Values(1, 2, 5)))
		return []fd.Var{x}
	}
	for want, options := range map[string][]search.Option{
		`0: x #= 1, 0: x #\= 1, 2: x #= 2, 2: x #\= 2`:   {search.Step},
		`0: x #= 1, 0: x #= 2, 0: x #= 5`:                {search.Enum},
		`0: x #= 5, 0: x #= 2, 0: x #= 1`:                {search.Enum, search.Down},
		`0: x #=< 3, 1: x #=< 1, 1: x #>= 2, 0: x #>= 4`: {search.Bisect},
		`0: x #>= 4, 0: x #=< 3, 2: x #>= 2, 2: x #=< 1`: {search.Bisect, search.Down},
	} {
		if got := strings.Join(decisions(t, model, options...), ", "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestVariableChoices(t *testing.T) {
	model := func(s *fd.Store) []fd.Var {
		vars := []fd.Var{s.Int("fixed", -9, -9), s.Int("a", 2, 5), s.Int("b", 2, 3), s.Int("c", 2, 3), s.Int("d", 0, 2), s.Int("e", 4, 6)}
		s.Post(c.Ne(vars[3], vars[4]))
		return vars
	}
	for choice, want := range map[search.VariableChoice]string{
		search.Leftmost: "a", search.FirstFail: "b", search.MostConstrained: "c", search.SmallestMin: "d", search.LargestMax: "e",
	} {
		if first := decisions(t, model, choice)[0]; !strings.HasPrefix(first, "0: "+want+" ") {
			t.Errorf("choice %d starts with %s, want %s", choice, first, want)
		}
	}
}

func TestAnObjectiveThatStaysOpenIsLabelledLast(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	x, end := s.Int("x", 3, 9), s.NewVar("end")
	s.Post(c.Ge(end, c.Add(x, 2)))
	if best, err := search.Best(t.Context(), s, []fd.Var{x}, search.Down, search.Minimize(end)); err != nil || best.Objective != 5 {
		t.Errorf("got %v, %v", best, err)
	}
	_, err := search.Best(t.Context(), s, []fd.Var{x}, search.Maximize(end))
	if unbounded, is := errors.AsType[*search.UnboundedError](err); !is || unbounded.Name != "end" || !strings.HasSuffix(unbounded.Origin.File, "search_test.go") {
		t.Errorf("got %v", err)
	}
}

func TestCancellingKeepsTheSolutionsSoFarAndRestoresTheStore(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	x := s.Int("x", 1, 1e15)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last error
	for _, last = range search.Solutions(ctx, s, []fd.Var{x}) {
		cancel()
	}
	if !errors.Is(last, context.Canceled) || x.Size() != 1e15 {
		t.Errorf("got %v, and %v", last, x)
	}
	if first, err := search.Best(t.Context(), s, []fd.Var{x}); err != nil || first.Values[0] != 1 {
		t.Errorf("the next search gives %v, %v", first, err)
	}
}

func TestConstraintsPostedAtASolutionAreUndone(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	x, y := s.Int("x", 1, 3), s.Int("y", 1, 3)
	var pairs []string
	for outer := search.New(s, []fd.Var{x}); outer.Next(t.Context()); {
		s.Post(c.Gt(y, x))
		value, fixed := x.Value()
		pairs = append(pairs, fmt.Sprint(value, fixed, all(t, s, []fd.Var{y})))
	}
	if got := strings.Join(pairs, " "); got != "1 true [[2] [3]] 2 true [[3]] 3 true []" {
		t.Errorf("got %s", got)
	}
}

func ExampleBest() {
	store := fd.NewStore(fd.Options{})
	taken, worth := store.Ints("taken", 4, 0, 1), store.NewVar("worth")
	store.Post(
		c.ScalarProduct([]int{5, 4, 6, 3}, taken, c.LessEqual, 10),
		c.ScalarProduct([]int{10, 40, 30, 50}, taken, c.Equal, worth),
	)
	best, err := search.Best(context.Background(), store, taken, search.Maximize(worth))
	fmt.Println(best.Values, best.Objective, err)

	store.Post(c.Gt(worth, best.Objective))
	_, err = search.Best(context.Background(), store, taken)
	fmt.Println(err)
	// Output:
	// [0 1 0 1] 90 <nil>
	// no solution
}

func TestSolutionsOfManyVariablesCanBeRangedOverTwice(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	solutions := search.Solutions(within(t, store, 20_000), store, store.Ints("x", 3000, 0, 1), search.FirstFail)
	for round := range 2 {
		for solution, err := range solutions {
			if err != nil || len(solution.Values) != 3000 {
				t.Fatalf("round %d: %v", round, err)
			}
			break
		}
	}
}
