package flatzinc

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

const introducedPrefix = "X_INTRODUCED_"

func isUsersName(name string) bool { return name != "" && !strings.HasPrefix(name, introducedPrefix) }

// A namer finds what the user would call each variable.
type namer struct {
	*instance
	names  []string
	listed []leaf
	shapes map[string]shape // Nil for an array whose index sets are unknown.
	// structured has the declarations whose variables a path does not name.
	structured map[string]bool
	// compiled says that the model comes from MiniZinc, and raw that the trace is to have the compiler's steps as they are.
	compiled, raw bool

	definers []*item
	equated  map[*item]bool
	computed map[*item]int // The introduced variable of each definer that requires nothing.
	// isIntroduced marks the variables that the user has no name for, and compares those whose name is a comparison.
	isIntroduced, compares []bool
	describing             []bool
	depth                  int
}

func (in *instance) newNamer(provenance Provenance) *namer {
	if provenance.Enums != nil {
		in.sources.enums = provenance.Enums()
	}
	in.partOf = map[int]string{}
	n := &namer{instance: in, names: make([]string, len(in.variables)), listed: in.leaves(), shapes: map[string]shape{}, structured: map[string]bool{}}
	n.compiled, n.raw = in.HasPaths() || in.outputModel != "", provenance.Raw
	for _, l := range n.listed {
		if !l.isPlain() {
			n.structured[l.declaration] = true
		} else if len(l.steps) == 1 {
			n.shapes[l.declaration] = l.steps[0].shape
		}
	}
	return n
}

func (in *instance) names(provenance Provenance) []string {
	n := in.newNamer(provenance)
	n.nameAll()
	in.namer = n
	return n.names
}

// nameAll prefers, in this order: a declaration of the user's, a place in one of the user's
// arrays or records, a part of a set or optional variable, the expression that defines the
// variable, and the source that it comes from.
func (n *namer) nameAll() {
	in := n.instance
	for i := range in.variables {
		n.names[i] = n.declaredName(&in.variables[i])
	}
	n.nameLeaves(func(l leaf) bool { return l.part == whole })
	for i, a := range in.arrays {
		if s := n.shapes[a.name]; s != nil || !n.compiled {
			n.nameElements(a.name, value{kind: arrayKind, number: int64(i)}, s)
		}
	}
	n.nameLeaves(func(l leaf) bool { return l.part != whole })
	for i, original := range in.original {
		if n.names[original] == "" {
			n.names[original] = n.names[i]
		}
	}
	n.nameIntroduced()
}

func (n *namer) nameLeaves(wanted func(leaf) bool) {
	for _, l := range n.listed {
		if l.value.isVar && n.names[l.value.number] == "" && wanted(l) {
			n.names[l.value.number] = l.name(n.sources.enums)
			if l.part != whole {
				n.partOf[int(l.value.number)] = l.declaration
			}
		}
	}
}

// declaredName reads the two frames that the path of a declaration has: its name, and perhaps a position in it.
func (n *namer) declaredName(v *variable) string {
	if isUsersName(v.name) {
		return v.name
	}
	var frames []frame
	for f := range n.sources.frames(v.path) {
		if frames = append(frames, f); len(frames) > 2 {
			return ""
		}
	}
	if len(frames) < 2 {
		return ""
	}
	name, isDeclared := strings.CutPrefix(unescape(frames[0].what()), "id|")
	position, err := strconv.ParseInt(strings.TrimPrefix(frames[1].what(), "il|"), 10, 64)
	switch {
	case !isDeclared || name == "_objective" || n.structured[name]:
		return ""
	case err != nil:
		return name
	}
	return elementName(n.sources.enums, name, n.shapeOf(name, frames[0]), position)
}

func (n *namer) shapeOf(name string, declaration frame) shape {
	if _, known := n.shapes[name]; !known {
		n.shapes[name] = declaredShape(declaration.file.text().Text, name)
	}
	return n.shapes[name]
}

// declaredShape reads the first index of a one-dimensional array from its declaration, or
// from that of its index set, if it is written as a number.
func declaredShape(text, name string) shape {
	find := func(pattern string) []string {
		compiled, err := regexp.Compile(pattern)
		if err != nil { // A name in a path may be any bytes, and of any length.
			return nil
		}
		return compiled.FindStringSubmatch(text)
	}
	found := find(`array\s*\[([^\],;]*)\]\s*of\s+var\b[^;]*:\s*` + regexp.QuoteMeta(name) + `\s*[;:=]`)
	if found == nil {
		return nil
	}
	indexes := strings.TrimSpace(found[1])
	if set := find(`set\s+of\s+int\s*:\s*` + regexp.QuoteMeta(indexes) + `\s*=([^;]*);`); set != nil {
		indexes = set[1]
	} else if find(`\benum\s+`+regexp.QuoteMeta(indexes)+`\s*[;=]`) != nil {
		indexes = "1.."
	}
	low, _, isRange := strings.Cut(indexes, "..")
	first, err := strconv.ParseInt(strings.TrimSpace(low), 10, 32)
	if !isRange || err != nil {
		return nil
	}
	return shape{{Min: first, Max: blocks.MaxValue}}
}

func (n *namer) nameElements(name string, list value, s shape) {
	if list.kind != arrayKind || !isUsersName(name) {
		return
	}
	items := n.items(list)
	if s == nil {
		s = shape{{Min: 1, Max: int64(len(items))}}
	}
	for position, item := range items {
		if item.isVar && n.names[item.number] == "" {
			n.names[item.number] = elementName(n.sources.enums, name, s, int64(position))
		}
	}
}
