package search

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// Assume has the search find only solutions that agree with some decisions, and learn as with [Learn].
// If there are none, [Search.Core] says which of the decisions are to blame.
func Assume(decisions ...fd.Decision) Option {
	return optionFunc(func(s *Search) { s.learns, s.assumptions = true, append(s.assumptions, decisions...) })
}

type assuming struct {
	assumptions, core []fd.Decision
}

// Core returns assumptions that no solution agrees with all at once, after Next has found none and
// Err is nil. They are in the order given, and need not be the fewest. With none, the constraints alone have no solution.
func (s *Search) Core() []fd.Decision { return s.core }

// holds and refuted report whether the domains have settled a decision.
func holds(d fd.Decision) bool { return refuted(opposite(d)) }

func refuted(d fd.Decision) bool {
	switch x := d.Var; d.Relation {
	case fd.AtMost:
		return x.Min() > d.Value
	case fd.AtLeast:
		return x.Max() < d.Value
	case fd.Equal:
		return !x.Contains(d.Value)
	default:
		return x.Fixed() && x.Min() == d.Value
	}
}

func (s *Search) assumptionsHold() bool {
	return !slices.ContainsFunc(s.assumptions[min(s.assumed, len(s.assumptions)):], func(d fd.Decision) bool { return !holds(d) })
}

// assume decides on the next assumption, for good. It reports whether the store is sound.
func (s *Search) assume() bool {
	d := s.assumptions[s.assumed]
	switch {
	case holds(d):
		s.assumed++
		return true
	case s.learner == nil:
		s.core = s.assumptions[:s.assumed+1]
		return s.try(d, nil)
	case refuted(d):
		s.core = append(s.coreOf(d), d)
		return false
	}
	s.core = s.assumptions // Unless the search gets to know better.
	s.noteNarrowed(s.newestMark())
	sound := s.descend(d, nil)
	s.stack[len(s.stack)-1].flipped = true
	return sound
}

// coreOf returns the decisions that have refuted d, and goes back to level 0.
func (s *Search) coreOf(d fd.Decision) (core []fd.Decision) {
	for _, level := range s.learner.Core(d) {
		core = append(core, s.stack[level-1].tried)
	}
	s.returnTo(0)
	return core
}
