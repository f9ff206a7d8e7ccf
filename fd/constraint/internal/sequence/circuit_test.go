package sequence_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
	"github.com/demonscope/demonscope/internal/testsupport/oracle"
)

func TestCircuitConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `circuit(rest)`, Rest: 5, Usual: blocks.Range{Min: 1, Max: 4}, Consistency: fdtest.Forward},
		{Pattern: `demonscope_circuit([a,b,c,d,e], -1)`, Usual: blocks.Range{Min: -1, Max: 3}, Consistency: fdtest.Forward},
		// Three nodes have only two tours.
		{Pattern: `circuit([a,b,c], [d,e,f])`, Usual: blocks.Range{Min: 1, Max: 3}, Consistency: fdtest.Forward, Sharpness: 0.55},
		{Pattern: `subcircuit(rest)`, Rest: 5, Usual: blocks.Range{Min: 1, Max: 4}, Consistency: fdtest.Forward},
		{Pattern: `demonscope_subcircuit([a,b,c,d,e], -1)`, Usual: blocks.Range{Min: -1, Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `subcircuit([a,b,c], [d,e,f])`, Usual: blocks.Range{Min: 1, Max: 3}, Consistency: fdtest.Forward},
		{Pattern: `circuit([a,b,c,d,e,f])`, Usual: blocks.Range{Min: 1, Max: 6}},
		{Pattern: `circuit(rest)`, Rest: 4, Usual: blocks.Range{Min: 1, Max: 4}, Style: constraint.SWIStyle},
	})
}

func TestCircuitKeepsItsSuccessorsDifferent(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{
		{Pattern: `circuit([a,b,c,d])`, Values: blocks.Range{Min: 1, Max: 4}, Parts: []string{`a #\= b`, `a #\= c`, `b #\= d`, `c #\= d`}},
		{Pattern: `subcircuit([a,b,c,d])`, Values: blocks.Range{Min: 1, Max: 4}, Parts: []string{`a #\= b`, `a #\= c`, `b #\= d`, `c #\= d`}},
		{Pattern: `'demonscope_subcircuit::domain'([a,b,c,d,e], 1)`, Values: blocks.Range{Min: 1, Max: 5}, Parts: []string{`all_distinct([a,b,c,d,e])`}},
		{Pattern: `'demonscope_circuit::domain'([a,b,c,d,e], 1)`, Values: blocks.Range{Min: 1, Max: 5}, Parts: []string{`all_distinct([a,b,c,d,e])`}},
	})
}

func TestCircuitOnSparseGraphs(t *testing.T) {
	domains := constrainttest.Repeat(7, 1, 7)
	for _, pattern := range []string{"circuit(rest)", "subcircuit(rest)"} {
		post, solutions := constrainttest.Poster(t, pattern), constrainttest.Solutions(domains, constrainttest.Meaning(t, pattern))
		constrainttest.Audit(t, 120, "close_tour prevent_subtour closed_component prune_dead_end prune_skip fix_only_exit", func(random *rand.Rand) constrainttest.Trial {
			return constrainttest.Trial{Post: post, Domains: constrainttest.Thinned(random, domains), Solutions: solutions}
		})
	}
}

func TestCircuitExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "prevent_subtour", Model: `a in 2; b in 3; circuit([a,b,c,d,e,f])`,
		Action: "c loses 1 because a is 2 and b is 3",
		Info:   "chain [1,2,3] of [a,b,c]",
	}, {
		Method: "close_tour", Model: `a in 2; b in 1; circuit([a,b,c,d,e,f])`,
		Action: "failure because a is 2 and b is 1",
		Info:   "cycle [2,1] of [a,b]",
	}, {
		Method: "prevent_subtour", Model: `a in 2; d in 1..3; subcircuit([a,b,c,d,e])`,
		Action: "b loses 1 because a is 2 and d cannot be 4",
		Info:   "chain [1,2] of [a,b]",
	}, {
		Method: "closed_component", Model: `[d,e,f] ins 4..6; circuit([a,b,c,d,e,f])`,
		Action: "failure because d, e and f share the 3 values 4..6",
		Info:   "search_tree 1-[[2,3,4,5,6]] of [a]; component [[4|6]] of [d,e,f]",
	}, {
		Method: "prune_dead_end", Model: `[b,c] ins 1..3; circuit([a,b,c,d,e,f])`,
		Action: "a loses 2 because b and c are in 1..3",
		Info:   "search_tree 1-[[2,3],[4,5,6]] of [a]; component [[2|3]] of [b,c]",
	}, {
		Method: "prune_skip", Model: `[b,c] ins 1..3; circuit([a,b,c,d,e,f])`,
		Action: "d loses 1 because b and c are in 1..3",
		Info:   "search_tree 1-[[2,3],[4]] of [a]; component [[2|3]] of [b,c]",
	}, {
		Method: "fix_only_exit", Model: `[b,c] ins 2..4; d in 1..3; circuit([a,b,c,d,e,f])`,
		Action: "d loses inf..0,2..sup because b and c are in 2..4 and d is in 1..4",
		Info:   "search_tree 1-[[2,3,4]] of [a]; component [[2|4]] of [b,c,d]",
	}})
}

func TestCircuitRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"circuit(a)":          "a list",
		"circuit([a,b], [c])": "a list of length 2…",
		"demonscope_circuit([a,b], 2305843009213693951)": constrainttest.Overflow,
	})
}

func TestCircuitAllocatesNothing(t *testing.T) {
	constrainttest.ExpectNoAllocation(t, constrainttest.On(20, 1, 20, constraint.Circuit[fd.Var]))
	constrainttest.ExpectNoAllocation(t, constrainttest.On(20, 1, 20, constraint.Subcircuit[fd.Var]))
}

func TestCircuitAndInverseSpanSeveralWords(t *testing.T) {
	const nodes = 150
	s, random := fd.NewStore(fd.Options{}), rand.New(rand.NewPCG(3, 4))
	xs, ys := s.Ints("x", nodes, 1, nodes), s.Ints("y", nodes, 1, nodes)
	s.Post(constraint.Circuit(xs), constraint.Inverse(xs, ys))
	values := make([]int64, 2*nodes)
	for _, i := range random.Perm(nodes) {
		s.Post(constraint.Eq(ys[i], ys[i].Next(ys[i].Min()+random.Int64N(ys[i].Max()-ys[i].Min()+1))))
	}
	for i, x := range slices.Concat(xs, ys) {
		values[i] = x.Max()
	}
	isTour, _ := oracle.Satisfied(blocks.Compound("circuit", fd.ListOf(values[:nodes]), fd.ListOf(values[nodes:])), nil)
	if s.Failed() || !isTour {
		t.Errorf("%v is no tour", values)
	}
}
