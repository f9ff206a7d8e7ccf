package rules

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// arcs returns the values of each of xs, counted from first, that keep accepts.
func arcs(b *box, xs []operand, first int64, keep func(from, to int) bool) [][]int {
	successors := make([][]int, len(xs))
	for from, x := range xs {
		for value := range b.sets[x].All() {
			b.work--
			if keep(from, int(value-first)) {
				successors[from] = append(successors[from], int(value-first))
			}
		}
	}
	return successors
}

// circuit keeps the arcs that are in some permutation. Along those, the nodes
// that cannot stay out of the tour must all reach each other.
func (r *reader) circuit(xs []operand, first int64, optional bool) {
	r.limit(blocks.Interval(first, first+int64(len(xs))-1), xs...)
	r.limit(nil, repeated(xs)...)
	r.require(func(b *box) bool {
		successors := arcs(b, xs, first, func(from, to int) bool { return from != to || optional || len(xs) == 1 })
		holders, possible := permute(b, successors)
		if !possible {
			return false
		}
		holder := func(to int) int { return holders[to][0] }
		exchanges := components(each(successors, func(next []int) []int { return each(next, holder) }))
		for from := range successors {
			successors[from] = slices.DeleteFunc(successors[from], func(to int) bool { return exchanges[holder(to)] != exchanges[from] })
		}
		tour := 0
		for node, component := range components(successors) {
			if slices.Contains(successors[node], node) {
				continue
			} else if tour != 0 && tour != component {
				return false
			}
			tour = component
		}
		return true
	})
}

// inverse needs a permutation of the pairs that both lists allow. Each list's indexes start at its first.
func (r *reader) inverse(xs, ys []operand, firstX, firstY int64) {
	r.limit(blocks.Interval(firstY, firstY+int64(len(ys))-1), xs...)
	r.limit(blocks.Interval(firstX, firstX+int64(len(xs))-1), ys...)
	r.limit(nil, append(repeated(xs), repeated(ys)...)...)
	r.require(func(b *box) bool {
		if len(xs) != len(ys) {
			return false
		}
		_, possible := permute(b, arcs(b, xs, firstY, func(from, to int) bool { return b.can(ys[to], firstX+int64(from)) }))
		return possible
	})
}
