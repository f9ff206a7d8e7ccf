package prolog

import "github.com/demonscope/demonscope/fd"

// A trailEntry is a variable to unbind, or a mark to undo the store to.
type trailEntry struct {
	variable *Var
	mark     *fd.Mark
}

const minTidyLength = 1 << 14

// assign binds v without telling its solver.
func (m *Machine) assign(v *Var, value Term) {
	if v.value = value; v.age <= m.boundary {
		m.trail = append(m.trail, trailEntry{variable: v})
	}
}

func (m *Machine) bind(v *Var, value Term) {
	if m.assign(v, value); v.attributes != nil {
		m.woken = append(m.woken, v)
	}
}

// saveStore must come before any change to the store.
func (m *Machine) saveStore() {
	if !m.storeSaved {
		m.trail, m.storeSaved = append(m.trail, trailEntry{mark: new(m.store.Mark())}), true
	}
}

func (m *Machine) undoTo(length int) {
	var oldest *fd.Mark
	for i := len(m.trail) - 1; i >= length; i-- {
		if entry := &m.trail[i]; entry.mark != nil {
			oldest = entry.mark
		} else {
			entry.variable.value = nil
		}
		m.trail[i] = trailEntry{}
	}
	m.trail, m.woken, m.storeSaved = m.trail[:length], m.woken[:0], false
	if oldest != nil {
		m.store.Undo(*oldest)
	}
}

// tidyTrail drops the entries that only a choice point since cut had needed.
// Without it, a loop with a cut or an if-then-else would grow without end.
func (m *Machine) tidyTrail() {
	kept := 0
	for i := range m.choices {
		choice, end := &m.choices[i], len(m.trail)
		if i+1 < len(m.choices) {
			end = m.choices[i+1].trail
		}
		segment, marked := m.trail[choice.trail:end], false
		choice.trail = kept
		for _, entry := range segment {
			if entry.mark != nil && !marked || entry.mark == nil && entry.variable.age <= choice.age {
				m.trail[kept], marked = entry, marked || entry.mark != nil
				kept++
			}
		}
	}
	clear(m.trail[kept:])
	m.trail, m.tidyAt = m.trail[:kept], 2*kept+len(m.choices)+minTidyLength
}
