package prolog

import (
	"errors"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

func (m *Machine) newReader(text string) *syntax.Reader { return m.newReaderWith(text, m.operators) }

func (m *Machine) newReaderWith(text string, operators *syntax.Operators) *syntax.Reader {
	reader := syntax.NewReader(text, operators)
	reader.MaxDepth, reader.Done, reader.BigIntegers = m.MaxNesting, m.ctx.Done(), true
	return reader
}

func syntaxError(file *source.File, err error) error {
	fault, isSyntax := errors.AsType[*syntax.Error](err)
	if !isSyntax {
		return err
	}
	message := "syntax error: " + fault.Message
	if fault.TooDeep {
		message = fault.Message + "; --max-nesting raises the limit"
	}
	return &source.Error{File: file, Line: fault.Line, Column: fault.Column, Message: message}
}

// A namedVar is a variable with its name in the source.
type namedVar struct {
	name     string
	variable *Var
	first    syntax.Position
	repeated bool
}

// termOf turns syntax into a term with new variables. With a file, its compounds know their places in it.
func (m *Machine) termOf(node *syntax.Node, file *source.File) (Term, []namedVar) {
	b := termBuilder{machine: m, reading: &reading{file, m.doubleQuotes}}
	return b.term(node), b.variables
}

type termBuilder struct {
	machine *Machine
	*reading
	variables []namedVar
	byName    map[string]int
}

func (b *termBuilder) term(node *syntax.Node) Term {
	switch node.Kind {
	case syntax.Integer:
		if node.Big != nil {
			return BigInt{node.Big}
		}
		return Int(node.Int)
	case syntax.Float:
		return Float(node.Float)
	case syntax.String:
		return textTerm(node.Name, b.doubleQuotes)
	case syntax.Variable:
		return b.variable(node)
	case syntax.List:
		return b.list(node)
	}
	if needsTrace(node.Name) {
		b.machine.events.wanted = true
	}
	if node.Kind == syntax.Atom {
		return atom(node.Name)
	}
	var from *provenance
	if b.file != nil {
		from = &provenance{node: node, reading: b.reading}
	}
	s := allocateFrom(from, atom(node.Name), len(node.Args))
	for i, arg := range node.Args {
		s.args[i] = b.term(arg)
	}
	if from != nil {
		markGoals(s, from)
	}
	return s
}

func (b *termBuilder) list(node *syntax.Node) (whole Term) {
	end := &whole
	for _, item := range node.Args {
		cell := cons(b.term(item), nil)
		*end, end = cell, &cell.args[1]
	}
	*end = atomNil
	if node.Tail != nil {
		*end = b.term(node.Tail)
	}
	return whole
}

func (b *termBuilder) variable(node *syntax.Node) *Var {
	if i, known := b.byName[node.Name]; known {
		b.variables[i].repeated = true
		return b.variables[i].variable
	}
	v := b.machine.newVar()
	if node.Name != "_" {
		if b.byName == nil {
			b.byName = map[string]int{}
		}
		b.byName[node.Name], b.variables = len(b.variables), append(b.variables, namedVar{name: node.Name, variable: v, first: node.Position})
	}
	return v
}
