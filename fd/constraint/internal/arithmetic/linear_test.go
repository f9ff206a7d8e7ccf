package arithmetic_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestLinearRelationsConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `a = b`, Consistency: fdtest.Domain},
		{Pattern: `b #= c + a`, Integers: 1, Consistency: fdtest.Domain},
		{Pattern: `b + a #\= c`, Integers: 1, Consistency: fdtest.Domain},
		{Pattern: `b #< c - a`, Integers: 1, Consistency: fdtest.Domain},
		{Pattern: `a #>= b`, Consistency: fdtest.Domain},
		{Pattern: `a + b #= c`, Consistency: fdtest.Bounds},
		{Pattern: `-a - b - c #= +d`, Consistency: fdtest.Bounds},
		{Pattern: `a + b #\= c - d`, Consistency: fdtest.Domain},
		{Pattern: `2*a - b*3 #> c`, Consistency: fdtest.Domain},
		{Pattern: `2*a + 4*b #= 6*c + 1`, Consistency: fdtest.Domain, MayOverflow: true},
		{Pattern: `2*(a + 3) - 2^2*b #= (7 mod 4)*c`, Consistency: fdtest.Forward, MayOverflow: true},
		{Pattern: `a+1+b+1+c+1-a+1+2*d+1 #< b+b`, Consistency: fdtest.Domain, MayOverflow: true},
		{Pattern: `sum(rest, #=, a)`, Rest: 3, Consistency: fdtest.Bounds},
		{Pattern: `a - b + 2*c #=< 2`, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `sum(rest, #=<, a)`, Rest: 3, Consistency: fdtest.Domain},
		{Pattern: `scalar_product([a,b,c], [d,e,f], #=, g)`, Integers: 3, Consistency: fdtest.Forward, MayOverflow: true},
		{Pattern: `scalar_product([a,b], [c,d], #\=, e)`, Integers: 2, Consistency: fdtest.Forward, MayOverflow: true},
		{Pattern: `scalar_product([a,b], [c,d], #>=, e)`, Integers: 2, Consistency: fdtest.Domain, MayOverflow: true},
		{Pattern: `int_lin_eq([1,-1],[b,c],a)`, Integers: 1, Consistency: fdtest.Bounds, MayOverflow: true},
		{Pattern: `'int_lin_eq::domain'([3,1,-1], [b,c,d], a)`, Integers: 1, MayOverflow: true},
		{Pattern: `'int_lin_eq::domain'([a,b,2], [c,d,e], 1)`, Integers: 2, MayOverflow: true},
		{Pattern: `a + b - c #\= 1`, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `scalar_product([-2,3,1,-1,1,2,-4], [a,b,c,d,e,f,g], #=, 2)`, Usual: blocks.Range{Max: 1}, MayOverflow: true},
		{Pattern: `scalar_product([-2,3,1,-1,1,2,-4], [a,b,c,d,e,f,g], #=<, 2)`, Usual: blocks.Range{Max: 1}, MayOverflow: true},
		{Pattern: `scalar_product([-2,3,1,-1,1,2,-4], [a,b,c,d,e,f,g], #>=, 2)`, Usual: blocks.Range{Max: 1}, MayOverflow: true},
	})
}

func TestLinearRelationsKeepTheirPromises(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{
		{Pattern: `2*a + 3*b #= 5*c + 1`, Values: blocks.Range{Min: -3, Max: 4}, Parts: []string{`2*a + 3*b #=< 5*c + 1`, `2*a + 3*b #>= 5*c + 1`}},
		{Pattern: `int_lin_eq([1,-1], [a,b], 2)`, Values: blocks.Range{Max: 9}},
		{Pattern: `'int_lin_eq::domain'([3,1,-1], [a,b,c], 1)`, Values: blocks.Range{Min: -2, Max: 5}},
		{Pattern: `'int_lin_eq::domain'([2,3,-5,1], [a,b,c,d], 1)`, Values: blocks.Range{Max: 4}},
		{Pattern: `2*a + 3*b #\= c`, Values: blocks.Range{Max: 4}},
	})
}

func TestLinearRelationsExplainThemselves(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "lower_max", Model: `[a,b,c] ins 2..9; a + 2*b #=< c`,
		Action: "a loses 6..sup because b is at least 2 and c is at most 9",
	}, {
		Method: "match_domain", Model: `a in 1..2 \/ 4; b in 3..6; b #= a + 2`,
		Action: "b loses 5 because a cannot be 3",
	}, {
		Method: "keep_combinable", Model: `a in 0..2; b in 1..2; c in 1..2 \/ 21..22; 'int_lin_eq::domain'([10,1,-1], [a,b,c], 0)`,
		Action: "a loses 1 because b is in 1..2 and c cannot be in 11..12",
	}, {
		Method: "exclude_value", Model: `a in 1..1; b in 3..3; c in 0..9; a + b #\= c`,
		Action: "c loses 4 because a is 1 and b is 3",
	}})
}

func TestASumRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"sum([a], =, 1)":                    `one of #=, #\=, #<, #=<, #> and #>=`,
		"sum(a, #=, 1)":                     "a list",
		"scalar_product([1], [a,b], #=, 1)": "2 coefficients",
		"scalar_product([a], [b], #=, 1)":   "an integer",
	})
}

func TestPostingPicksTheCheapestDemon(t *testing.T) {
	for term, want := range map[string]string{
		"a + 1 #= 3":                       "",
		"a + b #= b + a":                   "",
		"3*a #= 3*b + 6":                   "binary_eq",
		`a + 2 #\= b`:                      "binary_ne",
		"a #> b":                           "binary_le",
		"a - b #= c + 1":                   "ternary_eq",
		"a + 2*b #= c":                     "linear_eq",
		"a * (2+3) #>= b":                  "linear_le",
		"a * a #= b":                       "square",
		"a * b + 1 #= c":                   "times binary_eq",
		`abs(a - b) #\= 2`:                 "binary_ne binary_ne",
		"c #<==> a #> 3":                   "reified_in",
		`a #< b #\/ a + b + c #= 3`:        "reified_binary reified_linear connective",
		"all_distinct([a,b])":              "all_distinct_1 all_different_1",
		"a+b+c+d+e+f+a+b+c+d+e+1 #\\= 100": "linear_ne",
	} {
		_, events := constrainttest.Post(t, "[a,b,c,d,e,f] ins 0..9; "+term)
		var demons []string
		for _, e := range events {
			if e.Kind == blocks.NewDemon {
				demons = append(demons, e.Demon.Type)
			}
		}
		if got := strings.Join(demons, " "); got != want {
			t.Errorf("%s gets %q, want %q", term, got, want)
		}
	}
}

func TestTheDomainHintCarriesHolesThroughASum(t *testing.T) {
	s := fd.NewStore(fd.Options{})
	row, column, index := s.Int("row", 0, 2), s.Int("column", 1, 100), s.Int("index", 1, 300)
	s.Post(constrainttest.FromTerm(blocks.Compound("int_lin_eq::domain", fd.ListOf([]int{100, 1, -1}), fd.ListOf([]fd.Var{row, column, index}), blocks.Int(0))))
	s.Post(constraint.In(index, blocks.Values(7, 90, 207, 270)))
	if got := fmt.Sprint(row, "; ", column); got != "row in 0,2; column in 7,70,90" {
		t.Error(got)
	}
}
