package explain

import (
	"slices"
	"strings"
)

// creditUsers moves each step of a subexpression that several lines share to the line that uses it in
// this chain. Its constraint stands on the first of those lines, which may have no part in the chain.
func (b *builder) creditUsers() {
	var causes []cause
	isShared := false
	for c, step := range b.steps {
		causes, isShared = append(causes, c), isShared || step.Constraint.Label.SharedWith != ""
	}
	if isShared {
		creditUsers(b.stepsOf(inOrder(causes)), b.wipeOut)
	}
}

// creditUsers takes the steps of a chain, oldest first, and its wipe-out if it has one.
func creditUsers(steps []*Step, wipeOut *Step) {
	// A step that narrows the arguments of a subexpression serves the premise that has narrowed its value.
	// One that works out the value serves the step that it is a premise of.
	for _, step := range steps {
		for _, premise := range step.Premises {
			if defines(step, premise) && !defines(premise, premise) {
				credit(step, premise)
			}
		}
	}
	if wipeOut != nil {
		steps = append(steps, wipeOut)
		if i := slices.IndexFunc(wipeOut.Premises, isPlaced); i >= 0 && !isPlaced(wipeOut) {
			credit(wipeOut, wipeOut.Premises[i])
		}
	}
	for _, step := range slices.Backward(steps) {
		for _, premise := range step.Premises {
			if isPlaced(step) && defines(premise, premise) {
				credit(premise, step)
			}
		}
	}
}

func isPlaced(step *Step) bool { return step.Constraint.Label.SharedWith == "" }

// defines reports whether one step's constraint is the shared definition of the variable that another is about.
func defines(step, about *Step) bool {
	return !isPlaced(step) && step.Constraint.Label.Defines == about.Variable.Name()
}

// credit keeps the subexpression's own text, unless that has the loop variables or parameters of the line that it leaves.
// A nogood is no line of the model, so it takes no credit.
func credit(step, user *Step) {
	if isLearnt(user.Constraint) {
		return
	}
	moved, own, other := *step.Constraint, step.Constraint.Label, user.Constraint
	moved.Label.SharedWith, moved.Label.Defines = "", ""
	if moved.Origin.String() != other.Origin.String() || own.Caller.String() != other.Label.Caller.String() {
		moved.Origin, moved.Label = other.Origin, other.Label
		moved.Label.Text, moved.Label.Computes = own.Text, own.Computes
		if own.Text != "" && (own.Bindings != "" || own.Caller.Line > 0) {
			moved.Label.Text = strings.TrimSuffix(strings.TrimPrefix(own.Defines, "{"), "}")
		}
		if moved.Label.Instance != "" {
			moved.Label.Instance = moved.Label.Text
		}
	}
	step.Constraint = &moved
}
