package fd

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A clauseDemon stands in for a clause while what it does is recorded. Its literals are as its constraint has them.
type clauseDemon struct{ falsified []Literal }

func (*clauseDemon) Filter(*Store) Result { return Entail }

func (d *clauseDemon) Explain(_ *Store, _ Action, because *Because) {
	for _, p := range d.falsified {
		because.literal(p.negated())
	}
}

func (b *Because) literal(p Literal) {
	switch p.Relation {
	case Equal:
		b.Equal(p.X, p.Value)
	case NotEqual:
		b.NotEqual(p.X, p.Value)
	case AtMost:
		b.AtMost(p.X, p.Value)
	default:
		b.AtLeast(p.X, p.Value)
	}
}

// recordImplying is the work of [learner.imply] in a wake_demon block.
func (l *learner) recordImplying(p literal, clause int32) {
	s := l.s
	constraints, positions, stand := len(s.constraints), len(s.positions), height(s.demons)
	demon, record := &clauseDemon{}, demonRecord{counts: s.counts, subscriptions: height(s.subscriptions), number: 1}
	var target Occurrence
	record.Demon = demon
	record.constraint, demon.falsified = l.describeClause(clause)
	if l.truth[p] == isOpen {
		target, l.shown, demon.falsified = l.takeLiteral(l.atoms[p.atom()].slot, demon.falsified)
	}
	s.demons, s.states, s.running = append(s.demons, record), append(s.states, entailed), stand

	s.eventAtWork()
	s.send(blocks.BeginWakeDemon)
	l.apply(target, p, clause)
	s.closeMethod()
	s.eventAtWork().Result = s.outcome(blocks.Entailed)
	s.send(blocks.EndWakeDemon)

	s.demons, s.states, s.running, l.shown = s.demons[:stand], s.states[:stand], none, nil
	s.constraints, s.positions = s.constraints[:constraints], s.positions[:positions]
}

// takeLiteral finds the literal of a variable that is not false. A clause may have it twice, in other words.
// It returns its occurrence, the values that break it, and the other literals.
func (l *learner) takeLiteral(slot int32, literals []Literal) (x Occurrence, breaking blocks.Set, others []Literal) {
	breaking = blocks.Set{unbounded}
	others = slices.DeleteFunc(literals, func(given Literal) bool {
		g := gapFor(given.Relation, given.Value)
		if given.X.slot != slot || l.isFalse(given.X, g) {
			return false
		}
		x, breaking = given.X, breaking.Intersect(g.appendTo(nil))
		return true
	})
	return x, breaking, others
}

// isFalse reports whether all values of x lie in g.
func (l *learner) isFalse(x Occurrence, g gap) bool {
	if g.fixes() {
		return !l.s.Contains(x, g.low-1)
	}
	return g.low <= l.s.Min(x) && l.s.Max(x) <= g.high
}

// describeClause returns the constraint that a clause stands for, and its literals. For a nogood it
// adds that constraint and its positions to the store, and the caller must take them off again.
func (l *learner) describeClause(clause int32) (constraint int32, literals []Literal) {
	s, source := l.s, l.arena[clause+clauseSource]
	if source < 0 {
		handed, index := l.handed[^source], int32(0)
		s.demons[handed.demon].Demon.(Clausal).Clauses(s, func(given ...Literal) {
			if index == handed.index {
				literals = slices.Clone(given)
			}
			index++
		})
		return s.demons[handed.demon].constraint, literals
	}
	n := l.describedNogood(clause)
	constraint = height(s.constraints)
	s.constraints = append(s.constraints, constraintRecord{term: n.described.Term, counts: l.tallies[nogoodTally], outermost: constraint, described: n.described})
	list := s.newPosition(position{s.newPosition(position{parent: none}), 1, 1, false})
	for i, fact := range n.facts {
		at := s.newPosition(position{s.newPosition(position{list, int32(i + 1), height(n.facts), true}), 1, 2, false})
		literals = append(literals, Literal{Occurrence{fact.Var.slot, at}, fact.Relation, fact.Value}.negated())
	}
	return constraint, literals
}

func (p Literal) negated() Literal {
	switch p.Relation {
	case Equal:
		return Literal{p.X, NotEqual, p.Value}
	case NotEqual:
		return Literal{p.X, Equal, p.Value}
	case AtMost:
		return Literal{p.X, AtLeast, p.Value + 1}
	}
	return Literal{p.X, AtMost, p.Value - 1}
}

func (l *learner) describedNogood(clause int32) *nogood {
	n := &l.nogoods[l.arena[clause+clauseSource]]
	if n.described == nil {
		for _, p := range l.literalsOf(clause) {
			if p != alwaysFalse {
				n.facts = append(n.facts, l.decisionFor(p.not()))
			}
		}
		n.described = l.describeNogood(sortFacts(n.facts), n.node)
	}
	return n
}

// sortFacts orders them by variable and value, since watching changes their order in the arena.
func sortFacts(facts []Decision) []Decision {
	slices.SortFunc(facts, func(a, b Decision) int {
		return cmp.Or(cmp.Compare(a.Var.slot, b.Var.slot), cmp.Compare(a.Value, b.Value), cmp.Compare(a.Relation, b.Relation))
	})
	return facts
}

// describeNogood returns nogood(Facts), which says that they cannot all hold. It is named after the node that it comes from.
func (l *learner) describeNogood(facts []Decision, node int64) *blocks.Constraint {
	terms := make([]blocks.Term, len(facts))
	for i, fact := range facts {
		terms[i] = fact.Term()
	}
	c := &blocks.Constraint{ID: constraintID(nogoodType.Name, node), Term: blocks.Compound(nogoodType.Name, blocks.List(terms...)), Origin: l.origin}
	if node < 0 {
		c.ID, c.Label.Name = constraintID("shared_nogood", -node), "learnt by another worker"
	}
	return c
}

func (l *learner) recordBackjump(clause int32, target int64) {
	n := l.describedNogood(clause)
	l.s.emit(blocks.Event{Kind: blocks.Backjump, Node: l.s.nodes, Parent: target, Constraint: n.described})
}
