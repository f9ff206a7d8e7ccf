package search

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// ErrNoSolution is what [Best] returns when the constraints cannot hold.
var ErrNoSolution = errors.New("no solution")

// A Solution has the value of each searched variable, in their order, and of the objective if there is one.
type Solution struct {
	Values    []int64
	Objective int64
}

// Solutions yields the solutions over vars. An error, if there is one, comes last.
//
// Each solution exists: if constraints are still undecided once vars are fixed, the search completes
// it with values for their variables, and skips it if there are none. One completion is enough, so it is
// yielded once. If an open domain leaves that in doubt, the search ends with an [*UnboundedError].
//
// In the loop's body the store is at the solution, so any variable can be read. The completion is taken
// back if the body posts a constraint, makes a variable, takes a mark or searches, so that a search
// within the loop finds every completion. After the loop the store is as it was before.
func Solutions(ctx context.Context, store *fd.Store, vars []fd.Var, options ...Option) iter.Seq2[Solution, error] {
	return newSearch(store, vars, options).solutions(ctx)
}

// Best returns the last solution of a search with [Minimize] or [Maximize], and
// the first of any other. If the search is cut short, it returns the error
// together with the best solution so far, whose Values are nil if there is none.
// It completes solutions as [Solutions] does.
func Best(ctx context.Context, store *fd.Store, vars []fd.Var, options ...Option) (Solution, error) {
	s := newSearch(store, vars, options)
	best, outcome := Solution{}, ErrNoSolution
	for solution, err := range s.solutions(ctx) {
		outcome = err
		if err == nil {
			best = solution
		}
		if s.objective == nil && s.goal == nil {
			break
		}
	}
	return best, outcome
}

// solutions runs a copy of the unstarted search each time that it is ranged over.
func (s *Search) solutions(ctx context.Context) iter.Seq2[Solution, error] {
	return func(yield func(Solution, error) bool) {
		if err := s.checkVacancy(); err != nil {
			yield(Solution{}, err)
			return
		}
		run := *s
		run.phases = slices.Clone(s.phases) // Each run ranks them for itself.
		if !s.leaveOpen {
			run.completion = &completion{}
		}
		defer s.store.Undo(s.store.Mark())
		defer s.store.StopWhen(ctx)()
		for run.Next(context.WithoutCancel(ctx)) {
			if !run.offer(yield) {
				return
			}
		}
		if run.err != nil {
			yield(Solution{}, run.err)
		}
	}
}

func (s *Search) offer(yield func(Solution, error) bool) (more bool) {
	if c := s.completion; c != nil && c.began != nil {
		defer s.brancher.Tentative(c.began)()
	}
	return yield(s.solution(), nil)
}

func (s *Search) solution() Solution {
	solution := Solution{Values: make([]int64, s.reported)}
	for i, x := range s.vars[:s.reported] {
		solution.Values[i] = x.Min()
	}
	if s.objective != nil {
		solution.Objective = s.objective.best
	}
	return solution
}
