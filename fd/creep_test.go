package fd_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

var creepSeeds = flag.Uint64("creep-seeds", 200, "try this many random models on wide domains")

// wideDomains are those on which creeping would never end.
var wideDomains = []blocks.Range{{Min: 0, Max: 1e9}, {Min: 0, Max: 1 << 60}, {Min: 0, Max: blocks.Sup}, {Min: blocks.Inf, Max: 5}}

// A leash stops a run that has recorded too much, so that creeping fails a test whatever the machine's speed.
type leash struct{ events, cycles int }

var errCreeps = errors.New("the run creeps")

func (l *leash) Enabled(int64) bool { return true }

func (l *leash) Handle(e blocks.Event) error {
	const mostEvents = 20_000_000
	if e.Kind == blocks.BeginNewCtr && e.Constraint.Term.Is("cycle", 1) {
		l.cycles++
	}
	l.events++
	if l.events > mostEvents {
		return errCreeps
	}
	return nil
}

func TestContradictionsOnWideDomainsFailWithAVerifiedExplanation(t *testing.T) {
	type model func(s *fd.Store, x, y, z fd.Var)
	for name, post := range map[string]model{
		"two":      func(s *fd.Store, x, y, _ fd.Var) { s.Post(c.Gt(x, y), c.Gt(y, x)) },
		"three":    func(s *fd.Store, x, y, z fd.Var) { s.Post(c.Le(x, y), c.Le(y, z), c.Lt(z, x)) },
		"equality": func(s *fd.Store, x, y, z fd.Var) { s.Post(c.Eq(x, c.Add(y, 2)), c.Eq(y, z), c.Le(x, z)) },
		"duration": func(s *fd.Store, x, y, _ fd.Var) { s.Post(c.Le(c.Add(x, s.Int("d", 1, 9)), y), c.Le(y, x)) },
		"long sum": func(s *fd.Store, x, y, _ fd.Var) {
			s.Post(c.Sum(append(s.Ints("d", 30, 1, 3), x), c.LessEqual, y), c.Le(y, c.Add(x, 29)))
		},
		"reified": func(s *fd.Store, x, y, _ fd.Var) {
			b := s.Int("b", 0, 1)
			s.Post(c.Iff(b, c.Le(x, y)), c.Lt(x, y), c.Eq(b, 0))
		},
		"parity": func(s *fd.Store, x, y, z fd.Var) { s.Post(c.Eq(x, c.Mul(2, y)), c.Eq(x, c.Add(c.Mul(2, z), 1))) },
		"fixed part": func(s *fd.Store, x, y, _ fd.Var) {
			odd := s.Int("odd", 0, 1)
			s.Post(c.Eq(c.Mul(2, x), c.Add(c.Mul(2, y), odd)), c.Eq(odd, 1))
		},
		"remainders": func(s *fd.Store, x, _, _ fd.Var) { s.Post(c.Eq(c.Mod(x, 4), 1), c.Eq(c.Mod(x, 6), 2)) },
		"maximum":    func(s *fd.Store, x, y, z fd.Var) { s.Post(c.Maximum(z, []fd.Var{x, y}), c.Lt(z, x)) },
		"chain":      func(s *fd.Store, x, y, z fd.Var) { s.Post(c.Chain([]fd.Var{x, y, z}, c.Less), c.Le(z, x)) },
		"element": func(s *fd.Store, x, y, z fd.Var) {
			s.Post(c.Element(s.Int("i", 2, 2), []fd.Var{x, y}, z), c.Lt(z, y))
		},
	} {
		for _, domain := range wideDomains {
			report, err := explain.Check(t.Context(), func(ctx context.Context, options fd.Options) error {
				s := fd.NewStore(options)
				defer s.StopWhen(ctx)()
				x := s.Ints("x", 3, domain.Min, domain.Max)
				post(s, x[0], x[1], x[2])
				if work := s.Work(); !s.Failed() || work.Wakeups > 500 {
					t.Errorf("%s in %v: failed is %t after %+v", name, domain, s.Failed(), work)
				}
				return s.Err()
			}, explain.CheckOptions{})
			if err != nil || report.Refuted+report.Skipped > 0 {
				t.Errorf("%s in %v: %v\n%v", name, domain, err, report)
			}
		}
	}
}

func TestBoundsJumpToWhereTheyWouldCreep(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	x := s.Ints("x", 2, 0, blocks.Sup)
	s.Post(c.Eq(c.Mul(1_000_000_007, x[0]), c.Add(c.Mul(1_000_000_009, x[1]), 1)))
	if x[0].Min() != 500_000_004 || x[1].Min() != 500_000_003 || s.Work().Wakeups > 5000 {
		t.Errorf("got %v after %+v", x, s.Work())
	}
}

