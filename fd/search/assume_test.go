package search_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// colouring posts a random graph to be coloured with three colours, which is about as often possible as not.
func colouring(random *rand.Rand, s *fd.Store) []fd.Var {
	xs := s.Ints("x", 14, 1, 3)
	for range 26 {
		pair := random.Perm(len(xs))
		s.Post(c.Ne(xs[pair[0]], xs[pair[1]]))
	}
	return xs
}

func countGiven(t *testing.T, s *fd.Store, xs []fd.Var, decisions []fd.Decision) (count int) {
	t.Helper()
	defer s.Undo(s.Mark())
	for _, d := range decisions {
		relation := []c.Relation{fd.Equal: c.Equal, fd.NotEqual: c.NotEqual, fd.AtMost: c.LessEqual, fd.AtLeast: c.GreaterEqual}[d.Relation]
		s.Post(c.Sum([]fd.Var{d.Var}, relation, d.Value))
	}
	for _, err := range search.Solutions(t.Context(), s, xs) {
		if err != nil {
			t.Fatal(err)
		}
		count++
	}
	return count
}

func TestAssumptionsGiveTheirSolutionsOrACore(t *testing.T) {
	cores, members, assumed := 0, 0, 0
	for seed := range uint64(300) {
		random, s := rand.New(rand.NewPCG(seed, 0)), fd.NewStore(fd.Options{})
		xs, decisions := colouring(random, s), []fd.Decision(nil)
		for range 9 {
			decisions = append(decisions, fd.Decision{Var: xs[random.IntN(len(xs))], Relation: fd.Relation(random.IntN(4)), Value: 1 + random.Int64N(3)})
		}
		want, got, mark := countGiven(t, s, xs, decisions), 0, s.Mark()
		run := search.New(s, xs, search.Assume(decisions...), []search.Option{search.Leftmost, search.Free()}[seed%2])
		for run.Next(t.Context()) {
			got++
		}
		s.Undo(mark)
		if got != want || run.Err() != nil {
			t.Fatalf("seed %d: %d solutions, not %d; %v", seed, got, want, run.Err())
		}
		if got > 0 {
			continue
		}
		core := run.Core()
		if slices.ContainsFunc(core, func(d fd.Decision) bool { return !slices.Contains(decisions, d) }) || countGiven(t, s, xs, core) > 0 {
			t.Fatalf("seed %d: %v is no core", seed, core)
		}
		cores, members, assumed = cores+1, members+len(core), assumed+len(decisions)
	}
	if cores < 50 || members > assumed/2 {
		t.Errorf("%d cores have %d of their %d assumptions", cores, members, assumed)
	}
}

// A cover of disjoint triangles is hard for branch and bound, which must refute every way to save a vertex.
func TestCoresProveABoundThatBranchingCannot(t *testing.T) {
	const triangles = 60
	random, s := rand.New(rand.NewPCG(1, 0)), fd.NewStore(fd.Options{})
	xs, weights, least := s.Ints("x", 3*triangles, 0, 1), make([]int64, 3*triangles), int64(0)
	for i := 0; i < len(xs); i += 3 {
		for k := range 3 {
			weights[i+k] = 1 + random.Int64N(5)
			s.Post(c.Clause([]fd.Var{xs[i+k], xs[i+(k+1)%3]}, nil))
		}
		least += weights[i] + weights[i+1] + weights[i+2] - slices.Max(weights[i:i+3])
	}
	cost := s.Int("cost", 0, 10_000)
	s.Post(c.ScalarProduct(weights, xs, c.Equal, cost))
	s.Monitor(&nodeLimit{t, 200_000})
	best, err := search.Best(t.Context(), s, xs, search.Minimize(cost), search.Free())
	if stats := s.Stats(); err != nil || best.Objective != least || !stats.Bounded || stats.Bound != least {
		t.Errorf("cost %d and bound %d, not %d; %v", best.Objective, stats.Bound, least, err)
	}
}

type nodeLimit struct {
	t    *testing.T
	most int64
}

func (l *nodeLimit) Step(step *fd.Step) {
	if step.Node > l.most {
		l.t.Fatalf("no proof in %d nodes", l.most)
	}
}

func (*nodeLimit) Solution()          {}
func (*nodeLimit) Improvement(fd.Var) {}
