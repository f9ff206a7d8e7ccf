package prolog

import (
	"context"
	"fmt"

	"github.com/demonscope/demonscope/internal/source"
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
