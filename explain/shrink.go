package explain

import (
	"slices"
	"time"
)

const (
	// patienceGrowth is by how much the time for a trial grows when it was not enough.
	patienceGrowth = 3
	// few is how many constraints a reader takes in one by one. A larger conflict is shown by its lines.
	few = 12
	// manyInDoubt is how many more instances are not worth a trial each, once a conflict is known not to be few.
	manyInDoubt = 200
)

// A shrinker takes units out of an unsatisfiable set for as long as it stays so: first whole lines, and then their instances.
type shrinker struct {
	*laboratory
	options  ConflictOptions
	best     *trial // Its admitted units are the set.
	needed   map[unit]bool
	stubborn map[unit]error // The model raises an error without them.
	// without has the verdict on the set without each line, if that is not unsatisfiable.
	without    map[sourceLine]verdict
	inQuestion func(unit) bool
	// pinsKept leaves in all that must be kept, so that the others become minimal given those.
	pinsKept bool
	// known has the units of the first trial, and unifications those that a satisfiable one has left out.
	known        map[unit]bool
	unifications []skipped
	// coreHolds says that the explanations have told the truth so far about what is needed.
	coreHolds bool
	// coresCostTooMuch says that a recorded run has been cut short.
	coresCostTooMuch bool
	coredAt          int // The size of the set when they were last asked.
	// latestFirst tries the lines of one size from the end of the source.
	latestFirst bool
	// The effort is counted from when the set last halved, to halvedTo. That is 0 until instances are tried.
	halvedAt time.Time
	halvedTo int
	// tries counts the trials since then, and stalls those of them that were left undecided.
	tries, stalls int
	hasGivenUp    bool
	// stallsLeft is how long trials may still be left undecided, if the effort is limited.
	stallsLeft time.Duration
	// progress hears of each smaller set, and linesKnown once that no line can go.
	progress   func(size int)
	linesKnown func()
}

func (d *diagnoser) newShrinker(t *trial) *shrinker {
	return &shrinker{
		laboratory: d.laboratory, options: d.options, best: t, known: only(t.admitted).listed, coreHolds: true,
		stallsLeft: max(3*d.options.Effort, 6*d.patience),
		needed:     map[unit]bool{}, stubborn: map[unit]error{}, without: map[sourceLine]verdict{},
		progress: func(int) {}, linesKnown: func() {},
	}
}

func (s *shrinker) shrink() {
	s.progress(len(s.best.admitted))
	linesKnown := s.linesKnown
	if len(s.options.Keep) > 0 {
		s.linesKnown = func() {}
		s.shrinkDroppable()
		s.coreHolds, s.halvedTo, s.hasGivenUp = true, 0, false
	}
	s.pinsKept, s.linesKnown = false, linesKnown
	s.run(func(u unit) bool { return len(s.options.Keep) == 0 || s.best.members[u].kept })
}

func (s *shrinker) shrinkDroppable() {
	s.pinsKept = true
	s.run(func(u unit) bool { return !s.best.members[u].kept })
}

// run shrinks the part of the set that is in question.
func (s *shrinker) run(inQuestion func(unit) bool) {
	defer func(patience time.Duration) { s.patience, s.firstSolutionSettles = patience, false }(s.patience)
	s.firstSolutionSettles, s.inQuestion = s.best.solutions == 0, inQuestion
	whole := s.best
	s.followCore()
	cored := s.best
	if s.size() > few && cored != whole {
		s.widen(whole)
	}
	for announced := false; s.ctx.Err() == nil && !s.isStuck(); s.patience *= patienceGrowth {
		s.sweepLines()
		settled := len(s.doubtfulLines()) == 0
		if settled && !announced {
			s.linesKnown()
			announced = true
		}
		s.sweepInstances(cored)
		if len(s.doubtful()) == 0 || s.isTired() && len(s.doubtfulLines()) == 0 {
			return
		}
	}
}

