package search

import (
	"math"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// experience is what a search finds out as it goes. None of it is undone. Its
// slices are by [fd.Var.Index], and are nil unless some phase needs them.
// The weights wait until such a phase is reached, since most searches never get to their last.
type experience struct {
	weights      weights
	impacts      []float64
	guide        []int64 // The value to try first, or Sup.
	lastConflict struct {
		x     fd.Var
		phase *phase // Nil if there is none.
	}
}

// indexBound returns a number above the index of every variable to branch on.
func (s *Search) indexBound() (bound int) {
	for _, x := range s.vars {
		bound = max(bound, x.Index()+1)
	}
	return bound
}

func (s *Search) startExperience() {
	uses := func(choice VariableChoice) bool {
		return slices.ContainsFunc(s.phases, func(p phase) bool { return p.choice == choice })
	}
	if uses(Impact) {
		s.impacts = slices.Repeat([]float64{1}, s.indexBound()) // So that each gets its turn.
	}
	if uses(Adaptive) {
		s.guide = slices.Repeat([]int64{blocks.Sup}, s.indexBound())
		for _, hint := range s.hints {
			if i := hint.Var.Index(); i < len(s.guide) {
				s.guide[i] = hint.Value
			}
		}
	}
}

// learnFromFailure must run before the failed node is undone. Last conflict is from
// Lecoutre and others, "Reasoning from last conflict(s)" (AIJ 2009).
func (s *Search) learnFromFailure(d fd.Decision, p *phase) {
	if s.weights.of != nil {
		s.blame()
		if s.lastConflict.phase == nil {
			s.lastConflict.x, s.lastConflict.phase = d.Var, p
		}
	}
}

// learnFromSolution follows Demirović, Chu and Stuckey, "Solution-based phase saving for CP" (CP 2018).
func (s *Search) learnFromSolution() {
	if s.guide != nil && s.objective != nil {
		for _, x := range s.vars {
			s.guide[x.Index()] = x.Min()
		}
	}
}

// weights count the failures of each variable's demons, after Boussemart and
// others, "Boosting systematic search by weighting constraints" (ECAI 2004). They
// start at its degree. Recent failures count for more, as the increment grows.
type weights struct {
	of        []float64
	increment float64
}

func newWeights(brancher *fd.Brancher, variables int) weights {
	w := weights{of: make([]float64, variables), increment: 1}
	for index := range brancher.Watched {
		if index < variables {
			w.of[index]++
		}
	}
	return w
}

func (s *Search) blame() {
	const growth, ceiling = 1 / 0.99, 1e100
	w := &s.weights
	for index := range s.brancher.Culprits {
		if index < len(w.of) {
			w.of[index] += w.increment
		}
		for _, r := range s.rankings {
			r.touch(index)
		}
	}
	if w.increment *= growth; w.increment > ceiling {
		for i := range w.of {
			w.of[i] = max(w.of[i]/ceiling, 1/ceiling) // Denormal numbers are slow.
		}
		w.increment /= ceiling
		s.resetRankings()
	}
}

// heaviest returns the variable with the most weight for each of its values.
func (w *weights) heaviest(vars []fd.Var) fd.Var {
	const fewestValues = 2
	best, most := vars[0], -1.0
	for _, x := range vars {
		if weight := w.of[x.Index()]; weight > most*fewestValues && !x.Fixed() {
			if merit := weight / float64(x.Size()); merit > most {
				best, most = x, merit
			}
		}
	}
	return best
}

// logSpace returns the logarithm of the number of assignments of a phase.
func (s *Search) logSpace(p *phase) (sum float64) {
	for _, x := range s.vars[p.start:p.end] {
		if !x.Fixed() {
			sum += math.Log(float64(x.Size()))
		}
	}
	return sum
}

// learnImpact averages the share of the space that a decision has cut, after
// Refalo, "Impact-based search strategies" (CP 2004).
func (s *Search) learnImpact(x fd.Var, p *phase, before float64) {
	const memory = 0.75
	impact := 1.0
	if s.sound() {
		impact -= math.Exp(s.logSpace(p) - before)
	}
	s.impacts[x.Index()] = memory*s.impacts[x.Index()] + (1-memory)*impact
}
