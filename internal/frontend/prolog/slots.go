package prolog

import (
	"math"
	"slices"
)

// A slotTable numbers the variables of one clause, and knows which are set so far.
type slotTable struct {
	slots map[*Var]int32
	set   []bool
	// live takes every term as a constant: its variables are the running program's own.
	live bool
	// unshared builds even ground terms anew, because the program may change them with setarg/3.
	unshared bool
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
		if t.unshared || slices.ContainsFunc(args, func(p pattern) bool { return p.kind != constantPattern }) {
			for open.constant != Term(s) {
				open = open.unfold()
			}
			*open = patternLike(s, args)
			if continues {
				open = &args[last+1]
				open.constant = term
			}
		}
		if !continues {
			return root
		}
	}
}

func patternLike(s *Struct, args []pattern) pattern {
	p := &compoundPattern{name: s.name, args: args}
	if from := provenanceOf(s); from != nil && from.isGoal {
		p.from = from
	}
	if s.is(atomCons, 2) && args[1].kind == firstPattern && args[0].slot <= math.MaxUint16 {
		if kind, isCell := map[patternKind]patternKind{firstPattern: openCellPattern, slotPattern: knownCellPattern}[args[0].kind]; isCell {
			return pattern{kind: kind, item: uint16(args[0].slot), slot: args[1].slot, compoundPattern: p}
		}
	}
	return pattern{kind: structPattern, compoundPattern: p}
}

// unfold turns a constant compound into a compound of constants, and returns the last of them.
func (p *pattern) unfold() *pattern {
	s := p.constant.(*Struct)
	*p = patternLike(s, make([]pattern, len(s.args)))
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
