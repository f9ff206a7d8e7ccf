package viewer

import (
	"context"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/demonscope/demonscope/blocks"
)

// maxLevels is at how many points of a branch the sizes of the domains are taken.
const maxLevels = 48

// A wireLevel has the sizes of the domains after a node of the branch.
type wireLevel struct {
	Node int `json:"node"`
	// Sizes has pairs of a variable's index and its size, for those that differ from the level above. An open domain has -1.
	Sizes []float64 `json:"sizes"`
}

// A collector is the visitor that gathers the details of some nodes.
type collector struct {
	branches map[int][]int // Of the wanted nodes.
	depths   map[int]int   // Of the nodes at whose opening the sizes are taken.
	stops    []int         // The keys of both that lie ahead, in order, which spares the other nodes a lookup.
	sizes    map[int][]variableSize
	current  *detail
	emit     func(*detail)
}

// details gives emit the detail of each of some nodes, in the order of the search.
func (s *Session) details(ctx context.Context, nodes []int, progress *atomic.Int64, emit func(*detail)) error {
	c := &collector{branches: map[int][]int{}, depths: map[int]int{}, sizes: map[int][]variableSize{}}
	for _, node := range nodes {
		c.branches[node] = s.tree.branch(node)
		for _, depth := range sampledDepths(len(c.branches[node]) - 1) {
			c.depths[c.branches[node][depth]] = depth
		}
	}
	c.stops = slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Clone(nodes), maps.Keys(c.depths)))))
	c.emit = func(d *detail) {
		for _, constraint := range d.Constraints {
			s.sources.mention(constraint.File)
		}
		emit(d)
	}
	return s.replay(ctx, c, slices.Max(nodes), progress)
}

// sampledDepths spreads evenly over 1..depth.
func sampledDepths(depth int) []int {
	depths := make([]int, min(depth, maxLevels))
	for i := range depths {
		depths[i] = 1 + i*(depth-1)/max(len(depths)-1, 1)
	}
	return depths
}

func (c *collector) open(node int, now state) bool {
	c.close(now)
	if len(c.stops) == 0 || node < c.stops[0] {
		return false
	}
	c.stops = c.stops[1:]
	if depth, sampled := c.depths[node]; sampled {
		c.sizes[depth] = now.sizes()
	}
	switch {
	case c.branches[node] == nil:
	case node == 0:
		c.current = newDetail(node, nil)
	default:
		c.current = newDetail(node, now.variables())
	}
	return c.current != nil
}

func (c *collector) wants() bool { return c.current != nil && !c.current.full() }

func (c *collector) take(e *blocks.Event, now state) error {
	// Blocks that are open when the detail is full still get their ends.
	if d := c.current; d != nil && d.full() && e.Kind == blocks.Interrupt {
		c.close(now)
	} else if d != nil && (!d.full() || e.Depth < d.open) {
		d.take(e, now)
		if e.Kind == blocks.EndNode && d.full() {
			c.close(now)
		}
	}
	return nil
}

func (c *collector) close(now state) {
	d := c.current
	if d == nil {
		return
	}
	c.current = nil
	if d.full() {
		d.omitRest(now)
	}
	branch, known := c.branches[d.Node], map[int]int64{}
	d.Branch = []wireLevel{}
	for _, depth := range sampledDepths(len(branch) - 1) {
		level := wireLevel{Node: branch[depth-1], Sizes: []float64{}}
		for _, v := range c.sizes[depth] {
			if v.size == blocks.Sup {
				v.size = -1
			}
			if i, exists := d.indexes[v.id]; exists && known[i] != v.size {
				known[i], level.Sizes = v.size, append(level.Sizes, float64(i), float64(v.size))
			}
		}
		d.Branch = append(d.Branch, level)
	}
	c.emit(d)
}
