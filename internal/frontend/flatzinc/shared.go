package flatzinc

import (
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// A Definition is the constraint that gives an introduced variable the value of a subexpression.
// It requires nothing, and has the line of the first constraint item that has that subexpression.
type Definition struct {
	Origin    blocks.Origin
	Predicate string
}

// SharedDefinitions returns, by the names of their variables, those that other items use too.
func (m *Model) SharedDefinitions(provenance Provenance) map[string]Definition {
	m = provenance.described(m)
	in := &instance{Model: m, sources: newSources(provenance.Files), original: m.findCopies()}
	n := in.newNamer(provenance)
	n.nameAll()
	shared := map[string]Definition{}
	var share func(variable int)
	share = func(variable int) {
		variable = int(in.original[variable])
		definer, name := n.definers[variable], n.names[variable]
		if _, known := shared[name]; known || definer == nil || !m.variables[variable].introduced || strings.Contains(itemOf(definer.path), "|id|") {
			return
		}
		shared[name] = Definition{in.locate(definer.path, definer.place), definer.predicate.name}
		for _, arg := range definer.args {
			m.eachVariable(arg, share)
		}
	}
	for i := range m.constraints {
		c := &m.constraints[i]
		for _, arg := range c.args {
			m.eachVariable(arg, func(variable int) {
				if definer := n.definers[in.original[variable]]; definer != nil && c.path != "" && itemOf(definer.path) != itemOf(c.path) {
					share(variable)
				}
			})
		}
	}
	return shared
}

// itemOf returns the outermost frame of a path.
func itemOf(path string) string {
	first, _, _ := strings.Cut(path, ";")
	return first
}
