package search

import (
	"cmp"
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// Shard searches only part index of count, counted from 0, so that separate processes can share a search without
// talking to each other. Each solution is in exactly one part, also under [Project]. With an objective, the
// optimum is the best of the parts' optima.
//
// The search first splits its tree into some dozens of subproblems for each part, and posts constraints that
// exclude those of the others. The parts fit together if [Search.Split] is the same for all of them.
func Shard(index, count int) Option {
	return optionFunc(func(s *Search) { s.shard = shard{wanted: true, index: index, count: count} })
}

// Split returns a digest of how a [Shard] has divided the search. It is empty until the first
// Next has done that, and if the store had failed before.
func (s *Search) Split() string { return s.shard.digest }

type shard struct {
	wanted       bool
	index, count int
	tree         splitTree
	digest       string
}

// enterShard restricts the store to the shard's subproblems, and reports whether it is then sound.
func (s *Search) enterShard() bool {
	own := &s.shard
	if own.index < 0 || own.index >= own.count {
		s.err = fmt.Errorf("%v: there is no shard %d of %d, since they count from 0", s.origin, own.index, own.count)
		return false
	}
	if own.tree, s.err = s.splitInto(subproblemsFor(own.count)); s.err != nil {
		return false
	}
	own.tree.deal(own.count)
	own.digest = own.tree.digest()
	r := restriction{Search: s, truths: map[fd.Decision]fd.Var{}, owned: own.tree.leadsTo(own.index)}
	r.exclude(0, nil, nil)
	return s.sound()
}

// A restriction posts a clause for each greatest subtree that has no subproblem of the shard.
type restriction struct {
	*Search
	owned  []bool
	truths map[fd.Decision]fd.Var
}

// exclude takes the truths of the decisions that hold on the way to a node, and of those that do not.
func (r *restriction) exclude(node int32, held, denied []fd.Var) {
	switch n := &r.shard.tree[node]; {
	case !r.owned[node]:
		r.post(constraint.Clause(denied, held))
	case n.children != 0:
		truth := r.truthOf(n.decision)
		r.exclude(n.children, append(held, truth), denied)
		r.exclude(n.children+1, held, append(denied, truth))
	}
}

func (r *restriction) truthOf(d fd.Decision) fd.Var {
	truth, known := r.truths[d]
	if !known {
		truth = r.store.NewVar(fmt.Sprintf("{%s %s %d}", cmp.Or(d.Var.Name(), "split"), map[fd.Relation]string{fd.AtMost: "<=", fd.AtLeast: ">="}[d.Relation], d.Value))
		r.truths[d] = truth
		r.post(constraint.In(truth, blocks.Interval(0, 1)))
		r.post(constraint.Iff(truth, d.Term()))
	}
	return truth
}

func (r *restriction) post(c fd.Constraint) {
	c.Origin, c.Label = r.origin, &blocks.Label{Text: fmt.Sprintf("the limits of shard %d/%d", r.shard.index, r.shard.count)}
	r.store.Post(c)
}

// followSplit returns the next decision on the way into a subproblem. A search that decided
// otherwise would be right too, but would repeat work of the other shards before it met its limits.
func (s *Search) followSplit() (fd.Decision, bool) {
	for s.shard.tree != nil && s.shard.tree[s.splitNode].children != 0 {
		n := &s.shard.tree[s.splitNode]
		switch d := n.decision; {
		case holds(d):
			s.splitNode = n.children
		case refuted(d):
			s.splitNode = n.children + 1
		default:
			return d, true
		}
	}
	return fd.Decision{}, false
}
