package flatzinc

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// This file writes the constraint that defines an introduced variable as a MiniZinc expression.

// findDefiners also returns the constraints that compute a variable which another computes too. The compiler
// makes one variable for both sides of a[i] = b[j] or x < y <-> z = 2, so it is they that require the equation.
func (in *instance) findDefiners() (definers []*item, equated map[*item]bool) {
	definers, equated = make([]*item, len(in.variables)), map[*item]bool{}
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
	for i := range in.constraints {
		c := &in.constraints[i]
		result := resultOf(c)
		if c.predicate.name == "bool_lin_eq" { // The size of a set.
			result = c.args[2]
		}
		if !result.isVar || !in.variables[result.number].introduced || in.onlyCopies(c) || c.defines > 0 && int64(c.defines-1) != result.number {
			continue
		}
		switch other := definers[result.number]; {
		case other == c || strings.HasSuffix(c.predicate.name, "_imp"):
		case other == nil:
			definers[result.number] = c
		default:
			equated[c], equated[other] = true, true
			if c.predicate.name != "bool_not" && in.sources.equationAround(other.path) != "" && in.sources.equationAround(c.path) == "" {
				definers[result.number] = c // Its line knows the variable by no other expression.
			}
		}
	}
	return definers, equated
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

// definition returns "" if nothing defines variable i.
func (n *namer) definition(i int) string {
	c := n.definers[i]
	if c == nil {
		return ""
	}
	if c.predicate.name == "int_lin_eq" || c.predicate.name == "bool_lin_eq" {
		return n.solvedFor(i, c.args)
	}
	if c.predicate.name == "bool_clause" { // It holds only if the rest of the clause does.
		others := slices.DeleteFunc(slices.Clone(n.items(c.args[1])), func(v value) bool { return v.isVar && v.number == int64(i) })
		if len(others) < len(n.items(c.args[1])) {
			return n.clause(n.items(c.args[0]), others)
		}
	}
	name, result := function(c)
	if result < 0 || !c.args[result].isVar || c.args[result].number != int64(i) {
		return ""
	}
	return n.application(name, append(c.args[:result:result], c.args[result+1:]...))
}

// statement writes a whole constraint.
func (n *namer) statement(c *item) string {
	name, result := function(c)
	if result < 0 {
		return n.application(name, c.args)
	}
	text := n.application(name, append(c.args[:result:result], c.args[result+1:]...))
	switch v := c.args[result]; {
	case strings.HasSuffix(c.predicate.name, "_imp"):
		return n.operand(v) + " -> (" + text + ")"
	case v.kind == boolKind:
		return n.operand(v) + " <-> (" + text + ")"
	default:
		return n.operand(v) + " = " + text
	}
}

// comparesNumbers reports whether a constraint computes the truth of a comparison.
func comparesNumbers(c *item) bool {
	name, _ := function(c)
	return name != c.predicate.name && strings.HasPrefix(name, "int_") && comparedWith(binaryOperator(name), 0) != nil
}

func mirrored(operator string) string {
	if strings.Contains(operator, "<") {
		return strings.Replace(operator, "<", ">", 1)
	}
	return strings.Replace(operator, ">", "<", 1)
}

func (n *namer) application(name string, args []value) string {
	switch operator := binaryOperator(name); {
	case strings.Contains(name, "_lin_"):
		return n.linearComparison(args, operator)
	case name == "not":
		return "not " + n.operand(args[0])
	case name == "bool2int" && !args[0].isVar:
		return strconv.FormatInt(args[0].number, 10)
	case name == "bool2int":
		return n.text(args[0])
	case operator != "" && !args[0].isVar && args[1].isVar && comparedWith(operator, 0) != nil:
		return n.operand(args[1]) + mirrored(operator) + n.comparand(args[1], args[0])
	case operator == " in " || comparedWith(operator, 0) != nil:
		return n.operand(args[0]) + operator + n.comparand(args[0], args[1])
	case operator != "":
		return n.operand(args[0]) + operator + n.operand(args[1])
	case strings.Contains(name, "_element"):
		return n.operand(args[1]) + "[" + n.text(args[0]) + "]"
	case name == "bool_clause":
		return n.clause(n.items(args[0]), n.items(args[1]))
	case strings.HasPrefix(name, "array_bool_"):
		return elided(n.operands("", n.items(args[0])), binaryOperator(name[len("array_"):]))
	case name == "fzn_count_eq" && len(args) == 2:
		return "count(" + n.text(args[0]) + ", " + n.comparand(args[0], args[1]) + ")"
	}
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = n.text(arg)
	}
	for _, prefix := range []string{"int_", "fzn_", "demonscope_"} {
		name = strings.TrimPrefix(name, prefix)
	}
	return strings.TrimSuffix(strings.TrimSuffix(name, "_fixed"), "_int") + "(" + strings.Join(texts, ", ") + ")"
}

func (n *namer) clause(positive, negative []value) string {
	return cmp.Or(elided(append(n.operands("", positive), n.operands("not ", negative)...), ` \/ `), "false")
}

