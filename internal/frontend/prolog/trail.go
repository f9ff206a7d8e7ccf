package prolog

import "github.com/demonscope/demonscope/fd"

// A trailEntry is a variable to unbind, or else some other change to undo.
type trailEntry struct {
	variable *Var
	change   *change
}

// A change is undone by its function, or if it has none, by undoing the store to its mark.
type change struct {
	mark fd.Mark
	undo func()
	// place is what undo restores. Only the first change to it after a choice point is needed.
	place any
}

const minTidyLength = 1 << 14

// assign binds v without telling its solver.
func (m *Machine) assign(v *Var, value Term) {
	v.value = value
	if v.age <= m.boundary {
		m.trail = append(m.trail, trailEntry{variable: v})
	}
}

func (m *Machine) bind(v *Var, value Term) {
	m.assign(v, value)
	if v.attributes != nil {
		m.woken = append(m.woken, v)
	}
}

// overwrite changes a place until backtracking.
func overwrite[T any](m *Machine, place *T, value T) {
	old := *place
	*place, m.trail = value, append(m.trail, trailEntry{change: &change{undo: func() { *place = old }, place: place}})
}

// saveStore must come before any change to the store.
func (m *Machine) saveStore() {
	if !m.storeSaved {
		m.trail, m.storeSaved = append(m.trail, trailEntry{change: &change{mark: m.store.Mark()}}), true
	}
}

func (m *Machine) undoTo(length int) {
	var oldest *change
	for i := len(m.trail) - 1; i >= length; i-- {
		switch entry := m.trail[i]; {
		case entry.variable != nil:
			entry.variable.value = nil
		case entry.change.undo != nil:
			entry.change.undo()
		default:
			oldest = entry.change
		}
		m.trail[i] = trailEntry{}
	}
	m.trail, m.woken, m.pending, m.storeSaved = m.trail[:length], m.woken[:0], m.pending[:0], false
	if oldest != nil {
		m.store.Undo(oldest.mark)
	}
}

// unbindTo is undoTo after nothing but unification.
func (m *Machine) unbindTo(length int) {
	for _, entry := range m.trail[length:] {
		entry.variable.value = nil
	}
	m.trail, m.woken = m.trail[:length], m.woken[:0]
}

// tidyFrom drops the bindings past length that no choice point needs. There must be nothing but bindings.
func (m *Machine) tidyFrom(length int) {
	for _, entry := range m.trail[length:] {
		if entry.variable.age <= m.boundary {
			m.trail[length] = entry
			length++
		}
	}
	m.trail = m.trail[:length]
}

// tidyTrail drops the entries that only a choice point since cut had needed.
// Without it, a loop with a cut or an if-then-else would grow without end.
func (m *Machine) tidyTrail() {
	kept, restoredBy := m.choices[0].trail, map[any]int{}
	for i := range m.choices {
		choice, end := &m.choices[i], len(m.trail)
		if i+1 < len(m.choices) {
			end = m.choices[i+1].trail
		}
		segment, marked := m.trail[choice.trail:end], false
		choice.trail = kept
		for _, entry := range segment {
			var needed bool
			switch c := entry.change; {
			case c == nil:
				needed = entry.variable.age <= choice.age
			case c.undo == nil:
				needed, marked = !marked, true
			default:
				needed, restoredBy[c.place] = restoredBy[c.place] != i+1, i+1
			}
			if needed {
				m.trail[kept] = entry
				kept++
			}
		}
	}
	clear(m.trail[kept:])
	m.trail, m.tidyAt = m.trail[:kept], 2*kept+len(m.choices)+minTidyLength
}
