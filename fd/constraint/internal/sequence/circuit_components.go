package sequence

import (
	"math/bits"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

const (
	circuitClosed fd.Method = iota
	circuitDeadEnd
	circuitSkip
	circuitOnlyExit
)

var circuitComponentsType = &fd.DemonType{Name: "circuit_components", Cost: fd.Expensive, Methods: []fd.Rule{
	circuitClosed:   {Name: "closed_component", Sentence: "If no arc leaves some nodes, the tour lies wholly inside or wholly outside them."},
	circuitDeadEnd:  {Name: "prune_dead_end", Sentence: "If the only way out of some nodes is through one node, that node cannot lead into them."},
	circuitSkip:     {Name: "prune_skip", Sentence: "The tour must take the subtrees of a search from the last to the first, so no arc may skip one."},
	circuitOnlyExit: {Name: "fix_only_exit", Sentence: "If only one arc leaves a subtree that the tour must visit, the tour takes that arc."},
}}

// circuitComponents searches the graph depth first from a node that is on the tour. It has the
// rules of Francis and Stuckey, "Explaining circuit propagation" (Constraints 2014).
//
// Nodes are ranked as they are reached, so each set that a rule speaks of is a span of ranks.
// The root depends on nothing but the domains, or the fixpoint would depend on the past.
type circuitComponents struct {
	circuitGraph
	onlyChecks bool // It has just the rule of the closed component.

	// Scratch for one run.
	order    []int32 // Nodes by rank. The root has rank 0.
	rank     []int32 // Of each node, or circuitNoNode.
	subtrees []int32 // The first rank of each subtree of the root.
	// floor is the first rank of the latest finished subtree that the tour must visit, or 0.
	floor      int32
	exits      int // How many arcs leave the current subtree.
	exit, into int32
	pruned     bool

	// What the action at hand rests on.
	span    circuitSpan
	witness int32 // A required node.
}

// A circuitSpan is the nodes with ranks from low to just before high.
type circuitSpan struct{ low, high int32 }

func newCircuitComponents(g circuitGraph) *circuitComponents {
	return &circuitComponents{circuitGraph: g, rank: make([]int32, len(g.xs))}
}

func (d *circuitComponents) reached() int32 { return int32(len(d.order)) }

func (d *circuitComponents) reach(node int32) {
	d.rank[node], d.order = d.reached(), append(d.order, node)
}

// chooseRoot goes from the first required node to the end of its chain, since only
// a node with a choice left can have several subtrees.
func (d *circuitComponents) chooseRoot(s *fd.Store) int32 {
	for root := range int32(len(d.xs)) {
		if !d.required(s, root) {
			continue
		}
		for steps := 0; steps < len(d.xs) && s.Fixed(d.xs[root]) && d.required(s, d.successor(s, root)); steps++ {
			root = d.successor(s, root)
		}
		return root
	}
	return circuitNoNode
}

func (d *circuitComponents) Filter(s *fd.Store) fd.Result {
	root := d.chooseRoot(s)
	if root == circuitNoNode {
		return fd.Delay
	}
	for node := range d.rank {
		d.rank[node] = circuitNoNode
	}
	d.order, d.subtrees, d.floor, d.pruned = d.order[:0], d.subtrees[:0], 0, false
	d.reach(root)
	x := d.xs[root]
	for value := s.Min(x); value != blocks.Sup; value = s.Next(x, value+1) {
		if child := int32(value - d.first); d.rank[child] == circuitNoNode && !d.visitSubtree(s, child) {
			return fd.Fail
		}
	}
	if !d.dropUnreached(s) || !d.pruneDeadEnd(s, root, circuitSpan{1, d.floor}, d.firstRequired(s, d.floor)) {
		return fd.Fail
	}
	if d.pruned {
		return fd.Again
	}
	return fd.Delay
}

// firstRequired returns a required node of that rank or a later one, or circuitNoNode.
func (d *circuitComponents) firstRequired(s *fd.Store, rank int32) int32 {
	for _, node := range d.order[rank:] {
		if d.required(s, node) {
			return node
		}
	}
	return circuitNoNode
}

func (d *circuitComponents) visitSubtree(s *fd.Store, top int32) bool {
	low := d.reached()
	d.subtrees, d.exits = append(d.subtrees, low), 0
	if _, ok := d.visit(s, top, low); !ok {
		return false
	}
	witness := d.firstRequired(s, low)
	if witness == circuitNoNode || d.onlyChecks {
		return true
	}
	d.floor = low
	if d.exits != 1 || s.Fixed(d.xs[d.exit]) {
		return true
	}
	d.span, d.witness, d.pruned = circuitSpan{low, d.reached()}, witness, true
	return s.Fix(d.xs[d.exit], d.value(d.into), circuitOnlyExit.With(int(d.exit)))
}

// visit returns the lowest rank that an arc from node or its descendants leads to.
// The current subtree of the root begins at the rank subtree.
func (d *circuitComponents) visit(s *fd.Store, node, subtree int32) (lowest int32, ok bool) {
	x, rank := d.xs[node], d.reached()
	d.reach(node)
	lowest = rank
	trapped := circuitSpan{rank + 1, rank + 1} // Descendants with no way out but through node.
	for base := s.Min(x); base <= s.Max(x); base = s.Next(x, base+64) {
		for word := s.Bits(x, base); word != 0; word &= word - 1 {
			next := int32(base-d.first) + int32(bits.TrailingZeros64(word))
			target := d.rank[next]
			switch {
			case target >= subtree:
			case target == circuitNoNode:
				before := d.reached()
				target, ok = d.visit(s, next, subtree)
				if !ok {
					return 0, false
				} else if target >= rank && trapped.high == before {
					trapped.high = d.reached()
				}
			case target < d.floor:
				if !d.pruneSkip(s, node, next, subtree) {
					return 0, false
				}
				continue
			default:
				d.exits, d.exit, d.into = d.exits+1, node, next
			}
			lowest = min(lowest, target)
		}
	}
	if lowest == rank {
		return lowest, d.dropClosed(s, circuitSpan{rank, d.reached()})
	}
	return lowest, trapped.low == trapped.high || d.onlyChecks || d.pruneDeadEnd(s, node, trapped, d.order[0])
}
