package rules

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// assign gives as many items as it can one of their options, with at most room[o]
// items to option o, by augmenting paths. It returns the items of each option.
func assign(b *box, options [][]int, room []int64) (placed int, holders [][]int) {
	holders = make([][]int, len(room))
	visited := make([]int, len(room))
	var place func(item, round int) bool
	place = func(item, round int) bool {
		b.work -= len(options[item])
		for _, o := range options[item] {
			if int64(len(holders[o])) < room[o] {
				holders[o] = append(holders[o], item)
				return true
			}
		}
		for _, o := range options[item] {
			if visited[o] == round {
				continue
			}
			visited[o] = round
			for k, holder := range holders[o] {
				if place(holder, round) {
					holders[o][k] = item
					return true
				}
			}
		}
		return false
	}
	for item := range options {
		if place(item, item+1) {
			placed++
		}
	}
	return placed, holders
}

// permute gives each node a different one of its successors, and returns who has each.
func permute(b *box, successors [][]int) (holders [][]int, possible bool) {
	placed, holders := assign(b, successors, slices.Repeat([]int64{1}, len(successors)))
	return holders, placed == len(successors)
}

// components numbers the strongly connected components, from 1, by Kosaraju's two searches.
func components(successors [][]int) []int {
	var finished []int
	seen, predecessors := make([]bool, len(successors)), make([][]int, len(successors))
	var visit func(node int)
	visit = func(node int) {
		if seen[node] {
			return
		}
		seen[node] = true
		for _, next := range successors[node] {
			predecessors[next] = append(predecessors[next], node)
			visit(next)
		}
		finished = append(finished, node)
	}
	for node := range successors {
		visit(node)
	}
	component := make([]int, len(successors))
	var mark func(node, number int)
	mark = func(node, number int) {
		if component[node] == 0 {
			component[node] = number
			for _, previous := range predecessors[node] {
				mark(previous, number)
			}
		}
	}
	for _, node := range slices.Backward(finished) {
		mark(node, node+1)
	}
	return component
}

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
