package syntax

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// Priorities that the grammar itself refers to.
const (
	MaxPriority      = 1200
	ArgumentPriority = 999
)

// An Operator is one definition, as op/3 takes it.
type Operator struct {
	Priority int
	Type     string // xfx, xfy, yfx, fy, fx, xf or yf.
	Name     string
}

// left is the highest priority of the operand before the operator.
func (o Operator) left() int { return o.operand(o.Type[0]) }

// right is the highest priority of the operand after the operator.
func (o Operator) right() int { return o.operand(o.Type[len(o.Type)-1]) }

func (o Operator) operand(letter byte) int {
	if letter == 'y' {
		return o.Priority
	}
	return o.Priority - 1
}

// Operators is a table of operators.
type Operators struct {
	prefix, infix, postfix map[string]Operator
}

// StandardOperators returns a new table with ISO's operators, the usual
// directives and those of library(clpfd).
func StandardOperators() *Operators {
	table := &Operators{map[string]Operator{}, map[string]Operator{}, map[string]Operator{}}
	for _, row := range []Operator{
		{1200, "xfx", `:- -->`},
		{1200, "fx", `:- ?-`},
		{1150, "fx", `dynamic discontiguous initialization multifile`},
		{1100, "xfy", `; |`},
		{1050, "xfy", `-> *->`},
		{1000, "xfy", `,`},
		{900, "fy", `\+`},
		{760, "yfx", `#<==>`},
		{750, "xfy", `#==>`},
		{750, "yfx", `#<==`},
		{740, "yfx", `#\/`},
		{730, "yfx", `#\`},
		{720, "yfx", `#/\`},
		{710, "fy", `#\`},
		{700, "xfx", `= \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >=`},
		{700, "xfx", `#= #\= #< #=< #> #>= in ins in_set`},
		{500, "yfx", `+ - /\ \/`},
		{450, "xfx", `..`},
		{400, "yfx", `* / // mod rem div << >> xor`},
		{200, "xfx", `**`},
		{200, "xfy", `^`},
		{600, "xfy", `:`},
		{200, "fy", `- + \`},
	} {
		for name := range strings.FieldsSeq(row.Name) {
			table.Define(Operator{row.Priority, row.Type, name})
		}
	}
	return table
}

// Define adds or replaces an operator; priority 0 removes it. It reports
// whether the operator's type is a known one.
func (t *Operators) Define(op Operator) bool {
	var class map[string]Operator
	switch op.Type {
	case "fy", "fx":
		class = t.prefix
	case "xfx", "xfy", "yfx":
		class = t.infix
	case "xf", "yf":
		class = t.postfix
	default:
		return false
	}
	if op.Priority == 0 {
		delete(class, op.Name)
	} else {
		class[op.Name] = op
	}
	return true
}

// All lists the operators by name and type.
func (t *Operators) All() []Operator {
	var all []Operator
	for _, class := range []map[string]Operator{t.prefix, t.infix, t.postfix} {
		all = slices.AppendSeq(all, maps.Values(class))
	}
	slices.SortFunc(all, func(a, b Operator) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Type, b.Type))
	})
	return all
}

// priorityOf is the highest priority that name has as an operator, or 0.
func (t *Operators) priorityOf(name string) int {
	return max(t.prefix[name].Priority, t.infix[name].Priority, t.postfix[name].Priority)
}
