package search

// To enumerate, a team divides the tree. What is left of it is a list of pieces, in the order of the tree. Each
// round deals them out. A worker replaces each piece that it gets to with its solutions, and when its time is up, with
// the branches that are still open. The solutions at the head of the list are yielded while the next round
// runs. See Avis and Jordan, "mts: a light framework for parallelizing tree search codes" (2021).

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// mostHandedOff bounds how many branches of one wide node become pieces at a time.
const mostHandedOff = 1 << 12

// A piece is a subtree, or a solution.
type piece struct {
	path []fact
	// If it resumes, it is the branches that come after tried, which the phase with the number by has made.
	resumes bool
	tried   fact
	by      int
	// hidden says that other pieces may have a solution with the same projection.
	hidden bool
	// values has a solution by place. If it is whole, no variable is open.
	values []int64
	whole  bool
	// fault, with no values, is an error of the model that one thread would meet here. What comes before it is still yielded.
	fault error
}

type division struct {
	dividing bool
	pieces   []piece
	ready    []piece // Solutions that nothing comes before.
	// handOff is how many branches the last pieces give back untried. It grows whenever a worker has run out.
	handOff int
	dealt   int64         // The effort of all rounds.
	shown   *fd.Mark      // Before the solution that the lead's store is at.
	given   []fd.Decision // The search's own assumptions.
	seen    map[string]struct{}
	first   *string // The projection of the solution that has won the race.
}

// divide turns the workers to enumerating.
func (t *team) divide() {
	s := t.lead
	t.dividing, t.effort, t.seen = true, firstRound/2, map[string]struct{}{}
	t.given = s.assumptions
	t.pieces = []piece{{path: mapped(s.assumptions, s.member.factOf)}}
}

func (t *team) enumerate() bool {
	s := t.lead
	for t.hide(); s.err == nil; {
		for len(t.ready) > 0 && !s.crew.Interrupted() {
			solution := t.ready[0]
			t.ready = t.ready[1:]
			if solution.fault != nil {
				s.err = solution.fault
				return false
			}
			if t.isNew(solution) {
				return t.show(solution)
			}
		}
		if t.round != nil {
			s.exploreShare()
			if !t.join() {
				return false
			}
			t.gather()
		}
		if len(t.pieces) > 0 {
			t.deal()
		} else if len(t.ready) == 0 || s.crew.Interrupted() {
			return false
		}
	}
	t.join()
	return false
}

// deal begins a round. Worker 0 has the solutions to yield, and so gets less to do.
func (t *team) deal() {
	const effortPerSolution, partOfAll, longest = 24, 48, 16 * longestRound
	// No news is waiting, so rounds may grow with the run. That evens out the workers' paces.
	t.effort = min(2*t.effort, max(longestRound, t.dealt/partOfAll), longest)
	t.dealt += t.effort
	for _, w := range t.workers {
		w.member.share, w.member.budget, w.member.handOff = w.member.share[:0], t.effort, t.handOff
	}
	first := t.workers[0].member
	first.budget = max(first.budget-int64(len(t.ready)*(effortPerSolution+len(first.vars))), 1)
	dealt := 0
	for _, p := range t.pieces {
		if p.values == nil {
			m := t.workers[dealt%len(t.workers)].member
			m.share, dealt = append(m.share, p), dealt+1
		}
	}
	t.begin((*Search).exploreShare)
}

// gather replaces the pieces that the workers have got to.
func (t *team) gather() {
	var pieces []piece
	dealt := 0
	for _, p := range t.pieces {
		results, turn := t.workers[dealt%len(t.workers)].member.results, dealt/len(t.workers)
		if p.values == nil {
			dealt++
		}
		if p.values == nil && turn < len(results) {
			pieces = append(pieces, results[turn]...)
		} else {
			pieces = append(pieces, p)
		}
	}
	if at := slices.IndexFunc(pieces, func(p piece) bool { return p.fault != nil }); at >= 0 {
		pieces = pieces[:at+1]
	}
	head := 0
	for head < len(pieces) && pieces[head].values != nil {
		head++
	}
	t.ready, t.pieces = pieces[:head], pieces[head:]
	if slices.ContainsFunc(t.workers, func(w *Search) bool { return w.member.ranOut }) {
		t.handOff = min(2*t.handOff+1, mostHandedOff)
	}
}

func (t *team) isNew(solution piece) bool {
	if !solution.hidden && t.first == nil {
		return true
	}
	key := t.projected(solution.values)
	_, seen := t.seen[key]
	if solution.hidden {
		t.seen[key] = struct{}{}
	}
	return !seen && (t.first == nil || key != *t.first)
}

func (t *team) projected(values []int64) string {
	s, vars := t.lead, t.lead.vars
	if s.projection != nil {
		vars = s.projection.vars
	}
	return string(appendKey(nil, vars, func(x fd.Var) int64 { return values[s.member.places[x.Index()]] }))
}

// show brings the lead's store to a solution. It makes no node, so the lead's search is the same as any other worker's would be.
func (t *team) show(solution piece) bool {
	s, m := t.lead, t.lead.member
	t.shown = new(s.store.Mark())
	if s.completion != nil {
		s.completion.began = nil
	}
	if solution.whole {
		s.crew.Show(s.brancher, m.vars, solution.values, true)
	} else {
		s.retrace(t.given, solution.values)
	}
	if s.err != nil || s.store.Err() != nil {
		t.join()
		return false
	}
	s.brancher.CountSolution()
	return true
}

// retrace is for a solution that leaves variables open, whose demons must know of it.
func (s *Search) retrace(assumptions []fd.Decision, values []int64) {
	if s.learner != nil {
		s.learner.Rest(true)
		s.learner.Descend()
	}
	fixings := mapped(s.vars, func(x fd.Var) fd.Decision { return fd.Decision{Var: x, Value: values[s.member.places[x.Index()]]} })
	for _, d := range slices.Concat(assumptions, fixings) {
		if !holds(d) {
			s.brancher.Impose(d)
		}
	}
	if (!s.sound() || !s.complete()) && s.err == nil && s.store.Err() == nil {
		s.err = s.disagreement()
	}
}

// hide takes back the solution that was shown, with whatever the user has posted since.
func (t *team) hide() {
	s := t.lead
	if t.shown == nil {
		return
	}
	if s.err = s.store.Err(); s.err == nil {
		s.store.Undo(*t.shown)
	}
	if t.shown = nil; s.learner != nil {
		s.learner.Rest(!s.learns)
	}
}

func valueIfFixed(x fd.Var) int64 {
	if x.Fixed() {
		return x.Min()
	}
	return blocks.Sup
}
