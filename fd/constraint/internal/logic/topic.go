package logic

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// ClauseTopic has the names and the manual entry of clauses and parity.
func ClauseTopic() posting.Topic {
	pair := func(p *fd.Posting) []Literal { return []Literal{readLiteral(p, p.Arg(1)), readLiteral(p, p.Arg(2))} }
	list := func(p *fd.Posting) []Literal { return readLiterals(p, p.Arg(1)) }
	signed := func(p *fd.Posting) []Literal { return append(list(p), negations(readLiterals(p, p.Arg(2)))...) }
	return posting.Topic{
		Title:        "Clauses and parity",
		Constructors: "Clause",
		Definitions: []posting.Definition{
			{Functor: "bool_or", Arity: 2, Post: PostBoolOr},
			{Functor: "bool_and", Arity: 2, Post: PostBoolAnd},
			{Functor: "bool_xor", Arity: 2, Post: postBoolXor},
		},
		Predicates: slices.Concat(
			disjunctionPredicates("bool_clause", "[var bool], [var bool]", signed),
			posting.AlsoUnsuffixed(disjunctionPredicates("bool_or", "var bool, var bool", pair)),
			posting.AlsoUnsuffixed(disjunctionPredicates("array_bool_or", "[var bool]", list)),
			posting.AlsoUnsuffixed(conjunctionPredicates("bool_and", "var bool, var bool", pair)),
			posting.AlsoUnsuffixed(conjunctionPredicates("array_bool_and", "[var bool]", list)),
			posting.AlsoUnsuffixed(posting.WithReifications("array_bool_xor", "[var bool]", func(p *fd.Posting) { attachParity(p, list(p)) }, reifyParity)),
		),
		Consistency: "domain",
		Algorithm: `Watched literals: Moskewicz and others, "Chaff: engineering an efficient SAT solver" (DAC 2001), ` +
			`with the circular scan of Gent, "Optimal implementation of watched literals and more general techniques" (JAIR 2013).`,
		Demons: []*fd.DemonType{clauseType, disjunctionType, parityType, gateType},
	}
}

func controlLiteral(p *fd.Posting, c posting.Control) Literal {
	RestrictToBoolean(p, c.Truth)
	return Literal{x: c.Truth}
}

func disjunctionPredicates(name, parameters string, read func(*fd.Posting) []Literal) []posting.Predicate {
	return posting.WithReifications(name, parameters, func(p *fd.Posting) { AttachClause(p, read(p)) }, func(p *fd.Posting, c posting.Control) {
		if c.Half {
			AttachClause(p, append(read(p), controlLiteral(p, c).negated()))
		} else {
			attachDisjunction(p, read(p), controlLiteral(p, c))
		}
	})
}

func conjunctionPredicates(name, parameters string, read func(*fd.Posting) []Literal) []posting.Predicate {
	plain := func(p *fd.Posting) { p.Restrict(blocks.Values(1), literalOccurrences(read(p))...) }
	return posting.WithReifications(name, parameters, plain, func(p *fd.Posting, c posting.Control) {
		if c.Half {
			attachImplications(p, negations(read(p)), controlLiteral(p, c).negated())
		} else {
			attachDisjunction(p, negations(read(p)), controlLiteral(p, c).negated())
		}
	})
}

func reifyParity(p *fd.Posting, c posting.Control) {
	if !c.Half {
		postBoolXor(p)
		return
	}
	args := p.Term().Term().Args()
	odd := p.Store().NewVar("{odd}").Term()
	p.Post(posting.Define(postBoolXor, "bool_xor", args[0], odd), nil)
	p.Post(posting.Define(func(p *fd.Posting) { AttachGate(p, p.Term()) }, Implication, args[1], odd), nil)
}
