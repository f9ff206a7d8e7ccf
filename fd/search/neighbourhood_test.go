package search_test

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// salesman returns the successors in a tour of random towns, and its length.
func salesman(store *fd.Store, towns int) (next []fd.Var, length fd.Var) {
	random := rand.New(rand.NewPCG(1, 4))
	xs, ys := random.Perm(5*towns), random.Perm(5*towns)
	next, legs := store.Ints("next", towns, 1, int64(towns)), store.Ints("leg", towns, 0, int64(10*towns))
	for from := range towns {
		distances := make([]int, towns)
		for to := range towns {
			distances[to] = max(xs[from]-xs[to], xs[to]-xs[from]) + max(ys[from]-ys[to], ys[to]-ys[from])
		}
		store.Post(c.Element(next[from], distances, legs[from]))
	}
	length = store.Int("length", 0, int64(10*towns*towns))
	store.Post(c.Circuit(next), c.Sum(legs, c.Equal, length))
	return next, length
}

// budget cancels a search after so many nodes, so that no test depends on a clock.
type budget struct {
	nodes  int64
	cancel func()
}

func (b budget) Step(step *fd.Step) {
	if step.Node == b.nodes {
		b.cancel()
	}
}
func (budget) Solution()          {}
func (budget) Improvement(fd.Var) {}

func within(t *testing.T, store *fd.Store, nodes int64) context.Context {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	store.Monitor(budget{nodes, cancel})
	return ctx
}

func solutionsOf(store *fd.Store, strategy string) (count int64) {
	for _, counts := range store.Stats().Strategies {
		if counts.Strategy == strategy {
			count += counts.Solutions
		}
	}
	return count
}

func TestNeighbourhoodsShortenATourMoreThanTreeSearchDoes(t *testing.T) {
	shortest := func(how func(next []fd.Var) search.Option) (*fd.Store, int64) {
		store := fd.NewStore(fd.Options{})
		next, length := salesman(store, 35)
		best, _ := search.Best(within(t, store, 12_000), store, next, search.FirstFail, search.Minimize(length), how(next))
		return store, best.Objective
	}
	_, byTree := shortest(func([]fd.Var) search.Option { return search.Learn() })
	for strategy, how := range map[string]func([]fd.Var) search.Option{
		"tour neighbourhood":  func([]fd.Var) search.Option { return search.Free() },
		"given neighbourhood": func(next []fd.Var) search.Option { return search.Relax(next, 80) },
	} {
		store, length := shortest(how)
		if 3*length > 2*byTree || solutionsOf(store, strategy) == 0 {
			t.Errorf("%s: the length is %d, and %d by tree search; %+v", strategy, length, byTree, store.Stats().Strategies)
		}
		solutions := slices.DeleteFunc(store.Stats().Findings, func(f fd.Finding) bool { return f.IsBound })
		for i, f := range solutions {
			if f.Strategy == strategy && (f.From != solutions[i-1].Value || f.Relaxed+f.Kept != 35) {
				t.Errorf("%+v does not start from %+v", f, solutions[i-1])
			}
		}
	}
}

func TestATimeWindowImprovesASchedule(t *testing.T) {
	const tasks = 60
	store, random := fd.NewStore(fd.Options{}), rand.New(rand.NewPCG(1, 5))
	starts, total := store.Ints("start", tasks, 0, 10*tasks), store.Int("total", 0, 10*tasks*tasks)
	durations, needs := make([]int64, tasks), make([]int64, tasks)
	for i := range tasks {
		durations[i], needs[i] = 1+random.Int64N(9), 1+random.Int64N(4)
	}
	store.Post(c.Cumulative(starts, durations, needs, 7), c.Sum(starts, c.Equal, total))
	_, _ = search.Best(within(t, store, 20_000), store, starts, search.SmallestMin, search.Minimize(total), search.Free())
	if solutionsOf(store, "time window neighbourhood") == 0 {
		t.Errorf("none has helped: %+v", store.Stats().Strategies)
	}
}

func TestAGivenNeighbourhoodStillProvesTheOptimum(t *testing.T) {
	for seed := range eachSeed(6) {
		m := newRandomModel(seed, fd.Options{})
		want, _ := m.optimise(t.Context(), m.all(), -1, []search.Option{search.Minimize(m.objective)})
		how := slices.Concat(drawLearning(seed)[seed%2:], []search.Option{search.Minimize(m.objective), search.Relax(m.xs, int(seed*7%101))})
		if got, err := m.optimise(t.Context(), m.all(), -1, how); err != nil || !maps.Equal(got, want) {
			t.Errorf("seed %d: got %v and %v, want %v", seed, got, err, want)
		}
	}
}

func TestAStoppedTeamYieldsTheBestSolutionOfAnyWorker(t *testing.T) {
	salvaged := 0
	for nodes := int64(300); nodes < 2000; nodes += 350 {
		store := fd.NewStore(fd.Options{Handler: recordingAll{}})
		next, length := salesman(store, 20)
		best, err := search.Best(within(t, store, nodes), store, next, search.Minimize(length), search.Free(), search.Threads(4))
		for _, f := range store.Stats().Findings {
			if !f.IsBound && f.Value < best.Objective {
				t.Errorf("stopped by %v at node %d, it has %d, though %+v", err, nodes, best.Objective, f)
			} else if !f.IsBound && f.Value == best.Objective && f.Worker > 0 {
				salvaged++
			}
		}
		for i, x := range next {
			store.Post(c.Eq(x, best.Values[i]))
		}
		if store.Failed() || length.Min() != best.Objective {
			t.Errorf("at node %d, %v is no tour of that length", nodes, best)
		}
	}
	if salvaged == 0 {
		t.Error("the lead has always had the best itself")
	}
}

func TestADiveFindsTheSolutionThatLiesAtTheOtherEnd(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	roomy, pigeons := store.Int("roomy", 0, 1), store.Ints("pigeon", 20, 1, 20)
	for i, x := range pigeons {
		store.Post(c.Le(x, c.Add(roomy, 19)))
		for _, y := range pigeons[:i] {
			store.Post(c.Ne(x, y))
		}
	}
	_, err := search.Best(within(t, store, 20_000), store, append([]fd.Var{roomy}, pigeons...), search.Free())
	if err != nil || solutionsOf(store, "dives") != 1 {
		t.Errorf("%v: %+v", err, store.Stats().Strategies)
	}
}
