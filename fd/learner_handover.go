package fd

import (
	"math/rand/v2"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A Clausal is a [Demon] that a few clauses can stand in for. A search that learns runs
// those beside its nogoods, which is faster, and lets the demon sleep.
type Clausal interface {
	// Clauses calls add with each clause, of which at least one literal must hold. With the constraint's other
	// demons they must decide the constraint. It reports false, having added none, if the demon is to stay.
	// Once it has added some, it may be asked again with narrower domains, and must add the same.
	Clauses(s *Store, add func(clause ...Literal)) bool
}

// A Literal compares an occurrence with a value.
type Literal struct {
	X        Occurrence
	Relation Relation
	Value    int64
}

func gapFor(relation Relation, value int64) gap {
	switch relation {
	case Equal:
		return allBut(value)
	case NotEqual:
		return gap{value, value}
	case AtMost:
		return above(value)
	}
	return below(value)
}

// relation is the inverse of gapFor.
func (g gap) relation() (Relation, int64) {
	switch {
	case g.fixes():
		return Equal, g.low - 1
	case g.low == blocks.Inf:
		return AtLeast, g.high + 1
	case g.high == blocks.Sup:
		return AtMost, g.low - 1
	}
	return NotEqual, g.low
}

const lastLiteral Method = 0

var clausesType = &DemonType{Name: "clauses", Cost: Cheap, Methods: []Rule{
	lastLiteral: {Name: "last_literal", Sentence: "When all literals of a clause but one are false, that one is true."},
}}

type handover struct {
	handed []handedClause
	// lists has the watchers that variables had before the sleeping demons were taken out.
	lists []formerWatchers
}

// A handedClause is the one with this index among those of a demon.
type handedClause struct{ demon, index int32 }

type formerWatchers struct {
	slot    int32
	watched conditions
	watcherLists
}

// takeClauses puts the clausal demons to sleep, and with them the entailed ones, which only lengthen the lists of watchers.
func (l *learner) takeClauses() {
	s := l.s
	l.refreshRoots()
	asleep, tallyIndexes := make([]bool, len(s.demons)), map[*tally]int32{}
	var source handedClause
	var literals []literal
	add := func(clause ...Literal) {
		source.index++
		if literals = l.simplify(literals[:0], clause); len(literals) == 0 {
			return
		}
		counts := s.demons[source.demon].counts
		if _, known := tallyIndexes[counts]; !known {
			tallyIndexes[counts], l.tallies = height(l.tallies), append(l.tallies, s.demonTally(s.tallies[*counts.site], clausesType))
		}
		l.addClause(literals, tallyIndexes[counts], ^height(l.handed))
		l.handed = append(l.handed, source)
	}
	for demon := range height(s.demons) {
		source = handedClause{demon: demon, index: -1}
		clausal, is := s.demons[demon].Demon.(Clausal)
		asleep[demon] = s.states[demon]&entailed != 0 || is && clausal.Clauses(s, add)
	}
	for slot := range height(s.vars) {
		l.dropWatchers(slot, asleep)
	}
}

// simplify returns the literals of a clause that are open at the root, and none if it holds there.
// It pads a shorter clause to two.
func (l *learner) simplify(literals []literal, clause []Literal) []literal {
	for _, given := range clause {
		if p := l.literalFor(given.X.slot, gapFor(given.Relation, given.Value), true); p != alwaysFalse {
			literals = append(literals, p)
		}
	}
	slices.Sort(literals)
	literals = slices.Compact(literals)
	for i, p := range literals {
		if p == alwaysTrue || i > 0 && p == literals[i-1].not() {
			return literals[:0]
		}
	}
	for len(literals) < 2 {
		literals = append(literals, alwaysFalse)
	}
	return literals
}

func (l *learner) dropWatchers(slot int32, asleep []bool) {
	v, lists := &l.s.vars[slot], &l.s.watchers[slot]
	former, watched, dropped := formerWatchers{slot, v.watched, *lists}, conditions(0), false
	for c := range lists.on {
		if lists.on[c] = without(lists.on[c], asleep, &dropped); len(lists.on[c]) > 0 {
			watched |= 1 << c
		}
	}
	if lists.values = without(lists.values, asleep, &dropped); len(lists.values) > 0 {
		watched |= valueWatched
	}
	if lists.bounds = without(lists.bounds, asleep, &dropped); len(lists.bounds) > 0 {
		watched |= boundWatched
	}
	lists.advisees = without(lists.advisees, asleep, &dropped)
	for _, a := range lists.advisees {
		watched |= 1 << adviceShift << a.condition
	}
	if dropped {
		// The other advisors may move their watches meanwhile, so only those of the sleepers are kept.
		former.advisees = slices.DeleteFunc(slices.Clone(former.advisees), func(a advisee) bool { return !asleep[a.demon] })
		v.watched, l.lists = watched, append(l.lists, former)
	}
}

// without leaves the list that it is given as it is.
func without[W watch](list []W, asleep []bool, dropped *bool) []W {
	sleeps := func(w W) bool { return asleep[w.owner()] }
	if !slices.ContainsFunc(list, sleeps) {
		return list
	}
	*dropped = true
	return slices.DeleteFunc(slices.Clone(list), sleeps)
}

// returnClauses lets the demons wake again. The store must be as it was at the start.
func (l *learner) returnClauses() {
	for _, former := range l.lists {
		lists := &l.s.watchers[former.slot]
		former.advisees = append(former.advisees, lists.advisees...)
		*lists = former.watcherLists
		l.s.vars[former.slot].watched |= former.watched
	}
}

// formerWatchersOf returns the watchers that a variable had at the start, of the advisors only those that sleep.
// It returns nil if none sleeps, or if there is no learner.
func (l *learner) formerWatchersOf(slot int32) *watcherLists {
	if l == nil {
		return nil
	}
	at, found := slices.BinarySearchFunc(l.lists, slot, func(former formerWatchers, slot int32) int { return int(former.slot - slot) })
	if !found {
		return nil
	}
	return &l.lists[at].watcherLists
}

// sampleWatches is [sampleScan] for clauses.
func (l *learner) sampleWatches(watches []clauseWatch) {
	clause := watches[rand.IntN(len(watches))].clause
	l.s.sampleTally(l.tallies[l.arena[max(clause, ^clause)+clauseTally]])
}
