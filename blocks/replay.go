package blocks

import "fmt"

// A Replay is a [Handler] that rebuilds every domain from a whole trace.
// The zero Replay is ready for the first event.
type Replay struct {
	domains map[int64]Set
	history []replayedChange
}

type replayedChange struct {
	event, variable int64
	before          Set
}

// Domain returns a variable's domain after the events handled so far.
// A variable that was never pruned has inf..sup.
func (r *Replay) Domain(variable Term) Set {
	if domain, pruned := r.domains[variable.number]; pruned {
		return domain
	}
	return Interval(Inf, Sup)
}

// Enabled always reports true.
func (r *Replay) Enabled(int64) bool { return true }

// Handle applies prune and undo events.
func (r *Replay) Handle(e Event) error {
	switch e.Kind {
	case Prune:
		return r.prune(&e)
	case Undo:
		for n := len(r.history); n > 0 && r.history[n-1].event > e.ToEvent; n-- {
			r.domains[r.history[n-1].variable] = r.history[n-1].before
			r.history = r.history[:n-1]
		}
	}
	return nil
}

func (r *Replay) prune(e *Event) error {
	variables, err := e.Path.Resolve(e.Constraint.Term)
	if err != nil {
		return fmt.Errorf("event %d: %w", e.ID, err)
	}
	if r.domains == nil {
		r.domains = map[int64]Set{}
	}
	for _, variable := range variables {
		if variable.kind != VarTerm {
			return fmt.Errorf("event %d: %w", e.ID, expected("a variable to prune", variable))
		}
		before := r.Domain(variable)
		r.history = append(r.history, replayedChange{e.ID, variable.number, before})
		r.domains[variable.number] = before.Minus(e.Pruning)
	}
	return nil
}
