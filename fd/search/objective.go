package search

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// An objective is the state of branch and bound.
type objective struct {
	x         fd.Var
	bestFirst Order
	found     bool
	best      int64
	bound     int64 // No solution has a greater merit.
	strides
}

func (o *objective) better() fd.Decision { return o.atLeast(o.merit(o.best) + 1) }

// noteBound reports what is known to limit the objective: its domain at the root, unless the best solution is beyond that.
func (s *Search) noteBound(exhausted bool) {
	o := s.objective
	if o == nil || s.assumptions != nil {
		return
	}
	greatest := int64(blocks.Inf)
	if !exhausted {
		_, greatest = o.merits()
	}
	if o.found {
		greatest = max(greatest, o.merit(o.best))
	}
	if greatest < o.bound && isValue(greatest) {
		s.noteFinding(true, o.merit(greatest))
	}
	o.bound = min(o.bound, greatest)
	s.brancher.NoteBound(o.merit(o.bound))
	s.stopWithinGap(o.merit(o.bound))
}

// imposeBound lets only better solutions through, unless the objective's domain does so already.
func (s *Search) imposeBound() {
	o := s.objective
	if o != nil && o.found && (o.bestFirst == Down && o.x.Min() <= o.best || o.bestFirst == Up && o.x.Max() >= o.best) {
		s.brancher.Impose(o.better())
	}
}

// unbounded reports whether the objective has no best value to try.
func (o *objective) unbounded() bool {
	return o.bestFirst == Up && o.x.Min() == blocks.Inf || o.bestFirst == Down && o.x.Max() == blocks.Sup
}
