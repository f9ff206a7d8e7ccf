package fd

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A gap says that a variable has no value in low..high. A bound is a gap with an open end.
// One whose low is above its high goes round through both ends, and so leaves one value.
type gap struct{ low, high int64 }

func below(low int64) gap  { return gap{blocks.Inf, low - 1} }
func above(high int64) gap { return gap{high + 1, blocks.Sup} }
func allBut(v int64) gap   { return gap{v + 1, v - 1} }

func (g gap) fixes() bool { return g.low > g.high }

// word returns the gap's values among the 64 from base.
func (g gap) word(base int64) uint64 {
	if g.fixes() {
		return ^(1 << uint64(g.high+1-base))
	}
	return rangeBits(g.low, g.high, base)
}

func (g gap) appendTo(set blocks.Set) blocks.Set {
	if g.fixes() {
		return append(set, blocks.Range{Min: blocks.Inf, Max: g.high}, blocks.Range{Min: g.low, Max: blocks.Sup})
	}
	return append(set, blocks.Range{Min: g.low, Max: g.high})
}

// A fact is one condition of a reason.
type fact struct {
	x Occurrence
	gap
}

// A root is a variable's domain at level 0. Reasons leave out what holds there.
type root struct {
	min, max int64
	bits     uint64
	holed    blocks.Set // Of a wide domain with holes; nil for any other.
}

func (r *root) meets(g gap) bool {
	switch {
	case g.high < r.min || g.low > r.max:
		return false
	case r.bits != 0:
		return r.bits&rangeBits(g.low, g.high, r.min) != 0
	}
	return r.holed == nil || len(overlapping(r.holed, g.low, g.high)) > 0
}

// narrowRoot follows a narrowing at level 0. Copying the holes waits for the first decision.
func (l *learner) narrowRoot(slot int32) {
	v, r := &l.s.vars[slot], &l.roots[slot]
	r.min, r.max, r.bits, r.holed = v.min, v.max, v.bits, nil
	if v.holes != 0 {
		l.staleRoots = append(l.staleRoots, slot)
	}
}

func (l *learner) refreshRoots() {
	for _, slot := range l.staleRoots {
		if r := &l.roots[slot]; r.bits == 0 && r.holed == nil {
			r.holed = l.s.Domain(Occurrence{slot: slot})
		}
	}
	l.staleRoots = l.staleRoots[:0]
}

func (l *learner) citeAtLeast(x Occurrence, low int64) {
	if low > l.roots[x.slot].min {
		l.facts = append(l.facts, fact{x, below(low)})
	}
}

func (l *learner) citeAtMost(x Occurrence, high int64) {
	if high < l.roots[x.slot].max {
		l.facts = append(l.facts, fact{x, above(high)})
	}
}

func (l *learner) citeEqual(x Occurrence, value int64) {
	switch r := &l.roots[x.slot]; value {
	case r.min:
		l.citeAtMost(x, value)
	case r.max:
		l.citeAtLeast(x, value)
	default:
		l.facts = append(l.facts, fact{x, allBut(value)})
	}
}

// maxSeparateValues is the widest gap beyond a bound that is cited value by value, not as that bound.
const maxSeparateValues = 4

// citeGap takes a gap that does not go round.
func (l *learner) citeGap(x Occurrence, g gap) {
	r, v := &l.roots[x.slot], &l.s.vars[x.slot]
	long := g.high-maxSeparateValues >= g.low
	switch {
	case !r.meets(g):
	case g.low <= r.min || long && g.high < v.min:
		l.citeAtLeast(x, g.high+1)
	case g.high >= r.max || long && g.low > v.max:
		l.citeAtMost(x, g.low-1)
	default:
		l.facts = append(l.facts, fact{x, g})
	}
}

func (l *learner) citeAbsent(x Occurrence, set blocks.Set) {
	r := &l.roots[x.slot]
	for _, absent := range overlapping(set, r.min, r.max) {
		l.citeGap(x, gap{absent.Min, absent.Max})
	}
}

func (l *learner) citeWithin(x Occurrence, set blocks.Set) {
	r := &l.roots[x.slot]
	set = overlapping(set, r.min, r.max)
	switch {
	case len(set) == 0:
		l.citeGap(x, gap{blocks.Inf, blocks.Sup}) // It cannot hold, which the analysis will notice.
	case set.Min() == set.Max():
		l.citeEqual(x, set.Min())
	default:
		l.citeAtLeast(x, set.Min())
		l.citeAtMost(x, set.Max())
		for i, next := range set[1:] {
			l.citeGap(x, gap{set[i].Max + 1, next.Min - 1})
		}
	}
}

// citeDomains cites all that is known of the variables in a demon's term, and of those that it watches.
func (l *learner) citeDomains(demon int32) {
	s := l.s
	cite := func(slot int32) {
		x := Occurrence{slot, none}
		l.cited = s.AppendDomain(l.cited[:0], x)
		l.citeWithin(x, l.cited)
	}
	for term := range s.constraints[s.demons[demon].constraint].term.Variables() {
		if slot := s.slotOf(term); slot != none {
			cite(slot)
		}
	}
	for _, made := range s.subscriptionsOf(demon) {
		cite(made.slot)
	}
}

// ask has a demon add its reason for an action to the facts.
func (l *learner) ask(demon int32, action Action) {
	l.addends = l.addends[:0]
	d, first := &l.s.demons[demon], len(l.facts)
	d.Explain(l.s, action, &l.because)
	// A guess at the work, in the units of a visit to a watch.
	l.visits += int64(4*(len(l.facts)-first) + (2+len(l.s.subscriptionsOf(demon)))<<(2*min(d.counts.demon.Cost, Expensive)))
}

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
