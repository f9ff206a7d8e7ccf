package rewriting_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

func TestRewrittenRelationsConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `element([a,b], c)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `minimum_arg([a,b,c], d)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `maximum_arg([a,b,c], d)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `if_then_else(a,b,c,d)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `bool_channel([a, #\ b], c, #>=, 1)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `all_equal([a,b,c])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `all_equal_reif([a,b,c], d)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `symmetric_all_distinct([a,b,c])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `smt(a #< b #\/ c #= 1)`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `keysorting([[a,1],[b,2]], [[c,d],[e,f]])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		// The constant tuple gives the inner element constraints equal entries.
		{Pattern: `keysorting([[a,b],[1,1]], [[c,d],[1,1]], [keys(2), permutation([e,2])])`, Usual: blocks.Range{Max: 3}, MayOverflow: true, Sharpness: 0.55},
		{Pattern: `network_flow([node(s,2),node(m,0),node(t,-2)], [arc(s,m,1,a),arc(m,t,1,b),arc(s,t,0,c)], [cost(d)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
	})
}

func TestRegularExpressionsConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `regular([a,b,c,d], [+({1,2}), +(0), +({1,2})])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `regular([a,b,c], *([?(1), *(2)]) + (0 \/ 3))`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `regular([a,b,c], \(*({0,1,2}) /\ [*({0,1,2}), 1, *({0,1})], *(1)))`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
	})
}
