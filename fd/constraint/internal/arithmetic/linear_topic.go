package arithmetic

import (
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// LinearTopic has the names and the manual entry of linear relations.
func LinearTopic() posting.Topic {
	return posting.Topic{
		Title:         "Linear relations",
		Constructors:  "Eq Ne Lt Le Gt Ge Sum ScalarProduct Unify",
		RewrittenFrom: `#= #\= #< #=< #> #>= sum scalar_product`,
		Predicates:    comparisonPredicates(),
		Consistency:   "bounds; domain for `X = Y + c` (in `int_lin_eq`, only if one side spans at most 64 values), for `≠`, and for an equation marked `:: domain` while that takes at most 65,536 steps",
		Algorithm: `Harvey and Schimpf, "Bounds consistency techniques for long linear constraints" (2002). ` +
			`Sums of Booleans keep counters, as in Chai and Kuehlmann, "A fast pseudo-Boolean constraint solver" (DAC 2003).`,
		Demons: []*fd.DemonType{binaryEqualType, binaryNotEqualType, binaryLessEqualType, ternaryEqualType,
			linearEqualType, linearNotEqualType, linearLessEqualType, booleanSumType, linearDomainType},
	}
}

func comparisonPredicates() (all []posting.Predicate) {
	for _, r := range []struct {
		suffix   string
		relation posting.Relation
	}{{"eq", posting.Equal}, {"ne", posting.NotEqual}, {"le", posting.LessEqual}, {"lt", posting.Less}, {"ge", posting.GreaterEqual}, {"gt", posting.Greater}} {
		all = append(all, linearPredicates("int_"+r.suffix, "var int, var int", r.relation, readPair)...)
		all = append(all, linearPredicates("bool_"+r.suffix, "var bool, var bool", r.relation, readPair)...)
		all = append(all, linearPredicates("int_lin_"+r.suffix, "[int], [var int], int", r.relation, readWeightedSum)...)
		all = append(all, linearPredicates("bool_lin_"+r.suffix, "[int], [var bool], var int", r.relation, readWeightedSum)...)
	}
	return slices.Concat(all,
		linearPredicates("bool_not", "var bool, var bool", posting.NotEqual, readPair),
		posting.AlsoUnsuffixed(linearPredicates("bool_xor", "var bool, var bool", posting.NotEqual, readPair)),
		linearPredicates("bool2int", "var bool, var int", posting.Equal, readPair)[:1],
		linearPredicates("int_plus", "var int, var int, var int", posting.Equal, readWeighted(1, 1, -1))[:1],
		linearPredicates("int_minus", "var int, var int, var int", posting.Equal, readWeighted(1, -1, -1))[:1],
		linearPredicates("int_negate", "var int, var int", posting.Equal, readWeighted(1, 1))[:1],
	)
}

func linearPredicates(name, parameters string, relation posting.Relation, read func(*fd.Posting) *linearReader) []posting.Predicate {
	predicates := posting.WithReifications(name, parameters,
		func(p *fd.Posting) { postLinear(p, read(p).form(relation)) },
		func(p *fd.Posting, c posting.Control) { attachReifiedLinear(p, c, read(p).form(relation)) })
	if name == "int_lin_eq" {
		predicates[0].Post = func(p *fd.Posting) {
			if f := read(p).form(relation); !attachBoundedEqual(p, f) {
				postLinear(p, f)
			}
		}
	}
	if relation == posting.Equal {
		predicates[0].PostDomain = func(p *fd.Posting) { postLinearDomain(p, read(p).form(relation)) }
	}
	return predicates
}

func readPair(p *fd.Posting) *linearReader { return readDifference(p, p.Term()) }

// readWeighted reads the sum of the arguments, each times its weight.
func readWeighted(weights ...int64) func(*fd.Posting) *linearReader {
	return func(p *fd.Posting) *linearReader {
		r := &linearReader{posting: p}
		for i, weight := range weights {
			r.add(p.Arg(i+1), weight)
		}
		return r
	}
}

// readWeightedSum reads the arguments (Coefficients, Xs, Total).
func readWeightedSum(p *fd.Posting) *linearReader {
	coefficients, items := p.Term().Term().Args()[0].Args(), p.Arg(2).Items()
	r := &linearReader{posting: p, found: make([]foundAddend, 0, len(items)+1)}
	if len(coefficients) != len(items) {
		p.Arg(1).Reject(fmt.Sprintf("%d coefficients", len(items)))
		return r
	}
	for i, item := range items {
		if coefficients[i].Kind() != blocks.IntTerm {
			p.Arg(1).Reject("a list of integers")
		}
		r.add(item, coefficients[i].Int())
	}
	r.add(p.Arg(3), -1)
	return r
}
