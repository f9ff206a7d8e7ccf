package prolog

import "github.com/demonscope/demonscope/internal/base/syntax"

// conditions are the ":- if" directives that enclose the term being read.
type conditions []condition

type condition struct {
	at      syntax.Position
	active  bool // The clauses of this branch are loaded.
	settled bool // No later branch is.
	isTests bool // It is a block of plunit, which is passed over as a false condition is.
}

func (c conditions) skipping() bool { return len(c) > 0 && !c[len(c)-1].active }

func isConditional(directive *syntax.Node) bool {
	return directive.Is("if", 1) || directive.Is("elif", 1) || directive.Is("else", 0) || directive.Is("endif", 0) ||
		directive.Is("begin_tests", 1) || directive.Is("begin_tests", 2) || directive.Is("end_tests", 1)
}

func (c condition) words() (opener, closer string) {
	if c.isTests {
		return "begin_tests", "end_tests"
	}
	return "if", "endif"
}

// branchOn obeys if, elif, else or endif, and the ends of a block of tests.
func (m *Machine) branchOn(l *load, directive goal) {
	name := directive.node.Name
	own := condition{at: directive.node.Position, isTests: name == "begin_tests" || name == "end_tests"}
	opener, closer := own.words()
	if name == opener {
		own.settled = own.isTests || l.conditions.skipping()
		l.conditions, l.hasTests = append(l.conditions, own), l.hasTests || own.isTests
	}
	last := len(l.conditions) - 1
	if last < 0 || l.conditions[last].isTests != own.isTests {
		panic(permissionError("close", "conditional", directive.term).saying("this :- " + name + " has no :- " + opener + " before it"))
	}
	if name == closer {
		l.conditions = l.conditions[:last]
		return
	}
	active := !l.conditions[last].settled && (directive.is("else", 0) ||
		m.holds(&Query{machine: m, goal: directive.arg(0), module: l.module, file: l.file, variables: l.variables}))
	l.conditions[last].active, l.conditions[last].settled = active, active || l.conditions[last].settled
}
