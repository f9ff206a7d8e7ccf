package search

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

const avoidRefuted fd.Method = 0

var nogoodsType = &fd.DemonType{Name: "nogoods", Cost: fd.Cheap, Methods: []fd.Rule{
	avoidRefuted: {Name: "avoid_refuted", Sentence: "A decision whose subtree an earlier run has searched is false while the decisions above it hold."},
}}

// nogoodsOf returns the constraint nogoods([tried(D), refuted(D)…]): no refuted decision holds together with all those tried before it.
func nogoodsOf(path []step) fd.Constraint {
	terms, given := make([]blocks.Term, len(path)), make([]nogoodStep, len(path))
	for i, s := range path {
		functor := "tried"
		if s.refuted {
			functor = "refuted"
		}
		terms[i], given[i] = blocks.Compound(functor, s.Term()), nogoodStep{values: valuesOf(s.Decision), refuted: s.refuted}
	}
	return fd.Constraint{Term: blocks.Compound("nogoods", blocks.List(terms...)), Post: func(p *fd.Posting) {
		var tried []fd.Occurrence
		steps := slices.Clone(given) // A copy of the store posts it too.
		for i, item := range p.Arg(1).Items() {
			steps[i].x[0], steps[i].others = item.Arg(1).Arg(1).Occurrence(), steps[i].values.Complement()
			if !steps[i].refuted {
				tried = append(tried, steps[i].x[0])
			}
		}
		p.Attach(nogoodsType, &nogoods{steps, p.Store().NewCell(0)}, fd.OnDom(tried...))
	}}
}

func valuesOf(d fd.Decision) blocks.Set {
	switch d.Relation {
	case fd.AtMost:
		return blocks.Interval(blocks.Inf, d.Value)
	case fd.AtLeast:
		return blocks.Interval(d.Value, blocks.Sup)
	case fd.NotEqual:
		return blocks.Values(d.Value).Complement()
	}
	return blocks.Values(d.Value)
}

type nogoodStep struct {
	x              [1]fd.Occurrence
	values, others blocks.Set
	refuted        bool
}

// nogoods follows the path of a run for as long as its decisions hold. This is the
// light filter of Lee, Schulte and Zhu, "Increasing nogoods in restart-based search" (AAAI 2016).
type nogoods struct {
	steps   []nogoodStep
	reached fd.Cell
}

func (d *nogoods) Filter(s *fd.Store) fd.Result {
	for i := s.Get(d.reached); i < int64(len(d.steps)); i++ {
		switch step := &d.steps[i]; {
		case step.refuted:
			if !s.RemoveSet(step.x[:], step.values, avoidRefuted.With(int(i))) {
				return fd.Fail
			}
		case !s.Intersects(step.x[0], step.values):
			return fd.Entail
		case s.Intersects(step.x[0], step.others):
			s.Set(d.reached, i)
			return fd.Delay
		}
	}
	return fd.Entail
}

func (d *nogoods) Explain(_ *fd.Store, action fd.Action, because *fd.Because) {
	for _, step := range d.steps[:action.Payload] {
		if !step.refuted {
			because.In(step.values, step.x[0])
		}
	}
}
