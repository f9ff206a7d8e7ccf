package fd

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// recordRemoval is removeSet with events. It narrows the same variables in the
// same order, so that recording never changes a run.
func (s *Store) recordRemoval(xs []Occurrence, set blocks.Set, single bool, method Method) bool {
	// A copy, because handlers keep it, and so that callers' sets stay on their stacks.
	var values blocks.Set
	for _, r := range set {
		values = append(values, representable(r))
	}
	values = blocks.Normalize(values)

	targets, stopper := s.planRemoval(xs, values)
	for _, run := range s.siblingRuns(targets) {
		s.recordPruning(run, values, single, method)
	}
	if stopper != nil {
		if s.isConstant(stopper.slot) {
			s.recordFailure(newAction(method, []Occurrence{*stopper}, values))
		}
		s.subtract(stopper.slot, values, method)
	}
	return !s.failed
}

// planRemoval returns those of xs that lose a value, up to the first that loses
// all. The stopper is one that ends the action without a pruning: a constant
// among the values, or a variable that overflows.
func (s *Store) planRemoval(xs []Occurrence, values blocks.Set) (targets []Occurrence, stopper *Occurrence) {
	planned := map[int32]bool{}
	for _, x := range xs {
		if planned[x.slot] || !s.Intersects(x, values) {
			continue
		}
		remaining := s.Domain(x).Minus(values)
		if s.isConstant(x.slot) || len(remaining) > 0 && beyondValues(remaining.Min(), remaining.Max()) {
			return targets, new(x)
		}
		planned[x.slot] = true
		if targets = append(targets, x); len(remaining) == 0 {
			break
		}
	}
	return targets, nil
}

// recordPruning emits one prune block, and narrows within it.
func (s *Store) recordPruning(siblings []Occurrence, values blocks.Set, single bool, method Method) {
	shown := s.inSourceOrder(siblings)
	path, explanation := s.pathTo(shown...), s.explain(newAction(method, shown, values))
	before, after := make([]blocks.Set, len(shown)), make([]blocks.Set, len(shown))
	for i, x := range shown {
		before[i] = s.Domain(x)
		after[i] = before[i].Minus(values)
	}
	removed := blocks.Normalize(slices.Concat(before...)).Intersect(values)
	for _, x := range siblings {
		s.subtract(x.slot, values, method)
	}
	result := s.outcome(blocks.Succeeded)
	s.emitAtWork(blocks.Event{Kind: blocks.BeginPrune, Path: path, Pruning: values, Single: single})
	s.emitAtWork(blocks.Event{Kind: blocks.PruneBecause, Path: path, Explanation: explanation})
	s.emitAtWork(blocks.Event{Kind: blocks.BeforePrune, Path: path, Domains: before})
	s.emitAtWork(blocks.Event{Kind: blocks.Prune, Path: path, Domains: before, Pruning: removed, Single: removed.Size() == 1, Result: result})
	s.emitAtWork(blocks.Event{Kind: blocks.AfterPrune, Path: path, Domains: after})
	s.emitAtWork(blocks.Event{Kind: blocks.EndPrune, Path: path, Result: result})
}
