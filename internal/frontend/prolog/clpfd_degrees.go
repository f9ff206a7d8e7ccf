package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// byConstraintCount sorts variables so that first-fail on them is SWI-Prolog's ffc. That one
// breaks ties by all the propagators that a variable has ever had, which a search does not change.
func (m *Machine) byConstraintCount(xs []fd.Var) []fd.Var {
	counts, merged := map[int64]int{}, map[int64]int64{}
	var root func(id int64) int64
	root = func(id int64) int64 {
		if parent, isMerged := merged[id]; isMerged {
			merged[id] = root(parent)
			return merged[id]
		}
		return id
	}
	add := func(t blocks.Term, propagators int) {
		for x := range t.Variables() {
			counts[root(x.ID())] += propagators
		}
	}
	for term := range m.store.Constraints() {
		switch args := term.Args(); {
		case (term.Is("=", 2) || term.Is("#=", 2)) && args[0].Kind() == blocks.VarTerm && args[1].Kind() == blocks.VarTerm:
			if a, b := root(args[0].ID()), root(args[1].ID()); a != b { // SWI-Prolog makes them one variable.
				merged[a], counts[b] = b, counts[a]+counts[b]
			}
		case term.Is("element", 3):
			add(args[0], len(args[1].Args())+1)
			add(args[1], 2)
			add(args[2], len(args[1].Args()))
		case term.Is("all_distinct", 1), term.Is("circuit", 1):
			add(term, 2)
		default:
			add(term, 1)
		}
	}
	return slices.SortedStableFunc(slices.Values(xs), func(a, b fd.Var) int {
		return counts[root(b.Term().ID())] - counts[root(a.Term().ID())]
	})
}
