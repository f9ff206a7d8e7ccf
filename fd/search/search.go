// Package search finds the solutions of an [fd.Store] by depth-first labelling,
// and the best one by branch and bound.
//
// [Solutions] and [Best] suit a Go program. A [Search] can be left and resumed,
// which suits a front end that runs other code at each solution.
package search

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// An UnboundedError says that a variable to label has no finite domain.
type UnboundedError struct {
	Name   string
	Domain blocks.Set
	Origin blocks.Origin // Of the search.
}

func (e *UnboundedError) Error() string {
	return fmt.Sprintf("%v: cannot label %s: its domain %v is not finite", e.Origin, e.Name, e.Domain)
}

// A Search walks one search tree. The same store and options always give the same nodes.
type Search struct {
	store     *fd.Store
	brancher  *fd.Brancher
	origin    blocks.Origin
	vars      []fd.Var
	choice    VariableChoice
	order     Order
	branching Branching
	objective *objective

	stack []choicePoint
	first int   // The variables before this one are fixed.
	node  int64 // The node that the store is at.
	depth int
	// started is set by the first Next, and finished by the one that returns false.
	started, finished bool
	err               error
}

// A choicePoint is a node that has branches left.
type choicePoint struct {
	mark         fd.Mark
	tried        fd.Decision
	node         int64
	first, depth int
}

// New prepares a search that fixes vars. It does nothing until Next.
func New(store *fd.Store, vars []fd.Var, options ...Option) *Search {
	return newSearch(store, vars, options)
}

// newSearch must be called directly by an exported function, to find the user's line.
func newSearch(store *fd.Store, vars []fd.Var, options []Option) *Search {
	s := &Search{store: store, vars: slices.Clone(vars)}
	for _, option := range options {
		option.configure(s)
	}
	if s.origin == (blocks.Origin{}) {
		_, s.origin.File, s.origin.Line, _ = runtime.Caller(2)
	}
	s.brancher = store.NewBrancher(s.origin)
	return s
}

// Next brings the store to the next solution, and reports whether there is one.
// Between calls the caller may post constraints; they are undone. After false,
// see Err, and undo the store to a mark taken before the search.
func (s *Search) Next(ctx context.Context) bool {
	if s.finished {
		return false
	}
	if ctx.Done() != nil {
		defer s.store.StopWhen(ctx)()
	}
	found := s.advance()
	s.finished = !found
	if found {
		s.noteSolution()
	} else if s.err == nil {
		s.err = s.store.Err()
	}
	return found
}

// Exhausted reports whether it is certain, without more work, that Next would return false.
func (s *Search) Exhausted() bool { return s.started && len(s.stack) == 0 || s.finished }

// Err returns what ended the search early: the store's error, the cause of a
// cancellation, or an [*UnboundedError].
func (s *Search) Err() error { return s.err }

func (s *Search) advance() bool {
	sound := false // After a solution, go on as after a failure.
	if !s.started {
		s.started = true
		if sound = s.sound(); sound {
			s.err = s.checkVariables()
		}
	}
	for s.err == nil && s.store.Err() == nil {
		switch {
		case !sound && len(s.stack) == 0:
			return false
		case !sound:
			sound = s.backtrack()
		case s.solved():
			return true
		case s.first == len(s.vars) && s.objective.unbounded():
			s.err = s.unbounded(s.objective.x)
		default:
			d := s.firstBranch()
			s.stack = append(s.stack, choicePoint{s.store.Mark(), d, s.node, s.first, s.depth})
			sound = s.try(d)
		}
	}
	return false
}

func (s *Search) sound() bool { return !s.store.Failed() && s.store.Err() == nil }

func (s *Search) checkVariables() error {
	unknown := func(x fd.Var) bool { return !s.store.Has(x) }
	if slices.ContainsFunc(s.vars, unknown) || s.objective != nil && unknown(s.objective.x) {
		return fmt.Errorf("%v: %w", s.origin, fd.ErrUnknownVariable)
	}
	for _, x := range s.vars {
		if x.Min() == blocks.Inf || x.Max() == blocks.Sup {
			return s.unbounded(x)
		}
	}
	return nil
}

func (s *Search) unbounded(x fd.Var) error {
	return &UnboundedError{Name: x.Name(), Domain: x.Domain(), Origin: s.origin}
}

// backtrack tries the next branch of the newest choice point. Its last branch
// needs no mark, so a chain of refutations takes no memory.
func (s *Search) backtrack() bool {
	top := &s.stack[len(s.stack)-1]
	s.store.Undo(top.mark)
	s.node, s.first, s.depth = top.node, top.first, top.depth
	d, last := s.nextBranch(top.tried)
	if last {
		s.stack = s.stack[:len(s.stack)-1]
	} else {
		top.mark, top.tried = s.store.Mark(), d
	}
	return s.try(d)
}

// try makes one node, and reports whether the store is sound after it.
func (s *Search) try(d fd.Decision) bool {
	s.depth++
	s.node = s.brancher.Open(s.node, s.depth, d)
	if s.objective != nil {
		if bound, needed := s.objective.bound(); needed {
			s.brancher.Impose(bound)
		}
	}
	sound := s.sound()
	s.brancher.Close(sound && s.solved())
	return sound
}

func (s *Search) noteSolution() {
	s.brancher.CountSolution()
	if o := s.objective; o != nil {
		o.found, o.best = true, o.x.Min()
		s.brancher.NoteBest(o.x)
	}
}
