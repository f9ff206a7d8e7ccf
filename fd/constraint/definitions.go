// Package constraint has Demonscope's constraints, each with named methods and
// explanations. They use nothing but the public API of package fd.
//
// A constructor builds the term that a Prolog program would have written, so a
// Go model is traced just like a Prolog one:
//
//	store.Post(constraint.Ne(x, constraint.Add(y, 1))) // x #\= y+1
package constraint

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A Definition is how to post the terms of one functor. A front end that has
// terms already makes its constraints from these.
type Definition struct {
	Functor string
	Arity   int
	Post    func(*fd.Posting)
}

// Definitions lists every constraint of this package.
func Definitions() []Definition {
	return []Definition{
		{"in", 2, postMembership},
		{"in_set", 2, postMembership},
		{"ins", 2, postIns},
		{"domain", 3, postDomain},
		{string(Equal), 2, postComparison},
		{string(NotEqual), 2, postComparison},
		{string(Less), 2, postComparison},
		{string(LessEqual), 2, postComparison},
		{string(Greater), 2, postComparison},
		{string(GreaterEqual), 2, postComparison},
		{"sum", 3, postComparison},
		{"scalar_product", 4, postComparison},
		{iff, 2, postFormula},
		{implies, 2, postFormula},
		{impliedBy, 2, postFormula},
		{or, 2, postFormula},
		{and, 2, postFormula},
		{xor, 2, postFormula},
		{not, 1, postFormula},
		{"all_different", 1, postAllDifferent},
		{"all_distinct", 1, postAllDistinct},
		{"element", 3, postElement},
	}
}

func define(post func(*fd.Posting), functor string, args ...blocks.Term) fd.Constraint {
	return fd.Constraint{Term: blocks.Compound(functor, args...), Post: post}
}

// maxRounds is how often a demon repeats its rules before it returns fd.Again.
// A fixpoint can take billions of rounds, and only the kernel can cancel it.
const maxRounds = 8

// entailIf ends a demon whose last narrowing leaves nothing to do.
func entailIf(narrowed bool) fd.Result {
	if narrowed {
		return fd.Entail
	}
	return fd.Fail
}

func entailOrDelay(entailed bool) fd.Result {
	if entailed {
		return fd.Entail
	}
	return fd.Delay
}
