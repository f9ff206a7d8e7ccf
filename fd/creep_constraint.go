package fd

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/internal/relax"
	"github.com/demonscope/demonscope/internal/base/grow"
)

// A cycle is what several constraints imply together, given some bounds. The trace shows it as a
// constraint of its own, cycle([Id:Constraint…]), which means that all of those hold. So its
// explanation is like any other: bounds on the variables of its term, which with that term imply the action.
type cycle struct {
	demons      []int32
	constraints []*blocks.Constraint // By demon.
	facts       []cycleBound
	target      *cycleBound // Nil for a failure.
}

// A cycleBound is a bound on the variable at a position in one of the cycle's constraints.
type cycleBound struct {
	relax.Bound[int32]
	part     int
	position int32
}

func (c *cycle) locate(sys *system, bound relax.Bound[int32]) (cycleBound, bool) {
	for part, demon := range c.demons {
		if position, has := sys.places[place{demon, bound.X}]; has {
			return cycleBound{bound, part, position}, true
		}
	}
	return cycleBound{}, false
}

func (b cycleBound) holds(s *Store) bool {
	if b.Upper {
		return s.vars[b.X].max <= b.Value
	}
	return s.vars[b.X].min >= b.Value
}

// postCycle runs a new_ctr block in the middle of a fixpoint. Its line is that of the newest constraint, which closed the cycle.
func (s *Store) postCycle(c *cycle) {
	const functor = "cycle"
	parts := make([]blocks.Term, len(c.constraints))
	for i, part := range c.constraints {
		parts[i] = blocks.Compound(":", blocks.Atom(part.ID), part.Term)
	}
	newest, outer, index := s.constraints[s.demons[c.demons[len(c.demons)-1]].constraint], s.posting, height(s.constraints)
	record := constraintRecord{
		term: blocks.Compound(functor, blocks.List(parts...)), number: s.nextNumber(functor),
		counts: s.postingTally(newest.counts.origin, functor), label: newest.label, outermost: index,
	}
	s.constraints = grow.Append(s.constraints, record)
	s.posting, s.counts, s.running = index, record.counts, none
	s.postings++
	opened := s.recording
	if opened {
		s.emitAtWork(blocks.Event{Kind: blocks.BeginNewCtr})
	}
	c.attach(&Posting{store: s, root: s.newPosition(position{parent: none})})
	if opened {
		s.emitAtWork(blocks.Event{Kind: blocks.EndNewCtr, Result: s.outcome(blocks.Entailed)})
	}
	s.posting = outer
}

func (c *cycle) attach(p *Posting) {
	s, list := p.store, p.Arg(1)
	occurrence := func(b cycleBound) relax.Bound[Occurrence] {
		var steps []int
		for at := &s.positions[b.position]; at.parent != none; at = &s.positions[at.parent] {
			steps = append(steps, int(at.index))
		}
		t := list.Arg(b.part + 1).Arg(2)
		for _, step := range slices.Backward(steps) {
			t = t.Arg(step)
		}
		return relax.Bound[Occurrence]{X: Occurrence{b.X, t.position}, Upper: b.Upper, Value: b.Value}
	}
	d, watched := &cycleDemon{newest: slices.Max(c.demons)}, []Occurrence(nil)
	for _, fact := range c.facts {
		cited := occurrence(fact)
		d.facts, watched = append(d.facts, cited), append(watched, cited.X)
	}
	if c.target != nil {
		d.target = new(occurrence(*c.target))
	}
	p.Attach(cycleType, d, OnMinMax(watched...))
}

const (
	refuteCycle Method = iota
	raiseByCycle
	lowerByCycle
)

var cycleType = &DemonType{Name: "cycle", Cost: Cheap, Methods: []Rule{
	refuteCycle:  {Name: "refute_together", Sentence: "Taken together as linear relations, the constraints have no solution in integers."},
	raiseByCycle: {Name: "raise_together", Sentence: "Taken together as linear relations, the constraints have no solution with a smaller value."},
	lowerByCycle: {Name: "lower_together", Sentence: "Taken together as linear relations, the constraints have no solution with a greater value."},
}}

// A cycleDemon acts once. It is then entailed, since the demons of the cycle's constraints go on enforcing those.
type cycleDemon struct {
	facts  []relax.Bound[Occurrence]
	target *relax.Bound[Occurrence]
	newest int32 // Of the demons that it joins up.
}

func (d *cycleDemon) Filter(s *Store) Result {
	switch t := d.target; {
	case t == nil:
		return s.Fail(refuteCycle)
	case t.Upper && s.SetMax(t.X, t.Value, lowerByCycle), !t.Upper && s.SetMin(t.X, t.Value, raiseByCycle):
		return Entail
	}
	return Fail
}

func (d *cycleDemon) Explain(_ *Store, _ Action, because *Because) {
	for _, fact := range d.facts {
		fixed := slices.Contains(d.facts, relax.Bound[Occurrence]{X: fact.X, Upper: !fact.Upper, Value: fact.Value})
		switch {
		case fixed && fact.Upper:
		case fixed:
			because.Equal(fact.X, fact.Value)
		case fact.Upper:
			because.AtMost(fact.X, fact.Value)
		default:
			because.AtLeast(fact.X, fact.Value)
		}
	}
}
