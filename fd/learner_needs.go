package fd

import (
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A need is what a conflict requires of one event: two bounds, and some values gone.
type need struct {
	low, high int64
	word      uint64 // Of an event on a one-word domain: bit i stands for its min+i.
	holes     int32  // Of any other: the newest of a chain in needs.holes.
	marked    bool
	implied   verdict // Whether the rest of the nogood implies the event's reason.
}

type neededHole struct {
	gap
	next int32
}

// A part is what one event has added to a fact.
type part struct {
	gap
	event int32
}

type needs struct {
	needs   []need // By event.
	touched []int32
	holes   []neededHole
	parts   []part
	chain   []int32
	// Scratch sets.
	wanted, granted, spare blocks.Set
}

func (l *learner) resetNeeds() {
	for _, at := range l.touched {
		l.needs.needs[at] = need{}
	}
	if missing := len(l.events) - len(l.needs.needs); missing > 0 {
		l.needs.needs = append(l.needs.needs, make([]need, missing)...)
	}
	l.touched, l.holes = l.touched[:0], append(l.holes[:0], neededHole{})
}

// locate adds the earliest events that make a fact hold to the parts. It reports false if the fact does not hold.
func (l *learner) locate(slot int32, g gap) bool {
	v, at := &l.s.vars[slot], l.latest[slot]
	switch {
	case g.fixes():
		value := g.low - 1
		if at == none || l.events[at].hasSet || !l.events[at].request.fixes() {
			return l.locate(slot, below(value)) && l.locate(slot, above(value))
		} else if v.min != value {
			return false
		}
	case g.low == blocks.Inf:
		if v.min <= g.high {
			return false
		}
		at = l.eventRaising(slot, g.high+1)
	case g.high == blocks.Sup:
		if v.max >= g.low {
			return false
		}
		at = l.eventLowering(slot, g.low-1)
	case l.roots[slot].bits != 0:
		return l.locateInWord(slot, g)
	case g.low < g.high:
		return l.locateInWide(slot, g)
	case l.s.Contains(Occurrence{slot: slot}, g.low):
		return false
	case l.roots[slot].meets(g):
		if p := l.literalFor(slot, g, false); p != alwaysTrue {
			at = l.atoms[p.atom()].event
		} else {
			at = l.eventRemoving(slot, g.low)
		}
	default:
		return true
	}
	if at != none {
		l.parts = append(l.parts, part{g, at})
	}
	return true
}

func (l *learner) locateInWord(slot int32, g gap) bool {
	r, v := &l.roots[slot], &l.s.vars[slot]
	sought := g.word(r.min) & r.bits
	if v.bits<<uint64(v.min-r.min)&sought != 0 {
		return false
	}
	for at := l.latest[slot]; sought != 0; at = l.events[at].previous {
		e := &l.events[at]
		had := e.bits << uint64(e.min-r.min) & sought
		for sought &^= had; had != 0; had &= had - 1 {
			value := r.min + int64(bits.TrailingZeros64(had))
			l.parts = append(l.parts, part{gap{value, value}, at})
		}
	}
	return true
}

func (l *learner) locateInWide(slot int32, g gap) bool {
	r := &l.roots[slot]
	l.wanted = append(l.wanted[:0], blocks.Range{Min: max(g.low, r.min), Max: min(g.high, r.max)})
	if r.holed != nil {
		l.spare = appendIntersection(l.spare[:0], l.wanted, r.holed)
		l.wanted, l.spare = l.spare, l.wanted
	}
	l.chain = l.chain[:0]
	for at := l.latest[slot]; at != none; at = l.events[at].previous {
		if e := &l.events[at]; e.min <= g.high && g.low <= e.max {
			l.chain = append(l.chain, at)
		}
	}
	for _, at := range slices.Backward(l.chain) {
		if len(l.wanted) == 0 {
			break
		}
		l.granted = l.appendRequest(l.granted[:0], &l.events[at])
		if l.spare = appendIntersection(l.spare[:0], l.wanted, l.granted); len(l.spare) == 0 {
			continue
		}
		for _, r := range l.spare {
			l.parts = append(l.parts, part{gap{r.Min, r.Max}, at})
		}
		l.spare = l.wanted.AppendMinus(l.spare[:0], l.granted)
		l.wanted, l.spare = l.spare, l.wanted
	}
	return len(l.wanted) == 0
}

// require adds a part to the need of its event.
func (l *learner) require(at int32, g gap) {
	n := &l.needs.needs[at]
	if !n.marked {
		n.marked, n.low, n.high = true, blocks.Inf, blocks.Sup
		l.touched = append(l.touched, at)
		if at >= l.levelStart {
			l.pending++
		}
	}
	switch {
	case g.fixes():
		n.low, n.high = g.low-1, g.low-1
	case g.low == blocks.Inf:
		n.low = max(n.low, g.high+1)
	case g.high == blocks.Sup:
		n.high = min(n.high, g.low-1)
	case l.events[at].bits != 0:
		n.word |= g.word(l.events[at].min) & l.events[at].bits
	case l.holes[n.holes].gap != g || n.holes == 0:
		l.holes = append(l.holes, neededHole{g, n.holes})
		n.holes = height(l.holes) - 1
	}
}

// appendNeed adds the need of an event to buffer, in order. Where the event was asked
// for a bound or for one value, several gaps become a single one that it has also made true.
func (l *learner) appendNeed(buffer []gap, at int32) []gap {
	n, e, first := &l.needs.needs[at], &l.events[at], len(buffer)
	if n.low == n.high {
		return append(buffer, allBut(n.low))
	}
	if n.low > blocks.Inf {
		buffer = append(buffer, below(n.low))
	}
	if n.word != 0 || n.holes != 0 {
		l.spare = appendBits(l.spare[:0], n.word, e.min)
		for i := n.holes; i != 0; i = l.holes[i].next {
			l.spare = append(l.spare, blocks.Range{Min: l.holes[i].low, Max: l.holes[i].high})
		}
		for _, r := range overlapping(blocks.Normalize(l.spare), n.low, n.high) {
			buffer = append(buffer, gap{r.Min, r.Max})
		}
	}
	if n.high < blocks.Sup {
		buffer = append(buffer, above(n.high))
	}
	switch needed := buffer[first:]; {
	case e.hasSet || len(needed) == 1 && needed[0].isAtom():
		return buffer
	case e.request.fixes():
		return append(buffer[:first], e.request)
	case e.request.low == blocks.Inf:
		return append(buffer[:first], gap{blocks.Inf, needed[len(needed)-1].high})
	case e.request.high == blocks.Sup:
		return append(buffer[:first], gap{needed[0].low, blocks.Sup})
	}
	return buffer
}

// isAtom reports whether one literal can say what g does.
func (g gap) isAtom() bool { return g.low >= g.high || g.low == blocks.Inf || g.high == blocks.Sup }

// split returns the values that an event's cause must account for, if the needed gaps are to hold after it.
// It cites the rest, which were gone before. What it returns lasts until the next call.
func (l *learner) split(e *event, needed []gap) blocks.Set {
	asked := e.request
	if l.indexes[e.x.slot].kind == booleanIndex {
		l.removal = l.appendRequest(l.removal[:0], e)
		return l.removal
	}
	if g := needed[0]; len(needed) == 1 && !e.hasSet && !g.fixes() {
		switch {
		case asked.low == blocks.Inf:
			g = gap{blocks.Inf, min(g.high, asked.high)}
			l.citeBeyond(e.x, gap{asked.high + 1, needed[0].high})
		case asked.high == blocks.Sup:
			g = gap{max(g.low, asked.low), blocks.Sup}
			l.citeBeyond(e.x, gap{needed[0].low, asked.low - 1})
		case !asked.fixes():
			g = gap{max(g.low, asked.low), min(g.high, asked.high)}
			l.citeBeyond(e.x, gap{needed[0].low, asked.low - 1})
			l.citeBeyond(e.x, gap{asked.high + 1, needed[0].high})
		}
		l.removal = g.appendTo(l.removal[:0])
		return l.removal
	}
	l.wanted, l.granted = l.wanted[:0], l.appendRequest(l.granted[:0], e)
	for _, g := range needed {
		l.wanted = g.appendTo(l.wanted)
	}
	l.wanted = blocks.Normalize(l.wanted)
	l.spare = l.wanted.AppendMinus(l.spare[:0], l.granted)
	l.citeAbsent(e.x, l.spare)
	l.removal = appendIntersection(l.removal[:0], l.wanted, l.granted)
	return l.removal
}

// citeBeyond cites a gap that may be empty.
func (l *learner) citeBeyond(x Occurrence, g gap) {
	if g.low <= g.high {
		l.citeGap(x, g)
	}
}
