package prolog

import (
	"math/big"
	"unique"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

// A Term is a *Var, an Atom, an Int, a BigInt, a Float, a String or a *Struct. Terms live
// on Go's heap, so Go's collector frees them, and a new kind of number or
// constant is one more type.
type Term interface{ isTerm() }

// A Var is a logic variable.
type Var struct {
	value Term // Nil while unbound.
	// age orders variables, and tells whether one is older than a choice point.
	age int64
	// attributes is nil for a plain variable. Binding any other has consequences.
	attributes *attributes
}

// An Atom is an interned name.
type Atom struct{ handle unique.Handle[string] }

// An Int is an integer.
type Int int64

// A BigInt is an integer that does not fit in an Int. It never changes.
type BigInt struct{ value *big.Int }

// A Float is a floating-point number.
type Float float64

// A String is text in double quotes.
type String string

// A Struct is a compound term.
type Struct struct {
	name Atom
	args []Term
}

func (*Var) isTerm()    {}
func (Atom) isTerm()    {}
func (Int) isTerm()     {}
func (BigInt) isTerm()  {}
func (Float) isTerm()   {}
func (String) isTerm()  {}
func (*Struct) isTerm() {}

func atom(name string) Atom { return Atom{unique.Make(name)} }

func (a Atom) String() string { return a.handle.Value() }

var (
	atomNil   = atom(syntax.EmptyList)
	atomCons  = atom(syntax.Cons)
	atomTrue  = atom("true")
	atomNeck  = atom(":-")
	atomMinus = atom("-")
	atomColon = atom(":")
	atomComma = atom(",")
	atomCut   = atom("!")
	atomFail  = atom("fail")
	atomFalse = atom("false")

	atomEndOfFile = atom("end_of_file")
)

// allocate returns a compound with room for its arguments, in one allocation if they are few.
func allocate(name Atom, arity int) *Struct {
	switch arity {
	case 1:
		s := &struct {
			Struct
			room [1]Term
		}{}
		s.name, s.args = name, s.room[:]
		return &s.Struct
	case 2:
		s := &struct {
			Struct
			room [2]Term
		}{}
		s.name, s.args = name, s.room[:]
		return &s.Struct
	case 3, 4:
		s := &struct {
			Struct
			room [4]Term
		}{}
		s.name, s.args = name, s.room[:arity:arity]
		return &s.Struct
	}
	return &Struct{name, make([]Term, arity)}
}

func compound(name string, args ...Term) *Struct { return &Struct{atom(name), args} }

func cons(head, tail Term) *Struct {
	cell := allocate(atomCons, 2)
	cell.args[0], cell.args[1] = head, tail
	return cell
}

func (s *Struct) is(name Atom, arity int) bool { return s.name == name && len(s.args) == arity }

// deref follows bindings to a term that is not a bound variable.
func deref(t Term) Term {
	for {
		v, isVar := t.(*Var)
		if !isVar || v.value == nil {
			return t
		}
		t = v.value
	}
}

func isVar(t Term) bool {
	_, is := deref(t).(*Var)
	return is
}

// match returns the arguments of t if it is the compound name/arity.
func match(t Term, name Atom, arity int) ([]Term, bool) {
	if s, isStruct := deref(t).(*Struct); isStruct && s.is(name, arity) {
		return s.args, true
	}
	return nil, false
}

// An indicator is the name and arity of a predicate or a function.
type indicator struct {
	name  Atom
	arity int
}

func (i indicator) term() Term { return compound("/", i.name, Int(i.arity)) }

// split takes an atom or a compound apart.
func split(t Term) (key indicator, args []Term, isCallable bool) {
	switch t := deref(t).(type) {
	case Atom:
		return indicator{t, 0}, nil, true
	case *Struct:
		return indicator{t.name, len(t.args)}, t.args, true
	}
	return indicator{}, nil, false
}

// A chain is a walk down last arguments. It notices a cycle by Brent's method.
type chain struct {
	checkpoint *Struct
	length     int
}

func (c *chain) revisits(s *Struct) bool {
	if s == c.checkpoint {
		return true
	}
	c.length++
	if c.length&(c.length-1) == 0 {
		c.checkpoint = s
	}
	return false
}
