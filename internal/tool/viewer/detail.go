package viewer

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/tracing/phrase"
)

// maxDetailWeight is about how many events of one node the page gets. An event with a long term counts as several.
const (
	maxDetailWeight = 60_000
	leavesPerWeight = 16
)

// omitted is the kind of the event that stands for all those past the limit.
const omitted blocks.Kind = "omitted"

// A detail is all that the page shows of one node.
type detail struct {
	Node        int              `json:"node"`
	Variables   []wireVariable   `json:"variables"`
	Constraints []wireConstraint `json:"constraints"`
	Events      []wireEvent      `json:"events"`
	Branch      []wireLevel      `json:"branch"`

	indexes     map[int64]int // Into Variables, by id.
	domains     []*wireSet    // By index. Nil for a variable that does not exist at this point.
	history     []pastDomain
	constraints map[string]int
	outlines    []*outline
	firstID     int64
	undos       []wireEvent // Held back: those that only lead to the next node are not this node's.
	weight      int
	open        int // How many blocks are.
}

type pastDomain struct {
	event int64
	wireChange
}

func newDetail(node int, variables []variableState) *detail {
	d := &detail{
		Node: node, Variables: make([]wireVariable, 0, len(variables)), Constraints: []wireConstraint{}, Events: []wireEvent{},
		indexes: make(map[int64]int, len(variables)), constraints: map[string]int{},
	}
	for _, v := range variables {
		i, domain := d.index(v.term), wireSet(v.domain)
		d.Variables[i].Domain, d.Variables[i].Declared, d.domains[i] = &domain, wireSet(v.declared), &domain
	}
	return d
}

func (d *detail) index(variable blocks.Term) int {
	i, known := d.indexes[variable.ID()]
	if !known {
		i = len(d.Variables)
		d.indexes[variable.ID()] = i
		d.Variables, d.domains = append(d.Variables, wireVariable{ID: variable.ID(), Name: variable.Name()}), append(d.domains, nil)
	}
	return i
}

func (d *detail) full() bool { return d.weight > maxDetailWeight }

func (d *detail) take(e *blocks.Event, now state) {
	if d.firstID == 0 {
		d.firstID = e.ID
	}
	if e.Kind == blocks.Undo {
		d.holdUndo(e, now)
		return
	}
	d.Events, d.undos = append(d.Events, d.undos...), nil
	d.open = e.Depth
	if e.Kind.Opens() != "" {
		d.open++
	}
	w := wireEvent{Kind: e.Kind, Demon: e.Demon.Type, Method: e.Method, Result: e.Result, InfoName: e.InfoName}
	if e.Constraint != nil {
		d.describe(e, &w)
	}
	switch e.Kind {
	case blocks.BeginMethod:
		w.Rule = e.Rule
	case blocks.PruneBecause, blocks.FailBecause, blocks.NewCtrBecause, blocks.Conflict:
		w.Reason = clipped(e.Explanation.Text(e.Constraint.Term), longestText)
	case blocks.Resolve, blocks.Minimise:
		w.Text, w.Reason = clipped(impliedBy(e), longestText), clipped(e.Explanation.Text(e.Constraint.Term), longestText)
	case blocks.BeginNode, blocks.BeginNewCtr, blocks.PushDemon, blocks.BeginWakeDemon, blocks.Fail:
	default:
		w.Text = clipped(e.Text(), longestText)
	}
	d.Events = append(d.Events, w)
	d.weight += 1 + len(w.Conditions)/2 + len(w.Picked)/leavesPerWeight
}

// impliedBy says what a step of an analysis shows.
func impliedBy(step *blocks.Event) string {
	pruned, _ := step.Path.Resolve(step.Constraint.Term)
	if len(pruned) != 1 {
		return step.Text()
	}
	return phrase.Members(nil).Of(pruned[0], step.Pruning.Complement())
}

// describe fills in what an event says about its constraint.
func (d *detail) describe(e *blocks.Event, w *wireEvent) {
	w.Constraint = new(d.constraint(e, w))
	o := d.outlines[*w.Constraint]
	if e.Path.Steps != nil {
		w.Picked = slices.Concat(o.pick(e.Path)...)
	}
	for _, wake := range e.WakeConds {
		w.Picked = append(w.Picked, slices.Concat(o.pick(wake.Path)...)...)
	}
	w.Conditions = conditionsOf(e.Explanation, o)
	if e.Kind == blocks.InfoMethod {
		w.Info = wireTerm(e.Info, d.index, 0)
	}
	if e.Kind != blocks.Prune || len(w.Picked) != len(e.Domains) {
		return
	}
	for i, leaf := range w.Picked {
		if variable := o.leaves[leaf]; variable.Kind() == blocks.VarTerm {
			d.narrow(e, w, d.index(variable), e.Domains[i])
		}
	}
	if len(w.Picked) == 1 && e.Domains[0].Size() == 2 && isCondition(o.leaves[w.Picked[0]]) {
		w.Fact = truthOf(o.leaves[w.Picked[0]], e.Pruning.Complement())
	}
}

// truthOf names a condition on one variable, since to say what it means would only repeat its cause.
func truthOf(condition blocks.Term, values blocks.Set) string {
	if subject, _ := condition.Implied(values); subject != condition {
		return condition.Name() + " is " + condition.ValuesText(values.Intersect(blocks.Interval(0, 1)))
	}
	return clipped(blocks.Statement(values, condition), longestText)
}

