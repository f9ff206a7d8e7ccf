package flatzinc

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// Loaded is a model in a store of the caller's, who searches it.
type Loaded struct {
	// Search has the objective and the search annotations, for a free search.
	Search []search.Option
	// Vars has the variables by the user's names, and Arrays those of each array, row by row.
	Vars     map[string]fd.Var
	Arrays   map[string][]fd.Var
	Warnings []string
}

// Load posts the whole model with its names and lines, even if it fails half way. A fault of a constraint is the error.
func (m *Model) Load(store *fd.Store, provenance Provenance) (Loaded, error) {
	m = new(*provenance.described(m))
	m.warnings = slices.Clone(m.warnings)
	in := &instance{Model: m, store: store, sources: newSources(provenance.Files), traced: true, watched: true, whole: true, original: m.findCopies()}
	names := in.names(provenance)
	in.post(names)
	loaded := Loaded{Vars: map[string]fd.Var{}, Arrays: map[string][]fd.Var{}}
	for i, name := range names {
		if isUsersName(name) {
			loaded.Vars[name] = in.vars[i]
		}
	}
	for i := range m.aliases {
		in.expose(loaded.Vars, in.namer.declaredName(&m.aliases[i].declared), m.aliases[i].of)
	}
	listed := map[string]bool{}
	for _, l := range in.namer.listed {
		name := l.name(in.sources.enums)
		in.expose(loaded.Vars, name, l.value)
		if x, known := loaded.Vars[name]; known && l.isPlain() && len(l.steps) == 1 && !listed[name] {
			loaded.Arrays[l.declaration], listed[name] = append(loaded.Arrays[l.declaration], x), true
		}
	}
	loaded.Search = slices.Clip(in.searchOptions(&Options{FreeSearch: true, Solutions: 1}))
	in.findSources()
	for _, w := range m.warnings {
		loaded.Warnings = append(loaded.Warnings, in.locateWarning(w))
	}
	return loaded, in.inUsersWords(store.Err(), provenance)
}

// expose gives a further name to a variable, or makes one for a value that the compiler has found.
func (in *instance) expose(vars map[string]fd.Var, name string, v value) {
	switch _, known := vars[name]; {
	case known || !isUsersName(name):
	case v.isVar:
		vars[name] = in.vars[v.number]
	case v.kind <= boolKind:
		vars[name] = in.store.NewVar(name)
		fixed := constraint.Named("a conclusion of the MiniZinc compiler", constraint.Eq(vars[name], v.number))
		fixed.Origin = in.searchOrigin()
		in.store.Post(fixed)
	}
}
