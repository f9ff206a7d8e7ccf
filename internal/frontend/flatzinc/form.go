package flatzinc

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// A form is what a constraint says within some domains, written so that two compilations of one model
// mostly agree on it. Constraints whose forms have the same key have the same solutions.
type form struct {
	relation relation
	// A linear form compares the sum of its addends with the bound. A unary one keeps its addend among the values.
	addends []addend
	bound   int64
	values  blocks.Set
	// control, if it is a variable, is the truth of the rest, or with half only implies the rest.
	control value
	half    bool
	text    []byte // Of an opaque form.
}

type relation byte

const (
	opaque relation = iota
	always
	never
	among
	equal
	unequal
	atMost
)

// A normalizer makes the forms of one model's constraints.
type normalizer struct {
	*Model
	// image gives the variable or constant that stands in forms for one of the model's variables.
	image  func(variable int64) value
	domain func(image int64) blocks.Set
	// tables numbers the arrays of constants by their contents, and known by their indexes. Many constraints may share a long one.
	tables map[string]int
	known  map[int64]int
}

func (n *normalizer) resolve(v value) value {
	if v.isVar {
		v = n.image(v.number)
	}
	if v.isVar {
		if d := n.domain(v.number); len(d) == 1 && d[0].Min == d[0].Max {
			return value{number: d[0].Min}
		}
	}
	return v
}

func (n *normalizer) form(c *item) form {
	name, half := strings.CutSuffix(c.predicate.name, "_imp")
	f, arity := n.body(strings.TrimSuffix(name, "_reif"), c.args)
	if f.relation == opaque || !n.collect(&f) {
		return n.opaqueForm(c)
	}
	if len(c.args) == arity {
		return n.reduce(f)
	}
	control := n.resolve(c.args[arity])
	switch {
	case control.isVar:
		return n.controlled(n.reduce(f), control, half)
	case control.number == 1:
		return n.reduce(f)
	case half:
		return form{relation: always}
	}
	return n.reduce(f.negated())
}

// body reads a constraint without its control, and says how many arguments that takes.
func (n *normalizer) body(name string, args []value) (f form, arity int) {
	add := func(weight int64, values ...value) {
		for _, v := range values {
			f.addends = append(f.addends, addend{weight, v})
		}
	}
	sum := func(weights ...int64) (form, int) {
		for i, weight := range weights {
			add(weight, args[i])
		}
		f.relation = equal
		return f, len(weights)
	}
	operands := func() ([]value, int) {
		if strings.HasPrefix(name, "array_") {
			return n.items(args[0]), 1
		}
		return args[:2], 2
	}
	switch name {
	case "set_in":
		return form{relation: among, addends: []addend{{1, args[0]}}, values: n.sets[args[1].number]}, 2
	case "bool_clause":
		add(-1, n.items(args[0])...)
		add(1, n.items(args[1])...)
		f.relation, f.bound = atMost, int64(len(n.items(args[1])))-1
		return f, 2
	case "bool_or", "array_bool_or", "bool_and", "array_bool_and":
		literals, arity := operands()
		add(-1, literals...)
		f.relation, f.bound = atMost, -1
		if strings.HasSuffix(name, "and") {
			f.bound = -int64(len(literals))
		}
		return f, arity
	case "bool_not", "bool_xor":
		f.bound = 1
		return sum(1, 1)
	case "bool2int":
		return sum(1, -1)
	case "int_plus":
		return sum(1, 1, -1)
	case "int_times":
		if factor := n.resolve(args[0]); !factor.isVar {
			return sum(0, factor.number, -1)
		} else if factor := n.resolve(args[1]); !factor.isVar {
			return sum(factor.number, 0, -1)
		}
	case "array_int_element", "array_bool_element", "array_var_int_element", "array_var_bool_element":
		if index, items := n.resolve(args[0]), n.items(args[1]); !index.isVar && 1 <= index.number && index.number <= int64(len(items)) {
			add(1, items[index.number-1])
			return sum(0, 0, -1)
		}
	}
	return n.comparison(name, args)
}

