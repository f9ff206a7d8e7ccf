package why

import (
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// creditUsers moves each step of a subexpression that several lines share to the line that uses it in this chain.
// The compiler has given the subexpression the first of those lines, which may have no part in the chain.
func creditUsers(steps []*explain.Step, shared map[string]flatzinc.Definition) {
	defines := func(step *explain.Step, variable string) bool {
		definition, isShared := shared[variable]
		return isShared && step.Constraint != nil && step.Constraint.Origin == definition.Origin &&
			(step.Constraint.Term.Name() == definition.Predicate || step.Constraint.Term.Is("in", 2))
	}
	// The steps that work out a subexpression's value serve the step that they are a premise of. The others serve a premise.
	evaluates, premisesFirst := map[*explain.Step]bool{}, []*explain.Step{}
	var visit func(step *explain.Step)
	visit = func(step *explain.Step) {
		if _, seen := evaluates[step]; seen {
			return
		}
		evaluates[step] = defines(step, step.Variable.Name())
		for _, premise := range step.Premises {
			visit(premise)
		}
		premisesFirst = append(premisesFirst, step)
	}
	for _, step := range steps {
		visit(step)
	}
	for _, step := range premisesFirst {
		for _, premise := range step.Premises {
			if !evaluates[step] && !evaluates[premise] && defines(step, premise.Variable.Name()) {
				credit(step, premise)
			}
		}
	}
	for i := len(premisesFirst) - 1; i >= 0; i-- {
		for _, premise := range premisesFirst[i].Premises {
			if evaluates[premise] {
				credit(premise, premisesFirst[i])
			}
		}
	}
}

func credit(step, user *explain.Step) {
	if user.Constraint == nil || user.Constraint.Origin.File == step.Constraint.Origin.File && user.Constraint.Origin.Line == step.Constraint.Origin.Line {
		return
	}
	moved := *step.Constraint
	if moved.Origin = user.Constraint.Origin; !moved.Term.Is("in", 2) {
		moved.Label = user.Constraint.Label
	}
	step.Constraint = &moved
}
