package fdtest

import (
	"errors"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// remembering explains from what its latest run saw. That is right only if it is asked at once.
type remembering struct {
	lessEq
	high int64
}

func (d *remembering) Filter(s *fd.Store) fd.Result {
	d.high = s.Max(d.y)
	return d.lessEq.Filter(s)
}

func (d *remembering) Explain(_ *fd.Store, action fd.Action, because *fd.Because) {
	if action.Method == lowerX {
		because.AtMost(d.y, d.high)
	} else {
		because.AtLeast(d.x, d.low)
	}
}

// clausal hands over x ≥ v → y ≥ v+excess for each v that a case can draw. Only an excess of 0 is right.
type clausal struct {
	lessEq
	excess int64
}

var clausalValues = blocks.Range{Min: 0, Max: 4}

func (d *clausal) Clauses(s *fd.Store, add func(...fd.Literal)) bool {
	if s.Min(d.x) < clausalValues.Min || s.Max(d.x) > clausalValues.Max {
		return false
	}
	for v := clausalValues.Min; v <= clausalValues.Max; v++ {
		add(fd.Literal{X: d.x, Relation: fd.AtMost, Value: v - 1}, fd.Literal{X: d.y, Relation: fd.AtLeast, Value: v + d.excess})
	}
	return true
}

func learningSpec(reasons fd.Reasons, wrap func(lessEq) fd.Demon) Spec {
	spec := sound.spec()
	demonType := &fd.DemonType{Name: "less_eq", Methods: []fd.Rule{lowerX: {Name: "lower_x"}, raiseY: {Name: "raise_y"}}}
	spec.Usual, spec.Post = clausalValues, func(args []blocks.Term) fd.Constraint {
		return fd.Constraint{Term: blocks.Compound("less_eq", args...), Post: func(p *fd.Posting) {
			d := lessEq{x: p.Arg(1).Occurrence(), y: p.Arg(2).Occurrence()}
			p.AttachWith(reasons, demonType, wrap(d), fd.OnMin(d.x), fd.OnMax(d.y))
		}}
	}
	return spec
}

func flawed(f flaw) func(lessEq) fd.Demon {
	return func(d lessEq) fd.Demon {
		d.flaw = f
		return &d
	}
}

func withClauses(excess int64) func(lessEq) fd.Demon {
	return func(d lessEq) fd.Demon { return &clausal{d, excess} }
}

func remembers(d lessEq) fd.Demon { return &remembering{lessEq: d} }

// learningFaults tries as many cases as Check does.
func learningFaults(spec Spec) (faults error) {
	for seed := range 100 {
		c := spec.cases().Example(seed)
		faults = errors.Join(faults, checkLearning(c, c.solutions(c.domains)))
	}
	return faults
}

func TestDemonsThatVouchRightlyPass(t *testing.T) {
	Check(t, learningSpec(fd.LazyReasons, flawed(sound)))
	Check(t, learningSpec(fd.EagerReasons, remembers))
	Check(t, learningSpec(fd.DecisionReasons, flawed(sound)))
	Check(t, learningSpec(fd.LazyReasons, withClauses(0)))
}

func TestAWrongExplanationLosesNoSolutionUnlessItIsVouchedFor(t *testing.T) {
	for f, check := range map[flaw]error{untrueExplanation: errUntrueStep, insufficientExplanation: errWeakStep} {
		if err := learningFaults(f.spec()); err != nil {
			t.Errorf("flaw %d, with Attach: %v", f, err)
		}
		if err := learningFaults(learningSpec(fd.EagerReasons, flawed(f))); !errors.Is(err, check) {
			t.Errorf("flaw %d is never caught by %q, only by %v", f, check, err)
		}
	}
}

func TestLearningRejectsAWrongClaim(t *testing.T) {
	for claim, test := range map[string]struct {
		spec  Spec
		check error
	}{
		"lazy reasons from a field": {learningSpec(fd.LazyReasons, remembers), errUntrueStep},
		"too strong clauses":        {learningSpec(fd.EagerReasons, withClauses(1)), errLearning},
		"too weak clauses":          {learningSpec(fd.EagerReasons, withClauses(-1)), errLearning},
	} {
		if err := learningFaults(test.spec); !errors.Is(err, test.check) {
			t.Errorf("%s: never caught by %q, only by %v", claim, test.check, err)
		}
	}
}
