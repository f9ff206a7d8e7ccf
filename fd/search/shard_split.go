package search

// The split is that of Régin, Rezgui and Malapert, "Embarrassingly parallel search" (CP 2013): far more
// subproblems than workers, each of which survives propagation, so that their unequal sizes even out.

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// subproblemsFor gives each of very many shards fewer, because every shard makes the whole split.
func subproblemsFor(shards int) int {
	const usual, least, many = 32, 4, 4096
	if shards == 1 {
		return 1
	}
	return max(min(usual*shards, many), least*shards)
}

// A splitTree has its root at 0, and children after their parent. Its leaves that have not failed are the subproblems.
type splitTree []splitBranch

type splitBranch struct {
	decision fd.Decision // It holds in the first child, and not in the second.
	children int32       // The first of the two, or 0 for a leaf.
	failed   bool
	final    bool // No leaf at or below it can be split.
	shard    int  // Of a subproblem.
}

// A splitter deepens a tree by a level at a time.
type splitter struct {
	*Search
	tree splitTree
	// candidates has, by phase, the variables that tell solutions apart.
	candidates         [][]fd.Var
	subproblems, nodes int
}

// splitInto returns a tree with at least so many subproblems, unless the search has fewer or they are too costly to find.
func (s *Search) splitInto(subproblems int) (splitTree, error) {
	const nodesPerSubproblem = 64
	p := &splitter{Search: s, tree: splitTree{{}}, subproblems: 1}
	for _, phase := range s.phases {
		p.candidates = append(p.candidates, slices.DeleteFunc(slices.Clone(s.vars[phase.start:phase.end]), func(x fd.Var) bool {
			return x.Fixed() || s.projection != nil && !s.projection.includes[x.Index()]
		}))
	}
	var err error
	for err == nil && !p.tree[0].final && p.subproblems < subproblems && p.nodes < nodesPerSubproblem*subproblems {
		err = p.deepen(0, 0, 0)
	}
	return p.tree, err
}

// deepen splits each leaf below a branch once. The store is at that branch, which is the given node of the trace.
func (p *splitter) deepen(branch int32, node int64, depth int) error {
	isLeaf := p.tree[branch].children == 0
	if isLeaf {
		d, found := p.halving()
		if !found {
			p.tree[branch].final = true
			return nil
		}
		p.tree[branch].decision, p.tree[branch].children = d, int32(len(p.tree))
		p.tree = append(p.tree, splitBranch{}, splitBranch{})
		p.subproblems++
	}
	first, d := p.tree[branch].children, p.tree[branch].decision
	for i, d := range []fd.Decision{d, opposite(d)} {
		if child := first + int32(i); !p.tree[child].final {
			if err := p.visit(child, d, node, depth+1, !isLeaf); err != nil {
				return err
			}
		}
	}
	p.tree[branch].final = p.tree[first].final && p.tree[first+1].final
	return nil
}

func (p *splitter) visit(branch int32, d fd.Decision, parent int64, depth int, deepens bool) error {
	defer p.store.Undo(p.store.Mark())
	p.nodes++
	node := p.brancher.Open(parent, depth, d)
	p.brancher.Close(false)
	switch {
	case p.store.Failed():
		p.tree[branch].failed, p.tree[branch].final = true, true
		p.subproblems--
	case p.store.Err() != nil:
		return p.store.Err()
	case deepens:
		return p.deepen(branch, node, depth)
	}
	return nil
}

// halving halves the variable that the search would pick. A choice by experience or by chance gives way to one by the domains.
func (p *splitter) halving() (fd.Decision, bool) {
	var open []fd.Var
	for i, candidates := range p.candidates {
		own := p.phases[i]
		for _, x := range candidates {
			if !x.Fixed() && !isOpen(x) {
				open = append(open, x)
			}
		}
		if len(open) == 0 {
			continue
		}
		if slices.Contains([]VariableChoice{WeightedDegree, Impact, RandomVariable, Adaptive}, own.choice) {
			own.choice = MostConstrained
		}
		x := (&Search{vars: open}).pick(&phase{end: len(open), choice: own.choice})
		lower := fd.Decision{Var: x, Relation: fd.AtMost, Value: p.value(x, Median)}
		if own.order == Down {
			return opposite(lower), true
		}
		return lower, true
	}
	return fd.Decision{}, false
}

// deal gives each shard one of every so many neighbouring subproblems. It shuffles
// them, or else a shard would always get the same branch of the last decisions.
func (t splitTree) deal(shards int) {
	random := rand.New(rand.NewPCG(0, 0))
	var hand []int
	var walk func(branch int32)
	walk = func(branch int32) {
		switch b := &t[branch]; {
		case b.children != 0:
			walk(b.children)
			walk(b.children + 1)
		case !b.failed:
			if len(hand) == 0 {
				hand = random.Perm(shards)
			}
			b.shard, hand = hand[0], hand[1:]
		}
	}
	walk(0)
}

// leadsTo returns, by branch, whether a subproblem of the shard is at or below it.
func (t splitTree) leadsTo(shard int) []bool {
	leads := make([]bool, len(t))
	for i, b := range slices.Backward(t) {
		if b.children == 0 {
			leads[i] = !b.failed && b.shard == shard
		} else {
			leads[i] = leads[b.children] || leads[b.children+1]
		}
	}
	return leads
}

func (t splitTree) digest() string {
	hash := sha256.New()
	for _, b := range t {
		_, _ = fmt.Fprintln(hash, b.children, b.decision.Var.Index(), uint8(b.decision.Relation), b.decision.Value, b.failed, b.shard)
	}
	return hex.EncodeToString(hash.Sum(nil))
}
