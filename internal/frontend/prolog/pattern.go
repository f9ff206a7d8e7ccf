package prolog

// A pattern is a term of a clause, with its variables numbered as slots of a frame.
type pattern struct {
	kind     patternKind
	item     uint16 // The slot of a cell's item.
	slot     int32  // Of a variable, or of a cell's tail.
	constant Term
	*compoundPattern
}

type compoundPattern struct {
	name Atom
	args []pattern
	from *provenance // Set if the term may be called, and should then know its lines.
}

type patternKind uint8

const (
	constantPattern patternKind = iota // A term that is used as it is.
	firstPattern                       // A variable whose slot is not yet set.
	slotPattern                        // A variable whose slot is set.
	structPattern                      // A compound that is built anew each time.
	// The two commonest structPatterns: [Item|Tail], where the slot of Tail is not yet set.
	openCellPattern  // Nor is that of Item.
	knownCellPattern // That of Item is.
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
	case openCellPattern, knownCellPattern:
		return m.buildCell(p, slots)
	}
	return m.buildCompound(p.compoundPattern, slots)
}

func (m *Machine) buildCompound(p *compoundPattern, slots []Term) (built Term) {
	for place := &built; ; {
		args := p.args
		last := &args[len(args)-1]
		s := allocateFrom(p.from, p.name, len(args))
		for i := range len(args) - 1 {
			s.args[i] = m.build(&args[i], slots)
		}
		*place, place = s, &s.args[len(args)-1]
		if last.kind != structPattern {
			*place = m.build(last, slots)
			return built
		}
		p = last.compoundPattern
	}
}

// buildCell allocates a list cell together with the new variable that is its tail, which is how most lists grow.
// A new item stays apart: whatever kept it would keep the rest of the list.
func (m *Machine) buildCell(p *pattern, slots []Term) *Struct {
	c := &struct {
		Struct
		room [2]Term
		tail Var
	}{}
	if p.kind == openCellPattern {
		slots[p.item] = m.newVar()
	}
	m.age++
	c.name, c.args, c.room[0], c.room[1], c.tail.age = atomCons, c.room[:], slots[p.item], &c.tail, m.age
	slots[p.slot] = &c.tail
	return &c.Struct
}

func (m *Machine) unifyPattern(p *pattern, t Term, slots []Term) bool {
	switch p.kind {
	case firstPattern:
		slots[p.slot] = deref(t)
		return true
	case slotPattern:
		return m.unify(slots[p.slot], t)
	}
	return m.unifyPatterns([]pattern{*p}, []Term{t}, slots)
}

// unifyPatterns unifies terms with patterns, building only what gets bound to a variable.
func (m *Machine) unifyPatterns(patterns []pattern, terms []Term, slots []Term) bool {
	for i := 0; i < len(patterns); i++ {
		p, t := &patterns[i], deref(terms[i])
		if p.kind == firstPattern {
			slots[p.slot] = t
			continue
		}
		if p.kind >= openCellPattern {
			if s, isStruct := t.(*Struct); isStruct && s.is(atomCons, 2) {
				if p.kind == openCellPattern {
					slots[p.item] = deref(s.args[0])
				} else if !m.unify(slots[p.item], s.args[0]) {
					return false
				}
				slots[p.slot] = deref(s.args[1])
			} else if v, isVar := t.(*Var); isVar {
				m.bind(v, m.buildCell(p, slots))
			} else {
				return false
			}
			continue
		}
		switch p.kind {
		case slotPattern:
			if !m.unify(slots[p.slot], t) {
				return false
			}
		case constantPattern:
			if !m.unify(p.constant, t) {
				return false
			}
		default:
			s, isStruct := t.(*Struct)
			switch {
			case !isStruct:
				v, isVar := t.(*Var)
				if !isVar {
					return false
				}
				m.bind(v, m.buildCompound(p.compoundPattern, slots))
			case !s.is(p.name, len(p.args)):
				return false
			case i == len(patterns)-1:
				patterns, terms, i = p.args, s.args, -1
			case !m.unifyPatterns(p.args, s.args, slots):
				return false
			}
		}
	}
	return true
}

// key is keyOf for the terms that p stands for.
func (p *pattern) key() indexKey {
	switch p.kind {
	case constantPattern:
		return keyOf(p.constant)
	case structPattern, openCellPattern, knownCellPattern:
		return indexKey{p.name, int64(len(p.args))}
	}
	return indexKey{}
}
