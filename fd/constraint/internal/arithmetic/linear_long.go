package arithmetic

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// minLongSum is the fewest free addends for which running totals beat adding them up afresh.
const minLongSum = 24

// longSum filters an equation or inequality on its bounds, in constant time for a change that
// prunes nothing. It keeps the slack up to date, and wakes only when an addend may be wider than that.
type longSum struct {
	up, down fd.Cell // As in a reach, by the bounds that the addends were last seen to have.
	widest   fd.Cell // No addend is wider.
	first    fd.Cell // The addends before it are fixed.
	bySpan   []trackedAddend
	watched  []int32 // For each watch, its index in bySpan.
	linearForm
}

type trackedAddend struct {
	addend
	least, greatest fd.Cell
	span            int64 // When it was posted.
}

// reach returns the least and the greatest that the addend can add.
func (a addend) reach(s *fd.Store) (least, greatest int64) {
	least, greatest = a.coefficient*s.Min(a.x), a.coefficient*s.Max(a.x)
	return min(least, greatest), max(least, greatest)
}

// attachLongSum reports whether f suits the demon.
func attachLongSum(p *fd.Posting, f linearForm) bool {
	s := p.Store()
	if len(f.addends) < minLongSum || f.relation == posting.NotEqual || !f.fitsMachineWords(s) {
		return false
	}
	d, up, down := &longSum{linearForm: f}, f.total, -f.total
	for _, a := range f.addends {
		least, greatest := a.reach(s)
		up, down = up-least, down+greatest
		if least < greatest {
			d.bySpan = append(d.bySpan, trackedAddend{a, s.NewCell(least), s.NewCell(greatest), greatest - least})
		}
	}
	if len(d.bySpan) < minLongSum {
		return false
	}
	slices.SortStableFunc(d.bySpan, func(a, b trackedAddend) int { return cmp.Compare(b.span, a.span) })
	d.up, d.down, d.widest, d.first = s.NewCell(up), s.NewCell(down), s.NewCell(d.bySpan[0].span), s.NewCell(0)
	demonType := linearLessEqualType
	if f.relation == posting.Equal {
		demonType = linearEqualType
	}
	p.AttachWith(fd.LazyReasons, demonType, d, d.watches(demonType)...)
	return true
}

// watches also fills d.watched. An inequality watches its positive addends first.
func (d *longSum) watches(demonType *fd.DemonType) []fd.Watch {
	free := linearForm{relation: d.relation}
	for _, positive := range []bool{true, false} {
		for i, a := range d.bySpan {
			if a.coefficient > 0 == positive {
				d.watched, free.addends = append(d.watched, int32(i)), append(free.addends, a.addend)
			}
		}
	}
	return free.watches(demonType)
}

// refresh brings the totals up to date with one addend, and returns its span.
func (d *longSum) refresh(s *fd.Store, a *trackedAddend) int64 {
	least, greatest := a.reach(s)
	if rise := least - s.Get(a.least); rise != 0 {
		s.Set(a.least, least)
		s.Set(d.up, s.Get(d.up)-rise)
	}
	if fall := s.Get(a.greatest) - greatest; fall != 0 {
		s.Set(a.greatest, greatest)
		s.Set(d.down, s.Get(d.down)-fall)
	}
	return greatest - least
}

func (d *longSum) slack(s *fd.Store) (up, down int64) {
	if d.relation == posting.LessEqual {
		return s.Get(d.up), blocks.Sup
	}
	return s.Get(d.up), s.Get(d.down)
}

func (d *longSum) Advise(s *fd.Store, index int) bool {
	d.refresh(s, &d.bySpan[d.watched[index]])
	return min(d.slack(s)) < s.Get(d.widest)
}

func (d *longSum) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		if result := d.round(s); result != fd.Again {
			return result
		}
	}
	return fd.Again
}

// round goes only as far as the addends were ever wider than the slack.
func (d *longSum) round(s *fd.Store) fd.Result {
	up, down := d.slack(s)
	if up < 0 || down < 0 {
		return s.Fail(refute)
	}
	first, widest := s.Get(d.first), int64(0)
	for i := first; i < int64(len(d.bySpan)); i++ {
		a := &d.bySpan[i]
		if a.span <= min(up, down) {
			widest = max(widest, a.span)
			break
		}
		span := a.weight() * (s.Max(a.x) - s.Min(a.x))
		if span > min(up, down) {
			if !a.narrow(s, min(up, span), min(down, span)) {
				return fd.Fail
			}
			span = d.refresh(s, a)
		}
		widest = max(widest, span)
		if span == 0 && i == first {
			first++
		}
	}
	s.Set(d.first, first)
	s.Set(d.widest, widest)
	if min(d.slack(s)) < widest {
		return fd.Again
	}
	return posting.EntailOrDelay(widest == 0 || d.relation == posting.LessEqual && s.Get(d.down) <= 0)
}
