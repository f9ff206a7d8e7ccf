package rules

import "slices"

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
