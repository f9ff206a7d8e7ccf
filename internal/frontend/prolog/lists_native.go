package prolog

import "slices"

// listShortcut answers the usual calls of a predicate of library/lists.pl, those on a proper
// list, without making variables or frames. The clauses remain the definition for all others.
func listShortcut(key indicator) shortcut {
	type signature struct {
		name  string
		arity int
	}
	switch (signature{key.name.String(), key.arity}) {
	case signature{"nth0", 3}:
		return nth(0)
	case signature{"nth1", 3}:
		return nth(1)
	case signature{"memberchk", 2}:
		return memberchk
	case signature{"numlist", 3}:
		return numlist
	case signature{"sum_list", 2}:
		return fold("+", Int(0))
	case signature{"max_list", 2}:
		return fold("max", nil)
	case signature{"min_list", 2}:
		return fold("min", nil)
	case signature{"reverse", 2}:
		return onItems(func(_ *Machine, items []Term) Term {
			slices.Reverse(items)
			return list(items)
		})
	}
	return nil
}

// asCell returns nil unless t is a list cell.
func asCell(t Term) *Struct {
	if s, isStruct := deref(t).(*Struct); isStruct && s.is(atomCons, 2) {
		return s
	}
	return nil
}

// itemsPerStep is how many items of a list can be passed in the time of a call.
const itemsPerStep = 16

func nth(base Int) shortcut {
	return func(m *Machine, args []Term) (succeeded, decided bool) {
		index, isInt := deref(args[0]).(Int)
		if !isInt || index < base {
			return false, false
		}
		rest := args[1]
		if index >= farIndex {
			passed, cell := m.lookedUp.nearest(asCell(rest), int(index-base))
			if cell != nil {
				index, rest = index-Int(passed), cell
			}
		}
		for cell := asCell(rest); cell != nil; cell = asCell(rest) {
			if index == base {
				return m.unify(args[2], cell.args[0]), true
			}
			index, rest = index-1, cell.args[1]
			if index%itemsPerStep == 0 {
				m.step()
			}
		}
		return false, !isVar(rest)
	}
}

// memberchk decides for an atomic item, up to the first variable in the list.
func memberchk(m *Machine, args []Term) (succeeded, decided bool) {
	item := deref(args[0])
	if is[*Var](item) || is[*Struct](item) {
		return false, false
	}
	rest := args[1]
	for cell, passed := asCell(rest), 1; cell != nil; cell, passed = asCell(rest), passed+1 {
		if other := deref(cell.args[0]); other == item || sameBigInt(item, other) || is[*Var](other) {
			return true, !is[*Var](other)
		}
		rest = cell.args[1]
		if passed%itemsPerStep == 0 {
			m.step()
		}
	}
	return false, !isVar(rest)
}

func numlist(m *Machine, args []Term) (succeeded, decided bool) {
	low, isInt := deref(args[0]).(Int)
	high, both := deref(args[1]).(Int)
	if !isInt || !both || high < low || high-low+1 <= 0 {
		return false, false
	}
	m.reserve(int(high - low))
	numbers := listBuilder{expected: int(high - low + 1)}
	for i := range high - low + 1 {
		m.step()
		numbers.add(m.integer(int64(low + i)))
	}
	return m.unify(args[2], numbers.end(atomNil)), true
}

// onItems makes a shortcut from a function of the items of its first argument, which may return nil for failure.
func onItems(result func(m *Machine, items []Term) Term) shortcut {
	return func(m *Machine, args []Term) (succeeded, decided bool) {
		items, end := itemsAndEnd(args[0])
		m.steps -= len(items) / itemsPerStep
		if end != Term(atomNil) {
			return false, false
		}
		value := result(m, items)
		return value != nil && m.unify(args[1], value), true
	}
}

// fold combines numbers with an arithmetic function, from a start value or else from the first of them.
func fold(name string, start Term) shortcut {
	combine := functions()[indicator{atom(name), 2}]
	return func(m *Machine, args []Term) (succeeded, decided bool) {
		result, count := start, 0
		end := walkList(args[0], func(item Term) {
			count++
			if result == nil {
				result = deref(item)
			} else {
				result = combine(m, m.evaluate(result, 0), m.evaluate(item, 0))
			}
		})
		m.steps -= count
		decided = end == Term(atomNil)
		return decided && result != nil && m.unify(args[1], result), decided
	}
}

func flatten(m *Machine, args []Term) bool {
	var flat listBuilder
	var walk func(t Term, depth int)
	walk = func(t Term, depth int) {
		m.descend(depth)
		end := walkList(t, func(item Term) { walk(item, depth+1) })
		if asCell(end) != nil {
			panic(typeError("list", t)) // It is cyclic.
		} else if end != Term(atomNil) {
			flat.add(end)
		}
	}
	walk(args[0], 0)
	return m.unify(args[1], flat.end(atomNil))
}
