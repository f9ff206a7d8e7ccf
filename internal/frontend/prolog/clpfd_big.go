package prolog

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// This file has what lets constraints go past the values of the store, as far as arithmetic alone can take them.

func (m *Machine) holdsHuge(t Term, depth int) bool {
	for links := (chain{}); ; {
		s, isStruct := deref(t).(*Struct)
		if !isStruct {
			return isInteger(deref(t)) && !isValue(deref(t))
		}
		m.follow(&links, s, depth)
		last := len(s.args) - 1
		for _, arg := range s.args[:last] {
			if m.holdsHuge(arg, depth+1) {
				return true
			}
		}
		t = s.args[last]
	}
}

// decideHuge takes a constraint with an integer that no domain can hold.
func (m *Machine) decideHuge(g *Struct) (holds, decided bool) {
	if key, args, _ := split(asComparison(g)); constraintOrders(key) != 0 {
		return m.compareDirectly(key.name, constraintOrders(key), args)
	}
	switch whole := (goal{term: g}); {
	case len(m.variablesOf(g)) > 0:
	case whole.is("in", 2):
		return m.within(g.args[0], g.args[1]), true
	case whole.is("ins", 2):
		return !slices.ContainsFunc(needList(g.args[0]), func(x Term) bool { return !m.within(x, g.args[1]) }), true
	case whole.is("domain", 3):
		return m.decideHuge(compound("ins", g.args[0], &Struct{atomRange, g.args[1:]}))
	case whole.is("all_different", 1), whole.is("all_distinct", 1):
		items := needList(g.args[0])
		slices.SortFunc(items, m.compare)
		return len(slices.CompactFunc(items, func(a, b Term) bool { return m.compare(a, b) == 0 })) == len(items), true
	}
	return false, false
}

// within reports whether an integer of any size is in a domain whose bounds are too. That depends only
// on which bounds lie below it and which above. So they become -1, 0 or 1, which the store can read.
func (m *Machine) within(x, domain Term) bool {
	if !isInteger(deref(x)) {
		panic(typeError("integer", x))
	}
	return m.readDomain(m.relativeTo(deref(x), domain, 0)).Contains(0)
}

func (m *Machine) relativeTo(x, domain Term, depth int) Term {
	m.descend(depth)
	s, isStruct := deref(domain).(*Struct)
	if isInteger(deref(domain)) {
		return Int(compareNumbers(deref(domain), x))
	} else if !isStruct {
		return domain
	}
	relative := allocate(s.name, len(s.args))
	for i, arg := range s.args {
		if s.is(atomRange, 2) { // A bound may be an expression.
			arg = cmp.Or((&calculator{machine: m}).value(arg, depth), arg)
		}
		relative.args[i] = m.relativeTo(x, arg, depth+1)
	}
	return relative
}

// asComparison writes sum/3 and scalar_product/4 as comparisons, and returns anything else as it is.
func asComparison(t Term) Term {
	g := goal{term: t}
	if !g.is("sum", 3) && !g.is("scalar_product", 4) {
		return t
	}
	_, args, _ := split(t)
	last := len(args) - 1
	addends := needList(args[last-2])
	if factors := needList(args[0]); len(factors) != len(addends) {
		return t
	} else if g.is("scalar_product", 4) {
		for i, factor := range factors {
			addends[i] = compound("*", factor, addends[i])
		}
	}
	return &Struct{needAtom(args[last-1]), []Term{balancedSum(addends), args[last]}}
}

func balancedSum(addends []Term) Term {
	switch half := len(addends) / 2; len(addends) {
	case 0:
		return Int(0)
	case 1:
		return addends[0]
	default:
		return compound("+", balancedSum(addends[:half]), balancedSum(addends[half:]))
	}
}

// foldHuge replaces each largest part of a constraint that has no variables, and has a value too large for the store in it, by its value.
func (m *Machine) foldHuge(t Term, depth int) Term {
	s, isStruct := deref(t).(*Struct)
	if !isStruct || s.is(atomCons, 2) {
		return t
	}
	m.descend(depth)
	c := calculator{machine: m}
	if accepts := constraintOrders(indicator{s.name, len(s.args)}); accepts != 0 {
		if left, right := c.value(s.args[0], 0), c.value(s.args[1], 0); left != nil && right != nil && c.huge {
			if !c.undefined && accepts.ofNumbers(left, right) {
				return Int(1)
			}
			return Int(0)
		}
	} else if value := c.value(s, 0); value != nil && c.huge && !c.undefined {
		return value
	}
	result := allocate(s.name, len(s.args))
	for i, arg := range s.args {
		result.args[i] = m.foldHuge(arg, depth+1)
	}
	return result
}

// computeBeyond is for when a constraint has made values too large for the store, as the
// factorial of 30 does. If plain arithmetic decides all that is linked to it, then it binds
// the variables itself. Their counterparts in the store stay as they were, out of reach.
func (m *Machine) computeBeyond(cause blocks.Term) (holds, decided bool) {
	type equation struct {
		term blocks.Term
		goal Term
	}
	open := []equation{{cause, m.goalOf(cause)}}
	for term := range undecidedIn(m.store) {
		open = append(open, equation{term, m.goalOf(term)})
	}
	touched, holds := map[int64]bool{}, true
	for progress := true; progress && holds; slices.Reverse(open) {
		before := len(open)
		open = slices.DeleteFunc(open, func(e equation) bool {
			sound, settled := m.settleByArithmetic(e.goal)
			holds = holds && (sound || !settled)
			if settled {
				for x := range e.term.Variables() {
					touched[x.ID()] = true
				}
			}
			return settled
		})
		progress = len(open) < before
	}
	return holds, !holds || !slices.ContainsFunc(open, func(e equation) bool {
		for x := range e.term.Variables() {
			if touched[x.ID()] || e.term == cause {
				return true
			}
		}
		return false
	})
}

// settleByArithmetic decides a comparison without variables, or an equation that gives one its value.
func (m *Machine) settleByArithmetic(goal Term) (holds, settled bool) {
	key, args, _ := split(asComparison(goal))
	if key.name.String() == "=" {
		key.name = atomEquals
	}
	accepts, c := constraintOrders(key), calculator{machine: m}
	if accepts == 0 {
		return false, false
	}
	sides := [2]Term{c.value(args[0], 0), c.value(args[1], 0)}
	if sides[0] != nil && sides[1] != nil {
		return !c.undefined && accepts.ofNumbers(sides[0], sides[1]), true
	}
	for i, value := range sides {
		if v, isVar := deref(args[1-i]).(*Var); isVar && value != nil && key.name == atomEquals && v.hasDomain() {
			m.assign(v, value)
			m.scheduleHooks(v)
			return !c.undefined && v.admits(value), true
		}
	}
	return false, false
}

// admits reports whether the domain of a variable has an integer of any size.
func (v *Var) admits(value Term) bool {
	switch x := v.attributes.domain; {
	case isValue(value):
		return x.Contains(needInt(value))
	case signOf(value) > 0:
		return x.Max() == blocks.Sup
	default:
		return x.Min() == blocks.Inf
	}
}
