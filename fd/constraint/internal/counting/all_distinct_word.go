package counting

import (
	"math/bits"

	"github.com/demonscope/demonscope/fd"
)

// nothingToPrune is a quick test, on a repaired matching whose values fit in a
// word, that spares most runs the search for components. It works on the graph
// of values, where each points to the domain of its owner.
func (m *matching) nothingToPrune(s *fd.Store, live []fd.Occurrence) bool {
	if m.successors == nil {
		return false
	}
	var matched uint64
	for _, i := range m.narrow {
		node := &m.nodes[i]
		m.successors[node.value-m.base] = s.Bits(node.x, m.base)
		matched |= 1 << uint64(node.value-m.base)
	}
	trapped := ^m.reaching(^matched, matched)
	if trapped == 0 {
		return true
	}
	// The trapped values are the union of all Hall sets. No edge may lead into one.
	if bits.OnesCount64(trapped) < len(live) {
		takers := 0
		for _, x := range live {
			if s.Bits(x, m.base)&trapped != 0 {
				takers++
			}
		}
		if takers > bits.OnesCount64(trapped) {
			return false
		}
	}
	for trapped != 0 {
		root := trapped & -trapped
		component := m.reachedFrom(root)
		if component != m.reaching(root, trapped) {
			return false
		}
		trapped &^= component
	}
	return true
}

// reaching returns goals, and the values from which a path through within leads to one.
func (m *matching) reaching(goals, within uint64) uint64 {
	for before := uint64(0); goals != before; {
		before = goals
		for rest := within &^ goals; rest != 0; rest &= rest - 1 {
			if m.successors[bits.TrailingZeros64(rest)]&goals != 0 {
				goals |= rest & -rest
			}
		}
	}
	return goals
}

// reachedFrom returns the values that paths from start lead to. All must be matched.
func (m *matching) reachedFrom(start uint64) uint64 {
	reached := start
	for done := uint64(0); done != reached; {
		next := reached &^ done
		done |= next & -next
		reached |= m.successors[bits.TrailingZeros64(next)]
	}
	return reached
}
