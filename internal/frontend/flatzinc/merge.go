package flatzinc

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// Only a compilation with -g and --keep-paths says where constraints come from, and keeps "x <= 8" as one
// that can be blamed. But those flags can change the solutions. So the traceable compilation is trusted
// with nothing: one of its constraints is used only if it says the same as one of the ordinary
// compilation, or holds throughout the ordinary domains. Whatever else the ordinary one says is kept.

// Merge returns a model with exactly the solutions of the ordinary compilation, in the words of the
// traceable one as far as the two agree. The ordinary one's variables, outputs and search stay in their places.
func Merge(ordinary, traceable *Model) *Model {
	if ordinary.isFalse() {
		merged := traceable.clone()
		merged.goal.annotations = nil
		merged.addResidual("bool_eq", value{kind: boolKind}, value{kind: boolKind, number: 1})
		return merged
	}
	m := &merger{
		match: newMatch(ordinary, traceable), merged: ordinary.clone(),
		slots: slices.Repeat([]int64{none}, len(traceable.variables)), arrays: map[int64]int64{}, setOffset: int64(len(ordinary.sets)),
	}
	m.merged.sets = append(m.merged.sets, traceable.sets...)
	m.placeVariables()
	m.keepNamesInPaths()
	m.chooseConstraints()
	m.addResiduals()
	m.borrowNames()
	return m.merged
}

// Unmatched is Merge for when there is no traceable compilation.
func (m *Model) Unmatched() *Model {
	merged := m.clone()
	for i := range merged.constraints {
		merged.constraints[i].unmatched = true
	}
	return merged
}

func (m *Model) isFalse() bool {
	return slices.ContainsFunc(m.constraints, func(c item) bool {
		return c.predicate.name == "bool_eq" && !c.args[0].isVar && !c.args[1].isVar && c.args[0].number != c.args[1].number
	})
}

// clone returns a model whose variables and constraints can be changed, and whose other lists can grow.
func (m *Model) clone() *Model {
	c := *m
	c.variables, c.constraints, c.symbols = slices.Clone(m.variables), slices.Clone(m.constraints), maps.Clone(m.symbols)
	c.arrays, c.sets, c.aliases, c.borrowed = slices.Clip(m.arrays), slices.Clip(m.sets), slices.Clip(m.aliases), slices.Clip(m.borrowed)
	return &c
}

type merger struct {
	*match
	merged *Model
	// slots has the merged model's variable for each of the traceable one's, or none.
	slots     []int64
	arrays    map[int64]int64
	setOffset int64
	// linked has, for a variable, another that a chosen constraint makes it equal to, or itself.
	linked []int64
}

// placeVariables gives each ordinary variable the declaration of a traceable one, for choice one of its own name.
// The traceable ones that the ordinary compilation has fixed or merged come after them.
func (m *merger) placeVariables() {
	taken := make([]bool, len(m.base.variables))
	for _, byName := range []bool{true, false} {
		for i, v := range m.other.variables {
			image := m.variableFor(i)
			if !image.isVar || taken[image.number] || m.slots[i] != none {
				continue
			}
			ordinary := &m.merged.variables[image.number]
			if v.kind != ordinary.kind || byName && v.name != ordinary.name {
				continue
			}
			m.slots[i], taken[image.number] = image.number, true
			ordinary.path, ordinary.domain = v.path, m.declaredDomain(i)
			if !isUsersName(ordinary.name) && isUsersName(v.name) {
				ordinary.name = v.name
			}
		}
	}
	for i, v := range m.other.variables {
		if !m.known[i] || m.slots[i] != none {
			continue
		}
		v.domain = m.declaredDomain(i)
		if !isUsersName(v.name) {
			v.name = introducedPrefix + "0" + strconv.Itoa(i) + "_" // No other has a leading zero.
		}
		m.slots[i], m.merged.variables = int64(len(m.merged.variables)), append(m.merged.variables, v)
		if _, isTaken := m.merged.symbols[v.name]; !isTaken {
			m.merged.symbols[v.name] = m.merged.valueFor(m.slots[i])
		}
	}
}

// keepNamesInPaths is for a loop over variables, whose paths have the traceable compilation's names for them.
func (m *merger) keepNamesInPaths() {
	m.merged.inPaths = map[string]value{}
	if !slices.ContainsFunc(m.other.constraints, func(c item) bool { return strings.Contains(c.path, introducedPrefix) }) {
		return
	}
	for i, v := range m.other.variables {
		if m.slots[i] != none {
			m.merged.inPaths[v.name] = m.merged.valueFor(m.slots[i])
		}
	}
}

// variableFor is a traceable variable's image, unless that is a constant which the ordinary compilation still declares by that name.
func (m *merger) variableFor(variable int) value {
	image, name := m.images[variable], m.other.variables[variable].name
	namesake := m.base.symbols[name]
	if m.known[variable] && !image.isVar && isUsersName(name) && namesake.isVar && slices.Equal(m.base.domainOf(namesake.number), blocks.Values(image.number)) {
		return namesake
	}
	return image
}

func (m *merger) ordinaryDomain(variable int) blocks.Set {
	if image := m.images[variable]; image.isVar {
		return m.base.domainOf(image.number)
	}
	return blocks.Values(m.images[variable].number)
}