// widen goes back to the whole of each line that is left, since some instances of many lines can hide that fewer lines would do.
func (s *shrinker) widen(whole *trial) {
	lines := map[sourceLine]bool{}
	for _, u := range s.best.admitted {
		lines[u.line()] = true
	}
	units := slices.DeleteFunc(slices.Clone(whole.admitted), func(u unit) bool { return !lines[u.line()] })
	if t := s.try(s.selecting(units)); t.verdict == unsatisfiable {
		s.best = t
	}
}

func (s *shrinker) selecting(units []unit) selection {
	selected := only(units)
	selected.withKept = s.pinsKept
	return selected
}

func (s *shrinker) sweepLines() {
	groups := s.doubtfulLines()
	if s.latestFirst {
		slices.Reverse(groups)
	}
	slices.SortStableFunc(groups, func(a, b []unit) int { return len(b) - len(a) }) // What is tried last tends to stay.
	s.sweep(groups, s.isStuck)
}

// sweepInstances leaves the lines whole if it gives up with little to show, since a part that is not minimal means nothing.
func (s *shrinker) sweepInstances(cored *trial) {
	if s.halvedTo == 0 {
		s.noteHalved()
	}
	before, size := s.best, s.size()
	switch {
	case s.isTired():
	case !slices.ContainsFunc(cored.admitted, func(u unit) bool { return s.best.members[u] == nil }): // No line has gone since.
		s.best = cored
	case size > few:
		s.followCore()
	}
	var groups [][]unit
	for _, u := range s.doubtful() {
		groups = append(groups, []unit{u})
	}
	s.sweep(groups, s.isTired)
	if len(s.doubtful()) > 0 && s.isTired() && 2*s.size() > size {
		s.best, s.hasGivenUp = before, true
		for u := range s.needed {
			s.needed[u] = s.needed[u] && !s.inQuestion(u)
		}
	}
}

func (s *shrinker) noteHalved() {
	s.halvedAt, s.halvedTo, s.tries, s.stalls = time.Now(), s.size(), 0, 0
}

// isTired reports whether a large set has had the effort that was allowed for it.
func (s *shrinker) isTired() bool {
	size, doubtful := s.size(), len(s.doubtful())
	if s.options.Effort == 0 || size <= few || s.isStuck() {
		return s.isStuck()
	} else if 2*size <= s.halvedTo {
		s.noteHalved()
	}
	// A busy machine must not end the attempt before it has begun.
	const enoughTries, enoughStalls = 3 * few, 2
	hasTried := s.tries >= enoughTries || s.stalls >= enoughStalls
	return s.hasGivenUp || hasTried && time.Since(s.halvedAt) > s.options.Effort || size-doubtful > few && doubtful > manyInDoubt
}

// isStuck reports whether one more undecided trial, with its two searches, would take more time than is allowed for those.
func (s *shrinker) isStuck() bool { return s.options.Effort > 0 && s.stallsLeft < 2*s.patience }

func (s *shrinker) size() (count int) {
	for _, u := range s.best.admitted {
		if s.inQuestion(u) {
			count++
		}
	}
	return count
}

func (s *shrinker) minimal() bool {
	return !slices.ContainsFunc(s.best.admitted, func(u unit) bool { return !s.needed[u] })
}

func (s *shrinker) linesMinimal() bool {
	return !slices.ContainsFunc(s.best.admitted, func(u unit) bool { return s.without[u.line()] != satisfiable })
}

func (s *shrinker) doubtful() []unit {
	return slices.DeleteFunc(slices.Clone(s.best.admitted), func(u unit) bool { return !s.inQuestion(u) || s.needed[u] || s.stubborn[u] != nil })
}

func (s *shrinker) doubtfulLines() (groups [][]unit) {
	index := map[sourceLine]int{}
	for _, u := range s.doubtful() {
		if i, known := index[u.line()]; known {
			groups[i] = append(groups[i], u)
		} else if s.without[u.line()] == undecided {
			index[u.line()], groups = len(groups), append(groups, []unit{u})
		}
	}
	return groups
}

