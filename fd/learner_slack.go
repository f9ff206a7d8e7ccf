package fd

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A citedAddend is a bound in a sum's reason, which slack may weaken.
type citedAddend struct {
	weight int64 // Positive.
	fact   int32
	event  int32 // The one that has made the bound.
}

func (l *learner) citeAddend(weight int64, x Occurrence) {
	v, r := &l.s.vars[x.slot], &l.roots[x.slot]
	switch {
	case weight > 0 && v.min > r.min:
		l.addends = append(l.addends, citedAddend{weight: weight, fact: height(l.facts)})
		l.facts = append(l.facts, fact{x, below(v.min)})
	case weight < 0 && v.max < r.max:
		l.addends = append(l.addends, citedAddend{weight: -weight, fact: height(l.facts)})
		l.facts = append(l.facts, fact{x, above(v.max)})
	}
}

// relax spends slack on taking bounds back to before their events, the newest first, as CP-SAT does.
// What is left weakens bounds within their events. A bound that the conflict needs anyway is left alone.
func (l *learner) relax(slack int64) {
	if slack <= 0 {
		return
	}
	newestLast := func(a, b citedAddend) int { return cmp.Compare(a.event, b.event) }
	queue := l.queued[:0]
	for _, a := range l.addends {
		if a.weight <= slack && l.place(&a) {
			queue = append(queue, a)
		}
	}
	slices.SortFunc(queue, newestLast)
	stuck := l.stuck[:0]
	for len(queue) > 0 && slack > 0 {
		a := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		f, e := &l.facts[a.fact], &l.events[a.event]
		distance := f.high + 1 - e.min
		if f.high == blocks.Sup {
			distance = e.max - f.low + 1
		}
		if distance > slack/a.weight {
			stuck = append(stuck, a)
			continue
		}
		slack -= distance * a.weight
		f.weaken(distance)
		if l.place(&a) {
			at, _ := slices.BinarySearchFunc(queue, a, newestLast)
			queue = slices.Insert(queue, at, a)
		}
	}
	for _, a := range stuck {
		distance := slack / a.weight
		slack -= distance * a.weight
		l.facts[a.fact].weaken(distance)
	}
	l.queued, l.stuck = queue, stuck
}

func (f *fact) weaken(distance int64) {
	if f.high == blocks.Sup {
		f.low += distance
	} else {
		f.high -= distance
	}
}

// place finds the event of an addend's bound, and reports whether weakening that could help.
func (l *learner) place(a *citedAddend) bool {
	f := &l.facts[a.fact]
	if f.high == blocks.Sup {
		a.event = l.eventLowering(f.x.slot, f.low-1)
	} else {
		a.event = l.eventRaising(f.x.slot, f.high+1)
	}
	if a.event == none || !l.analysing {
		return a.event != none
	}
	n := &l.needs.needs[a.event]
	return !n.marked || f.high >= n.low && f.low <= n.high
}
