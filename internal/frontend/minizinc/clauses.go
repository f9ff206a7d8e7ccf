package minizinc

import (
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/demonscope/demonscope/blocks"
)

// A clause is a part of a constraint item that can be left out by itself: one side of a
// conjunction, a branch of a conditional, or the body of a forall.
type clause struct {
	tokens
	origin     blocks.Origin
	itemLines  [2]int // The first and the last of the item that it is in.
	lastLine   int
	name       string   // The string that names it, or what it is part of, with its quotes.
	loops      []string // The variables of the generators around it.
	generators []tokens
	condition  string // Of the innermost conditional around it.
	// declaration is set if the clause is the domain in it.
	declaration tokens
	limit       limit
}

// An outline is a model file with its clauses.
type outline struct {
	Input
	clauses []clause
	// includes are the items that include another outline.
	includes   []tokens
	lineStarts []int
}

// A Grain says what can be left out of a model.
type Grain uint8

// The grains.
const (
	Clauses Grain = iota
	Items
	// ClausesAndDomains takes a domain away by declaring the variable as int.
	ClausesAndDomains
)

// An outliner reads a model, and the files of the user's that it includes.
type outliner struct {
	*Model
	configured func() (folders, error)
	grain      Grain
	outlines   []*outline
	byPath     map[string]*outline
}

func (o *outliner) read(inputs []Input) []*outline {
	o.byPath, o.outlines = map[string]*outline{}, nil
	for _, input := range inputs {
		given := &outline{Input: input}
		o.byPath[absolute(input.Name)], o.outlines = given, append(o.outlines, given)
	}
	for _, given := range o.outlines[:len(inputs)] {
		if given.Extension == ".mzn" {
			o.readItems(given)
		}
	}
	return o.outlines
}

// withoutIncludes has blanks for the items that include another outline.
func (file *outline) withoutIncludes() string {
	blanked := []byte(file.Text)
	for _, item := range file.includes {
		for _, t := range item {
			copy(blanked[t.at:], strings.Repeat(" ", len(t.text)))
		}
	}
	return string(blanked)
}

func (o *outliner) readItems(file *outline) {
	at := 0
	for line := range strings.Lines(file.Text) {
		file.lineStarts, at = append(file.lineStarts, at), at+len(line)
	}
	items := tokenize(file.Text)
	for start := 0; start < len(items); {
		length := items[start:].index(";") + 1
		item := items[start : start+max(length-1, 0)]
		if length == 0 {
			length, item = len(items)-start, items[start:]
		}
		earlier := len(file.clauses)
		switch {
		case len(item) == 2 && item[0].text == "include" && o.follow(file, strings.Trim(item[1].text, `"`)):
			file.includes = append(file.includes, items[start:start+length])
		case len(item) > 3 && item[0].text == "constraint" && item[1].text == "::":
			o.divide(file, clause{tokens: item[3:], name: item[2].text}, 0)
		case len(item) > 1 && item[0].text == "constraint":
			o.divide(file, clause{tokens: item[1:]}, 0)
		case o.grain == ClausesAndDomains && len(item) > 0 && item[:1].has("var", "array"):
			if domain := item[item.index("var")+1 : max(item.index(":"), item.index("var")+1)]; item.index("var") >= 0 && len(domain) > 0 && !domain.has("int", "bool", "float", "set", "opt") {
				file.add(clause{tokens: domain, declaration: item})
			}
		}
		for i := earlier; i < len(file.clauses); i++ {
			file.clauses[i].itemLines = [2]int{sort.SearchInts(file.lineStarts, item[0].at+1), sort.SearchInts(file.lineStarts, item.end())}
		}
		start += length
	}
}

// follow reports whether an included file is the user's and has constraints.
func (o *outliner) follow(from *outline, name string) bool {
	path := o.locate(from.Name, name)
	if path == "" || o.isShadowed(from, name, path) {
		return false
	} else if known, seen := o.byPath[absolute(path)]; seen {
		return known != nil
	}
	file, err := o.Load(path)
	if err != nil {
		return false
	}
	included := &outline{Input: Input{file, ".mzn"}}
	o.byPath[absolute(path)] = included
	o.readItems(included)
	if len(included.clauses)+len(included.includes) == 0 {
		o.byPath[absolute(path)] = nil
		return false
	}
	o.outlines = append(o.outlines, included)
	return true
}

// isShadowed reports whether a file beside the model has a namesake in MiniZinc's library, which then comes first.
func (o *outliner) isShadowed(from *outline, name, path string) bool {
	if path != filepath.Join(filepath.Dir(from.Name), name) || slices.ContainsFunc(o.Folders, func(folder string) bool { return path == filepath.Join(folder, name) }) {
		return false
	}
	f, err := o.configured()
	if err == nil {
		_, err = os.Stat(filepath.Join(f.Library, "std", name))
	}
	return err == nil
}

