package explain

// A compiler turns "a = 1 -> b = 2" into two Booleans and three constraints, so that one thought of the
// user's takes three prunings. This file makes one step of those that go through such introduced variables.
//
// A step takes in a premise by resting on that one's premises instead, which is always sound. To keep the blame
// right too, it takes in only what requires nothing, or what is part of the one constraint that it cites.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// maxMerged bounds the work for one step, since a long decomposition would take quadratic time.
const maxMerged = 5000

// A merger makes new steps, and leaves the raw ones as they are. It keeps a list of work, since a chain can be millions long.
type merger struct {
	made       map[*Step]*Step
	unfinished []*Step // Their premises are still raw.
}

// merged returns a step for each raw one, about the same variable and event.
func merged(raw []*Step) []*Step {
	m := &merger{made: map[*Step]*Step{}}
	steps := m.stepsFor(raw)
	for len(m.unfinished) > 0 {
		step := m.unfinished[len(m.unfinished)-1]
		m.unfinished = m.unfinished[:len(m.unfinished)-1]
		step.Premises = withoutRepeats(m.stepsFor(step.Premises))
	}
	for i, step := range steps {
		if own := raw[i]; own.Variable.Kind() == blocks.VarTerm && step.Variable.Kind() == blocks.VarTerm && step.Variable.ID() != own.Variable.ID() {
			steps[i] = new(*step)
			steps[i].Variable, steps[i].Values, steps[i].Node, steps[i].Event = own.Variable, own.Values, own.Node, own.Event
		}
	}
	return steps
}

func withoutRepeats(steps []*Step) []*Step {
	seen := make(map[*Step]bool, len(steps))
	return slices.DeleteFunc(steps, func(step *Step) bool {
		isRepeat := seen[step]
		seen[step] = true
		return isRepeat
	})
}

func (m *merger) stepsFor(raw []*Step) []*Step {
	steps := make([]*Step, len(raw))
	for i, step := range raw {
		steps[i] = m.stepFor(step)
	}
	return steps
}

func (m *merger) stepFor(raw *Step) *Step {
	if m.made[raw] != nil {
		return m.made[raw]
	}
	step := merge(raw)
	if step.Constraint.Label.Computes != 0 && len(step.Premises) == 1 && step.Premises[0].Fact == step.Fact { // As from {x = 3} to x.
		step = m.stepFor(step.Premises[0])
	} else {
		m.unfinished = append(m.unfinished, step)
	}
	m.made[raw] = step
	return step
}

// merge returns a step that has taken in what it can. Its premises are raw.
func merge(raw *Step) *Step {
	if !isMergeable(raw) && (raw.Ground != WipeOut || !isIntroduced(raw.Variable)) {
		return trimmed(raw)
	}
	p := gather(raw)
	if p.taken == 0 || raw.Ground == WipeOut && p.cited == nil {
		return trimmed(raw)
	}
	step := new(*raw)
	step.Premises = p.premises
	slices.SortStableFunc(step.Premises, func(a, b *Step) int { return cmp.Or(cmp.Compare(a.Node, b.Node), cmp.Compare(a.Event, b.Event)) })
	cited := cmp.Or(p.cited, raw)
	step.Ground, step.Merged, step.Reason = Inference, 1+p.taken, factsOf(step.Premises)
	step.Constraint, step.Method, step.Rule = cited.Constraint, cited.Method, cited.Rule
	if p.cited == nil || cited != raw || isOnlyLogic(cited.Constraint) { // The rule would speak of variables that the step no longer has.
		step.Method, step.Rule = "", ""
	}
	if raw.Ground == WipeOut {
		step.Fact, step.Variable = constraintFails, blocks.Term{}
	}
	switch {
	case p.usesBounds && step.Reason == "":
		step.Reason = "of the declared domains"
	case p.usesBounds:
		step.Reason += ", given the declared domains"
	case len(step.Premises) == 0:
		step.Ground = Given
	}
	return step
}

// trimmed returns a step without the premises that go without saying. The wipe-out of an enum keeps the list of its members.
func trimmed(raw *Step) *Step {
	step := new(*raw)
	step.Premises = slices.DeleteFunc(slices.Clone(raw.Premises), func(premise *Step) bool {
		return goesWithoutSaying(premise) && (raw.Ground != WipeOut || premise.Variable.Meaning().Boolean)
	})
	if len(step.Premises) == 0 && len(raw.Premises) > 0 && raw.Ground == Inference {
		step.Ground, step.Reason = Given, ""
	}
	return step
}

// The parts of a merged step.
type parts struct {
	// cited is the step of the outermost constraint that requires something, or nil if all only work out values.
	cited    *Step
	premises []*Step
	taken    int
	// usesBounds says that it needs the bounds which the compiler has found for an expression.
	usesBounds bool
}

