package flatzinc

import (
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// This file says in the trace what the variables and constraints are in the user's model, for every tool to word them by.

// giveMeanings needs the variables' terms.
func (n *namer) giveMeanings() {
	if n.raw {
		return
	}
	type sort struct {
		enum                                    string
		boolean, introduced, comparison, oneWay bool
	}
	shared, oneWay := map[sort]*blocks.Meaning{}, map[int]bool{}
	for i, original := range n.original {
		if original != int32(i) {
			continue
		}
		s := sort{enum: n.enumOf(n.valueFor(int64(i))), boolean: n.variables[i].kind == boolKind, introduced: n.isIntroduced[i], comparison: n.compares[i]}
		s.oneWay = s.boolean && s.introduced && n.isOneWay(i, oneWay)
		meaning := shared[s]
		if meaning == nil {
			meaning = &blocks.Meaning{Members: n.sources.enums.membersOf(s.enum), Boolean: s.boolean, Introduced: s.introduced, Comparison: s.comparison, OneWay: s.oneWay}
			shared[s] = meaning
		}
		if subject, values := n.testedBy(i); subject.isVar {
			meaning = new(*meaning)
			meaning.Subject, meaning.Values = n.terms[subject.number], values
		}
		n.terms[i].SetMeaning(meaning)
	}
}

// enumOf returns the enum that has a name for each value of a variable, or of an array's first variable. It may be "".
func (n *namer) enumOf(v value) string {
	enums := n.sources.enums
	if enums == nil {
		return ""
	}
	if v.kind == arrayKind {
		for _, item := range n.items(v) {
			if item.isVar && !n.isIntroduced[item.number] {
				return n.enumOf(item)
			}
		}
	}
	if !v.isVar || v.kind != intKind {
		return ""
	}
	enum := ""
	if c := n.definers[v.number]; !n.isIntroduced[v.number] {
		enum = enums.ofVariable(n.names[v.number])
	} else if c != nil && strings.HasPrefix(c.predicate.name, "array_var_int_element") {
		enum = n.enumOf(c.args[1])
	}
	if domain := n.domainOf(v.number); len(domain) == 0 || domain.Min() < 1 || domain.Max() > int64(len(enums.Members[enum])) {
		return ""
	}
	return enum
}

// isOneWay reports whether a Boolean is half-reified, or made of one that is.
func (n *namer) isOneWay(i int, known map[int]bool) bool {
	c := n.definers[i]
	if !n.isIntroduced[i] || n.variables[i].kind != boolKind {
		return false
	}
	if c == nil { // MiniZinc may have left a clause in place of a half-reified constraint.
		f, isPlaced := n.sources.userFrame(n.variables[i].path)
		return isPlaced && f.what() != "vd" && innerPath(n.variables[i].path, f) == ""
	}
	if strings.HasSuffix(c.predicate.name, "_imp") || c.predicate.name == "bool_clause" {
		return true
	}
	is, isKnown := known[i]
	if isKnown {
		return is
	}
	known[i] = false // A definition mentions its own variable.
	for _, arg := range c.args {
		n.eachVariable(arg, func(operand int) { is = is || n.isOneWay(int(n.original[operand]), known) })
	}
	known[i] = is
	return is
}

// testedBy returns the variable, if there is one, of which an introduced Boolean says that it is within some values.
func (n *namer) testedBy(i int) (subject value, values blocks.Set) {
	c := n.definers[i]
	if c == nil || !n.isIntroduced[i] || n.variables[i].kind != boolKind {
		return value{}, nil
	}
	name, result := function(c)
	if result < 1 || !c.args[result].isVar || c.args[result].number != int64(i) || strings.Contains(name, "_lin_") {
		return value{}, nil
	}
	subject, constant, operator := c.args[0], c.args[1], binaryOperator(name)
	switch {
	case name == "not":
		constant, operator = value{}, " = "
	case result != 2:
		return value{}, nil
	case !subject.isVar:
		subject, constant, operator = constant, subject, mirrored(operator)
	}
	if !subject.isVar || constant.isVar || n.leadsTo(subject, i) {
		return value{}, nil
	}
	if constant.kind == setKind {
		return subject, n.sets[constant.number]
	}
	if values = comparedWith(operator, constant.number); values == nil {
		return value{}, nil
	}
	return subject, values
}

// leadsTo reports whether a Boolean may be a test of variable i in turn, as when each of two is defined as the other's negation.
func (n *namer) leadsTo(subject value, i int) bool {
	original := n.original[subject.number]
	return n.variables[original].kind == boolKind && n.isIntroduced[original] && int(original) >= i
}

func comparedWith(operator string, constant int64) blocks.Set {
	if constant <= blocks.MinValue || constant >= blocks.MaxValue {
		return nil
	}
	switch operator {
	case " = ":
		return blocks.Values(constant)
	case " != ":
		return blocks.Values(constant).Complement()
	case " <= ":
		return blocks.Interval(blocks.Inf, constant)
	case " < ":
		return blocks.Interval(blocks.Inf, constant-1)
	case " >= ":
		return blocks.Interval(constant, blocks.Sup)
	case " > ":
		return blocks.Interval(constant+1, blocks.Sup)
	}
	return nil
}

const compilersConclusion = "a conclusion of the MiniZinc compiler"

// label returns that of a constraint which stands on a path.
func (n *namer) label(c *item, path, name string) blocks.Label {
	label, sc := blocks.Label{Text: compilersConclusion}, scope{}
	f, isPlaced := n.sources.userFrame(path)
	if !c.residual {
		sc = n.scopeOf(path)
		label = blocks.Label{Name: unescape(name), Bindings: strings.Join(sc.loops, ", "), Text: n.sources.excerpt(path), Caller: n.sources.caller(path)}
	}
	if n.raw || !n.compiled {
		return label
	}
	switch around := n.relationAround(c, path); {
	case c.residual || isPlaced && isBoundOf(c, f):
		label.Instance = n.statement(c) + ", " + compilersConclusion
	case label.Text == "":
		label.Instance = sc.withLoops(n.statement(c), ", with ", 0)
	case around != "":
		sc = n.scopeOf(around)
		label.Instance = sc.instance(n.sources.excerpt(around))
	case sc.declared != "" && !strings.HasPrefix(label.Text, "["):
		label.Instance = sc.declared + " = " + sc.instance(label.Text)
	default:
		label.Instance = sc.instance(label.Text)
	}
	label.Extent = sc.extent
	if variable, isDefiner := n.computed[c]; isDefiner && isPlaced {
		label.Computes = n.terms[variable].ID()
	}
	return label
}

// relationAround returns the path of the comparison that a constraint stands for, or "" if that is its own.
// The compiler makes z = max(x, y) or card(s) <= 1 one constraint, with the path of the left or the right side.
func (n *namer) relationAround(c *item, path string) string {
	result := resultOf(c)
	_, requiresNothing := n.computed[c]
	switch {
	case result.kind == boolKind && !requiresNothing:
		return n.sources.equationAround(path)
	case c.predicate.name == "bool_lin_eq" || result.kind == intKind && result != (value{}) && !requiresNothing:
		return n.sources.operatorAround(path, "=", "<=", "<", ">=", ">")
	}
	return ""
}

// isBoundOf reports whether a constraint only bounds the number that a frame stands for, which is no constraint of the user's.
func isBoundOf(c *item, f frame) bool {
	kind, operator, _ := strings.Cut(f.what(), "|")
	return len(c.args) == 2 && c.args[0].isVar != c.args[1].isVar && (c.predicate.name == "int_le" || c.predicate.name == "set_in") &&
		(kind == "id" || kind == "bin" && (operator == "'+'" || operator == "'-'" || operator == "'*'"))
}

// declarationLabel returns that of the domain of variable i.
func (n *namer) declarationLabel(i int, path string) blocks.Label {
	label, x := blocks.Label{Caller: n.sources.caller(path)}, n.terms[i]
	meaning := x.Meaning()
	if meaning == nil {
		return label
	}
	if meaning.Members != nil {
		label.Instance = x.Name() + " in " + x.ValuesText(n.domainOf(int64(i)))
	}
	if f, isPlaced := n.sources.userFrame(path); meaning.Introduced && (!isPlaced || f.what() != "vd") { // The user has not chosen the domain.
		label.Computes = x.ID()
	}
	return label
}
