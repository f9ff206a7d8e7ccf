package prolog

import "github.com/demonscope/demonscope/fd"

// attributes is what solvers hang on a variable.
type attributes struct {
	isDomain bool
	domain   fd.Var
	// unified has the domain variables that have been bound to this one. Backtracking leaves stale entries.
	unified map[*Var]bool
	// properties are those of put_attr/3. A change replaces the slice.
	properties []property
}

type property struct {
	module Atom
	value  Term
}

func (v *Var) hasDomain() bool { return v.attributes != nil && v.attributes.isDomain }

func (v *Var) properties() []property {
	if v.attributes == nil {
		return nil
	}
	return v.attributes.properties
}

// weight decides which of two variables is bound to the other: the lighter.
func (v *Var) weight() int {
	switch {
	case v.attributes == nil:
		return 0
	case !v.attributes.isDomain:
		return 1
	}
	return 2
}

func (m *Machine) scheduleHooks(v *Var) {
	for _, p := range v.properties() {
		m.pending = append(m.pending, compound("$attribute_bound", p.module, p.value, v.value))
	}
}

// wake tells the store of the domain variables that unification has bound, and schedules the hooks of the others.
func (m *Machine) wake() bool {
	woken := m.woken
	m.woken = nil // A demon written in Prolog may bind variables of its own.
	for _, v := range woken {
		m.scheduleHooks(v)
		if v.hasDomain() && !m.wakeDomain(v) {
			return false
		}
	}
	m.woken = woken[:0]
	return true
}

// attribute binds v to a new variable with attributes, so that backtracking undoes this too.
func (m *Machine) attribute(v *Var, with *attributes) *Var {
	attributed := &Var{age: v.age, attributes: with}
	m.hasAttributes = true
	m.assign(v, attributed)
	if m.residue != nil && deref(m.residue) != Term(atomNone) {
		overwrite[Term](m, &m.residue, cons(attributed, m.residue))
	}
	return attributed
}
