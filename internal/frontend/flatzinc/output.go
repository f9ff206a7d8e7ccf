package flatzinc

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// A printer writes the output variables, in the order of their names.
type printer struct {
	*instance
	sorted   []output
	headings []string
}

func (in *instance) newPrinter() *printer {
	p := &printer{instance: in, sorted: slices.Clone(in.outputs)}
	slices.SortFunc(p.sorted, func(a, b output) int { return strings.Compare(a.name, b.name) })
	for _, o := range p.sorted {
		heading := o.name + " = "
		if o.shape != nil {
			heading += fmt.Sprintf("array%dd(", len(o.shape))
		}
		for _, indexes := range o.shape {
			heading += fmt.Sprintf("%d..%d, ", indexes.Min, indexes.Max)
		}
		p.headings = append(p.headings, heading)
	}
	return p
}

func (p *printer) appendSolution(text []byte) []byte {
	for i, o := range p.sorted {
		text = p.appendValue(append(text, p.headings[i]...), o.value)
		if o.shape != nil {
			text = append(text, ')')
		}
		text = append(text, ";\n"...)
	}
	return append(text, solutionEnd...)
}

func (p *printer) appendValue(text []byte, v value) []byte {
	switch v.kind {
	case intKind:
		return strconv.AppendInt(text, p.valueOf(v), 10)
	case boolKind:
		return strconv.AppendBool(text, p.valueOf(v) == 1)
	case floatKind:
		return strconv.AppendFloat(text, math.Float64frombits(uint64(v.number)), 'e', -1, 64)
	case setKind:
		return appendSet(text, p.sets[v.number])
	}
	text = append(text, '[')
	for i, item := range p.items(v) {
		if i > 0 {
			text = append(text, ", "...)
		}
		text = p.appendValue(text, item)
	}
	return append(text, ']')
}

func appendSet(text []byte, set blocks.Set) []byte {
	if len(set) == 1 {
		return fmt.Appendf(text, "%d..%d", set.Min(), set.Max())
	}
	var members []string
	for member := range set.All() {
		members = append(members, strconv.FormatInt(member, 10))
	}
	return append(text, "{"+strings.Join(members, ", ")+"}"...)
}

// valueOf reads a constant or a fixed variable.
func (in *instance) valueOf(v value) int64 {
	if v.isVar {
		return in.vars[v.number].Min()
	}
	return v.number
}
