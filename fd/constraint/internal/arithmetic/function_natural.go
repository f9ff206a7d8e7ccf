package arithmetic

import (
	"math"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// The demons in this file are functions of different variables, whose operands are not negative and
// too small to overflow. They need no cases by sign, and divide only when that will narrow something.

// fastest returns the demon for a function.
func (d *function) fastest(s *fd.Store, op *operation) fd.Demon {
	small := func(x fd.Occurrence) bool { return s.Min(x) >= 0 && s.Max(x) <= math.MaxInt32/2 }
	switch x, y, z := d.xs[0], d.xs[1], d.xs[2]; {
	case !small(x) || !small(y) || x.Same(y) || z.Same(x) || z.Same(y):
	case op == timesOperation:
		return &naturalProduct{*d}
	case op == quoOperation || op == divOperation:
		return &naturalQuotient{*d}
	}
	return d
}

func (d *function) look(s *fd.Store, which fd.Method) span {
	low, high := s.Min(d.xs[which]), s.Max(d.xs[which])
	d.seen[which].low, d.seen[which].high = low, high
	return span{low, high}
}

type naturalProduct struct{ function }

func (d *naturalProduct) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		x, y := d.look(s, boundLeft), d.look(s, boundRight)
		d.look(s, boundResult)
		if !s.SetMin(d.xs[2], x.low*y.low, boundResult) || !s.SetMax(d.xs[2], x.high*y.high, boundResult) {
			return fd.Fail
		}
		switch z := d.look(s, boundResult); {
		case x.high*y.high == x.low*y.low:
			return fd.Entail
		case supportsBounds(x, y, z) && supportsBounds(y, x, z):
			return fd.Delay
		case !d.narrowFactor(s, boundLeft, y) || !d.narrowFactor(s, boundRight, x):
			return fd.Fail
		}
	}
	return fd.Again
}

// supportsBounds reports whether each bound of a factor can give a product within its bounds.
func supportsBounds(factor, other, product span) bool {
	return factor.low*other.high >= product.low && factor.high*other.low <= product.high
}

func (d *naturalProduct) narrowFactor(s *fd.Store, which fd.Method, other span) bool {
	factor, product := d.seen[which], d.seen[2]
	return (factor.low*other.high >= product.low || s.SetMin(d.xs[which], (product.low-1)/other.high+1, which)) &&
		(factor.high*other.low <= product.high || s.SetMax(d.xs[which], product.high/other.low, which))
}

// The divisor of a naturalQuotient has lost 0 at posting.
type naturalQuotient struct{ function }

func (d *naturalQuotient) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		x, y, z := d.look(s, boundLeft), d.look(s, boundRight), d.look(s, boundResult)
		var ok bool
		switch {
		case z.low < 0 || z.high > x.high || (z.low+1)*y.high <= x.low || z.high*y.low > x.high:
			ok = s.SetMin(d.xs[2], x.low/y.high, boundResult) && s.SetMax(d.xs[2], x.high/y.low, boundResult)
		case x.low < z.low*y.low || x.high >= (z.high+1)*y.high:
			ok = s.SetMin(d.xs[0], z.low*y.low, boundLeft) && s.SetMax(d.xs[0], (z.high+1)*y.high-1, boundLeft)
		case y.low*(z.high+1) <= x.low:
			ok = s.SetMin(d.xs[1], x.low/(z.high+1)+1, boundRight)
		case y.high*z.low > x.high:
			ok = s.SetMax(d.xs[1], x.high/z.low, boundRight)
		default:
			return posting.EntailOrDelay(y.fixed() && z.fixed())
		}
		if !ok {
			return fd.Fail
		}
	}
	return fd.Again
}
