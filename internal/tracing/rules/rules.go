// Package rules decides whether an explanation is sufficient, from the
// constraint's term alone. It shares no code with the demons.
//
// An explanation is sufficient if the constraint has no solution among the values
// that it allows, with the pruned variable confined to what was removed. Each family
// of constraints has a test that looks at such a box of values. A test never
// narrows, and keeps no state. It may accept a box without a solution, but never
// rejects one with a solution, and on a box of single values it is the
// constraint's definition. Where a test accepts, the box is split, until every part
// is rejected, a part is a counterexample, or the work runs out.
//
// The files are named after the families of package constraint. The first function of
// arithmetic.go, counting.go, sequence.go and scheduling.go maps that family's names to its tests.
package rules

import (
	"fmt"
	"maps"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A Question asks whether a constraint has a solution among some values.
type Question struct {
	// Allowed has the values of variables, by ID. The others are free.
	Allowed map[int64]blocks.Set
	// Quick gives up after a hundredth of the usual work.
	Quick  bool
	target int64 // The ID of the pruned variable, or 0.
	// roots has what a step of an analysis takes for granted, by ID.
	roots map[int64]blocks.Set
}

// Premises returns what an explanation allows. It reports false unless that is a
// conjunction of conditions on values, as all of the kernel's are.
func Premises(constraint blocks.Term, explanation blocks.Explanation) (Question, bool) {
	q := Question{Allowed: map[int64]blocks.Set{}}
	for _, cond := range explanation.Conds {
		if cond.Path.Function == blocks.Length {
			continue // It says nothing that the term does not.
		}
		entities, err := cond.Path.Resolve(constraint)
		if err != nil || cond.Path.Function != "" || cond.AtLeast != blocks.All && cond.AtLeast != len(entities) ||
			len(cond.Properties) != 1 && len(cond.Properties) != len(entities) {
			return q, false
		}
		for i, entity := range entities {
			if entity.Kind() == blocks.VarTerm {
				q.Allowed[entity.ID()] = q.Values(entity).Intersect(cond.Property(i).Values())
			}
		}
	}
	return q, explanation.AtLeast == len(explanation.Conds)
}

// AtRoot returns the question within the root's domains, which a step of an analysis has beside its explanation.
func (q Question) AtRoot(step *blocks.Event) (Question, error) {
	variables := slices.Collect(step.Constraint.Term.Variables())
	if len(variables) != len(step.Domains) {
		return q, fmt.Errorf("it has %d domains for %d variables", len(step.Domains), len(variables))
	}
	q.roots = make(map[int64]blocks.Set, len(variables))
	for i, variable := range variables {
		q.roots[variable.ID()] = step.Domains[i]
	}
	return q, nil
}

// Values returns those that the question leaves a variable.
func (q Question) Values(variable blocks.Term) blocks.Set { return q.valuesOf(variable.ID()) }

func (q Question) valuesOf(id int64) blocks.Set {
	allowed, limited := q.Allowed[id]
	if !limited {
		allowed = anyValue()
	}
	if root, known := q.roots[id]; known {
		return allowed.Intersect(root)
	}
	return allowed
}

func anyValue() blocks.Set { return blocks.Interval(blocks.MinValue, blocks.MaxValue) }

// Denying returns the question whether target can take one of the values removed from it.
func (q Question) Denying(target blocks.Term, removed blocks.Set) Question {
	q.target = target.ID()
	return q.with(target.ID(), q.Values(target).Intersect(removed))
}

// Without returns the question with one variable set free.
func (q Question) Without(id int64) Question { return q.with(id, anyValue()) }

func (q Question) with(id int64, values blocks.Set) Question {
	q.Allowed = maps.Clone(q.Allowed)
	q.Allowed[id] = values
	return q
}

// A Verdict is what became of a question.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota
	NoSolution
	Solution
)

// A Binding is one variable's value in a solution.
type Binding struct {
	Variable blocks.Term
	Value    int64
}

// A Rule is what one constraint means. It is not safe for concurrent use.
type Rule struct {
	// By operand: its term, and the values that the constraint alone leaves it.
	terms  []blocks.Term
	limits []blocks.Set
	tests  []test
}

// For returns the rule of one of Demonscope's constraints, and nil for any other term.
func For(constraint blocks.Term) *Rule {
	r := reader{Rule: &Rule{}, operands: map[operandKey]operand{}}
	r.constraint(constraint)
	if r.unknown {
		return nil
	}
	return r.Rule
}

// maxWork bounds one question to some tens of milliseconds, in steps of a test's inner loop.
const maxWork = 8_000_000

// Decide answers a question, with a solution if it finds one.
func (r *Rule) Decide(q Question) (Verdict, []Binding) {
	s := search{tests: r.tests, box: box{sets: slices.Clone(r.limits)}, ranks: make([]rank, len(r.terms))}
	for x, term := range r.terms {
		if root, known := q.roots[term.ID()]; known && term.Kind() == blocks.VarTerm {
			s.sets[x] = s.sets[x].Intersect(root)
		}
		if allowed, limited := q.Allowed[term.ID()]; limited && term.Kind() == blocks.VarTerm {
			s.sets[x], s.ranks[x] = s.sets[x].Intersect(allowed), cited
			if term.ID() == q.target {
				s.ranks[x] = pruned
			}
		}
		if len(s.sets[x]) == 0 {
			return NoSolution, nil
		}
	}
	work := maxWork
	if q.Quick {
		work /= 100
	}
	verdict := s.run(work)
	if verdict != Solution {
		return verdict, nil
	}
	var solution []Binding
	for x, term := range r.terms {
		if term.Kind() == blocks.VarTerm {
			solution = append(solution, Binding{term, s.min(operand(x))})
		}
	}
	return Solution, solution
}
