package prolog

import (
	"cmp"
	"slices"
)

func defineLists(m *Machine) {
	m.nondeterministic("length", 2, length)
	m.shortcut("length", 2, func(m *Machine, args []Term) (succeeded, decided bool) {
		count := 0
		decided = walkList(args[0], func(Term) { count++ }) == Term(atomNil) && (isVar(args[1]) || is[Int](deref(args[1])))
		m.steps -= count / itemsPerStep
		return decided && m.unify(args[1], Int(count)), decided
	})
	m.library("$skip_list", 3, func(m *Machine, args []Term) bool {
		count := 0
		end := walkList(args[1], func(Term) { count++ })
		return m.unify(args[0], Int(count)) && m.unify(args[2], end)
	})
	m.library("flatten", 2, flatten)
	m.library("$find_member", 3, findMember)
	sorter := func(key func(Term) Term, dropEqual bool) builtin {
		return func(m *Machine, args []Term) bool {
			return m.unify(args[1], m.sort(args[0], key, 1, dropEqual))
		}
	}
	whole := func(t Term) Term { return t }
	m.library("sort", 2, sorter(whole, true))
	m.library("msort", 2, sorter(whole, false))
	m.library("keysort", 2, sorter(pairKey, false))
	m.library("sort", 4, sortByKey)
}

// findMember is '$find_member'(Item, List, Rest). It passes the items that plainly do not unify with Item.
func findMember(m *Machine, args []Term) bool {
	item, rest := deref(args[0]), args[1]
	for cell, is := match(rest, atomCons, 2); is && !mayUnify(item, deref(cell[0])); cell, is = match(rest, atomCons, 2) {
		m.step()
		rest = cell[1]
	}
	return m.unify(args[2], rest)
}

// mayUnify looks no further than first arguments.
func mayUnify(a, b Term) bool {
	x, isStruct := a.(*Struct)
	if y, both := b.(*Struct); isStruct && both {
		if !x.is(y.name, len(y.args)) {
			return false
		}
		a, b = deref(x.args[0]), deref(y.args[0])
	}
	return a == b || is[*Var](a) || is[*Var](b) || is[*Struct](a) && is[*Struct](b) || sameBigInt(a, b)
}

func length(m *Machine, args []Term) retry {
	known, size := 0, args[1]
	end := walkList(args[0], func(Term) { known++ })
	if !isVar(size) {
		needInt(size)
	}
	switch {
	case end == Term(atomNil):
		return m.each(size, []Term{Int(known)})
	case !isVar(end):
		panic(typeError("list", args[0]))
	case !isVar(size) && needCount(size) < known, end == deref(size):
		return m.each(size, nil)
	case !isVar(size):
		return m.each(end, []Term{list(m.freshTerms(needCount(size) - known))})
	}
	extra := -1
	return func() (succeeded, more bool) {
		extra++
		return m.unify(end, list(m.freshTerms(extra))) && m.unify(size, Int(known+extra)), true
	}
}

func pairKey(t Term) Term {
	pair, isPair := match(needBound(t), atomMinus, 2)
	if !isPair {
		panic(typeError("pair", t))
	}
	return pair[0]
}

// sort is stable. A direction of -1 puts the greatest first.
func (m *Machine) sort(unsorted Term, key func(Term) Term, direction int, dropEqual bool) Term {
	// Entries hold no pointers, and the values of integer keys, so that sorting them stays in the cache.
	type entry struct {
		value    Int
		position int
	}
	items := needList(unsorted)
	keys, entries, allInts := make([]Term, len(items)), make([]entry, len(items)), true
	for i, item := range items {
		keys[i] = deref(key(item))
		value, isInt := keys[i].(Int)
		entries[i], allInts = entry{value, i}, allInts && isInt
	}
	compare := func(a, b entry) int {
		m.step()
		if allInts {
			return cmp.Compare(a.value, b.value)
		}
		return m.compare(keys[a.position], keys[b.position])
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if order := compare(a, b); order != 0 {
			return order * direction
		}
		return a.position - b.position
	})
	if dropEqual {
		entries = slices.CompactFunc(entries, func(a, b entry) bool { return compare(a, b) == 0 })
	}
	return listOf(entries, func(e entry) Term { return items[e.position] })
}

func sortByKey(m *Machine, args []Term) bool {
	position := needCount(args[0])
	key := func(t Term) Term {
		if position == 0 {
			return t
		}
		s := need[*Struct](t, "compound")
		if position > len(s.args) {
			panic(domainError("argument_index", args[0]))
		}
		return s.args[position-1]
	}
	order := slices.Index([]string{"@<", "@=<", "@>", "@>="}, needAtom(args[1]).String())
	if order < 0 {
		panic(domainError("order", args[1]))
	}
	return m.unify(args[3], m.sort(args[2], key, 1-order/2*2, order%2 == 0))
}
