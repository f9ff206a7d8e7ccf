package prolog

import (
	"cmp"
	"maps"
	"slices"
)

func defineDeclarations(m *Machine) {
	for name, declare := range map[string]func(*definition){
		"dynamic":       func(d *definition) { d.dynamic = true },
		"thread_local":  func(d *definition) { d.dynamic = true },
		"multifile":     func(d *definition) { d.multifile = true },
		"discontiguous": func(*definition) {}, // Clauses may stand in any order, but now there may also be none.
	} {
		m.library(name, 1, func(m *Machine, args []Term) bool {
			m.eachDeclared(args[0], func(in *module, spec Term) { declare(m.own(in, needIndicator(spec))) })
			return true
		})
	}
	m.library("meta_predicate", 1, func(m *Machine, args []Term) bool {
		m.eachDeclared(args[0], m.declareMeta)
		return true
	})
	m.library("export", 1, func(m *Machine, args []Term) bool {
		m.eachDeclared(args[0], func(in *module, spec Term) { in.exports = append(in.exports, needIndicator(spec)) })
		return true
	})
	m.library("import", 1, func(m *Machine, args []Term) bool {
		m.eachDeclared(args[0], func(from *module, spec Term) {
			key := needIndicator(spec)
			m.importInto(m.context(), key.name, m.resolve(from, key))
		})
		return true
	})
	m.library("$predicates", 3, listPredicates)
	m.library("$predicate_properties", 2, func(m *Machine, args []Term) bool {
		in, head := m.unqualify(m.context(), args[0])
		key, _ := needCallable(head)
		return m.unify(args[1], list(m.propertiesOf(m.resolve(in, key))))
	})
	m.library("$modules", 1, func(m *Machine, args []Term) bool {
		names := listOf(slices.Collect(maps.Keys(m.byName)), func(name Atom) Term { return name })
		return m.unify(args[0], m.sort(names, func(t Term) Term { return t }, 1, false))
	})
}

// eachDeclared visits the items of a declaration, each with its module. It passes over options after "as".
func (m *Machine) eachDeclared(specs Term, visit func(in *module, spec Term)) {
	var walk func(in *module, specs Term, depth int)
	walk = func(in *module, specs Term, depth int) {
		m.descend(depth)
		for _, spec := range m.itemsOf(specs) {
			switch g := (goal{term: spec}); {
			case g.is(":", 2):
				walk(m.moduleNamed(needAtom(g.arg(0).term)), g.arg(1).term, depth+1)
			case g.is("as", 2):
				walk(in, g.arg(0).term, depth+1)
			default:
				visit(in, spec)
			}
		}
	}
	walk(m.context(), specs, 0)
}

func (m *Machine) declareMeta(in *module, spec Term) {
	key, args := needCallable(spec)
	meta := make([]bool, len(args))
	for i, arg := range args {
		g := goal{term: deref(arg)}
		meta[i] = is[Int](g.term) || g.is(":", 0) || g.is("^", 0) || g.is("//", 0)
	}
	m.own(in, key).meta = meta
}

// listPredicates is '$predicates'(Module, Name, Indicators), for the program's predicates that are visible in a module.
func listPredicates(m *Machine, args []Term) bool {
	var keys []indicator
	name, isNamed := deref(args[1]).(Atom)
	for key, p := range m.moduleNamed(needAtom(args[0])).predicates {
		if (!isNamed || key.name == name) && p.definition != nil && !p.inherited && !p.hidden && len(p.stored().clauses.all()) > 0 {
			keys = append(keys, key)
		}
	}
	slices.SortFunc(keys, func(a, b indicator) int { return cmp.Or(compareSimple(a.name, b.name), a.arity-b.arity) })
	return m.unify(args[2], listOf(keys, indicator.term))
}

func (m *Machine) propertiesOf(p *predicate) (properties []Term) {
	note := func(holds bool, property Term) {
		if holds {
			properties = append(properties, property)
		}
	}
	if p.definition == nil || p.inherited {
		for _, name := range []string{"defined", "visible", "static", "built_in", "system"} {
			note(p.inherited || isControl(p.key), atom(name))
		}
		return properties
	}
	note(true, atom("defined"))
	note(true, atom("visible"))
	note(p.dynamic, atom("dynamic"))
	note(!p.dynamic, atom("static"))
	note(p.multifile, atom("multifile"))
	note(p.table != nil, atom("tabled"))
	note(slices.Contains(p.module.exports, p.key) && p.isOwn(), atom("exported"))
	note(!p.isOwn(), compound("imported_from", p.module.name))
	note(true, compound("number_of_clauses", Int(len(p.stored().clauses.all())-p.stored().clauses.erased)))
	return properties
}
