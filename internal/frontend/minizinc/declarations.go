package minizinc

import "slices"

// A declared is a name at the top of a model: a parameter, a variable, or a predicate or function.
type declared struct {
	isVariable, isCallable bool
	// isAliased says that the type of its elements is given by the name of a type.
	isAliased bool
	// indexes has the index set of each dimension. element is the type of an array's elements, or else the whole type, without var.
	indexes []tokens
	element tokens
	value   tokens // Nil unless the declaration defines it.
}

// declarations are those of a model's own files.
type declarations struct {
	byName map[string]*declared
	names  []string // In the order of the source.
}

func (m *Model) declarations() declarations {
	all, variableTypes := declarations{byName: map[string]*declared{}}, []string{"var", "any"}
	var types []string
	for _, file := range m.files() {
		if file.isData() {
			continue
		}
		for _, item := range tokenize(file.Text).split(";") {
			if len(item) > 2 && item[0].text == "type" {
				types = append(types, item[1].text)
				if item.has(variableTypes...) {
					variableTypes = append(variableTypes, item[1].text)
				}
			} else if name, d := readDeclaration(item, variableTypes); d != nil && all.byName[name] == nil {
				all.byName[name], all.names = d, append(all.names, name)
			}
		}
	}
	for _, d := range all.byName {
		d.isAliased = d.element.has(types...)
	}
	return all
}

func readDeclaration(item tokens, variableTypes []string) (name string, _ *declared) {
	if len(item) < 3 || item[:1].has("include", "constraint", "solve", "output", "annotation", "enum", "type") {
		return "", nil
	}
	d := &declared{}
	if equals := item.index("="); equals >= 0 {
		item, d.value = item[:equals], item[equals+1:]
	}
	colon := item.index(":")
	if len(item) > 1 && item[:1].has("predicate", "test") {
		colon = 0
	}
	if colon < 0 || colon+1 >= len(item) {
		return "", nil
	}
	d.element, d.isCallable = item[:colon], colon+2 < len(item) && item[colon+2].text == "("
	if d.isCallable {
		return item[colon+1].text, d
	}
	if len(d.element) == 0 || d.element.has("ann", "string") || item.has("output_only") {
		return "", nil
	}
	if indexes, rest, found := d.element[1:].group("["); found && d.element[0].text == "array" && len(rest) > 1 {
		d.indexes, d.element = indexes.split(","), rest[1:]
	}
	d.isVariable = d.element.has(variableTypes...)
	if d.element[:1].has("var", "par") {
		d.element = d.element[1:]
	}
	return item[colon+1].text, d
}

// at returns what the token at an index names. That is nil for a field of a record, and for one of the local names.
func (all declarations) at(ts tokens, i int, locals []string) *declared {
	isField := i > 0 && ts[i-1].text == "." && (i < 2 || ts[i-2].text != ".")
	if isField || slices.Contains(locals, ts[i].text) {
		return nil
	}
	return all.byName[ts[i].text]
}

func (all declarations) hasVariable(ts tokens, locals []string) bool {
	for i := range ts {
		if d := all.at(ts, i, locals); d != nil && d.isVariable {
			return true
		}
	}
	return false
}

// A limit is the side of an inequality that has no variable, or the capacity of a cumulative.
type limit struct {
	tokens
	rises bool // That loosens the constraint.
}

// limitOf has no tokens if the clause has no limit. It goes by the source alone, so the limit may yet turn out to be no integer.
func (all declarations) limitOf(c clause) limit {
	ts := c.tokens
	if c.declaration != nil || ts.index("<->", "<-", `\/`, "xor", "↔", "←", "∨", "⊻", "let") >= 0 {
		return limit{}
	}
	conditions := ts.split("->", "→")
	ts = conditions[len(conditions)-1]
	if inside, rest, found := ts.group("("); found && len(rest) == 0 {
		return all.limitOf(clause{tokens: inside, loops: c.loops})
	}
	if arguments := argumentsOf(ts, "cumulative"); len(arguments) == 4 && all.isNumber(arguments[3], c.loops) {
		return limit{arguments[3], true}
	}
	sides := ts.split("<=", "<", "≤", ">=", ">", "≥")
	if len(sides) != 2 || len(sides[0]) == 0 || ts.index(`/\`, "∧", "not", "::") >= 0 {
		return limit{}
	}
	isAtMost := ts.index("<=", "<", "≤") >= 0
	switch left, right := all.isNumber(sides[0], c.loops), all.isNumber(sides[1], c.loops); {
	case right && (!left || c.isLoopVariable(sides[0])):
		return limit{sides[1], isAtMost}
	case left && !right:
		return limit{sides[0], !isAtMost}
	}
	return limit{}
}

// isLoopVariable is of interest because a loop may go over variables.
func (c clause) isLoopVariable(ts tokens) bool {
	return len(ts) == 1 && slices.Contains(c.loops, ts[0].text)
}

// isNumber takes a lone word that nothing declares for the member of an enum.
func (all declarations) isNumber(ts tokens, locals []string) bool {
	if len(ts) == 1 && isName(ts[0]) && all.byName[ts[0].text] == nil && !slices.Contains(locals, ts[0].text) {
		return false
	}
	return len(ts) > 0 && !all.hasVariable(ts, locals)
}

func isName(t token) bool { return isWordByte(t.text[0]) && (t.text[0] < '0' || t.text[0] > '9') }

// argumentsOf returns nil unless the tokens are a call of one of the names, perhaps with an annotation.
func argumentsOf(ts tokens, names ...string) []tokens {
	if len(ts) == 0 || !ts[:1].has(names...) {
		return nil
	}
	inside, rest, found := ts[1:].group("(")
	if !found || len(rest) > 0 && (len(rest) != 2 || rest[0].text != "::") {
		return nil
	}
	return slices.DeleteFunc(inside.split(","), func(argument tokens) bool { return len(argument) == 0 })
}
