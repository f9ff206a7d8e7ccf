package flatzinc

// A Synonym is a name of the user's that the trace does not have, because the compiler has
// made the variable one with another, or has found its value.
type Synonym struct {
	Name string
	// Of is the variable's name in the trace, or "" if it is the constant Value.
	Of    string
	Value int64
}

// An alias is a declaration that gives a variable or a constant another name.
type alias struct {
	declared variable
	of       value
}

// Synonyms lists them in no particular order.
func (m *Model) Synonyms(provenance Provenance) (synonyms []Synonym) {
	m = provenance.described(m)
	in := &instance{Model: m, sources: newSources(provenance.Files), original: m.findCopies()}
	n := in.newNamer(provenance)
	n.nameAll()
	seen := map[string]bool{}
	for _, name := range n.names {
		seen[name] = true
	}
	add := func(name string, v value) {
		switch {
		case seen[name] || !isUsersName(name):
		case v.isVar:
			synonyms = append(synonyms, Synonym{Name: name, Of: n.names[v.number]})
		case v.kind <= boolKind:
			synonyms = append(synonyms, Synonym{Name: name, Value: v.number})
		}
		seen[name] = true
	}
	for i := range m.aliases {
		add(n.declaredName(&m.aliases[i].declared), m.aliases[i].of)
	}
	for _, l := range n.listed {
		add(l.name(n.sources.enums), l.value)
	}
	return synonyms
}

// FoundInconsistent reports whether the model is what MiniZinc writes when it has found by itself that there is no solution.
func (m *Model) FoundInconsistent() bool {
	return len(m.variables) == 0 && m.isFalse()
}
