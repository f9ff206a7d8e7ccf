package explain

import (
	"cmp"
	"context"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// maxLoneTries is how many members of a conflict are tried as a repair by themselves.
const maxLoneTries = 12

// repairEffort is how many times [ConflictOptions.Effort] each stage of a repair gets, since its trials are of the whole model.
const repairEffort = 3

// A mend is a set of units to drop, with the trial that has found a solution without them.
type mend struct {
	dropped           []unit
	trial             *trial
	minimal, cheapest bool
}

// repair first finds some mend, so that there is one to show if time runs out, and then looks for a cheaper one.
func (d *diagnoser) repair(conflict []unit) {
	m := d.dropOne(conflict)
	if m == nil {
		m = d.dropConflicts(conflict)
	}
	if m == nil {
		return
	}
	d.cheapen(m)
	slices.SortStableFunc(m.dropped, bySource)
	r := &Repair{
		Minimal: m.minimal, Cheapest: m.cheapest, Cost: d.cost(m.dropped), weighted: len(d.options.Weights) > 0,
		selection: allBut(m.dropped), background: d.background, anyOrder: m.trial.anyOrder,
	}
	for _, u := range m.dropped {
		c := d.members[u].Constraint
		if !slices.ContainsFunc(d.found.Conflicts[0].Constraints, func(s Suspect) bool { return s.Label.Caller.Line > 0 }) {
			c.Label.Caller = blocks.Origin{}
		}
		r.Drop = append(r.Drop, c)
	}
	defer d.within(repairEffort * d.options.Effort)()
	d.moveLimits(r, m.dropped)
	d.findAlternatives(r, d.found.Conflicts[0])
	d.found.Repair = r
}

func (d *diagnoser) cost(units []unit) (total int64) {
	for _, u := range units {
		total += d.members[u].weight
	}
	return total
}

// candidates returns the members of a conflict that may be dropped, the cheapest first. Among equals it starts with
// the lines that have the fewest members, since a mistake is seldom in the rule that is used most, and then with the latest.
func (d *diagnoser) candidates(conflict []unit) []unit {
	uses := map[int]int{}
	for _, u := range conflict {
		uses[u.Line]++
	}
	candidates := slices.DeleteFunc(slices.Clone(conflict), func(u unit) bool { return d.members[u].kept })
	slices.Reverse(candidates)
	slices.SortStableFunc(candidates, func(a, b unit) int {
		return cmp.Or(cmp.Compare(d.members[a].weight, d.members[b].weight), uses[a.Line]-uses[b.Line])
	})
	return candidates
}

// dropOne looks for one constraint whose loss is enough.
func (d *diagnoser) dropOne(conflict []unit) *mend {
	candidates := d.candidates(conflict)
	for _, u := range candidates[:min(len(candidates), maxLoneTries)] {
		if t := d.try(allBut([]unit{u})); t.verdict == satisfiable {
			return &mend{dropped: []unit{u}, trial: t, minimal: true}
		}
	}
	return nil
}

// dropConflicts drops whole conflicts until there is a solution, and then puts back what it can.
func (d *diagnoser) dropConflicts(conflict []unit) *mend {
	var dropped []unit
	var mended *trial
	for len(conflict) > 0 {
		candidates := d.candidates(conflict)
		if len(candidates) == 0 {
			d.note("There is no repair, since the constraints that must be kept cannot hold together.")
			return nil
		}
		dropped = append(dropped, candidates...)
		conflict, mended = d.refuted(dropped, d.learnConflict)
	}
	if mended == nil || mended.verdict != satisfiable {
		d.note("No repair was found%s.", whyNone(mended))
		return nil
	}
	slices.SortStableFunc(dropped, func(a, b unit) int {
		return cmp.Or(cmp.Compare(d.members[b].weight, d.members[a].weight), bySource(a, b))
	})
	return d.putBack(dropped, mended)
}

// learnConflict shrinks an unsatisfiable trial for the repair's own use.
func (d *diagnoser) learnConflict(t *trial) []unit {
	s := d.newShrinker(t)
	s.shrinkDroppable()
	units := d.membersOf(s.best)
	d.conflicts = append(d.conflicts, units)
	return units
}

func whyNone(t *trial) string {
	switch {
	case t != nil && t.verdict == undecided:
		return " in the time"
	case t != nil && t.verdict == broken:
		return ": with constraints dropped, the model raises an error: " + firstLine(t.err)
	}
	return ""
}

func (d *diagnoser) putBack(doubtful []unit, mended *trial) *mend {
	defer d.within(repairEffort * d.options.Effort)()
	m := &mend{trial: mended, minimal: true}
	for stride := 1; len(doubtful) > 0; {
		stride = min(stride, len(doubtful))
		without, t := allBut(slices.Concat(m.dropped, doubtful[stride:])), &trial{}
		if d.ctx.Err() == nil && stride == 1 {
			t = d.decide(without)
		} else if d.ctx.Err() == nil {
			t = d.try(without)
		}
		switch {
		case t.verdict == satisfiable:
			m.trial, doubtful, stride = t, doubtful[stride:], 2*stride
		case stride > 1:
			stride /= 2
		default:
			m.dropped, doubtful, m.minimal = append(m.dropped, doubtful[0]), doubtful[1:], m.minimal && t.verdict == unsatisfiable
		}
	}
	return m
}

// cheapen is the implicit hitting set method of Davies and Bacchus, "Solving MAXSAT by solving a sequence of simpler SAT
// instances" (CP 2011). Every repair has a member of each known conflict, so the cheapest such set is either a repair, and the
// cheapest, or leads to a new conflict.
func (d *diagnoser) cheapen(m *mend) {
	defer d.within(repairEffort * d.options.Effort)()
	for {
		h := hitter{ctx: d.ctx, members: d.members, bound: d.cost(m.dropped), state: map[unit]choice{}}
		for _, conflict := range d.conflicts {
			h.conflicts = append(h.conflicts, d.candidates(conflict))
		}
		h.extend(nil, 0)
		if h.best == nil {
			m.cheapest = !h.cutShort
			m.minimal = m.minimal || m.cheapest
			return
		}
		switch t := d.decide(allBut(h.best)); t.verdict {
		case satisfiable:
			*m = mend{h.best, t, !h.cutShort, !h.cutShort}
			return
		case unsatisfiable:
			d.learnConflict(t)
		default:
			return
		}
	}
}

// A hitter finds, by branch and bound, the cheapest set that has a member of each conflict and costs less than bound.
type hitter struct {
	ctx       context.Context
	members   map[unit]*member
	conflicts [][]unit // Each has its cheapest member first.
	state     map[unit]choice
	bound     int64
	best      []unit
	cutShort  bool
}

type choice uint8

const (
	unchosen choice = iota
	taken
	passedOver
)

func (h *hitter) extend(set []unit, cost int64) {
	smallest, atLeast, possible := h.remaining()
	switch {
	case !possible || cost+atLeast >= h.bound:
		return
	case smallest == nil:
		h.best, h.bound = slices.Clone(set), cost
		return
	case h.ctx.Err() != nil:
		h.cutShort = true
		return
	}
	for _, u := range smallest {
		h.state[u] = taken
		h.extend(append(set, u), cost+h.members[u].weight)
		h.state[u] = passedOver
	}
	for _, u := range smallest {
		h.state[u] = unchosen
	}
}

// remaining returns what is left of the smallest conflict that is not yet hit, and what those that share no member must cost.
func (h *hitter) remaining() (smallest []unit, atLeast int64, possible bool) {
	used := map[unit]bool{}
	for _, conflict := range h.conflicts {
		if slices.ContainsFunc(conflict, func(u unit) bool { return h.state[u] == taken }) {
			continue
		}
		open := slices.DeleteFunc(slices.Clone(conflict), func(u unit) bool { return h.state[u] == passedOver })
		if len(open) == 0 {
			return nil, 0, false
		} else if smallest == nil || len(open) < len(smallest) {
			smallest = open
		}
		if !slices.ContainsFunc(open, func(u unit) bool { return used[u] }) {
			atLeast += h.members[open[0]].weight
			for _, u := range open {
				used[u] = true
			}
		}
	}
	return smallest, atLeast, true
}
