package flatzinc

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// This file names the variables that the compiler has introduced, by the expressions that they stand for.

// nameIntroduced names them in braces. Two that would look alike are numbered.
func (n *namer) nameIntroduced() {
	n.definers, n.equated = n.findDefiners()
	n.computed = map[*item]int{}
	n.describing, n.isIntroduced, n.compares = make([]bool, len(n.variables)), make([]bool, len(n.variables)), make([]bool, len(n.variables))
	n.nameObjective()
	uses := map[string]int{}
	for i, name := range n.names {
		if strings.HasPrefix(name, "{") {
			uses[name] = 1
		}
		n.isIntroduced[i] = n.names[n.original[i]] == ""
		if n.isIntroduced[i] && n.definers[i] != nil && !n.equated[n.definers[i]] {
			n.computed[n.definers[i]] = i
		}
	}
	for i, original := range n.original {
		if original != int32(i) || !n.isIntroduced[i] {
			continue
		}
		name := n.nameOf(i)
		if uses[name]++; uses[name] > 1 && name[0] == '{' {
			n.names[i] = fmt.Sprintf("%s#%d}", name[:len(name)-1], uses[name])
		}
	}
	for i, original := range n.original {
		n.names[i] = n.names[original]
	}
}

// nameObjective is for "var int: cost = max(…)", of which the compiler keeps only the expression unless cost is printed.
func (n *namer) nameObjective() {
	objective := n.goal.objective
	if !objective.isVar || n.names[n.original[objective.number]] != "" || strings.Contains(n.variables[objective.number].path, introducedPrefix) {
		return
	}
	path := n.variables[objective.number].path
	f, isPlaced := n.sources.userFrame(path)
	name := n.scopeOf(path).declared
	if c := n.definers[objective.number]; name != "" && isPlaced && c != nil && isValueOf(c, f, path) && !slices.Contains(n.names, name) {
		n.names[n.original[objective.number]] = name
	}
}

// maxExpression is the longest that the text of an introduced variable gets.
const maxExpression = 80

func (n *namer) nameOf(i int) string {
	const maxDepth = 200
	if i = int(n.original[i]); n.names[i] != "" {
		return n.names[i]
	}
	n.names[i] = n.variables[i].name // For a definition that depends on itself.
	n.describing[i], n.depth = true, n.depth+1
	defined := ""
	if n.depth <= maxDepth {
		defined = n.definition(i)
	}
	if text := n.expression(i, defined); text != "" {
		n.names[i] = "{" + text + "}"
	}
	n.describing[i], n.depth = false, n.depth-1
	return n.names[i]
}

// expression returns the definition of a variable, or the user's source where that says the same better.
func (n *namer) expression(i int, defined string) string {
	v, c := &n.variables[i], n.definers[i]
	f, isPlaced := n.sources.userFrame(v.path)
	if isPlaced && strings.Contains(defined, introducedPrefix) {
		defined, c = "", nil
	}
	isComparison := defined != "" && comparesNumbers(c)
	readsWell := len(defined) <= maxExpression && !strings.Contains(defined, "…") && (c == nil || !strings.Contains(c.predicate.name, "_element"))
	switch domain := n.domainOf(int64(i)); {
	case defined != "" && (readsWell || !isPlaced || !isValueOf(c, f, v.path)):
		text := shorten(defined)
		n.compares[i] = isComparison && text == defined
		return text
	case isPlaced:
		return n.sourceOf(i, f, isComparison, defined == "")
	case n.compiled && n.goal.objective.isVar && n.goal.objective.number == int64(i):
		return "the objective"
	case n.compiled && domain.Size() == 1:
		return "the constant " + domain.String()
	}
	return ""
}

// sourceOf names a variable after the user's innermost expression on its path.
func (n *namer) sourceOf(i int, f frame, isComparison, isUndefined bool) string {
	path, text := n.variables[i].path, f.excerpt()
	inner, sc := innerPath(path, f), n.scopeOf(path)
	if _, declared, isDeclaration := strings.Cut(text, ":"); isDeclaration && f.what() == "vd" {
		name, _, _ := strings.Cut(declared, "=")
		return sc.withLoops(localName(strings.TrimSpace(name), inner), " with ", 0)
	} else if strings.HasPrefix(f.what(), "id|") && strings.Contains(inner, "|il|") && strings.Count(inner, ";") == 1 { // An array's elements are made where it is first used.
		return sc.withLoops(localName(text, inner), " with ", 0)
	} else if text == "" {
		text = f.origin().String()
	}
	text, shown := substitute(text, sc.visible)
	short := shorten(text)
	switch {
	case isUndefined && inner != "":
		short = inRole(short, inner, n.variables[i].kind)
	case isNegated(stagesOf(f, path)):
		short = "not (" + short + ")"
	}
	loops := sc.withLoops("", " with ", shown)
	n.compares[i] = isComparison && short == text && loops == ""
	return short + shorten(loops)
}

