package prolog

import (
	"strconv"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

type writeOptions struct {
	quoted    bool
	ignoreOps bool
	plainVars bool // No names for '$VAR'(N).
	spaced    bool // A space after each comma between arguments.
	priority  int
	maxDepth  int // 0 is no limit.
	names     map[*Var]string
}

var atomNumberedVar = atom("$VAR")

func (m *Machine) write(text []byte, t Term, options writeOptions) []byte {
	if options.maxDepth > 0 {
		t = m.limitDepth(t, min(options.maxDepth, m.MaxNesting))
	}
	m.eachVar(t, func(*Var) {}) // Throws if t is cyclic.
	writer := syntax.Writer[Term]{Quoted: options.quoted, Tight: true, Operators: m.operators, Inspect: func(t Term, depth int) syntax.Shape[Term] {
		m.descend(depth)
		return options.shapeOf(deref(t))
	}}
	writer.SpacedArguments = options.spaced
	if options.ignoreOps {
		writer.Operators = nil
	}
	return writer.Append(text, t, options.priority)
}

func (o *writeOptions) shapeOf(t Term) syntax.Shape[Term] {
	switch t := t.(type) {
	case *Var:
		if name, isNamed := o.names[t]; isNamed {
			return syntax.Shape[Term]{Kind: syntax.Variable, Name: name}
		}
		return syntax.Shape[Term]{Kind: syntax.Variable, Name: "_" + strconv.FormatInt(max(t.age, -t.age), 10)}
	case Int:
		return syntax.Shape[Term]{Kind: syntax.Integer, Int: int64(t)}
	case BigInt:
		return syntax.Shape[Term]{Kind: syntax.Integer, Name: t.value.String()}
	case Float:
		return syntax.Shape[Term]{Kind: syntax.Float, Float: float64(t)}
	case String:
		return syntax.Shape[Term]{Kind: syntax.String, Name: string(t)}
	case Atom:
		return syntax.Shape[Term]{Kind: syntax.Atom, Name: t.String()}
	}
	s, isStruct := t.(*Struct)
	if !isStruct {
		return syntax.Shape[Term]{Kind: syntax.Variable, Name: "<internal>"}
	}
	if name, isAtom := deref(s.args[0]).(Atom); isAtom && s.is(atomNumberedVar, 1) && !o.plainVars && syntax.IsVariableName(name.String()) {
		return syntax.Shape[Term]{Kind: syntax.Variable, Name: name.String()}
	}
	if n, isInt := deref(s.args[0]).(Int); isInt && n >= 0 && s.is(atomNumberedVar, 1) && !o.plainVars {
		return syntax.Shape[Term]{Kind: syntax.Variable, Name: letterName(int(n))}
	}
	return syntax.Shape[Term]{Kind: syntax.Compound, Name: s.name.String(), Args: s.args}
}

// letterName counts A to Z, then A1 to Z1, and so on.
func letterName(n int) string {
	const letters = 26
	name := string(rune('A' + n%letters))
	if n >= letters {
		name += strconv.Itoa(n / letters)
	}
	return name
}

// show writes a term for a message. It never throws, and leaves out the rest of a large term.
func (m *Machine) show(t Term) string {
	options := writeOptions{quoted: true}
	writer := syntax.Writer[Term]{Quoted: true, Operators: m.operators, Inspect: func(t Term, _ int) syntax.Shape[Term] {
		if isVar(t) {
			return syntax.Shape[Term]{Kind: syntax.Variable, Name: "_"}
		}
		return options.shapeOf(t)
	}}
	if pair, isIndicator := match(t, atom("/"), 2); isIndicator && is[Atom](deref(pair[0])) && is[Int](deref(pair[1])) {
		return m.show(pair[0]) + "/" + m.show(pair[1]) // Without the parentheses around an operator.
	}
	return string(writer.Append(nil, m.abridge(t), syntax.MaxPriority))
}

// abridge copies the first few dozen parts of t.
func (m *Machine) abridge(t Term) Term { return shorten(t, 48, func(*Var) Term { return m.newVar() }) }

// shorten copies as many parts of t as there is room for.
func shorten(t Term, room int, variable func(*Var) Term) Term {
	var part func(Term) Term
	part = func(t Term) Term {
		room--
		switch t := deref(t).(type) {
		case *Var:
			return variable(t)
		case *Struct:
			if room <= 0 {
				return atom("...")
			}
			short := &Struct{name: t.name}
			for _, arg := range t.args[:min(len(t.args), room+1)] {
				short.args = append(short.args, part(arg))
			}
			return short
		default:
			return t
		}
	}
	return part(t)
}

// limitDepth puts ... for what lies deeper than a limit. Each item of a list counts as a level.
func (m *Machine) limitDepth(t Term, depth int) Term {
	m.step()
	s, isStruct := deref(t).(*Struct)
	switch {
	case depth <= 0:
		return atom("...")
	case !isStruct:
		return t
	case s.is(atomCons, 2) && deref(s.args[1]) == Term(atomNil):
		return cons(m.limitDepth(s.args[0], depth-1), atomNil)
	case s.is(atomCons, 2) && depth <= 2:
		return cons(m.limitDepth(s.args[0], depth-1), atom("..."))
	}
	short := allocate(s.name, len(s.args))
	for i, arg := range s.args {
		short.args[i] = m.limitDepth(arg, depth-1)
	}
	return short
}
