package explain

// The trace gives the analysis of a conflict as a list of steps. This file links them into
// the implication graph, which leads from the facts of the nogood to the conflict.

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// An analysis is that of one failed node.
type analysis struct {
	node   openedNode
	steps  []*implication // As the trace has them: the conflict, and then newest first.
	nogood *blocks.Constraint
	// guessed says that the decisions have stood in for some explanation.
	guessed bool
	ended   bool
	// used are the steps and facts that the conflict rests on, each after its premises.
	used []*implication
}

// An implication is a step of an analysis, or with the learn event, one of the facts of its nogood.
type implication struct {
	event    *blocks.Event
	variable blocks.Term // None for the conflict.
	removed  blocks.Set
	premises []*implication
	isUsed   bool
}

func (i *implication) isFact() bool { return i.event.Kind == blocks.Learn }

// analyse takes an event of an analysis.
func (h *History) analyse(e *blocks.Event) {
	if e.Kind == blocks.BeginAnalysis {
		h.analysis = &analysis{node: h.node()}
	}
	a := h.analysis
	if a == nil || a.ended { // A selection of events can lack the beginning.
		return
	}
	switch e.Kind {
	case blocks.Conflict:
		a.steps = append(a.steps, &implication{event: new(*e)})
	case blocks.Resolve, blocks.Minimise:
		if pruned, _ := e.Path.Resolve(e.Constraint.Term); len(pruned) == 1 {
			a.steps = append(a.steps, &implication{event: new(*e), variable: pruned[0], removed: e.Pruning})
		}
	case blocks.BlameDecisions:
		a.guessed = true
	case blocks.Learn:
		if isLearnt(e.Constraint) {
			a.nogood = e.Constraint
			a.link(new(*e))
			h.keepLineage(a)
		}
	case blocks.EndAnalysis:
		a.ended = true
	}
}

// link goes forwards from the facts, so that no step can come to rest on itself.
func (a *analysis) link(learn *blocks.Event) {
	g := graph{byVariable: map[int64][]*implication{}}
	for _, fact := range a.nogood.Term.Args()[0].Args() {
		g.add(&implication{event: learn, variable: fact.Args()[0], removed: valuesOf(fact).Complement()})
	}
	var shortening, resolving []*implication
	for _, step := range slices.Backward(a.steps) {
		if step.event.Kind == blocks.Minimise {
			shortening = append(shortening, step)
		} else {
			resolving = append(resolving, step)
		}
	}
	for waiting := len(shortening) + 1; len(shortening) < waiting; { // These come in no order.
		waiting = len(shortening)
		shortening = slices.DeleteFunc(shortening, g.addIfSupported)
	}
	for _, step := range resolving {
		if !g.addIfSupported(step) {
			a.guessed = true
			g.add(step)
		}
	}
	for _, step := range slices.Backward(g.inOrder) {
		step.isUsed = step.isUsed || a.guessed || step.event.Kind == blocks.Conflict
		for _, premise := range step.premises {
			premise.isUsed = premise.isUsed || step.isUsed
		}
	}
	a.used = slices.DeleteFunc(g.inOrder, func(step *implication) bool { return !step.isUsed })
}

// valuesOf takes a fact of a nogood, such as X #>= 3.
func valuesOf(fact blocks.Term) blocks.Set {
	property := blocks.Property{Relation: blocks.Eq, Value: fact.Args()[1].Int()}
	switch fact.Name() {
	case `#\=`:
		property.Relation = blocks.Neq
	case "#=<":
		property.Relation = blocks.Leq
	case "#>=":
		property.Relation = blocks.Geq
	}
	return property.Values()
}

// A graph has the implications that are linked so far.
type graph struct {
	inOrder    []*implication
	byVariable map[int64][]*implication
}

func (g *graph) add(step *implication) {
	g.inOrder = append(g.inOrder, step)
	if step.variable.Kind() == blocks.VarTerm {
		g.byVariable[step.variable.ID()] = append(g.byVariable[step.variable.ID()], step)
	}
}

// addIfSupported gives a step the premises that there are, and adds it if they make its explanation true.
func (g *graph) addIfSupported(step *implication) bool {
	e, supported := step.event, true
	roots := rootDomains(e)
	step.premises = nil
	for _, cond := range e.Explanation.Conds {
		entities, err := cond.Path.Resolve(e.Constraint.Term)
		if err != nil || len(cond.Properties) != 1 && len(cond.Properties) != len(entities) {
			supported = false
			continue
		}
		for i, x := range entities {
			if values := cond.Property(i).Values(); x.Kind() == blocks.VarTerm && len(values) > 0 {
				supported = g.support(step, x, roots[x.ID()].Minus(demanded(cond.Path.Function, values))) && supported
			}
		}
	}
	if supported {
		g.add(step)
	}
	return supported
}

// support gives a step premises that remove some values of x, and reports whether they remove all. One is best, and then the oldest.
func (g *graph) support(step *implication, x blocks.Term, values blocks.Set) bool {
	candidates := g.byVariable[x.ID()]
	if i := slices.IndexFunc(candidates, func(c *implication) bool { return liesWithin(values, c.removed) }); i >= 0 {
		candidates = candidates[i : i+1]
	}
	for _, c := range slices.Backward(candidates) {
		if len(values.Intersect(c.removed)) == 0 {
			continue
		}
		values = values.Minus(c.removed)
		if !slices.Contains(step.premises, c) {
			step.premises = append(step.premises, c)
		}
	}
	return len(values) == 0
}

// rootDomains returns, by id, the domains that a step takes for granted.
func rootDomains(step *blocks.Event) map[int64]blocks.Set {
	roots, i := make(map[int64]blocks.Set, len(step.Domains)), 0
	for x := range step.Constraint.Term.Variables() {
		if i < len(step.Domains) {
			roots[x.ID()] = step.Domains[i]
		}
		i++
	}
	return roots
}
