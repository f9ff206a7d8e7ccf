package oracle

import (
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

var relations = map[string]string{"eq": "#=", "ne": `#\=`, "le": "#=<", "lt": "#<", "ge": "#>=", "gt": "#>"}

var functions = map[string]string{
	"int_plus": "+", "int_minus": "-", "int_negate": "-", "bool2int": "+", "int_times": "*",
	"int_div": "//", "int_mod": "rem", "int_max": "max", "int_min": "min", "int_abs": "abs",
}

// flatZinc has the builtins whose names follow a scheme, and the _reif and _imp forms of any constraint.
func flatZinc(name string, arity int) meaning {
	at := max(strings.LastIndex(name, "_"), 0)
	stem, suffix := name[:at], name[min(at+1, len(name)):]
	switch relation := relations[suffix]; {
	case suffix == "reif" || suffix == "imp":
		return reified(stem, arity, suffix == "imp")
	case relation != "" && (stem == "int" || stem == "bool") && arity == 2:
		return func(a arguments) bool { return a.relates(a.int(1), relation, a.int(2)) }
	case relation != "" && (stem == "int_lin" || stem == "bool_lin") && arity == 3:
		return func(a arguments) bool { return a.compare(a.sum(a.items(1), a.items(2)), relation, a.value(a.term(3))) }
	case functions[name] != "":
		return func(a arguments) bool { return a.isResultOf(functions[name]) }
	case name == "int_pow" || name == "int_pow_fixed":
		return truncatedPower
	}
	return nil
}

func reified(functor string, arity int, half bool) meaning {
	plain := meaningOf(functor, arity-1)
	if plain == nil {
		return nil
	}
	return func(a arguments) bool {
		holds, truth := plain(arguments{a.judge, functor, a.terms[:arity-1]}), a.truth(arity)
		return holds == truth || half && holds
	}
}

// isResultOf reports whether the last argument is a function of the others.
func (a arguments) isResultOf(function string) bool {
	last := len(a.terms) - 1
	return a.compare(a.value(blocks.Compound(function, a.terms[:last]...)), "#=", a.value(a.terms[last]))
}

func truncatedPower(a arguments) bool {
	if a.int(2) < 0 && max(a.int(1), -a.int(1)) > 1 {
		return a.int(3) == 0
	}
	return a.isResultOf("^")
}
