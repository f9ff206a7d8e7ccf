package search_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"iter"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

var (
	learnModels = flag.Uint64("learn-models", 180, "how many random models the tests of learning solve")
	learnSeed   = flag.Uint64("learn-seed", 0, "the seed of the first of them")
)

// An outcome has how often each solution came.
type outcome map[string]int

// A scenario is one use of a search. Its outcome must not depend on how that goes about it.
type scenario func(ctx context.Context, m *randomModel, how []search.Option) (outcome, error)

// scenarios are picked by the seed.
var scenarios = []struct {
	name string
	scenario
}{
	{"enumerating", enumerate},
	{"minimising", func(ctx context.Context, m *randomModel, how []search.Option) (outcome, error) {
		return m.optimise(ctx, m.all(), -1, append(how, search.Minimize(m.objective)))
	}},
	{"maximising over completions", func(ctx context.Context, m *randomModel, how []search.Option) (outcome, error) {
		return m.optimise(ctx, m.xs[2:], 1, append(how, search.Maximize(m.objective)))
	}},
	{"projecting", func(ctx context.Context, m *randomModel, how []search.Option) (outcome, error) {
		shown := []fd.Var{m.xs[1], m.xs[4], m.xs[5], m.bs[0]}
		return m.collect(ctx, m.all(), append(how, search.Project(shown)), func() any { return readValues(shown) })
	}},
	{"completing", func(ctx context.Context, m *randomModel, how []search.Option) (outcome, error) {
		return m.collect(ctx, m.xs[3:], how, func() any { return readValues(m.xs[3:]) })
	}},
	{"nesting", func(ctx context.Context, m *randomModel, how []search.Option) (outcome, error) {
		return m.collect(ctx, m.xs[2:], how, func() any {
			m.store.Post(c.Ne(c.Add(m.xs[0], m.store.Int("late", m.scale, m.scale)), m.xs[2]))
			inner, err := m.collect(ctx, m.all(), how, func() any { return readValues(m.all()) })
			return []any{readValues(m.xs[2:]), inner, err}
		})
	}},
}

func (m *randomModel) all() []fd.Var { return slices.Concat(m.xs, m.bs) }

func readValues(xs []fd.Var) (values []int64) {
	for _, x := range xs {
		values = append(values, x.Min())
	}
	return values
}

func enumerate(ctx context.Context, m *randomModel, how []search.Option) (outcome, error) {
	all := m.all()
	return m.collect(ctx, all, how, func() any { return readValues(all) })
}

func (m *randomModel) collect(ctx context.Context, vars []fd.Var, how []search.Option, read func() any) (outcome, error) {
	found := outcome{}
	for _, err := range search.Solutions(ctx, m.store, vars, how...) {
		if err != nil {
			return found, err
		}
		found[fmt.Sprint(read())]++
	}
	return found, nil
}

// optimise has only the last objective as its outcome. Each must be better, in the direction of sign.
func (m *randomModel) optimise(ctx context.Context, vars []fd.Var, sign int64, how []search.Option) (found outcome, _ error) {
	merit := int64(blocks.Inf)
	for solution, err := range search.Solutions(ctx, m.store, vars, how...) {
		if err != nil {
			return found, err
		} else if sign*solution.Objective <= merit {
			return found, fmt.Errorf("%d is no improvement", solution.Objective)
		}
		found, merit = outcome{fmt.Sprint(solution.Objective): 1}, sign*solution.Objective
	}
	return found, nil
}

func drawLearning(seed uint64) []search.Option {
	random := rand.New(rand.NewPCG(seed, 2))
	pick := func(options ...search.Option) search.Option { return options[random.IntN(len(options))] }
	return slices.Clip([]search.Option{
		pick(search.Learn(), search.Learn(), search.Free()),
		pick(search.Leftmost, search.FirstFail, search.SmallestMin, search.WeightedDegree, search.Impact, search.RandomVariable, search.Adaptive),
		pick(search.Up, search.Down, search.Median, search.Middle, search.RandomValue),
		pick(search.Step, search.Enum, search.Bisect, search.Exclude, search.FirstInterval),
		pick(search.Seed(seed), search.Restarts(search.Luby(3))),
	})
}

// eachSeed takes one in so many of the models that the flags ask for.
func eachSeed(oneIn uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for i := range *learnModels / oneIn {
			if !yield(*learnSeed + i) {
				return
			}
		}
	}
}

func run(t *testing.T, seed uint64, m *randomModel, how ...search.Option) outcome {
	t.Helper()
	use := scenarios[seed%uint64(len(scenarios))]
	found, err := use.scenario(t.Context(), m, how)
	if err != nil {
		t.Fatalf("seed %d, %s: %v", seed, use.name, err)
	}
	return found
}

