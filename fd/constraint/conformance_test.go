package constraint_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/fdtest"
	"github.com/demonscope/demonscope/internal/testsupport/oracle"
)

var definitions, predicates = sync.OnceValue(constraint.Definitions), sync.OnceValue(constraint.Predicates)

// fromTerm makes a constraint as a front end does.
func fromTerm(term blocks.Term) fd.Constraint {
	for _, definition := range definitions() {
		if term.Is(definition.Functor, definition.Arity) {
			return fd.Constraint{Term: term, Post: definition.Post}
		}
	}
	name, hinted := strings.CutSuffix(term.Name(), "::domain")
	for _, predicate := range predicates() {
		if strings.HasPrefix(predicate.Signature, name+"(") && strings.Count(predicate.Signature, ",")+1 == len(term.Args()) {
			if hinted {
				return fd.Constraint{Term: blocks.Compound(name, term.Args()...), Post: predicate.PostDomain}
			}
			return fd.Constraint{Term: term, Post: predicate.Post}
		}
	}
	return constraint.Unify(term.Args()[0], term.Args()[1])
}

// substitute puts args for the atoms a, b, c… and for rest, which stands for
// the list of those from restFrom on.
func substitute(pattern blocks.Term, args []blocks.Term, restFrom int) blocks.Term {
	switch name := pattern.Name(); {
	case pattern.Is("rest", 0):
		return blocks.List(args[restFrom:]...)
	case pattern.Kind() == blocks.AtomTerm && len(name) == 1 && name[0] >= 'a' && name[0] <= 'h':
		return args[name[0]-'a']
	case len(pattern.Args()) == 0:
		return pattern
	}
	var inner []blocks.Term
	for _, arg := range pattern.Args() {
		inner = append(inner, substitute(arg, args, restFrom))
	}
	if pattern.Kind() == blocks.ListTerm {
		return blocks.List(inner...)
	}
	return blocks.Compound(pattern.Name(), inner...)
}

func parse(t *testing.T, text string) blocks.Term {
	t.Helper()
	term, err := blocks.ParseTerm(text)
	if err != nil {
		t.Fatal(err)
	}
	return term
}

type shape struct {
	pattern     string
	args        int // Named by letters.
	rest        int // At most this many more.
	integers    int
	consistency fdtest.Consistency
	overflows   bool
	booleans    bool // Most cases should be of 0 and 1.
}

func conform(t *testing.T, shapes []shape) {
	for _, s := range shapes {
		t.Run(s.pattern, func(t *testing.T) {
			t.Parallel()
			pattern, meaning := parse(t, s.pattern), parse(t, strings.Replace(s.pattern, "::domain", "", 1))
			var usual blocks.Range
			if s.booleans {
				usual.Max = 1
			}
			fdtest.Check(t, fdtest.Spec{
				Usual:   usual,
				MinArgs: s.args, MaxArgs: s.args + s.rest, Integers: s.integers,
				Consistency: s.consistency, MayOverflow: s.overflows,
				Post: func(args []blocks.Term) fd.Constraint { return fromTerm(substitute(pattern, args, s.args)) },
				Satisfied: func(values []int64) bool {
					return oracleAccepts(substitute(meaning, fd.ListOf(values).Args(), s.args))
				},
			})
		})
	}
}

func TestDomains(t *testing.T) {
	conform(t, []shape{
		{pattern: `d in a..b \/ c`, args: 4, integers: 3, consistency: fdtest.Domain},
		{pattern: `b in inf..a`, args: 2, integers: 1, consistency: fdtest.Domain},
		{pattern: `a in_set [[-2|0],[3|sup]]`, args: 1, consistency: fdtest.Domain},
		{pattern: `rest ins a..b`, args: 2, rest: 3, integers: 2, consistency: fdtest.Domain},
		{pattern: `domain(rest,a,b)`, args: 2, rest: 3, integers: 2, consistency: fdtest.Domain},
	})
}

