package rules_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/tracing/rules"
)

var cases = flag.Int("cases", 100, "hold each rule against the solver on this many random cases")

// In a pattern, x is a small integer variable, n a natural one, p a place from 1 to 4 and b a Boolean.
// Each stands for a new variable, or now and then for an earlier one or a constant. k is a constant.
var patterns = []string{
	`x in 0..1 \/ 3`, `x in_set [[0|1],[3|sup]]`, `[x,x] ins 0..2`, `domain([x,x],0,2)`, `x #= x+k`, `x+x #\= x`, `2*x-3*x #< x`,
	`2*x+4*x #= 6*x+k`, `x #=< -x`, `x #> x*x`, `x*x #= x`, `x #= x*x`, `k*x #= x+k`, `x+k*x #\= k`, `x//x #= x`, `x div x #= x`, `x mod x #= x`, `x rem x #= x`, `x^x #= x`,
	`min(x,x) #>= max(x,x)+abs(x)`, `sum([x,x*x,x], #=, x)`, `scalar_product([k,k,k],[x,x,x],#=,x)`, `b #<==> x//x #= x`,
	`b #==> x #< x`, `b #<== x in 1..2`, `x #= x #\/ x mod x #> 0`, `b #/\ #\ b`, `#\ x #< x`, `b #\ (x #\= x)`,
	`domain([x,x],\ 1 /\ (0..3))`, `element([x,x],x)`, `increasing([n,n,n])`, `increasing([n,n],[strict(true)])`, `decreasing([n,n,n])`,
	`decreasing([n,n],[strict(true)])`, `sorting([p,p,p],[p,p,p],[p,p,p])`, `x #= x /\ x`, `x #= x \/ x`, `x #= xor(x,x)`, `x #= x << x`,
	`x #= x >> x`, `n #= msb(x)`, `n #= lsb(x)`, `n #= popcount(x)`,
	`bool_or([b,#\b,b],b)`, `bool_and([b,#\b],b)`, `bool_xor([b,b,#\b],b)`,
	`element(p,[x,x,k],x)`, `element(p,[x,x,x],x,[consistency(domain)])`, `maximum(x,[x,x,x])`, `minimum(x,[x,x,x])`,
	`all_different([p,p,p,p])`, `all_different([p,p,p],[])`, `all_distinct([p,p,p,p])`, `all_distinct([p,p,p],[])`,
	`all_different_except_0([n,n,n,n])`, `all_distinct_except_0([n,n,n,n])`, `all_distinct_except([p,p,p,p],1..2)`,
	`global_cardinality([p,p,p],[1-n,2-n,4-n])`, `global_cardinality([p,p],[1-n,2-n,3-n],[cost(n,[[1,0,2],[0,1,1]])])`,
	`count(p,[p,p,p],#=,n)`, `count(p,[p,p,p],#<,n)`, `count(p,[p,p],#\=,n)`, `among(n,[p,p,p],[1,3])`, `nvalue(p,[p,p,p,p])`,
	`tuples_in([[p,p],[p,p]],[[1,2],[2,2],[3,4],[4,1]])`, `table([[p,p,p]],[[1..2,2,3],[4,{1,3},2..4]])`, `table([[p]],[[2]],[])`,
	`relation(p,[1-(2..3),3-{1,4}],p)`, `automaton([p,p,p],[source(s),sink(t)],[arc(s,1,s),arc(s,1,t),arc(s,2,t),arc(t,3,s),arc(t,4,t)])`,
	`circuit([p,p,p,p])`, `circuit([p])`, `circuit([p,p,p],[p,p,p])`, `subcircuit([p,p,p,p])`, `subcircuit([p,p,p],[p,p,p])`,
	`assignment([p,p,p],[p,p,p])`, `assignment([p,p,p],[p,p,p],[circuit(true)])`,
	`lex_chain([[n,n],[n,n],[n,n]])`, `lex_chain([[n,n],[n,n]],[op(#<),increasing])`, `chain([n,n,n],#=)`, `chain([n,n,n],#>)`,
	`value_precede_chain([2,1,3],[p,p,p,p])`, `value_precede_chain([4,2,1,2],[p,p,p],[])`, `seq_precede_chain([n,n,n,n])`, `seq_precede_chain([x,x],[])`,
	`cumulative([task(n,p,p,n,1),task(n,n,p,1,2)])`, `cumulative([task(n,1,p,n,1),task(n,2,p,1,2)],[limit(n),precedences([1-2 #= x])])`,
	`cumulative([n,n,n,n],[2,3,p,1],[1,2,2,p],p)`, `cumulative([x,x],[x,x],[x,x],x)`, `disjunctive([x,x,x,x],[1,2,n,x])`,
	`serialized([n,n,n],[n,n,2])`, `serialized([n,n],[n,n],[])`, `disjoint1([l(n,n),l(n,n)])`, `disjoint1([l(n,2),l(n,n)],[])`,
	`disjoint2([r(n,2,n,p),r(n,p,n,2),r(n,2,n,2)])`, `disjoint2([r(n,n,n,n),r(n,n,n,n)],[])`, `diffn([[n-x,n-p],[n-p,n-p]])`,
	`diffn([[n-n],[n-n]],[strict(true)])`, `diffn([b,b,b,b],[n,n,n,n],[1,2,2,p],[2,1,p,1])`, `diffn_nonstrict([n,n],[b,b],[x,3],[p,x])`,
	`bin_packing([item(p,1),item(p,2),item(p,2)],[bin(3,n),bin(1,n),bin(2,n)])`, `bin_packing_load([n,n,n,n],[p,p,p,p],[2,2,3,1])`,
	`demonscope_table_int([p,p],[1,2,2,2,3,4])`, `demonscope_table_bool([b,b],[0,1,1,1])`, `demonscope_inverse([n,n,n],[p,p,p],1,0)`,
	`demonscope_regular([p,p,p],2,1..3,[1,2,0,2,0,1],1,2..2)`, `demonscope_regular_nfa([p,p],2,1..2,[1..2,1..0,2..2,1..1],1,2..2)`,
	`demonscope_circuit([n,n,n],0)`, `demonscope_subcircuit([n,n,n,n],0)`, `demonscope_bin_packing_load([n,n],[b,b,b],[1,2,2],0)`,
	`demonscope_global_cardinality([p,p,p],[1,3],[n,n])`, `demonscope_global_cardinality_closed([p,p,p],[1,3,2],[n,n,n])`,
	`demonscope_global_cardinality_low_up([p,p,p],[1,3],[1,0],[2,1])`, `demonscope_global_cardinality_low_up_closed([p,p,p],[1,3],[1,0],[2,2])`,
}

