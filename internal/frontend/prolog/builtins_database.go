package prolog

func defineDatabase(m *Machine) {
	for name, atFront := range map[string]bool{"asserta": true, "assertz": false, "assert": false} {
		class := coreClass
		if name == "assert" {
			class = libraryClass
		}
		m.define(name, 1, definition{class: class, builtin: func(m *Machine, args []Term) bool {
			m.assert(args[0], atFront)
			return true
		}})
		m.library(name, 2, func(m *Machine, args []Term) bool { return m.unify(args[1], m.assert(args[0], atFront)) })
	}
	m.library("$erase", 1, func(m *Machine, args []Term) bool {
		reference, isReference := deref(args[0]).(clauseReference)
		if isReference && reference.of.dynamic {
			m.erase(reference.of, reference.clause)
		}
		return isReference && reference.of.dynamic
	})
	m.nondeterministic("clause", 3, func(m *Machine, args []Term) retry {
		return m.matchClauses(m.context(), args[0], args[1], args[2], false)
	})
	m.define("retract", 1, definition{class: coreClass, generator: func(m *Machine, args []Term) retry {
		in, clause := m.unqualify(m.context(), args[0])
		head, body := headAndBody(clause)
		return m.matchClauses(in, head, body, nil, true)
	}})
	m.define("clause", 2, definition{class: coreClass, generator: func(m *Machine, args []Term) retry {
		return m.matchClauses(m.context(), args[0], args[1], nil, false)
	}})
	m.library("$make_dynamic", 1, func(m *Machine, args []Term) bool {
		in, head := m.unqualify(m.context(), args[0])
		key, _ := needCallable(head)
		m.dynamicDefinition(in, key)
		return true
	})
	m.library("abolish", 1, func(m *Machine, args []Term) bool {
		in, spec := m.unqualify(m.context(), args[0])
		d := m.dynamicDefinition(in, needIndicator(spec))
		for _, c := range d.clauses.live() {
			m.erase(d, c)
		}
		return true
	})
}

func headAndBody(t Term) (head, body Term) {
	if rule, isRule := match(t, atomNeck, 2); isRule {
		return rule[0], rule[1]
	}
	return t, atomTrue
}

// A clauseReference is what assertz/2 and clause/3 give, and erase/1 takes.
type clauseReference struct {
	of     *definition
	clause *clause
}

func (clauseReference) isTerm() {}

func (m *Machine) assert(t Term, atFront bool) clauseReference {
	in, key, compiled := m.compileFlatFact(t)
	if compiled == nil {
		in, key, compiled = m.newCompiler(m.context(), nil, nil).compileClause(goal{term: m.copyTerm(t)})
	}
	d := m.dynamicDefinition(in, key)
	d.add(compiled, atFront)
	return clauseReference{d, compiled}
}

// compileFlatFact is the quick way for a fact whose arguments are all atomic. It gives no clause for any other term.
func (m *Machine) compileFlatFact(t Term) (*module, indicator, *clause) {
	in, fact := m.unqualify(m.context(), t)
	key, args := needCallable(fact)
	if key.name == atomNeck {
		return nil, key, nil
	}
	head := make([]pattern, len(args))
	for i, arg := range args {
		head[i].constant = deref(arg)
		if is[*Var](head[i].constant) || is[*Struct](head[i].constant) {
			return nil, key, nil
		}
	}
	return in, key, &clause{head: head, key: firstKey(args)}
}

// dynamicDefinition makes key dynamic if the program has not defined it, and refuses if it is static.
func (m *Machine) dynamicDefinition(in *module, key indicator) *definition {
	p := m.resolve(in, key)
	d := p.definition
	if d == nil || !d.dynamic || !p.isOwn() && p.imported == nil {
		if p.imported == nil || d == nil || p.inherited {
			d = m.own(in, key)
		}
		if d.file != nil && !d.dynamic {
			panic(m.staticError(key))
		}
		d.dynamic = true
	}
	return d.stored()
}

// stored returns the definition that has the clauses.
func (d *definition) stored() *definition {
	if d.table != nil {
		return d.table.implementation.definition
	}
	return d
}

func (m *Machine) staticError(key indicator) *exception {
	name := m.show(key.term())
	return permissionError("modify", "static_procedure", key.term()).saying(
		"cannot change " + name + ", which is static; declare it with :- dynamic " + name + ".")
}

// matchClauses is clause/2, with a reference clause/3, and with erase, retract/1.
func (m *Machine) matchClauses(in *module, head, body, reference Term, erase bool) retry {
	in, head = m.unqualify(in, head)
	key, args := needCallable(head)
	d := m.visible(in, key)
	switch {
	case d == nil && (isControl(key) || m.resolve(in, key).isCore()):
		panic(permissionError("access", "private_procedure", key.term()))
	case d == nil:
		return m.each(head, nil)
	case erase && !d.dynamic:
		panic(m.staticError(key))
	}
	d = d.stored()
	first, generation := firstKey(args), m.generation
	clauses := skipMismatches(d.candidates(first, args), first, generation)
	return func() (succeeded, more bool) {
		if len(clauses) == 0 {
			return false, false
		}
		c, slots := clauses[0], make([]Term, clauses[0].slots)
		clauses = skipMismatches(clauses[1:], first, generation)
		succeeded = (!erase || c.erasedAt == 0) && (reference == nil || m.unify(reference, clauseReference{d, c})) && m.unifyPatterns(c.head, args, slots) &&
			(c.body == nil && m.unify(body, atomTrue) || c.body != nil && m.unifyPattern(c.body, body, slots)) && m.wake()
		if succeeded && erase {
			m.erase(d, c)
		}
		return succeeded, len(clauses) > 0
	}
}
