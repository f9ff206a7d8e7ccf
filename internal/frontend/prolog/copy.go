package prolog

// eachVar visits each occurrence of an unbound variable, from left to right.
func (m *Machine) eachVar(t Term, visit func(*Var)) {
	m.everyVar(t, func(v *Var) bool { visit(v); return true }, 0)
}

func (m *Machine) isGround(t Term) bool { return m.everyVar(t, func(*Var) bool { return false }, 0) }

// everyVar stops at the first variable that does not pass.
func (m *Machine) everyVar(t Term, passes func(*Var) bool, depth int) bool {
	for links := (chain{}); ; {
		switch s := deref(t).(type) {
		case *Var:
			return passes(s)
		case *Struct:
			m.follow(&links, s, depth)
			last := len(s.args) - 1
			for _, arg := range s.args[:last] {
				if !m.everyVar(arg, passes, depth+1) {
					return false
				}
			}
			t = s.args[last]
		default:
			return true
		}
	}
}

// variablesOf lists the unbound variables of t, each once.
func (m *Machine) variablesOf(t Term) []*Var {
	var seen varSet
	m.eachVar(t, func(v *Var) { seen.add(v) })
	return seen.variables
}

// A varSet numbers variables. It makes a map only once there are many.
type varSet struct {
	variables []*Var
	numbers   map[*Var]int
}

// find returns -1 for a variable that is not in the set.
func (s *varSet) find(v *Var) int {
	if s.numbers == nil {
		for i, other := range s.variables {
			if other == v {
				return i
			}
		}
	} else if i, known := s.numbers[v]; known {
		return i
	}
	return -1
}

func (s *varSet) add(v *Var) (number int, isNew bool) {
	const few = 16
	number = s.find(v)
	if number >= 0 {
		return number, false
	}
	s.variables = append(s.variables, v)
	if len(s.variables) > few {
		if s.numbers == nil {
			s.numbers = map[*Var]int{}
		}
		for i := len(s.numbers); i < len(s.variables); i++ {
			s.numbers[s.variables[i]] = i
		}
	}
	return len(s.variables) - 1, true
}

// copyTerm gives t new variables, without attributes or domains.
func (m *Machine) copyTerm(t Term) Term {
	c := copier{machine: m}
	return c.copy(t)
}

type copier struct {
	machine      *Machine
	onAttributed func(original, fresh *Var) // If not nil, hears of each variable whose attributes the copy lacks.
	// sharesGround leaves ground arguments as they are. Such a copy lasts only until backtracking.
	sharesGround bool
	originals    varSet
	copies       []*Var
}

func (c *copier) copy(t Term) Term {
	c.copyInto(&t, 0)
	return t
}

// sharingDepth bounds how often a subterm is searched for variables.
const sharingDepth = 3

// copyInto replaces the term at place with its copy.
func (c *copier) copyInto(place *Term, depth int) {
	for links := (chain{}); ; {
		switch t := deref(*place).(type) {
		case *Var:
			*place = c.rename(t)
		case *Struct:
			if c.sharesGround && links.length == 0 && depth <= sharingDepth && c.machine.isGround(t) {
				*place = t
				return
			}
			if t.is(atomCons, 2) {
				place = c.copyCells(place, &links, depth)
				continue
			}
			c.machine.follow(&links, t, depth)
			fresh, last := allocateFrom(provenanceOf(t), t.name, len(t.args)), len(t.args)-1
			copy(fresh.args, t.args)
			for i := range last {
				c.copyInto(&fresh.args[i], depth+1)
			}
			*place, place = fresh, &fresh.args[last]
			continue
		default:
			*place = t
		}
		return
	}
}

// copyCells copies the first few cells of the list at place, and returns the place of the rest.
func (c *copier) copyCells(place *Term, links *chain, depth int) *Term {
	cells := make([]listCell, cellsAhead(*place))
	for i := range cells {
		cell, original := &cells[i], asCell(*place)
		c.machine.follow(links, original, depth)
		cell.name, cell.args, cell.room = atomCons, cell.room[:], [2]Term(original.args)
		c.copyInto(&cell.room[0], depth+1)
		*place, place = &cell.Struct, &cell.room[1]
	}
	return place
}

func (c *copier) rename(v *Var) *Var {
	number, isNew := c.originals.add(v)
	if isNew {
		c.copies = append(c.copies, c.machine.newVar())
		if v.attributes != nil && c.onAttributed != nil {
			c.onAttributed(v, c.copies[number])
		}
	}
	return c.copies[number]
}

// keep has the copy share a variable with the original.
func (c *copier) keep(v *Var) {
	if _, isNew := c.originals.add(v); isNew {
		c.copies = append(c.copies, v)
	}
}

// copyOf returns nil for a variable that was not copied.
func (c *copier) copyOf(v *Var) *Var {
	if number := c.originals.find(v); number >= 0 {
		return c.copies[number]
	}
	return nil
}
