package prolog

import (
	"context"
	"fmt"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// A Halt is the error of a query that called halt/0 or halt/1.
type Halt struct{ Status int }

func (h Halt) Error() string { return fmt.Sprintf("the program halted with status %d", h.Status) }

// A Query is a goal whose answers can be asked for one by one. A machine runs one
// at a time: starting another undoes it.
type Query struct {
	machine   *Machine
	goal      goal
	module    *module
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
	m.adaptToGoal(m.signsIn(file))
	node, err := m.newReader(text).Only()
	if m.ctx.Err() != nil {
		return nil, context.Cause(m.ctx)
	} else if err != nil {
		return nil, syntaxError(file, err)
	}
	q := &Query{machine: m, module: m.home, file: file}
	m.reset()
	m.changesTerms = m.changesTerms || mentionsChange(text)
	term, variables := m.termOf(node, file)
	l := &load{file: file, module: m.home, read: goal{compound("?-", term), node}, variables: variables}
	defer func() { m.loading = nil }()
	m.loading, m.at = l, callSite{site: q.siteAt(node)}
	if err := m.attempt(func() {
		m.aboveBarrier(func(int) bool {
			x := expander{machine: m, module: m.home, file: file, compiling: true, whole: l.read.term}
			expanded := m.detach(goal{x.goal(goal{term, node}, 0), node}, variables)
			q.goal, q.variables = expanded.goal, expanded.variables
			return false
		})
	}); err != nil {
		return nil, err
	}
	return q, nil
}

// Next finds the next answer, and reports whether there is one. After false, see Err.
func (q *Query) Next() (found bool) {
	if q.done {
		return false
	}
	m := q.machine
	backtrack := func() (*frame, *instruction) { return nil, nil }
	resume := backtrack
	if !q.started {
		m.reset()
		m.reportDialect()
		m.asked.goal = q.variables
		if m.attempts != nil {
			*m.attempts = attempts{}
		}
		m.pushChoice(barrierChoice, continuation{})
		q.started, resume = true, func() (*frame, *instruction) { return q.start(m.answered()) }
	}
	q.err = m.attempt(func() {
		for ; ; resume = backtrack {
			var uncaught *exception
			found, uncaught = m.drive(0, resume)
			if uncaught != nil {
				panic(uncaught)
			} else if !found || m.acceptsAnswer() {
				return
			}
		}
	})
	m.findAsked()
	q.done = !found
	if q.done && q.err == nil {
		q.err = m.cutShort // Failing proves nothing after an optimisation was cut short.
	}
	return found
}

func (q *Query) siteAt(node *syntax.Node) *site {
	return &site{file: q.file, line: node.Line, column: node.Column, module: q.module, clause: &clause{}}
}

func (q *Query) start(after continuation) (*frame, *instruction) {
	m := q.machine
	m.at = callSite{site: q.siteAt(q.goal.node)}
	args := make([]Term, len(q.variables))
	for i, named := range q.variables {
		args[i] = named.variable
	}
	return m.enter(m.newCompiler(q.module, q.file, q.variables).compile(args, q.goal), args, after)
}

// reset undoes whatever query ran last.
func (m *Machine) reset() {
	m.cutTo(0)
	m.undoTo(0)
	m.at, m.box = callSite{}, nil
	m.abandonTables(0)
}

// Err returns what ended the query, other than running out of answers: a
// *source.Error, a [Halt], or the cause of a cancellation.
func (q *Query) Err() error { return q.err }

// Running says which of the program's goals has run last, as in "spin/1, at model.pl:6". It is "" if that is not known.
func (m *Machine) Running() string {
	at := m.at.site
	if at == nil || at.goal == (indicator{}) {
		return ""
	} else if at.file.Name == goalFile {
		return m.show(at.goal.term())
	}
	return fmt.Sprintf("%s, at %v", m.show(at.goal.term()), at.origin())
}

// CutShort returns why an optimisation ended early and went on with the best solution so far, or nil.
func (m *Machine) CutShort() error { return m.cutShort }
