package fd

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

const (
	// Half of the nogoods go whenever so many have been added, and each time that is nogoodsStep more.
	firstNogoods, nogoodsStep = 2000, 300
	// Nogoods that span so few levels are kept, as in Audemard and Simon, "Predicting learnt clauses quality" (IJCAI 2009).
	fewLevels = 3
	// The store never holds much more than these.
	maxNogoods, maxNogoodLiterals = 100_000, 1 << 22
)

var nogoodType = &DemonType{Name: "nogood", Cost: Cheap, Methods: []Rule{
	lastLiteral: {Name: "last_fact", Sentence: "When all facts of a nogood but one hold, that one is false."},
}}

type nogood struct {
	clause   int32
	levels   int32
	activity float64
	node     int64 // The one whose failure it comes from. Those of other workers count down from -1.
	// These are made when it is recorded.
	described *blocks.Constraint
	facts     []Decision
}

type nogoodStore struct {
	nogoods     []nogood
	firstNogood int32 // In the arena.
	increment   float64
	allowance   int // How many are added between two rounds of forgetting.
	due         int
	clause      []literal
	visits      int64 // Of watches.
	// exports has the new nogoods that are worth sharing, among those on the slots before sharedSlots.
	exports     [][]Decision
	sharedSlots int
	imports     int64
}

// nogoodTally is the index of the nogoods' tally.
const nogoodTally = 0

func (l *learner) startClauses() {
	l.tallies = []*tally{nogoodTally: l.s.demonTally(l.s.postingTally(l.origin, nogoodType.Name), nogoodType)}
	l.increment, l.allowance, l.due = 1, firstNogoods, firstNogoods
}

// noteUse credits a nogood with its part in a conflict.
func (l *learner) noteUse(clause int32) {
	if source := l.arena[clause+clauseSource]; source >= 0 {
		l.nogoods[source].activity += l.increment
	}
}

// Assert keeps the nogood of the latest analysis, once the store is back at its target level or a later one.
// In a new node, the nogood then makes its first fact false. The node needs a [Brancher.Close].
func (l *learner) Assert(b *Brancher, parent int64, depth int) int64 {
	s := l.s
	l.makeRoom()
	clause := l.keepLearnt()
	l.offerForExport(clause)
	l.bumpMet()
	asserted := l.clause[0]
	l.sampleAnalysis()
	if s.askHandler() {
		l.recordBackjump(clause, parent)
	}
	node := b.open(parent, depth, l.decisionFor(asserted), true)
	l.imply(asserted, clause)
	s.propagate()
	return node
}

func (l *learner) makeRoom() {
	if len(l.nogoods) == 0 {
		l.firstNogood = height(l.arena)
	}
	if len(l.nogoods) >= min(l.due, maxNogoods) || height(l.arena)-l.firstNogood > maxNogoodLiterals {
		l.forget()
	}
}

func (l *learner) offerForExport(clause int32) {
	const short, shortOnTwoLevels, mostWaiting = 3, 8, 1 << 12
	isOwn := func(p literal) bool { return int(l.atoms[p.atom()].slot) >= l.sharedSlots }
	worthIt := len(l.clause) <= short || len(l.clause) <= shortOnTwoLevels && l.spanned <= 2
	if worthIt && len(l.exports) < mostWaiting && !slices.ContainsFunc(l.clause, isOwn) {
		l.exports = append(l.exports, l.plainFacts(clause))
	}
}

// Exports returns the short nogoods since the last call, of those whose variables have fewer than so many indexes.
func (l *learner) Exports(indexes int) (nogoods [][]Decision) {
	nogoods, l.exports, l.sharedSlots = l.exports, nil, indexes
	return nogoods
}

// Import keeps another worker's nogood. It must run at level 0. If at most one of
// the facts is open there, it keeps nothing, and returns the decision that follows.
func (l *learner) Import(facts []Decision) (implied Decision, isUnit bool) {
	l.refreshRoots()
	l.makeRoom()
	clause := make([]Literal, len(facts))
	for i, fact := range facts {
		clause[i] = Literal{Occurrence{slot: fact.Var.slot}, fact.Relation, fact.Value}.negated()
	}
	literals := l.simplify(l.clause[:0], clause)
	switch {
	case len(literals) == 0:
	case literals[0] == alwaysFalse:
		return Decision{facts[0].Var, clause[0].Relation, clause[0].Value}, true
	case literals[1] == alwaysFalse:
		return l.decisionFor(literals[0]), true
	default:
		l.imports++
		place := l.addClause(literals, nogoodTally, height(l.nogoods))
		l.nogoods = append(l.nogoods, nogood{clause: place, levels: height(literals), activity: l.increment, node: -l.imports})
	}
	return Decision{}, false
}

// Discount has the nogoods from a node on forgotten first, as those of a neighbourhood seldom prune outside it.
func (l *learner) Discount(fromNode int64) {
	for i := len(l.nogoods) - 1; i >= 0 && l.nogoods[i].node >= fromNode; i-- {
		l.nogoods[i].activity = 0
	}
}

// learntAtoms yields the facts of the latest nogood, with each hole as one.
func (l *learner) learntAtoms(yield func(slot int32, g gap) bool) {
	for _, a := range l.learnt {
		if a.isAtom() {
			if !yield(a.slot, a.gap) {
				return
			}
			continue
		}
		for value := a.low; value <= a.high; value++ {
			if hole := (gap{value, value}); l.roots[a.slot].meets(hole) && !yield(a.slot, hole) {
				return
			}
		}
	}
}

