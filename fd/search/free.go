package search

// A free search is a series of runs, each by one tactic. The tactics share the nogoods, the weights and the best
// solution. They also share out the work, which is counted and never timed, so that a run can be repeated.

import (
	"slices"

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
	byPlainSearch // As byWeights, without learning.
	tacticCount
)

const (
	freeRestartScale = 100
	// Plain search keeps nothing of a run, so each of its runs is longer than the last.
	plainGrowth = 1.25
	// fullBonus is the share that a tactic adds to its own by finding all of the recent solutions.
	fullBonus = 4
	// A solution takes this much of the others' bonus, and a run without one this much of its own.
	bonusTaken, bonusLost = 0.2, 0.02
)

// An account is what one tactic has done, and what it is due.
type account struct {
	work, failures int64
	share, bonus   float64
	debt           float64 // The work, divided by the share that it had then.
}

// A portfolio shares out the runs of a free search.
type portfolio struct {
	tactic     tactic
	accounts   [tacticCount]account
	weighted   int // The phase that byWeights begins with.
	plainLimit float64
	// The work and the failures that were left when the run began.
	runBegan, runPatience int64
	solutions             int // Counted only without an objective.
	enumerates            bool
	probe                 probe
	cores                 cores
}

func (s *Search) startFree() {
	f := &portfolio{tactic: byGivenOrder, plainLimit: freeRestartScale, runPatience: freeRestartScale}
	s.free, s.restarts.limit = f, Luby(freeRestartScale)
	f.weighted = slices.IndexFunc(s.phases, func(p phase) bool { return p.choice == Adaptive && s.coveredFrom(p.start) })
	if f.weighted < 0 {
		f.weighted, s.vars, s.phases = len(s.phases), slices.Clip(s.vars), slices.Clip(s.phases)
		Then(s.vars).configure(s)
		Adaptive.configure(s)
	}
	if s.learner == nil {
		s.useWeights()
		s.free = nil
		return
	}
	shares := [tacticCount]float64{byActivity: 2, byGivenOrder: 1, byWeights: 1, byCores: 0.4, byPlainSearch: 0.5}
	if s.phases[f.weighted].start == 0 {
		f.tactic, shares[byGivenOrder] = byWeights, 0
	}
	if s.objective == nil || s.assumptions != nil || !s.startCores() {
		shares[byCores] = 0
	}
	for t, share := range shares {
		f.accounts[t].share = share
	}
	f.runBegan = s.effort()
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

// runIsOverdue reports whether a run that has failed at all has taken more than its part of the work, as one with costly failures can.
func (s *Search) runIsOverdue() bool {
	const leastWork, partOfAll = 500_000, 4
	f := s.free
	return f != nil && s.restarts.limit != nil && s.restarts.patience < f.runPatience && s.effort()-f.runBegan > leastWork+f.runBegan/partOfAll
}

// endRun books the run that has just ended. The explicit conversions keep Go from
// fusing operations, which would round differently on some machines.
func (s *Search) endRun(improved bool) {
	f := s.free
	if f == nil {
		return
	}
	own, now := &f.accounts[f.tactic], s.effort()
	if improved {
		for t := range f.accounts {
			f.accounts[t].bonus = float64(f.accounts[t].bonus * (1 - bonusTaken))
		}
		own.bonus += bonusTaken
	} else {
		own.bonus = float64(own.bonus * (1 - bonusLost))
		f.probe.giveWay()
	}
	own.work, own.failures = own.work+now-f.runBegan, own.failures+f.runPatience-s.restarts.patience
	own.debt += float64(now-f.runBegan) / (own.share + float64(fullBonus*own.bonus))
	f.runBegan = now
	switch {
	case f.tactic == byCores:
		f.cores.endRun()
	case f.tactic == byPlainSearch && !improved:
		f.plainLimit *= plainGrowth
		f.weighPlainSearch()
	}
}

// weighPlainSearch gives plain search a share that follows how many more failures it gets through for the same work.
func (f *portfolio) weighPlainSearch() {
	const perSpeedUp, least, most = 0.15, 0.2, 4
	rate := func(a *account) float64 { return float64(a.failures+1) / float64(a.work+1) }
	plain := &f.accounts[byPlainSearch]
	plain.share = min(max(perSpeedUp*rate(plain)/rate(&f.accounts[byWeights]), least), most)
}

// beginRun picks the tactic that is furthest behind its share. It must run at level 0.
func (s *Search) beginRun() {
	f := s.free
	if f == nil {
		return
	}
	for t, a := range &f.accounts {
		if a.share > 0 && a.debt < f.accounts[f.tactic].debt {
			f.tactic = tactic(t)
		}
	}
	s.first, s.phase, f.probe.tried = 0, 0, false
	if f.tactic != byGivenOrder {
		s.useWeights()
	}
	s.learner.Rest(f.tactic == byPlainSearch)
	switch f.tactic {
	case byCores:
		s.chooseAssumptions()
	case byPlainSearch:
		s.restarts.patience = saturate(f.plainLimit)
	default:
		s.restarts.patience = s.restarts.limit(s.restarts.run)
	}
	f.runPatience = s.restarts.patience
}

func (s *Search) noteFreeSolution() {
	f, o := s.free, s.objective
	if o != nil {
		f.probe.noteMerit(o.merit(o.best), s.restarts.run)
		return
	}
	f.solutions++
	if f.solutions == 1 {
		s.excludeSolution()
	}
}

// beginEnumerating starts afresh after the first solution. Activity decides on any variable, and to flip
// those decisions would give solutions that differ only in variables that nobody has asked for.
func (s *Search) beginEnumerating() bool {
	s.returnTo(0)
	s.floor, s.free.tactic, s.free.enumerates = 0, byWeights, true
	s.learner.Rest(false)
	s.useWeights()
	return true
}

// decideFreely returns the decision of the tactic at work, unless that leaves it to the phases.
func (s *Search) decideFreely() (fd.Decision, bool) {
	f := s.free
	if f == nil {
		return fd.Decision{}, false
	}
	if len(s.stack) == 0 && f.tactic != byCores {
		if d, due := f.probe.decide(s.objective); due {
			return d, true
		}
	}
	if f.tactic != byActivity && f.tactic != byCores {
		return fd.Decision{}, false
	}
	return s.learner.MostActive(s.objective != nil)
}
