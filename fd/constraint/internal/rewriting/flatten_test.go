package rewriting_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestNestedExpressionsConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `abs(b - c) #\= a`, Integers: 1, Consistency: fdtest.Forward, MayOverflow: true},
		{Pattern: `(a + 1) * b #= c`, MayOverflow: true},
		{Pattern: `2 * (a * b) #= c`, MayOverflow: true},
		{Pattern: `a * b + abs(c) #< max(a, d // 2)`, MayOverflow: true},
		{Pattern: `sum([a*b, c], #>, a mod c)`, MayOverflow: true},
	})
}

func TestFormulasConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `a #< b #\/ b #= c #\/ d`},
		{Pattern: `c #= a #\/ 1 #= c #\/ c #= b`, Integers: 2, Consistency: fdtest.Domain},
		{Pattern: `b #= a #\/ c #= 1 #\/ b #= d`, Integers: 1},
		{Pattern: `a #> 1 #<==> b #=< c`},
		{Pattern: `a #> 0 #/\ b in 1..2 #/\ c #/\ (a #= 1 #==> b #= 2)`},
		{Pattern: `#\ (a #= b #/\ c #> 0)`},
		{Pattern: `d #<==> a // b #= c`, MayOverflow: true},
		{Pattern: `#\ a mod b #\= c rem a`, MayOverflow: true},
		{Pattern: `a ^ b #> c #\/ b #< 0`, MayOverflow: true},
	})
}

func TestReifiedGlobalsAndDialectExpressionsConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `tuples_in([[a,b]], [[1,2],[2,0..1]]) #<==> c`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `tuples_in([[a]], []) #<==> b`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `#\ all_different([a,b,c])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `element(a,[b,2],c) #<==> d`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `increasing([a,b]) #\/ element([a,1],c)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `count(1,[a,b],#<,c) #<==> d`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `maximum(a,[b,c]) #==> nvalue(1,[b,c])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `(a #< b) + (c in 1..2) #= d`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `if_then_else(a,b,2) #= c #<==> d`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `rdiv(a,b) #= c #<==> d`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `(a /\ b) + (a \/ 1) #= \ (b xor c)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `a >> 1 #= b << 1`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `msb(a) #= b #<==> c`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `popcount(a) #> lsb(b)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
	})
}

func TestAFormulaRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		`a #\/ circuit([b])`: "a constraint that can be reified",
	})
}
