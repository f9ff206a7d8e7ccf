package arithmetic

import (
	"math/big"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// checkedLinear filters a form whose domains are open or whose sums could
// overflow, in unbounded integers. Once the domains have shrunk enough it hands
// over to the fast demon, until backtracking.
type checkedLinear struct {
	linearForm
	fast condition
	fits fd.Cell
	sum  bigSum
}

func (d *checkedLinear) canHandOver(s *fd.Store) bool {
	if s.Get(d.fits) == 0 && d.fitsMachineWords(s) {
		s.Set(d.fits, 1)
	}
	return s.Get(d.fits) == 1
}

func (d *checkedLinear) Filter(s *fd.Store) fd.Result {
	if s.Get(d.fits) == 1 {
		return d.fast.Filter(s)
	}
	for range posting.MaxRounds {
		if d.canHandOver(s) {
			return d.fast.Filter(s)
		}
		if result := d.round(s); result != fd.Again {
			return result
		}
	}
	return fd.Again
}

func (d *checkedLinear) round(s *fd.Store) fd.Result {
	switch {
	case d.sum.violates(s, d.linearForm):
		return s.Fail(refute)
	case d.relation == posting.NotEqual:
		return d.exclude(s)
	}
	ok, moved := d.bound(s, atMost)
	if ok && d.relation == posting.Equal {
		var movedToo bool
		ok, movedToo = d.bound(s, atLeast)
		moved = moved || movedToo
	}
	switch {
	case !ok:
		return fd.Fail
	case moved:
		return fd.Again
	case d.sum.certain(s, d.linearForm, atMost) && (d.relation == posting.LessEqual || d.sum.certain(s, d.linearForm, atLeast)):
		return fd.Entail
	}
	return fd.Delay
}

// bound narrows each variable by one side of the relation.
func (d *checkedLinear) bound(s *fd.Store, side side) (ok, moved bool) {
	open := d.sum.slack(s, d.linearForm, side)
	for _, a := range d.addends {
		best, isOpen := a.best(s, side)
		if open > 1 || open == 1 && !isOpen {
			continue
		}
		low, high := s.Min(a.x), s.Max(a.x)
		if limit := d.sum.limit(a, side, best, isOpen); a.rises(side) {
			ok = s.SetMax(a.x, limit, lowerMax)
		} else {
			ok = s.SetMin(a.x, limit, raiseMin)
		}
		if !ok {
			return false, moved
		}
		moved = moved || low != s.Min(a.x) || high != s.Max(a.x)
	}
	return true, moved
}

func (d *checkedLinear) exclude(s *fd.Store) fd.Result {
	var last *addend
	for i, a := range d.addends {
		if s.Fixed(a.x) {
			continue
		} else if last != nil {
			return fd.Delay
		}
		last = &d.addends[i]
	}
	if last == nil {
		return fd.Entail
	}
	d.sum.slack(s, d.linearForm, atMost)
	best, isOpen := last.best(s, atMost)
	value := d.sum.limit(*last, atMost, best, isOpen)
	return posting.EntailIf(d.sum.remainder.Sign() != 0 || s.Remove(last.x, value, excludeValue))
}

func (d *checkedLinear) violated(s *fd.Store) bool {
	if d.canHandOver(s) {
		return d.fast.violated(s)
	}
	return d.sum.violates(s, d.linearForm)
}

// A side is one half of a relation: the sum is at most the total, or at least it.
type side int64

const (
	atMost  side = 1
	atLeast side = -1
)

// rises reports whether a larger x works against the side.
func (a addend) rises(side side) bool { return (a.coefficient > 0) == (side == atMost) }

// best returns the bound of x that suits the side most.
func (a addend) best(s *fd.Store, side side) (bound int64, isOpen bool) {
	if a.rises(side) {
		return s.Min(a.x), s.Min(a.x) == blocks.Inf
	}
	return s.Max(a.x), s.Max(a.x) == blocks.Sup
}

// A bigSum is scratch space, so that checked arithmetic does not allocate.
type bigSum struct {
	value, factor, bound, product, remainder big.Int
}

// slack sets value to how much room the side has with every variable at its
// best bound. It returns how many of those are open, and leaves them out.
func (b *bigSum) slack(s *fd.Store, f linearForm, side side) (open int) {
	b.value.SetInt64(f.total)
	for _, a := range f.addends {
		if best, isOpen := a.best(s, side); isOpen {
			open++
		} else {
			b.value.Sub(&b.value, b.product.Mul(b.factor.SetInt64(a.coefficient), b.bound.SetInt64(best)))
		}
	}
	if side == atLeast {
		b.value.Neg(&b.value)
	}
	return open
}

// limit returns how far the variable of a can move from its best bound, after slack.
func (b *bigSum) limit(a addend, side side, best int64, isOpen bool) int64 {
	steps, _ := b.product.DivMod(&b.value, b.factor.SetInt64(max(a.coefficient, -a.coefficient)), &b.remainder)
	if !a.rises(side) {
		steps.Neg(steps)
	}
	if !isOpen {
		steps.Add(steps, b.bound.SetInt64(best))
	}
	if !steps.IsInt64() {
		return int64(steps.Sign()) * blocks.Sup
	}
	return min(max(steps.Int64(), blocks.Inf), blocks.Sup)
}

// breaks reports whether no values meet the side.
func (b *bigSum) breaks(s *fd.Store, f linearForm, side side) bool {
	return b.slack(s, f, side) == 0 && b.value.Sign() < 0
}

// certain reports whether all values meet the side.
func (b *bigSum) certain(s *fd.Store, f linearForm, side side) bool {
	return b.slack(s, f, -side) == 0 && b.value.Sign() <= 0
}

func (b *bigSum) violates(s *fd.Store, f linearForm) bool {
	if f.relation == posting.NotEqual {
		return b.certain(s, f, atMost) && b.certain(s, f, atLeast)
	}
	return b.breaks(s, f, atMost) || f.relation == posting.Equal && b.breaks(s, f, atLeast)
}
