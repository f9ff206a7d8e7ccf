package sequence_test

import (
	"math/rand/v2"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestLexConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `fzn_lex_less_int([a,b,c], rest)`, Rest: 4, Usual: blocks.Range{Max: 2}, Consistency: fdtest.Domain},
		{Pattern: `lex_chain([[a,b,c], rest], [op(#<)])`, Rest: 4, Usual: blocks.Range{Max: 2}, Consistency: fdtest.Domain},
		{Pattern: `fzn_lex_lesseq_int(rest, [a,b,c])`, Rest: 4, Usual: blocks.Range{Max: 2}, Consistency: fdtest.Domain},
		{Pattern: `lex_chain([[a,b],[c,d],[e,f]])`, Usual: blocks.Range{Max: 2}, Consistency: fdtest.Forward},
		{Pattern: `lex_chain([[a,b],[c,d],[e,f]], [increasing,global(true)])`, Usual: blocks.Range{Max: 2}, Consistency: fdtest.Forward},
	})
}

func TestLexIsDomainConsistentForNeighbours(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{
		{Pattern: `lex_chain([[a,b],[c,d],[e,f]])`, Values: blocks.Range{Max: 2}, Parts: []string{`lex_chain([[a,b],[c,d]])`, `lex_chain([[c,d],[e,f]])`}},
	})
}

func TestLexOnLongLists(t *testing.T) {
	domains := constrainttest.Repeat(12, 0, 1)
	for _, pattern := range []string{"lex_chain([[a,b,c,d,e,f], rest], [op(#<)])", "lex_chain([[a,b,c,d,e,f], rest])"} {
		post, solutions := constrainttest.Poster(t, pattern), constrainttest.Solutions(domains, constrainttest.Meaning(t, pattern))
		constrainttest.Audit(t, 100, "lower_first_open raise_first_open", func(random *rand.Rand) constrainttest.Trial {
			return constrainttest.Trial{Post: post, Domains: constrainttest.Thinned(random, domains), Solutions: solutions, Complete: true}
		})
	}
}

func TestLexExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "lower_first_open", Model: `[a,d] ins 1..5; b in 7..9; e in 1..3; lex_chain([[a,b,c],[d,e,f]])`,
		Action: "a loses 5..sup because b is at least 4, d is at most 5 and e is at most 3",
		Info:   "first_open 1 of [a]; tie_lost_at 2 of [b]",
	}, {
		Method: "raise_first_open", Model: `[a,d] ins 1; b in 4..9; lex_chain([[a,b,c],[d,e,f]])`,
		Action: "e loses inf..3 because a is at least 1, b is at least 4 and d is at most 1",
		Info:   "first_open 2 of [b]",
	}, {
		Method: "all_tied", Model: `[a,b] ins 1; lex_chain([[a],[b]], [op(#<)])`,
		Action: "failure because a is at least 1 and b is at most 1",
	}})
}

func TestLexRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"lex_chain([a,b])":                 "a list",
		"lex_chain([[a],[b]], [op(#>)])":   "one of the options…",
		"lex_chain([[a]], [among(1,[1])])": "one of the options…",
	})
}

func TestLexAllocatesNothing(t *testing.T) {
	constrainttest.ExpectNoAllocation(t, constrainttest.On(20, 1, 9, func(xs []fd.Var) fd.Constraint {
		return constraint.LexChain([][]fd.Var{xs[10:], xs[:10]}, constraint.Less)
	}))
}
