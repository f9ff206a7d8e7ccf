package flatzinc

import (
	"strconv"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/grow"
)

// maxUnlisted bounds the variables that arrays declare without listing them, as FlatZinc 1 allowed.
const maxUnlisted = 1 << 20

// A declaredType is a type with its domain, and the length if it is an array.
type declaredType struct {
	parameter
	domain int64
	length int64
}

func (r *reader) declaredType() (t declaredType) {
	if t.isArray = r.accept("array"); t.isArray {
		r.expect("[")
		if at := r.at; r.integer() != 1 {
			r.failAt(at, "the index set of an array must start at 1")
		}
		r.expect("..")
		t.length = max(r.integer(), 0)
		r.expect("]")
		r.expect("of")
	}
	t.isVar = r.accept("var")
	isSet := r.accept("set")
	if isSet {
		r.expect("of")
	}
	switch {
	case r.accept("int"):
		t.domain = r.addSet(blocks.Interval(blocks.Inf, blocks.Sup))
	case r.accept("bool"):
		t.kind, t.domain = boolKind, r.addSet(blocks.Interval(0, 1))
	case r.accept("float"):
		t.kind = floatKind
	case r.kind == intToken || r.kind == floatToken || r.text == "{" || r.text == "-":
		switch domain := r.expression(false); domain.kind {
		case floatKind:
			t.kind = floatKind
		case setKind:
			t.domain = domain.number
		default:
			r.unexpected(`".."`)
		}
	default:
		r.unexpected("a declaration, a constraint or the solve item")
	}
	if isSet {
		t.kind = setKind
	}
	return t
}

func (r *reader) declaration(start place) {
	at := r.at
	t := r.declaredType()
	r.expect(":")
	name := r.name()
	notes := r.annotations()
	if _, taken := r.symbols[name.text]; taken {
		r.failAt(name.at, "%v is declared twice", name)
	} else if t.isVar && t.kind >= setKind {
		r.refuse(at, t.kind, name.text, notes.path)
	}
	declared := variable{name.text, notes.path, int32(t.domain), start, t.kind, notes.introduced, notes.defined}
	var v value
	switch {
	case r.err != nil:
	case r.accept("="):
		v = r.assigned(t, declared)
	case !t.isVar:
		r.unexpected(`"=" and the parameter's value`)
	case t.isArray:
		v = r.unlistedArray(name.at, t.length, declared)
	default:
		v = r.addVariable(declared)
	}
	if r.err == nil {
		r.symbols[name.text] = v
		r.addOutput(name, v, notes)
	}
}

func (r *reader) refuse(at uint32, k kind, name, path string) {
	if frame, found := newSources(nil).userFrame(path); found {
		name += ", from " + frame.origin().String()
	}
	if k == floatKind {
		r.failAt(at, "float variables are not supported (%s); scale the model to integers", name)
	} else {
		r.failAt(at, "set variables are not supported in FlatZinc (%s); compile the model for Demonscope, whose library turns them into Booleans", name)
	}
}

func (r *reader) addVariable(v variable) value {
	r.variables = grow.Append(r.variables, v)
	return value{kind: v.kind, isVar: true, number: int64(len(r.variables) - 1)}
}

func (r *reader) unlistedArray(at uint32, length int64, declared variable) value {
	if r.unlisted += min(length, maxUnlisted+1); r.unlisted > maxUnlisted {
		r.failAt(at, "so large an array must list its variables")
		return value{}
	}
	items, name := make([]value, length), declared.name
	for i := range items {
		declared.name = name + "[" + strconv.Itoa(i+1) + "]"
		items[i] = r.addVariable(declared)
	}
	return r.addArray(at, items)
}

// assigned reads the value of a declaration, which is then just another name for it.
func (r *reader) assigned(t declaredType, declared variable) value {
	v := r.expression(false)
	r.skipAnnotations()
	if r.err != nil || !r.check(v, t.parameter, func() string { return declared.name }) {
		return v
	}
	items := []value{v}
	if t.isArray {
		if items = r.items(v); int64(len(items)) != t.length {
			r.failAt(v.at, "%s is declared with %d elements, and is given %d", declared.name, t.length, len(items))
		} else if a := &r.arrays[v.number]; !isUsersName(a.name) {
			a.name = declared.name
		}
	} else if v.isVar && isUsersName(declared.name) && !isUsersName(r.variables[v.number].name) {
		r.variables[v.number].name = declared.name
	}
	if t.isVar && !t.isArray {
		r.aliases = append(r.aliases, alias{declared, v})
	}
	if t.kind == intKind {
		for _, item := range items {
			r.confine(item, declared)
		}
	}
	return v
}

// confine gives a value the domain of a declaration that renames it.
func (r *reader) confine(v value, declared variable) {
	domain := r.sets[declared.domain]
	switch {
	case len(domain) == 1 && domain[0] == blocks.Range{Min: blocks.Inf, Max: blocks.Sup}:
	case v.isVar && r.variables[v.number].domain == declared.domain:
	case !v.isVar && domain.Contains(v.number):
	default:
		args := r.keep([]value{v, {kind: setKind, number: int64(declared.domain)}})
		r.constraints = append(r.constraints, item{predicate: r.resolve(token{text: "set_in"}, args), args: args, path: declared.path, place: declared.place, implied: true})
	}
}

func (r *reader) addOutput(name token, v value, notes notes) {
	switch {
	case !notes.output:
	case (v.kind == arrayKind) != (notes.shape != nil):
		r.failAt(name.at, "output_var is for single variables, and output_array for arrays")
	case v.kind == arrayKind && notes.shape.size() != int64(len(r.items(v))):
		r.failAt(name.at, "the index sets of output_array do not match the %d elements of %s", len(r.items(v)), name.text)
	default:
		r.outputs = append(r.outputs, output{name.text, v, notes.shape})
	}
}

// size stops counting far above the length of any array.
func (s shape) size() int64 {
	size := int64(1)
	for _, indexes := range s {
		size = min(size*min(indexes.Max-indexes.Min+1, 1<<31), 1<<31)
	}
	return size
}