func TestASearchDoesNotTryEveryValueAgainstParity(t *testing.T) {
	for _, domain := range wideDomains[:2] {
		for _, branching := range []search.Branching{search.Step, search.Bisect} {
			s := fd.NewStore(fd.Options{Handler: &leash{}})
			x := s.Ints("x", 4, domain.Min, domain.Max)
			s.Post(c.Eq(c.Sub(x[0], x[1]), c.Mul(2, x[2])), c.Eq(c.Add(x[0], x[1]), c.Add(c.Mul(2, x[3]), 1)))
			if _, err := search.Best(t.Context(), s, x, branching); !errors.Is(err, search.ErrNoSolution) {
				t.Errorf("%v: %v", domain, err)
			}
		}
	}
}

func TestASearchSkipsValuesThatEquationsRuleOutTogether(t *testing.T) {
	s := fd.NewStore(fd.Options{Handler: &leash{}})
	x := s.Ints("x", 3, 0, 1e9)
	s.Post(c.Sum(x, c.Equal, 1_500_000_000), c.ScalarProduct([]int{1, -1, -1}, x, c.Equal, 2))
	if first, err := search.Best(t.Context(), s, x); err != nil || !slices.Equal(first.Values, []int64{750_000_001, 0, 749_999_999}) {
		t.Errorf("got %v, %v", first, err)
	}
}

func TestWhatCannotBeSettledIsLeftPendingAndStillEnforced(t *testing.T) {
	for name, post := range map[string]func(x, y fd.Var) []fd.Constraint{
		"squares": func(x, y fd.Var) []fd.Constraint { return []fd.Constraint{c.Gt(x, c.Mul(y, y)), c.Gt(y, x)} },
		"no root": func(x, y fd.Var) []fd.Constraint {
			return []fd.Constraint{c.Gt(y, 0), c.Eq(c.Mul(x, x), c.Mul(2, c.Mul(y, y)))}
		},
		"minimum": func(x, y fd.Var) []fd.Constraint { return []fd.Constraint{c.Lt(c.Min(x, y), x), c.Lt(c.Min(y, x), y)} },
	} {
		s := fd.NewStore(fd.Options{Handler: &leash{}})
		x := s.Ints("x", 2, 0, blocks.Sup)
		if !s.Post(post(x[0], x[1])...) {
			t.Fatalf("%s: %v", name, s.Err())
		}
		for offset := range int64(9) {
			mark := s.Mark()
			if s.Post(c.Eq(x[offset%2], x[offset%2].Min()+offset/3), c.Eq(x[1-offset%2], x[1-offset%2].Min()+offset%3)) {
				t.Errorf("%s: %v is accepted", name, x)
			}
			s.Undo(mark)
		}
	}
}

// A wideRule is a random constraint, with its meaning.
type wideRule struct {
	post  func(x []fd.Var) fd.Constraint
	holds func(v []int64) bool
}

const wideVariables = 4 // The last is a Boolean.

// drawRule returns a constraint that holds at a point, or misses it by a little. Such constraints often creep.
func drawRule(random *rand.Rand, point []int64) wideRule {
	order := random.Perm(wideVariables - 1)
	i, j, k, truth := order[0], order[1], order[2], wideVariables-1
	a, b := 2+random.Int64N(3), 1+random.Int64N(4)
	type expression struct {
		term  func(x []fd.Var) blocks.Term
		value func(v []int64) int64
	}
	floor := func(n int64) int64 { return (n - (n%a+a)%a) / a }
	expressions := []expression{
		{func(x []fd.Var) blocks.Term { return c.Sub(x[i], x[j]) }, func(v []int64) int64 { return v[i] - v[j] }},
		{func(x []fd.Var) blocks.Term { return c.Sub(c.Mul(a, x[i]), c.Mul(b, x[j])) }, func(v []int64) int64 { return a*v[i] - b*v[j] }},
		{func(x []fd.Var) blocks.Term { return c.Sub(c.Add(x[i], x[k]), c.Mul(2, x[j])) }, func(v []int64) int64 { return v[i] + v[k] - 2*v[j] }},
		{func(x []fd.Var) blocks.Term { return c.Sub(c.Add(x[i], x[truth]), x[j]) }, func(v []int64) int64 { return v[i] + v[truth] - v[j] }},
		{func(x []fd.Var) blocks.Term { return c.Sub(c.Max(x[i], x[k]), x[j]) }, func(v []int64) int64 { return max(v[i], v[k]) - v[j] }},
		{func(x []fd.Var) blocks.Term { return c.Sub(c.Min(x[i], x[k]), x[j]) }, func(v []int64) int64 { return min(v[i], v[k]) - v[j] }},
		{func(x []fd.Var) blocks.Term { return c.Sub(c.Abs(x[i]), c.Abs(x[j])) }, func(v []int64) int64 { return max(v[i], -v[i]) - max(v[j], -v[j]) }},
		{func(x []fd.Var) blocks.Term { return c.Mod(x[i], a) }, func(v []int64) int64 { return v[i] - a*floor(v[i]) }},
		{func(x []fd.Var) blocks.Term { return c.Sub(c.Mul(a, c.Div(x[i], a)), x[j]) }, func(v []int64) int64 { return a*floor(v[i]) - v[j] }},
		{func(x []fd.Var) blocks.Term { return c.Add(c.Mul(a, c.Quo(x[i], -a)), x[j]) }, func(v []int64) int64 { return a*(v[i]/-a) + v[j] }},
		{func(x []fd.Var) blocks.Term { return c.Sub(c.Mul(x[truth], x[i]), x[j]) }, func(v []int64) int64 { return v[truth]*v[i] - v[j] }},
	}
	e := expressions[max(random.IntN(len(expressions)+4)-4, 0)]
	total, relation, reified := e.value(point)+random.Int64N(3)-1, random.IntN(3), random.IntN(5) == 0
	return wideRule{
		func(x []fd.Var) fd.Constraint {
			compared := []fd.Constraint{c.Le(e.term(x), total), c.Eq(e.term(x), total), c.Ge(e.term(x), total)}[relation]
			if reified {
				return c.Iff(x[truth], compared)
			}
			return compared
		},
		func(v []int64) bool {
			holds := []bool{e.value(v) <= total, e.value(v) == total, e.value(v) >= total}[relation]
			return holds == (!reified || v[truth] == 1)
		},
	}
}