// comparison reads int_le, bool_lin_eq and their like.
func (n *normalizer) comparison(name string, args []value) (f form, arity int) {
	_, operator, _ := strings.Cut(name, "_")
	operator, weighted := strings.CutPrefix(operator, "lin_")
	switch operator {
	case "eq":
		f.relation = equal
	case "ne":
		f.relation = unequal
	case "le":
		f.relation = atMost
	case "lt":
		f.relation, f.bound = atMost, -1
	default:
		return form{}, 0
	}
	if !weighted {
		f.addends = []addend{{1, args[0]}, {-1, args[1]}}
		return f, 2
	}
	weights, values := n.items(args[0]), n.items(args[1])
	if len(weights) != len(values) {
		return form{}, 0
	}
	for i, v := range values {
		f.addends = append(f.addends, addend{weights[i].number, v})
	}
	f.addends = append(f.addends, addend{-1, args[2]})
	return f, 3
}

// safeMagnitude is a sum of magnitudes under which no arithmetic here overflows.
const safeMagnitude = 1 << 60

// collect moves constants into the bound, and leaves each variable once, in order. It refuses numbers that are too large.
func (n *normalizer) collect(f *form) bool {
	magnitude, kept := 0.0, f.addends[:0]
	for _, a := range f.addends {
		if a.value = n.resolve(a.value); a.value.isVar {
			magnitude, kept = magnitude+math.Abs(float64(a.weight)), append(kept, a)
		} else {
			magnitude, f.bound = magnitude+math.Abs(float64(a.weight)*float64(a.value.number)), f.bound-a.weight*a.value.number
		}
	}
	slices.SortFunc(kept, func(a, b addend) int { return cmp.Compare(a.value.number, b.value.number) })
	f.addends = kept[:0]
	for _, a := range kept {
		if last := len(f.addends) - 1; last >= 0 && f.addends[last].value.number == a.value.number {
			f.addends[last].weight += a.weight
		} else {
			f.addends = append(f.addends, a)
		}
	}
	f.addends = slices.DeleteFunc(f.addends, func(a addend) bool { return a.weight == 0 })
	return magnitude < safeMagnitude
}

func (f form) negated() form {
	switch f.relation {
	case among:
		f.values = f.values.Complement()
	case equal:
		f.relation = unequal
	case unequal:
		f.relation = equal
	default:
		f.divide(-1)
		f.bound--
	}
	return f
}

// divide rounds the bound down.
func (f *form) divide(divisor int64) {
	for i := range f.addends {
		f.addends[i].weight /= divisor
	}
	if f.bound%divisor < 0 && divisor > 0 {
		f.bound -= divisor
	}
	f.bound /= divisor
}

func decided(holds bool) form {
	if holds {
		return form{relation: always}
	}
	return form{relation: never}
}

// reduce gives a collected form its simplest shape.
func (n *normalizer) reduce(f form) form {
	if f.relation == among && len(f.addends) == 0 {
		return decided(f.values.Contains(-f.bound))
	} else if f.relation == among {
		return n.unary(f.addends[0].value, f.values)
	}
	low, high, exact := n.span(f.addends)
	switch outside := exact && (f.bound < low || f.bound > high); {
	case f.relation == atMost && (outside || exact && f.bound == high):
		return decided(f.bound >= high)
	case outside || exact && low == high:
		return decided(outside == (f.relation == unequal))
	}
	divisor := int64(0)
	for _, a := range f.addends {
		for other := max(a.weight, -a.weight); other != 0; {
			divisor, other = other, divisor%other
		}
	}
	if f.relation != atMost && f.bound%divisor != 0 {
		return decided(f.relation == unequal)
	} else if f.relation != atMost && f.addends[0].weight < 0 {
		divisor = -divisor
	}
	f.divide(divisor)
	switch {
	case len(f.addends) == 1:
		return n.unary(f.addends[0].value, f.solutions())
	case f.relation == unequal && f.equates() && n.isBoolean(f.addends[0].value) && n.isBoolean(f.addends[1].value):
		f.relation, f.addends[1].weight, f.bound = equal, 1, 1
	}
	return f
}

// span returns the bounds of a sum, unless they are too large.
func (n *normalizer) span(addends []addend) (low, high int64, exact bool) {
	magnitude := 0.0
	for _, a := range addends {
		d := n.domain(a.value.number)
		if len(d) == 0 {
			return 0, 0, false
		}
		magnitude += math.Abs(float64(a.weight)) * float64(max(d.Max(), -d.Min()))
		low, high = low+min(a.weight*d.Min(), a.weight*d.Max()), high+max(a.weight*d.Min(), a.weight*d.Max())
	}
	return low, high, magnitude < safeMagnitude
}

