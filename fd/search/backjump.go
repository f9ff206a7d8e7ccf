package search

// A search that learns keeps one choice point for each decision level. After a failure it goes back to the
// level at which the new nogood narrows something, and makes a node of that.
//
// A subtree that has had a solution, or that has failed without teaching anything, must not be searched again. So
// its decision is flipped: the opposite becomes a level of its own, and no jump goes above that. See Gebser, Kaufmann,
// Neumann and Schaub, "Conflict-driven answer set enumeration" (LPNMR 2007).

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/internal/learning"
	"github.com/demonscope/demonscope/fd/internal/relax"
)

// Learn has the search learn a nogood from each failure, and jump back over the decisions that played no part in it.
// It finds the same solutions, perhaps in another order. Each node costs more, and on models such as
// schedules there are far fewer. A search within the loop over another's solutions learns only if that one does not.
func Learn() Option { return optionFunc(func(s *Search) { s.learns = true }) }

// A learner is the kernel's part of learning.
type learner interface {
	Descend()
	Analyse(floor int) learning.Outcome
	Assert(b *fd.Brancher, parent int64, depth int) (node int64)
	MostActive(guided bool) (fd.Decision, bool)
	NoteSolution()
	Effort() int64
	Core(refuted fd.Decision) (levels []int)
	Adopt()
	Depth() int
	Discount(fromNode int64)
	Exports(indexes int) [][]fd.Decision
	Import(nogood []fd.Decision) (implied fd.Decision, isUnit bool)
	Rest(resting bool)
	Addends(x fd.Var) (addends []relax.Term[fd.Var], constant int64)
}

type backjumping struct {
	learns     bool
	learner    learner // Nil unless the search learns.
	floor      int     // The level of the newest flipped decision.
	conflicted bool    // The latest node has failed.
	improved   bool    // The latest solution has not yet been made a bound.
}

func (s *Search) startLearner() {
	if !s.learns && !s.takesTurns() {
		return
	}
	if l := s.brancher.Learner(learning.Key{}); l != nil {
		s.learner = l
	}
	if s.takesTurns() {
		s.startFree()
	}
	if s.learner == nil && s.assumptions != nil { // A plain restart would forget them.
		s.restarts.limit = nil
	}
}

func (s *Search) learnerNotesSolution() {
	if s.improved = s.objective != nil; s.improved {
		s.learner.NoteSolution()
	}
	if s.free != nil {
		s.noteFreeSolution()
	}
}

// backjump goes on from a failure or a solution, and reports whether the store is then sound.
func (s *Search) backjump() bool {
	switch {
	case s.improved:
		return s.demandBetter()
	case s.free != nil && s.free.solutions == 1 && !s.free.enumerates:
		return s.beginEnumerating()
	case !s.conflicted:
		return s.flip(len(s.stack))
	}
	outcome := s.learner.Analyse(s.floor)
	if !outcome.Learnt {
		return s.flip(outcome.Level)
	}
	s.returnTo(max(outcome.Target, s.floor))
	if len(s.stack) == 0 {
		s.core = nil // Whatever fails now fails without the assumptions.
	}
	s.depth++
	s.node = s.learner.Assert(s.brancher, s.node, s.rootDepth+s.depth)
	return s.close(fd.Decision{}, nil)
}

// returnTo undoes the levels after one.
func (s *Search) returnTo(level int) {
	if level == len(s.stack) {
		return
	}
	first := &s.stack[level]
	s.noteNarrowed(&first.mark)
	s.store.Undo(first.mark)
	s.position, s.stack = first.position, s.stack[:level]
}

// flip goes on from a level that has nothing more to give, with the newest decision up to it that is not yet flipped.
func (s *Search) flip(level int) bool {
	needed := level
	for level > 0 && s.stack[level-1].flipped {
		level--
	}
	if level == 0 && needed > 0 && s.inNeighbourhood() {
		return s.leaveNeighbourhood()
	}
	s.stack, s.conflicted = s.stack[:level], false
	if level == 0 {
		return false
	}
	last := s.stack[level-1]
	d := opposite(last.tried)
	s.returnTo(level - 1)
	s.stack, s.floor = append(s.stack, choicePoint{position: s.position, mark: s.store.Mark(), tried: d, by: last.by, flipped: true}), level
	if !isValue(d.Value) {
		s.gaveUp = s.unbounded(d.Var)
		return false
	}
	s.learner.Descend()
	return s.try(d, last.by)
}

// demandBetter makes the best solution a bound at level 0, where nogoods need not mention it.
func (s *Search) demandBetter() bool {
	s.returnTo(0)
	s.floor, s.improved = 0, false
	s.endRun(true)
	return s.try(s.objective.better(), nil) && s.beginRun()
}

// restartLearning goes back to level 0, and reports whether the store is sound there. The nogoods keep what
// the run has found out. Of the flipped decisions, those that no choice came before hold for good.
func (s *Search) restartLearning() bool {
	if s.free == nil && s.floor > 0 { // With limits that do not grow, giving up flipped decisions might never end.
		s.returnTo(s.floor)
		s.restarts.nextRun()
		return true
	}
	var settled []fd.Decision
	complete := !s.inNeighbourhood()
	for i := 0; i < s.floor && s.stack[i].flipped && s.assumptions == nil && complete; i++ {
		settled = append(settled, s.stack[i].tried)
	}
	s.returnTo(0)
	s.brancher.CountRestart()
	s.endRun(false)
	s.floor, s.hints, s.lastConflict.phase, s.conflicted = 0, nil, nil, false
	for _, d := range settled {
		if !holds(d) && !s.try(d, nil) {
			return false
		}
	}
	if complete {
		s.restarts.nextRun()
	}
	return s.beginRun()
}
