package posting

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// Define makes a constraint from a term and the function that posts it.
func Define(post func(*fd.Posting), functor string, args ...blocks.Term) fd.Constraint {
	return fd.Constraint{Term: blocks.Compound(functor, args...), Post: post}
}

// Binary makes a term of two operands.
func Binary[A, B fd.Operand](functor string, a A, b B) blocks.Term {
	return blocks.Compound(functor, fd.TermOf(a), fd.TermOf(b))
}

// ListOfLists makes a list with a list for each of lists.
func ListOfLists[T fd.Operand](lists [][]T) blocks.Term {
	terms := make([]blocks.Term, len(lists))
	for i, list := range lists {
		terms[i] = fd.ListOf(list)
	}
	return blocks.List(terms...)
}

// IsAtomic reports whether t is a variable or an integer.
func IsAtomic(t blocks.Term) bool { return t.Kind() == blocks.IntTerm || t.Kind() == blocks.VarTerm }

// HasAtomicArgs reports whether all arguments of t are variables or integers.
func HasAtomicArgs(t blocks.Term) bool {
	return !slices.ContainsFunc(t.Args(), func(arg blocks.Term) bool { return !IsAtomic(arg) })
}
