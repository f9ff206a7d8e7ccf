package fdtest

import (
	"errors"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

type flaw int

const (
	sound flaw = iota
	prunesTooMuch
	prunesTooLittle
	missesAWakeUp
	entailsEarly
	untrailedState
	untrueExplanation
	insufficientExplanation
	unnamedMethod
	explainingChangesTheRun
	ignoresOpenDomains
	failsWithoutAMethod
)

const (
	lowerX fd.Method = iota
	raiseY
)

// lessEq keeps x ≤ y, but for its flaw.
type lessEq struct {
	flaw
	x, y      fd.Occurrence
	low       int64 // Not trailed.
	explained bool
}

func (d *lessEq) Filter(s *fd.Store) fd.Result {
	high := s.Max(d.y)
	switch {
	case d.explained:
		d.explained = false
		return fd.Again
	case d.flaw == prunesTooMuch:
		high--
	case d.flaw == prunesTooLittle && !s.Fixed(d.y):
		high = blocks.Sup
	case d.flaw == failsWithoutAMethod && s.Min(d.x) > high:
		return fd.Fail
	}
	if d.flaw != untrailedState || s.Min(d.x) > d.low {
		d.low = s.Min(d.x)
	}
	if !s.SetMax(d.x, high, lowerX) || !s.SetMin(d.y, d.low, raiseY) {
		return fd.Fail
	}
	if s.Max(d.x) <= s.Min(d.y) || d.flaw == entailsEarly {
		return fd.Entail
	}
	return fd.Delay
}

func (d *lessEq) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	d.explained = d.flaw == explainingChangesTheRun
	switch {
	case action.Method == raiseY:
		because.AtLeast(d.x, s.Min(d.x))
	case d.flaw == untrueExplanation:
		because.AtMost(d.y, s.Max(d.y)-1)
	case d.flaw == insufficientExplanation:
		because.AtMost(d.y, s.Max(d.y)+1)
	default:
		because.AtMost(d.y, s.Max(d.y))
	}
}

func (f flaw) spec() Spec {
	demonType := &fd.DemonType{Name: "less_eq", Methods: []fd.Rule{lowerX: {Name: "lower_x"}, raiseY: {Name: "raise_y"}}}
	if f == unnamedMethod {
		demonType.Methods[raiseY].Name = ""
	}
	post := func(p *fd.Posting) {
		d := &lessEq{flaw: f, low: blocks.Inf, x: p.Arg(1).Occurrence(), y: p.Arg(2).Occurrence()}
		watches := []fd.Watch{fd.OnMin(d.x), fd.OnMax(d.y)}
		if f == missesAWakeUp {
			watches[1] = fd.OnVal(d.y)
		}
		if f == ignoresOpenDomains && p.Store().Max(d.y) == blocks.Sup {
			watches = nil
		}
		p.Attach(demonType, d, watches...)
	}
	return Spec{
		MinArgs: 2, Consistency: Domain,
		Satisfied: func(values []int64) bool { return values[0] <= values[1] },
		Post: func(args []blocks.Term) fd.Constraint {
			return fd.Constraint{Term: blocks.Compound("less_eq", args...), Post: post}
		},
	}
}

func TestSoundDemonsPass(t *testing.T) {
	Check(t, sound.spec())
	Check(t, failsWithoutAMethod.spec())
}

func TestEachCheckRejectsABrokenDemon(t *testing.T) {
	for f, check := range map[flaw]error{
		prunesTooMuch:           errSolutions,
		ignoresOpenDomains:      errOrder,
		prunesTooLittle:         errConsistency,
		missesAWakeUp:           errConsistency,
		entailsEarly:            errSolutions,
		untrailedState:          errUndo,
		untrueExplanation:       errUntrue,
		insufficientExplanation: errWeak,
		unnamedMethod:           errTrace,
		explainingChangesTheRun: errRecording,
	} {
		if !caught(f, verify, check) {
			t.Errorf("flaw %d is never caught by %q", f, check)
		}
	}
	if !caught(entailsEarly, func(c testCase) error { return checkRecorded(c, nil) }, errEntailment) {
		t.Errorf("a false entailment is never caught by %q", errEntailment)
	}
}