// allPatterns adds one for each FlatZinc predicate that has none, made from its signature. A Prolog
// constraint without a pattern takes that of the predicate with its name behind fzn_.
func allPatterns() []string {
	all := slices.Clone(patterns)
	types := strings.NewReplacer("[var int]", "[x,x,x]", "[var bool]", "[b,b,b]", "[int]", "[k,k,k]", "[bool]", "[0,1,1]",
		"var int", "x", "var bool", "b", "int", "k", "set", `0..1\/3`)
	for _, p := range constraint.Predicates() {
		name, parameters, _ := strings.Cut(p.Signature, "(")
		if !strings.HasPrefix(name, "demonscope_") || !slices.ContainsFunc(patterns, calls(name)) {
			all = append(all, name+"("+types.Replace(parameters))
		}
	}
	for _, d := range constraint.Definitions() {
		twin := slices.IndexFunc(all, calls("fzn_"+d.Functor))
		if twin >= 0 && !slices.ContainsFunc(patterns, calls(d.Functor)) {
			all = append(all, strings.TrimPrefix(all[twin], "fzn_"))
		}
	}
	return all
}

func calls(name string) func(pattern string) bool {
	return func(pattern string) bool { return strings.HasPrefix(pattern, name+"(") }
}

func parse(t *testing.T, text string) blocks.Term {
	t.Helper()
	term, err := blocks.ParseTerm(text)
	if err != nil {
		t.Fatal(err)
	}
	return term
}

