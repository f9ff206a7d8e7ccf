package constraint

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

var (
	reifiedMemberType = conditionType("reified_in", fd.Cheap, deduceTrue, deduceFalse, keepMembers)
	reifiedBinaryType = conditionType("reified_binary", fd.Cheap, deduceTrue, deduceFalse, raiseMin, lowerMax, excludeValue, matchDomain)
	reifiedLinearType = conditionType("reified_linear", fd.Linear, deduceTrue, deduceFalse, raiseMin, lowerMax, excludeValue, refute, keepMembers)
)

// reified keeps truth at 1 when a condition holds, and at 0 when its opposite does.
type reified struct {
	truth fd.Occurrence
	// sides has the opposite and the condition, so that the truth indexes it.
	sides [2]condition
}

func (d *reified) attach(p *fd.Posting, demonType *fd.DemonType, watch fd.Watch) {
	p.Restrict(blocks.Interval(0, 1), d.truth)
	p.Attach(demonType, d, watch, fd.OnVal(d.truth))
}

func attachReifiedMember(p *fd.Posting, truth fd.Occurrence, inside *member) {
	outside := &member{x: inside.x, set: inside.outside, outside: inside.set}
	watch := fd.OnDom(inside.x)
	if len(inside.set) == 1 && len(outside.set) == 1 { // The values up to, or from, some bound.
		watch = fd.OnMinMax(inside.x)
	}
	(&reified{truth, [2]condition{outside, inside}}).attach(p, reifiedMemberType, watch)
}

func attachReifiedLinear(p *fd.Posting, truth fd.Occurrence, f linearForm) {
	if !p.OK() {
		return
	}
	holds, holdsType := f.choose(p.Store())
	if inside, isUnary := holds.(*member); isUnary {
		attachReifiedMember(p, truth, inside)
		return
	}
	breaks, breaksType := f.opposite().choose(p.Store())
	demonType, watch := reifiedLinearType, fd.OnMinMax(f.occurrences()...)
	if holdsType == binaryEqualType || breaksType == binaryEqualType {
		demonType, watch = reifiedBinaryType, fd.OnDom(f.occurrences()...)
	} else if holdsType == binaryLessEqualType && breaksType == binaryLessEqualType {
		demonType = reifiedBinaryType
	}
	(&reified{truth, [2]condition{breaks, holds}}).attach(p, demonType, watch)
}

func (d *reified) Filter(s *fd.Store) fd.Result {
	switch {
	case s.Fixed(d.truth):
		return d.sides[s.Min(d.truth)].Filter(s)
	case d.sides[1].violated(s):
		return entailIf(s.Remove(d.truth, 1, deduceFalse))
	case d.sides[0].violated(s):
		return entailIf(s.Remove(d.truth, 0, deduceTrue))
	}
	return fd.Delay
}

func (d *reified) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	switch action.Method {
	case deduceFalse:
		d.sides[1].explainViolation(s, because)
	case deduceTrue:
		d.sides[0].explainViolation(s, because)
	default:
		because.Equal(d.truth, s.Min(d.truth))
		d.sides[s.Min(d.truth)].Explain(s, action, because)
	}
}
