package rewriting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/logic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

func connect[A, B fd.Operand](a A, connective string, b B) fd.Constraint {
	return fd.Constraint{Term: posting.Binary(connective, a, b), Post: postFormula}
}

// Iff requires a and b to be both true or both false.
func Iff[A, B fd.Operand](a A, b B) fd.Constraint { return connect(a, logic.Equivalence, b) }

// Implies requires b to be true if a is.
func Implies[A, B fd.Operand](a A, b B) fd.Constraint { return connect(a, logic.Implication, b) }

// Or requires at least one of a and b to be true.
func Or[A, B fd.Operand](a A, b B) fd.Constraint { return connect(a, logic.Disjunction, b) }

// And requires both a and b to be true.
func And[A, B fd.Operand](a A, b B) fd.Constraint { return connect(a, logic.Conjunction, b) }

// Xor requires exactly one of a and b to be true.
func Xor[A, B fd.Operand](a A, b B) fd.Constraint { return connect(a, logic.ExclusiveOr, b) }

// Not requires a to be false.
func Not[A fd.Operand](a A) fd.Constraint {
	return posting.Define(postFormula, logic.Negation, fd.TermOf(a))
}

const anyOf, allOf = "any_of", "all_of"

// AnyOf requires at least one of a list of formulas to be true.
func AnyOf(formulas blocks.Term) fd.Constraint {
	return posting.Define(rewriting(func(r rewriter) {
		r.post(logic.Clause(mapTerms(r.Arg(1).Term().Args(), r.truthOf), nil))
	}), anyOf, formulas)
}

// AllOf requires each of a list of formulas to be true.
func AllOf(formulas blocks.Term) fd.Constraint {
	return posting.Define(rewriting(func(r rewriter) {
		for _, formula := range r.Arg(1).Term().Args() {
			r.require(formula)
		}
	}), allOf, formulas)
}

func isListConnective(t blocks.Term) bool {
	return (t.Is(anyOf, 1) || t.Is(allOf, 1)) && t.Args()[0].Kind() == blocks.ListTerm
}

// postFormula rewrites a formula, by inner constraints, until it is one connective
// of variables and integers, perhaps with its truth, or one reified condition.
func postFormula(p *fd.Posting) {
	root := p.Term()
	t := root.Term()
	if t.Is(logic.Equivalence, 2) && posting.IsAtomic(t.Args()[0]) != posting.IsAtomic(t.Args()[1]) {
		truth, formula := p.Arg(1), p.Arg(2)
		if !posting.IsAtomic(truth.Term()) {
			truth, formula = formula, truth
		}
		postReification(p, truth, formula)
		return
	}
	f := flattener{posting: p}
	switch {
	case posting.HasAtomicArgs(t):
		logic.AttachGate(p, root)
	case t.Is(logic.Disjunction, 2) && postAsMembership(p, t):
	case t.Is(logic.Conjunction, 2):
		postTrue(p, t.Args()[0])
		postTrue(p, t.Args()[1])
	case t.Is(logic.Equivalence, 2):
		p.Post(Iff(f.truthOf(t.Args()[0]), t.Args()[1]), nil)
	default:
		p.Post(fd.Constraint{Term: f.connective(t), Post: postFormula}, nil)
	}
}

// postAsMembership reports whether a disjunction only lists values of one variable, as X #= 1 #\/ X #= 3 does.
func postAsMembership(p *fd.Posting, disjunction blocks.Term) bool {
	var x blocks.Term
	var values []int64
	for pending := []blocks.Term{disjunction}; len(pending) > 0; {
		t := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if t.Is(logic.Disjunction, 2) {
			pending = append(pending, t.Args()...)
			continue
		} else if !t.Is("#=", 2) {
			return false
		}
		variable, value := t.Args()[0], t.Args()[1]
		if value.Kind() == blocks.VarTerm {
			variable, value = value, variable
		}
		if variable.Kind() != blocks.VarTerm || value.Kind() != blocks.IntTerm || !posting.IsValue(value.Int()) || values != nil && variable.ID() != x.ID() {
			return false
		}
		x, values = variable, append(values, value.Int())
	}
	p.Post(arithmetic.In(x, blocks.Values(values...)), nil)
	return true
}

// connective replaces the formulas under a connective by their truths.
func (f *flattener) connective(t blocks.Term) blocks.Term {
	return f.mapArgs(t, func(_ int, operand blocks.Term) blocks.Term {
		if posting.IsAtomic(operand) {
			return operand
		}
		return f.truthOf(operand)
	})
}

func postTrue(p *fd.Posting, t blocks.Term) {
	switch {
	case logic.IsConnective(t):
		p.Post(fd.Constraint{Term: t, Post: postFormula}, nil)
	case isComparison(t):
		p.Post(fd.Constraint{Term: t, Post: postComparison}, nil)
	case arithmetic.IsMembership(t):
		p.Post(fd.Constraint{Term: t, Post: arithmetic.PostMembership}, nil)
	default:
		p.Post(Iff(1, t), nil)
	}
}

func postReification(p *fd.Posting, truth, formula fd.Subterm) {
	f := flattener{posting: p, reified: true}
	switch t := formula.Term(); {
	case logic.IsConnective(t) && posting.HasAtomicArgs(t):
		logic.AttachGate(p, formula, truth.Occurrence())
	case logic.IsConnective(t):
		p.Post(Iff(truth.Term(), f.connective(t)), nil)
	case arithmetic.IsMembership(t):
		arithmetic.AttachReifiedMembership(p, truth, formula)
	case isComparison(t):
		flat, rewritten := f.comparison(formula)
		if !rewritten {
			arithmetic.AttachReifiedComparison(p, truth, formula)
			return
		}
		for _, guard := range f.guards {
			flat = And(guard, flat).Term
		}
		p.Post(Iff(truth.Term(), flat), nil)
	default:
		if equivalent, known := globalFormula(rewriter{p}, formula); known {
			p.Post(Iff(truth.Term(), equivalent), nil)
		} else {
			formula.Reject("a constraint that can be reified")
		}
	}
}
