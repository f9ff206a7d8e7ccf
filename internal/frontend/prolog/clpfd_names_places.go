package prolog

import "strconv"

// A place is a clause's variable, or an item or argument of what is at another place.
type place struct {
	name    string
	indexes [4]int32 // Counted from 1; the unused ones are 0.
}

func (p *place) String() string {
	if p.indexes[0] == 0 {
		return p.name
	}
	text, separator := []byte(p.name), byte('[')
	for _, index := range p.indexes {
		if index > 0 {
			text, separator = strconv.AppendInt(append(text, separator), int64(index), 10), ','
		}
	}
	return string(append(text, ']'))
}

// A finder notes the first place of each variable that has no domain yet.
type finder struct {
	found map[*Var]*place
	// selective looks only for the keys that found has, of which so many are missing.
	selective bool
	missing   int
	// effort is how many more terms to look at.
	effort int
}

func (f *finder) goesOn() bool { return f.effort > 0 && (!f.selective || f.missing > 0) }

// searchSlot looks at a clause's variable: if descend, inside its value, and otherwise at the variable itself.
func (f *finder) searchSlot(name string, value Term, descend bool) {
	f.effort--
	if name != "" && value != nil && isVar(value) != descend {
		f.search(value, place{name: name}, 0)
	}
}

func (f *finder) search(t Term, at place, depth int) {
	f.effort--
	switch s := deref(t).(type) {
	case *Var:
		if known, wanted := f.found[s]; known == nil && (wanted || !f.selective && !s.hasDomain()) {
			f.found[s] = new(at)
			f.missing--
		}
	case *Struct:
		if depth == len(at.indexes) {
			return
		}
		if !s.is(atomCons, 2) {
			for i := 0; i < len(s.args) && f.goesOn(); i++ {
				at.indexes[depth]++
				f.search(s.args[i], at, depth+1)
			}
			return
		}
		for cell, more := s.args, true; more && f.goesOn(); cell, more = match(cell[1], atomCons, 2) {
			at.indexes[depth]++
			f.search(cell[0], at, depth+1)
		}
	}
}
