package flatzinc

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// origin has no line unless the run is watched: an error finds its own, by originOf.
func (in *instance) origin(path string, at place) blocks.Origin {
	if !in.watched {
		return blocks.Origin{File: in.file.Name}
	}
	return in.locate(path, at)
}

// locate returns a place in the user's own files if the path leads there, and otherwise in the FlatZinc.
func (in *instance) locate(path string, at place) blocks.Origin {
	if frame, found := in.sources.userFrame(path); found {
		return frame.origin()
	}
	return blocks.Origin{File: in.file.Name, Line: int(at.line), Column: int(at.column)}
}

// WithoutLine returns a recorded constraint as one that no line is known to require.
func (m *Model) WithoutLine(c *blocks.Constraint) *blocks.Constraint {
	return &blocks.Constraint{ID: c.ID, Term: c.Term, Origin: blocks.Origin{File: m.file.Name}, Label: blocks.Label{Text: c.Label.Text, Bindings: c.Label.Bindings, Instance: c.Label.Instance}}
}

// originOf finds the item that a term was made from.
func (in *instance) originOf(term blocks.Term) blocks.Origin {
	for i := range in.constraints {
		if c := &in.constraints[i]; c.predicate.name == term.Name() && slices.EqualFunc(in.termsOf(c.args), term.Args(), sameTerm) {
			return in.locate(c.path, c.place)
		}
	}
	for i, v := range in.variables {
		if term.Is("in", 2) && term.Args()[0] == in.terms[i] {
			return in.locate(v.path, v.place)
		}
	}
	return in.searchOrigin()
}

func sameTerm(a, b blocks.Term) bool {
	return a == b || a.Kind() == blocks.ListTerm && b.Kind() == blocks.ListTerm && slices.EqualFunc(a.Args(), b.Args(), sameTerm)
}

// findSources follows the paths that a watched run follows as it posts.
func (in *instance) findSources() {
	if in.watched {
		return
	}
	for i := range in.variables {
		in.sources.userFrame(in.variables[i].path)
	}
	for i := range in.constraints {
		in.sources.userFrame(in.constraints[i].path)
	}
}

func (in *instance) searchOrigin() blocks.Origin {
	in.findSources()
	if item, found := in.sources.solveItem(); found {
		return item
	}
	return in.locate("", in.goal.place)
}
