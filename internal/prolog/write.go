package prolog

import (
	"strconv"

	"github.com/demonscope/demonscope/internal/syntax"
)

type writeOptions struct {
	quoted    bool
	canonical bool // No operators, and no names for '$VAR'(N).
	priority  int
	names     map[*Var]string
}

var atomNumberedVar = atom("$VAR")

func (m *Machine) write(text []byte, t Term, options writeOptions) []byte {
	m.eachVar(t, func(*Var) {}) // Throws if t is cyclic.
	writer := syntax.Writer[Term]{Quoted: options.quoted, Operators: m.operators, Inspect: func(t Term, depth int) syntax.Shape[Term] {
		m.descend(depth)
		return options.shapeOf(deref(t))
	}}
	if options.canonical {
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
		return syntax.Shape[Term]{Kind: syntax.Variable, Name: "_G" + strconv.FormatInt(t.age, 10)}
	case Int:
		return syntax.Shape[Term]{Kind: syntax.Integer, Int: int64(t)}
	case Float:
		return syntax.Shape[Term]{Kind: syntax.Float, Float: float64(t)}
	case String:
		return syntax.Shape[Term]{Kind: syntax.String, Name: string(t)}
	case Atom:
		return syntax.Shape[Term]{Kind: syntax.Atom, Name: t.String()}
	}
	s := t.(*Struct)
	if n, isInt := deref(s.args[0]).(Int); isInt && n >= 0 && s.is(atomNumberedVar, 1) && !o.canonical {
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
func (m *Machine) abridge(t Term) Term {
	room := 48
	var abridge func(Term) Term
	abridge = func(t Term) Term {
		room--
		switch t := deref(t).(type) {
		case *Var:
			return m.newVar()
		case *Struct:
			if room <= 0 {
				return atom("...")
			}
			short := &Struct{name: t.name}
			for _, arg := range t.args[:min(len(t.args), room+1)] {
				short.args = append(short.args, abridge(arg))
			}
			return short
		default:
			return t
		}
	}
	return abridge(t)
}
