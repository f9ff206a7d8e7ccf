package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// Restarts goes back to the root whenever a run has failed as often as limit says.
// Runs count from 1. Each leaves nogoods that keep later runs out of what it has
// searched, so the search stays complete whatever the limits are. Without an
// objective, restarts end at the first solution.
func Restarts(limit func(run int64) (failures int64)) Option {
	return optionFunc(func(s *Search) { s.restarts.limit = limit })
}

// Luby gives [Restarts] the limits 1, 1, 2, 1, 1, 2, 4… times scale.
func Luby(scale int64) func(run int64) int64 {
	return func(run int64) int64 {
		for run&(run+1) != 0 {
			run -= 1<<(bits.Len64(uint64(run))-1) - 1
		}
		return saturate(float64(scale) * float64(run/2+1))
	}
}

// Geometric gives [Restarts] limits that start at scale and grow by a factor of base.
func Geometric(base float64, scale int64) func(run int64) int64 {
	return func(run int64) int64 { return saturate(float64(scale) * math.Pow(base, float64(run-1))) }
}

func saturate(limit float64) int64 { return int64(min(limit, 1<<62)) }

type restarts struct {
	limit    func(run int64) int64 // Nil for none.
	run      int64
	patience int64 // The failures that this run has left.
	root     fd.Mark
	path     []step
}

// A step of the path to a node is a decision that holds, or one whose subtree is done with.
type step struct {
	fd.Decision
	refuted bool
}

func (r *restarts) due() bool { return r.limit != nil && r.patience <= 0 }

func (r *restarts) nextRun() {
	r.run++
	r.patience = max(r.limit(r.run), 1)
}

func (s *Search) startRun() {
	s.restarts.nextRun()
	s.restarts.root = s.store.Mark()
}

// noteStep makes the step the last of the path, below the node at hand.
func (s *Search) noteStep(last step) {
	if r := &s.restarts; r.limit != nil {
		r.path = append(r.path[:s.depth], last)
	}
}

// restart begins the next run, and reports whether the store is sound at its root.
func (s *Search) restart() bool {
	s.store.Undo(s.restarts.root)
	s.brancher.CountRestart()
	s.resetRankings()
	s.stack, s.position, s.hints = s.stack[:0], position{node: s.rootNode}, nil
	s.lastConflict.phase = nil
	learnt := nogoodsOf(s.restarts.path)
	learnt.Origin = s.origin
	s.store.Post(learnt)
	s.imposeBound()
	s.startRun()
	return s.sound()
}

// ignoreStrategy suits a model that lacks some of its constraints, where its own order may thrash on variables that no longer matter.
func (s *Search) ignoreStrategy() {
	const base, scale = 1.2, 100
	s.phases, s.restarts.limit, s.allowOpen = []phase{{end: len(s.vars), choice: Adaptive}}, Geometric(base, scale), true
	if s.objective != nil {
		s.vars = slices.Clip(s.vars)
		Then([]fd.Var{s.objective.x}).configure(s)
		s.objective, s.onlyFirst = nil, true
	}
}
