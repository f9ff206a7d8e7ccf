package search_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// A puzzle is a random model that is small enough to enumerate: inequalities, some of them soft, and a weighted sum to optimise.
type puzzle struct {
	rules    []inequality
	gains    []int64
	maximize bool
}

type inequality struct {
	weights []int64
	limit   int64
	name    string // Empty for a hard one.
	cost    int64
}

const puzzleVars, puzzleValues = 4, 4

func randomPuzzle(random *rand.Rand) (p puzzle) {
	weights := func() []int64 {
		return []int64{random.Int64N(7) - 3, random.Int64N(7) - 3, random.Int64N(7) - 3, random.Int64N(7) - 3}
	}
	for range 2 + random.IntN(6) {
		p.rules = append(p.rules, inequality{weights(), random.Int64N(12) - 5, []string{"", "", "a", "b"}[random.IntN(4)], 1 + random.Int64N(9)})
	}
	p.gains, p.maximize = weights(), random.IntN(2) == 0
	return p
}

func dot(weights, values []int64) (sum int64) {
	for i, weight := range weights {
		sum += weight * values[i]
	}
	return sum
}

// judge returns the objective and the costs of some values, and whether they are a solution.
func (p puzzle) judge(values []int64) (objective int64, costs map[string]int64, allowed bool) {
	objective, costs = dot(p.gains, values), map[string]int64{}
	for _, r := range p.rules {
		switch {
		case dot(r.weights, values) <= r.limit:
			continue
		case r.name == "":
			return 0, nil, false
		case p.maximize:
			objective -= r.cost
		default:
			objective += r.cost
		}
		costs[r.name] += r.cost
	}
	return objective, costs, true
}

func (p puzzle) optimum() (best int64, exists bool) {
	for code := range int64(puzzleValues * puzzleValues * puzzleValues * puzzleValues) {
		objective, _, allowed := p.judge([]int64{code & 3, code >> 2 & 3, code >> 4 & 3, code >> 6})
		if allowed && (!exists || (objective > best) == p.maximize) {
			best, exists = objective, true
		}
	}
	return best, exists
}

func (p puzzle) post() (*fd.Store, []fd.Var, search.Option) {
	store := fd.NewStore(fd.Options{})
	xs, gain := store.Ints("x", puzzleVars, 0, puzzleValues-1), blocks.Int(0)
	for _, r := range p.rules {
		c := constraint.ScalarProduct(r.weights, xs, constraint.LessEqual, r.limit)
		if r.name != "" {
			c = constraint.Soft(r.name, r.cost, c)
		}
		store.Post(c)
	}
	for i, x := range xs {
		gain = constraint.Add(gain, constraint.Mul(p.gains[i], x))
	}
	if p.maximize {
		return store, xs, search.MaximizeExpr(gain)
	}
	return store, xs, search.MinimizeExpr(gain)
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	statuses := map[search.Status]int{}
	for seed := range uint64(500) {
		p := randomPuzzle(rand.New(rand.NewPCG(seed, 1)))
		store, xs, goal := p.post()
		before := fmt.Sprint(slices.Collect(store.Vars()))
		var seen []*search.Result
		result, err := search.Solve(t.Context(), store, goal, search.Threads(1+int(seed%3)), search.OnSolution(func(r *search.Result) { seen = append(seen, r) }))
		best, exists := p.optimum()
		statuses[result.Status]++
		if after := fmt.Sprint(slices.Collect(store.Vars())); err != nil || after != before {
			t.Fatalf("seed %d: %v, and the store went from %s to %s", seed, err, before, after)
		}
		if !exists {
			if result.Status != search.Infeasible || seen != nil || !errors.Is(result.Outcome(), search.ErrNoSolution) {
				t.Fatalf("seed %d has no solution, but is %v", seed, result.Status)
			}
			continue
		}
		if result.Status != search.Optimal || result.Objective != best || result.Bound != best || seen[len(seen)-1].Objective != best {
			t.Fatalf("seed %d is %v at %d with the bound %d, want %d", seed, result.Status, result.Objective, result.Bound, best)
		}
		for _, r := range append(seen, result) {
			objective, costs, allowed := p.judge(r.Values(xs))
			if !allowed || objective != r.Objective || !maps.Equal(costs, r.Costs) || r.Bound != best && (r.Bound > best) != p.maximize {
				t.Fatalf("seed %d: %v has %d, %v and the bound %d; want %d and %v", seed, r.Values(xs), r.Objective, r.Costs, r.Bound, objective, costs)
			}
		}
		restated, objective, maximize := result.Restate(fd.Options{})
		for _, x := range xs {
			restated.Post(constraint.Eq(x, result.Value(x.In(restated))))
		}
		if value, fixed := objective.Value(); !fixed || value != best || maximize != p.maximize {
			t.Fatalf("seed %d is restated with %v", seed, objective)
		}
	}
	if statuses[search.Optimal] < 100 || statuses[search.Infeasible] < 20 {
		t.Errorf("the puzzles are too alike: %v", statuses)
	}
}

