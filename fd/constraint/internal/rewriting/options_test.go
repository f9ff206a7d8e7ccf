package rewriting_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

func TestOptionsThatAddConstraintsConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `scalar_product([1,2],[a,b],#=,c,[consistency(domain)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `scalar_product([1,1],[a,b],#>,c,[among(1,1,1..2)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `scalar_product_reif([1,1],[a,b],#>,2,c,[among(0,1,{2})])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `all_different([a,b],[a+b #= 3, consistency(domain)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `all_distinct([a,b,c],[circuit(true)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `assignment([a,b],[c,d],[cost(e,[[0,1],[2,3]])])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `lex_chain([[a,b],[c,d]],[among(1,1,[2]),op(#<)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `disjoint1([l(a,1,x),l(b,1,y)],[margin(x,y,1)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `disjoint1([l(a,1,x),l(b,1,y)],[margin(x,y,sup)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `disjoint1([l(a,2),l(b,1)],[wrap(0,4)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `disjoint2([r(a,2,b,1),r(c,2,d,2)],[wrap(0,4,inf,sup),margin(0,0,0,1)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
	})
}
