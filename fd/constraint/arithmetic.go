package constraint

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/rewriting"
)

func arithmeticTopics() []posting.Topic {
	return []posting.Topic{
		arithmetic.DomainTopic(),
		arithmetic.LinearTopic(),
		arithmetic.FunctionTopic(),
		arithmetic.ImageTopic(),
		arithmetic.BitFunctionTopic(),
		arithmetic.ReificationTopic(),
		arithmetic.ElementTopic(),
		arithmetic.ExtremumTopic(),
	}
}

// A Relation compares two expressions.
type Relation string

// The relations.
const (
	Equal        Relation = "#="
	NotEqual     Relation = `#\=`
	Less         Relation = "#<"
	LessEqual    Relation = "#=<"
	Greater      Relation = "#>"
	GreaterEqual Relation = "#>="
)

// In keeps x within set. It can be reified.
func In[T fd.Operand](x T, set blocks.Set) fd.Constraint {
	return rewriting.OfExpressions(arithmetic.In(x, set), fd.TermOf(x))
}

// AllIn keeps each of xs within set.
func AllIn[T fd.Operand](xs []T, set blocks.Set) fd.Constraint {
	return rewriting.OfExpressions(arithmetic.AllIn(xs, set), fd.ListOf(xs))
}

// Eq requires a = b. Like the other comparisons, it takes expressions and can be reified.
func Eq[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.Eq(a, b) }

// Ne requires a ≠ b.
func Ne[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.Ne(a, b) }

// Lt requires a < b.
func Lt[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.Lt(a, b) }

// Le requires a ≤ b.
func Le[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.Le(a, b) }

// Gt requires a > b.
func Gt[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.Gt(a, b) }

// Ge requires a ≥ b.
func Ge[A, B fd.Operand](a A, b B) fd.Constraint { return rewriting.Ge(a, b) }

// Sum compares the sum of xs with total.
func Sum[X, T fd.Operand](xs []X, relation Relation, total T) fd.Constraint {
	return rewriting.Sum(xs, posting.Relation(relation), total)
}

// ScalarProduct compares the sum of each coefficient times its x with total.
func ScalarProduct[C int | int64, X, T fd.Operand](coefficients []C, xs []X, relation Relation, total T) fd.Constraint {
	return rewriting.ScalarProduct(coefficients, xs, posting.Relation(relation), total)
}

// Unify requires two variables or integers to be equal. It is [Eq] under the
// functor =, for a front end whose language can unify them.
func Unify[A, B fd.Operand](a A, b B) fd.Constraint { return arithmetic.Unify(a, b) }

// Element requires y to equal the entry of list at index x, counted from 1.
// It compares entries with the bounds of y, not with its holes.
func Element[X, E, Y fd.Operand](x X, list []E, y Y) fd.Constraint {
	return ofExpressions(arithmetic.Element(x, list, y))
}

// ElementDomain is [Element] with domain consistency, after Van Hentenryck and
// Carillon, "Generality versus specificity" (AAAI 1988): it also follows the holes
// of y and of the entries.
func ElementDomain[X, E, Y fd.Operand](x X, list []E, y Y) fd.Constraint {
	return rewriting.OfExpressions(arithmetic.ElementDomain(x, list, y), fd.TermOf(x), fd.ListOf(list), fd.TermOf(y))
}

// Element0 requires y to equal list[x]. It is [ElementDomain] counted from 0, as Go does.
func Element0[X, E, Y fd.Operand](x X, list []E, y Y) fd.Constraint {
	return ofExpressions(rewriting.Element0(fd.TermOf(x), fd.ListOf(list), fd.TermOf(y)))
}

// Maximum requires result to be the greatest of xs, of which there must be at least one.
func Maximum[R, T fd.Operand](result R, xs []T) fd.Constraint {
	return ofExpressions(arithmetic.Maximum(result, xs))
}

// Minimum requires result to be the least of xs, of which there must be at least one.
func Minimum[R, T fd.Operand](result R, xs []T) fd.Constraint {
	return ofExpressions(arithmetic.Minimum(result, xs))
}