// spread places marks so that no two pairs are the same distance apart. Proving the shortest for 14 takes hours.
func spread(count int) (*fd.Store, []fd.Var) {
	store := fd.NewStore(fd.Options{})
	marks := store.Ints("mark", count, 0, 400)
	store.Post(constraint.Chain(marks, constraint.Less))
	var distances []fd.Var
	for j := range marks {
		for i := range j {
			distance := store.Int("distance", 1, 400)
			store.Post(constraint.Eq(distance, constraint.Sub(marks[j], marks[i])))
			distances = append(distances, distance)
		}
	}
	store.Post(constraint.AllDifferent(distances))
	return store, marks
}

// An alarm is a context whose deadline passes when the test says so.
type alarm struct{ context.Context } //nolint:containedctx // It is one.

func (a alarm) Err() error {
	if a.Context.Err() != nil {
		return context.DeadlineExceeded
	}
	return nil
}

func TestADeadlineGivesTheBestSoFarAndACancellationAlsoAnError(t *testing.T) {
	for _, deadline := range []bool{true, false} {
		store, marks := spread(14)
		ctx, stop := context.WithCancel(t.Context())
		if deadline {
			ctx = alarm{ctx}
		}
		result, err := search.Solve(ctx, store, search.Minimize(marks[13]), search.OnSolution(func(*search.Result) { stop() }))
		stop()
		if result.Status != search.Feasible || result.Value(marks[13]) != result.Objective || result.Bound >= result.Objective || result.Bound < 13 {
			t.Errorf("the result is %v at %d with the bound %d", result.Status, result.Objective, result.Bound)
		}
		if (err == nil) != deadline || err != nil && !errors.Is(err, context.Canceled) {
			t.Errorf("with a deadline: %v, the error is %v", deadline, err)
		}
	}
	store, marks := spread(14)
	past, stop := context.WithDeadline(t.Context(), time.Time{})
	defer stop()
	if result, err := search.Solve(past, store, search.Minimize(marks[13])); err != nil || result.Status != search.Unknown ||
		!errors.Is(result.Outcome(), context.DeadlineExceeded) || store.Err() != nil {
		t.Errorf("without any time it is %v: %v", result.Status, err)
	}
}

func TestSolveStopsWithinTheGap(t *testing.T) {
	store, marks := spread(14)
	for threads := 1; threads <= 2; threads++ {
		result, err := search.Solve(t.Context(), store, search.MinimizeExpr(constraint.Add(marks[13], 1000)), search.Gap(0.2), search.Threads(threads))
		if gap := float64(result.Objective-result.Bound) / float64(result.Objective); err != nil || result.Status != search.Feasible || gap <= 0 || gap > 0.2 {
			t.Errorf("it is %v at %d with the bound %d: %v", result.Status, result.Objective, result.Bound, err)
		}
	}
}

func TestSolveTakesHintsAssumptionsAndAnOrder(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	xs := store.Ints("x", 3, 0, 9)
	free := store.NewVar("free")
	store.Post(constraint.Lt(xs[0], xs[1]))
	solve := func(options ...search.Option) *search.Result {
		result, err := search.Solve(t.Context(), store, options...)
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	if r := solve(search.WarmStart(xs, []int64{4, 7, 2})); r.Status != search.Optimal || !slices.Equal(r.Values(xs), []int64{4, 7, 2}) || r.Value(free) == blocks.Inf {
		t.Errorf("the hint gives %v", r.Values(xs))
	}
	store.Post(constraint.Eq(free, 0))
	if r := solve(search.Down); !slices.Equal(r.Values(xs), []int64{8, 9, 9}) {
		t.Errorf("the greatest values are %v", r.Values(xs))
	}
	late, idle, early := fd.Decision{Var: xs[0], Relation: fd.AtLeast, Value: 5}, fd.Decision{Var: xs[2], Value: 1}, fd.Decision{Var: xs[1], Relation: fd.AtMost, Value: 3}
	if r := solve(search.Assume(late), search.Minimize(xs[1])); r.Status != search.Optimal || r.Objective != 6 || r.Bound != 6 {
		t.Errorf("under an assumption it is %v at %d", r.Status, r.Objective)
	}
	r := solve(search.Assume(late, idle, early))
	if restated, _, _ := r.Restate(fd.Options{}); r.Status != search.Infeasible || !slices.Equal(r.Core, []fd.Decision{late, early}) || !restated.Failed() {
		t.Errorf("it is %v with the core %v", r.Status, r.Core)
	}
}

func TestAnExpressionIsAnObjectiveForBestToo(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	xs := store.Ints("x", 2, 0, 9)
	store.Post(constraint.Sum(xs, constraint.Equal, 9))
	best, err := search.Best(t.Context(), store, xs, search.MaximizeExpr(constraint.Mul(xs[0], xs[1])))
	if err != nil || best.Objective != 20 || len(slices.Collect(store.Vars())) != 2 {
		t.Errorf("the best is %v: %v", best, err)
	}
}

func TestAnUndoDropsASoftConstraint(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	x := store.Int("x", 0, 9)
	store.Post(constraint.Soft("kept", 2, constraint.Gt(x, 9)))
	mark := store.Mark()
	store.Post(constraint.Soft("dropped", 5, constraint.Gt(x, 9)))
	store.Undo(mark)
	store.Post(constraint.Soft("later", 1, constraint.Lt(x, 0)))
	if r, err := search.Solve(t.Context(), store); err != nil || r.Objective != 3 || !maps.Equal(r.Costs, map[string]int64{"kept": 2, "later": 1}) {
		t.Errorf("it costs %v: %v", r.Costs, err)
	}
}
