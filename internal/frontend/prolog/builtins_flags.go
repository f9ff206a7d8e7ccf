package prolog

import (
	"maps"
	"math"
	"slices"
)

func defaultFlags() map[string]Term {
	return map[string]Term{
		"bounded": atomFalse, "max_integer": Int(math.MaxInt64), "min_integer": Int(math.MinInt64),
		"integer_rounding_function": atom("toward_zero"), "max_arity": atom("unbounded"), "unknown": atomError,
		"occurs_check": atomFalse, "prefer_rationals": atomFalse, "iso": atomFalse, "demonscope": atomTrue,
	}
}

func defineFlags(m *Machine) {
	m.library("set_prolog_flag", 2, setFlag)
	m.library("create_prolog_flag", 3, func(m *Machine, args []Term) bool {
		m.flags[needAtom(args[0]).String()] = m.copyTerm(args[1])
		return true
	})
	m.nondeterministic("current_prolog_flag", 2, func(m *Machine, args []Term) retry {
		flags := maps.Clone(m.flags)
		flags["double_quotes"], flags["dialect"], flags["stack_limit"] = atom(m.doubleQuotes), atom(m.dialect.system), Int(m.MaxMemory)
		var pairs []Term
		for _, name := range slices.Sorted(maps.Keys(flags)) {
			if isVar(args[0]) || needAtom(args[0]).String() == name {
				pairs = append(pairs, cons(atom(name), m.copyTerm(flags[name])))
			}
		}
		return m.each(cons(args[0], args[1]), pairs)
	})
	m.library("style_check", 1, func(m *Machine, args []Term) bool {
		for _, item := range m.itemsOf(args[0]) {
			if g := (goal{term: item}); (g.is("-", 1) || g.is("+", 1)) && g.arg(0).is("singleton", 0) {
				m.allowsSingletons = g.is("-", 1)
			}
		}
		return true
	})
}

func setFlag(m *Machine, args []Term) bool {
	name, value := needAtom(args[0]).String(), needBound(args[1])
	oneOf := func(values ...string) string {
		if !isAtom(value) || !slices.Contains(values, needAtomic(value)) {
			panic(domainError("flag_value", compound("+", args[0], value)))
		}
		return needAtomic(value)
	}
	switch name {
	case "double_quotes":
		m.doubleQuotes = oneOf("codes", "chars", "atom", "string")
	case "unknown":
		oneOf("error", "fail")
	case "single_var_warnings":
		m.allowsSingletons = oneOf("on", "off") == "off"
	case "bounded", "max_integer", "min_integer", "integer_rounding_function", "max_arity", "dialect":
		panic(permissionError("modify", "flag", args[0]))
	case "stack_limit":
		m.raiseMemoryLimit(needInt(m.evaluate(value, 0)))
	case "optimise", "verbose", "toplevel_print_options", "answer_write_options", "debugger_write_options", "generate_debug_info",
		"discontiguous_warnings", "redefine_warnings", "encoding", "gc", "autoload", "table_space", "last_call_optimisation":
		// These change no answer.
	case "occurs_check", "prefer_rationals", "iso":
		if value != Term(atomFalse) {
			m.warn("the flag %s has no effect here", name)
		}
		return true
	default:
		if m.flags[name] == nil {
			m.warn("the flag %s has no effect here", m.show(args[0]))
		}
	}
	m.flags[name] = m.copyTerm(value)
	return true
}
