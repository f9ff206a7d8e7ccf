package arithmetic

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/logic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// ReificationTopic has the names and the manual entry of reification.
func ReificationTopic() posting.Topic {
	return posting.Topic{
		Title:         "Reification",
		Constructors:  "Iff Implies Or And Not Xor",
		RewrittenFrom: `#<==> #==> #<== #\/ #/\ #\`,
		Consistency:   "domain for each connective; a reified condition prunes as the plain one does, once its truth is known",
		Algorithm:     "A [truth table](#clauses-and-parity) for a connective, and a test of entailment for a condition. FlatZinc's `_reif` and `_imp` forms of relations use these demons too.",
		Demons:        []*fd.DemonType{reifiedMemberType, reifiedBinaryType, reifiedLinearType},
	}
}

var (
	reifiedMemberType = conditionType("reified_in", fd.Cheap, deduceTrue, deduceFalse, keepMembers)
	reifiedBinaryType = conditionType("reified_binary", fd.Cheap, deduceTrue, deduceFalse, raiseMin, lowerMax, excludeValue, matchDomain)
	reifiedLinearType = conditionType("reified_linear", fd.Linear, deduceTrue, deduceFalse, raiseMin, lowerMax, excludeValue, refute, keepMembers)
)

// A controlled demon has a variable that says whether its condition holds.
type controlled posting.Control

// deduce ends a demon that has found out whether its condition holds.
func (c controlled) deduce(s *fd.Store, holds bool) fd.Result {
	if holds {
		return posting.EntailIf(c.Half || s.Remove(c.Truth, 0, deduceTrue))
	}
	return posting.EntailIf(s.Remove(c.Truth, 1, deduceFalse))
}

// onTruth does not wake a half reification for a truth of 0, which gives it nothing to do.
func (c controlled) onTruth() fd.Watch {
	if c.Half {
		return fd.OnMin(c.Truth)
	}
	return fd.OnVal(c.Truth)
}

// released reports whether a truth of 0 has left nothing to enforce.
func (c controlled) released(s *fd.Store) bool { return c.Half && s.Max(c.Truth) == 0 }

// reified keeps truth at 1 when a condition holds, and at 0 when its opposite does.
type reified struct {
	controlled
	// sides has the opposite and the condition, so that the truth indexes it.
	sides [2]condition
}

// AttachReifiedMembership makes truth say whether an in/2 or in_set/2 term holds.
func AttachReifiedMembership(p *fd.Posting, truth, membership fd.Subterm) {
	x, set := readMembership(p, membership)
	attachReifiedMember(p, posting.Control{Truth: truth.Occurrence()}, newMember(x, set))
}

// AttachReifiedComparison makes truth say whether a comparison of linear expressions holds.
func AttachReifiedComparison(p *fd.Posting, truth, comparison fd.Subterm) {
	attachReifiedLinear(p, posting.Control{Truth: truth.Occurrence()}, readComparison(p, comparison))
}

func attachReifiedMember(p *fd.Posting, c posting.Control, inside *member) {
	logic.RestrictToBoolean(p, c.Truth)
	outside := &member{x: inside.x, set: inside.outside, outside: inside.set}
	general := reified{controlled(c), [2]condition{outside, inside}}
	var d fd.Demon = &general
	watch := fd.OnDom(inside.x)
	switch interval := newReifiedRange(general, inside); {
	case interval == nil:
	case interval.Min == interval.Max:
		d, watch = interval, fd.OnDomAt(interval.Min, inside.x)
	case interval.Min == blocks.Inf:
		d, watch = interval, fd.OnMinMaxAt(interval.Max, inside.x)
	case interval.Max == blocks.Sup:
		d, watch = interval, fd.OnMinMaxAt(interval.Min-1, inside.x)
	default:
		d = advisedRange{interval}
	}
	p.AttachWith(fd.LazyReasons, reifiedMemberType, d, watch, controlled(c).onTruth())
}

func attachReifiedLinear(p *fd.Posting, c posting.Control, f linearForm) {
	if !p.OK() {
		return
	}
	holds, holdsType := f.choose(p.Store())
	if inside, isUnary := holds.(*member); isUnary {
		attachReifiedMember(p, c, inside)
		return
	}
	breaks, breaksType := f.opposite().choose(p.Store())
	general := reified{controlled(c), [2]condition{breaks, holds}}
	var d fd.Demon = &general
	demonType, watch := reifiedLinearType, fd.OnMinMax(f.occurrences()...)
	if holdsType == binaryEqualType || breaksType == binaryEqualType {
		demonType, watch = reifiedBinaryType, fd.OnDom(f.occurrences()...)
		if equality, is := holds.(*binaryEqual); is {
			d = &reifiedEqual{*equality, 1, general}
		} else {
			d = &reifiedEqual{*breaks.(*binaryEqual), 0, general}
		}
	} else if holdsType == binaryLessEqualType && breaksType == binaryLessEqualType {
		demonType, d = reifiedBinaryType, &reifiedLessEqual{holds.(*binaryLessEqual).offsetPair, general}
	}
	logic.RestrictToBoolean(p, c.Truth)
	watches := []fd.Watch{watch}
	if c.Half { // It need not learn that the condition holds, so it wakes only when the plain demon would.
		watches = f.watches(holdsType)
	}
	p.AttachWith(fd.LazyReasons, demonType, d, append(watches, controlled(c).onTruth())...)
}

func (d *reified) Filter(s *fd.Store) fd.Result {
	switch {
	case d.released(s):
		return fd.Entail
	case s.Fixed(d.Truth):
		return d.sides[s.Min(d.Truth)].Filter(s)
	case d.sides[1].violated(s):
		return d.deduce(s, false)
	case d.sides[0].violated(s):
		return d.deduce(s, true)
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
		because.Equal(d.Truth, s.Min(d.Truth))
		d.sides[s.Min(d.Truth)].Explain(s, action, because)
	}
}
