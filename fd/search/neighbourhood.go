package search

// Large neighbourhood search keeps most of the best solution, and searches the rest for a better one: see Shaw,
// "Using constraint programming and local search methods to solve vehicle routing problems" (CP 1998).
//
// What is kept are the first decisions of a run. They are never flipped, so the nogoods of the run hold for the
// whole search. A value that is gone by its turn is passed over, which opens what a better solution must change.

import (
	"math"
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// Relax has a search with an objective take turns with neighbourhoods of its best solution, as MiniZinc's
// relax_and_reconstruct does. Each keeps the value of each of vars with a chance of so many percent, and lasts as
// long as [Restarts] says. The rest of the turns search everything, so the last solution is still optimal.
func Relax(vars []fd.Var, percentKept int) Option {
	return optionFunc(func(s *Search) { s.relaxed = &givenRelaxation{slices.Clone(vars), percentKept} })
}

type givenRelaxation struct {
	vars        []fd.Var
	percentKept int
}

type neighbourhoods struct {
	unopened            float64 // Their share, which waits for the first solution.
	surveyed            bool
	neighbourhoodGained int64 // The effort at the latest solution that one has found.
	layout
	best    []int64 // By [fd.Var.Index], in the best solution.
	opening opening
	// exhausted says that the neighbourhood at work has no better solution, and again that the next run tries it once more.
	exhausted, again bool
}

// A reach is the part of the variables that a strategy's neighbourhoods open. It grows after one that was
// searched to its end, and shrinks after one that was not, by ever smaller steps.
type reach struct {
	part  float64
	steps int
}

var firstReach = reach{part: 0.15}

func (r *reach) adapt(grows bool) {
	const least, most, smallestStep = 0.002, 0.95, 0.05
	r.steps++
	step := 1 + max(0.7/math.Sqrt(float64(r.steps)), smallestStep)
	if grows {
		r.part = min(float64(r.part*step), 1-(1-r.part)/step, most)
	} else {
		r.part = max(r.part/step, 1-float64((1-r.part)*step), least)
	}
}

// openNeighbourhoods must run at level 0, once there is a solution.
func (s *Search) openNeighbourhoods() {
	const givenShare = 3
	f := s.free
	f.surveyed = true
	if s.relaxed != nil {
		f.open(strategy{tactic: byGivenOrder, plain: !s.learns, around: asGiven}, givenShare)
		f.accounts[len(f.accounts)-1].debt = 0 // It was asked for, so it goes first.
	}
	if f.unopened == 0 {
		return
	}
	s.survey()
	ways := []strategy{{tactic: byGivenOrder, plain: true}}
	if s.learns {
		ways = append(ways, strategy{tactic: byActivity})
	}
	kinds, perRun := f.suitable(), float64(s.effort()/s.restarts.run)
	f.neighbourhoodGained = s.effort()
	for i, kind := range kinds {
		for j, way := range ways {
			way.around = kind
			f.open(way, f.unopened/float64(len(kinds)*len(ways)))
			// Where runs are costly, the other strategies must not have to wait until each of these has had one.
			f.accounts[len(f.accounts)-1].debt += float64(float64(i*len(ways)+j)*perRun) / f.unopened
		}
	}
}

// rememberBest keeps the values of the solution at hand.
func (s *Search) rememberBest() {
	f := s.free
	for x := range s.store.Vars() {
		f.best = append(f.best, make([]int64, max(x.Index()+1-len(f.best), 0))...)
		f.best[x.Index()] = x.Min()
	}
}

func (s *Search) beginNeighbourhood() {
	f := s.free
	if f.around == shared {
		f.assumed, s.restarts.patience = s.member.takeOffer(f.assumed), math.MaxInt64
		return
	}
	if !f.again {
		s.relax()
	}
	if d, due := f.probe.decide(s.objective); due && f.again {
		f.assumed = append(f.assumed, d)
	} else {
		f.probe.tried = false
	}
	f.assumed = f.opening.appendKept(f.assumed, f.best)
	s.looks += int64(len(f.assumed))
	f.finding.From, f.finding.Relaxed, f.finding.Kept = s.objective.best, f.opening.relaxed, len(f.opening.kept)
	if f.around != asGiven {
		s.restarts.patience = saturate(f.limit / 2)
	}
}

// keep makes the next decision that a neighbourhood begins with, for good. It reports whether the store is sound.
func (s *Search) keep() bool {
	d := s.free.assumed[s.assumed-len(s.assumptions)]
	s.assumed++
	if holds(d) || refuted(d) && s.free.around != shared {
		return true
	}
	s.noteNarrowed(s.newestMark())
	sound := s.descend(d, nil)
	s.stack[len(s.stack)-1].flipped, s.floor = true, len(s.stack)
	return sound
}

func (s *Search) inNeighbourhood() bool { return s.free != nil && s.free.around != whole }

// leaveNeighbourhood goes on from one that has been searched to its end.
func (s *Search) leaveNeighbourhood() bool {
	if s.free.around == shared {
		s.err = s.disagreement()
		return false
	}
	s.free.exhausted = true
	return s.restartLearning()
}

// endNeighbourhood has one that was worth it tried again. Where none is, they slowly get longer, and so larger.
func (f *portfolio) endNeighbourhood(improved bool) {
	const growth, longest = 1.005, 20 * freeRestartScale
	f.again = (improved || f.probe.tried) && f.around != shared && f.around != asGiven
	if improved {
		f.limit = max(f.limit/2, freeRestartScale)
	} else if !f.again {
		f.adapt(f.exhausted)
		f.limit = min(float64(f.limit*growth), longest)
	}
}
