package sequence_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

func TestSortingConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `sorting([a,b], [c,d], [e,f])`, Usual: blocks.Range{Min: 1, Max: 3}, MayOverflow: true},
	})
}

func TestSortingKeepsItsPlacesDistinct(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{
		{Pattern: `sorting([a,b,2], [c,d,e], [f,g,h])`, Values: blocks.Range{Min: 1, Max: 3}, Parts: []string{`all_distinct([c,d,e])`, `element(c, [f,g,h], a)`, `increasing([f,g,h])`}},
	})
}
