package constraint

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/logic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/rewriting"
)

func logicTopics() []posting.Topic {
	return []posting.Topic{
		logic.ClauseTopic(),
	}
}

// Iff requires a and b to be both true or both false. Here and in the other
// connectives, an operand is a variable or integer that is 0 or 1, a
// comparison, a [Sum], a [ScalarProduct], an [In], or another connective.
func Iff[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.Iff(a, b) }

// Implies requires b to be true if a is.
func Implies[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.Implies(a, b) }

// Or requires at least one of a and b to be true.
func Or[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.Or(a, b) }

// And requires both a and b to be true.
func And[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.And(a, b) }

// AnyOf is [Or] of any number of operands. It is false of none.
func AnyOf[T fd.Operand](operands ...T) fd.Constraint { return rewriting.AnyOf(fd.ListOf(operands)) }

// AllOf is [And] of any number of operands. It is true of none.
func AllOf[T fd.Operand](operands ...T) fd.Constraint { return rewriting.AllOf(fd.ListOf(operands)) }

// Xor requires exactly one of a and b to be true.
func Xor[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.Xor(a, b) }

// Not requires a to be false.
func Not[A fd.Operand](a A) fd.Constraint { return rewriting.Not(a) }

// Clause requires one of positive to be 1, or one of negative to be 0. All are 0 or 1.
func Clause[T fd.Operand](positive, negative []T) fd.Constraint {
	return rewriting.OfExpressions(logic.Clause(positive, negative), fd.ListOf(positive), fd.ListOf(negative))
}
