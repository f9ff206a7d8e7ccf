package fd

import (
	"context"
	"errors"
	"slices"

	"github.com/demonscope/demonscope/fd/internal/learning"
)

// ErrForgotten is the error of a copy of a store that has [Options.Forget].
var ErrForgotten = errors.New("the store cannot be copied, since it was made with Options.Forget")

// A journalEntry is a constraint as it was given to [Store.Post].
type journalEntry struct {
	Constraint
	// Posting has made the variables whose ids are above before, up to after.
	before, after int64
	belowDecision bool
}

func isBelowDecision(e journalEntry) bool { return e.belowDecision }

// Copy returns a new store with the same variables, in which it posts the same constraints again, in their order.
// It has even those that came after a failure. It has none of a search's decisions, and
// makes its own of the variables that constraints have made for themselves.
//
// The terms of the variables are the same in both stores, so a constraint can be given to either, provided that its
// Post function reads the variables from the [Posting]. Several goroutines may copy a store that nothing changes.
func (s *Store) Copy(options Options) *Store {
	c := NewStore(options)
	if s.forgets {
		c.abort(ErrForgotten)
		return c
	}
	c.Grow(len(s.vars), len(s.constraints))
	given := s.givenVars()
	declare := func(upTo int64) {
		for ; len(given) > 0 && given[0].id <= upTo; given = given[1:] {
			c.variables = given[0].id
			c.newSlot(variable{min: unbounded.Min, max: unbounded.Max}, given[0].Term())
		}
		c.variables = max(c.variables, upTo)
	}
	// Under other domains a constraint may make more variables, whose ids must not be taken.
	if options.Admit != nil || slices.ContainsFunc(s.journal, isBelowDecision) {
		declare(s.variables)
	}
	for i := range s.journal {
		declare(s.journal[i].before)
		c.Post(s.journal[i].Constraint)
	}
	declare(s.variables)
	return c
}

// givenVars returns the valid variables that no constraint has made, oldest first.
func (s *Store) givenVars() (vars []Var) {
	journal := s.journal
	for x := range s.Vars() {
		for len(journal) > 0 && journal[0].after < x.id {
			journal = journal[1:]
		}
		if len(journal) == 0 || x.id <= journal[0].before {
			vars = append(vars, x)
		}
	}
	return vars
}

// In returns the variable of a copy of its store that stands for x, or the other way round.
// It returns the zero Var for one that a constraint has made for itself.
func (x Var) In(other *Store) Var {
	if y, found := other.VarOf(x.Term()); found {
		return y
	}
	return Var{}
}

// A crew is what a search needs of its store to have strategies and workers.
type crew struct{ *Store }

// Crew is for package search alone.
//
//nolint:revive // What it returns is to stay out of the public interface.
func (b *Brancher) Crew(learning.Key) crew { return crew{b.store} }

// Worker returns [Options.Worker].
func (c crew) Worker() int { return c.worker }

// CanCopy reports whether a copy would be just like the store, which it is not below another search's decision.
func (c crew) CanCopy() (bool, error) {
	if c.forgets {
		return false, ErrForgotten
	}
	return c.Get(c.decided) == 0 && c.learner == nil, nil
}

// Copy returns the store of another worker. If ctx ends first, that has an error.
func (c crew) Copy(ctx context.Context, worker int) *Store {
	var release func()
	defer func() { release() }()
	return c.Store.Copy(Options{SingleQueue: c.singleQueue, Forget: true, Worker: worker, Created: func(s *Store) { release = s.StopWhen(ctx) }})
}

// Interrupted reports whether the store has an error, such as a cancellation. It is for a search that waits.
func (c crew) Interrupted() bool {
	if c.attention.Load() {
		c.attend()
	}
	return c.err != nil
}

// Show fixes variables to values that are known to be a solution. No demon or clause hears of it, so nothing
// may be left that could wake them. Unless it is traced, it works on a store that has been cancelled.
func (c crew) Show(b *Brancher, vars []Var, values []int64, traced bool) {
	learner := c.learner
	c.recording = traced && c.askHandler()
	c.learner, c.watched, b.quiet = nil, c.recording, true
	for i, x := range vars {
		if c.Has(x) && !x.Fixed() && isValue(values[i]) {
			b.Impose(Decision{Var: x, Value: values[i]})
		}
	}
	c.learner, c.watched, b.quiet = learner, c.recording || learner != nil, false
}

// forgetChanges lets the latest narrowings wake nobody.
func (s *Store) forgetChanges() {
	for _, slot := range s.changed {
		s.vars[slot].pending = 0
	}
	s.changed = s.changed[:0]
}
