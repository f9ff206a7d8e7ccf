package counting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// AllDistinct requires xs to take different values.
func AllDistinct[T fd.Operand](xs []T) fd.Constraint {
	return posting.Define(PostAllDistinct, "all_distinct", fd.ListOf(xs))
}

const (
	maximumMatching = groundVariable + 1 + iota
	hallSet
)

var allDistinctType = &fd.DemonType{Name: "all_distinct_1", Cost: fd.Expensive, Methods: []fd.Rule{
	groundVariable:  groundVariableRule,
	maximumMatching: {Name: "maximum_matching", Sentence: "Some variables have fewer values between them than there are variables."},
	hallSet:         {Name: "prune_hall_set", Sentence: "When n variables have only n values between them, those values go from all the others."},
}}

// PostAllDistinct adds the cheap demon as a second one, so that fixed values
// spread before the expensive one gets its turn.
func PostAllDistinct(p *fd.Posting) {
	xs := readDistinct(p)
	s := p.Store()
	p.AttachWith(fd.EagerReasons, allDistinctType, &allDistinct{allDifferent: *newAllDifferent(s, xs), matching: newMatching(s, xs)}, fd.OnDom(xs...))
	attachAllDifferent(p, xs)
}

// allDistinct finds Hall sets as strongly connected components of a graph on the
// variables, where each points to those that are matched to its values.
//
// A variable with as many values as there are live variables is in no Hall set
// that matters. It stays out of the graph, so wide domains cost nothing.
type allDistinct struct {
	allDifferent
	matching

	// Scratch for one run.
	stack   []int32
	members []fd.Occurrence // Of the Hall set being pruned.
	others  []fd.Occurrence
	values  blocks.Set
}

func (d *allDistinct) Filter(s *fd.Store) fd.Result {
	if result := d.allDifferent.Filter(s); result != fd.Delay {
		return result
	}
	return d.pruneHallSets(s, d.xs[:s.Get(d.live)])
}

func (d *allDistinct) pruneHallSets(s *fd.Store, live []fd.Occurrence) fd.Result {
	s.Enter(maximumMatching)
	if !d.repair(s, live) {
		return s.Fail(maximumMatching)
	}
	s.Enter(hallSet)
	if d.nothingToPrune(s, live) {
		return fd.Delay
	}
	d.stack = d.stack[:0]
	start := d.clock
	for _, i := range d.narrow {
		if d.nodes[i].visited <= start && !d.visit(s, i, start, live) {
			return fd.Fail
		}
	}
	return fd.Delay
}

// visit is Tarjan's search. A component that reaches no unmatched value is a Hall
// set. Components complete from the sinks up, so by then its members have lost the
// values of the Hall sets that they pointed to.
func (d *allDistinct) visit(s *fd.Store, i int32, start uint64, live []fd.Occurrence) bool {
	d.clock++
	node := &d.nodes[i]
	node.visited, node.lowest, node.onStack, node.escapes = d.clock, d.clock, true, false
	bottom := len(d.stack)
	d.stack = append(d.stack, i)
	for value := s.Min(node.x); value != blocks.Sup; value = s.Next(node.x, value+1) {
		owner := d.owner(value)
		if owner == unmatched {
			node.escapes = true
			continue
		}
		next := &d.nodes[owner]
		if next.visited <= start && !d.visit(s, owner, start, live) {
			return false
		}
		node.escapes = node.escapes || next.escapes
		if next.onStack {
			node.lowest = min(node.lowest, next.lowest)
		}
	}
	if node.lowest < node.visited {
		return true
	}
	component := d.stack[bottom:]
	d.stack = d.stack[:bottom]
	ok := node.escapes || len(component) == len(live) || d.pruneHallSet(s, component, live)
	for _, member := range component {
		d.nodes[member].onStack, d.nodes[member].escapes = false, node.escapes
	}
	return ok
}

func (d *allDistinct) pruneHallSet(s *fd.Store, component []int32, live []fd.Occurrence) bool {
	d.members, d.others, d.values = d.members[:0], d.others[:0], d.values[:0]
	for _, i := range component {
		node := &d.nodes[i]
		d.members, d.values = append(d.members, node.x), append(d.values, blocks.Range{Min: node.value, Max: node.value})
	}
	root := d.nodes[component[0]].visited
	for _, x := range live {
		if node := &d.nodes[s.Rank(x)-1]; !node.onStack || node.visited < root {
			d.others = append(d.others, x)
		}
	}
	d.values = blocks.Normalize(d.values)
	return s.RemoveSet(d.others, d.values, hallSet.With(int(component[0])))
}

// shortage returns the values that the failed search for a matching ran out of,
// and every variable that is confined to them.
func (d *allDistinct) shortage(s *fd.Store) (values blocks.Set, confined []fd.Occurrence) {
	for _, i := range d.narrow {
		if d.nodes[i].visited == d.clock {
			values = s.AppendDomain(values, d.nodes[i].x)
		}
	}
	values = blocks.Normalize(values)
	outside := values.Complement()
	for _, node := range d.nodes {
		if !s.Intersects(node.x, outside) {
			confined = append(confined, node.x)
		}
	}
	return values, confined
}

func (d *allDistinct) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	switch action.Method {
	case groundVariable:
		d.allDifferent.Info(s, action, info)
	case maximumMatching:
		d.describe(info)
	case hallSet:
		d.describe(info)
		info.Add("hall_set", d.values.Term(), d.members...)
	}
}

func (d *allDistinct) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	switch action.Method {
	case groundVariable:
		d.allDifferent.Explain(s, action, because)
	case maximumMatching:
		values, confined := d.shortage(s)
		because.In(values, confined...)
	case hallSet:
		because.In(d.values, d.members...)
	}
}
