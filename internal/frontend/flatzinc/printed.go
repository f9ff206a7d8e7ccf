package flatzinc

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// The compiler flattens matrices, records and tuples, takes a set variable apart into Booleans, and an
// optional one into a Boolean and a value. Only its output model, which puts them together again,
// says which variable is which.

// A leaf is an integer or a Boolean in a declaration of the user's.
type leaf struct {
	declaration string
	steps       []step
	part        part
	member      int64 // Of a set.
	value       value
}

// A step leads to a field, or to the element of an array at a position from 0.
type step struct {
	field    string
	shape    shape
	position int64
}

// A part is what a leaf is of the thing that its steps lead to.
type part uint8

const (
	whole part = iota
	memberPart
	occursPart
	deoptPart
)

// name gives "talk[2].hour", "{3 in busy}", "{occurs(start)}" or "{deopt(start)}".
func (l leaf) name(enums *Enums) string {
	name := l.declaration
	for _, s := range l.steps {
		if s.shape == nil {
			name += "." + s.field
		} else {
			name = elementName(enums, name, s.shape, s.position)
		}
	}
	switch l.part {
	case memberPart:
		return "{" + enums.Value(name, l.member) + " in " + name + "}"
	case occursPart:
		return "{occurs(" + name + ")}"
	case deoptPart:
		return "{deopt(" + name + ")}"
	}
	return name
}

// isPlain reports whether a leaf is a whole declaration, or an element of a plain array.
func (l leaf) isPlain() bool {
	return l.part == whole && (len(l.steps) == 0 || len(l.steps) == 1 && l.steps[0].shape != nil)
}

// elementName counts positions from 0. Without a shape it still gives valid MiniZinc.
func elementName(enums *Enums, array string, s shape, position int64) string {
	if s == nil || s.size() == 0 {
		return fmt.Sprintf("array1d(%s)[%d]", array, position+1)
	}
	indexes := make([]string, len(s))
	for i := len(s) - 1; i >= 0; i-- {
		size := s[i].Max - s[i].Min + 1
		indexes[i], position = enums.index(array, i, s[i].Min+position%size), position/size
	}
	return array + "[" + strings.Join(indexes, ",") + "]"
}

// leaves lists what is known of the user's declarations, with those that are printed first.
func (m *Model) leaves() []leaf {
	r := &leafReader{Model: m, values: map[string]string{}, nested: map[string]string{}}
	for _, name := range r.readDeclarations() {
		r.read(leaf{declaration: name}, name)
	}
	r.readNested()
	for _, o := range m.outputs {
		if _, isDefined := r.values[o.name]; isUsersName(o.name) && !isDefined {
			r.add(leaf{declaration: o.name}, o.value, o.shape)
		}
	}
	return append(r.found, m.borrowed...)
}

// AddOutputModel takes the text of the .ozn file that the compiler has written with the model.
func (m *Model) AddOutputModel(text string) { m.outputModel = text }

type leafReader struct {
	*Model
	values map[string]string // The right-hand sides of the output model.
	nested map[string]string // The index sets of the arrays of arrays.
	found  []leaf
}

// readDeclarations returns the user's names that the output model defines.
func (r *leafReader) readDeclarations() (names []string) {
	for line := range strings.Lines(r.outputModel) {
		head, value, isDefined := strings.Cut(strings.TrimSuffix(strings.TrimSpace(line), ";"), " = ")
		fields := splitOutside(head, ':')
		if !isDefined || len(fields) < 2 || strings.Contains(value, `"`) || slices.Contains([]string{"function", "predicate", "test", "output"}, strings.Fields(head)[0]) {
			continue
		}
		name := fields[1]
		if outer, element, _ := strings.Cut(fields[0], "] of "); strings.HasPrefix(element, "array") {
			r.nested[name] = strings.TrimPrefix(outer, "array [")
			continue
		}
		r.values[name] = value
		if isUsersName(name) && name[0] != '_' {
			names = append(names, name)
		}
	}
	return names
}

// readNested finds the elements of an array of arrays by the paths of their variables, since the output model lists only the first.
func (r *leafReader) readNested() {
	if len(r.nested) == 0 {
		return
	}
	declared, seen := regexp.MustCompile(`^[^;]*\|id\|(\w+);[|0]*il\|(\d+);[|0]*id\|(\w+);`), map[string]bool{}
	for _, v := range r.variables {
		found := declared.FindStringSubmatch(v.path)
		if found == nil || seen[found[3]] {
			continue
		}
		seen[found[3]] = true
		position, _ := strconv.ParseInt(found[2], 10, 64)
		if s := r.indexSets(splitOutside(r.nested[found[1]], ',')); s != nil {
			r.read(leaf{declaration: found[1], steps: []step{{shape: s, position: position}}}, found[3])
		}
	}
}

