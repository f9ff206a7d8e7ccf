package fd

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// Because collects the conditions of an explanation, all of which must hold.
// With none, the constraint alone is the reason.
type Because struct {
	store   *Store
	conds   []blocks.Cond
	learner *learner // If set, it takes the conditions.
}

// Learning reports whether the explanation is for a search that learns, and not for a trace. It
// is then worth some work to cite the weakest bounds that suffice, since those teach the most.
func (b *Because) Learning() bool { return b.learner != nil }

// Addend cites the bound of x that makes weight times x least: the lower one for a positive weight.
func (b *Because) Addend(weight int64, x Occurrence) {
	switch {
	case b.learner != nil:
		b.learner.citeAddend(weight, x)
	case weight > 0:
		b.AtLeast(x, b.store.Min(x))
	default:
		b.AtMost(x, b.store.Max(x))
	}
}

// Slack says that the action would still follow if the sum of what [Because.Addend] has just
// cited were so much less. A search that learns then weakens the newest bounds. A trace ignores it.
func (b *Because) Slack(slack int64) {
	if b.learner != nil {
		b.learner.relax(slack)
	}
}

// explanation puts the conditions in the order of the source.
func (b *Because) explanation() blocks.Explanation {
	inOrder := func(x, y *blocks.Cond) int {
		return slices.CompareFunc(x.Path.Steps, y.Path.Steps, func(x, y blocks.Step) int { return slices.Compare(x.Positions, y.Positions) })
	}
	for i := 1; i < len(b.conds); i++ {
		if inOrder(&b.conds[i-1], &b.conds[i]) > 0 {
			slices.SortStableFunc(b.conds, func(x, y blocks.Cond) int { return inOrder(&x, &y) })
			break
		}
	}
	return blocks.Explanation{AtLeast: len(b.conds), Conds: b.store.recorder.conds.clone(b.conds)}
}

func (b *Because) add(property blocks.Property, xs ...Occurrence) {
	cited := b.store.recorder.occurrences.clone(xs) // So that callers' lists stay on their stacks.
	for run := range b.store.siblingRuns(cited) {
		cond := blocks.Cond{AtLeast: 1, Path: b.store.pathTo(run...), Properties: b.store.recorder.properties.take(1)}
		cond.Properties[0] = property
		if len(run) > 1 {
			cond.AtLeast = blocks.All
		}
		b.conds = append(b.conds, cond)
	}
}

// Equal says that x is fixed to value.
func (b *Because) Equal(x Occurrence, value int64) {
	if b.learner != nil {
		b.learner.citeEqual(x, value)
		return
	}
	b.add(blocks.Property{Relation: blocks.Eq, Value: value}, x)
}

// NotEqual says that x cannot take value.
func (b *Because) NotEqual(x Occurrence, value int64) {
	if b.learner != nil {
		b.learner.citeGap(x, gap{value, value})
		return
	}
	b.add(blocks.Property{Relation: blocks.Neq, Value: value}, x)
}

// AtLeast says that x has no value below low. A low of [blocks.Inf] adds nothing.
func (b *Because) AtLeast(x Occurrence, low int64) {
	if b.learner != nil {
		b.learner.citeAtLeast(x, low)
	} else if low > blocks.Inf {
		b.add(blocks.Property{Relation: blocks.Geq, Value: low}, x)
	}
}

// AtMost says that x has no value above high. A high of [blocks.Sup] adds nothing.
func (b *Because) AtMost(x Occurrence, high int64) {
	if b.learner != nil {
		b.learner.citeAtMost(x, high)
	} else if high < blocks.Sup {
		b.add(blocks.Property{Relation: blocks.Leq, Value: high}, x)
	}
}

// In says that none of xs has a value outside set.
func (b *Because) In(set blocks.Set, xs ...Occurrence) {
	if b.learner != nil {
		for _, x := range xs {
			b.learner.citeWithin(x, set)
		}
		return
	}
	b.add(blocks.Property{Relation: blocks.InSet, Set: b.store.recorder.ranges.clone(set)}, xs...)
}

// NotIn says that none of xs has a value in set. An empty set adds nothing.
func (b *Because) NotIn(set blocks.Set, xs ...Occurrence) {
	if b.learner != nil {
		for _, x := range xs {
			b.learner.citeAbsent(x, set)
		}
	} else if len(set) > 0 {
		b.add(blocks.Property{Relation: blocks.NotInSet, Set: b.store.recorder.ranges.clone(set)}, xs...)
	}
}

// Length says that a list of the constraint's term has the length that it has.
func (b *Because) Length(list Subterm) {
	if b.learner != nil {
		return
	}
	path := b.store.pathToPosition(list.position)
	path.Function = blocks.Length
	length := blocks.Property{Relation: blocks.Eq, Value: int64(len(list.term.Args()))}
	b.conds = append(b.conds, blocks.Cond{AtLeast: 1, Path: path, Properties: []blocks.Property{length}})
}

// allDomains is the paper's approximation: every variable of t has the domain that it has.
func (b *Because) allDomains(t blocks.Term, steps []blocks.Step) {
	if t.Kind() == blocks.VarTerm {
		if slot := b.store.slotOf(t); slot != none {
			domain := blocks.Property{Relation: blocks.InSet, Set: b.store.Domain(Occurrence{slot: slot})}
			b.conds = append(b.conds, blocks.Cond{AtLeast: 1, Path: blocks.Path{Steps: steps}, Properties: []blocks.Property{domain}})
		}
	}
	for i, arg := range t.Args() {
		b.allDomains(arg, append(slices.Clip(steps), blocks.Step{InList: t.Kind() == blocks.ListTerm, Positions: []int{i + 1}}))
	}
}

// Info lets an [Informer] add info_method events.
type Info struct {
	store *Store
}

// Add says that the entity called name, which is about xs, has the given value.
func (i *Info) Add(name string, value blocks.Term, xs ...Occurrence) {
	for run := range i.store.siblingRuns(xs) {
		i.store.emitAtWork(blocks.Event{Kind: blocks.InfoMethod, InfoName: name, Info: value, Path: i.store.pathTo(run...)})
	}
}
