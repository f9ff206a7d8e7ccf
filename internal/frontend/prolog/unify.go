package prolog

import (
	"cmp"
	"strings"
)

func (m *Machine) unify(a, b Term) bool { return m.unifyAt(a, b, 0) }

// unifyAt loops on the last argument, as every walk over a term does, so that a list is not deep.
func (m *Machine) unifyAt(a, b Term, depth int) bool {
	for links := (chain{}); ; {
		a, b = deref(a), deref(b)
		if v, is := a.(*Var); is {
			m.unifyVar(v, b)
			return true
		}
		if v, is := b.(*Var); is {
			m.bind(v, a)
			return true
		}
		x, isStruct := a.(*Struct)
		if !isStruct {
			return a == b || sameBigInt(a, b)
		}
		y, isStruct := b.(*Struct)
		if !isStruct || !y.is(x.name, len(x.args)) || x == y {
			return x == y
		}
		m.follow(&links, x, depth)
		last := len(x.args) - 1
		for i := range last {
			if !m.unifyAt(x.args[i], y.args[i], depth+1) {
				return false
			}
		}
		a, b = x.args[last], y.args[last]
	}
}

// unifyVar binds a plain variable rather than an attributed one, and otherwise the younger.
func (m *Machine) unifyVar(v *Var, t Term) {
	other, isVar := t.(*Var)
	switch {
	case !isVar:
		m.bind(v, t)
	case other == v:
	case v.weight() < other.weight(), v.weight() == other.weight() && v.age > other.age:
		m.bind(v, other)
	default:
		m.bind(other, v)
	}
}

// rank orders the kinds of term as SWI-Prolog does.
func rank(t Term) int {
	switch t.(type) {
	case *Var:
		return 0
	case Int, BigInt, Float:
		return 1
	case Atom:
		return 3
	case String:
		return 2
	case *Struct:
		return 4
	}
	return 5 // One of the machine's own objects.
}

// compare is the standard order of terms.
func (m *Machine) compare(a, b Term) int {
	if x, isInt := a.(Int); isInt {
		if y, both := b.(Int); both {
			return cmp.Compare(x, y)
		}
	}
	return m.compareAt(a, b, 0)
}

func (m *Machine) compareAt(a, b Term, depth int) int {
	for links := (chain{}); ; {
		m.step()
		a, b = deref(a), deref(b)
		if order := rank(a) - rank(b); order != 0 {
			return order
		}
		x, isStruct := a.(*Struct)
		if !isStruct {
			return compareSimple(a, b)
		}
		y := b.(*Struct)
		if x == y {
			return 0
		} else if !y.is(x.name, len(x.args)) {
			return cmp.Or(len(x.args)-len(y.args), compareSimple(x.name, y.name))
		}
		m.follow(&links, x, depth)
		last := len(x.args) - 1
		for i := range last {
			if order := m.compareAt(x.args[i], y.args[i], depth+1); order != 0 {
				return order
			}
		}
		a, b = x.args[last], y.args[last]
	}
}

// compareSimple takes two terms of one rank. Of equal numbers, the float comes first.
func compareSimple(a, b Term) int {
	switch a := a.(type) {
	case *Var:
		return cmp.Compare(a.age, b.(*Var).age)
	case Atom:
		return strings.Compare(a.String(), b.(Atom).String())
	case String:
		return cmp.Compare(a, b.(String))
	}
	if !isNumber(a) { // The machine's own objects are told apart, but have no order.
		if a == b {
			return 0
		}
		return 1
	}
	switch order := compareNumbers(a, b); {
	case order != 0 || is[Float](a) == is[Float](b):
		return order
	case is[Float](a):
		return -1
	}
	return 1
}
