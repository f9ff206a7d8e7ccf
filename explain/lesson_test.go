package explain_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// A puzzle is small enough to enumerate, and propagates so little that its search has many conflicts. It maximises x[0].
type puzzle struct {
	rules []rule
	// broken has, for each assignment, a bit for each rule that it breaks.
	broken []uint64
}

const puzzleVariables, puzzleValues, puzzleRules = 7, 4, 60

func assignmentOf(code int) []int64 {
	v := make([]int64, puzzleVariables)
	for i := range v {
		v[i], code = int64(code%puzzleValues), code/puzzleValues
	}
	return v
}

func newPuzzle(seed uint64) *puzzle {
	p, random := &puzzle{}, rand.New(rand.NewPCG(seed, 0))
	for range puzzleRules {
		at := random.Perm(puzzleVariables)
		a, b, c, d, k := at[0], at[1], at[2], at[3], random.Int64N(puzzleValues)
		kinds := []rule{
			{"a+b!=c+k", func(x []fd.Var) fd.Constraint {
				return constraint.Ne(constraint.Add(x[a], x[b]), constraint.Add(x[c], k))
			}, func(v []int64) bool { return v[a]+v[b] != v[c]+k }},
			{"a!=k or b<c", func(x []fd.Var) fd.Constraint {
				return constraint.Or(constraint.Ne(x[a], k), constraint.Lt(x[b], x[c]))
			}, func(v []int64) bool { return v[a] != k || v[b] < v[c] }},
			{"a+b+c>=d+k-1", func(x []fd.Var) fd.Constraint {
				return constraint.Ge(constraint.Add(constraint.Add(x[a], x[b]), x[c]), constraint.Add(x[d], k-1))
			}, func(v []int64) bool { return v[a]+v[b]+v[c] >= v[d]+k-1 }},
		}
		r := kinds[random.IntN(len(kinds))]
		if random.IntN(puzzleRules/2) == 0 { // It prunes at the root, which the analysis takes for granted.
			r = rule{"a!=k", func(x []fd.Var) fd.Constraint { return constraint.Ne(x[a], k) }, func(v []int64) bool { return v[a] != k }}
		}
		p.rules = append(p.rules, r)
	}
	p.broken = make([]uint64, 1<<(2*puzzleVariables))
	for code := range p.broken {
		v := assignmentOf(code)
		for i, r := range p.rules {
			if !r.holds(v) {
				p.broken[code] |= 1 << i
			}
		}
	}
	return p
}

func (p *puzzle) model(ctx context.Context, options fd.Options) error {
	store := fd.NewStore(options)
	defer store.StopWhen(ctx)()
	x := make([]fd.Var, puzzleVariables)
	for i := range x {
		x[i] = store.Int(fmt.Sprint(i), 0, puzzleValues-1)
	}
	decoy := constraint.Lt(store.Int("left", 0, 3), store.Int("right", 0, 3))
	decoy.Origin = blocks.Origin{File: "decoy", Line: 1}
	store.Post(decoy)
	for i, r := range p.rules {
		c := r.make(x)
		c.Origin = blocks.Origin{File: rulesFile, Line: i + 1}
		store.Post(c)
	}
	outcome := search.ErrNoSolution
	for _, err := range search.Solutions(ctx, store, x, search.Learn(), search.Maximize(x[0])) {
		outcome = err
	}
	return outcome
}

// A pupil takes the derivation of each nogood from a whole trace, and the objective that was then to be beaten.
type pupil struct {
	explain.History
	derivations []*explain.Answer
	toBeat      []int64
	best        int64
	boundNodes  []int64
	improved    bool
}

func (p *pupil) Handle(e blocks.Event) error {
	err := p.History.Handle(e)
	switch {
	case e.Kind == blocks.NewBest:
		p.best, p.improved = e.Value, true
	case e.Kind == blocks.BeginNode && p.improved:
		p.boundNodes, p.improved = append(p.boundNodes, e.Node), false
	case e.Kind == blocks.EndAnalysis && e.Result == blocks.Succeeded:
		p.derivations, p.toBeat = append(p.derivations, p.Derivation()), append(p.toBeat, p.best)
	}
	return err
}

func study(t *testing.T, p *puzzle) *pupil {
	t.Helper()
	learnt := &pupil{best: -1}
	if err := p.model(t.Context(), fd.Options{Handler: learnt}); err != nil && !errors.Is(err, search.ErrNoSolution) {
		t.Fatal(err)
	}
	return learnt
}

