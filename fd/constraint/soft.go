package constraint

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/rewriting"
)

// Named returns c under a name, which explanations, conflicts and traces show beside its line.
func Named(name string, c fd.Constraint) fd.Constraint {
	label := blocks.Label{}
	if c.Label != nil {
		label = *c.Label
	}
	label.Name, c.Label = name, &label
	return c
}

// Soft lets a solution break c, at the cost of a weight that is not negative. search.Solve adds such costs to the
// objective, and lists them by name. Other searches ignore them. Several soft constraints may share a name.
// The constraint must be one that [Not] takes.
func Soft[W int | int64](name string, weight W, c fd.Constraint) fd.Constraint {
	soft := rewriting.Soft(name, int64(weight), c.Term)
	if c.Post == nil {
		soft.Post = nil // So that the store reports it.
	}
	soft.Origin, soft.Label, soft.Style = c.Origin, c.Label, c.Style
	return Named(name, soft)
}
