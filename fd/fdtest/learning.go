package fdtest

// One small constraint seldom fails, so a search that learns would seldom ask it why. A second constraint
// therefore rejects each solution, and notes it down. The analysis of that failure goes back through the
// prunings that have led there, and a nogood that says too much shows as a solution that is never reached.

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

var (
	errLearning    = errors.New("check 8, solutions under learning")
	errUntrueStep  = errors.New("check 8, an untrue reason")
	errWeakStep    = errors.New("check 8, an insufficient reason")
	errBrokenChain = errors.New("check 8, a nogood that does not follow")
)

func checkLearning(c testCase, want [][]int64) error {
	a := &analysisAuditor{solutions: want}
	m := c.modelWith(fd.Options{Handler: a})
	a.model = m
	m.narrow()
	m.post()
	random := rand.New(rand.NewPCG(uint64(len(want)), uint64(countAssignments(c.domains))))
	for traps, how := range [][]search.Option{
		{search.Leftmost},
		{search.MostValues, search.Down, search.Bisect},
		{search.RandomVariable, search.RandomValue, search.Exclude},
		{search.RandomVariable, search.Median},
	} {
		a.analyses = 0
		if err := m.checkRejecting(want, c.drawTraps(random, traps), append(how, search.Learn())); err != nil {
			return err
		}
	}
	if err := m.expectSolutions(want, errLearning, search.Learn()); err != nil {
		return err
	} else if count := m.store.Stats().FalseReasons; count > 0 {
		return fault(errUntrueStep, "%d reasons have cited what did not hold", count)
	}
	return nil
}

func (m *model) checkRejecting(solutions [][]int64, traps []trap, how []search.Option) error {
	defer m.store.Undo(m.store.Mark())
	d := &rejecter{testCase: m.testCase, traps: traps}
	m.store.Post(fd.Constraint{Term: blocks.Compound(rejecterType.Name, fd.ListOf(m.vars)), Post: func(p *fd.Posting) {
		for _, item := range p.Arg(1).Items() {
			d.xs = append(d.xs, item.Occurrence())
		}
		p.AttachWith(fd.EagerReasons, rejecterType, d, fd.OnDom(d.xs...))
	}})
	accepted, err := m.search(how...)
	if err != nil {
		return err
	}
	want := slices.DeleteFunc(slices.Clone(solutions), func(solution []int64) bool {
		return slices.ContainsFunc(traps, func(t trap) bool { return t.catches(solution) })
	})
	reached := slices.CompactFunc(slices.SortedFunc(slices.Values(d.reached), slices.Compare), slices.Equal)
	if len(accepted) > 0 {
		return fault(errLearning, "search found %v, which is no solution", accepted[0])
	} else if !slices.EqualFunc(reached, want, slices.Equal) {
		return fault(errLearning, "outside %v, search reached %v, but the solutions are %v", traps, reached, want)
	}
	return nil
}

// A trap is two conditions that may not both hold. They are weaker than values, so that reasons get lifted.
type trap [2]struct {
	variable int
	values   blocks.Set
}

func (t trap) catches(assignment []int64) bool {
	return t[0].values.Contains(assignment[t[0].variable]) && t[1].values.Contains(assignment[t[1].variable])
}

func (c testCase) drawTraps(random *rand.Rand, count int) (traps []trap) {
	for len(traps) < count && len(c.domains) > 1 {
		var t trap
		for i, variable := range random.Perm(len(c.domains))[:len(t)] {
			values := slices.Collect(c.domains[variable].All())
			relation := []blocks.Relation{blocks.Leq, blocks.Geq, blocks.Neq, blocks.Eq}[random.IntN(4)]
			t[i].variable, t[i].values = variable, blocks.Property{Relation: relation, Value: values[random.IntN(len(values))]}.Values()
		}
		traps = append(traps, t)
	}
	return traps
}

const (
	rejectSolution fd.Method = iota
	springTrap
)

var rejecterType = &fd.DemonType{Name: "reject", Cost: fd.Expensive, Methods: []fd.Rule{
	rejectSolution: {Name: "reject_solution"}, springTrap: {Name: "spring_trap"},
}}

// A rejecter never prunes. It leaves what is no solution to the constraint under test.
type rejecter struct {
	testCase
	xs      []fd.Occurrence
	traps   []trap
	reached [][]int64
}

func (d *rejecter) Filter(s *fd.Store) fd.Result {
	for i, t := range d.traps {
		if !s.Intersects(d.xs[t[0].variable], t[0].values.Complement()) && !s.Intersects(d.xs[t[1].variable], t[1].values.Complement()) {
			return s.Fail(springTrap.With(i))
		}
	}
	if slices.ContainsFunc(d.xs, func(x fd.Occurrence) bool { return !s.Fixed(x) }) {
		return fd.Delay
	}
	assignment := make([]int64, len(d.xs))
	for i, x := range d.xs {
		assignment[i] = s.Min(x)
	}
	if !d.satisfied(assignment) {
		return fd.Entail
	}
	d.reached = append(d.reached, assignment)
	return s.Fail(rejectSolution)
}

func (d *rejecter) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if action.Method == springTrap {
		for _, condition := range d.traps[action.Payload] {
			because.In(condition.values, d.xs[condition.variable])
		}
		return
	}
	for i, x := range d.xs {
		if len(d.traps)%2 == 1 {
			because.Equal(x, s.Min(x))
			continue
		}
		// Value by value, so that the analysis needs every pruning, also one that a later bound has overtaken.
		for value := range d.domains[i].All() {
			if value != s.Min(x) {
				because.NotEqual(x, value)
			}
		}
	}
}
