package fd

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// An analysis is recorded as the steps of a proof. Each says that one constraint, some facts and the
// root's domains rule out some values. From the facts of the nogood they lead to the conflict, so a
// checker needs to trust none of the code that has found them.

// A nodeStart says which event is the first of a node.
type nodeStart struct {
	event int32
	node  int64
}

func (l *learner) nodeOf(at int32) int64 {
	after, _ := slices.BinarySearchFunc(l.nodeStarts, at+1, func(start nodeStart, at int32) int { return cmp.Compare(start.event, at) })
	return l.nodeStarts[after-1].node
}

// recordStep emits the conflict if at is none, and otherwise why an event has removed some values.
// The facts are those of a demon.
func (l *learner) recordStep(kind blocks.Kind, at int32, why cause, values blocks.Set, facts []fact) {
	s := l.s
	if why.kind == byDecisions {
		l.recordGuess(at)
		return
	}
	constraints, positions := len(s.constraints), len(s.positions)
	e, because, target := blocks.Event{Kind: kind, Node: s.nodes}, Because{store: s}, Occurrence{}
	var constraint int32
	if at != none {
		e.Node, target = l.nodeOf(at), l.events[at].x
	}
	if why.kind == byClause {
		var literals []Literal
		constraint, literals = l.describeClause(int32(why.detail))
		if at != none {
			target, values, literals = l.takeLiteral(target.slot, literals)
		}
		(&clauseDemon{literals}).Explain(s, Action{}, &because)
		demonType := l.tallies[l.arena[why.detail+clauseTally]].demon
		e.Demon = blocks.Demon{ID: s.describeConstraint(constraint).ID, Type: demonType.Name}
		e.Method, e.Rule = demonType.Methods[lastLiteral].Name, demonType.Methods[lastLiteral].Sentence
	} else {
		constraint, e.Demon = s.demons[why.demon].constraint, s.describeDemon(why.demon)
		if methods := s.demons[why.demon].counts.demon.Methods; int(why.method) < len(methods) {
			e.Method, e.Rule = methods[why.method].Name, methods[why.method].Sentence
		}
		l.citeForTrace(&because, why, constraint, facts)
	}
	e.Constraint, e.Explanation = s.describeConstraint(constraint), because.explanation()
	if at != none {
		e.Path, e.Pruning, e.Single = s.pathTo(target), slices.Clone(values), values.Size() == 1
	}
	for term := range e.Constraint.Term.Variables() {
		e.Domains = append(e.Domains, l.rootDomain(s.slotOf(term)))
	}
	s.emit(e)
	s.constraints, s.positions = s.constraints[:constraints], s.positions[:positions]
}

func (l *learner) citeForTrace(because *Because, why cause, constraint int32, facts []fact) {
	if why.kind == byDomains {
		because.allDomains(l.s.constraints[constraint].term, nil)
		return
	}
	for _, f := range facts {
		switch r := &l.roots[f.x.slot]; {
		case f.fixes():
			because.Equal(f.x, f.low-1)
		case !r.meets(f.gap): // Slack has weakened it to nothing.
		case !f.isAtom():
			because.NotIn(f.appendTo(nil), f.x)
		default:
			d := l.decisionOf(f.x.slot, f.gap)
			because.literal(Literal{f.x, d.Relation, d.Value})
		}
	}
}

func (l *learner) rootDomain(slot int32) blocks.Set {
	switch r := &l.roots[slot]; {
	case r.bits != 0:
		return appendBits(nil, r.bits, r.min)
	case r.holed != nil:
		return r.holed
	default:
		return blocks.Interval(r.min, r.max)
	}
}

// recordGuess says that an event, or with none the conflict, is put down to all decisions before it.
func (l *learner) recordGuess(at int32) {
	node := l.s.nodes
	if at != none {
		node = l.nodeOf(at)
	}
	l.s.emit(blocks.Event{Kind: blocks.BlameDecisions, Node: node})
}

// recordLearnt emits the steps that have shortened the nogood, and the nogood.
func (l *learner) recordLearnt(levels int) {
	defer func(visits int64) { l.visits = visits }(l.visits) // A free search goes by its effort, which recording must not change.
	for _, at := range l.touched {
		e := &l.events[at]
		if l.needs.needs[at].implied == proved {
			first := len(l.facts)
			facts := l.storedReason(e)
			l.recordStep(blocks.Minimise, at, e.cause, l.appendRequest(nil, e), facts)
			l.facts = l.facts[:first]
		}
	}
	var facts []Decision
	for slot, g := range l.learntAtoms {
		facts = append(facts, l.decisionOf(slot, g))
	}
	l.s.emit(blocks.Event{Kind: blocks.Learn, Constraint: l.describeNogood(sortFacts(facts), l.s.nodes), Value: int64(levels)})
}
