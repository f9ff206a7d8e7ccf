package search_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// drawTeam has plain searches as well as those that learn.
func drawTeam(seed uint64, workers int) []search.Option {
	how := append(drawLearning(seed), search.Threads(workers))
	if seed/uint64(len(scenarios))%2 == 0 {
		how = how[1:]
	}
	return slices.Clip(how)
}

func TestWorkersSideBySideFindWhatOneThreadDoes(t *testing.T) {
	used := map[string]int64{}
	for seed := range eachSeed(4) {
		want := run(t, seed, newRandomModel(seed, fd.Options{}), search.FirstFail)
		for _, workers := range []int{1, 2, 8} {
			m := newRandomModel(seed, fd.Options{Worker: int(seed) % workers})
			if got := run(t, seed, m, drawTeam(seed, workers)...); !maps.Equal(got, want) {
				t.Errorf("seed %d: %d workers have %d outcomes and one thread %d, or they differ", seed, workers, len(got), len(want))
			}
			for _, counts := range m.store.Stats().Strategies {
				if counts.Worker > 0 {
					used[counts.Strategy] += counts.Runs
				}
			}
		}
	}
	for _, strategy := range []string{"split", "shared solution", "activity", "plain search", "random neighbourhood"} {
		if used[strategy] == 0 {
			t.Errorf("no further worker has used %q, so the models are too easy: %v", strategy, used)
		}
	}
}

// sequence returns the solutions in their order.
func sequence(t *testing.T, store *fd.Store, vars []fd.Var, how ...search.Option) (all []search.Solution) {
	t.Helper()
	for solution, err := range search.Solutions(t.Context(), store, vars, how...) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, solution)
	}
	return all
}

func TestASplitKeepsTheOrderOfOneThread(t *testing.T) {
	for seed := range eachSeed(12) {
		random := rand.New(rand.NewPCG(seed, 3))
		pick := func(options ...search.Option) search.Option { return options[random.IntN(len(options))] }
		m := newRandomModel(seed, fd.Options{})
		how := []search.Option{
			pick(search.Leftmost, search.FirstFail, search.MostConstrained, search.SmallestMin), pick(search.Up, search.Down, search.Median),
			pick(search.Step, search.Enum, search.Bisect, search.Exclude), pick(search.Seed(0), search.Project(m.xs[2:6])),
		}
		if want, got := sequence(t, m.store, m.all(), how...), sequence(t, m.store, m.all(), append(how, search.Threads(3))...); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: three workers give %d solutions and one %d, or in another order", seed, len(got), len(want))
		}
	}
}

func TestAWideNodeIsSharedOut(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	xs := append([]fd.Var{s.Int("wide", 1, 30_000)}, s.Ints("b", 3, 0, 1)...)
	if found := len(sequence(t, s, xs, search.Threads(2))); found != 8*30_000 {
		t.Fatalf("%d solutions", found)
	}
	work := slices.DeleteFunc(s.Stats().Strategies, func(c fd.StrategyCounts) bool { return c.Strategy != "split" })
	if len(work) != 2 || 5*min(work[0].Nodes, work[1].Nodes) < max(work[0].Nodes, work[1].Nodes) {
		t.Errorf("one worker has done nearly all: %+v", work)
	}
}

// decisionLog keeps the decisions of one store.
type decisionLog struct{ nodes []string }

func (l *decisionLog) Step(step *fd.Step) {
	if step.Functor == "" {
		l.nodes = append(l.nodes, fmt.Sprint(step.Node, step.Parent, step.Decision.Term().Text(), step.Result))
	}
}
func (*decisionLog) Solution()          {}
func (*decisionLog) Improvement(fd.Var) {}

// recordingAll is a handler that asks for every event.
type recordingAll struct{}

func (recordingAll) Enabled(int64) bool        { return true }
func (recordingAll) Handle(blocks.Event) error { return nil }

func TestATeamRepeatsOnAnyCoresWhicheverWorkerIsWatched(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for seed := range eachSeed(9) {
		solve := func(cores int, options fd.Options) (solutions []search.Solution, counts []fd.StrategyCounts, log decisionLog) {
			runtime.GOMAXPROCS(cores)
			m, how := newRandomModel(seed, options), drawTeam(seed*uint64(len(scenarios)), 3)
			if seed%3 > 0 {
				how = append(how, search.Minimize(m.objective))
			}
			m.store.Monitor(&log)
			solutions, counts = sequence(t, m.store, m.all(), how...), m.store.Stats().Strategies
			slices.SortStableFunc(counts, func(a, b fd.StrategyCounts) int { return a.Worker - b.Worker })
			return solutions, counts, log
		}
		solutions, counts, log := solve(1, fd.Options{})
		if again, recounted, relogged := solve(4, fd.Options{Handler: recordingAll{}}); !reflect.DeepEqual(again, solutions) ||
			!slices.Equal(recounted, counts) || !slices.Equal(relogged.nodes, log.nodes) {
			t.Errorf("seed %d: a recorded run on four cores differs from a plain one on one", seed)
		}
		if seed%3 == 0 && seed%2 == 1 { // It learns, and its lead propagates the solutions that need a completion.
			continue
		}
		// A lead retraces the best solution when the race is over, so only a third worker's totals must be the same.
		_, recounted, _ := solve(2, fd.Options{Worker: 1})
		isAnother := func(c fd.StrategyCounts) bool { return c.Worker != 2 || c.Strategy == "waiting" }
		if !slices.Equal(slices.DeleteFunc(recounted, isAnother), slices.DeleteFunc(counts, isAnother)) {
			t.Errorf("seed %d: worker 2 works differently when worker 1 is watched", seed)
		}
	}
}

