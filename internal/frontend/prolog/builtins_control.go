package prolog

import (
	"math"

	"github.com/demonscope/demonscope/internal/base/syntax"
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

// shortcut gives a generator or a library's clauses a way to answer some calls at once.
func (m *Machine) shortcut(name string, arity int, run shortcut) {
	m.system.predicates[indicator{atom(name), arity}].shortcut = run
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
	m.core("throw", 1, throw)
	m.core("halt", 0, func(m *Machine, _ []Term) bool { return m.halt(0) })
	m.core("halt", 1, func(m *Machine, args []Term) bool { return m.halt(int(needInt(args[0]))) })
	m.nondeterministic("between", 3, between)
	m.core("op", 3, defineOperators)
	m.nondeterministic("current_op", 3, func(m *Machine, args []Term) retry {
		return m.each(list(args), needList(listOf(m.operators.All(), func(op syntax.Operator) Term {
			return list([]Term{Int(op.Priority), atom(op.Type), atom(op.Name)})
		})))
	})
	m.library("strip_module", 3, func(m *Machine, args []Term) bool {
		in, plain := m.context().name, deref(args[0])
		for parts, is := match(plain, atomColon, 2); is && isAtom(parts[0]); parts, is = match(plain, atomColon, 2) {
			m.step()
			in, plain = needAtom(parts[0]), deref(parts[1])
		}
		return m.unify(args[1], in) && m.unify(args[2], plain)
	})
	m.library("$choice_count", 1, func(m *Machine, args []Term) bool { return m.unify(args[0], Int(len(m.choices))) })
	m.library("$push_cleanup", 1, func(m *Machine, args []Term) bool {
		needCallable(args[0])
		m.cleanups = append(m.cleanups, len(m.choices))
		m.pushChoice(cleanupChoice, continuation{})
		m.saved = append(m.saved, compound("ignore", m.qualified(args[0])))
		return true
	})
	m.library("$describe", 2, func(m *Machine, args []Term) bool { return m.unify(args[1], String(m.describeBall(args[0], ""))) })
	m.library("$copy_lambda", 3, copyLambda)
}

// throw keeps the origin of a ball that has just been caught.
func throw(m *Machine, args []Term) bool {
	e := &exception{ball: needBound(args[0])}
	if m.caught != nil && is[*Struct](e.ball) && m.caught.ball == e.ball {
		e.origin, e.callers = m.caught.origin, m.caught.callers
	}
	panic(e)
}

// copyLambda is '$copy_lambda'(Free, Lambda, Copy): the copy shares only the variables of Free.
func copyLambda(m *Machine, args []Term) bool {
	c := copier{machine: m, sharesGround: true}
	c.onAttributed = func(original, _ *Var) {
		if at := m.at.site; original.hasDomain() && at != nil && !m.warnedOfLambda[at.origin()] {
			m.warnedOfLambda[at.origin()] = true
			name := original.attributes.domain.Name()
			if at.goal == (indicator{atom("foreach"), 2}) {
				m.warn("foreach/2 runs its goal on a copy of %s, so what that posts is lost; use maplist/2 instead", name)
			} else {
				m.warn("this lambda copies %s without its constraints; to share a variable V, write {V}/[...]>>...", name)
			}
		}
	}
	m.eachVar(args[0], c.keep)
	return m.unify(args[2], c.copy(args[1]))
}

func between(m *Machine, args []Term) retry {
	if is[BigInt](deref(args[0])) || is[BigInt](deref(args[1])) || is[BigInt](deref(args[2])) {
		m.pending = append(m.pending, compound("$between", args[0], args[1], args[2]))
		return func() (succeeded, more bool) { return true, false }
	}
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
		return value <= high && m.unify(x, m.integer(value)), value < high
	}
}
