package fd

import (
	"errors"
	"fmt"

	"github.com/demonscope/demonscope/blocks"
)

// ErrOverflow is wrapped by the error for a value that the store cannot hold.
var ErrOverflow = errors.New("integer overflow")

// ErrUnknownVariable is wrapped by the error for a variable of another store,
// or one that an Undo has dropped.
var ErrUnknownVariable = errors.New("a variable is not in this store")

// An Error is a fault of one constraint.
type Error struct {
	Constraint blocks.Term // As it was given to [Store.Post].
	Origin     blocks.Origin
	Err        error
}

func (e *Error) Error() string {
	return fmt.Sprintf("%v: %v, in %.200s", e.Origin, e.Err, e.Constraint.Text())
}

func (e *Error) Unwrap() error { return e.Err }

// An ArgumentError says that part of a constraint's term is not what it must be.
type ArgumentError struct {
	Expected string // Such as "an integer".
	Found    blocks.Term
}

func (e *ArgumentError) Error() string {
	return fmt.Sprintf("expected %s, found %.200s", e.Expected, e.Found.Text())
}

// blame stops the store with a fault of the constraint at work.
func (s *Store) blame(err error) {
	at := s.constraintAtWork()
	if at == none {
		s.abort(err)
		return
	}
	c := &s.constraints[s.constraints[at].outermost]
	s.abort(&Error{Constraint: c.term, Origin: c.counts.origin, Err: err})
}

func (s *Store) constraintAtWork() int32 {
	if s.running != none {
		return s.demons[s.running].constraint
	}
	return s.posting
}

func (s *Store) overflow(slot int32) bool {
	s.blame(fmt.Errorf("%w: %s would have to lie beyond ±%d", ErrOverflow, s.names[slot].term.Name(), int64(blocks.MaxValue)))
	return false
}

func (s *Store) requireCount(method, name string, count int) {
	s.requireMade()
	if count < 0 {
		panic(fmt.Sprintf("fd: Store.%s was given the negative count %d for %s", method, count, name))
	}
}

func (s *Store) requireMade() {
	if s == nil || s.constants == nil {
		panic("fd: the Store is nil or zero; make one with fd.NewStore")
	}
}

// An invalidVar is the id of a Var whose domain cannot be read.
type invalidVar int64

func (id invalidVar) Error() string {
	if id == 0 {
		return "fd: the Var is zero; make one with a method of a Store, such as Int"
	}
	return fmt.Sprintf("fd: the Var %s was dropped by an Undo to a Mark from before it was made", blocks.Variable(int64(id), "").Name())
}

func (invalidVar) Unwrap() error { return ErrUnknownVariable }

// A tenancy says which search has changed the store, so that the next one does not take its leavings for the model.
type tenancy struct {
	state  Cell
	origin blocks.Origin // Of the outermost search.
}

// The states of a tenancy.
const vacant, searching, searched = 0, 1, 2

// Occupy notes that a search has begun, or that it has ended. An Undo takes that back.
func (b *Brancher) Occupy(ended bool) {
	s, t := b.store, &b.store.tenancy
	if s.Get(t.state) == vacant {
		t.origin = b.origin
	}
	if ended {
		s.Set(t.state, searched)
	} else {
		s.Set(t.state, searching)
	}
}

// Occupant reports whether a search has begun and not been undone, where it stands in the source, and whether it has ended.
func (b *Brancher) Occupant() (origin blocks.Origin, occupied, ended bool) {
	state := b.store.Get(b.store.tenancy.state)
	return b.store.tenancy.origin, state != vacant, state == searched
}
