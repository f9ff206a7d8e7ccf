package sequence

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// describe gives each node with its possible successors.
func (g *circuitGraph) describe(s *fd.Store, info *fd.Info) {
	nodes := make([]blocks.Term, len(g.xs))
	for node, x := range g.xs {
		nodes[node] = blocks.Compound("-", blocks.Int(g.value(int32(node))), s.Domain(x).Term())
	}
	info.Add("graph", blocks.List(nodes...), g.xs...)
}

func (g *circuitGraph) values(nodes []int32) []int64 {
	values := make([]int64, len(nodes))
	for i, node := range nodes {
		values[i] = g.value(node)
	}
	return values
}

func (g *circuitGraph) variables(nodes []int32) []fd.Occurrence {
	xs := make([]fd.Occurrence, len(nodes))
	for i, node := range nodes {
		xs[i] = g.xs[node]
	}
	return xs
}

// citeRequired says that nodes are on the tour, unless that goes without saying.
func (g *circuitGraph) citeRequired(because *fd.Because, nodes ...int32) {
	if g.optional {
		for _, node := range nodes {
			because.NotEqual(g.xs[node], g.value(node))
		}
	}
}

// citeConfined says that arcs from nodes lead only to each other and to exits.
func (g *circuitGraph) citeConfined(because *fd.Because, nodes []int32, exits ...int32) {
	because.In(blocks.Values(g.values(slices.Concat(nodes, exits))...), g.variables(nodes)...)
}

// chain returns the nodes of the chain or cycle of an action, in order.
func (d *circuitChains) chain(s *fd.Store, action fd.Action) []int32 {
	nodes := []int32{int32(action.Payload)}
	for range s.Get(d.length[nodes[0]]) - 1 {
		nodes = append(nodes, d.successor(s, nodes[len(nodes)-1]))
	}
	return nodes
}

func (d *circuitChains) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	d.describe(s, info)
	name, nodes := "chain", d.chain(s, action)
	if action.Method == circuitCheck {
		name = "cycle"
	}
	info.Add(name, fd.ListOf(d.values(nodes)), d.variables(nodes)...)
}

func (d *circuitChains) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	nodes := d.chain(s, action)
	if action.Method == circuitPrevent {
		nodes = nodes[:len(nodes)-1]
		d.citeRequired(because, d.witness)
	}
	for _, node := range nodes {
		because.Equal(d.xs[node], s.Min(d.xs[node]))
	}
}

func (d *circuitComponents) Info(s *fd.Store, _ fd.Action, info *fd.Info) {
	d.describe(s, info)
	var subtrees []blocks.Term
	for i, low := range d.subtrees {
		high := d.reached()
		if i+1 < len(d.subtrees) {
			high = d.subtrees[i+1]
		}
		subtrees = append(subtrees, fd.ListOf(d.values(d.order[low:high])))
	}
	root, nodes := d.order[0], d.order[d.span.low:d.span.high]
	info.Add("search_tree", blocks.Compound("-", blocks.Int(d.value(root)), blocks.List(subtrees...)), d.xs[root])
	info.Add("component", blocks.Values(d.values(nodes)...).Term(), d.variables(nodes)...)
}

func (d *circuitComponents) Explain(_ *fd.Store, action fd.Action, because *fd.Because) {
	root, nodes := d.order[0], d.order[d.span.low:d.span.high]
	switch action.Method {
	case circuitClosed:
		d.citeConfined(because, nodes)
		d.citeRequired(because, root)
		if len(action.Targets) == 0 {
			d.citeRequired(because, d.witness)
		}
	case circuitDeadEnd:
		d.citeConfined(because, nodes, int32(action.Payload))
		d.citeRequired(because, d.witness)
	case circuitSkip:
		d.citeConfined(because, d.order[1:d.span.low], root)
		d.citeConfined(because, nodes, d.order[:d.span.low]...)
		d.citeRequired(because, d.witness)
	case circuitOnlyExit:
		inside := blocks.Values(d.values(nodes)...)
		others := slices.DeleteFunc(slices.Clone(nodes), func(node int32) bool { return node == d.exit })
		because.In(inside, d.variables(others)...)
		because.In(inside.Union(blocks.Values(d.value(d.into))), d.xs[d.exit])
		d.citeRequired(because, root, d.witness)
	}
}
