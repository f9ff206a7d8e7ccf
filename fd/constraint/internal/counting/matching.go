package counting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

const unmatched = -1

// A matching gives variables different values from their domains. It is not
// trailed: backtracking only widens domains, so it stays a matching.
type matching struct {
	nodes  []matchNode // By rank in the list.
	narrow []int32     // The nodes that the latest repair matched.
	clock  uint64      // Stamps visits, so that no search has to clear them.
	// A variable that can take one of the spare values needs no match.
	spare blocks.Set

	// Who has each value, plus one: in a slice from base up if the values are close together.
	base   int64
	dense  []int32
	sparse map[int64]int32

	successors []uint64 // Scratch for nothingToPrune, or nil if the values do not fit in a word.
}

type matchNode struct {
	x                fd.Occurrence
	value            int64
	matched          bool
	onStack, escapes bool
	visited, lowest  uint64
}

func newMatching(s *fd.Store, xs []fd.Occurrence) matching {
	const slotsPerVariable = 64
	m := matching{nodes: make([]matchNode, len(xs)), base: blocks.Sup}
	high := int64(blocks.Inf)
	for i, x := range xs {
		m.nodes[i].x, m.base, high = x, min(m.base, s.Min(x)), max(high, s.Max(x))
	}
	if width := high - m.base; 0 <= width && width < slotsPerVariable*int64(len(xs)) {
		m.dense = make([]int32, width+1)
		if width < hallWordSize {
			m.successors = make([]uint64, width+1)
		}
	} else {
		m.sparse = make(map[int64]int32, len(xs))
	}
	return m
}

// owner returns the node that is matched to value, or unmatched.
func (m *matching) owner(value int64) int32 {
	if m.dense != nil {
		return m.dense[value-m.base] - 1
	}
	return m.sparse[value] - 1
}

func (m *matching) setOwner(value int64, node int32) {
	switch {
	case m.dense != nil:
		m.dense[value-m.base] = node + 1
	case node == unmatched:
		delete(m.sparse, value)
	default:
		m.sparse[value] = node + 1
	}
}

func (m *matching) release(node *matchNode) {
	if node.matched {
		node.matched = false
		m.setOwner(node.value, unmatched)
	}
}

// repair matches the narrow variables, and no others. If it fails, the nodes
// that the last search reached bear the current clock.
func (m *matching) repair(s *fd.Store, live []fd.Occurrence) bool {
	m.findNarrow(s, live)
	for _, i := range m.narrow {
		m.clock++
		if !m.nodes[i].matched && !m.augment(s, i) {
			return false
		}
	}
	return true
}

// findNarrow lists the live variables that have fewer values than there are live
// variables. It keeps those of their pairs that are still possible.
func (m *matching) findNarrow(s *fd.Store, live []fd.Occurrence) {
	m.clock++
	for _, x := range live {
		if s.Size(x) < int64(len(live)) && (m.spare == nil || !s.Intersects(x, m.spare)) {
			m.nodes[s.Rank(x)-1].visited = m.clock
		}
	}
	for _, i := range m.narrow {
		if node := &m.nodes[i]; node.visited != m.clock || !s.Contains(node.x, node.value) {
			m.release(node)
		}
	}
	m.narrow = m.narrow[:0]
	for _, x := range live {
		if i := s.Rank(x) - 1; m.nodes[i].visited == m.clock {
			m.narrow = append(m.narrow, int32(i))
		}
	}
}

// augment finds node i a value: a free one, or one whose owner can move on.
func (m *matching) augment(s *fd.Store, i int32) bool {
	node := &m.nodes[i]
	node.visited = m.clock
	value := s.Min(node.x)
	for value != blocks.Sup && m.owner(value) != unmatched {
		value = s.Next(node.x, value+1)
	}
	if value == blocks.Sup {
		value = m.evict(s, node.x)
	}
	if value == blocks.Sup {
		return false
	}
	node.value, node.matched = value, true // Whoever evicted this node takes over its old value.
	m.setOwner(value, i)
	return true
}

// evict returns a value of x whose owner has moved on, or Sup.
func (m *matching) evict(s *fd.Store, x fd.Occurrence) int64 {
	value := s.Min(x)
	for ; value != blocks.Sup; value = s.Next(x, value+1) {
		if owner := m.owner(value); m.nodes[owner].visited != m.clock && m.augment(s, owner) {
			break
		}
	}
	return value
}

// describe shows the matching as the list of the matched variables' values.
func (m *matching) describe(info *fd.Info) {
	var xs []fd.Occurrence
	var values []blocks.Term
	for _, node := range m.nodes {
		if node.matched {
			xs, values = append(xs, node.x), append(values, blocks.Int(node.value))
		}
	}
	info.Add("matching", blocks.List(values...), xs...)
}
