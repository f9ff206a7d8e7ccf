package arithmetic

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// The demons in this file are the reifications that models are full of. They
// do what reified does, and explain themselves through it, without its indirect calls.

// reifiedRange reifies that x lies within a range, or outside it: x = c, x ≠ c, x ≤ c and the like.
type reifiedRange struct {
	x fd.Occurrence
	blocks.Range
	within bool // The condition is that x lies within the range.
	reified
}

// newReifiedRange returns nil unless the member's set, or all outside it, is one range.
func newReifiedRange(general reified, inside *member) *reifiedRange {
	switch {
	case len(inside.set) == 1:
		return &reifiedRange{inside.x, inside.set[0], true, general}
	case len(inside.outside) == 1:
		return &reifiedRange{inside.x, inside.outside[0], false, general}
	}
	return nil
}

func (d *reifiedRange) covers(s *fd.Store) bool { return d.Min <= s.Min(d.x) && s.Max(d.x) <= d.Max }

func (d *reifiedRange) misses(s *fd.Store) bool {
	if d.Min == d.Max {
		return !s.Contains(d.x, d.Min)
	}
	return s.Max(d.x) < d.Min || s.Next(d.x, d.Min) > d.Max
}

// An advisedRange has two ends, so the kernel cannot tell which changes matter.
type advisedRange struct{ *reifiedRange }

func (d advisedRange) Advise(s *fd.Store, index int) bool {
	return index > 0 || d.covers(s) || d.misses(s)
}

func (d *reifiedRange) Filter(s *fd.Store) fd.Result {
	switch {
	case s.Fixed(d.Truth):
	case d.covers(s):
		return d.deduce(s, d.within)
	case d.misses(s):
		return d.deduce(s, !d.within)
	default:
		return fd.Delay
	}
	switch {
	case d.released(s):
		return fd.Entail
	case d.Min != d.Max:
		return d.enforceRange(s)
	case (s.Min(d.Truth) == 1) == d.within:
		return posting.EntailIf(s.Fix(d.x, d.Min, keepMembers))
	}
	return posting.EntailIf(s.Remove(d.x, d.Min, keepMembers))
}

func (d *reifiedRange) enforceRange(s *fd.Store) fd.Result {
	switch within := (s.Min(d.Truth) == 1) == d.within; {
	case within:
		return posting.EntailIf(s.SetMin(d.x, d.Min, keepMembers) && s.SetMax(d.x, d.Max, keepMembers))
	case d.Min == blocks.Inf && posting.IsValue(d.Max+1):
		return posting.EntailIf(s.SetMin(d.x, d.Max+1, keepMembers))
	case d.Max == blocks.Sup && posting.IsValue(d.Min-1):
		return posting.EntailIf(s.SetMax(d.x, d.Min-1, keepMembers))
	}
	return d.reified.Filter(s)
}

// reifiedLessEqual reifies x ≤ y + offset.
type reifiedLessEqual struct {
	offsetPair
	reified
}

func (d *reifiedLessEqual) Filter(s *fd.Store) fd.Result {
	switch {
	case !s.Fixed(d.Truth):
	case s.Min(d.Truth) == 1:
		return (&binaryLessEqual{d.offsetPair}).Filter(s)
	case d.Half:
		return fd.Entail
	default:
		return (&binaryLessEqual{offsetPair{d.y, d.x, -d.offset - 1}}).Filter(s)
	}
	switch {
	case s.Min(d.x) > s.Max(d.y)+d.offset:
		return d.deduce(s, false)
	case s.Max(d.x) <= s.Min(d.y)+d.offset:
		return d.deduce(s, true)
	}
	return fd.Delay
}

// reifiedEqual reifies x = y + offset, or x ≠ y + offset.
type reifiedEqual struct {
	binaryEqual
	equalAt int64 // The truth that stands for equality.
	reified
}

func (d *reifiedEqual) Filter(s *fd.Store) fd.Result {
	switch {
	case !s.Fixed(d.Truth):
	case d.released(s):
		return fd.Entail
	case s.Min(d.Truth) == d.equalAt:
		return d.binaryEqual.Filter(s)
	default:
		return (&binaryNotEqual{d.offsetPair}).Filter(s)
	}
	switch {
	case d.violated(s):
		return d.deduce(s, d.equalAt == 0)
	case s.Fixed(d.x) && s.Fixed(d.y):
		return d.deduce(s, d.equalAt == 1)
	}
	return fd.Delay
}

func (d *reifiedEqual) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	d.reified.Explain(s, action, because)
}