// TestRandomWideModelsAgreeWithEnumeration posts on wide domains, and only then looks at a window around
// a point. Whatever was refuted, skipped or left pending, the window must have just its own solutions.
func TestRandomWideModelsAgreeWithEnumeration(t *testing.T) {
	const radius = 2
	cycles := 0
	for seed := range *creepSeeds {
		random := rand.New(rand.NewPCG(seed, 1))
		domain, centre := wideDomains[random.IntN(len(wideDomains))], []int64{3, 20_000, 900_000_000}[random.IntN(3)]
		if domain.Min == blocks.Inf {
			centre = -centre
		}
		point := []int64{centre, centre + random.Int64N(3), centre - random.Int64N(2), random.Int64N(2)}
		rules := make([]wideRule, 2+random.IntN(4))
		for i := range rules {
			rules[i] = drawRule(random, point)
		}

		var want []string
		const width = 2*radius + 1
		for n := range int64(2 * width * width * width) {
			v := []int64{centre + n/2/width/width - radius, centre + n/2/width%width - radius, centre + n/2%width - radius, n % 2}
			if !slices.ContainsFunc(rules, func(r wideRule) bool { return !r.holds(v) }) {
				want = append(want, fmt.Sprint(v))
			}
		}
		var works []fd.Work
		model := func(ctx context.Context, options fd.Options) error {
			s := fd.NewStore(options)
			x := append(s.Ints("x", wideVariables-1, domain.Min, domain.Max), s.Int("b", 0, 1))
			for _, rule := range rules {
				s.Post(rule.post(x))
			}
			var got []string
			for _, truth := range []int64{0, 1} {
				mark := s.Mark()
				s.Post(c.Eq(x[wideVariables-1], truth))
				for _, variable := range x[:wideVariables-1] {
					s.Post(c.In(variable, blocks.Interval(centre-radius, centre+radius)))
				}
				for solution, err := range search.Solutions(ctx, s, x) {
					if err != nil {
						return err
					}
					got = append(got, fmt.Sprint(solution.Values))
				}
				s.Undo(mark)
			}
			slices.Sort(got)
			if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
				return fmt.Errorf("got %v, want %v", got, want)
			}
			works = append(works, s.Work())
			return nil
		}

		recorded := &leash{}
		if err := model(t.Context(), fd.Options{Handler: recorded}); err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		if err := model(t.Context(), fd.Options{}); err != nil || works[0] != works[1] {
			t.Errorf("seed %d: %v; recorded and plain work are %+v", seed, err, works)
		}
		if cycles += recorded.cycles; recorded.cycles > 0 && recorded.events < 20_000 {
			report, err := explain.Check(t.Context(), model, explain.CheckOptions{Sample: math.MaxInt64})
			if err != nil || report.Refuted > 0 || slices.ContainsFunc(report.Rows, func(r explain.CheckRow) bool { return r.Demon == "cycle" && r.Skipped > 0 }) {
				t.Errorf("seed %d: %v\n%v", seed, err, report)
			}
		}
	}
	if cycles < int(*creepSeeds)/10 {
		t.Errorf("only %d cycles were posted", cycles)
	}
}
