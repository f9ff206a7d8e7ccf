package prolog

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/syntax"
)

// maxSyntaxErrors is how many are reported before reading gives up.
const maxSyntaxErrors = 10

// A load is a file on its way into the database.
type load struct {
	file       *source.File
	module     *module
	declared   *module // The module that the file is, if it is one.
	isMain     bool
	conditions conditions
	hasTests   bool     // A block of plunit has been passed over.
	afterwards []*Query // The goals of initialization/1.

	// The term that has just been read, and its variables.
	read      goal
	variables []namedVar
}

// Consult loads a program and runs its directives. It goes on after a syntax
// error, to report others too, but runs nothing more.
func (m *Machine) Consult(file *source.File) error {
	m.reset()
	main := &load{file: file, module: m.user, isMain: true}
	m.loaded[canonicalPath(file.Name)] = main
	err := m.attempt(func() { m.loadFile(main) })
	if main.declared != nil {
		m.home = main.declared
		m.importAll(m.user, main.declared, nil)
	}
	return err
}

func (m *Machine) loadFile(l *load) {
	defer func(outer *load, doubleQuotes, settledSystem string) {
		if m.followsSICStus() && settledSystem == "" && doubleQuotes == "string" {
			doubleQuotes = "codes" // This file has given the dialect away.
		}
		m.loading = outer
		if !l.isMain {
			m.doubleQuotes = doubleQuotes
		}
	}(m.loading, m.doubleQuotes, m.settledSystem)
	m.loading = l
	m.readClauses(l)
	if m.definesHook(l.module, atomTermExpansion) {
		end := &syntax.Node{Position: syntax.Position{Line: strings.Count(l.file.Text, "\n") + 1, Column: 1}, Name: atomEndOfFile.String()}
		m.loadNode(l, end)
	}
	for _, q := range l.afterwards {
		if !l.isMain || m.onlySetsUp(q) {
			m.goals = slices.DeleteFunc(m.goals, func(other *Query) bool { return other == q })
			m.runDirective(q)
		}
	}
}

// readClauses loads the text of l.file.
func (m *Machine) readClauses(l *load) {
	m.files[l.file.Name] = l.file
	m.adaptToFile(m.signsIn(l.file))
	m.changesTerms = m.changesTerms || mentionsChange(l.file.Text)
	var faults []error
	open := len(l.conditions)
	for reader := m.newReader(l.file.Text); len(faults) < maxSyntaxErrors; {
		node, err := reader.Next()
		if m.ctx.Err() != nil {
			panic(stop{context.Cause(m.ctx)})
		} else if errors.Is(err, io.EOF) || err == nil && node.Is("end_of_file", 0) {
			break
		}
		switch {
		case err != nil && !l.conditions.skipping():
			faults = append(faults, syntaxError(l.file, err))
		case err != nil:
		case faults == nil, node.Is(":-", 1) && (node.Args[0].Is("op", 3) || isConditional(node.Args[0])):
			if err := m.attempt(func() { m.loadNode(l, node) }); err != nil {
				panic(stop{errors.Join(append(faults, err)...)})
			}
		}
	}
	if len(l.conditions) > open {
		at := l.conditions[open].at
		opener, closer := l.conditions[open].words()
		faults = append(faults, &source.Error{File: l.file, Line: at.Line, Column: at.Column, Message: "this :- " + opener + " has no :- " + closer})
	}
	if faults != nil {
		panic(stop{errors.Join(faults...)})
	}
}

func (m *Machine) loadNode(l *load, node *syntax.Node) {
	placed := l.file
	if !node.Is(":-", 2) && !node.Is(":-", 1) && !node.Is("?-", 1) && !node.Is("-->", 2) && !node.Is("=>", 2) &&
		!isFDClause(node) && !m.definesHook(l.module, atomTermExpansion) {
		placed = nil // A fact has no goals, and there may be millions.
	}
	term, variables := m.termOf(node, placed)
	l.read, l.variables = goal{term, node}, variables
	m.at = callSite{site: &site{file: l.file, line: node.Line, column: node.Column, module: l.module, clause: &clause{}}}
	if node.Is(":-", 1) && isConditional(node.Args[0]) {
		m.branchOn(l, l.read.arg(0))
		return
	} else if l.conditions.skipping() {
		return
	}
	if !node.Is(":-", 1) && !node.Is("?-", 1) {
		m.warnOfSingletons(l)
	}
	if placed == nil {
		m.loadTerm(l, l.read, variables)
		return
	}
	for _, expanded := range m.expand(l) {
		m.loadTerm(l, expanded.goal, expanded.variables)
	}
}

func (m *Machine) loadTerm(l *load, read goal, variables []namedVar) {
	switch {
	case read.is(":-", 1), read.is("?-", 1):
		m.loadDirective(l, read.is("?-", 1), &Query{machine: m, goal: read.arg(0), module: l.module, file: l.file, variables: variables})
	case read.term != Term(atomEndOfFile):
		d := m.addClause(m.newCompiler(l.module, l.file, variables), read)
		if l.read.is("=>", 2) && read.is(":-", 2) {
			m.closeRules(d, read.arg(0).term)
		}
	}
}

