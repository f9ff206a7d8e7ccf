package flatzinc

import (
	"cmp"
	"strconv"
	"strings"
)

// This file writes the constraint that defines an introduced variable as a MiniZinc expression.

func (in *instance) findDefiners() []*item {
	definers := make([]*item, len(in.variables))
	for i := range in.constraints {
		c := &in.constraints[i]
		if c.defines > 0 && !in.onlyCopies(c) {
			definers[c.defines-1] = c
		} else if strings.HasSuffix(c.predicate.name, "_imp") {
			continue // Unless it says that it defines its control, that may imply anything.
		} else if result := resultOf(c); result.isVar && definers[result.number] == nil && in.variables[result.number].introduced && !in.onlyCopies(c) {
			definers[result.number] = c
		}
	}
	return definers
}

func binaryOperator(predicate string) string {
	switch strings.TrimPrefix(strings.TrimPrefix(strings.TrimPrefix(predicate, "bool_"), "int_"), "lin_") {
	case "eq":
		return " = "
	case "ne", "xor", "not":
		return " != "
	case "le":
		return " <= "
	case "lt":
		return " < "
	case "ge":
		return " >= "
	case "gt":
		return " > "
	case "set_in":
		return " in "
	case "or":
		return ` \/ `
	case "and":
		return ` /\ `
	case "plus":
		return " + "
	case "minus":
		return " - "
	case "times":
		return "*"
	case "div":
		return " div "
	case "mod":
		return " mod "
	}
	return ""
}

// function returns the name of what a constraint computes, and the index of the result, or -1.
func function(c *item) (name string, result int) {
	name, last := c.predicate.name, len(c.args)-1
	if plain := strings.TrimSuffix(strings.TrimSuffix(name, "_reif"), "_imp"); plain != name {
		return plain, last
	}
	switch {
	case name == "array_int_maximum" || name == "array_int_minimum":
		return name[len("array_int_"):][:len("max")], 0
	case name == "fzn_nvalue" || name == "fzn_among":
		return name[len("fzn_"):], 0
	case name == "bool_not":
		return "not", last
	case name == "int_abs" || name == "bool2int" || name == "fzn_count_eq" || strings.HasPrefix(name, "array_") && last > 0:
		return name, last
	case last == 2 && !strings.Contains(name, "_lin_") && (strings.HasPrefix(name, "int_") || strings.HasPrefix(name, "bool_")):
		return name, last
	}
	return name, -1
}

func resultOf(c *item) value {
	if _, result := function(c); result >= 0 {
		return c.args[result]
	}
	return value{}
}

// definition returns "" if nothing defines variable i, or only something that depends on it.
func (n *namer) definition(i int) string {
	const maxDepth = 200
	c := n.definers[i]
	if c == nil || n.describing[i] || n.depth > maxDepth {
		return ""
	}
	n.describing[i], n.depth = true, n.depth+1
	defer func() { n.describing[i], n.depth = false, n.depth-1 }()
	if c.predicate.name == "int_lin_eq" || c.predicate.name == "bool_lin_eq" {
		return n.solvedFor(i, c.args)
	}
	name, result := function(c)
	if result < 0 || !c.args[result].isVar || c.args[result].number != int64(i) {
		return ""
	}
	return n.application(name, append(c.args[:result:result], c.args[result+1:]...))
}

func (n *namer) application(name string, args []value) string {
	switch operator := binaryOperator(name); {
	case strings.Contains(name, "_lin_"):
		return n.weightedSum(n.addends(args), 0) + operator + n.operand(args[2])
	case name == "not":
		return "not " + n.operand(args[0])
	case operator != "":
		return n.operand(args[0]) + operator + n.operand(args[1])
	case strings.Contains(name, "_element"):
		return n.operand(args[1]) + "[" + n.text(args[0]) + "]"
	case name == "bool_clause":
		return strings.Join(append(n.operands("", n.items(args[0])), n.operands("not ", n.items(args[1]))...), ` \/ `)
	case strings.HasPrefix(name, "array_bool_"):
		return strings.Join(n.operands("", n.items(args[0])), binaryOperator(name[len("array_"):]))
	}
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = n.text(arg)
	}
	name = strings.TrimSuffix(strings.TrimSuffix(strings.TrimPrefix(strings.TrimPrefix(name, "int_"), "fzn_"), "_fixed"), "_eq")
	return name + "(" + strings.Join(texts, ", ") + ")"
}

// operands stops once the text is sure to be too long.
func (n *namer) operands(prefix string, values []value) (texts []string) {
	for _, v := range values[:min(len(values), maxExpression/2)] {
		texts = append(texts, prefix+n.operand(v))
	}
	return texts
}

func (n *namer) text(v value) string {
	switch {
	case v.isVar:
		return strings.TrimSuffix(strings.TrimPrefix(n.nameOf(int(v.number)), "{"), "}")
	case v.kind == arrayKind && isUsersName(n.arrays[v.number].name):
		return n.arrays[v.number].name
	case v.kind == arrayKind:
		return "[" + strings.Join(n.operands("", n.items(v)), ", ") + "]"
	case v.kind == boolKind:
		return strconv.FormatBool(v.number == 1)
	case v.kind == setKind && len(n.sets[v.number]) != 1:
		return "{" + n.sets[v.number].String() + "}"
	case v.kind == setKind:
		return n.sets[v.number].String()
	}
	return strconv.FormatInt(v.number, 10)
}

// operand puts parentheses around an expression that has an operator outside all brackets.
func (n *namer) operand(v value) string {
	text, depth := n.text(v), 0
	for _, c := range text {
		switch {
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case depth == 0 && (c == ' ' || c == '*') && v.isVar:
			return "(" + text + ")"
		}
	}
	return text
}

type addend struct {
	weight int64
	value  value
}

func (n *namer) addends(args []value) (all []addend) {
	weights, values := n.items(args[0]), n.items(args[1])
	for i := range min(len(weights), len(values)) {
		all = append(all, addend{weights[i].number, values[i]})
	}
	return all
}

// solvedFor rearranges an equation in which variable i has the weight 1 or -1.
func (n *namer) solvedFor(i int, args []value) string {
	all, constant := n.addends(args), args[2].number
	if args[2].isVar {
		all, constant = append(all, addend{-1, args[2]}), 0
	}
	for at, a := range all {
		if a.value.isVar && a.value.number == int64(i) && a.weight*a.weight == 1 {
			all = append(all[:at], all[at+1:]...)
			for k := range all {
				all[k].weight *= -a.weight
			}
			return n.weightedSum(all, constant*a.weight)
		}
	}
	return ""
}

func (n *namer) weightedSum(addends []addend, constant int64) string {
	var text strings.Builder
	add := func(weight int64, factor string) {
		magnitude, sign := strings.TrimPrefix(strconv.FormatInt(weight, 10), "-"), " + "
		if weight < 0 {
			sign = " - "
		}
		switch {
		case factor == "":
			factor = magnitude
		case magnitude != "1":
			factor = magnitude + "*" + factor
		}
		text.WriteString(sign + factor)
	}
	for _, a := range addends[:min(len(addends), maxExpression/2)] {
		add(a.weight, n.operand(a.value))
	}
	if constant != 0 {
		add(constant, "")
	}
	if rest, isNegative := strings.CutPrefix(text.String(), " - "); isNegative {
		return "-" + rest
	}
	return cmp.Or(strings.TrimPrefix(text.String(), " + "), "0")
}
