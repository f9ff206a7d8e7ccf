package search

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// An explorer is a worker's part in a division.
type explorer struct {
	share     []piece
	results   [][]piece // For as many of them as it has got to.
	budget    int64
	ranOut    bool
	entered   int64 // The effort at which it set out for the piece at work.
	roundEnds int64
	// handOff is the team's, and handsOff how much of that is left for the piece at work.
	handOff, handsOff int
	explores          bool
	found             []piece
	// A plain search keeps the decisions that are in force in path, and can go back to any of stations.
	path     []fact
	stations []station
	// One that learns has them in its stack. It may drop them without undoing, so it keeps the first here.
	bottom choicePoint
}

// A station is the state before a step of a piece's path, or after the last.
type station struct {
	position
	mark fd.Mark
	step fact
}

// exploreShare leaves the store at the root.
func (s *Search) exploreShare() {
	m := s.member
	m.results, s.paused = m.results[:0], false
	if f := s.free; f != nil && !f.enumerates {
		s.beginEnumerating()
	}
	began, nodes := s.effort(), s.store.Work().Nodes
	m.roundEnds = began + m.budget
	for i := 0; i < len(m.share) && s.effort() < m.roundEnds && s.err == nil && s.store.Err() == nil; i++ {
		if m.handsOff = 0; i == len(m.share)-1 {
			m.handsOff = m.handOff
		}
		m.results = append(m.results, s.explore(m.share[i]))
	}
	m.ranOut = s.effort() < m.roundEnds
	if s.store.Err() == nil {
		s.leave(0)
	}
	s.crew.Book(fd.StrategyCounts{Strategy: "split", Runs: int64(len(m.results)), Nodes: s.store.Work().Nodes - nodes, Effort: s.effort() - began})
}

// explore returns what is left of a piece, in the order of the tree.
func (s *Search) explore(p piece) []piece {
	m := s.member
	m.found, m.entered, m.pauseAt = nil, s.effort(), math.MaxInt64
	sound := s.enter(p)
	if s.projection != nil {
		clear(s.projection.seen)
		s.projected.hidden = s.projected.hidden || p.hidden
	}
	m.explores, s.paused = true, sound && !p.resumes
	if sound && p.resumes {
		s.stack = append(s.stack, choicePoint{position: s.position, mark: s.store.Mark(), tried: m.decisionOf(p.tried), by: s.phaseNumbered(p.by)})
	}
	for sound && s.advance() {
		m.found, s.hints = append(m.found, s.solutionPiece(p.hidden)), nil
	}
	if s.paused {
		s.suspend(p.hidden)
	} else if s.err == nil {
		s.err = s.gaveUp
	}
	if err := cmp.Or(s.err, s.store.Err()); isFaultOfTheModel(err) {
		m.found, s.err, s.gaveUp = append(m.found, piece{values: []int64{}, fault: err}), nil, nil
		s.leave(0)
	}
	m.explores = false
	return m.found
}

func isFaultOfTheModel(err error) bool {
	_, ofAConstraint := errors.AsType[*fd.Error](err)
	_, ofADomain := errors.AsType[*UnboundedError](err)
	return ofAConstraint || ofADomain || errors.Is(err, fd.ErrOverflow)
}

// enter goes to the root of a piece, and reports whether the store is sound there.
func (s *Search) enter(p piece) bool {
	m := s.member
	defer s.resetRankings()
	if s.learner != nil {
		s.leave(0)
		s.assumptions, s.assumed, s.conflicted = mapped(p.path, m.decisionOf), 0, false
		return s.sound()
	}
	same := 0
	for same < min(len(m.stations)-1, len(p.path)) && m.stations[same].step == p.path[same] {
		same++
	}
	s.leave(same)
	for _, step := range p.path[same:] {
		m.stations = append(m.stations, station{s.position, s.store.Mark(), step})
		d := m.decisionOf(step)
		if s.projection != nil {
			s.projection.branch(&s.projected, d.Var)
		}
		if !s.try(d, nil) {
			return false
		}
	}
	m.stations = append(m.stations, station{position: s.position, mark: s.store.Mark()})
	m.path, s.steps = append(m.path[:0], p.path...), int32(len(p.path))
	return true
}

