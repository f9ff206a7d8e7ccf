package prolog

import "slices"

// A pattern is a term of a clause, with its variables numbered as slots of a frame.
type pattern struct {
	kind     patternKind
	slot     int32
	constant Term
	name     Atom
	args     []pattern
}

type patternKind uint8

const (
	constantPattern patternKind = iota // A term that is used as it is.
	firstPattern                       // A variable whose slot is not yet set.
	slotPattern                        // A variable whose slot is set.
	structPattern                      // A compound with variables in it.
)

// build makes the term that p stands for.
func (m *Machine) build(p *pattern, slots []Term) Term {
	switch p.kind {
	case slotPattern:
		return slots[p.slot]
	case constantPattern:
		return p.constant
	case firstPattern:
		v := m.newVar()
		slots[p.slot] = v
		return v
	}
	root := allocate(p.name, len(p.args))
	for s := root; ; {
		last := len(p.args) - 1
		for i := range last {
			s.args[i] = m.build(&p.args[i], slots)
		}
		if p = &p.args[last]; p.kind != structPattern {
			s.args[last] = m.build(p, slots)
			return root
		}
		inner := allocate(p.name, len(p.args))
		s.args[last], s = inner, inner
	}
}

// unifyPatterns unifies terms with patterns, building only what gets bound to a variable.
func (m *Machine) unifyPatterns(patterns []pattern, terms []Term, slots []Term) bool {
	for i := 0; i < len(patterns); i++ {
		switch p := &patterns[i]; p.kind {
		case firstPattern:
			slots[p.slot] = deref(terms[i])
		case slotPattern:
			if !m.unify(slots[p.slot], terms[i]) {
				return false
			}
		case constantPattern:
			if !m.unify(p.constant, terms[i]) {
				return false
			}
		default:
			switch t := deref(terms[i]).(type) {
			case *Var:
				m.bind(t, m.build(p, slots))
			case *Struct:
				if !t.is(p.name, len(p.args)) {
					return false
				}
				if i == len(patterns)-1 {
					patterns, terms, i = p.args, t.args, -1
				} else if !m.unifyPatterns(p.args, t.args, slots) {
					return false
				}
			default:
				return false
			}
		}
	}
	return true
}

// A slotTable numbers the variables of one clause, and knows which are set so far.
type slotTable struct {
	slots map[*Var]int32
	set   []bool
	// live takes every term as a constant: its variables are the running program's own.
	live bool
}

func (t *slotTable) newSlot() int32 {
	t.set = append(t.set, false)
	return int32(len(t.set) - 1)
}

func (t *slotTable) slotOf(v *Var) int32 {
	slot, known := t.slots[v]
	if !known {
		if t.slots == nil {
			t.slots = map[*Var]int32{}
		}
		slot = t.newSlot()
		t.slots[v] = slot
	}
	return slot
}

func (t *slotTable) isSet(v *Var) bool {
	slot := t.slotOf(v)
	return t.set[slot]
}

func (t *slotTable) patterns(terms []Term) []pattern {
	patterns := make([]pattern, len(terms))
	for i, term := range terms {
		patterns[i] = t.pattern(term)
	}
	return patterns
}

// pattern compiles a term that has no bound variables in it.
func (t *slotTable) pattern(term Term) pattern {
	if t.live {
		return pattern{constant: term}
	}
	s, isStruct := term.(*Struct)
	if !isStruct {
		return t.leaf(term)
	}
	// Go down the last arguments in a loop. What follows the last variable stays one constant.
	root := pattern{constant: term}
	for open := &root; ; s = term.(*Struct) {
		last := len(s.args) - 1
		term = s.args[last]
		_, continues := term.(*Struct)
		if continues {
			last--
		}
		args := make([]pattern, len(s.args))
		for i, arg := range s.args[:last+1] {
			args[i] = t.pattern(arg)
		}
		if slices.ContainsFunc(args, func(p pattern) bool { return p.kind != constantPattern }) {
			for open.constant != Term(s) {
				open = open.unfold()
			}
			if *open = (pattern{kind: structPattern, name: s.name, args: args}); continues {
				open = &args[last+1]
				open.constant = term
			}
		}
		if !continues {
			return root
		}
	}
}

// unfold turns a constant compound into a compound of constants, and returns the last of them.
func (p *pattern) unfold() *pattern {
	s := p.constant.(*Struct)
	*p = pattern{kind: structPattern, name: s.name, args: make([]pattern, len(s.args))}
	for i, arg := range s.args {
		p.args[i].constant = arg
	}
	return &p.args[len(p.args)-1]
}

func (t *slotTable) leaf(term Term) pattern {
	v, isVar := term.(*Var)
	if !isVar {
		return pattern{constant: term}
	}
	slot := t.slotOf(v)
	if t.set[slot] {
		return pattern{kind: slotPattern, slot: slot}
	}
	t.set[slot] = true
	return pattern{kind: firstPattern, slot: slot}
}
