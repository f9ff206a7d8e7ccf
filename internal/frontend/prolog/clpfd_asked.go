package prolog

import (
	"slices"
	"strconv"
	"strings"
)

// An askedVariable is a variable of the goal that a tool wants to know in the store. The store has it
// under the name of the clause that first constrained it, which may be another variable's name in the goal.
type askedVariable struct {
	name    string
	indexes []int
	goal    []namedVar
	found   string // Its name in the store.
}

// AskAbout has the machine follow a variable of the goal, or a part of one such as Rows[2,3], for Asked.
func (m *Machine) AskAbout(text string) {
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("[], \t", r) })
	if len(parts) == 0 {
		return
	}
	asked := askedVariable{name: parts[0]}
	for _, part := range parts[1:] {
		index, err := strconv.Atoi(part)
		if err != nil {
			return
		}
		asked.indexes = append(asked.indexes, index)
	}
	m.asked = asked
}

// Asked reports whether the goal has the variable, and gives the name that it last had in the store, or "" if it never was there.
func (m *Machine) Asked() (name string, inGoal bool) { return m.asked.found, m.asked.inGoal() != nil }

func (a *askedVariable) inGoal() Term {
	if i := slices.IndexFunc(a.goal, func(v namedVar) bool { return v.name == a.name }); i >= 0 {
		return a.goal[i].variable
	}
	return nil
}

// findAsked comes wherever the run may stop or undo, since a failure unbinds the goal's variables.
func (m *Machine) findAsked() {
	if m.asked.name == "" {
		return
	}
	t := m.asked.inGoal()
	for _, index := range m.asked.indexes {
		t = partOf(t, index)
	}
	if t == nil {
		return
	}
	v, isVar := deref(t).(*Var)
	if !isVar {
		v = m.ownerOf(deref(t))
	}
	if v != nil && v.hasDomain() && m.store.Has(v.attributes.domain) {
		m.asked.found = v.attributes.domain.Name()
	}
}

// partOf returns an item of a list or an argument of a compound, counted from 1, or nil.
func partOf(t Term, index int) Term {
	if t == nil || index < 1 {
		return nil
	}
	cell, isCell := match(t, atomCons, 2)
	if s, isCompound := deref(t).(*Struct); isCompound && !isCell && index <= len(s.args) {
		return s.args[index-1]
	}
	for ; isCell && index > 1; index-- {
		cell, isCell = match(cell[1], atomCons, 2)
	}
	if !isCell {
		return nil
	}
	return cell[0]
}
