package viewer

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/demonscope/demonscope/blocks"
)

// maxEventsForSteps gives up on a node whose steps no page would have room for.
const maxEventsForSteps = 1_000_000

// A stepsVisitor is the visitor that gathers every step of some nodes. From those of a
// branch, an exported page puts together any chain that the server could give.
type stepsVisitor struct {
	branchHistory
	steps       map[int][]wireStep     // Has a key for each wanted node.
	derivations map[int]wireDerivation // Of the wanted nodes that have one.
	// covered has, for a node, the event up to which its steps and those above it are known to it.
	covered map[int]int64
	latest  int64
	news    bool
}

// steps finds those that each of some nodes adds to its parent's, and the derivations of their nogoods.
func (s *Session) steps(ctx context.Context, nodes []int) (*stepsVisitor, error) {
	c := &stepsVisitor{
		branchHistory: s.newBranchHistory(nodes...),
		steps:         map[int][]wireStep{}, derivations: map[int]wireDerivation{}, covered: map[int]int64{},
	}
	for _, node := range nodes {
		c.steps[node] = []wireStep{}
	}
	return c, s.replay(ctx, c, slices.Max(nodes), new(atomic.Int64))
}

func (c *stepsVisitor) open(node int, now state) bool {
	c.close(now)
	if c.branches[node] && node > 0 {
		c.covered[node] = c.covered[c.session.tree.parent(node)]
	}
	return c.branchHistory.open(node, now)
}

func (c *stepsVisitor) take(e *blocks.Event, now state) error {
	if e.Kind == blocks.Undo {
		c.close(now)
	}
	if e.ID-c.starts[len(c.starts)-1].event > maxEventsForSteps && c.starts[len(c.starts)-1].node == c.node {
		return errors.New("a node has too many events")
	}
	c.latest, c.news = e.ID, c.news || e.Kind == blocks.Prune || e.Kind == blocks.Fail
	err := c.remember(e)
	if _, wanted := c.steps[c.node]; wanted && e.Kind == blocks.EndAnalysis {
		c.derivations[c.node] = c.derivation()
	}
	return err
}

// close takes the steps that are new, before an undo can take them back.
func (c *stepsVisitor) close(state) {
	news := c.news
	c.news = false
	if !news || !c.branches[c.node] {
		return
	}
	if steps, wanted := c.steps[c.node]; wanted && len(steps) < maxDetailWeight {
		for _, step := range c.history.StepsAfter(c.covered[c.node]) {
			steps = append(steps, c.wire(step))
		}
		c.steps[c.node] = steps
	}
	c.covered[c.node] = c.latest
}
