package counting

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	cardinalityOverflow fd.Method = iota
	cardinalityShortfall
	cardinalityFullSet
	cardinalityNeededSet
)

var cardinalityFlowType = &fd.DemonType{Name: "cardinality_flow", Cost: fd.Expensive, Methods: []fd.Rule{
	cardinalityOverflow:  {Name: "overfull_values", Sentence: "More variables are confined to some values than their counts allow."},
	cardinalityShortfall: {Name: "starved_values", Sentence: "Fewer variables can take some values than their counts need."},
	cardinalityFullSet:   {Name: "prune_full_values", Sentence: "When the variables confined to some values use up their counts, those values go from all the others."},
	cardinalityNeededSet: {Name: "keep_needed_values", Sentence: "When the counts of some values need every variable that can take them, those variables take no other."},
}}

// cardinalityFlow keeps a flow: a value for each variable, such that each value's
// load is within its bounds. It is not trailed, since backtracking keeps it feasible.
//
// The residual graph is on the values. One points to another if a variable that has
// the first can take the second. The sink points to those whose load can fall, and
// those whose load can rise point to it. A variable can move only within a component.
type cardinalityFlow struct {
	*cardinality
	// The cover's values, then one node for all other values, then the sink.
	nodes    []cardinalityNode
	assigned []int32   // By variable, its node or unmatched.
	options  [][]int32 // By variable, the nodes that it could take when the run began.
	clock    uint64    // Stamps visits, so that no search has to clear them.

	// Scratch for one run.
	pending []int32
	culprit int32 // The variable that found no value.
	work    int
}

type cardinalityNode struct {
	low, high, load int64
	takers          []int32 // The variables that have it among their options.
	visited, lowest uint64
	via, from       int32 // The variable and the node by which a search came here.
	component       int32 // Its root, or unmatched while it is on the stack.
	reachesSink     bool
}

func newCardinalityFlow(c *cardinality) *cardinalityFlow {
	return &cardinalityFlow{
		cardinality: c, nodes: make([]cardinalityNode, len(c.cover.entries)+2),
		assigned: slices.Repeat([]int32{unmatched}, len(c.xs)), options: make([][]int32, len(c.xs)),
	}
}

func (d *cardinalityFlow) other() int32 { return int32(len(d.nodes) - 2) }
func (d *cardinalityFlow) sink() int32  { return int32(len(d.nodes) - 1) }

func (d *cardinalityFlow) Filter(s *fd.Store) fd.Result {
	// Between runs of this length, the kernel can cancel. The flow so far is kept.
	const maxWork = 1 << 22
	decided := d.load(s)
	d.work = 0
	for i := range int32(len(d.xs)) {
		d.culprit = i
		if d.assigned[i] == unmatched && !d.place(i) {
			return s.Fail(cardinalityOverflow)
		} else if d.work > maxWork {
			return fd.Again
		}
	}
	for v := range d.other() {
		for d.nodes[v].load < d.nodes[v].low {
			if !d.supply(v) {
				return s.Fail(cardinalityShortfall.With(int(v)))
			} else if d.work > maxWork {
				return fd.Again
			}
		}
	}
	if !d.prune(s) {
		return fd.Fail
	}
	// The counting demon is left to fix the counts.
	return posting.EntailOrDelay(decided)
}

// load builds the graph, and keeps what it can of the flow. It reports whether no variable has a choice.
func (d *cardinalityFlow) load(s *fd.Store) (decided bool) {
	for v := range d.nodes {
		node := &d.nodes[v]
		node.low, node.high, node.load, node.takers = 0, int64(len(d.xs))+1, 0, node.takers[:0]
		if v < len(d.cover.entries) {
			node.low, node.high = d.bounds(s, v)
		}
	}
	decided = true
	for i, x := range d.xs {
		options := d.options[i][:0]
		for _, w := range d.cover.windowsOf(s, x) {
			for word := w.read(s, x); word != 0; word &= word - 1 {
				options = append(options, int32(w.index(word)))
			}
		}
		if !d.closed && s.Size(x) > int64(len(options)) {
			options = append(options, d.other())
		}
		kept := int32(unmatched)
		for _, v := range options {
			node := &d.nodes[v]
			node.takers = append(node.takers, int32(i))
			if v == d.assigned[i] && node.load < node.high {
				kept = v
				node.load++
			}
		}
		d.options[i], d.assigned[i], decided = options, kept, decided && len(options) == 1
	}
	return decided
}

// reach adds a node to a breadth-first search, and reports whether it is new to it.
func (d *cardinalityFlow) reach(v, via, from int32) bool {
	node := &d.nodes[v]
	d.work++
	if node.visited == d.clock {
		return false
	}
	node.visited, node.via, node.from = d.clock, via, from
	d.pending = append(d.pending, v)
	return true
}

// place finds variable i a value, moving others along a path to a value with room.
func (d *cardinalityFlow) place(i int32) bool {
	d.clock++
	d.pending = d.pending[:0]
	if d.offer(i) {
		return true
	}
	for next := 0; next < len(d.pending); next++ { //nolint:intrange // The queue grows.
		v := d.pending[next]
		for _, j := range d.nodes[v].takers {
			d.work++
			if d.assigned[j] == v && d.offer(j) {
				return true
			}
		}
	}
	return false
}

// offer extends the search of place by the options of variable i, and completes it if one has room.
func (d *cardinalityFlow) offer(i int32) bool {
	for _, v := range d.options[i] {
		if node := &d.nodes[v]; d.reach(v, i, d.assigned[i]) && node.load < node.high {
			for node.load++; v != unmatched; v = d.nodes[v].from {
				d.assigned[d.nodes[v].via] = v
			}
			return true
		}
	}
	return false
}

// supply raises the load of a value by one, moving variables along a path from a value that can spare one.
func (d *cardinalityFlow) supply(wanting int32) bool {
	d.clock++
	d.pending = d.pending[:0]
	d.reach(wanting, unmatched, unmatched)
	for next := 0; next < len(d.pending); next++ { //nolint:intrange // The queue grows.
		to := d.pending[next]
		for _, i := range d.nodes[to].takers {
			v := d.assigned[i]
			if node := &d.nodes[v]; d.reach(v, i, to) && node.load > node.low {
				for node.load--; v != wanting; v = d.nodes[v].from {
					d.assigned[d.nodes[v].via] = d.nodes[v].from
				}
				d.nodes[wanting].load++
				return true
			}
		}
	}
	return false
}
