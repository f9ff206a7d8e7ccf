package prolog

import (
	"math"
	"slices"

	"github.com/demonscope/demonscope/internal/syntax"
)

// core defines a built-in that a program cannot redefine.
func (m *Machine) core(name string, arity int, run builtin) {
	m.define(name, arity, definition{class: coreClass, builtin: run})
}

// library defines a built-in that gives way to the program's own definition.
func (m *Machine) library(name string, arity int, run builtin) {
	m.define(name, arity, definition{builtin: run})
}

func (m *Machine) nondeterministic(name string, arity int, run generator) {
	m.define(name, arity, definition{generator: run})
}

// each unifies t with each of items in turn.
func (m *Machine) each(t Term, items []Term) retry {
	return func() (succeeded, more bool) {
		if len(items) == 0 {
			return false, false
		}
		item := items[0]
		items = items[1:]
		return m.unify(t, item), len(items) > 0
	}
}

func defineControl(m *Machine) {
	m.core("=", 2, func(m *Machine, args []Term) bool { return m.unify(args[0], args[1]) })
	m.core("throw", 1, func(_ *Machine, args []Term) bool { panic(&exception{ball: needBound(args[0])}) })
	m.core("halt", 0, func(*Machine, []Term) bool { panic(stop{Halt{}}) })
	m.core("halt", 1, func(_ *Machine, args []Term) bool { panic(stop{Halt{int(needInt(args[0]))}}) })
	m.nondeterministic("between", 3, between)
	m.core("op", 3, defineOperators)
	m.nondeterministic("current_op", 3, func(m *Machine, args []Term) retry {
		return m.each(list(args), needList(listOf(m.operators.All(), func(op syntax.Operator) Term {
			return list([]Term{Int(op.Priority), atom(op.Type), atom(op.Name)})
		})))
	})
	m.library("set_prolog_flag", 2, setFlag)
	m.library("use_module", 1, useModule)
	m.library("use_module", 2, useModule)
	m.library("ensure_loaded", 1, useModule)
}

func between(m *Machine, args []Term) retry {
	next, high, x := needInt(args[0]), int64(math.MaxInt64), deref(args[2])
	if name, isAtom := deref(args[1]).(Atom); !isAtom || name.String() != "inf" && name.String() != "infinite" {
		high = needInt(args[1])
	}
	if !isVar(x) {
		next, high = max(next, needInt(x)), min(high, needInt(x))
	}
	return func() (succeeded, more bool) {
		value := next
		next++
		return value <= high && m.unify(x, Int(value)), value < high
	}
}

func defineOperators(m *Machine, args []Term) bool {
	priority, names := needInt(args[0]), []Term{args[2]}
	if priority < 0 || priority > syntax.MaxPriority {
		panic(domainError("operator_priority", args[0]))
	}
	if _, isList := match(args[2], atomCons, 2); isList {
		names = needList(args[2])
	}
	for _, name := range names {
		op := syntax.Operator{Priority: int(priority), Type: needAtom(args[1]).String(), Name: needAtom(name).String()}
		if op.Name == "," || op.Name == "|" {
			panic(permissionError("modify", "operator", name))
		} else if !m.operators.Define(op) {
			panic(domainError("operator_specifier", args[1]))
		}
	}
	return true
}

func setFlag(m *Machine, args []Term) bool {
	if flag := needAtom(args[0]); flag.String() != "double_quotes" {
		m.warn("the flag %s has no effect here", m.show(flag))
		return true
	}
	value := needAtom(args[1]).String()
	if !slices.Contains([]string{"codes", "chars", "atom", "string"}, value) {
		panic(domainError("flag_value", args[1]))
	}
	m.doubleQuotes = value
	return true
}

// useModule has nothing to load: the libraries that we have are always there.
func useModule(m *Machine, args []Term) bool {
	specs := []Term{needBound(args[0])}
	if _, isList := match(args[0], atomCons, 2); isList {
		specs = needList(args[0])
	}
	for _, spec := range specs {
		name, isLibrary := match(spec, atom("library"), 1)
		if !isLibrary {
			panic(permissionError("load", "file", spec).saying("cannot load " + m.show(spec) + ": a program is one file"))
		}
		if !slices.Contains([]string{"clpfd", "clp/clpfd", "lists", "apply", "between", "pairs", "aggregate"}, m.show(name[0])) {
			m.warn("there is no %s, so its predicates are unknown", m.show(spec))
		}
	}
	return true
}