// indexSets returns nil unless each is a range.
func (r *leafReader) indexSets(texts []string) (s shape) {
	for _, text := range texts {
		var bounds blocks.Range
		if _, err := fmt.Sscanf(r.resolve(text), "%d..%d", &bounds.Min, &bounds.Max); err != nil {
			return nil
		}
		s = append(s, bounds)
	}
	return s
}

// splitOutside cuts text at each separator that is outside all brackets, and trims the pieces.
func splitOutside(text string, separator byte) (pieces []string) {
	depth, start := 0, 0
	for i := range len(text) {
		switch c := text[i]; {
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == separator && depth == 0:
			pieces, start = append(pieces, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(pieces, strings.TrimSpace(text[start:]))
}

func (r *leafReader) resolve(text string) string {
	for range len(r.values) {
		value, isDefined := r.values[text]
		if !isDefined {
			break
		}
		text = value
	}
	return text
}

func (l leaf) with(s step) leaf {
	l.steps = append(slices.Clip(l.steps), s)
	return l
}

func (l leaf) as(p part, member int64) leaf {
	l.part, l.member = p, member
	return l
}

// read finds the leaves in an expression of the output model.
func (r *leafReader) read(l leaf, text string) {
	if v, isFlat := r.symbols[text]; isFlat && v.isVar && l.part != whole { // The output model may work it out, as int_ne(x, 0).
		r.add(l, v, nil)
		return
	}
	text = r.resolve(text)
	function, rest, isCall := strings.Cut(text, "(")
	arguments := splitOutside(strings.TrimSuffix(rest, ")"), ',')
	v, isScalar := r.scalar(text)
	s, items := r.array(text)
	switch {
	case isScalar:
		r.add(l, v, nil)
	case len(items) > 0:
		for position, item := range items {
			r.read(l.with(step{shape: s, position: int64(position)}), item)
		}
	case isCall && function == "":
		r.readFields(l, arguments)
	case function == "reverse_map_ab2si":
		s, members := r.array(r.resolve(arguments[0]))
		for i, member := range members {
			r.read(l.as(memberPart, s[0].Min+int64(i)), member)
		}
	case strings.HasPrefix(function, "reverse_map_var_opt") && len(arguments) == 2:
		r.read(l.as(occursPart, 0), arguments[0])
		r.read(l.as(deoptPart, 0), arguments[1])
	}
}

func (r *leafReader) readFields(l leaf, fields []string) {
	for i, field := range fields {
		if named := splitOutside(field, ':'); len(named) == 2 {
			r.read(l.with(step{field: named[0]}), named[1])
		} else {
			r.read(l.with(step{field: strconv.Itoa(i + 1)}), field)
		}
	}
}

func (r *leafReader) scalar(text string) (value, bool) {
	if number, err := strconv.ParseInt(text, 10, 64); err == nil {
		return value{number: number}, true
	} else if text == "false" {
		return value{kind: boolKind}, true
	} else if text == "true" {
		return value{kind: boolKind, number: 1}, true
	}
	v, isFlat := r.symbols[text]
	return v, isFlat && v.kind <= boolKind
}

// array reads "[a,b]", the name of a FlatZinc array, and either inside "array2d(0..1,1..1,…)". It returns no items for anything else.
func (r *leafReader) array(text string) (s shape, items []string) {
	if function, rest, isCall := strings.Cut(text, "("); isCall && len(function) == len("array2d") && strings.HasPrefix(function, "array") {
		arguments := splitOutside(strings.TrimSuffix(rest, ")"), ',')
		if s = r.indexSets(arguments[:len(arguments)-1]); s == nil {
			return nil, nil
		}
		text = r.resolve(arguments[len(arguments)-1])
	}
	if v, isFlat := r.symbols[text]; isFlat && v.kind == arrayKind {
		items = r.itemNames(v)
	} else if list, isList := strings.CutPrefix(text, "["); isList && !strings.Contains(list, "|") {
		items = splitOutside(strings.TrimSuffix(list, "]"), ',')
	}
	if s == nil {
		s = shape{{Min: 1, Max: int64(len(items))}}
	}
	return s, items
}

func (r *leafReader) itemNames(list value) (names []string) {
	for _, item := range r.items(list) {
		switch {
		case item.isVar:
			names = append(names, r.variables[item.number].name)
		case item.kind <= boolKind:
			names = append(names, strconv.FormatInt(item.number, 10))
		default:
			names = append(names, "")
		}
	}
	return names
}

func (r *leafReader) add(l leaf, v value, s shape) {
	if v.kind == arrayKind {
		for position, item := range r.items(v) {
			r.add(l.with(step{shape: s, position: int64(position)}), item, nil)
		}
	} else if v.kind <= boolKind {
		l.value = v
		r.found = append(r.found, l)
	}
}