// solutions needs one addend, of weight 1 or -1.
func (f form) solutions() blocks.Set {
	switch {
	case f.relation == equal:
		return blocks.Values(f.bound)
	case f.relation == unequal:
		return blocks.Values(f.bound).Complement()
	case f.addends[0].weight > 0:
		return blocks.Interval(blocks.Inf, f.bound)
	}
	return blocks.Interval(-f.bound, blocks.Sup)
}

// equates reports whether a linear form compares one variable with another.
func (f form) equates() bool {
	return len(f.addends) == 2 && f.addends[0].weight == 1 && f.addends[1].weight == -1 && f.bound == 0
}

func (f form) isEquality() bool { return f.relation == equal && !f.control.isVar && f.equates() }

func (f form) isUnary() bool { return f.relation == among && !f.control.isVar }

func (n *normalizer) isBoolean(v value) bool {
	return slices.Equal(n.domain(v.number), blocks.Set{{Min: 0, Max: 1}})
}

func (n *normalizer) unary(v value, values blocks.Set) form {
	domain := n.domain(v.number)
	if values = values.Intersect(domain); len(values) == 0 || slices.Equal(values, domain) {
		return decided(len(values) > 0)
	}
	return form{relation: among, addends: []addend{{1, v}}, values: values}
}

func (n *normalizer) controlled(f form, control value, half bool) form {
	switch {
	case f.relation == always && half:
		return f
	case f.relation == always:
		return n.unary(control, blocks.Values(1))
	case f.relation == never:
		return n.unary(control, blocks.Values(0))
	case f.relation != among || !n.isBoolean(f.addends[0].value):
		f.control, f.half = control, half
		return f
	}
	literal := form{relation: equal, addends: []addend{{1, control}, {-1, f.addends[0].value}}}
	if f.values.Contains(0) {
		literal.addends[1].weight, literal.bound = 1, 1
	}
	if half {
		literal.relation = atMost
	}
	for i, a := range literal.addends { // They are images already, so collect would be wrong.
		if other := literal.addends[1-i]; a.value.number < other.value.number {
			literal.addends = []addend{a, other}
			return n.reduce(literal)
		}
	}
	f.control, f.half = control, half
	return f
}

func (n *normalizer) opaqueForm(c *item) form {
	arguments := make([]string, len(c.args))
	for i, arg := range c.args {
		arguments[i] = string(n.appendValue(nil, arg))
	}
	if name := c.predicate.name; name == "int_times" || name == "int_max" || name == "int_min" {
		slices.Sort(arguments[:2])
	}
	return form{text: []byte(c.predicate.name + "(" + strings.Join(arguments, ""))}
}

func (n *normalizer) appendValue(text []byte, v value) []byte {
	switch v.kind {
	case setKind:
		return appendRanges(append(text, 's'), n.sets[v.number])
	case arrayKind:
		return n.appendArray(text, v)
	}
	if v = n.resolve(v); v.isVar {
		return binary.AppendVarint(append(text, 'v'), v.number)
	}
	return binary.AppendVarint(append(text, 'c'), v.number)
}

func (n *normalizer) appendArray(text []byte, list value) []byte {
	number, known := n.known[list.number]
	if !known {
		var contents []byte
		hasVar := false
		for _, item := range n.items(list) {
			contents, hasVar = n.appendValue(contents, item), hasVar || n.resolve(item).isVar
		}
		if hasVar {
			return append(append(append(text, '['), contents...), ']')
		}
		if number, known = n.tables[string(contents)]; !known {
			number = len(n.tables)
			n.tables[string(contents)] = number
		}
		if !n.arrays[list.number].hasVar {
			n.known[list.number] = number
		}
	}
	return binary.AppendVarint(append(text, 't'), int64(number))
}

func appendRanges(text []byte, set blocks.Set) []byte {
	text = binary.AppendVarint(text, int64(len(set)))
	for _, r := range set {
		text = binary.AppendVarint(binary.AppendVarint(text, r.Min), r.Max)
	}
	return text
}

func (f form) key() string {
	key := append([]byte{byte(f.relation)}, f.text...)
	if f.relation == opaque {
		return string(key)
	}
	key = binary.AppendVarint(key, int64(len(f.addends)))
	for _, a := range f.addends {
		key = binary.AppendVarint(binary.AppendVarint(key, a.weight), a.value.number)
	}
	key = appendRanges(binary.AppendVarint(key, f.bound), f.values)
	if f.control.isVar {
		key = binary.AppendVarint(key, f.control.number)
	}
	if f.half {
		key = append(key, 'h')
	}
	return string(key)
}
