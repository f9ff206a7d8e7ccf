package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// admitting returns what the store asks when a tool leaves constraints out. The tool hears only of those that the user wrote.
func (m *Machine) admitting(admit func(fd.Constraint) bool) func(fd.Constraint) bool {
	if admit == nil {
		return nil
	}
	searches := []string{"label", "labeling", "indomain", "minimize", "maximize", "solve"}
	return func(c fd.Constraint) bool {
		implied := m.postsImplied
		m.postsImplied, m.refused = false, false
		if implied || m.at.site != nil && m.at.site.goal.name != (Atom{}) && slices.Contains(searches, m.at.site.goal.name.String()) && m.isLibraryGoal(m.at.site) {
			return true
		}
		c.Label = &blocks.Label{Caller: m.caller()}
		m.refused = !admit(c)
		return !m.refused
	}
}

// isLibraryGoal tells a search from a predicate of the program's that has its name, and whose head may unify domain variables.
func (m *Machine) isLibraryGoal(s *site) bool {
	p := s.module.predicates[s.goal]
	return p == nil || p.definition == nil || p.module != s.module
}

// callLabel tells a handler which call has led to the constraint that is being posted.
func (m *Machine) callLabel() *blocks.Label {
	if !m.isTraced {
		return nil
	}
	if caller := m.caller(); caller.Line > 0 {
		return &blocks.Label{Caller: caller}
	}
	return nil
}

// caller returns the nearest goal outside the running clause that has led to it.
func (m *Machine) caller() blocks.Origin {
	const maxFrames = 1000
	if m.at.site == nil {
		return blocks.Origin{}
	}
	for f, frames := m.at.frame, 0; f != nil && frames < maxFrames; f, frames = f.after.frame, frames+1 {
		if m.isOutsideClause(f.caller.site) {
			return f.caller.site.origin()
		} else if m.isOutsideClause(f.caller.entry) {
			return f.caller.entry.origin()
		} else if waiting := f.after.from; waiting != nil && m.isOutsideClause(waiting.site) { // Tail recursion has reused the frame of its call.
			return waiting.site.origin()
		}
	}
	return blocks.Origin{}
}

func (m *Machine) isOutsideClause(s *site) bool {
	return s != nil && s.clause != m.at.site.clause && s.file.Name != goalFile
}
