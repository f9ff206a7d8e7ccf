package prolog

import (
	"iter"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

func defineResiduals(m *Machine) {
	m.library("$undecided_constraints", 2, func(m *Machine, args []Term) bool {
		return m.unify(args[1], list(m.undecidedAround(m.variablesOf(args[0]))))
	})
}

func undecidedIn(store *fd.Store) iter.Seq[blocks.Term] {
	return func(yield func(blocks.Term) bool) {
		for term, undecided := range store.Constraints() {
			if undecided && !yield(term) {
				return
			}
		}
	}
}

// goalOf returns a term of the store with the program's own variables.
func (m *Machine) goalOf(term blocks.Term) Term {
	return termFromTrace(term, func(variable blocks.Term) Term {
		if x, valid := m.store.VarOf(variable); valid && m.varOf(x) != nil {
			return m.varOf(x)
		}
		return m.newVar()
	})
}

// undecidedAround returns the undecided constraints that are linked to some variables, oldest first.
func (m *Machine) undecidedAround(variables []*Var) (goals []Term) {
	if !slices.ContainsFunc(variables, func(v *Var) bool { return v.hasDomain() && v.undecided() > 0 }) {
		return nil
	}
	var held [][]*Var
	holders := map[*Var][]int{}
	for term := range undecidedIn(m.store) {
		if term.Is("=", 2) {
			continue // The two are one variable to the program.
		}
		goals = append(goals, m.goalOf(term))
		held = append(held, m.variablesOf(goals[len(goals)-1]))
		for _, v := range held[len(held)-1] {
			holders[v] = append(holders[v], len(goals)-1)
		}
	}
	linked := make([]Term, len(goals))
	for pending := slices.Clone(variables); len(pending) > 0; pending = pending[1:] {
		for _, i := range holders[pending[0]] {
			if linked[i] == nil {
				linked[i], pending = goals[i], append(pending, held[i]...)
			}
		}
		delete(holders, pending[0])
	}
	return slices.DeleteFunc(linked, func(goal Term) bool { return goal == nil })
}

// repost posts the copy of an undecided constraint. One that the program has defined is called.
func (m *Machine) repost(goal Term) bool {
	key, args, _ := split(goal)
	if post := m.posters[key]; post != nil {
		return m.postGoal(&Struct{key.name, args}, post)
	}
	m.pending = append(m.pending, m.qualified(goal))
	return true
}
