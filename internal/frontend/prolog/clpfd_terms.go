package prolog

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A converter turns a term whose variables are all domain variables into one of the trace.
type converter struct {
	machine *Machine
	// keepFixed writes the value of a fixed variable as that variable.
	keepFixed bool
	sawFixed  bool
	// lenient writes whatever a trace has no term for as an atom.
	lenient  bool
	literal  bool            // The term is no constraint, so ?(X) and #(X) stay.
	standIns map[*Var]fd.Var // Variables of another store.
}

func (m *Machine) toTraceTerm(t Term) blocks.Term {
	return (&converter{machine: m, literal: true}).convert(t, 0)
}

func (c *converter) convert(t Term, depth int) blocks.Term {
	c.machine.descend(depth)
	t = deref(t)
	switch s := t.(type) {
	case Int:
		if v := c.machine.ownerOf(t); v != nil {
			c.sawFixed = true
			if c.keepFixed {
				return v.attributes.domain.Term()
			}
		}
		return blocks.Int(int64(s))
	case *Var:
		if x, isReplaced := c.standIns[s]; isReplaced {
			return x.Term()
		} else if s.hasDomain() {
			return s.attributes.domain.Term()
		} else if !c.lenient {
			panic(instantiationError())
		}
		return blocks.Atom("_")
	case Atom:
		if s == atomNil {
			return blocks.List()
		}
		return blocks.Atom(s.String())
	case *Struct:
		if s.is(atomCons, 2) {
			return c.convertList(s, depth)
		}
		if name := s.name.String(); len(s.args) == 1 && (name == "?" || name == "#") && isVarOrInteger(s.args[0]) && !c.literal {
			return c.convert(s.args[0], depth+1) // SWI-Prolog's way of saying that it is an integer.
		}
		if !c.literal && !c.lenient {
			c.machine.refuseMistypedComparison(s.name.String(), s.args)
		}
		args := make([]blocks.Term, len(s.args))
		for i, arg := range s.args {
			args[i] = c.convert(arg, depth+1)
		}
		return blocks.Compound(kernelSpelling(s.name.String()), args...)
	}
	switch {
	case c.lenient:
		return blocks.Atom(c.machine.show(t))
	case is[BigInt](t):
		panic(beyondValues(t))
	}
	panic(typeError("integer", t))
}

func isVarOrInteger(t Term) bool { return isVar(t) || isInteger(deref(t)) }

func (c *converter) convertList(t Term, depth int) blocks.Term {
	var items []blocks.Term
	end := walkList(t, func(item Term) { items = append(items, c.convert(item, depth+1)) })
	if end == Term(atomNil) {
		return blocks.List(items...)
	}
	c.machine.descend(depth + len(items))
	improper := c.convert(end, depth+len(items))
	for _, item := range slices.Backward(items) {
		improper = blocks.Compound(atomCons.String(), item, improper)
	}
	return improper
}

// fromTraceTerm gives variables as the atoms fdvar_N, as they stand in facts.
func fromTraceTerm(t blocks.Term) Term {
	return termFromTrace(t, func(variable blocks.Term) Term { return atom(variable.String()) })
}

func termFromTrace(t blocks.Term, variable func(blocks.Term) Term) Term {
	switch t.Kind() {
	case blocks.IntTerm:
		return Int(t.Int())
	case blocks.VarTerm:
		return variable(t)
	case blocks.AtomTerm:
		return atom(t.Name())
	case blocks.ListTerm:
		return listOf(t.Args(), func(item blocks.Term) Term { return termFromTrace(item, variable) })
	}
	s := allocate(atom(t.Name()), len(t.Args()))
	for i, arg := range t.Args() {
		s.args[i] = termFromTrace(arg, variable)
	}
	return s
}