func gather(raw *Step) (p parts) {
	p.cited = requirementBehind(raw)
	seen := map[*Step]bool{}
	for work := slices.Clone(raw.Premises); len(work) > 0; work = work[1:] {
		premise := work[0]
		if seen[premise] || goesWithoutSaying(premise) {
			continue
		}
		seen[premise] = true
		isInner := isIntroduced(premise.Variable) && isMergeable(premise) && p.taken < maxMerged
		switch {
		case isInner && requiresNothing(premise):
			p.usesBounds = p.usesBounds || premise.Ground == Declaration
		case isInner && p.cited != nil && isPartOf(premise.Constraint, p.cited.Constraint):
		case isInner && p.cited != nil && isPartOf(p.cited.Constraint, premise.Constraint):
			p.cited = premise
		default:
			p.premises = append(p.premises, premise)
			continue
		}
		p.taken, work = p.taken+1, append(work, premise.Premises...)
	}
	return p
}

// requirementBehind goes from a part of an expression out to the constraint that has forced it. It returns nil if none has.
func requirementBehind(step *Step) *Step {
	if step.Ground == WipeOut {
		for _, premise := range slices.Backward(step.Premises) {
			if !isMergeable(premise) {
				continue
			}
			if found := requirementBehind(premise); found != nil {
				return found
			}
		}
		return nil
	}
	for step != nil && requiresNothing(step) {
		if step = forcingPremise(step); step != nil && !isMergeable(step) {
			return nil
		}
	}
	return step
}

// forcingPremise returns the latest that narrows the value of the step's expression, if the step goes from there to the arguments.
func forcingPremise(step *Step) *Step {
	computed := step.Constraint.Label.Computes
	if step.Variable.ID() == computed {
		return nil
	}
	for _, premise := range slices.Backward(step.Premises) {
		if premise.Variable.ID() == computed && premise.Ground != Declaration {
			return premise
		}
	}
	return nil
}

// requiresNothing reports false for a step that narrows an argument of its own accord, as a[i] keeps i within the array.
func requiresNothing(step *Step) bool {
	computed := step.Constraint.Label.Computes
	return computed != 0 && (step.Variable.ID() == computed || forcingPremise(step) != nil)
}

// isMergeable reports false for what the search assumes or has learnt, and for a cycle, which cites several constraints.
func isMergeable(step *Step) bool {
	return (step.Ground == Inference || step.Ground == Given || step.Ground == Declaration) && (len(step.Premises) == 0 || step.Premises[0].Ground != CycleMember)
}

// isIntroduced also knows the variables that a Prolog or Go expression is taken apart with, by their braces.
func isIntroduced(x blocks.Term) bool {
	if meaning := x.Meaning(); meaning != nil {
		return meaning.Introduced
	}
	return x.Kind() == blocks.VarTerm && strings.HasPrefix(x.Name(), "{")
}

func isPartOf(part, whole *blocks.Constraint) bool {
	if whole.Label.Extent == "" {
		return part.ID == whole.ID && whole.Label.Text == ""
	}
	return strings.HasPrefix(part.Label.Extent, whole.Label.Extent)
}

// goesWithoutSaying reports whether a step only declares that a variable has a value of its type.
func goesWithoutSaying(step *Step) bool {
	meaning := step.Variable.Meaning()
	return step.Ground == Declaration && meaning != nil &&
		(meaning.Boolean && step.Values.Size() == 2 || meaning.Members != nil && step.Values.Size() == int64(len(meaning.Members)))
}

func isOnlyLogic(c *blocks.Constraint) bool {
	for x := range c.Term.Variables() {
		if meaning := x.Meaning(); meaning != nil && !meaning.Boolean {
			return false
		}
	}
	return true
}

// factsOf says once what some steps leave of each variable, and names together those that are left the same.
func factsOf(steps []*Step) string {
	type fact struct {
		variables []blocks.Term
		values    blocks.Set
	}
	var facts []*fact
	byVariable := map[int64]*fact{}
	for _, step := range steps {
		x, values := step.Variable.Implied(step.Values)
		if known := byVariable[x.ID()]; known != nil {
			known.values = known.values.Intersect(values)
		} else {
			byVariable[x.ID()] = &fact{[]blocks.Term{x}, values}
			facts = append(facts, byVariable[x.ID()])
		}
	}
	var sentences []string
	for start, i := 0, 1; i <= len(facts); i++ {
		first := facts[start]
		if i < len(facts) && slices.Equal(facts[i].values, first.values) && facts[i].variables[0].Meaning() == first.variables[0].Meaning() {
			first.variables = append(first.variables, facts[i].variables...)
			continue
		}
		sentences, start = append(sentences, blocks.Statement(first.values, first.variables...)), i
	}
	if last := len(sentences) - 1; last > 0 {
		return strings.Join(sentences[:last], ", ") + " and " + sentences[last]
	}
	return strings.Join(sentences, "")
}
