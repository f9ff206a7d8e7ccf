package rules

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// arithmetic reads t if it is a domain, an element, an extremum or a nogood, and reports whether it is.
// Comparisons are read as formulas, since they can be reified.
func (r *reader) arithmetic(name string, t blocks.Term) (known bool) {
	arg := func(i int) blocks.Term { return r.arg(t, i) }
	switch {
	case t.Is("domain", 2):
		name = "ins"
	case t.Is("element", 2):
		r.count(r.operand(arg(2)), r.list(arg(1)), greater, r.constant(0))
		return true
	}
	switch name {
	case "ins":
		r.limit(r.set(arg(2)), r.list(arg(1))...)
	case "domain":
		r.limit(blocks.Interval(r.bound(arg(2)), r.bound(arg(3))), r.list(arg(1))...)
	case "element", "array_int_element", "array_bool_element", "array_var_int_element", "array_var_bool_element",
		"array_var_int_element_nonshifted", "array_var_bool_element_nonshifted":
		r.element(r.operand(arg(1)), r.list(arg(2)), r.operand(arg(3)))
	case "maximum", "array_int_maximum":
		r.extremum(r.operand(arg(1)), r.list(arg(2)), true)
	case "minimum", "array_int_minimum":
		r.extremum(r.operand(arg(1)), r.list(arg(2)), false)
	case "int_max", "int_min":
		r.extremum(r.operand(arg(3)), []operand{r.operand(arg(1)), r.operand(arg(2))}, name == "int_max")
	case "nogood":
		all := conjunction(r.formulas(arg(1))...)
		r.require(func(b *box) bool { return all(b).canFail })
	case "nogoods":
		r.nogoods(r.items(arg(1)))
	default:
		return false
	}
	return true
}

// element needs an index whose entry shares a value with the result.
func (r *reader) element(index operand, entries []operand, result operand) {
	r.limit(blocks.Interval(1, int64(len(entries))), index)
	r.impliesCall(result, "element", append([]operand{index}, entries...))
	r.require(func(b *box) bool {
		b.work -= len(entries)
		for i := range b.sets[index].All() {
			entry := entries[i-1]
			if entry == index || result == index {
				if b.can(entry, i) && b.can(result, i) {
					return true
				}
			} else if meet(b.sets[entry], b.sets[result]) {
				return true
			}
		}
		return false
	})
}

// extremum needs an operand that can equal the result with none of the others beyond it.
func (r *reader) extremum(result operand, xs []operand, greatest bool) {
	r.impliesExtremum(result, xs, greatest)
	r.require(func(b *box) bool {
		low, high := int64(blocks.MinValue), int64(blocks.MaxValue)
		for _, x := range xs {
			if greatest {
				low = max(low, b.min(x))
			} else {
				high = min(high, b.max(x))
			}
		}
		results := b.within(result, low, high)
		return slices.ContainsFunc(xs, func(x operand) bool { return meet(b.sets[x], results) })
	})
}