type postings map[string]func(*fd.Posting)

func allPostings() postings {
	all := postings{}
	for _, p := range constraint.Predicates() {
		name, _, _ := strings.Cut(p.Signature, "(")
		first := regexp.MustCompile(`\(.`).FindString(p.Signature)
		all[fmt.Sprint(name, strings.Count(p.Signature, ",")+1, first == "([")] = p.Post
	}
	for _, d := range constraint.Definitions() {
		all[fmt.Sprint(d.Functor, d.Arity)] = d.Post
	}
	return all
}

func (all postings) of(term blocks.Term) func(*fd.Posting) {
	if post := all[fmt.Sprint(term.Name(), len(term.Args()), term.Args()[0].Kind() == blocks.ListTerm)]; post != nil {
		return post
	}
	return all[fmt.Sprint(term.Name(), len(term.Args()))]
}

// A draw is one random case of a pattern.
type draw struct {
	*rand.Rand
	store    *fd.Store
	vars     []fd.Var
	byLetter map[string][]fd.Var
	question rules.Question
	most     int  // Values in a domain.
	large    bool // Some lie near the limits.
}

// opened returns the question with some domains open at one end or both, as an explanation leaves them.
func (d *draw) opened() rules.Question {
	q := rules.Question{Allowed: map[int64]blocks.Set{}, Quick: true}
	for _, x := range d.vars {
		domain := d.question.Allowed[x.Term().ID()]
		q.Allowed[x.Term().ID()] = []blocks.Set{
			domain, blocks.Interval(blocks.Inf, domain.Max()), blocks.Interval(domain.Min(), blocks.Sup), blocks.Interval(blocks.Inf, blocks.Sup),
		}[d.IntN(4)]
	}
	return q
}

func (d *draw) fill(pattern blocks.Term) blocks.Term {
	values, isLetter := map[string]blocks.Range{"x": {Min: -3, Max: 4}, "k": {Min: -2, Max: 3}, "n": {Max: 3}, "p": {Min: 1, Max: 4}, "b": {Max: 1}}[pattern.Name()]
	if pattern.Kind() != blocks.AtomTerm || !isLetter {
		args := slices.Clone(pattern.Args())
		for i := range args {
			args[i] = d.fill(args[i])
		}
		if pattern.Kind() == blocks.ListTerm {
			return blocks.List(args...)
		} else if len(args) > 0 {
			return blocks.Compound(pattern.Name(), args...)
		}
		return pattern
	}
	value := func() int64 {
		if d.large && pattern.Name() != "b" && pattern.Name() != "k" && d.IntN(4) == 0 {
			return []int64{blocks.MinValue, -1 << 60, 1 << 31, 1 << 60, blocks.MaxValue - 1, blocks.MaxValue}[d.IntN(6)]
		}
		return values.Min + d.Int64N(values.Max-values.Min+1)
	}
	switch earlier, kind := d.byLetter[pattern.Name()], d.IntN(12); {
	case kind == 0 || pattern.Name() == "k":
		return blocks.Int(value())
	case kind == 1 && len(earlier) > 0:
		return earlier[d.IntN(len(earlier))].Term()
	}
	var domain blocks.Set
	for range 1 + d.IntN(d.most) {
		domain = domain.Union(blocks.Values(value()))
	}
	x := d.store.NewVar(fmt.Sprint("V", len(d.vars)))
	d.store.Post(constraint.In(x, domain))
	d.vars, d.byLetter[pattern.Name()], d.question.Allowed[x.Term().ID()] = append(d.vars, x), append(d.byLetter[pattern.Name()], x), domain
	return x.Term()
}

