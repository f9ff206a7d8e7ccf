package prolog

import (
	"context"
	"io"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

func defineExplanations(m *Machine) {
	m.library("get_why", 2, func(m *Machine, args []Term) bool {
		answer := m.why(args[0])
		return answer.Holds && m.unify(args[1], m.stepTerms(answer.Steps, map[*explain.Step]Term{}))
	})
	m.library("print_why", 1, func(m *Machine, args []Term) bool {
		m.output.print([]byte(m.why(args[0]).String()))
		return true
	})
	m.library("get_conflict", 2, func(m *Machine, args []Term) bool {
		diagnosis := m.conflict(args[0])
		var suspects []explain.Suspect
		if len(diagnosis.Conflicts) > 0 {
			suspects = diagnosis.Conflicts[0].Constraints
		}
		return !diagnosis.Satisfiable && m.unify(args[1], listOf(suspects, func(s explain.Suspect) Term { return placedTerm(&s.Constraint) }))
	})
	m.library("print_conflict", 1, func(m *Machine, args []Term) bool {
		m.output.print([]byte(m.conflict(args[0]).String()))
		return true
	})
}

// why judges a condition on a domain variable by the trace so far.
func (m *Machine) why(condition Term) *explain.Answer {
	subject, property := m.readCondition(condition)
	v, isVar := deref(subject).(*Var)
	if !isVar {
		v = m.ownerOf(deref(subject))
	}
	if v == nil || !v.hasDomain() {
		panic(typeError("domain_variable", subject).saying("the claim " + m.show(condition) + " is not about a domain variable"))
	}
	var history explain.History
	m.replayTrace(&history)
	answer, err := history.Why(explain.Claim{Variable: v.attributes.domain.Term().String(), Values: property.Values()})
	if err != nil {
		panic(existenceError("variable", subject).saying(v.attributes.domain.Name() + " is older than the trace that has been kept"))
	}
	answer.Claim.Variable = v.attributes.domain.Name()
	return answer
}

// stepTerms makes a list of step(Fact, Constraint, Premises), whose premises are shared as the steps' are.
func (m *Machine) stepTerms(steps []*explain.Step, made map[*explain.Step]Term) Term {
	return listOf(steps, func(step *explain.Step) Term {
		if made[step] == nil {
			fact := Term(atomFail)
			if step.Variable.Kind() == blocks.VarTerm {
				fact = compound("in", atom(step.Variable.Name()), m.rangeTerm(step.Values))
			}
			made[step] = compound("step", fact, placedTerm(step.Constraint), m.stepTerms(step.Premises, made))
		}
		return made[step]
	})
}

// placedTerm makes at(File, Line, Constraint), with the names of the variables as atoms.
func placedTerm(c *blocks.Constraint) Term {
	if c == nil {
		return atom("none")
	}
	named := termFromTrace(c.Term, func(variable blocks.Term) Term { return atom(variable.Name()) })
	return compound("at", atom(c.Origin.File), Int(c.Origin.Line), named)
}

// conflict runs a copy of a goal many times, each in a store of its own.
func (m *Machine) conflict(goal Term) *explain.Diagnosis {
	m.beforeStoreChange()
	var copied bag
	goal = copied.copy(m, m.qualified(goal))
	var thrown any
	diagnosis, err := explain.Conflict(m.ctx, func(ctx context.Context, options fd.Options) error {
		var solved bool
		switch outcome := m.guard(func() { solved = m.runApart(ctx, options, copied, goal) }).(type) {
		case stop:
			return outcome.err
		case *exception:
			if thrown == nil {
				thrown = outcome
			}
			return m.report(outcome)
		}
		if !solved {
			return search.ErrNoSolution
		}
		return nil
	}, explain.ConflictOptions{})
	m.poll()
	if err != nil && thrown != nil {
		panic(thrown)
	}
	m.raise(err)
	return diagnosis
}

// runApart calls a goal with a new solver and no output, and undoes it.
func (m *Machine) runApart(ctx context.Context, options fd.Options, copied bag, goal Term) (solved bool) {
	outer, output, outerCtx, releaseContext, cutShort := m.solver, m.output, m.ctx, m.releaseContext, m.cutShort
	defer func() {
		m.releaseContext()
		m.solver, m.output, m.ctx, m.releaseContext, m.cutShort, m.storeSaved = outer, output, outerCtx, releaseContext, cutShort, false
	}()
	options.Admit = m.admitting(options.Admit)
	m.solver = solver{
		store: fd.NewStore(options), naming: naming{namesakes: map[string][]fd.Var{}},
		posters: outer.posters, mayLeaveOut: true, labelingSeed: outer.labelingSeed,
	}
	m.output = &stream{out: io.Discard}
	m.watchContext(ctx)
	m.aboveBarrier(func(base int) bool {
		copied.empty(m)
		solved = m.solveGoal(base, goal)
		return false
	})
	return solved
}
