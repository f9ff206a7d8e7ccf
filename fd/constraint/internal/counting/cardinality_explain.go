package counting

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// subject returns the values that an action is about.
func (d *cardinalityCount) subject(action fd.Action) blocks.Set {
	if action.Method >= cardinalityLowerBySum {
		return d.cover.set
	}
	return blocks.Values(d.cover.entries[action.Payload].value)
}

func (d *cardinalityCount) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	values := d.subject(action)
	counted, undecided, _ := d.split(s, values)
	info.Add("counted", values.Term(), counted...)
	info.Add("undecided", values.Term(), undecided...)
}

func (d *cardinalityCount) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	values, entry := d.subject(action), d.cover.entries[action.Payload]
	counted, _, unable := d.split(s, values)
	switch action.Method {
	case cardinalityRaiseCount:
		because.In(values, counted...)
	case cardinalityLowerCount:
		because.NotIn(values, unable...)
	case cardinalityExclude:
		because.In(values, counted...)
		d.explainHighs(s, values, because)
	case cardinalityInclude:
		because.NotIn(values, unable...)
		d.explainLows(s, values, because)
	case cardinalityLowerBySum:
		because.NotIn(values, unable...)
		d.explainLows(s, values.Minus(blocks.Values(entry.value)), because)
	case cardinalityRaiseBySum:
		if !d.closed {
			because.In(values, counted...)
		}
		d.explainHighs(s, values.Minus(blocks.Values(entry.value)), because)
	}
}

// explainLows says how many variables each of values needs.
func (c *cardinality) explainLows(s *fd.Store, values blocks.Set, because *fd.Because) {
	for _, entry := range c.cover.entries {
		if low := s.Min(entry.low); entry.variable && low > 0 && values.Contains(entry.value) {
			because.AtLeast(entry.low, low)
		}
	}
}

// explainHighs says how many variables each of values allows.
func (c *cardinality) explainHighs(s *fd.Store, values blocks.Set, because *fd.Because) {
	for _, entry := range c.cover.entries {
		if high := s.Max(entry.high); entry.variable && high < int64(len(c.xs)) && values.Contains(entry.value) {
			because.AtMost(entry.high, high)
		}
	}
}

// hallSet returns the values behind an action. Full ones are all that a value
// leads to in the residual graph, and needed ones all that lead to it. The
// variables are those that the flow gives these values.
func (d *cardinalityFlow) hallSet(action fd.Action) (values blocks.Set, members []fd.Occurrence, full bool) {
	full = action.Method == cardinalityOverflow || action.Method == cardinalityFullSet
	pending, seen := []int32{int32(action.Payload)}, make([]bool, len(d.nodes))
	if action.Method == cardinalityOverflow {
		pending, members = slices.Clone(d.options[d.culprit]), []fd.Occurrence{d.xs[d.culprit]}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		v := pending[0]
		if seen[v] {
			continue
		}
		value := d.cover.entries[v].value
		seen[v], values = true, append(values, blocks.Range{Min: value, Max: value})
		for _, i := range d.nodes[v].takers {
			if d.assigned[i] == v {
				members = append(members, d.xs[i])
			}
			if !full {
				pending = append(pending, d.assigned[i])
			} else if d.assigned[i] == v {
				pending = append(pending, d.options[i]...)
			}
		}
	}
	return blocks.Normalize(values), members, full
}

func (d *cardinalityFlow) Info(_ *fd.Store, action fd.Action, info *fd.Info) {
	var xs []fd.Occurrence
	var flow []blocks.Term
	for i, v := range d.assigned {
		if v != unmatched && v != d.other() {
			xs, flow = append(xs, d.xs[i]), append(flow, blocks.Int(d.cover.entries[v].value))
		}
	}
	info.Add("flow", blocks.List(flow...), xs...)
	if values, members, full := d.hallSet(action); full {
		info.Add("hall_set", values.Term(), members...)
	} else {
		info.Add("needed_set", values.Term(), members...)
	}
}

func (d *cardinalityFlow) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	values, members, full := d.hallSet(action)
	if full {
		because.In(values, members...)
		d.explainHighs(s, values, because)
		return
	}
	_, _, unable := d.split(s, values)
	because.NotIn(values, unable...)
	d.explainLows(s, values, because)
}
