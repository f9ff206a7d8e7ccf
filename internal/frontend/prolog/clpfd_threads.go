package prolog

// A program sees the order of a labeling's solutions, and which of several optima comes first. So a labeling
// has threads only where they yield the very solutions that one thread does, in the same order.

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/search"
)

// threading is what a machine knows about the threads that it was asked for.
type threading struct {
	threads int
	told    map[blocks.Origin]bool // The labelings that have said why they have only one.
}

// obstacleToThreads returns why the order of a strategy's solutions depends on the way that the search has come, or "".
func (s strategy) obstacleToThreads() string {
	steady := []search.VariableChoice{search.Leftmost, search.FirstFail, search.SmallestMin, search.LargestMax, search.MostValues, search.MaxRegret}
	if s.isRandom() || !slices.Contains(steady, s.choice) {
		return "its choices depend on more than the domains"
	}
	return ""
}

// addThreads gives a plan the threads that were asked for, or says why not.
func (m *Machine) addThreads(plan *searchPlan) {
	switch {
	case m.threads < 2 || len(plan.all) == 0:
	case plan.obstacle != "":
		m.sayOneThread(plan.obstacle)
	default:
		plan.options, plan.threaded = append(plan.options, search.Threads(m.threads)), true
	}
}

func (m *Machine) sayOneThread(reason string) {
	if m.threads < 2 || m.told[m.origin()] {
		return
	}
	if m.told == nil {
		m.told = map[blocks.Origin]bool{}
	}
	m.told[m.origin()] = true
	m.warn("this labeling uses one thread, since %s", reason)
}