// followCore drops what no explanation mentions, for as long as that gains much.
func (s *shrinker) followCore() {
	const fewest = 4
	for size := s.size(); s.coreHolds && !s.coresCostTooMuch && size >= fewest; size = s.size() {
		core, isWhole := s.core(s.best)
		s.coreHolds, s.coresCostTooMuch = s.keepMostInvolved(core), !isWhole
		if s.coredAt = s.size(); 4*s.coredAt > 3*size {
			return
		}
	}
}

// keepMostInvolved tries small parts of a core first: a long refutation touches nearly
// everything, but keeps coming back to a few constraints. It reports whether the core has held.
func (s *shrinker) keepMostInvolved(core map[unit]int) bool {
	const first, growth = 4, 4
	ranked := s.doubtful()
	slices.SortStableFunc(ranked, func(a, b unit) int { return core[b] - core[a] })
	involved := len(slices.DeleteFunc(slices.Clone(ranked), func(u unit) bool { return core[u] == 0 }))
	for size := first; size*growth <= involved && s.ctx.Err() == nil; size *= growth {
		if s.drop(ranked[size:]).verdict == unsatisfiable {
			return true
		}
	}
	return len(core) > 0 && (involved == len(ranked) || s.drop(ranked[involved:]).verdict == unsatisfiable)
}

func (s *shrinker) drop(units []unit) *trial {
	rest := s.selecting(s.best.admitted)
	for _, u := range units {
		delete(rest.listed, u)
	}
	t := s.try(rest)
	s.tries++
	if t.verdict == undecided {
		s.stalls, s.stallsLeft = s.stalls+1, s.stallsLeft-2*s.patience
	}
	if t.verdict == satisfiable && s.best.solutions == 0 {
		t = s.retryWithUnifications(t)
	}
	if t.verdict == unsatisfiable {
		s.best = t
		s.progress(len(t.admitted))
	}
	return t
}

// retryWithUnifications adds those that a satisfiable trial was the first to meet, since their
// variables used to be fixed. It returns that trial, unless they make the set fail.
func (s *shrinker) retryWithUnifications(t *trial) *trial {
	var met []unit
	for _, u := range t.unifications {
		if !s.known[u.unit] {
			met = append(met, u.unit)
		}
	}
	if met == nil {
		return t
	}
	again := s.try(s.selecting(slices.Concat(t.admitted, met)))
	if again.verdict != unsatisfiable {
		return t
	}
	for _, u := range met {
		s.known[u] = true
	}
	return again
}

// sweep tries to drop each group. It takes more at a time while that works, so it is quick both
// where nearly all are needed and where nearly none is. This is the progression of Marques-Silva,
// Janota and Belov, "Minimal sets over monotone predicates in Boolean formulae" (CAV 2013).
func (s *shrinker) sweep(groups [][]unit, givesUp func() bool) {
	const worthACore = 16
	stride := 1
	if !s.coreHolds {
		stride = len(groups) / 2
	}
	for len(groups) > 0 && s.ctx.Err() == nil && !givesUp() {
		stride = max(min(stride, len(groups)), 1)
		units := slices.Concat(groups[:stride]...)
		t := s.drop(units)
		switch {
		case t.verdict == unsatisfiable:
			// A core that has misled is worth another try once the set is much smaller.
			if s.halvedTo > 0 && len(s.doubtful()) >= worthACore && 4*s.size() <= 3*s.coredAt {
				s.coreHolds = true
				s.followCore()
			}
			groups, stride = s.stillIn(groups[stride:]), 2*stride
			continue
		case stride > 1:
			stride /= 2
			continue
		case len(units) == 1 && t.verdict == satisfiable:
			s.needed[units[0]], s.unifications = true, t.unifications
		case len(units) == 1 && t.verdict == broken:
			s.stubborn[units[0]] = t.err
		}
		if at := units[0].line(); t.verdict == satisfiable || s.without[at] == undecided {
			s.without[at] = t.verdict
		}
		groups = groups[1:]
	}
}

func (s *shrinker) stillIn(groups [][]unit) [][]unit {
	for i := range groups {
		groups[i] = slices.DeleteFunc(groups[i], func(u unit) bool { return s.best.members[u] == nil })
	}
	return slices.DeleteFunc(groups, func(group []unit) bool { return len(group) == 0 })
}
