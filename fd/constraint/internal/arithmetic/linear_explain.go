package arithmetic

import (
	"math/bits"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Explain serves every demon that embeds a linearForm. It cites one bound of
// each other variable: without any of them, the sum would have no limit.
func (f *linearForm) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if action.Method == refute {
		f.explainViolation(s, because)
		return
	}
	target, sign := addend{}, int64(1)
	for _, a := range f.addends {
		if a.x.Same(action.Targets[0]) {
			target = a
		}
	}
	nearest := action.Values.Min() // Of the values that go, the one that comes closest to fitting.
	if action.Method == raiseMin {
		nearest = action.Values.Max()
	}
	if target.coefficient > 0 != (action.Method == lowerMax) {
		sign = -1
	}
	f.citeOthers(s, sign, target, nearest, because)
}

func (f *linearForm) explainViolation(s *fd.Store, because *fd.Because) {
	sign := int64(-1)
	if excess, fits := f.excess(s, 1, addend{}, 0); fits && excess > 0 || !fits && new(bigSum).breaks(s, *f, atMost) {
		sign = 1
	}
	f.citeOthers(s, sign, addend{}, 0, because)
}

// citeOthers says why sign times the sum is more than sign times the total, if the target has some value.
// The zero addend is no target.
func (f *linearForm) citeOthers(s *fd.Store, sign int64, target addend, value int64, because *fd.Because) {
	for _, a := range f.addends {
		switch {
		case a == target:
		case f.relation == posting.NotEqual:
			because.Equal(a.x, s.Min(a.x))
		default:
			because.Addend(sign*a.coefficient, a.x)
		}
	}
	if !because.Learning() || f.relation == posting.NotEqual {
		return
	}
	if excess, fits := f.excess(s, sign, target, value); fits {
		because.Slack(excess - 1)
	}
}

// excess returns by how much sign times the sum must pass sign times the total, and whether that has fitted machine words.
func (f *linearForm) excess(s *fd.Store, sign int64, target addend, value int64) (excess int64, fits bool) {
	excess = -sign * f.total
	digits := uint(bits.Len64(uint64(max(f.total, -f.total))))
	for _, a := range f.addends {
		weight, bound := sign*a.coefficient, value
		switch {
		case a == target:
		case weight > 0:
			bound = s.Min(a.x)
		default:
			bound = s.Max(a.x)
		}
		excess += weight * bound
		digits = max(digits, uint(bits.Len64(uint64(a.weight()))+bits.Len64(uint64(max(bound, -bound)))))
	}
	return excess, digits+uint(bits.Len(uint(len(f.addends)))) < posting.WordSize-2
}
