// Package oracle says whether an assignment satisfies one of Demonscope's own
// constraints. It works from the definitions, in unbounded integers, and shares
// no code with the demons, so tests can hold the two against each other.
//
// Each family of constraints has a file, with a switch from "functor/arity" to a meaning.
package oracle

import (
	"slices"
	"strconv"

	"github.com/demonscope/demonscope/blocks"
)

// An Assignment gives each variable its value.
type Assignment func(variable blocks.Term) int64

// Satisfied reports whether the assignment satisfies constraint, and whether
// the oracle could read all of it that mattered.
func Satisfied(constraint blocks.Term, assignment Assignment) (satisfied, known bool) {
	// A user's constraint may share a name with ours, and have arguments of any other shape.
	defer func() {
		if recover() != nil {
			satisfied, known = false, false
		}
	}()
	j := judge{assignment: assignment}
	satisfied = j.holds(constraint)
	return satisfied && !j.notBoolean, !j.unknown
}

// Knows reports whether the oracle has a meaning for a functor.
func Knows(functor string, arity int) bool { return meaningOf(functor, arity) != nil }

// A meaning says whether a constraint holds of its arguments.
type meaning func(arguments) bool

func meaningOf(functor string, arity int) meaning {
	indicator := functor + "/" + strconv.Itoa(arity)
	for _, family := range [...]func(string) meaning{arithmetic, logic, counting, sequence, scheduling, rewriting, goOnly} {
		if found := family(indicator); found != nil {
			return found
		}
	}
	return flatZinc(functor, arity)
}

type judge struct {
	assignment Assignment
	unknown    bool
	notBoolean bool // A truth value was neither 0 nor 1, which no connective can mend.
}

func (j *judge) holds(t blocks.Term) bool {
	if t.Kind() == blocks.IntTerm || t.Kind() == blocks.VarTerm {
		value := j.number(t)
		j.notBoolean = j.notBoolean || value != 0 && value != 1
		return value == 1
	}
	found := meaningOf(t.Name(), len(t.Args()))
	if found == nil {
		j.unknown = true
		return false
	}
	return found(j.argumentsOf(t))
}

// number reads a variable or an integer.
func (j *judge) number(t blocks.Term) int64 {
	if t.Kind() == blocks.VarTerm {
		return j.assignment(t)
	}
	j.unknown = j.unknown || t.Kind() != blocks.IntTerm
	return t.Int()
}

func bit(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

func each[S, T any](items []S, convert func(S) T) []T {
	converted := make([]T, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func count[T any](items []T, holds func(T) bool) (total int64) {
	for _, item := range items {
		total += bit(holds(item))
	}
	return total
}

// everyPair reports whether holds is true of each item with each later one.
func everyPair[T any](items []T, holds func(a, b T) bool) bool {
	for i, a := range items {
		if !all(items[i+1:], func(b T) bool { return holds(a, b) }) {
			return false
		}
	}
	return true
}
