package prolog

// The errors for what a newcomer to library(clpfd) most often writes. Each names the variable, and says what to write instead.

import (
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

func (m *Machine) unlabelledInArithmetic(v *Var) *exception {
	name, goal := v.attributes.domain.Name(), "plain arithmetic"
	advice := "use the constraints #=, #< and their like"
	if at := m.at.site; at != nil && at.goal != (indicator{}) {
		goal = m.show(at.goal.term())
		constraints := map[string]string{"is": "#=", "=:=": "#=", `=\=`: `#\=`, "<": "#<", ">": "#>", "=<": "#=<", ">=": "#>="}
		if operator := at.goal.name.String(); constraints[operator] != "" {
			advice = fmt.Sprintf("write %s in place of %s", constraints[operator], operator)
		}
	}
	return instantiationError().saying(fmt.Sprintf("%s has no value yet, which %s needs; %s, or label %[1]s first", name, goal, advice))
}

func notInAList(v *Var) *exception {
	name := v.attributes.domain.Name()
	return instantiationError().saying(fmt.Sprintf("expected a list, found the integer variable %s; write [%[1]s], as in label([%[1]s])", name))
}

func (m *Machine) unifiedWithNoInteger(v *Var, value Term) *exception {
	const room = 40
	name, shown := v.attributes.domain.Name(), m.showWithNames(shorten(value, room, func(v *Var) Term { return v }))
	message := fmt.Sprintf("%s is an integer variable, so it cannot be %s", name, shown)
	if isExpression(value) {
		message += fmt.Sprintf("; = does not compute, so write %s #= %s", name, shown)
	}
	return typeError("integer", value).saying(message)
}

func isExpression(t Term) bool {
	key, _, _ := split(t)
	return key.arity > 0 && functions()[key] != nil && key != indicator{atomCons, 2}
}

// refuseMistypedComparison takes #<= for a slip where SWI-Prolog's dialect has it between what are not truth values.
// Read as SICStus Prolog's implication, it would silently give other answers.
func (m *Machine) refuseMistypedComparison(name string, args []Term) {
	meant := map[string]string{"#<=": "#=<", "#=>": "#>="}
	if name != "#<=" && name != "#=>" || len(args) != 2 || m.settledSystem != swiSystem || !slices.ContainsFunc(args, isNumeric) {
		return
	}
	panic(domainError("clpfd_reifiable_expression", compound(name, args[0], args[1])).saying(
		fmt.Sprintf("%s is an implication, which takes truth values; to compare numbers, write %s", name, meant[name])))
}

// isNumeric is false for a variable that no domain has bounded yet, which may be meant as a truth value.
func isNumeric(t Term) bool {
	switch t := deref(t).(type) {
	case Int:
		return t != 0 && t != 1
	case *Var:
		if !t.hasDomain() {
			return false
		}
		x := t.attributes.domain
		return x.Min() < 0 && x.Min() != blocks.Inf || x.Max() > 1 && x.Max() != blocks.Sup || x.Min() > 1 || x.Max() < 0
	}
	return isExpression(t)
}
