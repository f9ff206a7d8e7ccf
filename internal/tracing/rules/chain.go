package rules

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A Chain has the steps of one analysis, and finds out whether they prove a nogood. It takes each step
// for right, and knows nothing of decisions, levels or the order in which the search has made them.
type Chain struct {
	roots map[int64]blocks.Set
	links []link
}

// A link removes some values from its target once its premises hold. Without a target it is a contradiction.
type link struct {
	step     *blocks.Event
	premises map[int64]blocks.Set
	target   int64
}

// Add takes a conflict, resolve or minimise event, and keeps it.
func (c *Chain) Add(step *blocks.Event) error {
	term := step.Constraint.Term
	q, conjunctive := Premises(term, step.Explanation)
	if !conjunctive {
		return errors.New("its explanation is not a conjunction")
	}
	q, err := q.AtRoot(step)
	if err != nil {
		return err
	}
	added := link{step: step, premises: q.Allowed}
	if step.Kind != blocks.Conflict {
		targets, err := step.Path.Resolve(term)
		if err != nil || len(targets) != 1 || targets[0].Kind() != blocks.VarTerm {
			return fmt.Errorf("its path %v does not pick one variable", step.Path)
		}
		added.target = targets[0].ID()
	}
	if c.roots == nil {
		c.roots = map[int64]blocks.Set{}
	}
	maps.Copy(c.roots, q.roots)
	c.links = append(c.links, added)
	return nil
}

// Proves assumes the facts of nogood(Facts) in the root's domains, and applies each step whose premises
// hold. It returns nil if that ends in a contradiction, and otherwise says where the chain is broken.
func (c *Chain) Proves(nogood blocks.Term) error {
	state := Question{Allowed: map[int64]blocks.Set{}, roots: c.roots}
	narrow := func(id int64, values blocks.Set) (left bool) {
		state.Allowed[id] = state.valuesOf(id).Intersect(values)
		return len(state.Allowed[id]) > 0
	}
	if !nogood.Is("nogood", 1) {
		return errors.New("it is no term nogood(Facts)")
	}
	for _, fact := range nogood.Args()[0].Args() {
		variable, values, readable := readFact(fact)
		if !readable {
			return fmt.Errorf("%s is no fact", fact.Text())
		} else if !narrow(variable.ID(), values) {
			return nil
		}
	}
	waiting := slices.Clone(c.links)
	slices.Reverse(waiting) // An analysis goes backwards, so few passes are needed.
	for before := len(waiting) + 1; len(waiting) < before; {
		left := waiting[:0]
		for _, l := range waiting {
			if !l.applies(state) {
				left = append(left, l)
			} else if l.step.Kind == blocks.Conflict || !narrow(l.target, l.step.Pruning.Complement()) {
				return nil
			}
		}
		before, waiting = len(waiting), left
	}
	return breakIn(waiting, state)
}

func (l link) applies(state Question) bool {
	for id := range l.premises {
		if l.lacks(id, state) {
			return false
		}
	}
	return true
}

func (l link) lacks(id int64, state Question) bool {
	premise, cited := l.premises[id]
	return cited && len(state.valuesOf(id).Minus(premise)) > 0
}

// breakIn names a premise of the oldest step that could not be applied. A minimise step may be of no use, so it is left out.
func breakIn(waiting []link, state Question) error {
	for _, l := range waiting {
		for variable := range l.step.Constraint.Term.Variables() {
			if l.step.Kind != blocks.Minimise && l.lacks(variable.ID(), state) {
				return fmt.Errorf("nothing shows that %s is not %d, which %s needs at node %d",
					variable.Name(), nearestZero(state.Values(variable).Minus(l.premises[variable.ID()])), l.step.Constraint.ID, l.step.Node)
			}
		}
	}
	return errors.New("its steps end in no conflict")
}

func nearestZero(values blocks.Set) int64 {
	if above := values.Intersect(blocks.Interval(0, blocks.Sup)); len(above) > 0 {
		return above.Min()
	}
	return values.Max()
}

// readFact takes a comparison of a variable with an integer.
func readFact(fact blocks.Term) (variable blocks.Term, values blocks.Set, readable bool) {
	relation, known := map[string]blocks.Relation{"#=": blocks.Eq, `#\=`: blocks.Neq, "#=<": blocks.Leq, "#>=": blocks.Geq}[fact.Name()]
	args := fact.Args()
	if !known || len(args) != 2 || args[0].Kind() != blocks.VarTerm || args[1].Kind() != blocks.IntTerm {
		return variable, nil, false
	}
	return args[0], blocks.Property{Relation: relation, Value: args[1].Int()}.Values(), true
}
