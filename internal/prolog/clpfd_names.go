package prolog

import (
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/fd"
)

// namesakeMark comes before the number that tells variables of one name apart: Step#2.
const namesakeMark = "#"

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

// sourceNames finds what the user's running clause calls each variable: X if one
// of its own variables is it, else Rows[2][3] if one holds it. Others get "".
func (m *Machine) sourceNames(variables []*Var) []string {
	const baseEffort, effortPerVariable = 500, 8
	n := namer{names: make([]string, len(variables)), effort: baseEffort + effortPerVariable*len(variables)}
	if len(variables) == 0 || m.at.frame == nil {
		return n.names
	}
	n.unnamed = make(map[*Var]int, len(variables))
	for i, v := range variables {
		n.unnamed[v] = i
	}
	names, values, effort := m.at.site.clause.names, m.at.frame.slots, n.effort
	for _, descend := range []bool{false, true} {
		try := func(slot int) {
			if n.effort--; names[slot] != "" && values[slot] != nil && isVar(values[slot]) != descend {
				n.search(values[slot], []byte(names[slot]), 0)
			}
		}
		// Earlier variables tend to be the more telling, but a long clause has too many to try.
		for slot := 0; slot < len(names) && n.effort > 0 && len(n.unnamed) > 0; slot++ {
			try(slot)
		}
		n.effort = effort
		for _, slot := range m.at.site.slots {
			try(int(slot))
		}
		n.effort = effort
	}
	return n.names
}

type namer struct {
	names   []string
	unnamed map[*Var]int
	// effort is how many more terms to look at. Without it, posting once for each item of a list would be quadratic.
	effort int
}

func (n *namer) search(t Term, name []byte, depth int) {
	const maxDepth = 4
	if n.effort--; depth > maxDepth {
		return
	}
	for index := 1; n.effort > 0 && len(n.unnamed) > 0; index++ {
		switch s := deref(t).(type) {
		case *Var:
			if i, wanted := n.unnamed[s]; wanted && index == 1 {
				n.names[i] = string(name)
				delete(n.unnamed, s)
			}
		case *Struct:
			if s.is(atomCons, 2) {
				n.search(s.args[0], subscripted(name, index), depth+1)
				t = s.args[1]
				continue
			}
			for i := 0; i < len(s.args) && n.effort > 0 && index == 1; i++ {
				n.search(s.args[i], subscripted(name, i+1), depth+1)
			}
		}
		return
	}
}

func subscripted(name []byte, index int) []byte {
	return append(strconv.AppendInt(append(name, '['), int64(index), 10), ']')
}
