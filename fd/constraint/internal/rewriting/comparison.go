package rewriting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

func compare[A, B fd.Operand](a A, relation posting.Relation, b B) fd.Constraint {
	return fd.Constraint{Term: posting.Binary(string(relation), a, b), Post: postComparison}
}

// Eq requires a = b.
func Eq[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, posting.Equal, b) }

// Ne requires a ≠ b.
func Ne[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, posting.NotEqual, b) }

// Lt requires a < b.
func Lt[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, posting.Less, b) }

// Le requires a ≤ b.
func Le[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, posting.LessEqual, b) }

// Gt requires a > b.
func Gt[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, posting.Greater, b) }

// Ge requires a ≥ b.
func Ge[A, B fd.Operand](a A, b B) fd.Constraint { return compare(a, posting.GreaterEqual, b) }

// Sum compares the sum of xs with total.
func Sum[X, T fd.Operand](xs []X, relation posting.Relation, total T) fd.Constraint {
	return posting.Define(postComparison, "sum", fd.ListOf(xs), blocks.Atom(string(relation)), fd.TermOf(total))
}

// ScalarProduct compares the sum of each coefficient times its x with total.
func ScalarProduct[C int | int64, X, T fd.Operand](coefficients []C, xs []X, relation posting.Relation, total T) fd.Constraint {
	return posting.Define(postComparison, "scalar_product",
		fd.ListOf(coefficients), fd.ListOf(xs), blocks.Atom(string(relation)), fd.TermOf(total))
}

func isComparison(t blocks.Term) bool {
	return t.Is("sum", 3) || t.Is("scalar_product", 4) || len(t.Args()) == 2 && posting.IsRelation(t.Name())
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
		arithmetic.PostLinearComparison(p)
	}
}

// postEquatedFunction posts f(…) #= Z, where Z is a variable or an integer, and
// so needs no variable for the function's value. It reports whether term is of that shape.
func postEquatedFunction(p *fd.Posting, term blocks.Term) bool {
	if !term.Is(string(posting.Equal), 2) {
		return false
	}
	callAt, resultAt := 0, 1
	if posting.IsAtomic(term.Args()[0]) {
		callAt, resultAt = 1, 0
	}
	call, result := term.Args()[callAt], term.Args()[resultAt]
	if !arithmetic.IsFunction(call) || !posting.IsAtomic(result) || result.Kind() == blocks.IntTerm && !posting.IsValue(result.Int()) {
		return false
	}
	f := flattener{posting: p}
	flat, isLinear := f.arguments(call)
	switch {
	case isLinear && f.introduced == 0:
		return false
	case isLinear:
		p.Post(Eq(result, flat.term), nil)
	case !posting.HasAtomicArgs(call):
		p.Post(Eq(result, f.primitive(flat.term)), nil)
	default:
		arithmetic.AttachFunction(p, p.Arg(callAt+1), p.Arg(resultAt+1))
	}
	return true
}

// postExcludedDistance posts abs(E) #\= D as two disequalities, which can remove
// values inside a domain where the bounds of abs(E) cannot. It reports whether
// term is of that shape.
func postExcludedDistance(p *fd.Posting, term blocks.Term) bool {
	if !term.Is(string(posting.NotEqual), 2) {
		return false
	}
	magnitude, other := term.Args()[0], term.Args()[1]
	if !magnitude.Is("abs", 1) {
		magnitude, other = other, magnitude
	}
	if !magnitude.Is("abs", 1) {
		return false
	}
	distance, isConstant := arithmetic.Evaluate(other)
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