func TestLearningFindsWhatPlainSearchDoes(t *testing.T) {
	var conflicts, hard, forgetful, solvable uint64
	for seed := range eachSeed(1) {
		// Plain search comes second, since the demons that have handed over their clauses must be awake again.
		m := newRandomModel(seed, fd.Options{})
		got, stats := run(t, seed, m, drawLearning(seed)...), m.store.Stats()
		if want := run(t, seed, m, search.FirstFail); !maps.Equal(got, want) {
			t.Errorf("seed %d: learning has %d outcomes and plain search %d, or they differ", seed, len(got), len(want))
		} else if stats.FalseReasons > 0 {
			t.Errorf("seed %d: %d explanations cite what does not hold", seed, stats.FalseReasons)
		}
		conflicts += uint64(stats.Conflicts)
		hard += min(uint64(stats.Conflicts)/100, 1)
		forgetful += min(uint64(stats.Forgotten), 1)
		solvable += min(uint64(len(got)), 1)
	}
	t.Logf("%d conflicts in %d models: %d have 100 or more, %d forget nogoods, and %d have solutions", conflicts, *learnModels, hard, forgetful, solvable)
	if hard < *learnModels/3 || solvable < *learnModels/3 || forgetful < *learnModels/100 {
		t.Error("such models test too little")
	}
}

// An asker calls a function whenever the solver asks whether to record.
type asker func(node int64) bool

func (a asker) Enabled(node int64) bool { return a(node) }
func (asker) Handle(blocks.Event) error { return nil }

// In this model, activity finds the first solution by deciding on a variable that the search was not given.
func TestASearchWithinAFreeOneFindsEveryCompletion(t *testing.T) {
	const seed = 308633
	m := newRandomModel(seed, fd.Options{})
	if got, want := run(t, seed, m, drawLearning(seed)...), run(t, seed, m, search.FirstFail); !maps.Equal(got, want) {
		t.Error("the completions differ")
	}
}

func TestRecordingChangesNoLearning(t *testing.T) {
	for seed := range eachSeed(12) {
		asked, period := uint64(0), 1+seed%50
		inStretches := asker(func(int64) bool { // So that recording starts and stops anywhere.
			asked++
			return asked/period%4 == 0
		})
		var stats [2]fd.Stats
		for i, handler := range []blocks.Handler{nil, inStretches} {
			m := newRandomModel(seed, fd.Options{Handler: handler})
			run(t, seed, m, drawLearning(seed)...)
			stats[i] = m.store.Stats()
		}
		if !reflect.DeepEqual(stats[0], stats[1]) {
			t.Errorf("seed %d: the counts differ:\n%+v\n%+v", seed, stats[0].Total(), stats[1].Total())
		}
	}
}

func TestACancelledSearchThatLearnsLeavesTheStoreWhole(t *testing.T) {
	var cancelled uint64
	for seed := range eachSeed(12) {
		ctx, cancel := context.WithCancel(t.Context())
		m := newRandomModel(seed, fd.Options{Handler: asker(func(node int64) bool {
			if node > int64(seed%60) {
				cancel()
			}
			return false
		})})
		some, err := enumerate(ctx, m, drawLearning(seed))
		cancel()
		if errors.Is(err, context.Canceled) {
			cancelled++
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		got, gotErr := enumerate(t.Context(), m, drawLearning(seed+1))
		want, wantErr := enumerate(t.Context(), newRandomModel(seed, fd.Options{}), nil)
		maps.Copy(got, some)
		if gotErr != nil || wantErr != nil || !maps.Equal(got, want) {
			t.Errorf("seed %d: %d solutions (%v), but there are %d (%v)", seed, len(got), gotErr, len(want), wantErr)
		}
	}
	if cancelled == 0 {
		t.Error("no search was cut short")
	}
}

func TestTheNogoodsOfRandomModelsAreVerified(t *testing.T) {
	var nogoods explain.CheckCounts
	for seed := range eachSeed(12) {
		report, err := explain.Check(t.Context(), func(_ context.Context, options fd.Options) error {
			run(t, seed, newRandomModel(seed, options), drawLearning(seed)...)
			return nil
		}, explain.CheckOptions{Sample: 300})
		if err != nil || len(report.Refutations) > 0 {
			t.Errorf("seed %d: %v\n%v", seed, err, report)
		}
		nogoods.Verified, nogoods.Skipped = nogoods.Verified+report.Nogoods.Verified, nogoods.Skipped+report.Nogoods.Skipped
	}
	t.Logf("%d nogoods are verified, and %d skipped", nogoods.Verified, nogoods.Skipped)
	if nogoods.Verified <= 4*nogoods.Skipped {
		t.Error("too few are verified")
	}
}
