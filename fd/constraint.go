package fd

import (
	"runtime"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/grow"
)

// A Constraint is a source term and the function that posts it. Making one has
// no effect until it is given to [Store.Post].
type Constraint struct {
	// Term is what the trace shows, and what Post reads its arguments from.
	Term blocks.Term
	// Post narrows domains, attaches demons or posts other constraints.
	Post func(*Posting)
	// Origin is where the constraint stands in the source. Left empty, it is
	// the line that calls [Store.Post].
	Origin blocks.Origin
	// Label, which may be nil, tells it from others with the same origin.
	Label *blocks.Label
	// Style may ask Post for another way to prune. It holds for the inner constraints too.
	Style string
}

// An Operand is anything that can be an argument of a constraint: an integer,
// a variable, an expression, or a constraint to be reified.
type Operand interface {
	int | int64 | Var | blocks.Term | Constraint
}

// TermOf returns an operand as a term.
func TermOf[T Operand](operand T) blocks.Term {
	switch x := any(operand).(type) {
	case int:
		return blocks.Int(int64(x))
	case int64:
		return blocks.Int(x)
	case Var:
		return x.Term()
	case Constraint:
		return x.Term
	}
	return any(operand).(blocks.Term)
}

// ListOf returns operands as a list term.
func ListOf[T Operand](operands []T) blocks.Term {
	items := make([]blocks.Term, len(operands))
	for i, operand := range operands {
		items[i] = TermOf(operand)
	}
	return blocks.List(items...)
}

// Post adds constraints and propagates each to a fixpoint. It reports whether the
// store is still sound: if not, see [Store.Failed] and [Store.Err]. A model may
// ignore the result, since a search finds nothing in a failed store and returns
// a store's error.
func (s *Store) Post(constraints ...Constraint) bool {
	s.requireMade()
	s.retract()
	for _, c := range constraints {
		alive, before := s.alive(), s.variables
		if !alive && s.forgets {
			break
		}
		if c.Origin == (blocks.Origin{}) {
			c.Origin = s.caller()
		}
		if alive && s.admit != nil && !s.admit(c) {
			continue
		}
		if alive {
			s.askHandler()
			s.style = c.Style
			s.postOutermost(c)
		}
		if !s.forgets {
			s.journal = grow.Append(s.journal, journalEntry{c, before, s.variables, s.Get(s.decided) != 0})
		}
	}
	return !s.failed
}

// caller returns the line that called the function that calls caller.
func (s *Store) caller() blocks.Origin {
	var pc [1]uintptr
	runtime.Callers(3, pc[:])
	origin, known := s.callSites[pc[0]]
	if !known {
		frame, _ := runtime.CallersFrames([]uintptr{pc[0]}).Next()
		origin = blocks.Origin{File: frame.File, Line: frame.Line}
		s.callSites[pc[0]] = origin
	}
	return origin
}

type constraintRecord struct {
	term      blocks.Term
	number    int64  // Among the constraints with its functor.
	counts    *tally // Of its posting.
	outermost int32  // The constraint that the user posted; itself, unless it is an inner one.
	demons    int32
	label     *blocks.Label
	described *blocks.Constraint // Made when first recorded.
}

// post runs one new_ctr block.
func (s *Store) post(c Constraint, number int64) {
	outer, outerCounts := s.posting, s.counts
	index, firstDemon, firstPosition := height(s.constraints), len(s.demons), len(s.positions)
	record := constraintRecord{term: c.Term, number: number, counts: s.postingTally(c.Origin, c.Term.Name()), label: c.Label, outermost: index}
	if outer != none {
		record.outermost = s.constraints[outer].outermost
	}
	s.constraints = grow.Append(s.constraints, record)
	s.posting, s.counts = index, record.counts

	opened := s.recording
	if opened {
		s.emitAtWork(blocks.Event{Kind: blocks.BeginNewCtr})
	}
	s.postings++
	if c.Post == nil {
		s.blame(&ArgumentError{Expected: "a constraint with a Post function", Found: c.Term})
	} else {
		c.Post(&Posting{store: s, root: s.newPosition(position{parent: none})})
	}
	s.propagate()
	if opened {
		s.emitAtWork(blocks.Event{Kind: blocks.EndNewCtr, Result: s.postingResult(firstDemon)})
	}

	s.posting, s.counts = outer, outerCounts
	if len(s.demons) == firstDemon { // Nothing refers to the constraint any more.
		s.constraints, s.positions = s.constraints[:index], s.positions[:firstPosition]
	}
}

func (s *Store) postingResult(firstDemon int) blocks.Result {
	if s.err != nil || slices.ContainsFunc(s.states[firstDemon:], func(state demonState) bool { return state&entailed == 0 }) {
		return s.outcome(blocks.Delayed)
	}
	return s.outcome(blocks.Entailed)
}
