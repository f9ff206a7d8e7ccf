package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A siteHistory is what the constraints of one goal in the source have cost so far.
type siteHistory struct {
	settled int // Postings that had no open domain variable, and left none.
	naming  int // Terms looked at to find names in the callers.
}

// atomRegular names the constraint in which ?(X) is part of a regular expression.
var atomRegular = atom("regular")

// keptSettled is how often one goal may leave fixed variables behind for the sake
// of explanations. Past that it is taken for the arithmetic of a loop.
const keptSettled = 256

func (m *Machine) history() *siteHistory {
	if m.at.site == nil {
		return &m.siteless
	}
	return &m.at.site.history
}

// postGoal posts a goal as a constraint. Its plain variables become domain variables, from left to right.
func (m *Machine) postGoal(goal *Struct, post func(*fd.Posting)) bool {
	if m.demonRun != nil {
		return m.demonRun.post(goal, post)
	} else if !m.startPropagators() {
		return false
	}
	if m.holdsHuge(goal, 0) {
		if holds, decided := m.decideHuge(goal); decided {
			return holds
		}
		goal = m.foldHuge(goal, 0).(*Struct) // Its sides are not both known.
	}
	variables := m.variablesOf(goal)
	plain := slices.DeleteFunc(slices.Clone(variables), (*Var).hasDomain)
	m.saveStore()

	// N1 #= N-1 on a known N is mere arithmetic, and must leave nothing behind in a loop.
	var before fd.Mark
	selfContained := len(plain) == len(variables)
	if selfContained {
		before = m.store.Mark()
	}
	m.attachAll(plain)
	c, heldFixed := m.constraintOf(converter{machine: m, literal: goal.name == atomRegular}, goal, post)
	// Leaving out what only names a number would make another program, not one with fewer constraints.
	m.postsImplied = m.mayLeaveOut && selfContained && !heldFixed && len(plain) == 1 && isComputation(c.Term) && slices.ContainsFunc(c.Term.Args(), isVariable) && occurrences(c.Term) == 1
	held := m.post(c)
	if selfContained && (!held || !slices.ContainsFunc(plain, func(v *Var) bool { return isVar(v) })) {
		history := m.history()
		history.settled++
		if held && (len(plain) == 0 || history.settled > keptSettled || !heldFixed && isComputation(c.Term)) {
			m.store.Release(before)
		}
	}
	return held
}

// isComputation tells X #= 2*3, which is how many programs spell is/2, from X #= 6, which states a fact.
func isComputation(t blocks.Term) bool {
	return t.Is("#=", 2) && (t.Args()[0].Kind() == blocks.CompoundTerm || t.Args()[1].Kind() == blocks.CompoundTerm)
}

func isVariable(t blocks.Term) bool { return t.Kind() == blocks.VarTerm }

func occurrences(t blocks.Term) (count int) {
	for range t.Variables() {
		count++
	}
	return count
}

// constraintOf takes a goal without plain variables. It also reports whether the goal has the value of a fixed one.
func (m *Machine) constraintOf(convert converter, goal Term, post func(*fd.Posting)) (fd.Constraint, bool) {
	c := fd.Constraint{Term: convert.convert(goal, 0), Post: post}
	if !convert.sawFixed {
		return c, false
	}
	convert.keepFixed = true
	return throughFixed(convert.convert(goal, 0), c), true
}
