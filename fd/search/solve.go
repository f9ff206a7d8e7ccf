package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/optimality"
)

// Solve finds a value for every variable of the store, with the search of [Free]. With an objective or
// soft constraints it looks for the best solution, and otherwise for any. It leaves the store as it was.
//
// A model without a solution is no error, and nor is the deadline of ctx: the result's Status tells. The error is
// for a cancellation or a fault of the model. The result is never nil, and has the best solution until then.
//
// Useful options are [Minimize], [Maximize], [MinimizeExpr], [MaximizeExpr], [OnSolution], [Gap], [WarmStart],
// [Assume], [Threads] and [Seed]. An order given with [Then] becomes one of the search's tactics.
func Solve(ctx context.Context, store *fd.Store, options ...Option) (*Result, error) {
	s := newSearch(store, nil, options)
	result := &Result{problem: problem{store: store, origin: s.origin, assumptions: s.assumptions}}
	s.solving, s.allowOpen = true, true
	result.stopped = s.solve(ctx, result)
	if errors.Is(ctx.Err(), context.DeadlineExceeded) && errors.Is(result.stopped, context.Cause(ctx)) {
		result.stopped = context.DeadlineExceeded
		return result, nil
	}
	return result, result.stopped
}

func (s *Search) solve(ctx context.Context, result *Result) error {
	if err := cmp.Or(s.checkUse(), s.checkVacancy(), s.checkVariables()); err != nil {
		return err
	}
	defer s.store.Undo(s.store.Mark())
	defer s.store.StopWhen(ctx)()
	declared := s.brancher.Declared()
	result.goal, result.vars = s.wholeGoal(), termsOf(declared)
	s.pursue(result.goal)
	s.coverAll(declared)
	return s.collect(context.WithoutCancel(ctx), declared, result)
}

// OnSolution has [Solve] call report with each solution, which is better than the one before.
// The search waits for it. It may keep the result, but must not change the store.
func OnSolution(report func(*Result)) Option {
	return optionFunc(func(s *Search) {
		if report == nil {
			s.reject(errors.New("the function given to search.OnSolution is nil"))
		}
		s.onlyForSolve, s.report = "OnSolution", report
	})
}

// Gap has [Solve] stop once the objective is proved to be within a share of the best possible: with 0.01, once the bound
// is at most 1% of the objective away from it. The status is then [Feasible], unless the two have met.
func Gap(share float64) Option {
	return optionFunc(func(s *Search) {
		if share < 0 || math.IsNaN(share) {
			s.reject(fmt.Errorf("search.Gap takes a share of 0 or more, not %v", share))
		}
		s.onlyForSolve, s.gap = "Gap", share
	})
}

// solveOptions are what only [Solve] can obey.
type solveOptions struct {
	solving      bool
	onlyForSolve string // The name of such an option, if one was given.
	report       func(*Result)
	gap          float64
}

// errCloseEnough ends a search whose gap is small enough. It never leaves the package.
var errCloseEnough = errors.New("the objective is close enough to its bound")

// stopWithinGap hears of each bound.
func (s *Search) stopWithinGap(bound int64) {
	if o := s.objective; s.gap > 0 && s.err == nil && o.found && isValue(bound) && optimality.Gap(o.best, bound) <= s.gap {
		s.err = errCloseEnough
	}
}

// coverAll has the search fix the model's variables, and then the objective.
func (s *Search) coverAll(declared []fd.Var) {
	o := s.objective
	open := slices.DeleteFunc(slices.Clone(declared), func(x fd.Var) bool { return x.Fixed() || o != nil && x == o.x })
	if first := &s.phases[0]; len(s.vars) == 0 && *first != (phase{}) { // Such as FirstFail, without Then.
		s.phases, s.vars, first.end = s.phases[:1], slices.Clone(open), len(open)
	}
	options := []Option{Free(), Then(open), Adaptive}
	if o != nil {
		options = append(options, Then([]fd.Var{o.x}), o.bestFirst)
	}
	for _, option := range options {
		option.configure(s)
	}
	s.completion, s.projection = &completion{}, nil
}

// collect runs the search, and keeps the result up to date.
func (s *Search) collect(ctx context.Context, declared []fd.Var, result *Result) error {
	if o := s.objective; o != nil && s.sound() {
		_, greatest := o.merits()
		result.Bound = o.merit(greatest)
		s.brancher.NoteBound(result.Bound) // An earlier search may have left another.
	}
	for s.Next(ctx) {
		result.takeSolution(declared, s.objective)
		if s.report != nil {
			result.takeStats()
			s.report(new(*result))
		}
		if s.objective == nil {
			break
		}
		s.stopWithinGap(result.Bound)
	}
	result.takeStats()
	switch found := result.Status != Unknown; {
	case errors.Is(s.err, errCloseEnough):
		return nil
	case s.err != nil:
		return s.err
	case !found:
		result.Status, result.Bound, result.Core = Infeasible, 0, slices.Clone(s.core)
	case s.objective != nil || result.goal == nil: // Otherwise the store has asked for just any solution.
		result.Status, result.Bound = Optimal, result.Objective
	}
	return nil
}
