package flatzinc

import (
	"fmt"
	"regexp"
	"slices"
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
	definers   []*item
	describing []bool
	depth      int
}

func (in *instance) newNamer(provenance Provenance) *namer {
	if provenance.Enums != nil {
		in.sources.enums = provenance.Enums()
	}
	in.partOf = map[int]string{}
	n := &namer{instance: in, names: make([]string, len(in.variables)), listed: in.leaves(), shapes: map[string]shape{}, structured: map[string]bool{}}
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
	compiled := in.HasPaths() || in.outputModel != ""
	for i, a := range in.arrays {
		if s := n.shapes[a.name]; s != nil || !compiled {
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

// nameIntroduced names the rest in braces. Two that would look alike are numbered.
func (n *namer) nameIntroduced() {
	n.definers, n.describing = n.findDefiners(), make([]bool, len(n.variables))
	uses, given := map[string]int{}, slices.Clone(n.names)
	for _, name := range given {
		if strings.HasPrefix(name, "{") {
			uses[name] = 1
		}
	}
	for i, original := range n.original {
		if original != int32(i) || given[i] != "" {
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

// maxExpression is the longest that the text of an introduced variable gets.
const maxExpression = 80

func (n *namer) nameOf(i int) string {
	if i = int(n.original[i]); n.names[i] == "" {
		n.names[i] = n.variables[i].name
		if text := n.meaning(i); text != "" {
			n.names[i] = "{" + text + "}"
		}
	}
	return n.names[i]
}

// meaning returns the definition of a variable, or its source if that is much shorter, or all there is.
func (n *namer) meaning(i int) string {
	defined := n.definition(i)
	if defined != "" && len(defined) <= maxExpression && !strings.Contains(defined, introducedPrefix) {
		return defined
	}
	path := n.variables[i].path
	f, found := n.sources.userFrame(path)
	if !found {
		return shorten(defined)
	}
	text := f.excerpt()
	if _, declared, isDeclaration := strings.Cut(text, ":"); isDeclaration && f.what() == "vd" {
		text, _, _ = strings.Cut(declared, "=")
	} else if text == "" {
		text = f.origin().String()
	}
	text = shorten(strings.TrimSpace(text))
	bindings := n.sources.bindings(path)
	if defined == "" && !strings.HasSuffix(path, f.rest+";") {
		text = libraryRole(path) + text
	}
	if bindings != "" {
		text += " with " + shorten(bindings)
	}
	return text
}

// libraryRole says what a variable that a library makes has to do with the user's expression.
func libraryRole(path string) string {
	if before, _, isMember := strings.Cut(path, "|ca|set2bools_bit;"); isMember {
		if at := strings.LastIndex(before, "|i="); at >= 0 {
			member, _, _ := strings.Cut(before[at+len("|i="):], ";")
			return "member " + member + " of a set in "
		}
	}
	return "helper of "
}

func shorten(text string) string {
	if characters := []rune(text); len(characters) > maxExpression {
		return string(characters[:maxExpression-1]) + "…"
	}
	return text
}
