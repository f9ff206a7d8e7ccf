// Package constraint has Demonscope's constraints, each with named methods and
// explanations. They use nothing but the public API of package fd.
//
// A constructor builds the term that a Prolog program would have written, so a
// Go model is traced just like a Prolog one:
//
//	store.Post(constraint.Ne(x, constraint.Add(y, 1))) // x #\= y+1
//
// Wherever a constructor takes an [fd.Operand], that may be an integer, a variable or an expression.
//
// The constraints come in families: arithmetic, logic, counting, sequence and
// scheduling. Each has an example here, and its demons in a package under internal.
package constraint

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/rewriting"
)

// SWIStyle is a Style for an [fd.Constraint]. It prunes as SWI-Prolog does where that differs: sums and
// products keep holes, element/3 is domain consistent, and circuit/1 only checks the graph. A search
// that picks variables by their domains then finds solutions in the same order as there.
const SWIStyle = posting.SWIStyle

// A Definition is how to post the terms of one functor. A front end that has
// terms already makes its constraints from these.
type Definition struct {
	Functor string
	Arity   int
	Post    func(*fd.Posting)
}

// Definitions lists every constraint of this package, under its Prolog names.
func Definitions() (all []Definition) {
	for _, topic := range topics() {
		for _, definition := range topic.Definitions {
			all = append(all, Definition(definition))
		}
	}
	return all
}

// A Predicate is how to post the terms of a FlatZinc predicate. In those terms
// an array is a list, a Boolean is 0 or 1, and a set is written as [In] has it.
type Predicate struct {
	// Signature gives the name and the types: "int_lin_le([int], [var int], int)".
	// A type is int, bool, set, var int or var bool, or an array of one in brackets.
	Signature string
	Post      func(*fd.Posting)
	// PostValue, PostBounds and PostDomain replace Post under the annotation
	// that asks for that consistency. They may be nil.
	PostValue, PostBounds, PostDomain func(*fd.Posting)
}

// Predicates lists the FlatZinc builtins, and the global constraints that
// Demonscope's MiniZinc library declares.
func Predicates() (all []Predicate) {
	for _, topic := range topics() {
		for _, predicate := range topic.Predicates {
			all = append(all, Predicate(predicate))
		}
	}
	return all
}

// ofExpressions takes a constraint whose arguments are all operands, or lists of them.
func ofExpressions(c fd.Constraint) fd.Constraint {
	return rewriting.OfExpressions(c, c.Term.Args()...)
}

// topics is in the order of the manual.
func topics() []posting.Topic {
	return slices.Concat(arithmeticTopics(), logicTopics(), countingTopics(), sequenceTopics(), schedulingTopics(), []posting.Topic{rewriting.RewrittenTopic()})
}
