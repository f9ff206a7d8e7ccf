package search

// In a race each worker searches the whole problem in its own way. One that hears of a better solution retraces it,
// so that it has the bound and the guidance as if it had found it. Only then may it use what the others have
// learnt, since their nogoods rule out all that is no better.

import (
	"fmt"

	"github.com/demonscope/demonscope/fd"
)

// mostUnread bounds the nogoods that wait for a worker's next restart.
const mostUnread = 1 << 14

// A racer is a worker's part in a race.
type racer struct {
	solution []int64 // Its best, by place.
	offered  []int64 // A better one of another's, until it is retraced.
	over     bool
	// These are nogoods, and one of a single fact is a bound at the root.
	news, unread [][]fact
	told         [][2]int64 // By place, the bounds that the others know.
	tells        bool       // The bounds are yet to be looked at in this round.
}

// improve brings the lead to the next better solution. It yields its own at once, while the others work on.
func (t *team) improve() bool {
	s := t.lead
	for {
		switch {
		case t.proved && s.member.offered == nil:
			s.noteBound(true)
			return false
		case t.round == nil && !t.proved:
			t.beginLap()
		}
		if s.run() {
			return true
		}
		if !t.join() {
			return t.salvage()
		}
		if s.member.over {
			return false
		}
		t.exchange()
	}
}

// salvage brings a lead that has been stopped to the best solution of all, unless it has yielded that one.
func (t *team) salvage() bool {
	s, winner := t.lead, t.winner()
	if winner == nil || s.objective.found && !winner.beats(s) {
		return false
	}
	s.store.Release(s.root)
	s.learner, s.completion, s.objective.found, s.objective.best = nil, nil, true, winner.objective.best
	s.crew.Show(s.brancher, s.member.vars, winner.member.solution, false)
	s.brancher.CountSolution()
	s.brancher.NoteBest(s.objective.x)
	return true
}

// winner returns the first of the workers with the best solution, or nil.
func (t *team) winner() (winner *Search) {
	for _, w := range t.workers {
		if w.member.solution != nil && (winner == nil || w.beats(winner)) {
			winner = w
		}
	}
	return winner
}

// findFirst races for one solution. The worker with the lowest number wins a tie.
func (t *team) findFirst() bool {
	s := t.lead
	for !t.proved {
		t.beginLap()
		s.run()
		if !t.join() || s.member.over {
			return false
		}
		winner := t.winner()
		if winner == nil {
			t.exchange()
			continue
		}
		solution := winner.solutionPiece(false)
		t.divide()
		t.first = new(t.projected(solution.values))
		if winner == s {
			s.brancher.CountSolution()
			return true
		}
		s.beginEnumerating()
		s.leave(0)
		return t.show(solution)
	}
	return false
}

func (t *team) beginLap() {
	t.effort = min(2*t.effort, longestRound)
	t.begin(func(w *Search) {
		w.member.pauseAt = w.effort() + t.effort
		for more := true; more; {
			more = w.run() && w.objective != nil
		}
	})
	t.lead.member.pauseAt = t.lead.effort() + t.effort
}

// run is a worker's Next. It also returns false at the end of the round.
func (s *Search) run() bool {
	m := s.member
	if s.next() {
		m.solution = mapped(m.vars, valueIfFixed)
		return true
	}
	m.over = !s.paused
	if m.over && s.err == nil && s.store.Err() == nil {
		s.err = s.gaveUp
		if m.offered != nil {
			s.err = s.disagreement()
		}
	}
	return false
}

func (s *Search) disagreement() error {
	return fmt.Errorf("%v: worker %d has refuted another's solution, so a demon is unsound or the search leaves constraints undecided", s.origin, s.member.number)
}

// exchange runs between two rounds.
func (t *team) exchange() {
	winner := t.winner()
	for _, w := range t.workers {
		if w.member.over {
			t.proved, t.lead.core = true, mapped(w.core, func(d fd.Decision) fd.Decision { return t.lead.member.decisionOf(w.member.factOf(d)) })
		}
	}
	for _, w := range t.workers {
		m := w.member
		if winner != nil && (m.solution == nil || winner.beats(w)) {
			m.offered = winner.member.solution
		}
		for _, other := range t.workers {
			if other != w && len(m.unread) < mostUnread {
				m.unread = append(m.unread, other.member.news...)
			}
			if w.objective != nil {
				w.objective.bound = min(w.objective.bound, other.objective.bound)
			}
		}
	}
	for _, w := range t.workers {
		w.member.news, w.member.tells = nil, true
	}
}

func (s *Search) beats(other *Search) bool {
	o := s.objective
	return o != nil && o.merit(o.best) > o.merit(other.objective.best)
}

// takeOffer adds the decisions that lead to the offered solution.
func (m *member) takeOffer(decisions []fd.Decision) []fd.Decision {
	for place, value := range m.offered {
		if isValue(value) {
			decisions = append(decisions, fd.Decision{Var: m.vars[place], Value: value})
		}
	}
	m.offered = nil
	return decisions
}

// trade gives the others what the worker has learnt, and takes in what they have. It must run at level 0, and reports whether the store is sound.
func (s *Search) trade() bool {
	m := s.member
	for _, nogood := range s.learner.Exports(len(m.places)) {
		m.news = append(m.news, mapped(nogood, m.factOf))
	}
	if m.tells {
		m.tellBounds()
	}
	if m.offered != nil {
		return true
	}
	unread := m.unread
	m.unread = nil
	for _, facts := range unread {
		implied, isUnit := opposite(m.decisionOf(facts[0])), true
		if len(facts) > 1 {
			implied, isUnit = s.learner.Import(mapped(facts, m.decisionOf))
		}
		if isUnit && !holds(implied) && !s.try(implied, nil) {
			return false
		}
	}
	return true
}

func (m *member) tellBounds() {
	for place, x := range m.vars {
		told := &m.told[place]
		if x.Min() > told[0] {
			m.news = append(m.news, []fact{{int32(place), fd.AtMost, x.Min() - 1}})
		}
		if x.Max() < told[1] {
			m.news = append(m.news, []fact{{int32(place), fd.AtLeast, x.Max() + 1}})
		}
		*told = boundsOf(x)
	}
	m.tells = false
}

func boundsOf(x fd.Var) [2]int64 { return [2]int64{x.Min(), x.Max()} }
