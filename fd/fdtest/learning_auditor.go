package fdtest

import (
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/tracing/rules"
)

// maxAnalyses is how many analyses of one search are audited.
const maxAnalyses = 24

// An analysisAuditor is a handler that checks each step of an analysis, and that the steps prove its nogood.
type analysisAuditor struct {
	model     *model
	solutions [][]int64
	analyses  int
	chain     *rules.Chain // Nil once decisions have stood in for a step.
}

// Enabled leaves out the nodes: an analysis is what begins in a store that has failed.
func (a *analysisAuditor) Enabled(int64) bool {
	return a.analyses < maxAnalyses && a.model != nil && a.model.store.Failed()
}

func (a *analysisAuditor) Handle(e blocks.Event) (err error) {
	switch e.Kind {
	case blocks.BeginAnalysis:
		a.analyses, a.chain = a.analyses+1, &rules.Chain{}
	case blocks.BlameDecisions:
		a.chain = nil
	case blocks.Conflict, blocks.Resolve, blocks.Minimise:
		err = a.checkStep(new(e))
	case blocks.Learn:
		err = a.checkNogood(e.Constraint.Term)
	}
	if err != nil {
		return fmt.Errorf("%w\nat %s", err, e.Text())
	}
	return nil
}

func (a *analysisAuditor) checkNogood(nogood blocks.Term) error {
	if a.chain == nil {
		return nil
	}
	if err := a.chain.Proves(nogood); err != nil {
		return fault(errBrokenChain, "%v", err)
	}
	return nil
}

func (a *analysisAuditor) checkStep(step *blocks.Event) error {
	if a.chain != nil {
		if err := a.chain.Add(step); err != nil {
			return fault(errTrace, "%v", err)
		}
	}
	term := step.Constraint.Term
	if holds, err := step.Explanation.Holds(term, a.rewound); err != nil {
		return fault(errTrace, "%v", err)
	} else if !holds {
		return fault(errUntrueStep, "it is not so that %s", step.Explanation.Text(term))
	}
	if step.Constraint.Origin.File != subjectFile {
		return nil
	}
	q, _ := rules.Premises(term, step.Explanation)
	q, err := q.AtRoot(step)
	if err != nil {
		return fault(errTrace, "%v", err)
	}
	if step.Kind != blocks.Conflict {
		targets, _ := step.Path.Resolve(term)
		q = q.Denying(targets[0], step.Pruning)
	}
	return a.refute(term, q)
}

func (a *analysisAuditor) rewound(variable blocks.Term) blocks.Set {
	x, _ := a.model.store.VarOf(variable)
	return x.Domain()
}

// refute looks among the case's solutions. An inner constraint with a new variable is left to its rule.
func (a *analysisAuditor) refute(constraint blocks.Term, q rules.Question) error {
	vars := a.model.vars
	isNew := func(variable blocks.Term) bool {
		return !slices.ContainsFunc(vars, func(x fd.Var) bool { return x.Term().ID() == variable.ID() })
	}
	if slices.ContainsFunc(slices.Collect(constraint.Variables()), isNew) {
		return refuteByRule(constraint, q)
	}
	allowed := make([]blocks.Set, len(vars))
	for i, x := range vars {
		allowed[i] = q.Values(x.Term())
	}
	for _, solution := range a.solutions {
		if within(solution, allowed) {
			return fault(errWeakStep, "%s = %v is a solution", fd.ListOf(vars).Text(), solution)
		}
	}
	return nil
}

func within(assignment []int64, allowed []blocks.Set) bool {
	for i, value := range assignment {
		if !allowed[i].Contains(value) {
			return false
		}
	}
	return true
}

func refuteByRule(constraint blocks.Term, q rules.Question) error {
	rule := rules.For(constraint)
	if rule == nil {
		return nil
	}
	q.Quick = true
	verdict, solution := rule.Decide(q)
	if verdict != rules.Solution {
		return nil
	}
	var values []string
	for _, binding := range solution {
		values = append(values, fmt.Sprintf("%s = %d", binding.Variable.Name(), binding.Value))
	}
	return fault(errWeakStep, "%v is a solution", values)
}