// ends returns a list, or if it is sure to be too long as text, enough of its start and its last item.
func ends[T any](items []T) []T {
	const most = maxExpression / 4
	if len(items) <= most {
		return items
	}
	return append(items[:most:most], items[len(items)-1])
}

// elided joins texts. If they are too long together it leaves out whole ones before the last, and clips those in parentheses.
func elided(texts []string, separator string) string {
	all, last := strings.Join(texts, separator), len(texts)-1
	if len(all) <= maxExpression*3/4 || last < 2 && len(all) <= maxExpression {
		return all
	}
	kept, length := 1, len(texts[0])+len(texts[last])
	for kept < last-1 && length+len(texts[kept]) < maxExpression/2 {
		kept, length = kept+1, length+len(separator)+len(texts[kept])
	}
	if last >= 2 {
		texts = append(texts[:kept:kept], "…", texts[last])
	}
	return strings.Join(mapped(texts, clippedOperand), separator)
}

// clippedOperand keeps the start of a long operand in parentheses, and closes its brackets.
func clippedOperand(text string) string {
	const longest = maxExpression * 2 / 5
	characters := []rune(text)
	if len(characters) <= longest || !strings.HasSuffix(text, ")") {
		return text
	}
	closers := ""
	for _, c := range characters[:longest] {
		if at := strings.IndexRune("([{", c); at >= 0 {
			closers = ")]}"[at:at+1] + closers
		} else if closers != "" && c == rune(closers[0]) {
			closers = closers[1:]
		}
	}
	return string(characters[:longest]) + "…" + closers
}

func (n *namer) operands(prefix string, values []value) (texts []string) {
	for _, v := range ends(values) {
		texts = append(texts, prefix+n.operand(v))
	}
	return texts
}

// comparand writes what a variable is compared with, by the members of its enum if it has one.
func (n *namer) comparand(x, other value) string {
	const mostListed = 12
	enums, enum := n.sources.enums, ""
	if !other.isVar {
		enum = n.enumOf(x)
	}
	switch {
	case enum != "" && other.kind == intKind:
		return enums.member(enum, other.number)
	case other.kind != setKind:
		return n.operand(other)
	}
	set := n.sets[other.number]
	var parts []string
	if set.Size() <= mostListed && (len(set) != 1 || set.Size() <= 2 || enum != "") {
		for member := range set.All() {
			parts = append(parts, enums.member(enum, member))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
	for _, r := range set {
		parts = append(parts, strings.NewReplacer("inf", "-infinity", "sup", "infinity").Replace(blocks.Set{r}.String()))
		if r.Min == r.Max || enum != "" {
			parts[len(parts)-1] = enums.member(enum, r.Min) + ".." + enums.member(enum, r.Max)
		}
	}
	return strings.Join(parts, " union ")
}

func (n *namer) text(v value) string {
	switch {
	case v.isVar:
		return strings.TrimSuffix(strings.TrimPrefix(n.nameOf(int(v.number)), "{"), "}")
	case v.kind == arrayKind && isUsersName(n.arrays[v.number].name):
		return n.arrays[v.number].name
	case v.kind == arrayKind:
		return "[" + elided(n.operands("", n.items(v)), ", ") + "]"
	case v.kind == boolKind:
		return strconv.FormatBool(v.number == 1)
	case v.kind == setKind:
		return n.comparand(value{}, v)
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
		case depth == 0 && (c == ' ' || c == '*' || c == '-') && v.isVar:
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

// linearComparison puts each addend on the side where it is positive, so that x - y <= -1 reads x + 1 <= y.
func (n *namer) linearComparison(args []value, operator string) string {
	all, constant := n.addends(args), args[2].number
	if args[2].isVar {
		all, constant = append(all, addend{-1, args[2]}), 0
	}
	var left, right []addend
	for _, a := range all {
		if a.weight < 0 {
			right = append(right, addend{-a.weight, a.value})
		} else {
			left = append(left, a)
		}
	}
	switch {
	case len(left) == 0:
		return n.weightedSum(right, 0) + mirrored(operator) + n.weightedSum(nil, -constant)
	case len(right) > 0 && constant < 0:
		return n.weightedSum(left, -constant) + operator + n.weightedSum(right, 0)
	}
	return n.weightedSum(left, 0) + operator + n.weightedSum(right, constant)
}

func (n *namer) weightedSum(addends []addend, constant int64) string {
	var terms []string
	for _, a := range ends(addends) {
		switch factor := n.operand(a.value); a.weight {
		case 1:
			terms = append(terms, factor)
		case -1:
			terms = append(terms, "-"+factor)
		default:
			terms = append(terms, strconv.FormatInt(a.weight, 10)+"*"+factor)
		}
	}
	text := elided(terms, " + ")
	switch number := strconv.FormatInt(constant, 10); {
	case text == "":
		return number
	case constant > 0 && len(terms) == 1 && text[0] == '-':
		text = number + " + " + text
	case constant != 0:
		text += " + " + number
	}
	return strings.ReplaceAll(text, " + -", " - ")
}
