package search

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// Free lets the search pick its own way. It learns as with [Learn], restarts, and takes turns
// between the given order, the facts that are most often in conflicts, and [Adaptive]. Whatever makes
// progress gets more of the work.
func Free() Option { return optionFunc(func(s *Search) { s.learns, s.free = true, &portfolio{} }) }

// A tactic is a way to pick decisions.
type tactic uint8

const (
	byActivity tactic = iota
	byGivenOrder
	byWeights
	byCores
	tacticCount
	enumerating // As byWeights, without restarts.
)

// A portfolio shares out the runs of a free search.
type portfolio struct {
	tactic   tactic
	weighted int // The phase that byWeights begins with.
	// A tactic's debt is its work, divided by the share that it had then.
	debt, share, bonus [tacticCount]float64
	runBegan           int64
	solutions          int // Counted only without an objective.
	probe
	cores cores
}

const (
	freeRestartScale = 100
	// fullBonus is the share that a tactic adds to its own by finding all of the recent solutions.
	fullBonus  = 4
	coresShare = 0.4
)

func (s *Search) startFree() {
	f := &portfolio{tactic: byGivenOrder, share: [tacticCount]float64{byActivity: 2, byGivenOrder: 1, byWeights: 1}}
	s.free, s.restarts.limit = f, Luby(freeRestartScale)
	f.weighted = slices.IndexFunc(s.phases, func(p phase) bool { return p.choice == Adaptive && s.coveredFrom(p.start) })
	if f.weighted < 0 {
		f.weighted, s.vars, s.phases = len(s.phases), slices.Clip(s.vars), slices.Clip(s.phases)
		Then(s.vars).configure(s)
		Adaptive.configure(s)
	}
	if s.learner != nil && s.objective != nil && s.assumptions == nil && s.startCores() {
		f.share[byCores] = coresShare
	}
	switch {
	case s.learner == nil:
		s.useWeights()
		s.free = nil
	case s.phases[f.weighted].start == 0:
		f.tactic, f.share[byGivenOrder], f.runBegan = byWeights, 0, s.effort()
	default:
		f.runBegan = s.effort()
	}
}

func (s *Search) useWeights() { s.first, s.phase = s.phases[s.free.weighted].start, s.free.weighted }

// coveredFrom reports whether each open variable before first is searched again from there on.
func (s *Search) coveredFrom(first int) bool {
	later := make([]bool, s.indexBound())
	for _, x := range s.vars[first:] {
		later[x.Index()] = true
	}
	return !slices.ContainsFunc(s.vars[:first], func(x fd.Var) bool { return !later[x.Index()] && !x.Fixed() })
}

// effort counts work in units that each take about as long.
func (s *Search) effort() int64 {
	const watchesPerUnit = 4
	work := s.store.Work()
	return work.Wakeups + work.Prunings + s.learner.Effort()/watchesPerUnit
}

// beginRun picks the tactic that is furthest behind its share.
func (s *Search) beginRun(improved bool) {
	f := s.free
	if f == nil {
		return
	}
	if improved {
		for t := range f.bonus {
			f.bonus[t] = float64(f.bonus[t] * 0.8)
		}
		f.bonus[f.tactic] += 0.2
	} else {
		f.bonus[f.tactic] = float64(f.bonus[f.tactic] * 0.98)
		f.step /= 4
	}
	if f.tactic == byCores && f.cores.stale {
		f.cores.widen()
	}
	f.cores.stale = true
	now := s.effort()
	f.debt[f.tactic] += float64(now-f.runBegan) / (f.share[f.tactic] + float64(fullBonus*f.bonus[f.tactic]))
	f.runBegan, f.probed = now, false
	for t := range tacticCount {
		if f.share[t] > 0 && (f.debt[t] < f.debt[f.tactic] || f.share[f.tactic] == 0) {
			f.tactic = t
		}
	}
	s.first, s.phase = 0, 0
	if f.tactic != byGivenOrder {
		s.useWeights()
	}
	if f.tactic == byCores {
		s.chooseAssumptions()
	}
}

func (s *Search) noteFreeSolution() {
	f, o := s.free, s.objective
	if o != nil {
		f.noteMerit(o.merit(o.best), s.restarts.run)
		return
	}
	if f.solutions++; f.solutions == 1 {
		s.excludeSolution()
	}
}

// beginEnumerating starts afresh after the first solution. Activity decides on any variable, and to flip
// those decisions would give solutions that differ only in variables that nobody has asked for.
func (s *Search) beginEnumerating() bool {
	s.returnTo(0)
	s.floor, s.free.tactic = 0, enumerating
	s.useWeights()
	return true
}

// decideFreely returns the decision of the tactic at work, unless that leaves it to the phases.
func (s *Search) decideFreely() (fd.Decision, bool) {
	if s.free == nil {
		return fd.Decision{}, false
	}
	if d, due := s.probeObjective(); due {
		return d, true
	}
	if s.free.tactic != byActivity && s.free.tactic != byCores {
		return fd.Decision{}, false
	}
	return s.learner.MostActive(s.objective != nil)
}

// A probe asks for more than the least gain, for as long as solutions come easily.
type probe struct {
	step   int64
	merit  int64 // Of the latest solution.
	run    int64 // The one that has found it.
	probed bool  // In this run.
}

func (p *probe) noteMerit(merit, run int64) {
	p.step = 0
	if run == p.run {
		p.step = 2 * min(merit-p.merit, 1<<60)
	}
	p.merit, p.run = merit, run
}

// probeObjective returns the first decision of a run, if that is to be a bound on the objective.
func (s *Search) probeObjective() (fd.Decision, bool) {
	p, o := &s.free.probe, s.objective
	if p.step < 2 || len(s.stack) > 0 || s.free.tactic == byCores {
		return fd.Decision{}, false
	}
	if p.probed {
		p.step /= 2
	}
	least, greatest := o.merits()
	aim := p.merit + min(p.step, (min(greatest, blocks.MaxValue)-p.merit)/2)
	p.probed = true
	return o.atLeast(aim), aim > least
}
