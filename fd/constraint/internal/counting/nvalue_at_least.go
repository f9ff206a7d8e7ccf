package counting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// These follow the methods of all_distinct, which the demon shares.
const (
	nvalueLower = hallSet + 1 + iota
	nvalueCrowd
)

var nvalueAtLeastType = &fd.DemonType{Name: "nvalue_at_least", Cost: fd.Expensive, Methods: []fd.Rule{
	maximumMatching: allDistinctType.Methods[maximumMatching],
	hallSet:         allDistinctType.Methods[hallSet],
	nvalueLower:     {Name: "lower_by_matching", Sentence: "The number of values falls short of the number of variables by as many as must repeat a value."},
	nvalueCrowd:     {Name: "prune_crowded_values", Sentence: "When some variables use up all the repeats that are allowed, their values go from all the others."},
}}

// nvalueAtLeast bounds the number of values by a maximum matching. The variables
// that some such matching leaves out are the crowd: they have too few values between
// them, and account for every repeat that must occur. If no more are allowed, the
// rest must differ from the crowd and from each other, as all_distinct has it. This is
// Petit, Régin and Bessiere, "Specific filtering algorithms for over-constrained
// problems" (CP 2001).
type nvalueAtLeast struct {
	n        fd.Occurrence
	xs       []fd.Occurrence
	largest  matching
	distinct allDistinct

	// Scratch for one run.
	crowd, rest []fd.Occurrence
	values      blocks.Set // Of the crowd.
	size        int64      // Of the matching.
}

// newNValueAtLeast takes the whole list, and the same without its repeated variables.
func newNValueAtLeast(s *fd.Store, n fd.Occurrence, list, xs []fd.Occurrence) *nvalueAtLeast {
	return &nvalueAtLeast{n: n, xs: xs, largest: newMatching(s, list), distinct: allDistinct{matching: newMatching(s, list)}}
}

// match makes the matching maximum, and leaves the current clock on the crowd.
// The wide variables are left out, since there is always a value for them.
func (d *nvalueAtLeast) match(s *fd.Store) {
	m := &d.largest
	m.findNarrow(s, d.xs)
	m.clock++
	for _, i := range m.narrow {
		// What a failed search has visited is of no use to the next one.
		if !m.nodes[i].matched && m.augment(s, i) {
			m.clock++
		}
	}
	m.clock++
	d.size = int64(len(d.xs))
	for _, i := range m.narrow {
		if !m.nodes[i].matched && !m.augment(s, i) {
			d.size--
		}
	}
}

// split sorts the variables into the crowd and the rest. With fixedToo the fixed
// ones join the crowd, each with one value, so that their values go in a single step.
func (d *nvalueAtLeast) split(s *fd.Store, fixedToo bool) (fixedValues int64) {
	d.crowd, d.rest, d.values = d.crowd[:0], d.rest[:0], d.values[:0]
	for _, x := range d.xs {
		node := &d.largest.nodes[s.Rank(x)-1]
		settled := node.matched && s.Fixed(x)
		if settled {
			fixedValues++
		}
		if node.visited != d.largest.clock && (!fixedToo || !settled) {
			d.rest = append(d.rest, x)
			continue
		}
		d.crowd = append(d.crowd, x)
		if node.matched {
			d.values = append(d.values, blocks.Range{Min: node.value, Max: node.value})
		}
	}
	d.values = blocks.Normalize(d.values)
	return fixedValues
}

func (d *nvalueAtLeast) Filter(s *fd.Store) fd.Result {
	d.match(s)
	if d.size < s.Max(d.n) {
		// The number may be one of the variables, so the matching has to be checked again.
		d.split(s, false)
		if !s.SetMax(d.n, d.size, nvalueLower) {
			return fd.Fail
		}
		return fd.Again
	}
	if d.split(s, true) >= s.Max(d.n) {
		return fd.Entail
	}
	if d.size > s.Min(d.n) {
		return fd.Delay
	}
	if !s.RemoveSet(d.rest, d.values, nvalueCrowd) {
		return fd.Fail
	}
	return d.distinct.pruneHallSets(s, d.rest)
}

func (d *nvalueAtLeast) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	if action.Method < nvalueLower {
		d.distinct.Info(s, action, info)
	} else {
		d.largest.describe(info)
	}
	crowd, values := d.cited(s, action)
	info.Add("crowded_values", values.Term(), crowd...)
}

// cited returns the part of the crowd that an action needs. A fixed variable
// whose value nobody in the crowd shares matters only when the values are removed.
func (d *nvalueAtLeast) cited(s *fd.Store, action fd.Action) (crowd []fd.Occurrence, values blocks.Set) {
	for _, x := range d.crowd {
		if d.largest.nodes[s.Rank(x)-1].visited == d.largest.clock || action.Method == nvalueCrowd {
			crowd, values = append(crowd, x), s.AppendDomain(values, x)
		}
	}
	return crowd, blocks.Normalize(values)
}

func (d *nvalueAtLeast) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	crowd, values := d.cited(s, action)
	because.In(values, crowd...)
	if action.Method != nvalueLower {
		because.AtLeast(d.n, d.size)
	}
	if action.Method < nvalueLower {
		d.distinct.Explain(s, action, because)
	}
}