// counterexample returns an assignment that keeps some lines, beats an objective, and has all facts of a nogood.
// It reports false for a nogood about a variable that the solver has introduced.
func (p *puzzle) counterexample(nogood blocks.Term, lines []blocks.Origin, toBeat int64) (found []int64, judged bool) {
	var kept uint64
	for _, at := range lines {
		if at.File == rulesFile {
			kept |= 1 << (at.Line - 1)
		}
	}
	var facts []func([]int64) bool
	for _, fact := range nogood.Args()[0].Args() {
		name, k := fact.Args()[0].Name(), fact.Args()[1].Int()
		if len(name) != 1 {
			return nil, false
		}
		facts = append(facts, func(v []int64) bool {
			x := v[name[0]-'0']
			return map[string]bool{"#=": x == k, `#\=`: x != k, "#=<": x <= k, "#>=": x >= k}[fact.Name()]
		})
	}
	for code, broken := range p.broken {
		if broken&kept != 0 {
			continue
		}
		if v := assignmentOf(code); v[0] > toBeat && !slices.ContainsFunc(facts, func(holds func([]int64) bool) bool { return !holds(v) }) {
			return v, true
		}
	}
	return nil, true
}

func TestTheLinesOfANogoodImplyIt(t *testing.T) {
	judged, needInherited, needBackground := 0, 0, 0
	for seed := range uint64(40) {
		p := newPuzzle(seed)
		learnt := study(t, p)
		for i, answer := range learnt.derivations {
			l, toBeat := answer.Lesson, int64(-1)
			if l.NeedsBound {
				toBeat = learnt.toBeat[i]
			}
			all := slices.Concat(l.Lines, l.Inherited, l.Background)
			found, isJudged := p.counterexample(l.Nogood, all, toBeat)
			if found != nil || l.Incomplete || slices.Contains(all, blocks.Origin{File: "decoy", Line: 1}) {
				t.Fatalf("seed %d: wrong lines, with the counterexample %v:\n%v", seed, found, answer)
			} else if !isJudged {
				continue
			}
			judged++
			if found, _ := p.counterexample(l.Nogood, slices.Concat(l.Lines, l.Background), toBeat); found != nil {
				needInherited++
			}
			if found, _ := p.counterexample(l.Nogood, slices.Concat(l.Lines, l.Inherited), toBeat); found != nil {
				needBackground++
			}
		}
	}
	t.Logf("of %d nogoods, %d need inherited lines and %d their background", judged, needInherited, needBackground)
	if needInherited == 0 || needBackground == 0 {
		t.Error("the puzzles are too easy to show a missing line")
	}
}

func TestAReplayFindsTheSameDerivationAndWhyLeadsToIt(t *testing.T) {
	derived, bounds := 0, 0
	for seed := range uint64(6) {
		p := newPuzzle(seed)
		learnt := study(t, p)
		for _, whole := range learnt.derivations {
			node := whole.Lesson.Node
			replayed, err := explain.Derive(t.Context(), p.model, node)
			if err != nil {
				t.Fatal(err)
			}
			whole.When = replayed.When
			if replayed.String() != whole.String() {
				t.Fatalf("seed %d: a replay gives\n%v\nin place of\n%v", seed, replayed, whole)
			}
			step := firstStepOf(t, p, node+1)
			if step.Lesson != nil {
				step.Lesson.Nogood = whole.Lesson.Nogood // A bound next to a hole has two wordings.
			}
			if step.Ground != explain.Learnt || !reflect.DeepEqual(step.Lesson, whole.Lesson) {
				t.Fatalf("seed %d: node %d begins with %+v, expected a step by %+v", seed, node+1, step, whole.Lesson)
			}
			derived++
		}
		for _, node := range learnt.boundNodes {
			if step := firstStepOf(t, p, node); step.Ground != explain.ObjectiveBound {
				t.Fatalf("seed %d: the bound of node %d has the ground %s", seed, node, step.Ground)
			}
			bounds++
		}
	}
	if derived == 0 || bounds == 0 {
		t.Errorf("the puzzles have %d nogoods and %d bounds", derived, bounds)
	}
}

// A nodeWatcher keeps the first step of one node.
type nodeWatcher struct {
	explain.History
	node, begun int64
	first       *explain.Step
}

func (w *nodeWatcher) Handle(e blocks.Event) error {
	err := w.History.Handle(e)
	if e.Kind == blocks.BeginNode && e.Node == w.node {
		w.begun = e.ID
	} else if e.Kind == blocks.Prune && w.begun > 0 && w.first == nil {
		w.first = w.StepsAfter(w.begun)[0]
	}
	return err
}

func firstStepOf(t *testing.T, p *puzzle, node int64) *explain.Step {
	t.Helper()
	w := &nodeWatcher{node: node}
	if err := p.model(t.Context(), fd.Options{Handler: w}); w.first == nil {
		t.Fatalf("node %d prunes nothing: %v", node, err)
	}
	return w.first
}
