package prolog

func defineDatabase(m *Machine) {
	assert := func(atFront bool) builtin {
		return func(m *Machine, args []Term) bool {
			copied := m.copyTerm(args[0], nil)
			head, _ := headAndBody(copied)
			key, _ := needCallable(head)
			m.dynamicDefinition(key)
			m.addClause(&compiler{machine: m}, goal{term: copied}, atFront)
			return true
		}
	}
	m.core("asserta", 1, assert(true))
	m.core("assertz", 1, assert(false))
	m.library("assert", 1, assert(false))
	m.define("retract", 1, definition{class: coreClass, generator: func(m *Machine, args []Term) retry {
		head, body := headAndBody(args[0])
		return m.matchClauses(head, body, true)
	}})
	m.define("clause", 2, definition{class: coreClass, generator: func(m *Machine, args []Term) retry {
		return m.matchClauses(args[0], args[1], false)
	}})
	m.library("dynamic", 1, func(m *Machine, args []Term) bool {
		m.declareDynamic(args[0], 0)
		return true
	})
	m.library("$make_dynamic", 1, func(m *Machine, args []Term) bool {
		key, _ := needCallable(args[0])
		m.dynamicDefinition(key)
		return true
	})
}

func headAndBody(t Term) (head, body Term) {
	if rule, isRule := match(t, atomNeck, 2); isRule {
		return rule[0], rule[1]
	}
	return t, atomTrue
}

// dynamicDefinition makes key dynamic if the program has not defined it, and refuses if it is static.
func (m *Machine) dynamicDefinition(key indicator) {
	if d := m.own(key, false); len(d.clauses.all()) == 0 {
		d.dynamic = true
	} else if !d.dynamic {
		panic(m.staticError(key))
	}
}

func (m *Machine) staticError(key indicator) *exception {
	name := m.show(key.term())
	return permissionError("modify", "static_procedure", key.term()).saying(
		"cannot change " + name + ", which is static; declare it with :- dynamic " + name + ".")
}

func (m *Machine) declareDynamic(spec Term, depth int) {
	m.descend(depth)
	switch g := (goal{term: needBound(spec)}); {
	case g.is("/", 2):
		m.own(indicator{needAtom(g.arg(0).term), needCount(g.arg(1).term)}, false).dynamic = true
	case g.is(",", 2), g.is(atomCons.String(), 2):
		m.declareDynamic(g.arg(0).term, depth+1)
		m.declareDynamic(g.arg(1).term, depth+1)
	case g.term != Term(atomNil):
		panic(typeError("predicate_indicator", spec))
	}
}

// matchClauses is clause/2, and with erase, retract/1.
func (m *Machine) matchClauses(head, body Term, erase bool) retry {
	key, args := needCallable(head)
	p := m.resolve(key, false)
	switch {
	case isControl(key) || p.isCore():
		panic(permissionError("access", "private_procedure", key.term()))
	case !m.userDefines(key):
		return m.each(head, nil)
	case erase && !p.dynamic:
		panic(m.staticError(key))
	}
	d, first, generation := p.definition, firstKey(args), m.generation
	clauses := skipMismatches(d.candidates(first), first, generation)
	return func() (succeeded, more bool) {
		if len(clauses) == 0 {
			return false, false
		}
		c, slots := clauses[0], make([]Term, clauses[0].slots)
		clauses = skipMismatches(clauses[1:], first, generation)
		succeeded = (!erase || c.erasedAt == 0) && m.unifyPatterns(c.head, args, slots) &&
			m.unify(body, m.build(&c.body, slots)) && m.wake()
		if succeeded && erase {
			m.erase(d, c)
		}
		return succeeded, len(clauses) > 0
	}
}
