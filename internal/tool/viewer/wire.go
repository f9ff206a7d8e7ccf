package viewer

import (
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// This file has the forms in which the page gets values, sets and terms. They are
// private to one build, since a page always comes with the script that reads it.

// A wireValue is a number where JavaScript holds it exactly, and otherwise a string.
type wireValue int64

func (v wireValue) MarshalJSON() ([]byte, error) { return appendValue(nil, int64(v)), nil }

func appendValue(text []byte, value int64) []byte {
	const greatestExact = 1<<53 - 1
	switch {
	case value == blocks.Inf:
		return append(text, `"inf"`...)
	case value == blocks.Sup:
		return append(text, `"sup"`...)
	case value < -greatestExact || value > greatestExact:
		return append(strconv.AppendInt(append(text, '"'), value, 10), '"')
	}
	return strconv.AppendInt(text, value, 10)
}

// A wireSet is a list of ranges.
type wireSet blocks.Set

func (s wireSet) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for i, r := range s {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(appendValue(append(appendValue(append(text, '['), r.Min), ','), r.Max), ']')
	}
	return append(text, ']'), nil
}

type wireVariableTerm struct {
	Variable int `json:"v"`
}

type wireCompound struct {
	Functor string `json:"f"`
	Args    []any  `json:"a,omitempty"`
}

// maxTermDepth keeps a term within what the page's functions can recurse into.
const maxTermDepth = 500

// wireTerm names each variable by what index gives for it.
func wireTerm(t blocks.Term, index func(blocks.Term) int, depth int) any {
	switch {
	case t.Kind() == blocks.IntTerm:
		return wireValue(t.Int())
	case t.Kind() == blocks.VarTerm:
		return wireVariableTerm{index(t)}
	}
	inner := t.Args()
	if depth == maxTermDepth {
		inner = appendLeaves(nil, t)
	}
	args := make([]any, len(inner))
	for i, arg := range inner {
		args[i] = wireTerm(arg, index, depth+1)
	}
	switch {
	case depth == maxTermDepth:
		return wireCompound{"…", args}
	case t.Kind() == blocks.ListTerm:
		return args
	}
	return wireCompound{t.Name(), args}
}

func isLeaf(t blocks.Term) bool { return t.Kind() == blocks.IntTerm || t.Kind() == blocks.VarTerm }

func appendLeaves(leaves []blocks.Term, t blocks.Term) []blocks.Term {
	if isLeaf(t) {
		return append(leaves, t)
	}
	for _, arg := range t.Args() {
		leaves = appendLeaves(leaves, arg)
	}
	return leaves
}

// leafMark stands for a leaf in a term's text. An atom that holds it is written with an escape.
const leafMark = "\x00"

// An outline numbers a term's leaves, its integers and variables, from left to right.
// By those numbers the page highlights what a path picks.
type outline struct {
	leaves []blocks.Term
	marked blocks.Term // The term, with the variable number n for leaf n.
}

func newOutline(t blocks.Term) *outline {
	o := &outline{}
	o.marked = o.mark(t)
	return o
}

func (o *outline) mark(t blocks.Term) blocks.Term {
	if isLeaf(t) {
		o.leaves = append(o.leaves, t)
		return blocks.Variable(int64(len(o.leaves)-1), leafMark)
	}
	args := make([]blocks.Term, len(t.Args()))
	for i, arg := range t.Args() {
		args[i] = o.mark(arg)
	}
	if t.Kind() == blocks.ListTerm {
		return blocks.List(args...)
	}
	return blocks.Compound(t.Name(), args...)
}

// fragments returns the text before, between and after the leaves.
func (o *outline) fragments() []string { return strings.Split(o.marked.Text(), leafMark) }

// pick returns the leaves of each entity on a path.
func (o *outline) pick(path blocks.Path) (entities [][]int) {
	terms, _ := path.Resolve(o.marked) // A path that does not fit highlights nothing.
	for _, term := range terms {
		var leaves []int
		for leaf := range term.Variables() {
			leaves = append(leaves, int(leaf.ID()))
		}
		entities = append(entities, leaves)
	}
	return entities
}

// longestText is more than the page shows of a sentence. Its terms and conditions are whole.
const longestText = 1000

// clipped cuts at a separator, since a number that is cut reads as another.
func clipped(text string, longest int) string {
	if len(text) <= longest {
		return text
	}
	return text[:strings.LastIndexAny(text[:longest], " ,(")+1] + "…"
}
