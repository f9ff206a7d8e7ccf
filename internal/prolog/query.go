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

// A Halt is the error of a query that called halt/0 or halt/1.
type Halt struct{ Status int }

func (h Halt) Error() string { return fmt.Sprintf("the program halted with status %d", h.Status) }

// A Query is a goal whose answers can be asked for one by one. A machine runs one
// at a time: starting another undoes it.
type Query struct {
	machine   *Machine
	goal      goal
	file      *source.File
	variables []namedVar
	started   bool
	done      bool
	err       error
}

// goalFile is what errors and traces call a goal that is not in a file.
const goalFile = "<goal>"

// Query reads a goal.
func (m *Machine) Query(text string) (*Query, error) {
	file := &source.File{Name: goalFile, Text: text}
	m.files[file.Name] = file
	node, err := m.newReader(text).Only()
	if m.ctx.Err() != nil {
		return nil, context.Cause(m.ctx)
	} else if err != nil {
		return nil, syntaxError(file, err)
	}
	term, variables := m.termOf(node)
	return &Query{machine: m, goal: goal{term, node}, file: file, variables: variables}, nil
}

// DefaultQueries returns what to run when no goal is given: the program's own ?-
// and initialization goals, else main, go, or the only predicate without
// arguments. It returns none if a directive has run that predicate already.
func (m *Machine) DefaultQueries() ([]*Query, error) {
	if len(m.goals) > 0 {
		return m.goals, nil
	}
	candidates := slices.DeleteFunc(slices.Clone(m.defined), func(key indicator) bool {
		return key.arity > 0 || m.user[key].dynamic
	})
	for _, name := range []string{"go", "main"} {
		if key := (indicator{atom(name), 0}); slices.Contains(m.defined, key) && !m.user[key].dynamic {
			candidates = []indicator{key}
		}
	}
	isRun := func(key indicator) bool { return slices.Contains(m.directives, key) }
	switch {
	case len(candidates) == 1 && !isRun(candidates[0]):
		query, err := m.Query(m.show(candidates[0].name))
		return []*Query{query}, err
	case len(candidates) == 0 && (len(m.directives) > 0 || m.output.used), slices.ContainsFunc(candidates, isRun):
		return nil, nil
	}
	return nil, m.noGoalError(candidates)
}

// ErrNoGoal is wrapped by the error for a program that does not say what to run.
var ErrNoGoal = errors.New("no goal to run")

func (m *Machine) noGoalError(candidates []indicator) error {
	const maxListed = 10
	if len(candidates) == 0 {
		candidates = m.defined
	}
	var names []string
	for _, key := range candidates[:min(len(candidates), maxListed)] {
		names = append(names, m.show(key.term()))
	}
	if len(names) == 0 {
		return fmt.Errorf("%w: the program defines no predicates", ErrNoGoal)
	}
	return fmt.Errorf("%w: define main/0, or pick one with -g; the program has %s", ErrNoGoal, strings.Join(names, ", "))
}

// Next finds the next answer, and reports whether there is one. After false, see Err.
func (q *Query) Next() bool {
	m := q.machine
	for resume := func() continuation { return continuation{} }; !q.done; {
		if !q.started {
			q.started, resume = true, q.start
		}
		found := false
		switch thrown := m.guard(func() { found = m.run(resume()) }).(type) {
		case nil:
			if found {
				return true
			}
			q.done, q.err = true, m.cutShort // Failing proves nothing after an optimisation was cut short.
		case stop:
			q.done, q.err = true, thrown.err
		case *exception:
			m.prepare(thrown)
			resume = func() continuation { return m.recoverFrom(thrown) }
		}
	}
	return false
}

func (m *Machine) recoverFrom(e *exception) continuation {
	recovery, caught := m.unwind(e)
	if !caught {
		panic(stop{m.report(e)})
	}
	return recovery
}

func (q *Query) start() continuation {
	m := q.machine
	m.reset()
	m.pushChoice(barrierChoice, continuation{})
	m.at = callSite{site: &site{file: q.file, line: q.goal.node.Line, column: q.goal.node.Column, goal: indicator{atom("call"), 1}}}
	args := make([]Term, len(q.variables))
	for i, named := range q.variables {
		args[i] = named.variable
	}
	c := compiler{machine: m, file: q.file, variables: q.variables}
	compiled := c.compile(args, q.goal)
	compiled.needsFrame = true
	return m.enter(compiled, args, continuation{&frame{}, &instruction{op: opAnswer}}, len(m.choices))
}

// reset undoes whatever query ran last.
func (m *Machine) reset() {
	m.undoTo(0)
	clear(m.choices)
	m.choices, m.saved, m.at = m.choices[:0], nil, callSite{}
}

// Err returns what ended the query, other than running out of answers: a
// *source.Error, a [Halt], or the cause of a cancellation.
func (q *Query) Err() error { return q.err }

// CutShort returns why an optimisation ended early and went on with the best solution so far, or nil.
func (m *Machine) CutShort() error { return m.cutShort }

// An Answer is what the goal's variables have become.
type Answer struct {
	// Bindings are such as "X = 3" and "Y in 1..5".
	Bindings []string
	// Pending is set if some constraints are undecided, so that there may be no solution.
	Pending bool
}

// Answer describes the latest answer. Variables whose names start with "_" are left out.
func (q *Query) Answer() (answer Answer, err error) {
	switch thrown := q.machine.guard(func() { answer = q.describe() }).(type) {
	case stop:
		err = thrown.err
	case *exception:
		q.machine.prepare(thrown)
		err = q.machine.report(thrown)
	}
	return answer, err
}

func (q *Query) describe() (answer Answer) {
	const equalsOperand = 699
	m, names, anonymous := q.machine, map[*Var]string{}, 0
	shown := slices.DeleteFunc(slices.Clone(q.variables), func(named namedVar) bool { return named.name[0] == '_' })
	for _, named := range shown {
		if v, isVar := deref(named.variable).(*Var); isVar && names[v] == "" {
			names[v] = named.name
		}
	}
	var values []Term
	for _, named := range shown {
		values = append(values, named.variable)
	}
	var domains []string
	for _, v := range m.variablesOf(list(values)) {
		if names[v] == "" {
			names[v], anonymous = "_"+letterName(anonymous), anonymous+1
		}
		if v.attributes != nil {
			domains = append(domains, domainText(names[v], v.attributes.domain.Domain()))
		}
	}
	for _, named := range shown {
		if v, _ := deref(named.variable).(*Var); names[v] != named.name {
			value := m.write(nil, named.variable, writeOptions{quoted: true, priority: equalsOperand, names: names})
			answer.Bindings = append(answer.Bindings, named.name+" = "+string(value))
		}
	}
	return Answer{Bindings: append(answer.Bindings, domains...), Pending: m.anyUndecided()}
}

func domainText(name string, domain blocks.Set) string {
	return name + " in " + domain.Expression().String()
}

// Printed reports whether the program has printed anything, and whether it left a line unfinished.
func (m *Machine) Printed() (anything, midLine bool) { return m.output.used, m.output.column > 0 }

// Output returns the writer that the program prints to, which keeps track for Printed.
func (m *Machine) Output() io.Writer { return m.output }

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
