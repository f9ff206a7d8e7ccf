package arithmetic

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// An offsetPair relates x to y + offset, for two different variables. The offset
// is a value, so it can be added even to an open bound.
type offsetPair struct {
	x, y   fd.Occurrence
	offset int64
}

// from returns the pair as seen from one of its variables, which becomes x.
func (p offsetPair) from(target fd.Occurrence) offsetPair {
	if target.Same(p.x) {
		return p
	}
	return offsetPair{p.y, p.x, -p.offset}
}

// binaryLessEqual keeps x ≤ y + offset.
type binaryLessEqual struct{ offsetPair }

func (d *binaryLessEqual) Filter(s *fd.Store) fd.Result {
	if !s.SetMax(d.x, s.Max(d.y)+d.offset, lowerMax) || !s.SetMin(d.y, s.Min(d.x)-d.offset, raiseMin) {
		return fd.Fail
	}
	return posting.EntailOrDelay(s.Max(d.x) <= s.Min(d.y)+d.offset)
}

func (d *binaryLessEqual) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	high, low := s.Max(d.y), s.Min(d.x)
	if because.Learning() {
		high, low = action.Values.Min()-1-d.offset, action.Values.Max()+1+d.offset
	}
	if action.Method == lowerMax {
		because.AtMost(d.y, high)
	} else {
		because.AtLeast(d.x, low)
	}
}

func (d *binaryLessEqual) violated(s *fd.Store) bool { return s.Min(d.x) > s.Max(d.y)+d.offset }

func (d *binaryLessEqual) explainViolation(s *fd.Store, because *fd.Because) {
	because.Addend(1, d.x)
	because.Addend(-1, d.y)
	because.Slack(s.Min(d.x) - s.Max(d.y) - d.offset - 1)
}

// binaryNotEqual keeps x ≠ y + offset.
type binaryNotEqual struct{ offsetPair }

func (d *binaryNotEqual) Filter(s *fd.Store) fd.Result {
	switch {
	case s.Fixed(d.x):
		return posting.EntailIf(s.Remove(d.y, s.Min(d.x)-d.offset, excludeValue))
	case s.Fixed(d.y):
		return posting.EntailIf(s.Remove(d.x, s.Min(d.y)+d.offset, excludeValue))
	}
	return fd.Delay
}

func (d *binaryNotEqual) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	other := d.from(action.Targets[0]).y
	because.Equal(other, s.Min(other))
}

func (d *binaryNotEqual) violated(s *fd.Store) bool {
	return s.Fixed(d.x) && s.Fixed(d.y) && s.Min(d.x) == s.Min(d.y)+d.offset
}

func (d *binaryNotEqual) explainViolation(s *fd.Store, because *fd.Because) {
	because.Equal(d.x, s.Min(d.x))
	because.Equal(d.y, s.Min(d.y))
}

// binaryEqual keeps x = y + offset, holes and all.
type binaryEqual struct {
	offsetPair
	scratch blocks.Set
}

func (d *binaryEqual) Filter(s *fd.Store) fd.Result {
	if !d.follow(s, d.offsetPair, matchDomain) || !d.follow(s, d.from(d.y), matchDomain) {
		return fd.Fail
	}
	return posting.EntailOrDelay(s.Fixed(d.x))
}

// boundedEqual keeps only the bounds of x = y + offset.
type boundedEqual struct{ binaryEqual }

// attachBoundedEqual reports whether f equates two domains that are too wide for following their holes to be cheap.
func attachBoundedEqual(p *fd.Posting, f linearForm) bool {
	wide := func(a addend) bool { return p.Store().Max(a.x)-p.Store().Min(a.x) >= posting.WordSize }
	if !p.OK() || f.relation != posting.Equal || len(f.addends) != 2 || !wide(f.addends[0]) || !wide(f.addends[1]) {
		return false
	}
	chosen, _ := f.choose(p.Store())
	d, isPair := chosen.(*binaryEqual)
	if isPair {
		p.AttachWith(fd.LazyReasons, binaryEqualType, &boundedEqual{*d}, fd.OnMinMax(d.x, d.y))
	}
	return isPair
}

func (d *boundedEqual) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		if !s.SetMin(d.x, posting.Plus(s.Min(d.y), d.offset), matchDomain) || !s.SetMax(d.x, posting.Plus(s.Max(d.y), d.offset), matchDomain) {
			return fd.Fail
		}
		low, high := posting.Plus(s.Min(d.x), -d.offset), posting.Plus(s.Max(d.x), -d.offset)
		if low == s.Min(d.y) && high == s.Max(d.y) {
			return posting.EntailOrDelay(low == high)
		} else if !s.SetMin(d.y, low, matchDomain) || !s.SetMax(d.y, high, matchDomain) {
			return fd.Fail
		}
	}
	return fd.Again
}

// follow removes the values of p.x that have no partner in p.y.
func (d *binaryEqual) follow(s *fd.Store, p offsetPair, method fd.Method) bool {
	if base := s.Min(p.x); s.Max(p.x)-base < posting.WordSize {
		return s.RemoveBits(p.x, base, ^s.Bits(p.y, base-p.offset), method)
	}
	if low, high, size := s.Min(p.y), s.Max(p.y), s.Size(p.y); size != blocks.Sup && size == high-low+1 {
		return s.SetMin(p.x, low+p.offset, method) && s.SetMax(p.x, high+p.offset, method)
	}
	return s.Restrict(p.x, d.partners(s, p), method)
}

// partners returns the values that p.y allows p.x.
func (d *binaryEqual) partners(s *fd.Store, p offsetPair) blocks.Set {
	d.scratch = shifted(s.AppendDomain(d.scratch[:0], p.y), p.offset)
	return d.scratch
}

// shifted moves a set in place. Open ends stay open.
func shifted(set blocks.Set, offset int64) blocks.Set {
	for i := range set {
		if set[i].Min != blocks.Inf {
			set[i].Min += offset
		}
		if set[i].Max != blocks.Sup {
			set[i].Max += offset
		}
	}
	return set
}

func (d *binaryEqual) Explain(_ *fd.Store, action fd.Action, because *fd.Because) {
	p := d.from(action.Targets[0])
	var room [4]blocks.Range
	because.NotIn(shifted(append(room[:0], action.Values...), -p.offset), p.y)
}

func (d *binaryEqual) violated(s *fd.Store) bool {
	if base := s.Min(d.x); s.Max(d.x)-base < posting.WordSize {
		return s.Bits(d.x, base)&s.Bits(d.y, base-d.offset) == 0
	} else if base := s.Min(d.y); s.Max(d.y)-base < posting.WordSize {
		return s.Bits(d.y, base)&s.Bits(d.x, base+d.offset) == 0
	}
	return !s.Intersects(d.x, d.partners(s, d.offsetPair))
}

func (d *binaryEqual) explainViolation(s *fd.Store, because *fd.Because) {
	p := d.offsetPair
	if s.Size(p.y) < s.Size(p.x) {
		p = d.from(p.y)
	}
	if because.Learning() && d.explainApart(s, because) {
		return
	}
	values := s.Domain(p.x)
	switch {
	case s.Max(p.x) < s.Min(p.y)+p.offset:
		values = blocks.Interval(blocks.Inf, s.Max(p.x))
	case s.Min(p.x) > s.Max(p.y)+p.offset:
		values = blocks.Interval(s.Min(p.x), blocks.Sup)
	}
	because.In(values, p.x)
	because.NotIn(shifted(values, -p.offset), p.y)
}