// pigeons has no solution, and no search gets to the end of it.
func pigeons(store *fd.Store) []fd.Var {
	xs := store.Ints("pigeon", 30, 1, 29)
	for i, x := range xs {
		for _, y := range xs[:i] {
			store.Post(c.Ne(x, y))
		}
	}
	return xs
}

// trap calls spring in each store but the first, once xs[0] is fixed.
type trap struct {
	home   *fd.Store
	spring func(*fd.Store) fd.Result
}

func (d trap) Filter(s *fd.Store) fd.Result {
	if s == d.home || s.Work().Nodes < 1000 {
		return fd.Delay
	}
	return d.spring(s)
}

func (trap) Explain(*fd.Store, fd.Action, *fd.Because) {}

func setTrap(store *fd.Store, xs []fd.Var, spring func(*fd.Store) fd.Result) {
	store.Post(fd.Constraint{Term: blocks.Compound("trap", fd.ListOf(xs)), Post: func(p *fd.Posting) {
		p.Attach(&fd.DemonType{Name: "trap", Methods: []fd.Rule{{Name: "spring"}}}, trap{store, spring}, fd.OnDom(p.Arg(1).Occurrences()...))
	}})
}

func TestTroubleInOneWorkerSideBySideEndsThemAll(t *testing.T) {
	stopped := errors.New("stopped")
	for name, how := range map[string]search.Option{"race": search.Free(), "split": search.Leftmost} {
		ctx, cancel := context.WithCancelCause(t.Context())
		for want, spring := range map[string]func(*fd.Store) fd.Result{
			"worker 1: panic: a faulty demon": func(*fd.Store) fd.Result { panic("a faulty demon") },
			"stopped":                         func(*fd.Store) fd.Result { cancel(stopped); return fd.Delay },
		} {
			store, runFor := fd.NewStore(fd.Options{}), t.Context()
			xs := pigeons(store)
			setTrap(store, xs, spring)
			if want == "stopped" {
				runFor = ctx
			}
			if _, err := search.Best(runFor, store, xs, how, search.Threads(2)); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", name, err, want)
			}
		}
		cancel(nil)
	}
}

func TestThreadsNeedCopiesAndAWorkerThatExists(t *testing.T) {
	for want, options := range map[string]fd.Options{"Options.Forget": {Forget: true}, "there is no worker 2": {Worker: 2}} {
		store := fd.NewStore(options)
		if _, err := search.Best(t.Context(), store, store.Ints("x", 2, 0, 1), search.Threads(2)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAModelWithoutVariablesHasOneSolution(t *testing.T) {
	for _, how := range []search.Option{search.Free(), search.Leftmost} {
		if found := sequence(t, fd.NewStore(fd.Options{}), nil, how, search.Threads(2)); len(found) != 1 {
			t.Errorf("got %v", found)
		}
	}
}

func TestAnAssumptionOnAnotherVariableHoldsAtEachSolution(t *testing.T) {
	for _, how := range []search.Option{search.Free(), search.Threads(2)} {
		store, found := fd.NewStore(fd.Options{}), 0
		b, xs := store.Int("b", 0, 1), store.Ints("x", 3, 1, 3)
		store.Post(c.Le(xs[0], c.Add(b, 1)))
		for _, err := range search.Solutions(t.Context(), store, xs, how, search.Assume(fd.Decision{Var: b, Value: 1})) {
			if found++; err != nil || b.Min() != 1 {
				t.Fatalf("solution %d has %v, and the error %v", found, b, err)
			}
		}
		if found != 18 {
			t.Errorf("%d solutions", found)
		}
	}
}

func TestAnOverflowComesAfterTheSolutionsBeforeIt(t *testing.T) {
	var counts [2]int
	for i := range counts {
		store := fd.NewStore(fd.Options{})
		x, others := store.Int("x", 1, 100), store.Ints("other", 6, 0, 1)
		store.Post(c.Eq(store.NewVar("power"), c.Pow(2, x)))
		var last error
		for _, last = range search.Solutions(t.Context(), store, append([]fd.Var{x}, others...), search.Threads(1+2*i)) {
			counts[i]++
		}
		if !errors.Is(last, fd.ErrOverflow) {
			t.Errorf("the search ends with %v", last)
		}
	}
	if counts[0] != counts[1] || counts[0] < 1000 {
		t.Errorf("one thread and three yield %v", counts)
	}
}

func TestATeamThatStopsAtAGapRepeats(t *testing.T) {
	objectives := map[int64]bool{}
	for range 8 {
		store := fd.NewStore(fd.Options{})
		_, length := salesman(store, 16)
		result, err := search.Solve(t.Context(), store, search.Minimize(length), search.Threads(4), search.Gap(0.6))
		if objectives[result.Objective] = true; err != nil || len(objectives) > 1 {
			t.Fatalf("%v, and the objectives %v", err, objectives)
		}
	}
}
