package branch

import "github.com/demonscope/demonscope/blocks"

// Bounds tells from the events which nodes only demand a better solution. A search
// that learns makes such a node after each improvement, and has no choice in it.
type Bounds struct {
	objective blocks.Term
	best      int64
	improved  bool // No node has begun since.
	inBound   bool
}

// Follow takes the next event.
func (b *Bounds) Follow(e *blocks.Event) {
	switch e.Kind {
	case blocks.NewBest:
		b.objective, b.best, b.improved = e.Info, e.Value, true
	case blocks.BeginNode:
		b.inBound, b.improved = b.improved && e.Method != blocks.Asserted && b.demandsBetter(e.Constraint.Term), false
	}
}

// InBound reports whether the latest node is one.
func (b *Bounds) InBound() bool { return b.inBound }

func (b *Bounds) demandsBetter(decision blocks.Term) bool {
	args := decision.Args()
	if len(args) != 2 || args[0].Kind() != blocks.VarTerm || args[0].ID() != b.objective.ID() || args[1].Kind() != blocks.IntTerm {
		return false
	}
	return decision.Name() == "#=<" && args[1].Int() == b.best-1 || decision.Name() == "#>=" && args[1].Int() == b.best+1
}