// The solver is held against the definitions by its own tests, and the rules share no code with it.
func TestEachRuleAgreesWithTheSolver(t *testing.T) {
	all := allPostings()
	for _, text := range allPatterns() {
		pattern, random := parse(t, text), rand.New(rand.NewPCG(1, 2))
		judged := 0
		for i := range *cases {
			d := draw{random, fd.NewStore(fd.Options{}), nil, map[string][]fd.Var{}, rules.Question{Allowed: map[int64]blocks.Set{}}, 1 + i%8, i%5 == 0}
			term := d.fill(pattern)
			rule := rules.For(term)
			d.store.Post(fd.Constraint{Term: term, Post: all.of(term)})
			if _, illFormed := errors.AsType[*fd.ArgumentError](d.store.Err()); illFormed {
				continue
			} else if rule == nil {
				t.Fatalf("%s has no rule", term.Text())
			}
			judged++
			verdict, solution := rule.Decide(d.question)
			for _, binding := range solution {
				d.store.Post(constraint.Eq(binding.Variable, binding.Value))
			}
			_, err := search.Best(context.Background(), d.store, d.vars)
			if verdict == rules.Solution {
				if wider, _ := rule.Decide(d.opened()); wider == rules.NoSolution {
					t.Errorf("%s loses its solution %v in wider domains", term.Text(), solution)
				}
			}
			agree := verdict == rules.Solution && err == nil || verdict == rules.NoSolution && errors.Is(err, search.ErrNoSolution)
			if !agree && !errors.Is(err, fd.ErrOverflow) {
				t.Errorf("%s in %v: the verdict is %d %v, and the solver says %v", term.Text(), d.question.Allowed, verdict, solution, err)
				break
			}
		}
		if judged == 0 {
			t.Errorf("the solver rejects every case of %s", text)
		}
	}
}

func TestEachDefinitionHasAPattern(t *testing.T) {
	// These only post inner constraints, so they have no explanations of their own.
	rewritten := strings.Fields(`scalar_product/5 scalar_product_reif smt if_then_else bool_channel minimum_arg maximum_arg all_equal all_equal_reif
		symmetric_all_different symmetric_all_distinct keysorting regular network_flow cumulatives multi_cumulative geost`)
	patterns := allPatterns()
	for _, d := range constraint.Definitions() {
		if slices.Contains(rewritten, d.Functor) || slices.Contains(rewritten, fmt.Sprint(d.Functor, "/", d.Arity)) {
			continue
		}
		if !slices.ContainsFunc(patterns, func(text string) bool { return parse(t, text).Is(d.Functor, d.Arity) }) {
			t.Errorf("%s/%d has no pattern, so solve check may have no rule for it", d.Functor, d.Arity)
		}
	}
}

func TestIllFormedTermsHaveNoRule(t *testing.T) {
	for _, text := range []string{
		"apart(1,2)", "foo", "[]", "int_le(1)", "1 #= sqrt(2)", "1 #= [2]", "element(1,2,3)", "sum([1],=<,2)", "1 in a..2",
		"cumulative([1,2],[1],[1],1)", "cumulative([t(1)])", "tuples_in([[1,2]],[[1]])", "diffn([[1-1],[1]])", "nogoods([a])",
		"demonscope_regular([1],0,1..2,[],1,1)", "bin_packing_load([1],[1],[-1])", "global_cardinality([1],[1-1,1-1])", "int_lin_eq([1],[1,2],3)",
	} {
		if rules.For(parse(t, text)) != nil {
			t.Errorf("%s has a rule", text)
		}
	}
}

func TestWhatIsTooHardIsUndecided(t *testing.T) {
	x, y := blocks.Variable(1, "X"), blocks.Variable(2, "Y")
	irrational := constraint.Eq(constraint.Mul(x, x), constraint.Mul(2, constraint.Mul(y, y))).Term
	positive := rules.Question{Allowed: map[int64]blocks.Set{1: blocks.Interval(1, blocks.Sup)}}
	if verdict, _ := rules.For(irrational).Decide(positive); verdict != rules.Undecided {
		t.Errorf("the verdict is %d", verdict)
	}
}
