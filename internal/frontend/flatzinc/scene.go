package flatzinc

import (
	"context"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

// Scene posts the model for a tool that adds constraints and searches by itself. The
// scene's variables are those that the model prints, also where the compiler has found their values.
func (m *Model) Scene(ctx context.Context, solver fd.Options, provenance Provenance) *wish.Scene {
	m = new(*provenance.described(m))
	goal := m.goal
	m.goal.sense, m.goal.objective, m.warnings = "satisfy", value{}, nil
	traced := solver.Handler != nil || solver.Admit != nil
	in := &instance{Model: m, sources: newSources(provenance.Files), traced: traced, watched: traced, original: m.findCopies()}
	names := in.names(provenance)
	in.store = fd.NewStore(solver)
	defer in.store.StopWhen(ctx)()
	in.post(names)
	scene := &wish.Scene{Store: in.store, Maximize: goal.sense == "maximize", Search: in.searchOptions(&Options{FreeSearch: true, Solutions: 1})}
	if goal.optimizes() {
		scene.Objective = wish.Itemize(in.store, in.term(goal.objective), scene.Maximize)
	}
	seen := map[string]bool{}
	for _, l := range m.leaves() {
		if name := l.name(in.sources.enums); !seen[name] {
			seen[name] = true
			scene.Variables = append(scene.Variables, wish.Variable{Name: name, Term: in.term(l.value), Boolean: l.value.kind == boolKind})
		}
	}
	return scene
}