func TestLinear(t *testing.T) {
	conform(t, []shape{
		{pattern: `a = b`, args: 2, consistency: fdtest.Domain},
		{pattern: `b #= c + a`, args: 3, integers: 1, consistency: fdtest.Domain},
		{pattern: `b + a #\= c`, args: 3, integers: 1, consistency: fdtest.Domain},
		{pattern: `b #< c - a`, args: 3, integers: 1, consistency: fdtest.Domain},
		{pattern: `a #>= b`, args: 2, consistency: fdtest.Domain},
		{pattern: `a + b #= c`, args: 3, consistency: fdtest.Bounds},
		{pattern: `-a - b - c #= +d`, args: 4, consistency: fdtest.Bounds},
		{pattern: `a + b #\= c - d`, args: 4, consistency: fdtest.Domain},
		{pattern: `2*a - b*3 #> c`, args: 3, consistency: fdtest.Domain},
		{pattern: `2*a + 4*b #= 6*c + 1`, args: 3, consistency: fdtest.Domain, overflows: true},
		{pattern: `2*(a + 3) - 2^2*b #= (7 mod 4)*c`, args: 3, consistency: fdtest.Forward, overflows: true},
		{pattern: `a+1+b+1+c+1-a+1+2*d+1 #< b+b`, args: 4, consistency: fdtest.Domain, overflows: true},
		{pattern: `sum(rest, #=, a)`, args: 1, rest: 3, consistency: fdtest.Bounds},
		{pattern: `a - b + 2*c #=< 2`, args: 3, consistency: fdtest.Domain, booleans: true},
		{pattern: `sum(rest, #=<, a)`, args: 1, rest: 3, consistency: fdtest.Domain},
		{pattern: `scalar_product([a,b,c], [d,e,f], #=, g)`, args: 7, integers: 3, consistency: fdtest.Forward, overflows: true},
		{pattern: `scalar_product([a,b], [c,d], #\=, e)`, args: 5, integers: 2, consistency: fdtest.Forward, overflows: true},
		{pattern: `scalar_product([a,b], [c,d], #>=, e)`, args: 5, integers: 2, consistency: fdtest.Domain, overflows: true},
	})
}

func TestFunctionsOfNaturalNumbers(t *testing.T) {
	for _, pattern := range []string{`a * b #= c`, `a // b #= c`, `a mod b #= c`} {
		t.Run(pattern, func(t *testing.T) {
			term := parse(t, pattern)
			fdtest.Check(t, fdtest.Spec{
				MinArgs: 3, Usual: blocks.Range{Max: 12},
				Post:      func(args []blocks.Term) fd.Constraint { return fromTerm(substitute(term, args, 3)) },
				Satisfied: func(values []int64) bool { return oracleAccepts(substitute(term, fd.ListOf(values).Args(), 3)) },
			})
		})
	}
}

func TestFunctions(t *testing.T) {
	conform(t, []shape{
		{pattern: `a * b #= c`, args: 3},
		{pattern: `b #= a * a`, args: 2, consistency: fdtest.Bounds},
		{pattern: `a // b #= c`, args: 3},
		{pattern: `a / b #= c`, args: 3},
		{pattern: `a div b #= c`, args: 3},
		{pattern: `a rem b #= c`, args: 3},
		{pattern: `a mod b #= c`, args: 3},
		{pattern: `a ^ b #= c`, args: 3},
		{pattern: `min(a,b) #= c`, args: 3, consistency: fdtest.Bounds},
		{pattern: `c #= max(a,b)`, args: 3, consistency: fdtest.Bounds},
		{pattern: `abs(a) #= b`, args: 2, consistency: fdtest.Domain},
		{pattern: `int_lin_eq([1,-1],[b,c],a)`, args: 3, integers: 1, consistency: fdtest.Bounds, overflows: true},
		{pattern: `int_abs(a,b)`, args: 2, consistency: fdtest.Bounds},
		{pattern: `abs(b - c) #\= a`, args: 3, integers: 1, consistency: fdtest.Forward, overflows: true},
		{pattern: `(a + 1) * b #= c`, args: 3, overflows: true},
		{pattern: `2 * (a * b) #= c`, args: 3, overflows: true},
		{pattern: `a * b + abs(c) #< max(a, d // 2)`, args: 4, overflows: true},
		{pattern: `sum([a*b, c], #>, a mod c)`, args: 3, overflows: true},
	})
}

func TestReification(t *testing.T) {
	conform(t, []shape{
		{pattern: `a #<==> b`, args: 2, consistency: fdtest.Domain},
		{pattern: `a #==> b`, args: 2, consistency: fdtest.Domain},
		{pattern: `a #<== b`, args: 2, consistency: fdtest.Domain},
		{pattern: `#\ a`, args: 1, consistency: fdtest.Domain},
		{pattern: `a #<==> #\ b`, args: 2, consistency: fdtest.Domain},
		{pattern: `a #\/ b #<==> c`, args: 3, consistency: fdtest.Domain},
		{pattern: `c #<==> a #/\ b`, args: 3, consistency: fdtest.Domain},
		{pattern: `c #<==> a #\ b`, args: 3, consistency: fdtest.Domain},
		{pattern: `c #<==> b in 0..1 \/ a`, args: 3, integers: 1, consistency: fdtest.Domain},
		{pattern: `b #<==> a in_set [[inf|0]]`, args: 2, consistency: fdtest.Domain},
		{pattern: `c #<==> a #= b`, args: 3, consistency: fdtest.Domain},
		{pattern: `d #<==> b #\= c + a`, args: 4, integers: 1, consistency: fdtest.Forward},
		{pattern: `c #<==> a #< b`, args: 3, consistency: fdtest.Domain},
		{pattern: `d #<==> a + b #= c`, args: 4},
		{pattern: `d #<==> 2*a + b #>= 3*c`, args: 4, consistency: fdtest.Domain},
		{pattern: `a #<==> sum(rest, #\=, 2)`, args: 1, rest: 3},
		{pattern: `c #<==> a+1+b-1+a+1+b-1+a+1 #= 3`, args: 3, overflows: true},
		{pattern: `a #< b #\/ b #= c #\/ d`, args: 4},
		{pattern: `c #= a #\/ 1 #= c #\/ c #= b`, args: 3, integers: 2, consistency: fdtest.Domain},
		{pattern: `b #= a #\/ c #= 1 #\/ b #= d`, args: 4, integers: 1},
		{pattern: `a #> 1 #<==> b #=< c`, args: 3},
		{pattern: `a #> 0 #/\ b in 1..2 #/\ c #/\ (a #= 1 #==> b #= 2)`, args: 3},
		{pattern: `#\ (a #= b #/\ c #> 0)`, args: 3},
		{pattern: `d #<==> a // b #= c`, args: 4, overflows: true},
		{pattern: `#\ a mod b #\= c rem a`, args: 3, overflows: true},
		{pattern: `a ^ b #> c #\/ b #< 0`, args: 3, overflows: true},
	})
}