func (m *merger) declaredDomain(variable int) int32 {
	declared, ordinary := m.other.domainOf(int64(variable)), m.ordinaryDomain(variable)
	if len(ordinary.Minus(declared)) == 0 {
		return m.other.variables[variable].domain + int32(m.setOffset)
	}
	return int32(m.merged.setValue(declared.Union(ordinary)).number)
}

func (m *Model) setValue(set blocks.Set) value {
	m.sets = append(m.sets, set)
	return value{kind: setKind, number: int64(len(m.sets) - 1)}
}

// translate needs a value whose variables are all known.
func (m *merger) translate(v value) value {
	switch {
	case v.isVar:
		v.number = m.slots[v.number]
	case v.kind == setKind:
		v.number += m.setOffset
	case v.kind == arrayKind:
		index, done := m.arrays[v.number]
		if !done {
			a := m.other.arrays[v.number]
			a.items = mapped(a.items, m.translate)
			index, m.merged.arrays = int64(len(m.merged.arrays)), append(m.merged.arrays, a)
			m.arrays[v.number] = index
		}
		v.number = index
	}
	return v
}

func (m *merger) chooseConstraints() {
	ordinaryKeys := make([]string, len(m.base.constraints))
	isImplied, replaced := map[string]bool{decided(true).key(): true}, map[string]bool{decided(true).key(): true}
	for i := range ordinaryKeys {
		ordinaryKeys[i] = m.baseKey(i)
		isImplied[ordinaryKeys[i]] = true
	}
	var chosen []item
	for i, key := range m.otherKeys() {
		if !isImplied[key] {
			continue
		}
		c := m.other.constraints[i]
		c.args = mapped(c.args, m.translate)
		if c.defines > 0 {
			c.defines = int32(m.slots[c.defines-1]) + 1
		}
		chosen, replaced[key] = append(chosen, c), true
	}
	for i, key := range ordinaryKeys {
		if !replaced[key] {
			c := m.base.constraints[i]
			c.unmatched = true
			chosen = append(chosen, c)
		}
	}
	m.merged.constraints = chosen
	m.merged.boundFirst()
}

// forms are over the model's own variables and domains.
func (m *Model) forms() *normalizer {
	return &normalizer{Model: m, image: m.valueFor, domain: m.domainOf, tables: map[string]int{}, known: map[int64]int{}}
}

// boundFirst moves to the front what narrows a vast domain, in which propagation could creep for ever.
func (m *Model) boundFirst() {
	const vast = 1 << 24
	isModest := mapped(m.variables, func(v variable) bool {
		domain := m.sets[v.domain]
		return len(domain) == 0 || domain.Max()-domain.Min() < vast
	})
	if !slices.Contains(isModest, false) {
		return
	}
	var first, rest []item
	forms := m.forms()
	for _, c := range m.constraints {
		if len(m.variablesOf(&c, isModest)) == 1 && forms.form(&c).isUnary() {
			first = append(first, c)
		} else {
			rest = append(rest, c)
		}
	}
	m.constraints = slices.Concat(first, rest)
}

// addResiduals confines the variables as the ordinary compilation has.
func (m *merger) addResiduals() {
	m.findLinks()
	for i, slot := range m.slots {
		if slot == none {
			continue
		}
		x, ordinary := m.merged.valueFor(slot), m.ordinaryDomain(i)
		if len(m.merged.domainOf(slot).Minus(ordinary)) > 0 {
			m.merged.addResidual("set_in", x, m.merged.setValue(ordinary))
		}
		if image := m.images[i]; image.isVar && m.root(slot) != m.root(image.number) {
			m.merged.addResidual("int_eq", x, image)
		}
	}
}

func (m *merger) findLinks() {
	m.linked = make([]int64, len(m.merged.variables))
	images := make([]value, len(m.linked))
	for i := range images {
		m.linked[i], images[i] = int64(i), m.merged.valueFor(int64(i))
	}
	for i, slot := range m.slots {
		if slot != none && !m.images[i].isVar {
			images[slot] = m.images[i]
		}
	}
	forms := m.merged.forms()
	forms.image = func(i int64) value { return images[i] }
	for i := range m.merged.constraints {
		if f := forms.form(&m.merged.constraints[i]); f.isEquality() {
			m.linked[m.root(f.addends[0].value.number)] = m.root(f.addends[1].value.number)
		}
	}
}

func (m *merger) root(variable int64) int64 {
	for m.linked[variable] != variable {
		m.linked[variable] = m.linked[m.linked[variable]]
		variable = m.linked[variable]
	}
	return variable
}

func (m *Model) addResidual(name string, args ...value) {
	m.constraints = append(m.constraints, item{predicate: m.predicates[name][0], args: args, residual: true})
}

// borrowNames takes the names that the ordinary compilation has for constants, or has lost.
func (m *merger) borrowNames() {
	for _, l := range m.other.leaves() {
		_, isListed := m.baseLeaves[l.name(nil)]
		isNew := l.value.isVar && m.known[l.value.number] && (!isListed || m.slots[l.value.number] >= int64(len(m.base.variables)))
		if isNew || !l.value.isVar && l.value.number == 0 && m.lacksRoomFor(l) {
			l.value = m.translate(l.value)
			m.merged.borrowed = append(m.merged.borrowed, l)
		}
	}
	for _, a := range m.other.aliases {
		if a.of.kind <= boolKind && (!a.of.isVar || m.known[a.of.number]) {
			m.merged.aliases = append(m.merged.aliases, alias{a.declared, m.translate(a.of)})
		}
	}
}
