package search

// A free search is a series of runs, each by one strategy. The strategies share the nogoods, the weights and the best
// solution. They also share out the work, which is counted and never timed, so that a run can be repeated.

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// Free lets the search pick its own way. It learns as with [Learn], restarts, and takes turns
// between the given order, the facts that are most often in conflicts, and [Adaptive]. With an objective it also
// searches neighbourhoods of the best solution. Whatever makes progress gets more of the work.
func Free() Option { return optionFunc(func(s *Search) { s.learns, s.isFree = true, true }) }

const (
	freeRestartScale = 100
	// Plain search keeps nothing of a run, so each of its runs is longer than the last.
	plainGrowth = 1.25
)

// A portfolio shares out the runs of a free search.
type portfolio struct {
	*account // Of the run at work.
	accounts []*account
	weighted int // The phase that byWeights begins with.
	// The work and the failures that were left when the run began.
	runBegan, runPatience int64
	booked                fd.StrategyCounts // The totals up to which the store has been told.
	finding               fd.Finding        // What the run would report.
	// assumed has the decisions that the run begins with: the costs at their best, or what a neighbourhood keeps.
	assumed                []fd.Decision
	solutions              int // Counted only without an objective.
	dives                  int
	enumerates             bool
	usualGain, usualEffort float64 // Sums over the solutions, in which the older ones fade.
	probe                  probe
	cores                  cores
	neighbourhoods
}

// takesTurns reports whether the options ask for more than one strategy.
func (s *Search) takesTurns() bool {
	if s.member != nil {
		return s.objective != nil || s.learns || s.restarts.limit != nil
	}
	return s.isFree || s.relaxed != nil && s.objective != nil
}

func (s *Search) startFree() {
	f := &portfolio{}
	if s.isFree || s.restarts.limit == nil {
		s.restarts.limit = Luby(freeRestartScale)
	}
	f.weighted = slices.IndexFunc(s.phases, func(p phase) bool { return p.choice == Adaptive && s.coveredFrom(p.start) })
	if f.weighted < 0 {
		f.weighted, s.vars, s.phases = len(s.phases), slices.Clip(s.vars), slices.Clip(s.phases)
		Then(s.vars).configure(s)
		Adaptive.configure(s)
	}
	s.free = f
	if s.learner == nil {
		s.useWeights()
		s.free = nil
		return
	}
	s.openAccounts()
	f.booked.Nodes, f.booked.Effort = s.store.Work().Nodes, s.effort()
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
	const watchesPerUnit, unitsPerNode = 4, 4
	work := s.store.Work()
	effort := work.Wakeups + work.Prunings + unitsPerNode*work.Nodes + s.looks/watchesPerUnit
	if s.learner != nil {
		effort += s.learner.Effort() / watchesPerUnit
	}
	return effort
}

// runIsOver reports whether a run must give way: to another worker's solution, or because it has
// failed at all and has taken more than its part of the work, as one with costly failures can.
func (s *Search) runIsOver() bool {
	const leastWork, partOfAll, partForNeighbourhood = 500_000, 4, 32
	f := s.free
	switch {
	case f == nil || s.restarts.limit == nil || f.around == shared:
		return false
	case s.member != nil && s.member.offered != nil:
		return true
	case s.restarts.patience == f.runPatience:
		return false
	case f.around != whole:
		return s.effort()-f.runBegan > leastWork+f.runBegan/partForNeighbourhood
	}
	return s.effort()-f.runBegan > leastWork+f.runBegan/partOfAll
}

// endRun books the run that has just ended.
func (s *Search) endRun(improved bool) {
	f := s.free
	if f == nil {
		return
	}
	s.book()
	f.failures += f.runPatience - s.restarts.patience
	f.credit(s.effort()-f.runBegan, s.effort(), improved)
	if !improved {
		f.probe.giveWay()
	}
	switch {
	case f.around != whole:
		f.endNeighbourhood(improved)
		s.learner.Discount(f.finding.FirstNode)
	case f.tactic == byCores:
		f.cores.endRun()
	case f.plain && f.tactic != byDiving && !improved:
		f.limit *= plainGrowth
		f.weighPlainSearch()
	}
}

