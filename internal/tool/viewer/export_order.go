package viewer

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// maxExportedNodes bounds the time that an export takes where nodes are small.
const maxExportedNodes = 3000

// mostTelling orders the first nodes by how likely a reader is to open them: the chosen one, the
// last and the first solution, the branches to those and what hangs off them, and then from the top down.
func (t *tree) mostTelling(nodes, chosen int) []int {
	ends, depths := []int{min(chosen, nodes-1)}, make([]int32, nodes)
	first, last := 0, 0
	for node := 1; node < nodes; node++ {
		depths[node] = depths[t.parent(node)] + 1
		if t.result(node) == blocks.Solved {
			last = node
			if first == 0 {
				first = node
			}
		}
	}
	var order []int
	taken := map[int]bool{}
	take := func(nodes ...int) {
		for _, node := range nodes {
			if !taken[node] && len(order) < maxExportedNodes {
				taken[node], order = true, append(order, node)
			}
		}
	}
	ends = append(ends, 0, last, first)
	take(ends...)
	for _, end := range ends {
		take(t.branch(end)...)
	}
	// Sorting millions of nodes takes seconds, so each rank keeps only as many as could be taken.
	byRank := make([][]int, slices.Max(depths)+1)
	for node, rank := range depths {
		if taken[t.parent(node)] {
			rank = 0
		}
		if len(byRank[rank]) < maxExportedNodes {
			byRank[rank] = append(byRank[rank], node)
		}
	}
	for _, ranked := range byRank {
		take(ranked...)
	}
	return order
}
