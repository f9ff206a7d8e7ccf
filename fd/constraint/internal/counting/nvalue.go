package counting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// NValueTopic has the names and the manual entry of number of values.
func NValueTopic() posting.Topic {
	return posting.Topic{
		Title:        "Number of values",
		Constructors: "NValue",
		Definitions: []posting.Definition{
			{Functor: "nvalue", Arity: 2, Post: PostNValue},
		},
		Predicates: []posting.Predicate{
			{Signature: "fzn_nvalue(var int, [var int])", Post: PostNValue},
		},
		Consistency: "domain for \"at least\"; greedy bounds for \"at most\"",
		Algorithm: `Bessiere, Hebrard, Hnich, Kiziltan and Walsh, "Filtering algorithms for the NValue constraint" (Constraints 2006), ` +
			`and Petit, Régin and Bessiere, "Specific filtering algorithms for over-constrained problems" (CP 2001).`,
		Demons: []*fd.DemonType{nvalueAtMostType, nvalueAtLeastType},
	}
}

// NValue requires xs to take exactly n different values.
func NValue[N, X fd.Operand](n N, xs []X) fd.Constraint {
	return posting.Define(PostNValue, "nvalue", fd.TermOf(n), fd.ListOf(xs))
}

// PostNValue posts nvalue(N, Xs).
func PostNValue(p *fd.Posting) {
	n, list := p.Arg(1).Occurrence(), p.Arg(2)
	all := list.Occurrences()
	xs, _ := splitRepeatedVariables(list, all)
	p.Restrict(blocks.Interval(int64(min(1, len(xs))), int64(len(xs))), n)
	p.AttachWith(fd.EagerReasons, nvalueAtMostType, &nvalueAtMost{n: n, xs: xs}, fd.OnMax(n), fd.OnDom(xs...))
	p.AttachWith(fd.EagerReasons, nvalueAtLeastType, newNValueAtLeast(p.Store(), n, all, xs), fd.OnMin(n), fd.OnDom(xs...))
}