func (l *learner) keepLearnt() (clause int32) {
	const growth, ceiling = 1 / 0.999, 1e100
	l.clause = l.clause[:0]
	for slot, g := range l.learntAtoms {
		l.clause = append(l.clause, l.literalFor(slot, g, true).not())
	}
	l.s.nogoodSizes.observe(int64(len(l.clause)))
	if len(l.clause) == 1 {
		l.clause = append(l.clause, alwaysFalse)
	}
	slices.Reverse(l.clause[1:]) // The newest is watched, since it is the first to be undone.
	clause = l.addClause(l.clause, nogoodTally, height(l.nogoods))
	l.nogoods = append(l.nogoods, nogood{clause: clause, levels: int32(l.spanned), activity: l.increment, node: l.s.nodes})
	if l.increment *= growth; l.increment > ceiling {
		for i := range l.nogoods {
			l.nogoods[i].activity = max(l.nogoods[i].activity/ceiling, 1/ceiling)
		}
		l.increment /= ceiling
	}
	return clause
}

// forget drops the less active half of the nogoods that span many levels, and any that hold at the root. Reasons stay.
func (l *learner) forget() {
	const dropped, reason = -1, -2 // In a clause's cursor, which then takes its new place.
	for i := range l.events {
		if e := &l.events[i]; e.kind == byClause && int32(e.detail) >= l.firstNogood {
			l.arena[e.detail+clauseCursor] = reason
		}
	}
	crowded := len(l.nogoods) >= maxNogoods || height(l.arena)-l.firstNogood > maxNogoodLiterals
	var candidates []*nogood
	for i := range l.nogoods {
		switch n := &l.nogoods[i]; {
		case l.arena[n.clause+clauseCursor] == reason:
		case slices.ContainsFunc(l.literalsOf(n.clause), l.holdsAtRoot):
			l.arena[n.clause+clauseCursor] = dropped
		case n.levels > fewLevels || crowded:
			candidates = append(candidates, n)
		}
	}
	slices.SortStableFunc(candidates, func(a, b *nogood) int { return cmp.Compare(a.activity, b.activity) })
	for _, n := range candidates[:len(candidates)/2] {
		l.arena[n.clause+clauseCursor] = dropped
	}
	before := len(l.nogoods)
	l.s.busiestNogoods = l.s.rank(func(n *nogood) bool { return l.arena[n.clause+clauseCursor] == dropped })
	l.nogoods = slices.DeleteFunc(l.nogoods, func(n nogood) bool { return l.arena[n.clause+clauseCursor] == dropped })
	l.s.forgotten += int64(before - len(l.nogoods))
	if l.s.askHandler() {
		l.s.emit(blocks.Event{Kind: blocks.Forget, Value: int64(before - len(l.nogoods))})
	}
	l.compact()
	l.releaseAtoms()
	l.allowance += nogoodsStep
	l.due = len(l.nogoods) + l.allowance
}

func (l *learner) holdsAtRoot(p literal) bool {
	return l.truth[p] == isTrue && l.atoms[p.atom()].event == none
}

// compact closes the gaps that dropped nogoods have left. Their cursors are negative.
func (l *learner) compact() {
	end := l.firstNogood
	for _, n := range l.nogoods {
		l.arena[n.clause+clauseCursor] = literal(end)
		end += clauseHeader + int32(l.arena[n.clause+clauseSize])
	}
	for p, watches := range l.watches {
		kept := watches[:0]
		for _, w := range watches {
			if clause := max(w.clause, ^w.clause); clause >= l.firstNogood {
				moved := int32(l.arena[clause+clauseCursor])
				if moved < 0 {
					continue
				}
				w.clause = moved ^ w.clause>>31
			}
			kept = append(kept, w)
		}
		if cap(kept) > 8*len(kept)+32 { // Otherwise each list would keep the most room that it has ever needed.
			kept = slices.Clone(kept)
		}
		l.watches[p] = kept
	}
	for i := range l.events {
		if e := &l.events[i]; e.kind == byClause && int32(e.detail) >= l.firstNogood {
			e.detail = int64(l.arena[e.detail+clauseCursor])
		}
	}
	for i := range l.nogoods {
		n := &l.nogoods[i]
		moved := int32(l.arena[n.clause+clauseCursor])
		copy(l.arena[moved:], l.arena[n.clause:n.clause+clauseHeader+int32(l.arena[n.clause+clauseSize])])
		n.clause, n.described, n.facts = moved, nil, nil
		l.arena[moved+clauseCursor], l.arena[moved+clauseSource] = 2, literal(i)
	}
	l.arena = l.arena[:end]
}

// releaseAtoms frees the open atoms of wide domains that no clause has. Those of other domains are few.
func (l *learner) releaseAtoms() {
	if len(l.wide) == 1 {
		return
	}
	used := make([]bool, len(l.atoms))
	for clause := int32(0); clause < height(l.arena); clause += clauseHeader + int32(l.arena[clause+clauseSize]) {
		for _, p := range l.literalsOf(clause) {
			used[p.atom()] = true
		}
	}
	release := func(a valueAtom) bool {
		unused := !used[a.literal.atom()] && l.truth[a.literal] == isOpen
		if unused {
			l.activity.Forget(a.literal.atom())
			l.freeAtoms = append(l.freeAtoms, a.literal.atom())
		}
		return unused
	}
	for i := range l.wide {
		for column, atoms := range l.wide[i] {
			l.wide[i][column] = slices.DeleteFunc(atoms, release)
		}
	}
}