func TestGlobals(t *testing.T) {
	conform(t, []shape{
		{pattern: `all_different(rest)`, rest: 5, consistency: fdtest.Forward},
		{pattern: `all_distinct(rest)`, rest: 6, consistency: fdtest.Domain},
		{pattern: `element(a, rest, b)`, args: 2, rest: 3},
		{pattern: `element(e, [a,b,c,d], f)`, args: 6, integers: 4, consistency: fdtest.Bounds},
		{pattern: `element(a, rest, b, [consistency(domain)])`, args: 2, rest: 4, consistency: fdtest.Domain},
		{pattern: `array_int_element(e, [a,b,c,d], f)`, args: 6, integers: 4, consistency: fdtest.Domain},
		{pattern: `maximum(a, rest)`, args: 1, rest: 4, consistency: fdtest.Bounds},
		{pattern: `minimum(a, rest)`, args: 1, rest: 4, consistency: fdtest.Bounds},
	})
}

func TestBooleans(t *testing.T) {
	shapes := []shape{
		{pattern: `bool_or([#\a, b, #\c], 1)`, args: 3},
		{pattern: `bool_or(rest, 1)`, rest: 7},
		{pattern: `bool_clause([a,b,c], rest)`, args: 3, rest: 4},
		{pattern: `bool_clause_imp([a,b], rest, c)`, args: 3, rest: 3},
		{pattern: `bool_clause_reif([a,b], rest, c)`, args: 3, rest: 7},
		{pattern: `bool_or(rest, a)`, args: 1, rest: 8},
		{pattern: `bool_and(rest, #\a)`, args: 1, rest: 8},
		{pattern: `array_bool_and_imp(rest, a)`, args: 1, rest: 4},
		{pattern: `bool_xor(rest, a)`, args: 1, rest: 5},
		{pattern: `array_bool_xor(rest)`, rest: 5},
	}
	for i := range shapes {
		shapes[i].consistency, shapes[i].booleans = fdtest.Domain, true
	}
	conform(t, shapes)
}

func TestFlatZincBuiltins(t *testing.T) {
	conform(t, []shape{
		{pattern: `int_eq_imp(a, b, c)`, args: 3, consistency: fdtest.Domain},
		{pattern: `int_le_imp(a, b, c)`, args: 3, consistency: fdtest.Domain},
		{pattern: `int_ne_reif(b, a, c)`, args: 3, integers: 1, consistency: fdtest.Domain},
		{pattern: `int_eq_imp(b, a, c)`, args: 3, integers: 1, consistency: fdtest.Domain},
		{pattern: `set_in_imp(c, a..b, d)`, args: 4, integers: 2, consistency: fdtest.Domain},
		{pattern: `int_ne_imp(a, b, c)`, args: 3, consistency: fdtest.Domain},
		{pattern: `int_lin_ne_imp([2,-1,1], [a,b,c], 1, d)`, args: 4, consistency: fdtest.Domain},
		{pattern: `int_lin_eq_imp([2,-1,1], [a,b,c], 1, d)`, args: 4},
		{pattern: `int_lin_eq_imp([1,1,-1], [a,b,c], 0, d)`, args: 4},
		{pattern: `bool_eq_imp(a, b, c)`, args: 3},
		{pattern: `int_lin_le_imp([2,-1,1], [a,b,c], 1, d)`, args: 4, consistency: fdtest.Domain},
		{pattern: `int_pow(a, b, c)`, args: 3},
		{pattern: `'int_lin_eq::domain'([3,1,-1], [b,c,d], a)`, args: 4, integers: 1, overflows: true},
		{pattern: `'int_lin_eq::domain'([a,b,2], [c,d,e], 1)`, args: 5, integers: 2, overflows: true},
	})
}

func oracleAccepts(ground blocks.Term) bool {
	satisfied, known := oracle.Satisfied(ground, nil)
	if !known {
		panic("the oracle does not know " + ground.String())
	}
	return satisfied
}
