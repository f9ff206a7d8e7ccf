package prolog

import (
	"io"
	"slices"
)

// An Answer is what the goal's variables have become.
type Answer struct {
	// Bindings are such as "X = 3", and then the residual goals, such as "Y in 1..5" and "Y #< Z".
	Bindings []string
	// Pending is set if some constraints are undecided, so that there may be no solution.
	Pending bool
}

// Answer describes the latest answer. Variables whose names start with "_" are left out.
func (q *Query) Answer() (answer Answer, err error) {
	err = q.machine.attempt(func() { answer = q.describe() })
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
	write := func(t Term, priority int) string {
		for _, v := range m.variablesOf(t) {
			if names[v] == "" {
				names[v], anonymous = "_"+letterName(anonymous), anonymous+1
			}
		}
		return string(m.write(nil, t, writeOptions{quoted: true, priority: priority, names: names}))
	}
	for _, named := range shown {
		if v, _ := deref(named.variable).(*Var); names[v] != named.name {
			answer.Bindings = append(answer.Bindings, named.name+" = "+write(named.variable, equalsOperand))
		}
	}
	goals := m.newVar()
	if len(m.attributedIn(list(values))) > 0 {
		m.probe(compound("$residual_goals", list(values), goals), func() {
			for _, goal := range needList(goals) {
				_, goal = m.unqualify(m.user, goal)
				answer.Bindings = append(answer.Bindings, residualText(goal, write))
			}
		})
	}
	answer.Pending = m.anyUndecided()
	return answer
}

// residualText puts spaces around a constraint's operator.
func residualText(goal Term, write func(t Term, priority int) string) string {
	const argument, operand = 999, 699
	if key, args, _ := split(goal); constraintOrders(key) != 0 || key == (indicator{atom("in"), 2}) {
		return write(args[0], operand) + " " + key.name.String() + " " + write(args[1], operand)
	}
	return write(goal, argument)
}

// Printed reports whether the program has printed anything, and whether it left a line unfinished.
func (m *Machine) Printed() (anything, midLine bool) {
	return m.userOutput.used, m.userOutput.column > 0
}

// Output returns the writer that the program prints to, which keeps track for Printed.
func (m *Machine) Output() io.Writer { return m.userOutput }
