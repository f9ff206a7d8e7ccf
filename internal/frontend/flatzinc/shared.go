package flatzinc

import (
	"slices"
	"strconv"
	"strings"
)

// The compiler makes one variable of a subexpression that several items have, and one constraint that
// defines it. Both get the path of the first of those items, even if that one ends up not using them.

// A definition gives an introduced variable the value of a subexpression. It requires nothing.
type definition struct {
	variable int
	// path is the compiler's, or that of the first user if the compiler's item is none.
	path, label string
	// users has a constraint of each item that needs the variable.
	users []*item
}

// findDefinitions notes them for their constraints and for their variables.
func (in *instance) findDefinitions() {
	definers, _ := in.findDefiners()
	in.definitions, in.definitionOf = map[*item]*definition{}, map[int]*definition{}
	for variable, c := range definers {
		if c != nil && c.path != "" && in.variables[variable].introduced && !strings.Contains(itemOf(c.path), "|id|") { // Not a declaration's.
			d := &definition{variable: variable, path: c.path, label: c.label}
			in.definitions[c], in.definitionOf[variable] = d, d
		}
	}
	for i := range in.constraints {
		user := &in.constraints[i]
		if in.definitions[user] != nil || user.path == "" || in.onlyCopies(user) {
			continue
		}
		for work := []*item{user}; len(work) > 0; work = work[1:] {
			for _, arg := range work[0].args {
				in.eachVariable(arg, func(variable int) {
					if d := in.definitionOf[int(in.original[variable])]; d != nil && d.userIn(itemOf(user.path)) < 0 {
						d.users, work = append(d.users, user), append(work, definers[d.variable])
					}
				})
			}
		}
	}
	for _, d := range in.definitions {
		if len(d.users) > 0 && d.userIn(itemOf(d.path)) < 0 {
			d.path, d.label = d.users[0].path, d.users[0].label
		}
	}
}

func (d *definition) userIn(outermost string) int {
	return slices.IndexFunc(d.users, func(c *item) bool { return itemOf(c.path) == outermost })
}

// sharedWith lists the lines of the other items that use a definition, or returns "".
func (s *sources) sharedWith(d *definition) string {
	const most = 8
	own := s.placeInItem(d.path)
	var others []string
	for _, user := range d.users {
		at := s.placeInItem(user.path)
		text := at.String()
		if at.File == own.File {
			text = "line " + strconv.Itoa(at.Line)
		}
		if itemOf(user.path) != itemOf(d.path) && at.String() != own.String() && !slices.Contains(others, text) {
			others = append(others, text)
		}
	}
	if len(others) > most {
		return strings.Join(others[:most], ", ") + " and " + strconv.Itoa(len(others)-most) + " more"
	}
	return strings.Join(others, ", ")
}

// itemOf returns the outermost frame of a path.
func itemOf(path string) string {
	first, _, _ := strings.Cut(path, ";")
	return first
}
