package arithmetic

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// The demons in this file filter sums of any length on their bounds, after Harvey
// and Schimpf, "Bounds consistency techniques for long linear constraints" (2002).
// They need a form that fits machine words.

// A runningSum moves the addends of fixed variables to the end, and their
// values to the other side, so that later runs pass over them.
type runningSum struct {
	linearForm
	free fd.Cell // How many addends are still in play.
	rest fd.Cell // What those must add up to.
}

// A reach is what the free addends can add up to.
type reach struct {
	free []addend
	// up is how far their sum may rise from its least value before it passes
	// the total, and down how far it may fall from its greatest.
	up, down int64
	widest   int64 // The greatest span of one addend.
}

func (d *runningSum) measure(s *fd.Store) reach {
	free, rest := d.addends[:s.Get(d.free)], s.Get(d.rest)
	var low, high, widest int64
	before := len(free)
	for i := before - 1; i >= 0; i-- {
		a := free[i]
		least, greatest := a.coefficient*s.Min(a.x), a.coefficient*s.Max(a.x)
		if least == greatest {
			last := len(free) - 1
			free[i], free[last] = free[last], a
			free, rest = free[:last], rest-least
			continue
		}
		least, greatest = min(least, greatest), max(least, greatest)
		low, high, widest = low+least, high+greatest, max(widest, greatest-least)
	}
	if len(free) < before {
		s.Set(d.free, int64(len(free)))
		s.Set(d.rest, rest)
	}
	return reach{free: free, up: rest - low, down: high - rest, widest: widest}
}

type linearLessEqual struct{ runningSum }

func (d *linearLessEqual) Filter(s *fd.Store) fd.Result {
	r := d.measure(s)
	switch {
	case r.up < 0:
		return s.Fail(refute)
	case r.down <= 0:
		return fd.Entail
	case r.widest > r.up:
		for _, a := range r.free {
			a.narrow(s, r.up, r.widest) // The least value stays, so this cannot fail.
		}
	}
	return fd.Delay
}

func (d *linearLessEqual) violated(s *fd.Store) bool { return d.measure(s).up < 0 }

type linearEqual struct{ runningSum }

func (d *linearEqual) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		r := d.measure(s)
		switch {
		case r.up < 0 || r.down < 0:
			return s.Fail(refute)
		case len(r.free) == 0:
			return fd.Entail
		case r.widest <= min(r.up, r.down):
			return fd.Delay
		}
		for _, a := range r.free {
			if !a.narrow(s, r.up, r.down) {
				return fd.Fail
			}
		}
	}
	return fd.Again
}

// narrow keeps an addend within up of its least value, and within down of its greatest.
func (a addend) narrow(s *fd.Store, up, down int64) bool {
	low, high, magnitude := s.Min(a.x), s.Max(a.x), max(a.coefficient, -a.coefficient)
	if magnitude*(high-low) <= min(up, down) {
		return true
	}
	if magnitude > 1 {
		up, down = up/magnitude, down/magnitude
	}
	if a.coefficient < 0 {
		up, down = down, up
	}
	return s.SetMax(a.x, low+up, lowerMax) && s.SetMin(a.x, high-down, raiseMin)
}

func (d *linearEqual) violated(s *fd.Store) bool {
	r := d.measure(s)
	return r.up < 0 || r.down < 0
}

type linearNotEqual struct{ runningSum }

func (d *linearNotEqual) Filter(s *fd.Store) fd.Result {
	switch r := d.measure(s); {
	case r.up < 0 || r.down < 0:
		return fd.Entail
	case len(r.free) == 0:
		return s.Fail(refute)
	case len(r.free) == 1:
		a, rest := r.free[0], s.Get(d.rest)
		return posting.EntailIf(rest%a.coefficient != 0 || s.Remove(a.x, rest/a.coefficient, excludeValue))
	}
	return fd.Delay
}

func (d *linearNotEqual) violated(s *fd.Store) bool {
	r := d.measure(s)
	return len(r.free) == 0 && r.up == 0
}
