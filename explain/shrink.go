package explain

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// patienceGrowth is by how much the time for a trial grows when it was not enough.
const patienceGrowth = 3

// A shrinker takes units out of an unsatisfiable set for as long as it stays so.
type shrinker struct {
	*laboratory
	best     *trial // Its admitted units are the set.
	needed   map[unit]bool
	stubborn map[unit]error // The model raises an error without them.
	// known has the units of the first trial, and unifications those that a satisfiable one has left out.
	known        map[unit]bool
	unifications []skipped
	// coreHolds says that the explanations have told the truth so far about what is needed.
	coreHolds bool
	coredAt   int // The size of the set when they were last asked.
	progress  func(size int)
}

func (lab *laboratory) shrink(t *trial, progress func(size int)) *shrinker {
	s := &shrinker{laboratory: lab, best: t, known: only(t.admitted).listed, needed: map[unit]bool{}, stubborn: map[unit]error{}, coreHolds: true, progress: progress}
	defer func() { lab.firstSolutionSettles = false }()
	lab.firstSolutionSettles = t.solutions == 0
	progress(len(t.admitted))
	s.followCore()
	s.sweep(s.groups(func(u unit) blocks.Origin { return blocks.Origin{File: u.File, Line: u.Line} }))
	for lab.ctx.Err() == nil {
		s.sweep(s.groups(nil))
		if len(s.groups(nil)) == 0 {
			break
		}
		lab.patience *= patienceGrowth
	}
	return s
}

func (s *shrinker) minimal() bool {
	return !slices.ContainsFunc(s.best.admitted, func(u unit) bool { return !s.needed[u] })
}

// groups returns the units that are still in doubt: together where key is the same, and one by one if it is nil.
func (s *shrinker) groups(key func(unit) blocks.Origin) (groups [][]unit) {
	index := map[blocks.Origin]int{}
	for _, u := range s.best.admitted {
		if s.needed[u] || s.stubborn[u] != nil {
			continue
		} else if key == nil {
			groups = append(groups, []unit{u})
		} else if i, known := index[key(u)]; known {
			groups[i] = append(groups[i], u)
		} else {
			index[key(u)], groups = len(groups), append(groups, []unit{u})
		}
	}
	return groups
}

// followCore drops what no explanation mentions, for as long as that gains much.
func (s *shrinker) followCore() {
	const fewest = 4
	for size := len(s.best.admitted); s.coreHolds && size >= fewest; size = len(s.best.admitted) {
		s.coredAt = size
		s.coreHolds = s.keepMostInvolved(s.core(s.best))
		if 4*len(s.best.admitted) > 3*size {
			return
		}
	}
}

// keepMostInvolved tries small parts of a core first: a long refutation touches nearly
// everything, but keeps coming back to a few constraints. It reports whether the core has held.
func (s *shrinker) keepMostInvolved(core map[unit]int) bool {
	const first, growth = 4, 4
	ranked := slices.DeleteFunc(slices.Clone(s.best.admitted), func(u unit) bool { return s.needed[u] })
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
	rest := only(s.best.admitted)
	for _, u := range units {
		delete(rest.listed, u)
	}
	t := s.try(rest)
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
	again := s.try(only(slices.Concat(t.admitted, met)))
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
func (s *shrinker) sweep(groups [][]unit) {
	const worthACore = 16
	stride := 1
	if !s.coreHolds {
		stride = len(groups) / 2
	}
	for len(groups) > 0 && s.ctx.Err() == nil {
		stride = max(min(stride, len(groups)), 1)
		units := slices.Concat(groups[:stride]...)
		t := s.drop(units)
		switch {
		case t.verdict == unsatisfiable:
			// A core that has misled is worth another try once the set is much smaller.
			if size := len(t.admitted); size-len(s.needed) >= worthACore && 4*size <= 3*s.coredAt {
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
		groups = groups[1:]
	}
}

func (s *shrinker) stillIn(groups [][]unit) [][]unit {
	for i := range groups {
		groups[i] = slices.DeleteFunc(groups[i], func(u unit) bool { return s.best.members[u] == nil })
	}
	return slices.DeleteFunc(groups, func(group []unit) bool { return len(group) == 0 })
}