func (m *Machine) warnOfSingletons(l *load) {
	var names []string
	var at syntax.Position
	for _, v := range slices.Backward(l.variables) {
		if !v.repeated && v.name[0] != '_' {
			names, at = append(names, v.name), v.first
		}
	}
	slices.Reverse(names)
	if len(names) == 1 && !m.allowsSingletons {
		m.warnAt(l.file, at, "the variable %s occurs only once; call it _%[1]s if that is meant", names[0])
	} else if len(names) > 1 && !m.allowsSingletons {
		m.warnAt(l.file, at, "the variables %s occur only once; start a name with _ if that is meant", strings.Join(names, ", "))
	}
}

// loadDirective runs a directive, or keeps it if it is one of the program's goals.
func (m *Machine) loadDirective(l *load, isGoal bool, q *Query) {
	if q.goal.is("initialization", 1) || q.goal.is("initialization", 2) {
		var when string
		if q.goal.is("initialization", 2) {
			when = needAtom(q.goal.arg(1).term).String()
		}
		isGoal, q.goal = when != "now", q.goal.arg(0)
		if isGoal && when != "main" {
			l.afterwards = append(l.afterwards, q)
			if !l.isMain {
				return
			}
		} else if isGoal && !l.isMain {
			return // The file is not the program, so its main goal is not wanted.
		}
	}
	key, _, _ := split(q.goal.term)
	if l.hasTests && (q.goal.is("run_tests", 0) || q.goal.is("run_tests", 1)) {
		m.warn("the tests are not run, since Demonscope lacks library(plunit)")
		return
	}
	if isGoal && l.isMain && !isDeclaration(key) {
		m.goals = append(m.goals, q)
		return
	}
	m.runDirective(q)
}

func (m *Machine) runDirective(q *Query) {
	if key, _, _ := split(q.goal.term); m.userDefines(key) {
		m.directives = append(m.directives, key)
	}
	if !m.holds(q) {
		panic(stop{&source.Error{File: q.file, Line: q.goal.node.Line, Column: q.goal.node.Column, Message: "this directive failed"}})
	}
}

// holds runs a query in the middle of a load, and undoes it. What it throws ends the load.
func (m *Machine) holds(q *Query) (found bool) {
	if err := m.attempt(func() {
		m.aboveBarrier(func(base int) bool {
			found = m.solveAbove(base, q.start)
			return false
		})
	}); err != nil {
		panic(stop{err})
	}
	return found
}

// isDeclaration tells the old style "?- use_module(…)" from a goal.
func isDeclaration(key indicator) bool {
	return key.name != Atom{} && slices.Contains([]string{"use_module", "ensure_loaded", "op", "dynamic"}, key.name.String())
}

// addClause compiles a clause of a file. It must have no bound variables in it.
func (m *Machine) addClause(c *compiler, read goal) *definition {
	if read.is(",", 2) {
		panic(permissionError("modify", "static_procedure", atom(",")).saying(
			"a clause cannot start with a conjunction; is there a full stop before it where a comma should be?"))
	}
	in, key, compiled := c.compileClause(read)
	if c.file != nil && isConstraintOperator(key) && m.resolve(in, key).inherited {
		m.warn("this clause replaces the constraint %s; is there a full stop before it where a comma should be?", m.show(key.term()))
	}
	d := m.own(in, key)
	if d.file != nil && d.file != c.file && !d.dynamic && !d.multifile && in == c.module && !isHook(key) {
		m.warn("%s replaces its definition in %s; declare it multifile to keep both", m.show(key.term()), d.file.Name)
		m.redefine(in.predicates[key])
		d = m.own(in, key)
	}
	if d.table != nil {
		d.file, d = c.file, d.table.implementation.definition
	}
	d.file = c.file
	d.add(compiled, false)
	return d
}

func isConstraintOperator(key indicator) bool {
	name := key.name.String()
	return strings.HasPrefix(name, "#") || name == "in" || name == "ins" || name == "in_set"
}

// warn reports something at the running goal, and goes on.
func (m *Machine) warn(format string, args ...any) {
	if at := m.at.site; at != nil {
		m.warnAt(at.file, syntax.Position{Line: at.line, Column: at.column}, format, args...)
	}
}

// maxWarnings bounds the time that showing their lines takes in a huge file.
const maxWarnings = 100

func (m *Machine) warnAt(file *source.File, at syntax.Position, format string, args ...any) {
	m.warnings++
	switch {
	case m.warnings <= maxWarnings:
		warning := source.Error{File: file, Line: at.Line, Column: at.Column, Message: "warning: " + fmt.Sprintf(format, args...)}
		m.messages.print([]byte(warning.Error() + "\n"))
	case m.warnings == maxWarnings+1:
		m.messages.print([]byte("further warnings are not shown\n"))
	}
}
