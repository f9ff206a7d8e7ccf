package search

// Fixing the searched variables proves nothing while constraints on others are undecided. A completion
// looks for one assignment of those others: by an inner search for the finite ones, and by trying a few
// values for each open one. Each inner search completes its own solutions, until nothing is undecided.

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/fd"
)

const (
	// An open variable gets so many guesses, and all of one completion's get maxWrongGuesses.
	guessesPerVariable = 128
	maxWrongGuesses    = 10_000
)

// A completion is shared by a search and its inner searches.
type completion struct {
	began        *fd.Mark // Nil if the latest solution needed none.
	depth        int      // Of the inner searches at work.
	wrongGuesses int
	doubt        error // Why finding none proves nothing.
}

// held returns the variables that a solution of the search still needs values for.
func (s *Search) held() []fd.Var {
	if s.completion == nil {
		return nil
	}
	return s.brancher.Undecided()
}

// complete reports whether the solution at hand extends to all constraints, and if so leaves the store there.
func (s *Search) complete() bool {
	c, held := s.completion, s.held()
	if c == nil {
		return true
	}
	if c.depth == 0 {
		*c = completion{}
		if len(held) > 0 {
			c.began = new(s.store.Mark())
		}
	}
	if len(held) == 0 {
		return true
	}
	c.depth++
	found := s.assign(held)
	c.depth--
	if !found && (c.depth == 0 || c.wrongGuesses >= maxWrongGuesses) {
		s.err = cmp.Or(s.store.Err(), c.doubt)
	}
	return found
}

// assign takes the finite variables first, since they may bound the others.
func (s *Search) assign(held []fd.Var) bool {
	const base, scale = 1.5, 100
	first := held[0]
	finite := slices.DeleteFunc(held, isOpen)
	if len(finite) == 0 {
		return s.guess(first)
	}
	inner := s.inner(finite)
	inner.phases[0].choice, inner.phases[0].branching, inner.restarts.limit = Adaptive, Bisect, Geometric(base, scale)
	return inner.advance()
}

// inner returns a search below the node at hand.
func (s *Search) inner(vars []fd.Var) *Search {
	inner := &Search{store: s.store, brancher: s.brancher, origin: s.origin, completion: s.completion}
	Then(vars).configure(inner)
	inner.rootNode, inner.node, inner.rootDepth = s.node, s.node, s.rootDepth+s.depth
	return inner
}

// guess only ever fixes x. To cut a part off its domain could set bounds creeping for ever.
func (s *Search) guess(x fd.Var) bool {
	c := s.completion
	for _, value := range guesses(x) {
		mark, inner := s.store.Mark(), s.inner(nil)
		if inner.try(fd.Decision{Var: x, Value: value}, nil) && inner.complete() {
			return true
		}
		if s.store.Err() != nil {
			return false
		}
		s.store.Undo(mark)
		c.wrongGuesses++
		if c.wrongGuesses >= maxWrongGuesses {
			break
		}
	}
	c.doubt = s.unbounded(x)
	return false
}

// guesses returns the values of x that are nearest to zero.
func guesses(x fd.Var) (values []int64) {
	below, above := x.Previous(-1), x.Next(0)
	for len(values) < guessesPerVariable && (isValue(below) || isValue(above)) {
		if isValue(above) && (!isValue(below) || above <= -below) {
			values, above = append(values, above), x.Next(above+1)
		} else {
			values, below = append(values, below), x.Previous(below-1)
		}
	}
	return values
}

// hasStrayed reports whether a free search has decided on other variables than its own on the way to a
// solution. A search within the loop over its solutions would then miss some of their completions.
func (s *Search) hasStrayed() bool {
	if s.free == nil || s.free.enumerates || s.completion == nil || s.solving {
		return false
	}
	searched := make([]bool, s.indexBound())
	for _, x := range s.vars {
		searched[x.Index()] = true
	}
	return slices.ContainsFunc(s.stack, func(c choicePoint) bool {
		x := c.tried.Var
		return (x.Index() >= len(searched) || !searched[x.Index()]) && (s.objective == nil || x != s.objective.x) && !slices.Contains(s.assumptions, c.tried)
	})
}

// retraceOwn sets out for the solution at hand again, by way of the search's own variables.
func (s *Search) retraceOwn() {
	vars := slices.Clip(s.vars)
	if s.objective != nil {
		vars = append(vars, s.objective.x)
	}
	s.hints = mapped(vars, func(x fd.Var) fd.Decision { return fd.Decision{Var: x, Value: x.Min()} })
	s.returnTo(0)
	s.book()
	f := s.free
	s.floor, s.hinted, f.assumed = 0, 0, f.assumed[:0]
	s.restarts.patience, f.runPatience, f.booked.Failures = 1, 1, -1 // No failure is to come, and no restart may.
}