// innerPath returns the frames that follow one, which are those of libraries.
func innerPath(path string, f frame) string {
	return path[min(strings.LastIndex(path, f.rest)+len(f.rest)+len(";"), len(path)):]
}

// localName is that of a variable which a let declares, or of an element if it declares an array.
func localName(name, inner string) string {
	if member, isMember := memberIn(inner); isMember {
		return member + " in " + name
	}
	if _, rest, isElement := strings.Cut(inner, "|il|"); isElement {
		number, _, _ := strings.Cut(rest, ";")
		if position, err := strconv.ParseInt(number, 10, 64); err == nil {
			return elementName(nil, name, nil, position)
		}
	}
	return name
}

// memberIn returns the value whose membership a Boolean stands for, if a library has made it for a set.
func memberIn(inner string) (member string, isMember bool) {
	before, _, isMember := strings.Cut(inner, "|ca|set2bools_bit;")
	at := strings.LastIndex(before, "|i=")
	if !isMember || at < 0 {
		return "", false
	}
	member, _, _ = strings.Cut(before[at+len("|i="):], ";")
	return member, true
}

// inRole says what a variable that a library makes has to do with the user's expression.
func inRole(source, inner string, k kind) string {
	member, isMember := memberIn(inner)
	before, _, _ := strings.Cut(inner, "|ca|set2bools;")
	switch {
	case isMember && strings.Count(before, ";") <= len([]string{"let", "declaration", "call"}): // The set is the expression's own value.
		return member + " in (" + source + ")"
	case isMember:
		return "member " + member + " of a set in " + source
	case k == intKind && strings.HasSuffix(inner, "|vd;") && strings.Contains(inner, "|ca|element_mt;"): // It equals the index if that is within the array.
		return "the index of " + source
	}
	return "helper of " + source
}

// stagesOf returns what a path calls an expression, from the user's operator on to what the compiler has made of it.
func stagesOf(f frame, path string) (stages []string) {
	for text := range strings.SplitSeq(path, ";") {
		if _, rest, _ := strings.Cut(text, "|"); sameExtent(frame{rest: rest}, f) {
			what := unescape(frame{rest: rest}.what())
			stages = append(stages, strings.Trim(what[strings.LastIndexAny(what, "|@")+1:], "'"))
		}
	}
	return stages
}

// isNegated reports whether the compiler has turned a conjunction into a disjunction, or the other way round.
func isNegated(stages []string) bool {
	has := func(forms ...string) bool {
		return slices.ContainsFunc(stages, func(stage string) bool { return slices.Contains(forms, stage) })
	}
	return has(`/\`, "forall") && has(`\/`, "->", "<-", "exists", "clause") && !has("ac")
}

// isValueOf reports whether what a constraint computes is surely the value of the user's expression, or the negation that
// isNegated finds. It may instead be a part that a library has made, or a negated comparison, which has the same path.
func isValueOf(c *item, f frame, path string) bool {
	inner := innerPath(path, f)
	if strings.Contains(inner, "|ac;") || strings.Contains(inner, "|bin|") || strings.Contains(inner, "|un|") {
		return false
	}
	name, _ := function(c)
	stages := stagesOf(f, path)
	is := func(forms ...string) bool { return len(stages) > 0 && slices.Contains(forms, stages[0]) }
	endsIn := func(forms ...string) bool { // With a comprehension among its stages, it may be one turn of the loop.
		return inner == "" && len(stages) > 0 && slices.Contains(forms, stages[len(stages)-1]) && !slices.Contains(stages, "ac")
	}
	mayBeNegated := strings.Contains(path, "|'not';") || strings.Contains(path, "|ca|clause;") || strings.Contains(path, "|ite;") || strings.Contains(path, "|'xor';")
	switch operator := strings.TrimSpace(binaryOperator(name)); {
	case strings.Contains(name, "_element"):
		return is("aa") && !strings.Contains(inner, "set")
	case name == "array_bool_and":
		return endsIn(`/\`, "forall")
	case name == "array_bool_or" || name == "bool_clause":
		return endsIn(`\/`, "->", "<-", "exists", "clause")
	case !strings.HasSuffix(c.predicate.name, "_reif") && !strings.HasSuffix(c.predicate.name, "_imp") && strings.HasSuffix(name, "_lin_eq"):
		return is("+", "-", "sum", "card")
	case operator == "<=" || operator == "<":
		return is("<=", "<", ">=", ">") && !mayBeNegated
	case operator != "":
		return is(operator)
	}
	return is(strings.TrimSuffix(strings.TrimPrefix(strings.TrimPrefix(name, "int_"), "fzn_"), "_eq"))
}

// shorten keeps both ends of a text, since that is where a comparison has its sides.
func shorten(text string) string {
	const tail = maxExpression / 3
	if len(text) <= maxExpression {
		return text
	}
	characters := []rune(text)
	if len(characters) <= maxExpression {
		return text
	}
	return strings.TrimSpace(string(characters[:maxExpression-tail-3])) + " … " + strings.TrimSpace(string(characters[len(characters)-tail:]))
}
