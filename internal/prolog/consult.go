package prolog

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/source"
	"github.com/demonscope/demonscope/internal/syntax"
)

// maxSyntaxErrors is how many are reported before reading gives up.
const maxSyntaxErrors = 10

// Consult loads a program and runs its directives. It goes on after a syntax
// error, to report others too, but runs nothing more.
func (m *Machine) Consult(file *source.File) error {
	m.files[file.Name] = file
	var faults []error
	for reader := m.newReader(file.Text); len(faults) < maxSyntaxErrors; {
		node, err := reader.Next()
		switch {
		case m.ctx.Err() != nil:
			return context.Cause(m.ctx)
		case errors.Is(err, io.EOF), err == nil && node.Is("end_of_file", 0):
			return errors.Join(faults...)
		case err != nil:
			faults = append(faults, syntaxError(file, err))
		case faults == nil, node.Is(":-", 1) && node.Args[0].Is("op", 3):
			if err := m.load(file, node); err != nil {
				return errors.Join(append(faults, err)...)
			}
		}
	}
	return errors.Join(faults...)
}

func (m *Machine) load(file *source.File, node *syntax.Node) error {
	term, variables := m.termOf(node)
	read := goal{term, node}
	if read.is(":-", 1) || read.is("?-", 1) {
		return m.direct(read.is("?-", 1), &Query{machine: m, goal: read.arg(0), file: file, variables: variables})
	}
	c := compiler{machine: m, file: file, variables: variables}
	m.at = callSite{}
	origin := blocks.Origin{File: file.Name, Line: node.Line, Column: node.Column}
	return m.attempt(origin, func() { m.addClause(&c, read, false) })
}

// direct runs a directive, or keeps it if it is one of the program's goals.
func (m *Machine) direct(isGoal bool, q *Query) error {
	if q.goal.is("initialization", 1) || q.goal.is("initialization", 2) {
		isGoal, q.goal = true, q.goal.arg(0)
	}
	key, _, _ := split(q.goal.term)
	if isGoal && !isDeclaration(key) {
		m.goals = append(m.goals, q)
		return nil
	}
	if m.userDefines(key) {
		m.directives = append(m.directives, key)
	}
	defer m.reset()
	if q.Next() || q.err != nil {
		return q.err
	}
	return &source.Error{File: q.file, Line: q.goal.node.Line, Column: q.goal.node.Column, Message: "this directive failed"}
}

// isDeclaration tells the old style "?- use_module(…)" from a goal.
func isDeclaration(key indicator) bool {
	return key.name != Atom{} && slices.Contains([]string{"use_module", "ensure_loaded", "op", "dynamic"}, key.name.String())
}

// addClause compiles a term with no bound variables in it.
func (m *Machine) addClause(c *compiler, read goal, atFront bool) {
	head, body := read, goal{term: atomTrue}
	switch {
	case read.is(":-", 2):
		head, body = read.arg(0), read.arg(1)
	case read.is("-->", 2):
		panic(domainError("clause", read.arg(0).term).saying("grammar rules (-->) are not supported"))
	case read.is(",", 2):
		panic(permissionError("modify", "static_procedure", atom(",")).saying(
			"a clause cannot start with a conjunction; is there a full stop before it where a comma should be?"))
	}
	key, args := needCallable(head.term)
	compiled := c.compile(args, body)
	if c.file != nil && isConstraintOperator(key) && m.resolve(key, false).inherited {
		m.at.site = c.siteOf(read, key)
		m.warn("this clause replaces the constraint %s; is there a full stop before it where a comma should be?", m.show(key.term()))
	}
	m.own(key, c.library).add(compiled, atFront)
}

func isConstraintOperator(key indicator) bool {
	name := key.name.String()
	return strings.HasPrefix(name, "#") || name == "in" || name == "ins" || name == "in_set"
}

// warn reports something at the running goal, and goes on.
func (m *Machine) warn(format string, args ...any) {
	if at := m.at.site; at != nil {
		warning := source.Error{File: at.file, Line: at.line, Column: at.column, Message: "warning: " + fmt.Sprintf(format, args...)}
		m.messages.print([]byte(warning.Error() + "\n"))
	}
}
