package prolog

import (
	"math/rand/v2"
	"strings"
)

// A global is a variable of nb_setval/2 and b_setval/2. Its value is nil until it is set.
type global struct {
	value Term
	// copied, unless nil, has the domains and constraints that nb_setval/2 has copied with the
	// value. They are posted when it is read, which backtracking may undo.
	copied *bag
	posted bool
}

// mentionsChange reports whether a program's text may change a term in place.
func mentionsChange(text string) bool {
	return strings.Contains(text, "setarg") || strings.Contains(text, "nb_linkarg") || strings.Contains(text, "mutable")
}

func defineState(m *Machine) {
	kinds := map[string]func(m *Machine, place *Term, value Term){
		"undone": func(m *Machine, place *Term, value Term) { overwrite(m, place, deref(value)) },
		"copied": func(m *Machine, place *Term, value Term) { *place = m.copyLasting(value) },
		"linked": func(_ *Machine, place *Term, value Term) { *place = deref(value) },
	}
	for name, kind := range map[string]string{"b_setval": "undone", "nb_setval": "copied", "nb_linkval": "linked"} {
		set := kinds[kind]
		m.library(name, 2, func(m *Machine, args []Term) bool {
			key := needAtom(args[0])
			g := m.globals[key]
			switch {
			case kind == "copied" && m.holdsDomain(args[1]):
				m.globals[key] = m.constrainedGlobal(args[1])
				return true
			case g == nil, g.copied != nil && kind != "undone":
				g = &global{}
				m.globals[key] = g
			case g.copied != nil:
				overwrite(m, &g.copied, nil)
			}
			set(m, &g.value, args[1])
			return true
		})
	}
	for name, kind := range map[string]string{"setarg": "undone", "nb_setarg": "copied", "nb_linkarg": "linked"} {
		set := kinds[kind]
		m.library(name, 3, func(m *Machine, args []Term) bool {
			index, s := needCount(args[0]), need[*Struct](args[1], "compound")
			if index < 1 || index > len(s.args) {
				return false
			}
			if s.name == atomCons {
				m.lookedUp.disable()
			}
			set(m, &s.args[index-1], args[2])
			return true
		})
	}
	for _, name := range []string{"nb_getval", "b_getval"} {
		m.library(name, 2, func(m *Machine, args []Term) bool {
			g := m.globals[needAtom(args[0])]
			if g == nil || g.value == nil {
				panic(existenceError("variable", args[0]))
			}
			result := args[1] // Posting may use the registers.
			if g.copied != nil && !g.posted {
				overwrite(m, &g.posted, true)
				new(*g.copied).empty(m)
			}
			return m.unify(result, g.value)
		})
	}
	m.library("$globals", 1, func(m *Machine, args []Term) bool {
		var pairs []Term
		for name, g := range m.globals {
			if g.value != nil {
				pairs = append(pairs, compound("-", name, g.value))
			}
		}
		return m.unify(args[0], m.sort(list(pairs), pairKey, 1, false))
	})
	m.library("nb_delete", 1, func(m *Machine, args []Term) bool {
		delete(m.globals, needAtom(args[0]))
		return true
	})
	m.library("$seed_random", 1, func(m *Machine, args []Term) bool {
		m.random = rand.New(rand.NewPCG(hashOf(m.variantKey(args[0])), 0))
		return true
	})
}

func (m *Machine) holdsDomain(t Term) bool {
	return m.hasAttributes && !m.everyVar(t, func(v *Var) bool { return !v.hasDomain() }, 0)
}

func (m *Machine) constrainedGlobal(t Term) *global {
	g := &global{copied: &bag{}}
	g.value = g.copied.copy(m, t)
	copies := m.variablesOf(list(append([]Term{g.value}, g.copied.goals...)))
	for _, v := range copies {
		v.age = -v.age // As in copyLasting.
	}
	return g
}

// copyLasting copies a term that outlives backtracking. Its variables count as older than any choice point, so that their bindings are undone.
func (m *Machine) copyLasting(t Term) Term {
	c := copier{machine: m}
	t = c.copy(t)
	for _, v := range c.copies {
		v.age = -v.age
	}
	return t
}
