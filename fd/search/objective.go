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
	strides
}

// imposeBound lets only better solutions through, unless the objective's domain does so already.
func (s *Search) imposeBound() {
	switch o := s.objective; {
	case o == nil || !o.found:
	case o.bestFirst == Down && o.x.Min() <= o.best:
		s.brancher.Impose(fd.Decision{Var: o.x, Relation: fd.AtLeast, Value: o.best + 1})
	case o.bestFirst == Up && o.x.Max() >= o.best:
		s.brancher.Impose(fd.Decision{Var: o.x, Relation: fd.AtMost, Value: o.best - 1})
	}
}

// unbounded reports whether the objective has no best value to try.
func (o *objective) unbounded() bool {
	return o.bestFirst == Up && o.x.Min() == blocks.Inf || o.bestFirst == Down && o.x.Max() == blocks.Sup
}
