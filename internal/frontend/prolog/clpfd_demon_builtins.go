package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// defineDemons defines what library/clpfd_demons.pl builds both dialects' interfaces on.
func defineDemons(m *Machine) {
	m.library("$post_demon", 5, postDemon)
	m.library("$demon_result", 1, func(m *Machine, args []Term) bool {
		r, result := m.needDemon("exit"), fd.Entail
		if needAtom(args[0]).String() == "fail" {
			result = fd.Fail
		}
		if r.result != fd.Fail {
			overwrite(m, &r.result, result)
		}
		return true
	})
	// '$demon_narrow'(X, Set) succeeds even if it leaves X no value, so that the trace shows that.
	m.library("$demon_narrow", 2, func(m *Machine, args []Term) bool {
		r, values := m.needDemon("in_set"), needSet(args[1])
		v, isVar := deref(args[0]).(*Var)
		if _, isOwn := r.indexes[v]; isVar && !isOwn {
			return r.post(compound("in_set", v, args[1]), m.posters[indicator{atom("in_set"), 2}])
		} else if i := r.indexOf(args[0]); i >= 0 {
			r.narrow(r.variables[i], values)
		} else if !values.Contains(needInt(args[0])) {
			overwrite(m, &r.result, fd.Fail)
		}
		return true
	})
	m.library("$after_fixpoint", 1, func(m *Machine, args []Term) bool {
		m.callAfterFixpoint(m.qualified(args[0]))
		return true
	})
	// '$before_next_constraint'(X, Goal) makes X a domain variable, so that binding it counts as a constraint.
	m.library("$before_next_constraint", 2, func(m *Machine, args []Term) bool {
		if m.demonRun == nil {
			m.attachAll(slices.DeleteFunc(m.variablesOf(args[0]), (*Var).hasDomain))
		}
		overwrite(m, &m.unstarted, append(m.unstarted, m.qualified(args[1])))
		return true
	})
	defineConstructors(m)
}

func (m *Machine) callAfterFixpoint(goal Term) {
	later := func() bool {
		m.pending = append(m.pending, goal)
		return true
	}
	if m.demonRun == nil {
		later()
	} else {
		m.demonRun.postpone(later)
	}
}

// startPropagators starts those of SWI-Prolog's propagators that were given variables but never triggered.
func (m *Machine) startPropagators() (held bool) {
	goals := m.unstarted
	if len(goals) == 0 || m.demonRun != nil {
		return true
	}
	overwrite(m, &m.unstarted, nil)
	return !slices.ContainsFunc(goals, func(goal Term) bool { return !m.once(goal) })
}

// postDemon is '$post_demon'(Constraint, Suspensions, Filter, State, Idempotent).
func postDemon(m *Machine, args []Term) bool {
	if m.demonRun != nil {
		m.callAfterFixpoint(m.qualified(compound("$post_demon", slices.Clone(args)...)))
		return true
	}
	key, _ := needCallable(args[0])
	d := &prologDemon{
		machine: m, site: m.at.site, demonType: m.demonTypeFor(key),
		filter: m.qualified(args[2]), state: args[3], idempotent: deref(args[4]) == Term(atomTrue),
	}
	shown, suspensions := deref(args[0]), needList(args[1])
	for _, suspension := range suspensions {
		if key, args := needCallable(suspension); key.arity != 1 || watchFor(key.name.String()) == nil {
			panic(domainError("suspension", suspension).saying("expected dom(X), min(X), max(X), minmax(X) or val(X), found " + m.show(suspension)))
		} else if !isVar(args[0]) {
			needInt(args[0])
		}
	}
	m.attachAll(slices.DeleteFunc(m.variablesOf(args[1]), (*Var).hasDomain))
	// A path can only lead to what is in the term.
	if inTerm := m.variablesOf(shown); len(m.variablesOf(cons(shown, args[1]))) > len(inTerm) {
		shown = compound("fd_global", shown, args[1])
	}
	conditions := map[*Var][]string{}
	for _, suspension := range suspensions {
		key, args, _ := split(suspension)
		if v, isVar := deref(args[0]).(*Var); isVar {
			conditions[v] = append(conditions[v], key.name.String())
		}
	}
	c, _ := m.constraintOf(converter{machine: m, lenient: true, literal: true}, shown, func(p *fd.Posting) { d.attach(p, conditions) })
	return m.post(c)
}
