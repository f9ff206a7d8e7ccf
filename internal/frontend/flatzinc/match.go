package flatzinc

import (
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// A match says what the variables of another compilation are in a base compilation of the same model.
// The user's variables are found by their names, and the others by the constraints that define them.
type match struct {
	base, other *Model
	// images has a variable or a constant of the base for each variable of the other that is known.
	images  []value
	known   []bool
	claimed []bool // The base's variables that are an image.

	baseLeaves map[string]value
	baseSets   map[string]bool

	// The forms of both models are over the base's variables, and one more that is called the hole.
	baseForms, otherForms *normalizer
	hole                  int64 // The variable that stands as the hole, or none.
	holeDomain            blocks.Set
	// candidates has, by the form of a base constraint with a hole, the variables that fill it.
	candidates map[opening][]int64
	// narrowed has what the constraints on an unknown variable alone leave of its domain.
	narrowed map[int64]blocks.Set
	// ready lists the constraints that may have just one unknown variable left.
	ready    []int
	unknowns []int   // By constraint.
	uses     [][]int // By variable, the constraints in which it was unknown.
}

// An opening is the key of a form with a hole, and the kind of variable that fits.
type opening struct {
	key  string
	kind kind
}

const (
	none      = -1
	holeImage = -1 // It sorts before every variable.
)

func newMatch(base, other *Model) *match {
	m := matchByNames(base, other)
	if !m.matchIdentifiers() {
		m = matchByNames(base, other)
	}
	m.matchDeclarations()
	if slices.Contains(m.known, false) {
		m.matchDefinitions()
	}
	return m
}

func matchByNames(base, other *Model) *match {
	m := &match{
		base: base, other: other, hole: none, narrowed: map[int64]blocks.Set{}, uses: make([][]int, len(other.variables)),
		images: make([]value, len(other.variables)), known: make([]bool, len(other.variables)), claimed: make([]bool, len(base.variables)),
	}
	tables := map[string]int{}
	m.baseForms = &normalizer{Model: base, tables: tables, known: map[int64]int{}, domain: m.domain, image: func(i int64) value {
		return m.orHole(i, value{isVar: true, number: i})
	}}
	m.otherForms = &normalizer{Model: other, tables: tables, known: map[int64]int{}, domain: m.domain, image: func(i int64) value {
		return m.orHole(i, m.images[i])
	}}
	m.matchNames()
	return m
}

func (m *match) orHole(i int64, image value) value {
	if i == m.hole {
		return value{isVar: true, number: holeImage}
	}
	return image
}

func (m *match) domain(image int64) blocks.Set {
	if image == holeImage {
		return m.holeDomain
	}
	return m.base.domainOf(image)
}

func (m *Model) domainOf(variable int64) blocks.Set { return m.sets[m.variables[variable].domain] }

func (m *match) learn(variable int64, image value) {
	if m.known[variable] {
		return
	}
	m.images[variable], m.known[variable] = image, true
	if image.isVar {
		m.claimed[image.number] = true
	}
	for _, c := range m.uses[variable] {
		if m.unknowns[c]--; m.unknowns[c] == 1 {
			m.ready = append(m.ready, c)
		}
	}
}

func (m *match) matchNames() {
	m.baseLeaves, m.baseSets = map[string]value{}, map[string]bool{}
	for _, l := range m.base.leaves() {
		m.baseLeaves[l.name(nil)] = l.value
		if l.part == memberPart {
			m.baseSets[l.as(whole, 0).name(nil)] = true
		}
	}
	for _, l := range m.other.leaves() {
		if image, found := m.baseLeaves[l.name(nil)]; found && l.value.isVar {
			m.learn(l.value.number, image)
		} else if l.value.isVar && m.lacksRoomFor(l) {
			m.learn(l.value.number, value{kind: boolKind})
		}
	}
	var names []string
	for name := range m.other.symbols {
		if isUsersName(name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	for _, name := range names {
		if image, found := m.base.symbols[name]; found {
			m.matchValues(m.other.symbols[name], image)
		}
	}
}

// lacksRoomFor reports whether a leaf is a member that the base has ruled out of its set.
func (m *match) lacksRoomFor(l leaf) bool {
	if l.part != memberPart {
		return false
	}
	_, listed := m.baseLeaves[l.name(nil)]
	return !listed && m.baseSets[l.as(whole, 0).name(nil)]
}

func (m *match) matchValues(v, image value) {
	if v.isVar && image.kind <= boolKind {
		m.learn(v.number, image)
	} else if v.kind == arrayKind && image.kind == arrayKind && len(m.other.items(v)) == len(m.base.items(image)) {
		for i, item := range m.other.items(v) {
			m.matchValues(item, m.base.items(image)[i])
		}
	}
}

// matchIdentifiers settles the common case, in which the compiler has numbered its variables alike both times.
// It reports false if it has tried that, and the constraints show it to be wrong.
func (m *match) matchIdentifiers() bool {
	twins := make([]int64, len(m.base.variables))
	for i, v := range m.base.variables {
		twin := m.other.symbols[v.name]
		twins[i] = twin.number
		if !twin.isVar || twin.kind != v.kind {
			return true
		}
	}
	for i, twin := range twins {
		m.learn(twin, m.base.valueFor(int64(i)))
	}
	if len(m.other.variables) == len(twins) {
		return true
	}
	found := map[string]bool{decided(true).key(): true}
	for _, key := range m.otherKeys() {
		found[key] = true
	}
	for i := range m.base.constraints {
		if !found[m.baseKey(i)] {
			return false
		}
	}
	return true
}

// matchDeclarations knows that the compiler numbers the elements of declared arrays before it does anything else.
func (m *match) matchDeclarations() {
	for i, v := range m.other.variables {
		image, found := m.base.symbols[v.name]
		if domain := m.other.sets[v.domain]; len(domain) == 1 && domain.Min() == domain.Max() {
			m.learn(int64(i), value{kind: v.kind, number: domain.Min()})
		} else if found && image.isVar && !m.claimed[image.number] && !v.defined && !v.introduced {
			if in := m.base.variables[image.number]; !in.defined && !in.introduced && strings.HasSuffix(strings.TrimRight(v.path, "0123456789;"), "|il|") {
				m.learn(int64(i), image)
			}
		}
	}
}

// variablesOf lists once each of a constraint's variables that a flag is not set for.
func (m *Model) variablesOf(c *item, except []bool) (found []int64) {
	for _, arg := range c.args {
		m.eachVariable(arg, func(i int) {
			if !except[i] {
				found = append(found, int64(i))
			}
		})
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func (c *item) computes(variable int64) bool {
	result := resultOf(c)
	return int64(c.defines) == variable+1 || result.isVar && result.number == variable
}

func (m *match) formWithHole(n *normalizer, c *item, hole int64) form {
	m.hole, m.holeDomain = hole, blocks.Interval(blocks.Inf, blocks.Sup) // The two models may not agree on a narrower one.
	if n.variables[hole].kind == boolKind {
		m.holeDomain = blocks.Interval(0, 1)
	}
	defer func() { m.hole = none }()
	return n.form(c)
}

func (m *match) matchDefinitions() {
	const few = 3
	m.candidates = map[opening][]int64{}
	for i := range m.base.constraints {
		c := &m.base.constraints[i]
		open := m.base.variablesOf(c, m.claimed)
		for _, variable := range open {
			if len(open) <= few || c.computes(variable) {
				key := opening{m.formWithHole(m.baseForms, c, variable).key(), m.base.variables[variable].kind}
				m.candidates[key] = append(m.candidates[key], variable)
			}
		}
	}
	m.unknowns = make([]int, len(m.other.constraints))
	for i := range m.other.constraints {
		open := m.other.variablesOf(&m.other.constraints[i], m.known)
		for _, variable := range open {
			m.uses[variable] = append(m.uses[variable], i)
		}
		m.unknowns[i] = len(open)
		if len(open) == 1 {
			m.ready = append(m.ready, i)
		}
	}
	m.followConstraints()
	m.matchInOrder()
	m.followConstraints()
}

// followConstraints takes a constraint that only resembles one of the base as evidence when no better is left.
func (m *match) followConstraints() {
	var postponed []int
	for len(m.ready)+len(postponed) > 0 {
		if len(m.ready) == 0 {
			m.follow(postponed[0], true)
			postponed = postponed[1:]
			continue
		}
		next := m.ready[0]
		m.ready = m.ready[1:]
		if !m.follow(next, false) {
			postponed = append(postponed, next)
		}
	}
}

// follow tries to find the last unknown variable of a constraint, and reports whether none is left.
func (m *match) follow(index int, byResemblance bool) bool {
	if m.unknowns[index] == 0 {
		return true
	}
	c := &m.other.constraints[index]
	unknown := m.other.variablesOf(c, m.known)[0]
	f := m.formWithHole(m.otherForms, c, unknown)
	listed := m.candidates[opening{f.key(), m.other.variables[unknown].kind}]
	free := slices.IndexFunc(listed, func(variable int64) bool { return !m.claimed[variable] })
	isFunction := c.computes(unknown) && !f.half && (f.relation != atMost || f.control.isVar)
	switch {
	case f.relation == always || f.relation == never:
	case f.isUnary() && f.addends[0].value.number == holeImage:
		if byResemblance || !m.other.variables[unknown].defined { // The base may have both the definition and this.
			m.narrow(unknown, f.values)
		}
	case free >= 0 && (c.computes(unknown) || byResemblance && m.isOnlyUnclaimed(listed[free:])):
		m.learn(unknown, m.base.valueFor(listed[free]))
	case len(listed) > 0 && isFunction:
		m.learn(unknown, m.base.valueFor(listed[0]))
	case f.isEquality() && f.addends[0].value.number == holeImage:
		m.learn(unknown, m.base.valueFor(f.addends[1].value.number))
	case f.relation == opaque && !byResemblance:
		if values, isGround := m.evaluate(c, unknown); isGround {
			m.narrow(unknown, values)
		}
	}
	return m.known[unknown]
}

func (m *match) isOnlyUnclaimed(listed []int64) bool {
	return !slices.ContainsFunc(listed, func(variable int64) bool { return variable != listed[0] && !m.claimed[variable] })
}

func (m *Model) valueFor(variable int64) value {
	return value{kind: m.variables[variable].kind, isVar: true, number: variable}
}

func (m *match) narrow(variable int64, values blocks.Set) {
	left, narrowed := m.narrowed[variable]
	if !narrowed {
		left = m.other.domainOf(variable)
	}
	left = left.Intersect(values)
	m.narrowed[variable] = left
	if len(left) == 1 && left.Min() == left.Max() {
		m.learn(variable, value{kind: m.other.variables[variable].kind, number: left.Min()})
	}
}

// matchInOrder pairs the variables that nothing defines, if each model has as many of them left.
func (m *match) matchInOrder() {
	left := func(model *Model, done []bool) (found []int64) {
		for i, v := range model.variables {
			if !done[i] && !v.defined {
				found = append(found, int64(i))
			}
		}
		return found
	}
	unknown, unclaimed := left(m.other, m.known), left(m.base, m.claimed)
	if slices.EqualFunc(unknown, unclaimed, func(a, b int64) bool { return m.other.variables[a].kind == m.base.variables[b].kind }) {
		for i, variable := range unknown {
			m.learn(variable, m.base.valueFor(unclaimed[i]))
		}
	}
}

// evaluate propagates a constraint of the other model, if every variable but the given one is a constant in the base.
// It returns what is left for that one. Without one, it returns no values just if the constraint fails.
func (m *match) evaluate(c *item, open int64) (values blocks.Set, isGround bool) {
	isGround = true
	for _, arg := range c.args {
		m.other.eachVariable(arg, func(i int) {
			isGround = isGround && (int64(i) == open || !m.otherForms.resolve(m.other.valueFor(int64(i))).isVar)
		})
	}
	if !isGround {
		return nil, false
	}
	store := fd.NewStore(fd.Options{Forget: true})
	x := store.NewVar("x")
	var term func(v value) blocks.Term
	term = func(v value) blocks.Term {
		switch {
		case v.isVar && v.number == open:
			return x.Term()
		case v.kind == setKind:
			return m.other.sets[v.number].Expression()
		case v.kind != arrayKind:
			return blocks.Int(m.otherForms.resolve(v).number)
		}
		return blocks.List(mapped(m.other.items(v), term)...)
	}
	if open != none {
		store.Post(constraint.In(x, m.other.domainOf(open)))
	}
	if !store.Post(fd.Constraint{Term: blocks.Compound(c.predicate.name, mapped(c.args, term)...), Post: c.predicate.Post}) {
		return nil, true
	}
	return x.Domain(), true
}

func mapped[From, To any](all []From, convert func(From) To) []To {
	converted := make([]To, len(all))
	for i, one := range all {
		converted[i] = convert(one)
	}
	return converted
}

// otherKeys returns the form of each of the other model's constraints, as a key, or "" if it has a variable that is not known.
// A constraint that holds throughout the base's domains has the key of [always].
func (m *match) otherKeys() []string {
	keys := make([]string, len(m.other.constraints))
	for i := range keys {
		c := &m.other.constraints[i]
		if len(m.other.variablesOf(c, m.known)) > 0 {
			continue
		}
		f := m.otherForms.form(c)
		if f.relation == opaque {
			if values, isGround := m.evaluate(c, none); isGround {
				f = decided(len(values) > 0)
			}
		}
		keys[i] = f.key()
	}
	return keys
}

func (m *match) baseKey(index int) string { return m.baseForms.form(&m.base.constraints[index]).key() }
