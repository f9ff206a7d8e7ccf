package prolog

import (
	"cmp"
	"slices"
)

func is[T Term](t Term) bool {
	_, is := t.(T)
	return is
}

func isAtom(t Term) bool { return is[Atom](deref(t)) }

func defineTerms(m *Machine) {
	for name, test := range map[string]func(Term) bool{
		"var": is[*Var], "atom": is[Atom], "integer": isInteger, "float": is[Float], "compound": is[*Struct],
		"nonvar":   func(t Term) bool { return !is[*Var](t) },
		"number":   isNumber,
		"atomic":   func(t Term) bool { return !is[*Var](t) && !is[*Struct](t) },
		"callable": func(t Term) bool { return is[Atom](t) || is[*Struct](t) },
	} {
		m.define(name, 1, definition{class: testClass, builtin: func(_ *Machine, args []Term) bool { return test(deref(args[0])) }})
	}
	m.library("string", 1, func(_ *Machine, args []Term) bool { return is[String](deref(args[0])) })
	m.library("is_list", 1, func(_ *Machine, args []Term) bool { return walkList(args[0], func(Term) {}) == Term(atomNil) })
	m.library("ground", 1, func(m *Machine, args []Term) bool { return m.isGround(args[0]) })
	m.library("term_variables", 2, func(m *Machine, args []Term) bool {
		return m.unify(args[1], listOf(m.variablesOf(args[0]), func(v *Var) Term { return v }))
	})
	orderNames := [...]Atom{atom("<"), atom("="), atom(">")}
	m.core("compare", 3, func(m *Machine, args []Term) bool {
		return m.unify(args[0], orderNames[1+cmp.Compare(m.compare(args[1], args[2]), 0)])
	})
	m.core("functor", 3, functor)
	m.core("=..", 2, univ)
	m.define("arg", 3, definition{class: coreClass, generator: arg})
	m.shortcut("arg", 3, func(m *Machine, args []Term) (succeeded, decided bool) {
		index, isInt := deref(args[0]).(Int)
		s, isStruct := deref(args[1]).(*Struct)
		decided = isInt && isStruct
		return decided && index >= 1 && int(index) <= len(s.args) && m.unify(args[2], s.args[index-1]), decided
	})
	m.library("=@=", 2, func(m *Machine, args []Term) bool { return m.variantKey(args[0]) == m.variantKey(args[1]) })
	m.library("same_term", 2, func(_ *Machine, args []Term) bool {
		return deref(args[0]) == deref(args[1]) || sameBigInt(deref(args[0]), deref(args[1]))
	})
	m.library("term_hash", 2, func(m *Machine, args []Term) bool {
		const limit = 1 << 24
		return !m.isGround(args[0]) || m.unify(args[1], Int(hashOf(m.variantKey(args[0]))%limit))
	})
	m.library("$new_set", 1, func(m *Machine, args []Term) bool { return m.unify(args[0], &variantSet{map[string]bool{}}) })
	m.library("$add_variant", 2, func(m *Machine, args []Term) bool {
		return need[*variantSet](args[0], "set").add(m.variantKey(args[1]))
	})
	m.library("unifiable", 3, func(m *Machine, args []Term) bool {
		bindings, unifies := m.unifier(args[0], args[1])
		return unifies && m.unify(args[2], list(bindings))
	})
	m.library("cyclic_term", 1, func(m *Machine, args []Term) bool {
		thrown := m.guard(func() { m.eachVar(args[0], func(*Var) {}) })
		if ended, isStop := thrown.(stop); isStop {
			panic(ended)
		}
		return thrown != nil
	})
	m.core("copy_term", 2, func(m *Machine, args []Term) bool {
		return m.unify(args[1], m.duplicate(args[0]))
	})
	m.library("copy_term_nat", 2, func(m *Machine, args []Term) bool { return m.unify(args[1], m.copyTerm(args[0])) })
}

// duplicate copies a term with its attributes and domains.
func (m *Machine) duplicate(t Term) Term {
	var copies bag
	t = copies.copy(m, t)
	copies.empty(m)
	return t
}

// unifier lists the bindings that unifying two terms would make, the latest first, and makes none.
func (m *Machine) unifier(a, b Term) (bindings []Term, unifies bool) {
	trail, boundary, woken := len(m.trail), m.boundary, m.woken
	m.boundary, m.woken = m.age, nil
	defer func() {
		m.unbindTo(trail)
		m.boundary, m.woken = boundary, woken
	}()
	unifies = m.unify(a, b)
	for _, entry := range slices.Backward(m.trail[trail:]) {
		bindings = append(bindings, compound("=", entry.variable, entry.variable.value))
	}
	return bindings, unifies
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
	name = needBound(name)
	if is[*Struct](name) {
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
