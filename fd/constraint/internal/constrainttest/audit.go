package constrainttest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// A Trial is a case that is too large for fdtest.
type Trial struct {
	Post    func(xs []fd.Var) fd.Constraint
	Domains []blocks.Set
	// Solutions has all those within the domains. The more it has beyond them, the harder explanations are tested.
	Solutions [][]int64
	Complete  bool // The constraint claims domain consistency.
}

// Poster returns how to post a pattern on variables for its letters, and then for rest.
func Poster(t *testing.T, text string) func([]fd.Var) fd.Constraint {
	t.Helper()
	p := parse(t, text)
	return func(xs []fd.Var) fd.Constraint { return p.of(fd.ListOf(xs).Args()) }
}

// Audit searches seeded trials at random, and holds domains and explanations against their
// solutions. Each of methods, which are apart by spaces, must act.
func Audit(t *testing.T, trials int, methods string, draw func(*rand.Rand) Trial) {
	t.Helper()
	random, acted := rand.New(rand.NewPCG(1, 2)), Acted{}
	for range trials {
		trial := draw(random)
		s := fd.NewStore(fd.Options{Handler: NewAuditor(len(trial.Domains), acted, trial.counterexample)})
		e := explorer{Trial: trial, store: s, xs: Declare(s, trial.Domains), random: random, nodesLeft: 40}
		s.Post(trial.Post(e.xs))
		if err := e.descend(within(trial.Solutions, trial.Domains)); err != nil {
			t.Fatalf("from %v: %v", trial.Domains, err)
		}
	}
	acted.Expect(t, methods)
}

// counterexample looks only at the variables that are named, since that is where the time goes.
func (trial Trial) counterexample(allowed []blocks.Set, named []bool) []int64 {
next:
	for _, solution := range trial.Solutions {
		for i, isNamed := range named {
			if isNamed && !allowed[i].Contains(solution[i]) {
				continue next
			}
		}
		return solution
	}
	return nil
}

type explorer struct {
	Trial
	store     *fd.Store
	xs        []fd.Var
	random    *rand.Rand
	nodesLeft int
}

// descend takes the solutions that the decisions so far allow.
func (e *explorer) descend(want [][]int64) error {
	s := e.store
	if s.Err() != nil || s.Failed() && len(want) == 0 {
		return s.Err()
	}
	domains := domainsOf(e.xs)
	if s.Failed() || len(within(want, domains)) < len(want) {
		return fmt.Errorf("%v has lost a solution", e.xs)
	}
	x, value, found := pickValue(e.random, e.xs)
	if e.Complete || !found {
		if err := expectSupports(domains, want, 0); err != nil {
			return err
		}
	}
	e.nodesLeft--
	if !found || e.nodesLeft < 0 {
		return nil
	}
	i := slices.Index(e.xs, x)
	for _, branch := range e.random.Perm(2) {
		mark := s.Mark()
		s.Post([]fd.Constraint{constraint.Eq(x, value), constraint.Ne(x, value)}[branch])
		left := slices.DeleteFunc(slices.Clone(want), func(solution []int64) bool { return (solution[i] == value) != (branch == 0) })
		if err := e.descend(left); err != nil {
			return err
		}
		s.Undo(mark)
	}
	return nil
}
