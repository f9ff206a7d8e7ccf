package sequence

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	circuitCheck fd.Method = iota
	circuitPrevent
)

var circuitChainsType = &fd.DemonType{Name: "circuit_chains", Cost: fd.Linear, Methods: []fd.Rule{
	circuitCheck:   {Name: "close_tour", Sentence: "Once fixed successors form a cycle, no other node can be on the tour."},
	circuitPrevent: {Name: "prevent_subtour", Sentence: "A chain of fixed successors cannot return to its start while the tour needs another node."},
}}

// circuitChains joins fixed arcs into chains, after Caseau and Laburthe, "Solving
// small TSPs with constraints" (ICLP 1997). Each node starts as a chain of its own.
// Two arcs into one node are left to the demon that keeps successors different.
type circuitChains struct {
	circuitGraph
	ends []int32 // The last nodes of the chains come first.
	live fd.Cell
	// opposite has the other end of a chain, at each of its ends.
	opposite []fd.Cell
	// length has the number of nodes of a chain at its start, and 0 at the others.
	length []fd.Cell

	witness int32 // A required node outside the chain being kept open.
	onTour  []bool
}

func newCircuitChains(s *fd.Store, g circuitGraph) *circuitChains {
	count := len(g.xs)
	d := &circuitChains{circuitGraph: g, ends: posting.FirstIndexes(count), live: s.NewCell(int64(count)), onTour: make([]bool, count)}
	for node := range count {
		d.opposite, d.length = append(d.opposite, s.NewCell(int64(node))), append(d.length, s.NewCell(1))
	}
	return d
}

func (d *circuitChains) start(s *fd.Store, end int32) int32 { return int32(s.Get(d.opposite[end])) }

func (d *circuitChains) Filter(s *fd.Store) fd.Result {
	ends := d.ends[:s.Get(d.live)]
	for i := len(ends) - 1; i >= 0; i-- {
		end := ends[i]
		if !s.Fixed(d.xs[end]) {
			continue
		}
		last := len(ends) - 1
		ends[i], ends[last] = ends[last], end
		ends = ends[:last]
		s.Set(d.live, int64(last))
		switch start, next := d.start(s, end), d.successor(s, end); {
		case next == end:
		case next == start:
			return d.closeTour(s, start)
		case s.Get(d.length[next]) > 0:
			d.join(s, start, next)
		}
	}
	fixed := s.FixedCount()
	switch {
	case !d.prevent(s, ends):
		return fd.Fail
	case s.FixedCount() > fixed:
		return fd.Again
	}
	return posting.EntailOrDelay(len(ends) == 0)
}

// join puts the chain that begins at next behind the one that begins at start.
func (d *circuitChains) join(s *fd.Store, start, next int32) {
	end := s.Get(d.opposite[next])
	s.Set(d.opposite[start], end)
	s.Set(d.opposite[end], int64(start))
	s.Set(d.length[start], s.Get(d.length[start])+s.Get(d.length[next]))
	s.Set(d.length[next], 0)
}

func (d *circuitChains) closeTour(s *fd.Store, start int32) fd.Result {
	method := circuitCheck.With(int(start))
	if s.Get(d.length[start]) == int64(len(d.xs)) {
		return fd.Entail
	} else if !d.optional {
		return s.Fail(method)
	}
	clear(d.onTour)
	for node := start; !d.onTour[node]; node = d.successor(s, node) {
		d.onTour[node] = true
	}
	for node, onTour := range d.onTour {
		if !onTour && !d.leaveOut(s, int32(node), method) {
			return fd.Fail
		}
	}
	return fd.Entail
}

func (d *circuitChains) prevent(s *fd.Store, ends []int32) bool {
	// Of two required chains, one is always another than the chain at hand.
	var required [2]int32
	found := 0
	for _, end := range ends {
		if start := d.start(s, end); d.required(s, start) {
			required[found] = start
			if found++; found == len(required) {
				break
			}
		}
	}
	if found < len(required) {
		return true
	}
	for _, end := range ends {
		start := d.start(s, end)
		if d.witness = required[0]; d.witness == start {
			d.witness = required[1]
		}
		if start != end && !s.Remove(d.xs[end], d.value(start), circuitPrevent.With(int(start))) {
			return false
		}
	}
	return true
}
