package prolog

import "slices"

func (m *Machine) addAnswer(t *table, answer Term) {
	isGround := m.isGround(answer)
	if !isGround {
		m.tableKey([]Term{answer}) // Throws if it has constraints.
	}
	at := len(t.answers)
	if at > 0 {
		if t.known == nil {
			t.known = map[string]int{m.answerKey(t.of, t.answers[0].term): 0}
		}
		key := m.answerKey(t.of, answer)
		if earlier, isKnown := t.known[key]; isKnown {
			m.improve(t, earlier, answer)
			return
		}
		t.known[key] = at
	}
	t.answers = append(t.answers, tabledAnswer{m.copyTerm(answer), isGround})
	m.added++
}

// answerKey leaves out the arguments that are merged.
func (m *Machine) answerKey(of *tabling, answer Term) string {
	k := keyWriter{machine: m}
	_, args, _ := split(answer)
	for i, arg := range args {
		if i >= len(of.modes) || of.modes[i] == nil {
			k.term(arg, 1)
		}
	}
	return string(k.key)
}

// improve merges an answer into an earlier one, each argument on its own.
func (m *Machine) improve(t *table, at int, answer Term) {
	if t.of.modes == nil {
		return
	}
	old := t.answers[at].term
	key, found, _ := split(answer)
	_, merged, _ := split(old)
	merged = slices.Clone(merged)
	if len(found) != len(t.of.modes) || len(merged) != len(found) {
		return
	}
	for i, mode := range t.of.modes {
		if mode != nil {
			merged[i] = m.merge(t.of.implementation.home, goal{term: mode}, merged[i], found[i])
		}
	}
	if better := join(key.name, merged); m.variantKey(better) != m.variantKey(old) {
		t.answers[at] = tabledAnswer{m.copyTerm(better), m.isGround(better)}
		m.added++
	}
}

func (m *Machine) merge(in *module, mode goal, old, found Term) (merged Term) {
	if mode.is("lattice", 1) || mode.is("po", 1) {
		name := mode.arg(0)
		if name.is("/", 2) {
			name = name.arg(0)
		}
		closure := compound(":", in.name, name.term)
		if mode.is("po", 1) {
			if m.probe(compound("call", closure, old, found), nil) {
				return old
			}
			return found
		}
		merged = old
		result := m.newVar()
		m.probe(compound("call", closure, old, found, result), func() { merged = m.copyTerm(result) })
		return merged
	}
	if mode.is("last", 0) || mode.is("min", 0) && m.compare(found, old) < 0 || mode.is("max", 0) && m.compare(found, old) > 0 {
		return found
	}
	return old
}

// answerFromTable answers a call at once if its table is complete and has at most one answer, as when a function is memoised.
func (m *Machine) answerFromTable(of *tabling, args []Term) (succeeded, decided bool) {
	if of.modes != nil {
		return false, false
	}
	t := of.variants[string(m.tableKey(args))]
	if t == nil || t.state != complete || len(t.answers) > 1 {
		return false, false
	} else if len(t.answers) == 0 {
		return false, true
	}
	_, values, _ := split(t.answers[0].instance(m))
	for i, value := range values {
		if !m.unify(args[i], value) {
			return false, true
		}
	}
	return true, true
}

func (a tabledAnswer) instance(m *Machine) Term {
	if a.ground {
		return a.term
	}
	return m.copyTerm(a.term)
}
