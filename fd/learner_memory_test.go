package fd_test

import (
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// A gauge is a handler that records nothing, and notes how large the learner gets.
type gauge struct {
	store *fd.Store
	peak  fd.LearnerSizes
}

func newGauge() *gauge {
	g := &gauge{}
	g.store = fd.NewStore(fd.Options{Handler: g})
	return g
}

func (g *gauge) Enabled(int64) bool {
	if g.store != nil {
		now, p := g.store.LearnerSizes(), &g.peak
		p.Events, p.Facts, p.Nogoods, p.Words = max(p.Events, now.Events), max(p.Facts, now.Facts), max(p.Nogoods, now.Nogoods), max(p.Words, now.Words)
	}
	return false
}

func (*gauge) Handle(blocks.Event) error { return nil }

// A filterFunc is a demon with one method. Its reason is what cite says.
type filterFunc struct {
	filter func() fd.Result
	cite   func(*fd.Because)
}

func (d filterFunc) Filter(*fd.Store) fd.Result                            { return d.filter() }
func (d filterFunc) Explain(_ *fd.Store, _ fd.Action, because *fd.Because) { d.cite(because) }

func postFunc(s *fd.Store, vars []fd.Var, reasons fd.Reasons, watched int, demon func(xs []fd.Occurrence) filterFunc) {
	s.Post(fd.Constraint{Term: blocks.Compound("own", fd.ListOf(vars)), Post: func(p *fd.Posting) {
		var xs []fd.Occurrence
		for _, item := range p.Arg(1).Items() {
			xs = append(xs, item.Occurrence())
		}
		p.AttachWith(reasons, &fd.DemonType{Name: "own", Methods: []fd.Rule{{Name: "act"}}}, demon(xs), fd.OnVal(xs[:watched]...))
	}})
}

func TestAFullTrailOfEventsLosesNoSolution(t *testing.T) {
	const steps = fd.MaxEvents + 1000
	for _, factsPerEvent := range []int{0, 5} {
		g := newGauge()
		s := g.store
		queens, creeper := s.Ints("q", 6, 1, 6), s.Int("creeper", 0, steps)
		for i, q := range queens {
			for k, earlier := range queens[:i] {
				s.Post(c.Ne(q, earlier), c.Ne(c.Abs(c.Sub(q, earlier)), i-k))
			}
		}
		// Below the second value of the first queen, which has a solution, a bound takes one small step after another.
		postFunc(s, []fd.Var{queens[0], creeper}, fd.EagerReasons, 1, func(xs []fd.Occurrence) filterFunc {
			return filterFunc{func() fd.Result {
				for s.Fixed(xs[0]) && s.Min(xs[0]) == 2 && !s.Fixed(xs[1]) {
					s.SetMin(xs[1], s.Min(xs[1])+1, 0)
				}
				return fd.Delay
			}, func(because *fd.Because) {
				for range max(factsPerEvent, 1) {
					because.Equal(xs[0], 2)
				}
			}}
		})
		var firsts []int64
		for solution, err := range search.Solutions(t.Context(), s, queens, search.Learn(), search.LeaveOpen()) {
			if err != nil {
				t.Fatal(err)
			}
			firsts = append(firsts, solution.Values[0])
		}
		if !slices.Equal(firsts, []int64{2, 3, 4, 5}) || s.Stats().Conflicts == 0 {
			t.Errorf("the solutions begin with %v, after %d conflicts", firsts, s.Stats().Conflicts)
		}
		if p := g.peak; p.Events > fd.MaxEvents || p.Facts > fd.MaxFacts+factsPerEvent || p.Events < fd.MaxEvents && p.Facts < fd.MaxFacts {
			t.Errorf("with %d facts for each event, the peak is %+v", factsPerEvent, p)
		}
	}
}

// Each failure teaches a nogood of few levels, which only a crowded store forgets.
func TestTheStoreOfNogoodsKeepsItsBounds(t *testing.T) {
	const wordsBesidePadding = 16
	for padding, side := range map[int]int64{0: 330, 400: 110} {
		g, failures := newGauge(), int64(0)
		s := g.store
		vars := []fd.Var{s.Int("switch", 0, 1), s.Int("x", 1, side), s.Int("y", 1, side)}
		postFunc(s, append(vars, s.Ints("pad", padding, 0, 1)...), fd.DomainReasons, len(vars), func(xs []fd.Occurrence) filterFunc {
			return filterFunc{filter: func() fd.Result {
				if s.Max(xs[0]) == 1 {
					return fd.Delay
				} else if s.Fixed(xs[1]) && s.Fixed(xs[2]) {
					failures++
					return s.Fail(0)
				}
				s.RemoveFromAll(xs[len(vars):], 0, 0)
				return fd.Delay
			}}
		})
		best, err := search.Best(t.Context(), s, vars, search.Learn(), search.LeaveOpen())
		if err != nil || best.Values[0] != 1 || failures != side*side {
			t.Errorf("got %v and %v after %d failures", best, err, failures)
		}
		if p := g.peak; p.Nogoods > fd.MaxNogoods || p.Words > fd.MaxNogoodLiterals+padding+wordsBesidePadding || p.Nogoods < fd.MaxNogoods && p.Words < fd.MaxNogoodLiterals {
			t.Errorf("with %d more facts in each nogood, the peak is %+v", padding, p)
		}
	}
}
