package prolog

// Two domain variables that the program unifies stay two in the store, with an equality between them.
// A demon does not see that they are one, so X #\= Y, X = Y would hold until one is fixed. A cut after
// the unification would then lose solutions.

import (
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// survivesUnification reports whether each constraint between the two sides can still hold, now that bound is one with another variable.
func (m *Machine) survivesUnification(bound *Var) bool {
	merged := deref(bound).(*Var)
	side := map[*Var]bool{}
	members := bound.appendUnified(nil)
	for _, member := range members {
		side[member] = true
	}
	for _, member := range members {
		for c := range member.attributes.domain.Constraints() {
			post := m.posters[indicator{atom(c.Term.Name()), len(c.Term.Args())}]
			if post == nil || !m.reachesBeyond(c.Term, merged, side) {
				continue
			}
			// Posting it again when it can hold might prune more, and so change the order of solutions.
			if term := m.withOneVariable(c.Term, merged); m.failsAlone(term, post) {
				label := &blocks.Label{Caller: c.Label.Caller}
				label.Bindings = fmt.Sprintf("%s = %s at %v", bound.attributes.domain.Name(), merged.attributes.domain.Name(), m.origin())
				return m.postImplied(fd.Constraint{Term: term, Post: post, Origin: c.Origin, Label: label})
			}
		}
	}
	return true
}

// appendUnified adds v and the variables that are bound to it, in the order that they were made.
func (v *Var) appendUnified(members []*Var) []*Var {
	members = append(members, v)
	first := len(members)
	for other := range v.attributes.unified {
		if other.value == Term(v) {
			members = other.appendUnified(members)
		}
	}
	slices.SortFunc(members[first:], func(a, b *Var) int { return a.attributes.domain.Index() - b.attributes.domain.Index() })
	return members
}

func (m *Machine) programVariable(variable blocks.Term) *Var {
	if x, valid := m.store.VarOf(variable); valid {
		return m.varOf(x)
	}
	return nil
}

// reachesBeyond reports whether a term has a variable that is one with merged, and not on the given side of the unification.
func (m *Machine) reachesBeyond(term blocks.Term, merged *Var, side map[*Var]bool) bool {
	for variable := range term.Variables() {
		if v := m.programVariable(variable); v != nil && !side[v] && deref(v) == Term(merged) {
			return true
		}
	}
	return false
}

func (m *Machine) withOneVariable(term blocks.Term, merged *Var) blocks.Term {
	return replaceVariables(term, func(variable blocks.Term) blocks.Term {
		if v := m.programVariable(variable); v != nil && deref(v) == Term(merged) {
			return merged.attributes.domain.Term()
		}
		return variable
	})
}

func replaceVariables(t blocks.Term, replace func(blocks.Term) blocks.Term) blocks.Term {
	if t.Kind() == blocks.VarTerm {
		return replace(t)
	} else if len(t.Args()) == 0 {
		return t
	}
	args := make([]blocks.Term, len(t.Args()))
	for i, arg := range t.Args() {
		args[i] = replaceVariables(arg, replace)
	}
	if t.Kind() == blocks.ListTerm {
		return blocks.List(args...)
	}
	return blocks.Compound(t.Name(), args...)
}

// failsAlone tries a constraint in a store of its own, over the present domains.
func (m *Machine) failsAlone(term blocks.Term, post func(*fd.Posting)) bool {
	store, standIns, origin := fd.NewStore(fd.Options{Forget: true}), map[blocks.Term]blocks.Term{}, m.origin()
	defer store.StopWhen(m.ctx)()
	copied := replaceVariables(term, func(variable blocks.Term) blocks.Term {
		if _, known := standIns[variable]; !known {
			x, _ := m.store.VarOf(variable)
			standIn := store.NewVar("")
			declaration := constraint.In(standIn, x.Domain())
			declaration.Origin, standIns[variable] = origin, standIn.Term()
			store.Post(declaration)
		}
		return standIns[variable]
	})
	store.Post(fd.Constraint{Term: copied, Post: post, Origin: origin})
	return store.Failed()
}

// postImplied posts what follows from other constraints, which a tool that leaves constraints out is not asked about.
func (m *Machine) postImplied(c fd.Constraint) bool {
	m.postsImplied = true
	fixed := m.store.FixedCount()
	m.store.Post(c)
	return m.finishFixpoint(fixed)
}