// beginRun starts the strategy that is due. It must run at level 0, and reports whether the store is still sound.
func (s *Search) beginRun() bool {
	f := s.free
	if f == nil {
		return true
	}
	s.noteBound(false)
	if s.member != nil && !s.trade() {
		return false
	}
	f.account = s.dueAccount()
	s.startStrategy()
	return true
}

func (s *Search) startStrategy() {
	f := s.free
	s.first, s.phase, f.probe.tried, f.assumed, f.exhausted, f.runBegan = 0, 0, false, f.assumed[:0], false, s.effort()
	if s.assumptions == nil {
		s.assumed = 0
	}
	if f.tactic != byGivenOrder {
		s.useWeights()
	}
	s.learner.Rest(f.plain)
	s.restarts.patience = max(s.restarts.limit(max(s.restarts.run, 1)), 1)
	f.finding = fd.Finding{Strategy: f.name(), FirstNode: s.store.Work().Nodes + 1, Began: s.crew.Now()}
	s.crew.Book(fd.StrategyCounts{Strategy: f.finding.Strategy, Runs: 1})
	switch {
	case f.around != whole:
		s.beginNeighbourhood()
	case f.tactic == byCores:
		s.chooseAssumptions()
	case f.tactic == byDiving:
		f.dives, s.restarts.patience = f.dives+1, diveFailures
	case f.plain:
		s.restarts.patience = saturate(f.limit)
	}
	f.runPatience, f.booked.Failures = s.restarts.patience, -s.restarts.patience
}

// noteFinding reports a better solution or bound of the run at work, unless that only retraces another worker's.
func (s *Search) noteFinding(isBound bool, value int64) {
	if f := s.free; f != nil && f.around != shared && !f.enumerates {
		finding := f.finding
		finding.IsBound, finding.Value = isBound, value
		s.crew.Note(finding)
	}
}

func (s *Search) noteFreeSolution() {
	f, o := s.free, s.objective
	if o != nil {
		s.noteFinding(false, o.best)
		s.rememberBest()
		f.stopDiving()
		f.probe.noteMerit(o.merit(o.best), s.restarts.run, f.around == shared)
		return
	}
	s.noteFinding(false, 0)
	f.solutions++
	if f.solutions == 1 && s.member == nil {
		s.excludeSolution()
	}
}

// beginEnumerating starts afresh after the first solution. Activity decides on any variable, and to flip
// those decisions would give solutions that differ only in variables that nobody has asked for.
func (s *Search) beginEnumerating() bool {
	f := s.free
	s.returnTo(0)
	s.floor, s.restarts.limit, f.enumerates, f.assumed = 0, nil, true, nil
	f.account = &account{strategy: strategy{tactic: byWeights, plain: !s.learns}}
	f.finding.Strategy = f.name()
	s.learner.Rest(f.plain)
	s.useWeights()
	return true
}

// assumesMore reports whether the run has not yet made all the decisions that it begins with.
func (s *Search) assumesMore() bool {
	f := s.free
	return f != nil && s.assumed-len(s.assumptions) < len(f.assumed) && (f.around != whole || s.floor == 0)
}

// decideFreely returns the decision of the tactic at work, unless that leaves it to the phases.
func (s *Search) decideFreely() (fd.Decision, bool) {
	f := s.free
	if f == nil {
		return fd.Decision{}, false
	}
	if len(s.stack) == 0 && f.tactic != byCores && f.around == whole {
		if d, due := f.probe.decide(s.objective); due {
			return d, true
		}
	}
	if f.tactic == byDiving && s.first < len(s.vars) {
		return s.dive(), true
	}
	if f.tactic != byActivity && f.tactic != byCores {
		return fd.Decision{}, false
	}
	return s.learner.MostActive(s.objective != nil)
}
