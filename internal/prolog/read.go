package prolog

import (
	"errors"

	"github.com/demonscope/demonscope/internal/source"
	"github.com/demonscope/demonscope/internal/syntax"
)

func (m *Machine) newReader(text string) *syntax.Reader {
	reader := syntax.NewReader(text, m.operators)
	reader.MaxDepth, reader.Done = m.MaxNesting, m.ctx.Done()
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
}

// termOf turns syntax into a term with new variables.
func (m *Machine) termOf(node *syntax.Node) (Term, []namedVar) {
	b := termBuilder{machine: m}
	return b.term(node), b.variables
}

type termBuilder struct {
	machine   *Machine
	variables []namedVar
	byName    map[string]*Var
}

func (b *termBuilder) term(node *syntax.Node) Term {
	switch node.Kind {
	case syntax.Integer:
		return Int(node.Int)
	case syntax.Float:
		return Float(node.Float)
	case syntax.String:
		return textTerm(node.Name, b.machine.doubleQuotes)
	case syntax.Variable:
		return b.variable(node.Name)
	}
	if node.Name == getEvents {
		b.machine.events.wanted = true
	}
	if node.Kind == syntax.Atom {
		return atom(node.Name)
	}
	args := make([]Term, len(node.Args))
	for i, arg := range node.Args {
		args[i] = b.term(arg)
	}
	if node.Kind == syntax.Compound {
		return compound(node.Name, args...)
	}
	tail := Term(atomNil)
	if node.Tail != nil {
		tail = b.term(node.Tail)
	}
	for i := len(args) - 1; i >= 0; i-- {
		tail = cons(args[i], tail)
	}
	return tail
}

func (b *termBuilder) variable(name string) *Var {
	if v := b.byName[name]; v != nil {
		return v
	}
	v := b.machine.newVar()
	if name != "_" {
		if b.byName == nil {
			b.byName = map[string]*Var{}
		}
		b.byName[name], b.variables = v, append(b.variables, namedVar{name, v})
	}
	return v
}
