package arithmetic

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/logic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

var booleanSumType = conditionType("boolean_sum", fd.Cheap, raiseMin, lowerMax, refute)

// minBooleanSum is the fewest Booleans for which counting beats adding them up afresh.
const minBooleanSum = 5

// booleanSum filters a sum of weighted Booleans and at most one other variable.
// It keeps the slack up to date as each Boolean is fixed, and wakes only when that
// falls below the largest free weight: the counter scheme of Chai and Kuehlmann,
// "A fast pseudo-Boolean constraint solver" (DAC 2003).
type booleanSum struct {
	// up and down are as in a reach, without the other variable. Only Advise writes them.
	up, down fd.Cell
	heaviest fd.Cell // The greatest weight that may still be free.
	first    fd.Cell // The Booleans before it in byWeight are fixed.
	other    addend  // Zero if there is none.
	watched  []addend
	byWeight []addend
	linearForm
}

// attachBooleanSum reports whether f suits the demon.
func attachBooleanSum(p *fd.Posting, f linearForm) bool {
	s := p.Store()
	if len(f.addends) < minBooleanSum || f.relation == posting.NotEqual || !f.fitsMachineWords(s) {
		return false
	}
	d, up, down := &booleanSum{linearForm: f}, f.total, -f.total
	for _, a := range f.addends {
		switch {
		case s.Fixed(a.x):
			up, down = up-a.coefficient*s.Min(a.x), down+a.coefficient*s.Min(a.x)
		case logic.IsBoolean(s, a.x):
			d.watched = append(d.watched, a)
			up, down = up-min(a.coefficient, 0), down+max(a.coefficient, 0)
		case d.other.coefficient != 0:
			return false
		default:
			d.other = a
		}
	}
	if len(d.watched) < minBooleanSum {
		return false
	}
	if f.relation == posting.LessEqual {
		down = 2 * blocks.MaxValue // More than the addends can use up.
	}
	d.byWeight = slices.Clone(d.watched)
	slices.SortStableFunc(d.byWeight, func(a, b addend) int { return cmp.Compare(b.weight(), a.weight()) })
	d.up, d.down, d.heaviest, d.first = s.NewCell(up), s.NewCell(down), s.NewCell(d.byWeight[0].weight()), s.NewCell(0)
	p.AttachWith(fd.LazyReasons, booleanSumType, d, d.watches()...)
	return true
}

// attachAsClause reports whether f is an inequality of Booleans that any one of them can satisfy, as x + y + z ≤ 2 is.
func attachAsClause(p *fd.Posting, f linearForm) bool {
	s := p.Store()
	if f.relation != posting.LessEqual || len(f.addends) < 3 || !f.fitsMachineWords(s) {
		return false
	}
	excess, lightest := -f.total, int64(blocks.Sup)
	for _, a := range f.addends {
		if !logic.IsBoolean(s, a.x) {
			return false
		}
		excess, lightest = excess+max(a.coefficient, 0), min(lightest, a.weight())
	}
	if excess <= 0 || excess > lightest {
		return false
	}
	literals := make([]logic.Literal, len(f.addends))
	for i, a := range f.addends {
		literals[i] = logic.LiteralOf(a.x, a.coefficient > 0)
	}
	logic.AttachClause(p, literals)
	return true
}

func (a addend) weight() int64 { return max(a.coefficient, -a.coefficient) }

// watches also puts d.watched in the order of the watches, where the other variable comes last.
func (d *booleanSum) watches() []fd.Watch {
	booleans := linearForm{addends: d.watched, relation: d.relation}
	watches := []fd.Watch{fd.OnVal(booleans.occurrences()...)}
	if d.relation == posting.LessEqual {
		slices.SortStableFunc(d.watched, func(a, b addend) int { return cmp.Compare(b.coefficient/b.weight(), a.coefficient/a.weight()) })
		watches = booleans.watches(booleanSumType)
	}
	if d.other.coefficient != 0 {
		watches = append(watches, linearForm{addends: []addend{d.other}, relation: d.relation}.watches(booleanSumType)...)
	}
	return watches
}

func (d *booleanSum) Advise(s *fd.Store, index int) bool {
	if index < len(d.watched) {
		a, slack := d.watched[index], d.down
		if (s.Min(a.x) == 1) == (a.coefficient > 0) {
			slack = d.up
		}
		s.Set(slack, s.Get(slack)-a.weight())
	}
	least, greatest := d.other.reach(s)
	return min(s.Get(d.up)-least, s.Get(d.down)+greatest) < max(s.Get(d.heaviest), greatest-least)
}

func (d *booleanSum) Filter(s *fd.Store) fd.Result {
	up, down, free := s.Get(d.up), s.Get(d.down), d.byWeight[s.Get(d.first):]
	for {
		for len(free) > 0 && s.Fixed(free[0].x) {
			free = free[1:]
		}
		least, greatest := d.other.reach(s)
		switch rise, fall := up-least, down+greatest; {
		case rise < 0 || fall < 0:
			return s.Fail(refute)
		case greatest-least > min(rise, fall):
			if !d.other.narrow(s, rise, fall) {
				return fd.Fail
			}
		case len(free) == 0:
			return fd.Entail
		case free[0].weight() > rise:
			free[0].narrow(s, 0, free[0].weight())
			down -= free[0].weight()
		case free[0].weight() > fall:
			free[0].narrow(s, free[0].weight(), 0)
			up -= free[0].weight()
		default:
			s.Set(d.first, int64(len(d.byWeight)-len(free)))
			s.Set(d.heaviest, free[0].weight())
			return fd.Delay
		}
	}
}
