package prolog

import (
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/fd"
)

// namesakeMark comes before the number that tells variables of one name apart: Step#2.
const namesakeMark = "#"

// naming is the state for giving domain variables the names that they have in the source.
type naming struct {
	// namesakes has the store variables that were given each name, stale ones last.
	namesakes map[string][]fd.Var
	// places has the plain variables that were last seen in a caller, so that
	// a loop over a list does not search the list once for each item.
	places    map[*Var]*place
	recursive map[*clause]bool
	synonyms  map[string]string
}

func baseName(name string) string {
	base, _, _ := strings.Cut(name, namesakeMark)
	return base
}

func (m *Machine) newDomainVar(name string) fd.Var {
	if name == "" {
		return m.store.NewVar("")
	}
	namesakes, unique := m.namesakes[name], name
	for len(namesakes) > 0 && !m.store.Has(namesakes[len(namesakes)-1]) {
		namesakes = namesakes[:len(namesakes)-1]
	}
	if len(namesakes) > 0 {
		unique += namesakeMark + strconv.Itoa(len(namesakes)+1)
	}
	x := m.store.NewVar(unique)
	m.namesakes[name] = append(namesakes, x)
	return x
}

// attachAll makes domain variables of plain ones, under their names in the source.
func (m *Machine) attachAll(plain []*Var) {
	m.saveStore()
	var holders map[*Var]*place
	if m.synonyms != nil && m.at.frame != nil && m.at.site != nil {
		holders = m.ownPlaces(plain, true)
	}
	for i, name := range m.sourceNames(plain) {
		x := m.attach(plain[i], name)
		if at := holders[plain[i]]; at != nil && m.namesakes[at.String()] == nil && m.synonyms[at.String()] == "" {
			m.synonyms[at.String()] = x.Name()
		}
	}
}

// sourceNames finds what the program calls each plain variable: X if a variable of
// the running clause is it, else Rows[2,3] if one holds it. A clause that only walks
// over a list gives way to the callers that have the whole list. Others get "".
func (m *Machine) sourceNames(variables []*Var) []string {
	names := make([]string, len(variables))
	if len(variables) == 0 || m.at.frame == nil || m.at.site == nil {
		return names
	}
	own, walks := m.ownPlaces(variables, false, true), m.isLoopBody(m.at.site.clause, m.at.frame)
	searched := false
	for i, v := range variables {
		at := own[v]
		if at == nil || walks {
			if m.places[v] == nil && !searched {
				searched = true
				m.searchCallers(len(variables))
			}
			if outer := m.places[v]; outer != nil {
				at = outer
			}
		}
		if at != nil {
			names[i] = at.String()
		}
	}
	return names
}

// ownPlaces looks for variables in the running clause, with a bounded effort. Each
// pass looks at the clause's variables themselves, or descends into their values.
func (m *Machine) ownPlaces(variables []*Var, passes ...bool) map[*Var]*place {
	const baseEffort, effortPerVariable = 500, 8
	effort := baseEffort + effortPerVariable*len(variables)
	f := finder{found: make(map[*Var]*place, len(variables)), missing: len(variables), selective: true}
	for _, v := range variables {
		f.found[v] = nil
	}
	names, values := m.at.site.clause.names, m.at.frame.slots
	for _, descend := range passes {
		// Earlier variables tend to be the more telling, but a long clause has too many to try.
		f.effort = effort
		for slot := 0; slot < len(names) && f.goesOn(); slot++ {
			f.searchSlot(names[slot], values[slot], descend)
		}
		f.effort = effort
		for _, slot := range m.at.site.slots {
			f.searchSlot(names[slot], values[slot], descend)
		}
	}
	return f.found
}

// searchCallers notes where the nearest callers that are not loops hold plain variables.
// A goal that has searched a lot may do so again only as it makes more variables.
func (m *Machine) searchCallers(wanted int) {
	const allowance, effortPerVariable, maxEffort, maxFrames, maxCallers = 10_000, 16, 300_000, 1000, 4
	history := m.history()
	history.naming -= effortPerVariable * wanted
	if history.naming > allowance {
		return
	}
	f := finder{found: map[*Var]*place{}, effort: maxEffort}
	search := func(c *clause, in *frame) {
		for _, descend := range []bool{false, true} {
			for slot := 0; slot < len(c.names) && f.goesOn(); slot++ {
				f.searchSlot(c.names[slot], in.slots[slot], descend)
			}
		}
	}
	if c := m.at.site.clause; !m.isLoopBody(c, m.at.frame) {
		search(c, m.at.frame)
	}
	at := m.at.frame.after
	for frames, callers := 0, 0; at.frame != nil && frames < maxFrames && callers < maxCallers; frames++ {
		c, in := at.sourceClause()
		f.effort--
		if c != nil && !m.isLoopBody(c, in) {
			search(c, in)
			callers++
		}
		at = at.frame.after
	}
	m.places, history.naming = f.found, history.naming+maxEffort-f.effort
}

// sourceClause returns the user's clause that a continuation is in, or that called the library that it is in.
func (k continuation) sourceClause() (*clause, *frame) {
	if caller := k.frame.caller; caller.site != nil && caller.frame != nil {
		return caller.site.clause, caller.frame
	}
	if k.from.site != nil {
		return k.from.site.clause, k.frame
	}
	return nil, nil
}

// isLoopBody reports whether a clause calls itself, or was called by a library such as maplist/2.
func (m *Machine) isLoopBody(c *clause, in *frame) bool {
	if in.after.frame != nil && in.after.frame.caller.frame != nil {
		return true
	}
	recursive, known := m.recursive[c]
	if !known {
		recursive = callsItself(c)
		if m.recursive == nil {
			m.recursive = map[*clause]bool{}
		}
		m.recursive[c] = recursive
	}
	return recursive
}

func callsItself(c *clause) bool {
	const mostClauses = 64
	seen := map[*instruction]bool{nil: true}
	for pending := []*instruction{c.code}; len(pending) > 0; {
		in := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[in] {
			continue
		}
		seen[in], pending = true, append(pending, in.next, in.alternative)
		if in.op == opCall && in.predicate.definition != nil {
			if all := in.predicate.clauses.all(); len(all) <= mostClauses && slices.Contains(all, c) {
				return true
			}
		}
	}
	return false
}
