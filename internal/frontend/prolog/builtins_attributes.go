package prolog

import (
	"cmp"
	"slices"
)

var atomNone = atom("none")

func defineAttributes(m *Machine) {
	m.library("put_attr", 3, func(m *Machine, args []Term) bool {
		v, isVar := deref(args[0]).(*Var)
		if !isVar {
			panic(isoError(compound("uninstantiation_error", args[0])))
		}
		properties, changed := slices.Clone(v.properties()), property{needAtom(args[1]), deref(args[2])}
		if i := v.propertyIndex(changed.module); i >= 0 {
			properties[i] = changed
		} else {
			properties = append(properties, changed)
		}
		m.setProperties(v, properties)
		return true
	})
	m.library("get_attr", 3, func(m *Machine, args []Term) bool {
		v, i := findProperty(args[0], args[1])
		return i >= 0 && m.unify(args[2], v.properties()[i].value)
	})
	m.library("del_attr", 2, func(m *Machine, args []Term) bool {
		if v, i := findProperty(args[0], args[1]); i >= 0 {
			m.setProperties(v, slices.Delete(slices.Clone(v.properties()), i, i+1))
		}
		return true
	})
	m.library("attvar", 1, func(_ *Machine, args []Term) bool {
		v, isVar := deref(args[0]).(*Var)
		return isVar && (v.hasDomain() || len(v.properties()) > 0)
	})
	m.library("$swap_residue", 2, func(m *Machine, args []Term) bool {
		old := cmp.Or(m.residue, Term(atomNone))
		overwrite(m, &m.residue, args[1])
		return m.unify(args[0], old)
	})
	m.library("$attributed", 2, func(m *Machine, args []Term) bool {
		return m.unify(args[1], listOf(m.attributedIn(args[0]), func(v *Var) Term { return v }))
	})
	m.library("$properties", 2, func(m *Machine, args []Term) bool {
		v, isVar := deref(args[0]).(*Var)
		return isVar && m.unify(args[1], listOf(v.properties(), func(p property) Term { return compound("-", p.module, p.value) }))
	})
}

// attributedIn lists the attributed variables of a term, and of their attributes.
func (m *Machine) attributedIn(t Term) []*Var {
	var found varSet
	note := func(v *Var) {
		if v.hasDomain() || len(v.properties()) > 0 {
			found.add(v)
		}
	}
	m.eachVar(t, note)
	for searched := 0; searched < len(found.variables); { // The list grows as it is searched.
		for _, p := range found.variables[searched].properties() {
			m.eachVar(p.value, note)
		}
		searched++
	}
	return found.variables
}

func findProperty(variable, module Term) (*Var, int) {
	v, isVar := deref(variable).(*Var)
	if !isVar {
		return nil, -1
	}
	return v, v.propertyIndex(needAtom(module))
}

func (v *Var) propertyIndex(module Atom) int {
	return slices.IndexFunc(v.properties(), func(p property) bool { return p.module == module })
}

func (m *Machine) setProperties(v *Var, properties []property) {
	if v.attributes == nil {
		m.attribute(v, &attributes{properties: properties})
	} else {
		overwrite(m, &v.attributes.properties, properties)
	}
}
