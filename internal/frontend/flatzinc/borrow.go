package flatzinc

import (
	"slices"
	"strings"
)

// Unplaced counts the constraints that no compilation with paths accounts for.
func (m *Model) Unplaced() (count int) {
	for i := range m.constraints {
		if c := &m.constraints[i]; c.unmatched && !c.implied {
			count++
		}
	}
	return count
}

// LacksNames reports whether a declaration of the user's has variables that no output accounts for.
func (m *Model) LacksNames() bool {
	listed := map[string]bool{}
	for _, l := range m.leaves() {
		listed[l.declaration] = true
	}
	return slices.ContainsFunc(m.variables, func(v variable) bool {
		first, _, _ := strings.Cut(v.path, ";")
		_, name, isDeclared := strings.Cut(first, "|id|")
		return !isUsersName(v.name) && (isDeclared && !listed[name] && name != "_objective" && !v.defined || v.path == "" && !v.introduced)
	})
}

// Borrow returns a model that Merge has made from the ordinary compilation, with the paths that
// it lacks and the names that a further compilation has. No constraint changes.
func (m *Model) Borrow(ordinary, further *Model) *Model {
	if ordinary.isFalse() { // Then it has lent the model no variable.
		return m
	}
	described, match := m.clone(), newMatch(ordinary, further)
	twins := map[string]*item{}
	for i, key := range slices.Backward(match.otherKeys()) {
		twins[key] = &further.constraints[i]
	}
	for i := range described.constraints {
		c := &described.constraints[i]
		if !c.unmatched {
			continue
		}
		if twin := twins[match.baseForms.form(c).key()]; twin != nil {
			c.path, c.unmatched = twin.path, false
		}
	}
	for i, image := range match.images {
		if image.isVar && described.variables[image.number].path == "" {
			described.variables[image.number].path = further.variables[i].path
		}
	}
	for _, l := range further.leaves() {
		if l.value.isVar && !match.known[l.value.number] {
			continue
		} else if l.value.isVar {
			l.value = match.images[l.value.number]
		}
		described.borrowed = append(described.borrowed, l)
	}
	return described
}
