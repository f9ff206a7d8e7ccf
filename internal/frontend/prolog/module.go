package prolog

// A module is a table of predicates. The library is two of them: the system's, and one with what SICStus Prolog adds or changes.
type module struct {
	name       Atom
	predicates map[indicator]*predicate
	exports    []indicator
	isLibrary  bool
	// unloaded has the source of a library's predicates that are not compiled yet, by name.
	unloaded map[string][]string
}

// A predicate is a name in a module. It has the library's definition, or an
// imported one, until the module gives it one of its own.
type predicate struct {
	key indicator
	*definition
	inherited bool // The definition is the library's, and the name the program's.
	home      *module
	imported  *predicate
}

func (p *predicate) isCore() bool { return p.definition != nil && p.class != libraryClass }

func (p *predicate) isOwn() bool { return p.definition != nil && p.module == p.home }

type modules struct {
	system, sicstus, user *module
	byName                map[Atom]*module
}

func newModule(name Atom, isLibrary bool) *module {
	return &module{name: name, isLibrary: isLibrary, predicates: map[indicator]*predicate{}}
}

func newModules() modules {
	user := newModule(atom("user"), false)
	return modules{newModule(atom("system"), true), newModule(atom("sicstus"), true), user, map[Atom]*module{user.name: user}}
}

// moduleNamed makes the module if it is new. So lists:append/3 finds the library's, by way of an empty module.
func (s *modules) moduleNamed(name Atom) *module {
	if s.byName[name] == nil {
		s.byName[name] = newModule(name, false)
	}
	return s.byName[name]
}

// context is the module of the user's running goal. Libraries have none of their own.
func (m *Machine) context() *module {
	if m.at.site == nil || m.at.site.module == nil {
		return m.user
	}
	return m.at.site.module
}

// unqualify takes the modules off M:Term. The innermost wins.
func (m *Machine) unqualify(in *module, t Term) (*module, Term) {
	for {
		parts, isQualified := match(t, atomColon, 2)
		if !isQualified {
			return in, deref(t)
		}
		m.step()
		in, t = m.moduleNamed(need[Atom](parts[0], "module")), parts[1]
	}
}

// qualified gives a goal the running goal's module, so that it can be called from anywhere.
func (m *Machine) qualified(goal Term) Term {
	if _, isQualified := match(goal, atomColon, 2); isQualified {
		return goal
	}
	return &Struct{atomColon, []Term{m.context().name, goal}}
}

func (m *Machine) qualifyArgs(meta []bool, args []Term) {
	for i, isMeta := range meta {
		if isMeta {
			args[i] = m.qualified(args[i])
		}
	}
}

// resolve returns the predicate that a call in a module means, defined or not.
func (m *Machine) resolve(in *module, key indicator) *predicate {
	p := in.predicates[key]
	if p == nil {
		p = &predicate{key: key, home: in}
		in.predicates[key] = p
	}
	// A library's calls are linked when they run, so that only what is used gets compiled.
	if core := m.system.predicates[key]; p.definition == nil && (!in.isLibrary || core != nil && core.isCore()) {
		m.link(p)
	}
	return p
}

// link looks for a definition among the imports, then in the library, then in the module user.
func (m *Machine) link(p *predicate) bool {
	if p.imported != nil && (p.imported.definition != nil || m.link(p.imported)) {
		p.definition, p.inherited = p.imported.definition, p.imported.inherited
		return true
	}
	first, second := m.system, m.sicstus
	if p.home == m.sicstus || p.home != m.system && m.followsSICStus() {
		first, second = second, first
	}
	for _, library := range []*module{first, second} {
		m.loadLibrary(library, p.key.name.String())
		if found := library.predicates[p.key]; found != nil && found.isOwn() {
			p.definition, p.inherited = found.definition, !p.home.isLibrary
			return true
		}
	}
	if global := m.user.predicates[p.key]; global != nil && !p.home.isLibrary {
		p.definition = global.definition
	}
	return p.definition != nil
}

// visible returns the program's definition that a call in a module would run, or nil.
func (m *Machine) visible(in *module, key indicator) *definition {
	if p := m.resolve(in, key); !p.inherited {
		return p.definition
	}
	return nil
}

func (m *Machine) userDefines(key indicator) bool {
	p := m.user.predicates[key]
	return p != nil && (p.definition != nil || p.imported != nil && m.link(p)) && !p.inherited
}

// own returns a definition that clauses can be added to. It hides the library's or an imported one.
func (m *Machine) own(in *module, key indicator) *definition {
	p := m.resolve(in, key)
	if p.isCore() || isControl(key) {
		panic(permissionError("modify", "static_procedure", key.term()))
	}
	if !p.isOwn() {
		m.redefine(p)
	}
	return p.definition
}

// redefine gives p a new, empty definition, also where it has been imported.
func (m *Machine) redefine(p *predicate) {
	if p.home == m.user && !p.isOwn() {
		m.defined = append(m.defined, p.key)
	}
	old := p.definition
	p.definition, p.inherited, p.imported = &definition{module: p.home}, false, nil
	if p.home == m.system {
		p.shortcut = listShortcut(p.key)
	}
	if old == nil || p.home.isLibrary {
		return
	}
	for _, other := range m.byName {
		if q := other.predicates[p.key]; q != nil && !q.isOwn() && q.definition == old {
			q.definition, q.inherited = nil, false // The next call links it anew.
		}
	}
}

// importInto makes a predicate visible in a module under a name, unless the module has its own.
func (m *Machine) importInto(in *module, name Atom, exported *predicate) {
	key := indicator{name, exported.key.arity}
	p := m.resolve(in, key)
	for link := exported; link != nil; link = link.imported {
		if link == p {
			return
		}
	}
	switch {
	case p.isOwn(), p.isCore():
	case p.imported != nil && p.definition != nil && exported.definition != nil && p.definition != exported.definition:
		m.warn("%s is already imported from %s, so the one of %s is left out", m.show(key.term()), p.imported.home.name, exported.home.name)
	default:
		p.imported, p.definition, p.inherited = exported, nil, false
		m.link(p)
	}
}
