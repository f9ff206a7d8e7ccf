package search

// Where the objective is a sum, a free search spends some of its work on the bound. It assumes that the heaviest
// addends are all at their best. If some cannot be, their sum becomes an addend of its own that is at least 1 worse,
// and the bound moves by its weight. See Gange, Berg, Demirović and Stuckey, "Core-guided and core-boosted
// search for CP" (CPAIOR 2020).

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// maxCoreAddends bounds the size of all sums that a search adds.
const maxCoreAddends = 1 << 18

// cores has the objective's merit as a constant less a sum of costs.
type cores struct {
	constant     int64
	costs        []cost // The heaviest first.
	lightest     int64  // Lighter costs are not assumed.
	count, added int    // Of cores, and of their addends.
	found        bool   // The run has found a core.
}

// A cost is a positive weight times a sign times a variable.
type cost struct {
	x            fd.Var
	sign, weight int64
}

func (c cost) least() int64 { return min(c.sign*c.x.Min(), c.sign*c.x.Max()) }

func (c cost) atMost(value int64) fd.Decision {
	if c.sign > 0 {
		return fd.Decision{Var: c.x, Relation: fd.AtMost, Value: value}
	}
	return fd.Decision{Var: c.x, Relation: fd.AtLeast, Value: -value}
}

// startCores reports whether the objective is a sum of several variables, which fits machine words.
func (s *Search) startCores() bool {
	costs, constant, fits := s.costs()
	s.free.cores = cores{constant: constant, costs: costs, lightest: blocks.Sup}
	return len(costs) > 1 && fits
}

// costs returns the objective's merit as a constant less a sum.
func (s *Search) costs() (costs []cost, constant int64, fits bool) {
	o := s.objective
	addends, constant := s.learner.Addends(o.x)
	weights, size := map[int]int64{}, math.Abs(float64(constant))
	for _, a := range addends {
		weights[a.X.Index()] -= o.merit(a.Coefficient)
		size += float64(math.Abs(float64(a.Coefficient)) * float64(max(a.X.Max(), -a.X.Min(), 1)))
	}
	constant = o.merit(constant)
	for _, a := range addends {
		weight := weights[a.X.Index()]
		delete(weights, a.X.Index())
		if a.X.Fixed() {
			constant -= weight * a.X.Min()
		} else if weight != 0 {
			costs = append(costs, cost{a.X, int64(cmp.Compare(weight, 0)), max(weight, -weight)})
		}
	}
	return costs, constant, size < blocks.MaxValue/2
}

// widen lets in lighter costs.
func (k *cores) widen() {
	if i := slices.IndexFunc(k.costs, func(c cost) bool { return c.weight < k.lightest && !c.x.Fixed() }); i >= 0 {
		k.lightest = (k.costs[i].weight + 1) / 2
	}
}

// endRun widens after a run without a core: the assumptions may well hold, or be too hard to refute.
func (k *cores) endRun() {
	if !k.found {
		k.widen()
	}
	k.found = false
}

// chooseAssumptions must run at level 0.
func (s *Search) chooseAssumptions() {
	f, k := s.free, &s.free.cores
	slices.SortStableFunc(k.costs, func(a, b cost) int { return cmp.Compare(b.weight, a.weight) })
	f.assumed, s.assumed = f.assumed[:0], 0
	if !slices.ContainsFunc(k.costs, func(c cost) bool { return c.weight >= k.lightest && !c.x.Fixed() }) {
		k.widen()
	}
	for _, c := range k.costs {
		if c.weight >= k.lightest && !c.x.Fixed() && len(s.stack) == 0 && k.added < maxCoreAddends {
			f.assumed = append(f.assumed, c.atMost(c.least()))
		}
	}
}

// assumeBest decides that the next cost is at its least, or learns from why it cannot be. It reports whether the store is sound.
func (s *Search) assumeBest() bool {
	switch d := s.free.assumed[s.assumed]; {
	case holds(d):
		s.assumed++
		return true
	case refuted(d):
		s.restarts.patience-- // So that a run ends even if no node fails.
		s.free.cores.found = true
		sound := s.relaxCore(append(s.coreOf(d), d)) && s.imposeCoreBounds()
		s.chooseAssumptions()
		return sound
	default:
		s.noteNarrowed(s.newestMark())
		return s.descend(d, nil)
	}
}

// relaxCore moves the weight that the costs of a core have in common to their sum.
func (s *Search) relaxCore(core []fd.Decision) bool {
	k := &s.free.cores
	if len(core) == 1 {
		return refuted(core[0]) || s.try(opposite(core[0]), nil)
	}
	assumed, weight := make(map[fd.Var]int64, len(core)), int64(blocks.Sup)
	for _, d := range core {
		assumed[d.Var] = d.Value
	}
	var members []*cost
	for i := range k.costs {
		if _, is := assumed[k.costs[i].x]; is {
			members, weight = append(members, &k.costs[i]), min(weight, k.costs[i].weight)
		}
	}
	signs, xs, least := make([]int64, len(members)), make([]fd.Var, len(members)), int64(1)
	for i, c := range members {
		signs[i], xs[i], least, c.weight = c.sign, c.x, least+c.sign*assumed[c.x], c.weight-weight
	}
	k.count++
	sum := s.store.NewVar(fmt.Sprintf("{cost of core %d}", k.count))
	definition := constraint.ScalarProduct(signs, xs, constraint.Equal, sum)
	definition.Origin = s.origin
	k.costs = append(slices.DeleteFunc(k.costs, func(c cost) bool { return c.weight == 0 }), cost{sum, 1, weight})
	k.added += len(members)
	if !s.store.Post(definition) {
		return false
	}
	s.learner.Adopt()
	bound := fd.Decision{Var: sum, Relation: fd.AtLeast, Value: least}
	return holds(bound) || s.try(bound, nil)
}

// imposeCoreBounds gives the objective the bound that the costs show, and each cost the bound that a better solution needs.
func (s *Search) imposeCoreBounds() bool {
	o, k := s.objective, &s.free.cores
	reachable := k.constant
	for _, c := range k.costs {
		reachable -= c.weight * c.least()
	}
	needed, _ := o.merits()
	bounds := []fd.Decision{opposite(o.atLeast(reachable + 1))}
	if needed > blocks.MinValue && needed <= reachable {
		for _, c := range k.costs {
			bounds = append(bounds, c.atMost(c.least()+(reachable-needed)/c.weight))
		}
	}
	for _, d := range bounds {
		if !holds(d) && !s.try(d, nil) {
			return false
		}
	}
	s.noteBound(false)
	return true
}
