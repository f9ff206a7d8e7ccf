package rewriting_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

func TestRewrittenResourcesConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `cumulatives([task(a,2,b,2,c),task(1,1,2,1,1)],[machine(1,d),machine(2,2)],[bound(upper)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `cumulatives([task(a,1,b,1,1),task(1,1,2,c,1)],[machine(1,2)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `multi_cumulative([task(a,2,b,[1,1],1),task(c,1,d,[1,2],2),task(0,1,1,[1,1],3)],[cumulative(2),colored(1)],[precedences([3-2])])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `geost([object(1,a,[b]),object(2,2,[1])],[sbox(1,[-1],[1]),sbox(1,[1],[2]),sbox(2,[0],[1])],[overlap(true),bounding_box([c],[d])])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `geost([object(1,a,[0,0]),object(2,b,[5,5])],[sbox(0,[0,0],[1,1]),sbox(3,[0,0],[1,1]),sbox(3,[1,0],[2,3])],[volume(c)])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `geost([object(1,a,[b]),object(2,2,[c])],[sbox(1,[0],[1]),sbox(1,[2],[1]),sbox(2,[0],[1])],[lex([1,2])])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
		{Pattern: `diffn([[a-1,b-1,0-c],[1-1,1-2,0-1]])`, Usual: blocks.Range{Max: 3}, MayOverflow: true},
	})
}
