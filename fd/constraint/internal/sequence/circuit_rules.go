package sequence

import "github.com/demonscope/demonscope/fd"

// This file has the actions of circuitComponents. Each leaves in the demon what it rests on.

// dropClosed leaves out nodes that cannot reach the root.
func (d *circuitComponents) dropClosed(s *fd.Store, closed circuitSpan) bool {
	d.span = closed
	for _, node := range d.order[closed.low:closed.high] {
		if !d.drop(s, node) {
			return false
		}
	}
	return true
}

// dropUnreached leaves out the nodes that the root cannot reach.
func (d *circuitComponents) dropUnreached(s *fd.Store) bool {
	d.span = circuitSpan{0, d.reached()}
	for node, rank := range d.rank {
		if rank == circuitNoNode && !d.drop(s, int32(node)) {
			return false
		}
	}
	return true
}

// drop leaves out a node that is on the other side of the closed span from the root.
func (d *circuitComponents) drop(s *fd.Store, node int32) bool {
	method := circuitClosed.With(int(d.span.low))
	d.witness = node
	if d.required(s, node) {
		s.Fail(method)
		return false
	}
	d.pruned = d.pruned || !s.Fixed(d.xs[node])
	return d.leaveOut(s, node, method)
}

// pruneDeadEnd removes the arcs from gate into nodes that lead nowhere but back to gate.
func (d *circuitComponents) pruneDeadEnd(s *fd.Store, gate int32, trapped circuitSpan, witness int32) bool {
	d.span, d.witness = trapped, witness
	for rank := trapped.low; rank < trapped.high; rank++ {
		value := d.value(d.order[rank])
		d.pruned = d.pruned || s.Contains(d.xs[gate], value)
		if !s.Remove(d.xs[gate], value, circuitDeadEnd.With(int(gate))) {
			return false
		}
	}
	return true
}

// pruneSkip removes an arc that passes over the nodes from the floor up to the current subtree.
func (d *circuitComponents) pruneSkip(s *fd.Store, node, next, subtree int32) bool {
	d.span, d.witness, d.pruned = circuitSpan{d.floor, subtree}, d.firstRequired(s, d.floor), true
	return s.Remove(d.xs[node], d.value(next), circuitSkip.With(int(subtree)))
}
