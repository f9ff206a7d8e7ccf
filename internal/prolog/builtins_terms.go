package prolog

import (
	"cmp"
	"slices"
)

func is[T Term](t Term) bool {
	_, is := t.(T)
	return is
}

func defineTerms(m *Machine) {
	for name, test := range map[string]func(Term) bool{
		"var": is[*Var], "atom": is[Atom], "integer": is[Int], "float": is[Float], "compound": is[*Struct],
		"nonvar":   func(t Term) bool { return !is[*Var](t) },
		"number":   func(t Term) bool { return is[Int](t) || is[Float](t) },
		"atomic":   func(t Term) bool { return !is[*Var](t) && !is[*Struct](t) },
		"callable": func(t Term) bool { return is[Atom](t) || is[*Struct](t) },
	} {
		m.define(name, 1, definition{class: testClass, builtin: func(_ *Machine, args []Term) bool { return test(deref(args[0])) }})
	}
	m.library("string", 1, func(_ *Machine, args []Term) bool { return is[String](deref(args[0])) })
	m.library("is_list", 1, func(_ *Machine, args []Term) bool { return walkList(args[0], func(Term) {}) == Term(atomNil) })
	m.library("ground", 1, func(m *Machine, args []Term) bool { return len(m.variablesOf(args[0])) == 0 })
	m.library("term_variables", 2, func(m *Machine, args []Term) bool {
		return m.unify(args[1], listOf(m.variablesOf(args[0]), func(v *Var) Term { return v }))
	})
	m.core("compare", 3, func(m *Machine, args []Term) bool {
		return m.unify(args[0], atom([...]string{"<", "=", ">"}[1+cmp.Compare(m.compare(args[1], args[2]), 0)]))
	})
	m.core("functor", 3, functor)
	m.core("=..", 2, univ)
	m.define("arg", 3, definition{class: coreClass, generator: arg})
	m.core("copy_term", 2, func(m *Machine, args []Term) bool {
		var copies bag
		copies.add(m, args[0])
		return m.unify(list(args[1:]), copies.empty(m))
	})
	m.library("copy_term_nat", 2, func(m *Machine, args []Term) bool { return m.unify(args[1], m.copyTerm(args[0], nil)) })
}

func (m *Machine) freshTerms(count int) []Term {
	m.reserve(count)
	terms := make([]Term, count)
	for i := range terms {
		m.step()
		terms[i] = m.newVar()
	}
	return terms
}

// join is the inverse of taking a term apart into a name and arguments.
func join(name Term, args []Term) Term {
	if name = needBound(name); is[*Struct](name) {
		panic(typeError("atomic", name))
	} else if len(args) == 0 {
		return name
	}
	return &Struct{needAtom(name), args}
}

func functor(m *Machine, args []Term) bool {
	switch t := deref(args[0]).(type) {
	case *Var:
		return m.unify(t, join(args[1], m.freshTerms(needCount(args[2]))))
	case *Struct:
		return m.unify(args[1], t.name) && m.unify(args[2], Int(len(t.args)))
	default:
		return m.unify(args[1], t) && m.unify(args[2], Int(0))
	}
}

func univ(m *Machine, args []Term) bool {
	switch t := deref(args[0]).(type) {
	case *Var:
		parts := needList(args[1])
		if len(parts) == 0 {
			panic(domainError("non_empty_list", args[1]))
		}
		return m.unify(t, join(parts[0], slices.Clip(parts[1:])))
	case *Struct:
		return m.unify(args[1], cons(t.name, list(t.args)))
	default:
		return m.unify(args[1], cons(t, atomNil))
	}
}

func arg(m *Machine, args []Term) retry {
	index, s, value := args[0], need[*Struct](args[1], "compound"), args[2]
	next, last := int64(1), int64(len(s.args))
	if !isVar(index) {
		next, last = max(next, needInt(index)), min(last, needInt(index))
	}
	return func() (succeeded, more bool) {
		i := next
		next++
		return i <= last && m.unify(index, Int(i)) && m.unify(value, s.args[i-1]), i < last
	}
}