// leave goes back to where so many steps of the latest piece's path are in force.
func (s *Search) leave(steps int) {
	m := s.member
	s.stack, s.floor = s.stack[:0], 0
	switch {
	case s.learner != nil && s.learner.Depth() > 0:
		s.store.Undo(m.bottom.mark)
		s.position = m.bottom.position
	case steps < len(m.stations):
		s.store.Undo(m.stations[steps].mark)
		s.position, m.stations = m.stations[steps].position, m.stations[:steps]
	}
	if s.learner != nil {
		s.projected = projectionState{}
	}
}

// takes hears of a decision that the worker is about to try. It reports false if it has made that a piece instead.
func (s *Search) takes(d fd.Decision) bool {
	m := s.member
	if s.learner != nil && len(s.stack) == 1 {
		m.bottom = s.stack[0]
	}
	if !m.explores || s.assumed < len(s.assumptions) {
		return true
	}
	if m.pauseAt == math.MaxInt64 { // However long the way to a piece was, as much again goes into it.
		m.pauseAt = max(m.roundEnds, 2*s.effort()-m.entered)
	}
	if s.learner == nil {
		s.extendPath(d)
	}
	top := len(s.stack) - 1
	if m.handsOff == 0 || top < 0 || s.stack[top].tried != d {
		return true
	}
	for level := top; level >= 0; level-- {
		if s.stack[level].flipped == (level == top) {
			return true
		}
	}
	if s.settles(s.projected) {
		return true
	}
	m.found = append(m.found, piece{path: s.pathInForce(), hidden: s.projected.hidden})
	m.handsOff, s.conflicted = m.handsOff-1, false
	return false
}

// extendPath makes one step of a run of refutations at an end of a domain, so that a path stays as short as the stack.
func (s *Search) extendPath(d fd.Decision) {
	m := s.member
	switch {
	case d.Relation != fd.NotEqual:
	case d.Value == d.Var.Min():
		d.Relation, d.Value = fd.AtLeast, d.Value+1
	case d.Value == d.Var.Max():
		d.Relation, d.Value = fd.AtMost, d.Value-1
	}
	step, last := m.factOf(d), s.steps-1
	needed := last < 0 || len(s.stack) > 0 && last < s.stack[len(s.stack)-1].steps
	if !needed && d.Relation >= fd.AtMost && m.path[last].place == step.place && m.path[last].relation == d.Relation {
		s.steps--
	}
	m.path, s.steps = append(m.path[:s.steps], step), s.steps+1
}

func (s *Search) pathInForce() []fact {
	if s.learner == nil {
		return slices.Clone(s.member.path[:s.steps])
	}
	return mapped(s.stack, func(c choicePoint) fact { return s.member.factOf(c.tried) })
}

// settles reports whether all solutions below a node have one projection.
func (s *Search) settles(state projectionState) bool {
	return s.projection != nil && s.projection.settled(state)
}

// suspend makes pieces of the node at hand and of the open branches above it.
func (s *Search) suspend(hidden bool) {
	m, path := s.member, s.pathInForce()
	hides := func(state projectionState) bool { return hidden || state.hidden || s.settles(state) }
	m.found = append(m.found, piece{path: path, hidden: hides(s.projected)})
	for level, c := range slices.Backward(s.stack) {
		switch {
		case s.learner == nil:
			m.found = append(m.found, piece{path: path[:c.steps], resumes: true, tried: m.factOf(c.tried), by: s.numberOf(c.by), hidden: hides(c.projected)})
		case c.flipped:
		case isValue(opposite(c.tried).Value):
			m.found = append(m.found, piece{path: append(path[:level:level], m.factOf(opposite(c.tried))), hidden: hides(c.projected)})
		default:
			s.err = s.unbounded(c.tried.Var)
		}
	}
}

func (s *Search) solutionPiece(hidden bool) piece {
	values := mapped(s.member.vars, valueIfFixed)
	s.looks += int64(len(values))
	completed := s.completion != nil && s.completion.began != nil
	return piece{values: values, whole: !completed && !slices.Contains(values, blocks.Sup), hidden: hidden || s.projected.hidden}
}

// numberOf counts phases from 1, and gives nil 0.
func (s *Search) numberOf(p *phase) int {
	for i := range s.phases {
		if p == &s.phases[i] {
			return i + 1
		}
	}
	return 0
}

func (s *Search) phaseNumbered(number int) *phase {
	if number == 0 {
		return nil
	}
	return &s.phases[number-1]
}
