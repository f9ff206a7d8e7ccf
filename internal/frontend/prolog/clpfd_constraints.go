package prolog

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// kernelSpelling returns the kernel's name for one of SICStus Prolog's connectives, and any other name as it is.
func kernelSpelling(name string) string {
	switch name {
	case "#<=>":
		return "#<==>"
	case "#=>":
		return "#==>"
	case "#<=":
		return "#<=="
	}
	return name
}

func defineConstraints(m *Machine) {
	m.posters = map[indicator]func(*fd.Posting){}
	for _, d := range constraint.Definitions() {
		key := indicator{atom(d.Functor), d.Arity}
		m.posters[key] = d.Post
		m.library(d.Functor, d.Arity, constraintBuiltin(key, d.Post))
	}
	for _, name := range []string{"#<=>", "#=>", "#<="} {
		key := indicator{atom(kernelSpelling(name)), 2}
		post := constraintBuiltin(key, m.posters[key])
		m.library(name, 2, func(m *Machine, args []Term) bool {
			m.refuseMistypedComparison(name, args)
			return post(m, args)
		})
	}
	defineDomains(m)
	defineResiduals(m)
	defineDemons(m)
}

func constraintBuiltin(key indicator, post func(*fd.Posting)) builtin {
	general := func(m *Machine, args []Term) bool {
		goal := &Struct{key.name, args}
		return m.postInProlog(goal) || m.postGoal(goal, post)
	}
	var shortcut func(m *Machine, args []Term) (holds, decided bool)
	if accepts := constraintOrders(key); accepts != 0 {
		shortcut = func(m *Machine, args []Term) (holds, decided bool) { return m.compareDirectly(key.name, accepts, args) }
	} else if key == (indicator{atom("element"), 3}) {
		shortcut = pickElement
	} else {
		return general
	}
	return func(m *Machine, args []Term) bool {
		if holds, decided := shortcut(m, args); decided {
			return holds
		}
		return general(m, args)
	}
}

// pickElement does element/3 by unification where the index is a plain integer. Programs use that in
// place of nth1/3, and the result is then the entry itself, under its own name.
func pickElement(m *Machine, args []Term) (holds, decided bool) {
	index, isInt := deref(args[0]).(Int)
	if !isInt || index < 1 || m.ownerOf(deref(args[0])) != nil {
		return false, false
	}
	cell, isCell := match(args[1], atomCons, 2)
	for ; isCell && index > 1; index-- {
		m.step()
		cell, isCell = match(cell[1], atomCons, 2)
	}
	if result, isVar := deref(args[2]).(*Var); !isCell || !isVar || result.hasDomain() || !is[*Var](deref(cell[0])) && !isInteger(deref(cell[0])) {
		return false, false
	}
	return m.unify(args[2], cell[0]), true
}