// caught tries as many cases as Check does.
func caught(f flaw, verify func(testCase) error, check error) bool {
	spec := f.spec()
	for seed := range 100 {
		if errors.Is(verify(spec.cases().Example(seed)), check) {
			return true
		}
	}
	return false
}

// chatty also cites the variable that it narrows, which is true and of no use.
type chatty struct{ lessEq }

func (d *chatty) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	d.lessEq.Explain(s, action, because)
	if action.Method == lowerX {
		because.AtLeast(d.x, s.Min(d.x))
	}
}

func chattySpec(functor string) Spec {
	spec := sound.spec()
	demonType := &fd.DemonType{Name: "chatty", Methods: []fd.Rule{lowerX: {Name: "lower_x"}, raiseY: {Name: "raise_y"}}}
	spec.Post = func(args []blocks.Term) fd.Constraint {
		return fd.Constraint{Term: blocks.Compound(functor, args...), Post: func(p *fd.Posting) {
			d := &chatty{lessEq{x: p.Arg(1).Occurrence(), y: p.Arg(2).Occurrence()}}
			p.Attach(demonType, d, fd.OnMin(d.x), fd.OnMax(d.y))
		}}
	}
	return spec
}

func TestSharpnessCountsTheVariablesThatCouldBeDropped(t *testing.T) {
	for _, functor := range []string{"less_eq", "#=<"} { // By enumeration, and by a rule.
		spec := chattySpec(functor)
		spec.measured = sharpness{}
		for seed := range 50 {
			if err := checkRecorded(spec.cases().Example(seed), nil); err != nil {
				t.Fatal(err)
			}
		}
		blunt, sharp := spec.measured[method{"chatty", "lower_x"}], spec.measured[method{"chatty", "raise_y"}]
		if blunt.spare == 0 || blunt.needed == 0 || sharp.spare > 0 || sharp.needed == 0 {
			t.Errorf("%s: lower_x has %+v, and raise_y %+v", functor, blunt, sharp)
		}
	}
}

func TestTheFloorOnSharpnessRejectsAChattyDemon(t *testing.T) {
	sharp, blunt := sound.spec(), chattySpec("less_eq")
	sharp.Sharpness, blunt.Sharpness = 1, 0.8
	if err := checkSharpness(sharp); err != nil {
		t.Error(err)
	}
	if err := checkSharpness(blunt); !errors.Is(err, errBlunt) {
		t.Errorf("the chatty demon gets %v", err)
	}
}

// rewrittenTo returns x ≤ y as a constraint that only posts another.
func rewrittenTo(inner func(args []blocks.Term) fd.Constraint) Spec {
	spec := sound.spec()
	spec.Post = func(args []blocks.Term) fd.Constraint {
		return fd.Constraint{Term: blocks.Compound("all_different", blocks.List(args...)), Post: func(p *fd.Posting) { p.Post(inner(args), nil) }}
	}
	return spec
}

func TestAUsersOwnInnerConstraintNeedsNoOracle(t *testing.T) {
	Check(t, rewrittenTo(sound.spec().Post))
}

func TestOurOwnInnerConstraintsNeedTheOracle(t *testing.T) {
	if !isBuiltIn(constraint.Le(1, 2)) || !isBuiltIn(constraint.Table([][]int{}, nil)) {
		t.Fatal("our constraints are taken for a user's")
	}
	spec, a := rewrittenTo(sound.spec().Post), newAuditor()
	m := spec.cases().Example(0).newModel(a)
	c := spec.Post(m.args)
	c.Origin.File, m.builtIn = subjectFile, true
	m.store.Post(c)
	if !errors.Is(a.err, errUnjudged) {
		t.Errorf("an inner constraint that the oracle lacks gets %v", a.err)
	}
}

func TestARewritingMustFollowFromItsExplanation(t *testing.T) {
	spec := rewrittenTo(func(args []blocks.Term) fd.Constraint { return constraint.Chain(args, constraint.Less) })
	c := testCase{spec: &spec, args: []argument{{variable: 0}, {variable: 1}}, domains: []blocks.Set{blocks.Values(1, 2), blocks.Values(3, 4)}}
	// Within these domains the strict order loses no solution, so only the explanation's check can tell.
	if err := checkRecorded(c, nil); !errors.Is(err, errWeak) {
		t.Errorf("x ≤ y as x < y gets %v", err)
	}
}
