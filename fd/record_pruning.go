package fd

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// pruningBuffers are used again for each pruning.
type pruningBuffers struct {
	targets               []Occurrence
	domain, rest, removed blocks.Set
	planned               []int64 // By slot, the latest plan that has it.
	plans                 int64
}

// recordRemoval is removeSet with events. It narrows the same variables in the
// same order, so that recording never changes a run.
func (s *Store) recordRemoval(xs []Occurrence, set blocks.Set, single bool, method Method) bool {
	// A copy, because handlers keep it, and so that callers' sets stay on their stacks.
	var values blocks.Set = s.recorder.ranges.take(len(set))
	for i, r := range set {
		values[i] = representable(r)
	}
	values = slices.Clip(blocks.Normalize(values))

	targets, stopper := s.planRemoval(xs, values)
	for run := range s.siblingRuns(targets) {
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
	r := &s.recorder
	r.plans++
	if len(r.planned) < len(s.vars) {
		r.planned = make([]int64, 2*len(s.vars))
	}
	r.targets = r.targets[:0]
	for _, x := range xs {
		if r.planned[x.slot] == r.plans || !s.Intersects(x, values) {
			continue
		}
		low, high, emptied := s.vars[x.slot].min, s.vars[x.slot].max, false
		if word := s.vars[x.slot].bits; word != 0 {
			emptied = word&^setBits(values, low) == 0
		} else if _, remaining := s.domainAndRest(x, values); len(remaining) > 0 {
			low, high = remaining.Min(), remaining.Max()
		} else {
			emptied = true
		}
		if s.isConstant(x.slot) || !emptied && beyondValues(low, high) {
			return r.targets, new(x)
		}
		r.planned[x.slot] = r.plans
		r.targets = append(r.targets, x)
		if emptied {
			break
		}
	}
	return r.targets, nil
}

// domainAndRest returns the values of x, and those of them that are not among values. Both last until the next call.
func (s *Store) domainAndRest(x Occurrence, values blocks.Set) (domain, rest blocks.Set) {
	r := &s.recorder
	r.domain = s.AppendDomain(r.domain[:0], x)
	r.rest = r.domain.AppendMinus(r.rest[:0], values)
	return r.domain, r.rest
}

// recordPruning emits one prune block, and narrows within it.
func (s *Store) recordPruning(siblings []Occurrence, values blocks.Set, single bool, method Method) {
	shown := s.inSourceOrder(siblings)
	path, explanation := s.pathTo(shown...), s.explain(newAction(method, shown, values))
	r := &s.recorder
	before, after := r.sets.take(len(shown)), r.sets.take(len(shown))
	r.removed = r.removed[:0]
	for i, x := range shown {
		domain, rest := s.domainAndRest(x, values)
		before[i], after[i] = r.ranges.clone(domain), r.ranges.clone(rest)
		r.removed = domain.AppendMinus(r.removed, rest)
	}
	if len(shown) > 1 {
		r.removed = blocks.Normalize(r.removed)
	}
	var removed blocks.Set = r.ranges.clone(r.removed)
	for _, x := range siblings {
		s.subtract(x.slot, values, method)
	}
	result, e := s.outcome(blocks.Succeeded), s.eventAtWork()
	e.Path, e.Pruning, e.Single = path, values, single
	s.send(blocks.BeginPrune)
	e.Pruning, e.Single, e.Explanation = nil, false, explanation
	s.send(blocks.PruneBecause)
	e.Explanation, e.Domains = blocks.Explanation{}, before
	s.send(blocks.BeforePrune)
	e.Pruning, e.Single, e.Result = removed, removed.Size() == 1, result
	s.send(blocks.Prune)
	e.Pruning, e.Single, e.Result, e.Domains = nil, false, "", after
	s.send(blocks.AfterPrune)
	e.Domains, e.Result = nil, result
	s.send(blocks.EndPrune)
}
