package constraint

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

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

func compare[A, B fd.Operand](a A, relation Relation, b B) fd.Constraint {
	return fd.Constraint{Term: binary(string(relation), a, b), Post: postComparison}
}

// Eq requires a = b. Like the other comparisons, it takes expressions and can be reified.
func Eq[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, Equal, b) }

// Ne requires a ≠ b.
func Ne[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, NotEqual, b) }

// Lt requires a < b.
func Lt[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, Less, b) }

// Le requires a ≤ b.
func Le[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, LessEqual, b) }

// Gt requires a > b.
func Gt[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, Greater, b) }

// Ge requires a ≥ b.
func Ge[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, GreaterEqual, b) }

// Sum compares the sum of xs with total.
func Sum[X, T fd.Operand](xs []X, relation Relation, total T) fd.Constraint {
	return define(postComparison, "sum", fd.ListOf(xs), blocks.Atom(string(relation)), fd.TermOf(total))
}

// ScalarProduct compares the sum of each coefficient times its x with total.
func ScalarProduct[C int | int64, X, T fd.Operand](coefficients []C, xs []X, relation Relation, total T) fd.Constraint {
	return define(postComparison, "scalar_product",
		fd.ListOf(coefficients), fd.ListOf(xs), blocks.Atom(string(relation)), fd.TermOf(total))
}

// Unify requires two variables or integers to be equal. It is [Eq] under the
// functor =, for a front end whose language can unify them.
func Unify[A, B fd.Operand](a A, b B) fd.Constraint {
	return fd.Constraint{Term: binary("=", a, b), Post: func(p *fd.Posting) {
		postLinear(p, readDifference(p, p.Term()).form(Equal))
	}}
}

func isRelation(name string) bool {
	return slices.Contains([]Relation{Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual}, Relation(name))
}

func isComparison(t blocks.Term) bool {
	return t.Is("sum", 3) || t.Is("scalar_product", 4) || len(t.Args()) == 2 && isRelation(t.Name())
}

// postComparison posts a comparison, sum/3 or scalar_product/4.
func postComparison(p *fd.Posting) {
	term := p.Term().Term()
	if postEquatedFunction(p, term) || postExcludedDistance(p, term) {
		return
	}
	f := flattener{posting: p}
	if flat, rewritten := f.comparison(p.Term()); rewritten {
		p.Post(fd.Constraint{Term: flat, Post: postComparison}, nil)
	} else if p.OK() {
		postLinear(p, readComparison(p, p.Term()))
	}
}

// postEquatedFunction posts f(…) #= Z, where Z is a variable or an integer, and
// so needs no variable for the function's value. It reports whether term is of that shape.
func postEquatedFunction(p *fd.Posting, term blocks.Term) bool {
	if !term.Is(string(Equal), 2) {
		return false
	}
	callAt, resultAt := 0, 1
	if isAtomic(term.Args()[0]) {
		callAt, resultAt = 1, 0
	}
	call, result := term.Args()[callAt], term.Args()[resultAt]
	if !isFunction(call) || !isAtomic(result) || result.Kind() == blocks.IntTerm && !isValue(result.Int()) {
		return false
	}
	f := flattener{posting: p}
	flat, isLinear := f.arguments(call)
	switch {
	case isLinear && f.introduced == 0:
		return false
	case isLinear:
		p.Post(Eq(result, flat.term), nil)
	case !hasAtomicArgs(call):
		p.Post(Eq(result, f.primitive(flat.term)), nil)
	default:
		attachFunction(p, p.Arg(callAt+1), p.Arg(resultAt+1))
	}
	return true
}

// postExcludedDistance posts abs(E) #\= D as two disequalities, which can remove
// values inside a domain where the bounds of abs(E) cannot. It reports whether
// term is of that shape.
func postExcludedDistance(p *fd.Posting, term blocks.Term) bool {
	if !term.Is(string(NotEqual), 2) {
		return false
	}
	magnitude, other := term.Args()[0], term.Args()[1]
	if !magnitude.Is("abs", 1) {
		magnitude, other = other, magnitude
	}
	if !magnitude.Is("abs", 1) {
		return false
	}
	distance, isConstant := evaluate(other)
	if !isConstant || distance < 0 {
		return false
	}
	f := flattener{posting: p}
	difference := f.linear(magnitude.Args()[0]).term
	p.Post(Ne(difference, distance), nil)
	if distance > 0 {
		p.Post(Ne(difference, -distance), nil)
	}
	return true
}
