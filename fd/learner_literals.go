package fd

import (
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// An atom is x ≤ value, or x = value. It is interned when a clause or the search first needs it.
type atom struct {
	value    int64
	slot     int32
	event    int32   // The one that has given it its truth, or none for the root.
	nextLate literal // See [event].
	equals   bool
	phase    bool // Its latest truth.
}

// A literal is twice the index of an atom, plus one for its negation.
type literal int32

// Atom 0 always holds.
const (
	alwaysTrue literal = iota
	alwaysFalse
)

func (p literal) atom() int32   { return int32(p >> 1) }
func (p literal) not() literal  { return p ^ 1 }
func (p literal) negated() bool { return p&1 != 0 }

// The truth of a literal.
const (
	isFalse int8 = iota - 1
	isOpen
	isTrue
)

// An atomIndex finds the atoms of one variable.
type atomIndex struct {
	// Of a wordIndex: bit i says whether the atom for base+i is interned.
	base           int64
	bounds, values uint64
	// first is a Boolean's literal, where a word's literals begin in the table, or a wide one's place in wide. 0 is none.
	first int32
	kind  indexKind
}

type indexKind uint8

const (
	booleanIndex indexKind = iota // Two values, and so one atom.
	wordIndex
	wideIndex
)

// wideAtoms are sorted by value: the bounds, and the equalities.
type wideAtoms [2][]valueAtom

type valueAtom struct {
	value   int64
	literal literal
}

type literals struct {
	atoms     []atom
	freeAtoms []int32
	truth     []int8    // By literal.
	assigned  []literal // In the order that they turned true.
	head      int       // The clauses have seen those before it.
	indexes   []atomIndex
	table     []literal // For each value of a word, its bound and then its equality.
	wide      []wideAtoms
}

func (l *learner) startLiterals() {
	l.indexes, l.table, l.wide = make([]atomIndex, 0, len(l.s.vars)), make([]literal, 1), make([]wideAtoms, 1)
	l.newAtom(atom{})
	l.truth[alwaysTrue], l.truth[alwaysFalse] = isTrue, isFalse
	for slot := range height(l.s.vars) {
		l.addIndex(slot)
	}
}

func (l *learner) addIndex(slot int32) {
	v := &l.s.vars[slot]
	index := atomIndex{base: v.min}
	switch bits.OnesCount64(v.bits) {
	case 0:
		index.kind = wideIndex
	case 2:
		index.first = int32(l.newAtom(atom{value: v.min, slot: slot}))
	default:
		index.kind = wordIndex
	}
	l.indexes = append(l.indexes, index)
}

func (l *learner) newAtom(a atom) literal {
	a.event = none
	if last := len(l.freeAtoms) - 1; last >= 0 {
		index := l.freeAtoms[last]
		l.atoms[index], l.freeAtoms = a, l.freeAtoms[:last]
		return literal(2 * index)
	}
	l.atoms, l.truth, l.watches = append(l.atoms, a), append(l.truth, isOpen, isOpen), append(l.watches, nil, nil)
	l.activity.Add()
	return literal(len(l.truth) - 2)
}

func (l *learner) assign(p literal, event int32) {
	l.truth[p], l.truth[p.not()], l.atoms[p.atom()].event = isTrue, isFalse, event
	l.assigned = append(l.assigned, p)
}

func (l *learner) unassign(p literal) {
	l.truth[p], l.truth[p.not()], l.atoms[p.atom()].phase = isOpen, isOpen, !p.negated()
	l.activity.Offer(p.atom())
}

func (l *learner) unassignFrom(keep int32) {
	for _, p := range l.assigned[keep:] {
		l.unassign(p)
	}
	l.assigned, l.head = l.assigned[:keep], min(l.head, int(keep))
}

// followWord assigns the atoms that a one-word domain has decided since it was low..high with the members in word.
func (l *learner) followWord(index *atomIndex, v *variable, low, high int64, word uint64, at int32) {
	if index.bounds|index.values == 0 {
		return
	}
	table := l.table[index.first:]
	before := func(value int64) uint64 { return 1<<uint64(value-index.base) - 1 }
	for crossed := index.bounds & before(v.min) &^ before(low); crossed != 0; crossed &= crossed - 1 {
		l.assign(table[2*bits.TrailingZeros64(crossed)].not(), at)
	}
	for crossed := index.bounds & before(high) &^ before(v.max); crossed != 0; crossed &= crossed - 1 {
		l.assign(table[2*bits.TrailingZeros64(crossed)], at)
	}
	left := v.bits << uint64(v.min-index.base)
	if v.bits == 1 && index.values&left != 0 {
		l.assign(table[2*(v.min-index.base)+1], at)
	}
	for gone := index.values & (word << uint64(low-index.base)) &^ left; gone != 0; gone &= gone - 1 {
		l.assign(table[2*bits.TrailingZeros64(gone)+1].not(), at)
	}
}

// followWide is followWord for a domain that was wide at the start, and has lost the values of set or g.
func (l *learner) followWide(x Occurrence, low, high int64, g gap, set blocks.Set, at int32) {
	v, atoms := &l.s.vars[x.slot], &l.wide[l.indexes[x.slot].first]
	if v.min > low {
		l.assignWithin(atoms[0], low, v.min-1, true, at)
	}
	if v.max < high {
		l.assignWithin(atoms[0], v.max, high-1, false, at)
	}
	if len(atoms[1]) == 0 {
		return
	}
	if v.min == v.max {
		l.assignWithin(atoms[1], v.min, v.min, false, at)
	}
	if set == nil {
		var ranges [2]blocks.Range
		set = g.appendTo(ranges[:0])
	}
	for _, r := range overlapping(set, low, high) {
		l.assignWithin(atoms[1], max(r.Min, low), min(r.Max, high), true, at)
	}
}

func (l *learner) assignWithin(atoms []valueAtom, low, high int64, negated bool, at int32) {
	for _, a := range atoms[placeOf(atoms, low):] {
		switch {
		case a.value > high:
			return
		case l.truth[a.literal] != isOpen:
		case negated:
			l.assign(a.literal.not(), at)
		default:
			l.assign(a.literal, at)
		}
	}
}

// placeOf returns the index of the first atom at or above value.
func placeOf(atoms []valueAtom, value int64) int {
	low, high := 0, len(atoms)
	for low < high {
		if middle := int(uint(low+high) / 2); atoms[middle].value < value {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// gapOf returns what a literal says of its variable.
func (l *learner) gapOf(p literal) gap {
	switch a := &l.atoms[p.atom()]; {
	case a.equals && p.negated():
		return gap{a.value, a.value}
	case a.equals:
		return allBut(a.value)
	case p.negated():
		return below(a.value + 1)
	default:
		return above(a.value)
	}
}

// literalFor returns the literal that says what g does: a bound, one value gone, or one left.
// Unless intern is set, it returns alwaysTrue for one that does not exist.
func (l *learner) literalFor(slot int32, g gap, intern bool) literal {
	r, value, equals, negated := &l.roots[slot], g.low-1, g.fixes(), literal(0)
	switch {
	case equals || g.high == blocks.Sup:
	case g.low == blocks.Inf:
		value, negated = g.high, 1
	default:
		value, equals, negated = g.low, true, 1
	}
	// Each meaning gets one atom: an equality at an end is a bound, and a bound stands on a member.
	if equals && value == r.min {
		equals = false
	} else if equals && value == r.max {
		value, equals, negated = value-1, false, 1-negated
	}
	switch {
	case equals && !r.meets(gap{value, value}) || value < r.min:
		return alwaysFalse ^ negated
	case value >= r.max:
		return alwaysTrue ^ negated
	case r.bits != 0:
		value -= int64(bits.LeadingZeros64(r.bits << uint64(wordSize-1-(value-r.min))))
	case r.holed != nil:
		if i := firstReaching(r.holed, value); r.holed[i].Min > value {
			value = r.holed[i-1].Max
		}
	}
	if p := l.atomFor(slot, value, equals, intern); p != alwaysTrue {
		return p ^ negated
	}
	return alwaysTrue
}

func (l *learner) atomFor(slot int32, value int64, equals, intern bool) literal {
	index, column := &l.indexes[slot], 0
	if equals {
		column = 1
	}
	switch index.kind {
	case booleanIndex:
		return literal(index.first)
	case wordIndex:
		if index.first == 0 {
			index.first = height(l.table)
			l.table = append(l.table, make([]literal, 2*(l.roots[slot].max-index.base+1))...)
		}
		p := &l.table[int64(index.first)+2*(value-index.base)+int64(column)]
		if *p == alwaysTrue && intern {
			*p = l.intern(slot, value, equals)
			*[...]*uint64{&index.bounds, &index.values}[column] |= 1 << uint64(value-index.base)
		}
		return *p
	}
	if index.first == 0 {
		index.first, l.wide = height(l.wide), append(l.wide, wideAtoms{})
	}
	atoms := &l.wide[index.first][column]
	at := placeOf(*atoms, value)
	if at == len(*atoms) || (*atoms)[at].value != value {
		if !intern {
			return alwaysTrue
		}
		*atoms = slices.Insert(*atoms, at, valueAtom{value, l.intern(slot, value, equals)})
	}
	return (*atoms)[at].literal
}

// intern makes an atom that is open at the root. If it is decided by now, it joins the event that has decided it.
func (l *learner) intern(slot int32, value int64, equals bool) literal {
	p, v := l.newAtom(atom{value: value, slot: slot, equals: equals}), &l.s.vars[slot]
	holding := p
	var at int32
	switch {
	case equals && !l.s.Contains(Occurrence{slot: slot}, value):
		holding, at = p.not(), l.eventRemoving(slot, value)
	case equals && v.min == v.max:
		at = l.latest[slot]
	case equals:
		return p
	case v.max <= value:
		at = l.eventLowering(slot, value)
	case v.min > value:
		holding, at = p.not(), l.eventRaising(slot, value+1)
	default:
		return p
	}
	a := &l.atoms[p.atom()]
	l.truth[holding], l.truth[holding.not()], a.event = isTrue, isFalse, at
	if at != none {
		a.nextLate, l.events[at].late = l.events[at].late, holding
	}
	return p
}

// eventRaising returns the event since which a variable is at least low, or none if it is so at the root.
func (l *learner) eventRaising(slot int32, low int64) int32 {
	at := l.latest[slot]
	for at != none && l.events[at].min >= low {
		e := &l.events[at]
		at = e.previous
		if e.leap != at && l.events[e.leap].min >= low {
			at = e.leap
		}
	}
	return at
}

func (l *learner) eventLowering(slot int32, high int64) int32 {
	at := l.latest[slot]
	for at != none && l.events[at].max <= high {
		e := &l.events[at]
		at = e.previous
		if e.leap != at && l.events[e.leap].max <= high {
			at = e.leap
		}
	}
	return at
}

// eventRemoving returns the event that has taken a value of the root from a variable.
func (l *learner) eventRemoving(slot int32, value int64) int32 {
	oldest := int32(none)
	for at := l.latest[slot]; at != none; at = l.events[at].previous {
		switch e := &l.events[at]; {
		case e.bits>>uint64(value-e.min)&1 != 0, !e.hasSet && e.request == gap{value, value}:
			return at
		case e.bits == 0 && l.asked(e, value):
			oldest = at
		}
	}
	return oldest
}