func isCondition(x blocks.Term) bool {
	m := x.Meaning()
	return m != nil && m.Boolean && m.Introduced
}

func conditionsOf(because blocks.Explanation, o *outline) (conditions []wireCondition) {
	for _, cond := range because.Conds {
		entities := o.pick(cond.Path)
		if cond.Path.Function != "" || len(cond.Properties) != 1 && len(cond.Properties) != len(entities) {
			continue
		}
		for i, leaves := range entities {
			if len(leaves) == 1 {
				conditions = append(conditions, wireCondition{leaves[0], wireSet(cond.Property(i).Values())})
			}
		}
	}
	return conditions
}

// constraint returns the index of the event's constraint. A variable comes to exist with the first that has it.
func (d *detail) constraint(e *blocks.Event, w *wireEvent) int {
	c := e.Constraint
	if i, known := d.constraints[c.ID]; known {
		return i
	}
	o := newOutline(c.Term)
	for _, leaf := range o.leaves {
		if leaf.Kind() != blocks.VarTerm {
			continue
		} else if i := d.index(leaf); d.domains[i] == nil {
			d.change(e.ID, w, i, new(wireSet(blocks.Interval(blocks.Inf, blocks.Sup))))
		}
	}
	d.constraints[c.ID], d.outlines = len(d.outlines), append(d.outlines, o)
	wire := wireConstraint{ID: c.ID, Term: wireTerm(c.Term, d.index, 0), Fragments: o.fragments()}
	if node, isLearnt := c.LearntAt(); isLearnt {
		wire.Source, wire.LearntAt = clipped(phrase.Members(nil).Nogood(c.Term), longestText), node
	} else {
		wire.Source, wire.wirePlace = c.Label.Text, placeOf(c.Origin, c.Label)
		wire.Words = wordsOf(c)
	}
	d.Constraints = append(d.Constraints, wire)
	d.weight += len(o.leaves) / leavesPerWeight
	return len(d.outlines) - 1
}

// wordsOf is empty for a constraint whose term is what the user has written.
func wordsOf(c *blocks.Constraint) string {
	args := c.Term.Args()
	switch {
	case c.Label.Instance == "" && c.Label.Text != "" && c.Label.Bindings != "":
		return sourceText(c) + " with " + c.Label.Bindings
	case c.Label.Instance != "", c.Label.Text != "", len(args) == 2 && args[0].Meaning() != nil:
		return sourceText(c)
	case isCompiled(c.Origin.File) && len(args) == 2 && args[0].Kind() == blocks.IntTerm && args[1].Kind() == blocks.IntTerm:
		return "false, which MiniZinc has concluded while compiling"
	}
	return ""
}

func (d *detail) narrow(e *blocks.Event, w *wireEvent, variable int, before blocks.Set) {
	after := before.Minus(e.Pruning)
	d.change(e.ID, w, variable, new(wireSet(after)))
	if v := &d.Variables[variable]; len(v.Declared) == 0 {
		v.Declared = wireSet(firstSpan(before, after))
	}
}

// firstSpan returns the range from the least to the greatest value of the first set that is finite, if any is.
func firstSpan(sets ...blocks.Set) blocks.Set {
	for _, s := range sets {
		if len(s) > 0 && s.Min() != blocks.Inf && s.Max() != blocks.Sup {
			return blocks.Interval(s.Min(), s.Max())
		}
	}
	return nil
}

func (d *detail) change(event int64, w *wireEvent, variable int, domain *wireSet) {
	d.history = append(d.history, pastDomain{event, wireChange{variable, d.domains[variable]}})
	d.domains[variable], w.Changes = domain, append(w.Changes, wireChange{variable, domain})
}

func (d *detail) holdUndo(e *blocks.Event, now state) {
	d.undos = append(d.undos, wireEvent{Kind: blocks.Undo, Text: "backtrack"})
	w := &d.undos[len(d.undos)-1]
	if d.Node > 0 && e.ToEvent < d.firstID {
		d.catchUp(w, now)
		return
	}
	for n := len(d.history); n > 0 && d.history[n-1].event > e.ToEvent; n-- {
		past := d.history[n-1].wireChange
		d.domains[past.Variable], w.Changes, d.history = past.Domain, append(w.Changes, past), d.history[:n-1]
	}
}

// catchUp gives an event the changes that lead to the present state.
func (d *detail) catchUp(w *wireEvent, now state) {
	exists := map[int]bool{}
	for _, v := range now.variables() {
		i := d.index(v.term)
		exists[i] = true
		if d.domains[i] == nil || !slices.Equal(*d.domains[i], wireSet(v.domain)) {
			d.change(0, w, i, new(wireSet(v.domain)))
		}
		if len(d.Variables[i].Declared) == 0 {
			d.Variables[i].Declared = wireSet(v.declared)
		}
	}
	for i, domain := range d.domains {
		if domain != nil && !exists[i] {
			d.change(0, w, i, nil)
		}
	}
	d.history = nil
}

// omitRest ends a detail that is full with the state that the events left out have led to.
func (d *detail) omitRest(now state) {
	w := wireEvent{Kind: omitted}
	d.Events = append(d.Events, d.undos...)
	d.catchUp(&w, now)
	// A run that has ended has dropped its variables, which were there while the node lasted.
	w.Changes = slices.DeleteFunc(w.Changes, func(c wireChange) bool { return c.Domain == nil })
	d.Events = append(d.Events, w)
}
