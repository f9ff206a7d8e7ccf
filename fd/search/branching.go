package search

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// skipFixed moves s.first past the variables that are fixed.
func (s *Search) skipFixed() {
	for s.first < len(s.vars) && s.vars[s.first].Fixed() {
		s.first++
	}
}

// solved reports whether there is nothing left to branch on.
func (s *Search) solved() bool {
	s.skipFixed()
	return s.first == len(s.vars) && (s.objective == nil || s.objective.x.Fixed())
}

// pick chooses among the variables from s.first on, the first of which is not fixed.
func (s *Search) pick() fd.Var {
	best, rest := s.vars[s.first], s.vars[s.first+1:]
	switch s.choice {
	case FirstFail:
		return fewestValues(best, rest)
	case MostConstrained:
		return mostConstrained(best, rest)
	case SmallestMin:
		for _, x := range rest {
			if x.Min() < best.Min() && !x.Fixed() {
				best = x
			}
		}
	case LargestMax:
		for _, x := range rest {
			if x.Max() > best.Max() && !x.Fixed() {
				best = x
			}
		}
	}
	return best
}

func fewestValues(best fd.Var, rest []fd.Var) fd.Var {
	const fewestPossible = 2
	least := best.Size()
	for i := 0; i < len(rest) && least > fewestPossible; i++ {
		if size := rest[i].Size(); size < least && size > 1 {
			best, least = rest[i], size
		}
	}
	return best
}

func mostConstrained(first fd.Var, rest []fd.Var) fd.Var {
	best := fewestValues(first, rest)
	size, most := best.Size(), best.Degree()
	for _, x := range rest {
		if x.Size() == size {
			if degree := x.Degree(); degree > most {
				best, most = x, degree
			}
		}
	}
	return best
}

// firstBranch returns the first decision of a new choice point.
func (s *Search) firstBranch() fd.Decision {
	if s.first == len(s.vars) {
		return endValue(s.objective.x, s.objective.bestFirst)
	}
	x := s.pick()
	if s.branching != Bisect {
		return endValue(x, s.order)
	}
	// Rounding towards zero is what SWI-Prolog does, so solutions come in its order.
	middle := min((x.Min()+x.Max())/2, x.Max()-1)
	if s.order == Down {
		return fd.Decision{Var: x, Relation: fd.AtLeast, Value: middle + 1}
	}
	return fd.Decision{Var: x, Relation: fd.AtMost, Value: middle}
}

func endValue(x fd.Var, order Order) fd.Decision {
	if order == Down {
		return fd.Decision{Var: x, Relation: fd.Equal, Value: x.Max()}
	}
	return fd.Decision{Var: x, Relation: fd.Equal, Value: x.Min()}
}

// nextBranch returns the decision that follows d in the state where d was made,
// and whether it is the last one.
func (s *Search) nextBranch(d fd.Decision) (next fd.Decision, last bool) {
	x := d.Var
	switch {
	case d.Relation == fd.AtMost:
		return fd.Decision{Var: x, Relation: fd.AtLeast, Value: d.Value + 1}, true
	case d.Relation == fd.AtLeast:
		return fd.Decision{Var: x, Relation: fd.AtMost, Value: d.Value - 1}, true
	case s.branching != Enum || s.first == len(s.vars):
		d.Relation = fd.NotEqual
		return d, true
	case s.order == Down:
		d.Value = x.Previous(d.Value - 1)
		return d, d.Value == x.Min()
	}
	d.Value = x.Next(d.Value + 1)
	return d, d.Value == x.Max()
}

// An objective is the state of branch and bound.
type objective struct {
	x         fd.Var
	bestFirst Order
	found     bool
	best      int64
}

// bound returns the decision that only a better solution meets, unless the
// objective's domain says so already.
func (o *objective) bound() (d fd.Decision, needed bool) {
	if o.bestFirst == Down {
		return fd.Decision{Var: o.x, Relation: fd.AtLeast, Value: o.best + 1}, o.found && o.x.Min() <= o.best
	}
	return fd.Decision{Var: o.x, Relation: fd.AtMost, Value: o.best - 1}, o.found && o.x.Max() >= o.best
}

// unbounded reports whether the objective has no best value to try.
func (o *objective) unbounded() bool {
	value := endValue(o.x, o.bestFirst).Value
	return value == blocks.Inf || value == blocks.Sup
}
