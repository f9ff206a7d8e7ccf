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

func requireCount(method, name string, count int) {
	if count < 0 {
		panic(fmt.Sprintf("fd: Store.%s was given the negative count %d for %s", method, count, name))
	}
}
