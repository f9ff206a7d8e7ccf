package constraint

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/rewriting"
	"github.com/demonscope/demonscope/fd/constraint/internal/sequence"
)

func sequenceTopics() []posting.Topic {
	return []posting.Topic{
		sequence.TableTopic(),
		sequence.RegularTopic(),
		sequence.CircuitTopic(),
		sequence.InverseTopic(),
		sequence.LexTopic(),
		sequence.PrecedeTopic(),
		sequence.IncreasingTopic(),
		sequence.SortingTopic(),
		sequence.SlidingSumTopic(),
	}
}

// Table requires each of tuples to equal one of rows. It removes from a tuple
// every value that is in no row that still fits. The tuples of one call share the
// work of indexing the rows.
func Table[T fd.Operand](tuples [][]T, rows [][]int64) fd.Constraint {
	return rewriting.OfExpressions(sequence.Table(tuples, rows), posting.ListOfLists(tuples))
}

// A Transition lets an automaton go from one state to another by reading a symbol.
type Transition struct {
	From   int
	Symbol int64
	To     int
}

// Regular requires xs to spell a word that takes an automaton from the state start
// to one of finals. The automaton may be nondeterministic. Unless a variable is
// repeated, it removes every value that is in no such word.
func Regular[T fd.Operand](xs []T, start int, transitions []Transition, finals ...int) fd.Constraint {
	converted := make([]sequence.Transition, len(transitions))
	for i, t := range transitions {
		converted[i] = sequence.Transition(t)
	}
	return rewriting.OfExpressions(sequence.Regular(xs, start, converted, finals...), fd.ListOf(xs))
}

// Circuit requires successors to form one tour of the nodes 1..len(successors), in
// which node i is followed by successors[i-1]. A single node follows itself.
func Circuit[T fd.Operand](successors []T) fd.Constraint {
	return ofExpressions(sequence.Circuit(successors))
}

// Subcircuit is like [Circuit], but a node that is its own successor stays out
// of the tour. All may do so.
func Subcircuit[T fd.Operand](successors []T) fd.Constraint {
	return ofExpressions(sequence.Subcircuit(successors))
}

// Inverse requires xs and ys to be permutations of 1..len(xs) that undo each other:
// xs[i-1] is j just when ys[j-1] is i. Unless a variable is repeated, it removes
// every value that is in no solution.
func Inverse[X, Y fd.Operand](xs []X, ys []Y) fd.Constraint {
	return ofExpressions(sequence.Inverse(xs, ys))
}

// Circuit0 is [Circuit] counted from 0, as Go does: node i is followed by node successors[i].
func Circuit0[T fd.Operand](successors []T) fd.Constraint {
	return ofExpressions(rewriting.Circuit0(fd.ListOf(successors)))
}

// Subcircuit0 is [Subcircuit] counted from 0.
func Subcircuit0[T fd.Operand](successors []T) fd.Constraint {
	return ofExpressions(rewriting.Subcircuit0(fd.ListOf(successors)))
}

// Inverse0 is [Inverse] counted from 0: xs[i] is j just when ys[j] is i.
func Inverse0[X, Y fd.Operand](xs []X, ys []Y) fd.Constraint {
	return ofExpressions(rewriting.Inverse0(fd.ListOf(xs), fd.ListOf(ys)))
}

// LexChain requires each of lists to stand in a lexicographic relation to the next: [Less] or
// [LessEqual]. A proper prefix comes before the list that it begins. Unless a variable
// is repeated, it removes every value that two neighbouring lists rule out.
func LexChain[T fd.Operand](lists [][]T, relation Relation) fd.Constraint {
	return rewriting.OfExpressions(sequence.LexChain(lists, posting.Relation(relation)), posting.ListOfLists(lists))
}

// ValuePrecedeChain lets each of values, from the second on, occur in xs only after the
// one before it has. Other values are free. Unless a variable is repeated, it removes
// every value that is in no solution.
func ValuePrecedeChain[T fd.Operand](values []int64, xs []T) fd.Constraint {
	return rewriting.OfExpressions(sequence.ValuePrecedeChain(values, xs), fd.ListOf(xs))
}

// Chain requires each of xs to stand in a relation to the next: any but [NotEqual].
// With [LessEqual] the list is increasing, and with [Greater] strictly decreasing.
func Chain[T fd.Operand](xs []T, relation Relation) fd.Constraint {
	return rewriting.OfExpressions(sequence.Chain(xs, posting.Relation(relation)), fd.ListOf(xs))
}

// SlidingSum requires every width neighbours in xs to add up to at least low and at most high,
// as in "four or five shifts in any seven days". A list shorter than width is free.
// It prunes bounds, by each window and by the running totals from the start of the list.
func SlidingSum[T fd.Operand](low, high int64, width int, xs []T) fd.Constraint {
	return rewriting.OfExpressions(sequence.SlidingSum(low, high, width, xs), fd.ListOf(xs))
}
