package fdtest

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/testsupport/oracle"
)

// maxTrials bounds the search for a counterexample to one explanation.
const maxTrials = 600

func (a *auditor) checkExplanation(e *blocks.Event) error {
	if e.Constraint == nil || e.Constraint.Origin.File != subjectFile {
		return nil
	}
	switch e.Kind {
	case blocks.PruneBecause, blocks.FailBecause, blocks.NewCtrBecause:
		if holds, err := e.Explanation.Holds(e.Constraint.Term, a.replay.Domain); err != nil {
			return fault(errTrace, "%v", err)
		} else if !holds {
			return fault(errUntrue, "it is not so that %s", e.Explanation.Text(e.Constraint.Term))
		}
	}
	switch {
	case e.Kind == blocks.PruneBecause:
		targets, _ := e.Path.Resolve(e.Constraint.Term)
		for _, target := range targets {
			if err := a.refute(e, claim{target: target, removed: a.previous.Pruning}); err != nil {
				return err
			}
		}
		a.measure(e, targets, a.previous.Pruning)
	case e.Kind == blocks.FailBecause:
		a.measure(e, nil, nil)
		return a.refute(e, claim{})
	case e.Kind == blocks.BeginNewCtr && a.previous.Kind == blocks.NewCtrBecause:
		if a.model.builtIn && !isKnown(e.Constraint.Term) {
			return fault(errUnjudged, "the oracle cannot judge the inner constraint %s", e.Constraint.Term.Text())
		}
		return a.refute(&a.previous, claim{implied: e.Constraint})
	}
	return nil
}

// A claim is what an explanation must imply: that a target has none of some
// values, that another constraint holds, or if neither is set, a contradiction.
type claim struct {
	target  blocks.Term
	removed blocks.Set
	implied *blocks.Constraint
}

// refute looks for values that satisfy the constraint and the explanation, but not the claim.
func (a *auditor) refute(because *blocks.Event, c claim) error {
	key := fmt.Sprint(because.Constraint.ID, because.Explanation, c.target, c.removed, c.implied)
	if a.verified[key] || a.onlyMeasures {
		return nil
	}
	a.verified[key] = true

	variables, satisfied := a.meaning(because.Constraint)
	implied := func([]int64) bool { return false }
	if c.implied != nil {
		if implied = judge(c.implied.Term, variables); implied == nil {
			return nil // It defines a new variable, or is the user's own. Check 1 covers it.
		}
	}
	if slices.ContainsFunc(slices.Collect(because.Constraint.Term.Variables()), missingFrom(variables)) {
		return fault(errWeak, "it cannot be checked: an inner constraint that is not from package constraint has a new variable")
	}
	for values := range sample(a.candidates(variables, because, c)) {
		if satisfied(values) && !implied(values) {
			return fault(errWeak, "%s, yet %s = %v is a solution", because.Text(), blocks.List(variables...).Text(), values)
		}
	}
	return nil
}

// meaning returns the variables of a constraint, and what says whether their values satisfy it.
func (a *auditor) meaning(c *blocks.Constraint) (variables []blocks.Term, satisfied func([]int64) bool) {
	if c != a.subject {
		for variable := range c.Term.Variables() {
			if !slices.Contains(variables, variable) {
				variables = append(variables, variable)
			}
		}
		if satisfied = judge(c.Term, variables); satisfied != nil {
			return variables, satisfied
		}
	}
	variables = nil
	for _, x := range a.model.vars {
		variables = append(variables, x.Term())
	}
	return variables, a.model.satisfied
}

func missingFrom(variables []blocks.Term) func(blocks.Term) bool {
	return func(variable blocks.Term) bool { return !slices.Contains(variables, variable) }
}

func isKnown(constraint blocks.Term) bool {
	_, known := oracle.Satisfied(constraint, func(blocks.Term) int64 { return 1 })
	return known
}

// judgeCycle is judge for the kernel's cycle([Id:Constraint…]), which says that all of those hold.
func judgeCycle(members, variables []blocks.Term) func([]int64) bool {
	var judges []func([]int64) bool
	for _, member := range members {
		if !member.Is(":", 2) {
			return nil
		}
		satisfied := judge(member.Args()[1], variables)
		if satisfied == nil {
			return nil
		}
		judges = append(judges, satisfied)
	}
	return func(values []int64) bool {
		return !slices.ContainsFunc(judges, func(satisfied func([]int64) bool) bool { return !satisfied(values) })
	}
}

// judge returns nil unless constraint is one of ours, on no other variables than the given ones.
func judge(constraint blocks.Term, variables []blocks.Term) func([]int64) bool {
	if constraint.Is("cycle", 1) {
		return judgeCycle(constraint.Args()[0].Args(), variables)
	}
	if !isKnown(constraint) || slices.ContainsFunc(slices.Collect(constraint.Variables()), missingFrom(variables)) {
		return nil
	}
	return func(values []int64) bool {
		satisfied, _ := oracle.Satisfied(constraint, func(v blocks.Term) int64 { return values[slices.Index(variables, v)] })
		return satisfied
	}
}

// candidates returns the values to try for each variable: those that the
// explanation allows, near the case's values and near the edges of what is allowed.
func (a *auditor) candidates(variables []blocks.Term, because *blocks.Event, c claim) []blocks.Set {
	allowed := slices.Repeat([]blocks.Set{blocks.Interval(blocks.MinValue, blocks.MaxValue)}, len(variables))
	restrict := func(entity blocks.Term, values blocks.Set) {
		if i := slices.Index(variables, entity); i >= 0 {
			allowed[i] = allowed[i].Intersect(values)
		}
	}
	restrict(c.target, c.removed)
	for _, cond := range because.Explanation.Conds { // The kernel's explanations are conjunctions.
		entities, _ := cond.Path.Resolve(because.Constraint.Term)
		for i, entity := range entities {
			restrict(entity, cond.Property(i).Values())
		}
	}
	for i, variable := range variables {
		near := a.widened(variable)
		for _, r := range allowed[i] {
			if r.Min > blocks.MinValue {
				near = near.Union(blocks.Interval(r.Min, r.Min+1))
			}
			if r.Max < blocks.MaxValue {
				near = near.Union(blocks.Interval(r.Max-1, r.Max))
			}
		}
		allowed[i] = allowed[i].Intersect(near)
	}
	return allowed
}

// widened returns the variable's values in the case, their neighbours, and the numbers around zero.
func (a *auditor) widened(variable blocks.Term) blocks.Set {
	const margin = 2
	ranges := []blocks.Range{{Min: -margin, Max: margin}}
	for i, x := range a.model.vars {
		for _, r := range a.model.domains[i] {
			if x.Term() == variable {
				ranges = append(ranges, blocks.Range{Min: r.Min - margin, Max: r.Max + margin})
			}
		}
	}
	return blocks.Normalize(ranges).Intersect(blocks.Interval(blocks.MinValue, blocks.MaxValue))
}

// sample yields all assignments if they are few, and otherwise a fixed random choice of them.
func sample(sets []blocks.Set) iter.Seq[[]int64] {
	if countAssignments(sets) <= maxTrials {
		return assignments(sets)
	}
	return func(yield func([]int64) bool) {
		values := make([][]int64, len(sets))
		for i, set := range sets {
			values[i] = slices.Collect(set.All())
		}
		random, assignment := rand.New(rand.NewPCG(1, 1)), make([]int64, len(sets))
		for range maxTrials {
			for i := range assignment {
				assignment[i] = values[i][random.IntN(len(values[i]))]
			}
			if !yield(assignment) {
				return
			}
		}
	}
}
