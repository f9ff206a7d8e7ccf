package fd

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A nogood loses each fact that earlier ones imply, after Sörensson and Biere, "Minimizing learned clauses"
// (SAT 2009). Earlier levels are not rewound, so a demon that is asked may cite later facts, which then show nothing. Going from the oldest event
// to the newest keeps the argument from running in a circle.

const (
	maxMinimiseDepth = 24
	// A lazy demon with more watches takes too long to ask.
	maxAskedWatches = 4
)

type verdict uint8

const (
	untried verdict = iota
	proved
	unproved
)

type minimiser struct {
	known  []blocks.Range // By slot, the bounds that the facts so far give.
	levels uint64         // A bit for each level that has a fact, modulo 64.
}

var unbounded = blocks.Range{Min: blocks.Inf, Max: blocks.Sup}

func (l *learner) startMinimiser() { l.known = slices.Repeat([]blocks.Range{unbounded}, len(l.roots)) }

// minimise adds to the learnt atoms those of the earlier events that it cannot do without.
func (l *learner) minimise() {
	l.minimiser.levels = 0
	for _, at := range l.earlier {
		e := &l.events[at]
		l.gaps = l.appendNeed(l.gaps[:0], at)
		l.meet(at, l.gaps)
		needed := !l.follows(at, l.gaps, 0)
		l.minimiser.levels |= 1 << (e.level % wordSize)
		for _, g := range l.gaps {
			l.assume(e.x.slot, g)
			if needed {
				l.learnt = append(l.learnt, learntAtom{g, e.x.slot, e.level})
			}
		}
	}
	for _, at := range l.earlier {
		l.known[l.events[at].x.slot] = unbounded
	}
	l.mergeAtoms()
}

func (l *learner) assume(slot int32, g gap) {
	known := &l.known[slot]
	switch {
	case g.fixes():
		known.Min, known.Max = g.low-1, g.low-1
	case g.low == blocks.Inf:
		known.Min = max(known.Min, g.high+1)
	case g.high == blocks.Sup:
		known.Max = min(known.Max, g.low-1)
	}
}

func (l *learner) assumed(slot int32, g gap) bool {
	if g.fixes() {
		return l.known[slot].Min == l.known[slot].Max
	}
	return g.high < l.known[slot].Min || g.low > l.known[slot].Max
}

// follows reports whether the facts so far imply some gaps that an event has made.
func (l *learner) follows(at int32, gaps []gap, depth int) bool {
	e, n := &l.events[at], &l.needs.needs[at]
	if n.implied == untried {
		if !l.hasStoredReason(e) || depth > maxMinimiseDepth || l.minimiser.levels>>(e.level%wordSize)&1 == 0 {
			return false
		}
		if !n.marked {
			l.touched = append(l.touched, at)
		}
		n.implied = unproved
		if l.reasonFollows(at, depth+1) {
			n.implied = proved
		}
	}
	if n.implied == unproved || l.indexes[e.x.slot].kind == booleanIndex {
		return n.implied == proved
	}
	first := len(l.facts)
	l.split(e, gaps)
	follows := l.factsFollow(l.facts[first:], at, depth+1)
	l.facts = l.facts[:first]
	return follows
}

func (l *learner) hasStoredReason(e *event) bool {
	return e.kind == byClause || e.kind == byFacts || e.kind == byLazyDemon && len(l.s.subscriptionsOf(e.demon)) <= maxAskedWatches
}

// storedReason returns the facts that a demon gives for all of an event's request. It may add them to the learner's.
func (l *learner) storedReason(e *event) []fact {
	first := len(l.facts)
	switch e.kind {
	case byFacts:
		from, to := e.span()
		return l.facts[from:to]
	case byLazyDemon:
		l.targets, l.removal = append(l.targets[:0], e.x), l.appendRequest(l.removal[:0], e)
		l.ask(e.demon, newAction(Method(e.detail), l.targets, l.removal))
		return l.facts[first:]
	}
	return nil
}

func (l *learner) reasonFollows(at int32, depth int) bool {
	e := &l.events[at]
	if e.kind != byClause {
		first := len(l.facts)
		follows := l.factsFollow(l.storedReason(e), at, depth)
		l.facts = l.facts[:first]
		return follows
	}
	for _, p := range l.literalsOf(int32(e.detail)) {
		a := &l.atoms[p.atom()]
		if a.event == none || l.truth[p] != isFalse {
			continue
		}
		switch g := l.gapOf(p.not()); {
		case l.assumed(a.slot, g):
		case g.fixes():
			if !l.factsFollow([]fact{{Occurrence{slot: a.slot}, g}}, at, depth) {
				return false
			}
		case !l.partFollows(part{g, a.event}, depth):
			return false
		}
	}
	return true
}

// factsFollow is for facts that held before some event.
func (l *learner) factsFollow(facts []fact, before int32, depth int) bool {
	first := len(l.parts)
	follow := true
	for i := 0; follow && i < len(facts); i++ {
		f := facts[i]
		l.parts = l.parts[:first]
		if l.assumed(f.x.slot, f.gap) {
			continue
		}
		follow = l.locate(f.x.slot, f.gap)
		for k, end := first, len(l.parts); follow && k < end; k++ {
			p := l.parts[k]
			follow = p.event < before && (l.assumed(f.x.slot, p.gap) || l.partFollows(p, depth))
		}
	}
	l.parts = l.parts[:first]
	return follow
}

func (l *learner) partFollows(p part, depth int) bool {
	if n := &l.needs.needs[p.event]; n.marked && p.low == p.high {
		if n.word>>uint64(p.low-l.events[p.event].min)&1 != 0 {
			return true
		}
		for i := n.holes; i != 0; i = l.holes[i].next {
			if l.holes[i].low <= p.low && p.low <= l.holes[i].high {
				return true
			}
		}
	}
	return l.follows(p.event, []gap{p.gap}, depth)
}

// mergeAtoms leaves each variable its strongest bounds and the holes between them, or its one value.
func (l *learner) mergeAtoms() {
	for _, a := range l.learnt {
		l.assume(a.slot, a.gap)
	}
	const taken = blocks.Sup // As both bounds, it makes every other atom of the variable look redundant.
	stands := func(a *learntAtom) bool {
		switch known := &l.known[a.slot]; {
		case known.Min == taken:
			return false
		case known.Min == known.Max:
			a.gap, known.Min, known.Max = allBut(known.Min), taken, taken
			return true
		case a.low == blocks.Inf:
			return a.high+1 == known.Min
		case a.high == blocks.Sup:
			return a.low-1 == known.Max
		default:
			return !l.assumed(a.slot, a.gap)
		}
	}
	// From the newest, since that is the one that has fixed a variable.
	stands(&l.learnt[0])
	for i := len(l.learnt) - 1; i > 0; i-- {
		if !stands(&l.learnt[i]) {
			l.learnt[i].level = none
		}
	}
	for _, a := range l.learnt {
		l.known[a.slot] = unbounded
	}
	l.learnt = slices.DeleteFunc(l.learnt, func(a learntAtom) bool { return a.level == none })
}
