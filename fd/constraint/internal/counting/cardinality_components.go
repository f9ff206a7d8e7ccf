package counting

import "github.com/demonscope/demonscope/fd"

// prune removes each option that lies in another component than the variable's value.
func (d *cardinalityFlow) prune(s *fd.Store) bool {
	d.pending = d.pending[:0]
	start := d.clock
	for v := d.sink(); v >= 0; v-- {
		if d.nodes[v].visited <= start {
			d.visit(v, start)
		}
	}
	for i, x := range d.xs {
		own := d.assigned[i]
		for _, v := range d.options[i] {
			ok := true
			switch node := &d.nodes[v]; {
			case node.component == d.nodes[own].component:
			case v == d.other():
				ok = s.Restrict(x, d.cover.set, cardinalityNeededSet.With(int(own)))
			case node.reachesSink:
				ok = s.Remove(x, d.cover.entries[v].value, cardinalityNeededSet.With(int(own)))
			default:
				ok = s.Remove(x, d.cover.entries[v].value, cardinalityFullSet.With(int(v)))
			}
			if !ok {
				return false
			}
		}
	}
	return true
}

// visit is Tarjan's search for strongly connected components.
func (d *cardinalityFlow) visit(v int32, start uint64) {
	d.clock++
	node, bottom := &d.nodes[v], len(d.pending)
	node.visited, node.lowest, node.component, node.reachesSink = d.clock, d.clock, unmatched, v == d.sink()
	d.pending = append(d.pending, v)
	if v == d.sink() {
		for w := range v {
			if d.nodes[w].load > d.nodes[w].low {
				d.follow(node, w, start)
			}
		}
	} else if node.load < node.high {
		d.follow(node, d.sink(), start)
	}
	for _, i := range node.takers {
		if d.assigned[i] == v {
			for _, w := range d.options[i] {
				d.follow(node, w, start)
			}
		}
	}
	if node.lowest == node.visited {
		for _, member := range d.pending[bottom:] {
			d.nodes[member].component, d.nodes[member].reachesSink = v, node.reachesSink
		}
		d.pending = d.pending[:bottom]
	}
}

func (d *cardinalityFlow) follow(node *cardinalityNode, to int32, start uint64) {
	next := &d.nodes[to]
	if next.visited <= start {
		d.visit(to, start)
	}
	node.reachesSink = node.reachesSink || next.reachesSink
	if next.component == unmatched {
		node.lowest = min(node.lowest, next.lowest)
	}
}
