package flatzinc

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/grow"
	"github.com/demonscope/demonscope/internal/base/source"
)

// expression reads a value. In an annotation, a name that is not declared is a call.
func (r *reader) expression(inAnnotation bool) value {
	v := value{at: r.at}
	switch {
	case r.kind == intToken:
		v.number = r.integer()
		if r.text == ".." {
			v.kind, v.number = setKind, r.addSet(r.ranges(v.at, v.number))
		}
	case r.text == "-":
		v.kind, v.number = setKind, r.addSet(r.ranges(v.at, r.bound()))
	case r.kind == floatToken:
		v.kind, v.number = floatKind, int64(math.Float64bits(r.float()))
		if r.accept("..") {
			r.float()
		}
	case r.kind == stringToken:
		v.kind, v.number = stringKind, int64(len(r.text))
		r.next()
	case r.accept("true"):
		v.kind, v.number = boolKind, 1
	case r.accept("false"):
		v.kind = boolKind
	case r.kind == nameToken:
		return r.reference(inAnnotation)
	case r.accept("["):
		return r.addArray(v.at, r.list("]", inAnnotation))
	case r.accept("{"):
		return r.setLiteral(v.at)
	default:
		r.unexpected("an expression")
	}
	return v
}

func (r *reader) integer() int64 {
	if r.kind != intToken {
		r.unexpected("an integer")
		return 0
	}
	base := 10
	if digits := strings.TrimLeft(r.text, "+-"); strings.HasPrefix(digits, "0x") || strings.HasPrefix(digits, "0o") {
		base = 0
	}
	number, err := strconv.ParseInt(r.text, base, 64)
	if errors.Is(err, strconv.ErrRange) {
		r.failAt(r.at, "%v does not fit in 64 bits", r.token)
	} else if err != nil {
		r.failAt(r.at, "%v is not a number", r.token)
	}
	r.next()
	return number
}

// ranges reads the rest of "1..3", or of "-infinity..0 union 2..infinity", as MiniZinc writes a set that has no end.
func (r *reader) ranges(at uint32, low int64) blocks.Set {
	r.expect("..")
	set := r.interval(at, low, r.bound())
	for r.accept("union") {
		low = r.bound()
		r.expect("..")
		set = append(set, r.interval(at, low, r.bound())...)
	}
	return blocks.Normalize(set)
}

func (r *reader) bound() int64 {
	switch {
	case r.accept("-"):
		r.expect("infinity")
		return blocks.Inf
	case r.accept("+"), r.text == "infinity":
		r.expect("infinity")
		return blocks.Sup
	}
	return r.integer()
}

func (r *reader) float() float64 {
	number, err := strconv.ParseFloat(r.text, 64)
	if err != nil {
		r.unexpected("a number")
	}
	r.next()
	return number
}

// interval opens an end that lies beyond the values. A variable that has to go there still overflows.
func (r *reader) interval(at uint32, low, high int64) blocks.Set {
	switch {
	case low > high:
		return nil
	case low > blocks.MaxValue || high < blocks.MinValue:
		r.failAt(at, "the set %d..%d lies beyond ±%d", low, high, int64(blocks.MaxValue))
	}
	if low < blocks.MinValue {
		low = blocks.Inf
	}
	if high > blocks.MaxValue {
		high = blocks.Sup
	}
	return blocks.Interval(low, high)
}

// addSet stores each interval once, as most variables share their domain with others.
func (r *reader) addSet(set blocks.Set) int64 {
	if len(set) == 1 {
		if index, known := r.intervals[set[0]]; known {
			return index
		}
		r.intervals[set[0]] = int64(len(r.sets))
	}
	r.sets = append(r.sets, set)
	return int64(len(r.sets) - 1)
}

func (r *reader) setLiteral(at uint32) value {
	var members []int64
	for _, member := range r.list("}", false) {
		switch {
		case member.kind == floatKind:
			return value{kind: floatKind, at: at}
		case member.kind != intKind || member.isVar:
			r.failAt(member.at, "expected an integer in a set, found %s", r.describe(member))
		case member.number < blocks.MinValue || member.number > blocks.MaxValue:
			r.failAt(member.at, "%d lies beyond ±%d", member.number, int64(blocks.MaxValue))
		}
		members = append(members, member.number)
	}
	return value{kind: setKind, at: at, number: r.addSet(blocks.Values(members...))}
}

// list reads expressions up to a closing symbol.
func (r *reader) list(closing string, inAnnotation bool) []value {
	if r.depth++; r.depth > r.maxNesting {
		r.failAt(r.at, "this is nested more than %d deep; --max-nesting raises the limit", r.maxNesting)
	}
	first := len(r.pending)
	for r.err == nil && !r.accept(closing) {
		item := r.expression(inAnnotation)
		r.skipAnnotations()
		r.pending = grow.Append(r.pending, item)
		if r.text != closing && !r.accept(",") {
			r.unexpected(`"," or "` + closing + `"`)
		}
	}
	items := r.keep(r.pending[first:])
	r.pending, r.depth = r.pending[:first], r.depth-1
	return items
}

// keep copies values into a block that many short lists share.
func (r *reader) keep(values []value) []value {
	const blockSize = 4096
	if len(values) > cap(r.block)-len(r.block) {
		r.block = make([]value, 0, max(blockSize, len(values)))
	}
	first := len(r.block)
	r.block = append(r.block, values...)
	return slices.Clip(r.block[first:])
}

func (r *reader) addArray(at uint32, items []value) value {
	a := array{items: items}
	for _, item := range items {
		a.kinds, a.hasVar = a.kinds|1<<item.kind, a.hasVar || item.isVar
	}
	r.arrays = grow.Append(r.arrays, a)
	return value{kind: arrayKind, at: at, number: int64(len(r.arrays) - 1)}
}

func (r *reader) reference(inAnnotation bool) value {
	name := r.name()
	v, declared := r.symbols[name.text]
	switch {
	case inAnnotation && (!declared || r.text == "("):
		return r.call(name)
	case !declared:
		r.failAt(name.at, "%v is not declared%s", name, suggestion(name.text, slices.Collect(maps.Keys(r.symbols))))
	case v.kind == arrayKind && r.accept("["):
		at, items := r.at, r.items(v)
		index := r.integer()
		r.expect("]")
		if index < 1 || index > int64(len(items)) {
			r.failAt(at, "%v has no index %d", name, index)
			return value{}
		}
		v = items[index-1]
	}
	v.at = name.at
	return v
}

// call reads the arguments, if any, that follow the name of an annotation.
func (r *reader) call(name token) value {
	c := call{name: name.text}
	if r.accept("(") {
		c.args = r.list(")", true)
	}
	r.calls = append(r.calls, c)
	return value{kind: callKind, at: name.at, number: int64(len(r.calls) - 1)}
}

func suggestion(name string, candidates []string) string {
	const longestName = 100
	if len(name) > longestName {
		return ""
	}
	if near := source.Nearest(name, candidates); near != "" {
		return "; did you mean " + near + "?"
	}
	return ""
}