func (o *outliner) divide(file *outline, c clause, depth int) {
	const maxDepth = 100
	if len(c.tokens) == 0 || c.String() == "true" {
		return
	}
	if last := len(c.tokens) - 1; last > 1 && c.tokens[last-1].text == "::" && c.tokens[last].text[0] == '"' && len(conjunctsOf(c.tokens)) == 1 {
		c.tokens, c.name = c.tokens[:last-1], c.tokens[last].text
	}
	if parts, loops := partsOf(c.tokens); parts != nil && o.grain != Items && depth < maxDepth {
		conditions := conditionsOf(c.tokens)
		for i, part := range parts {
			inner := clause{tokens: part, name: c.name, loops: slices.Concat(c.loops, loops), generators: c.generators, condition: c.condition}
			if loops != nil && len(part) > 0 { // All of the forall but its body.
				at := slices.Index(c.tokens, part[0])
				inner.generators = append(slices.Clip(c.generators), c.tokens[:at], c.tokens[at+len(part):])
			}
			if i < len(conditions) {
				inner.condition = conditions[i]
			}
			o.divide(file, inner, depth+1)
		}
		return
	}
	file.add(c)
}

// conditionsOf says when each branch of a conditional holds.
func conditionsOf(ts tokens) (conditions []string) {
	inside, rest, found := ts.group("if")
	if !found || len(rest) > 0 {
		return nil
	}
	var all []string
	for _, branch := range inside.split("elseif") {
		all = append(all, branch.split("then")[0].String())
		conditions = append(conditions, ", if "+all[len(all)-1])
	}
	return append(conditions, ", unless "+strings.Join(all, " or "))
}

func (c clause) text() string {
	if c.declaration != nil {
		return c.declaration.String()
	}
	return c.String() + c.condition
}

func (file *outline) add(c clause) {
	at := c.tokens[0].at
	line := sort.SearchInts(file.lineStarts, at+1)
	c.origin = blocks.Origin{File: file.Name, Line: line, Column: utf8.RuneCountInString(file.Text[file.lineStarts[line-1]:at]) + 1}
	c.lastLine = sort.SearchInts(file.lineStarts, c.end())
	file.clauses = append(file.clauses, c)
}

// partsOf returns the expressions that one requires each of, with the loop variables that it puts around them, or nil.
func partsOf(ts tokens) (parts []tokens, loops []string) {
	if conjuncts := conjunctsOf(ts); len(conjuncts) > 1 {
		return conjuncts, nil
	}
	if inside, rest, found := ts.group("("); found && len(rest) == 0 {
		return []tokens{inside}, nil
	}
	if inside, rest, found := ts.group("if"); found && len(rest) == 0 {
		for _, branch := range inside.split("then")[1:] {
			parts = append(parts, branch.split("elseif")[0].split("else")...)
		}
		return parts, nil
	}
	switch ts[0].text {
	case "let": // The declaration of a variable may constrain, so it stays with what it is for.
		if declared, rest, found := ts[1:].group("{"); found && len(rest) > 1 && !declared.has("var", "constraint", "any") {
			return []tokens{rest[1:]}, nil
		}
	case "symmetry_breaking_constraint", "redundant_constraint", "implied_constraint":
		if inside, rest, found := ts[1:].group("("); found && len(rest) == 0 {
			return []tokens{inside}, nil
		}
	case "forall":
		return partsOfForall(ts[1:])
	}
	return nil, nil
}

// conjunctsOf knows that a let reaches as far as it can.
func conjunctsOf(ts tokens) []tokens {
	before := ts
	if let := ts.index("let"); let >= 0 {
		before = ts[:let]
	}
	if before.index("<->", "->", "<-", `\/`, "xor", "↔", "→", "←", "∨", "⊻", "⟷") >= 0 {
		return nil
	}
	parts := before.split(`/\`, "∧")
	last := len(parts) - 1
	parts[last] = ts[len(before)-len(parts[last]):]
	return parts
}

func partsOfForall(ts tokens) (parts []tokens, loops []string) {
	generators, rest, _ := ts.group("(")
	body, rest, isCall := rest.group("(")
	if len(rest) > 0 {
		return nil, nil
	}
	if !isCall {
		list, rest, isList := generators.group("[")
		bar := list.index("|")
		if !isList || len(rest) > 0 || bar == 0 || list.index(":") >= 0 {
			return nil, nil
		} else if bar < 0 {
			return list.split(","), nil
		}
		body, generators = list[:bar], list[bar+1:]
	}
	return []tokens{body}, loopsOf(generators)
}

// loopsOf returns the variables of some generators.
func loopsOf(generators tokens) (loops []string) {
	for _, generator := range generators.split(",") {
		if len(generator) > 0 && generator[0].text != "_" && (len(generator) == 1 || generator[1:2].has("in", "=", "∈")) {
			loops = append(loops, generator[0].text)
		}
	}
	return loops
}
