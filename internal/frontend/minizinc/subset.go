package minizinc

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
)

// Subsets are the versions of a model that have only some of its clauses. Unlike a [Selector]
// they keep or drop all turns of a loop together, and so need no compilation to list them.
type Subsets struct {
	// Clauses each have an origin and a label.
	Clauses []blocks.Constraint

	model    *Model
	outlines []*outline
	index    map[*clause]int
}

// Subsets reads the model's source.
func (m *Model) Subsets() *Subsets {
	s := &Subsets{model: m, outlines: m.outline(Clauses), index: map[*clause]int{}}
	for _, file := range s.outlines {
		for i := range file.clauses {
			c := &file.clauses[i]
			label := blocks.Label{Text: c.text()}
			if len(c.name) > len(`""`) {
				label.Name = c.name[1 : len(c.name)-1]
			}
			s.index[c], s.Clauses = len(s.Clauses), append(s.Clauses, blocks.Constraint{Term: blocks.Atom("constraint"), Origin: c.origin, Label: label})
		}
	}
	return s
}

// At returns the index of the clause that a place is in, or else of each that starts on its line.
func (s *Subsets) At(place blocks.Origin) (indexes []int) {
	if c := innermostClause(s.outlines, []blocks.Origin{place}); c != nil {
		return []int{s.index[c]}
	}
	for i, c := range s.Clauses {
		if c.Origin.Line == place.Line && absolute(c.Origin.File) == absolute(place.File) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// With takes an entry for each clause, and further items for the model.
func (s *Subsets) With(kept []bool, items string) *Model {
	leftOut := map[*clause]bool{}
	for c, i := range s.index {
		leftOut[c] = !kept[i]
	}
	further := Input{&source.File{Name: s.outlines[0].Name + " (question)", Text: items}, ".mzn"}
	return s.model.With(slices.Concat(without(s.outlines, leftOut), []Input{further}))
}
