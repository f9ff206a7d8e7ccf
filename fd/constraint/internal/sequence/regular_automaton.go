package sequence

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A regularAutomaton may be nondeterministic. Its states are numbered from 0.
type regularAutomaton struct {
	names          []blocks.Term // Of the states, as the source has them.
	starts, finals []int32
	alphabet       blocks.Set
	// windows cover the alphabet. Each is the least of 64 values that share a word.
	windows  []int64
	arcs     []regularArc // Sorted by where they start.
	outgoing []int32      // The arcs of state q are outgoing[q]..outgoing[q+1]-1.
}

// A regularArc is all the transitions between two states whose symbols are in one window.
type regularArc struct {
	symbols          uint64
	from, to, window int32
}

// index builds the arcs from transitions between numbered states.
func (a *regularAutomaton) index(transitions []Transition) {
	symbols := make([]int64, len(transitions))
	for i, t := range transitions {
		symbols[i] = t.Symbol
	}
	a.alphabet = blocks.Values(symbols...)
	for symbol := range a.alphabet.All() {
		if len(a.windows) == 0 || symbol >= a.windows[len(a.windows)-1]+64 {
			a.windows = append(a.windows, symbol)
		}
	}
	slices.SortFunc(transitions, func(x, y Transition) int { return cmp.Or(x.From-y.From, x.To-y.To, cmp.Compare(x.Symbol, y.Symbol)) })
	a.outgoing = make([]int32, len(a.names)+1)
	var last regularArc
	for _, t := range transitions {
		above, _ := slices.BinarySearch(a.windows, t.Symbol+1)
		if arc := (regularArc{from: int32(t.From), to: int32(t.To), window: int32(above - 1)}); len(a.arcs) == 0 || arc != last {
			a.arcs, last = append(a.arcs, arc), arc
			a.outgoing[t.From+1]++
		}
		a.arcs[len(a.arcs)-1].symbols |= 1 << (t.Symbol - a.windows[last.window])
	}
	for state := range a.names {
		a.outgoing[state+1] += a.outgoing[state]
	}
}

// members marks some states.
func (a *regularAutomaton) members(states []int32) []bool {
	marks := make([]bool, len(a.names))
	for _, state := range states {
		marks[state] = true
	}
	return marks
}

// unroll returns, for each variable, the arcs that it allows from the states that can be reached by then.
func (a *regularAutomaton) unroll(s *fd.Store, xs []fd.Occurrence) []regularLayer {
	layers, isFinal := make([]regularLayer, len(xs)), a.members(a.finals)
	reachedAfter := make([]int, len(a.names))
	states := slices.Compact(slices.Sorted(slices.Values(a.starts)))
	var arcs, next []int32
	for i, x := range xs {
		arcs, next = arcs[:0], next[:0]
		for _, state := range states {
			for k := a.outgoing[state]; k < a.outgoing[state+1]; k++ {
				arc := a.arcs[k]
				if arc.symbols&s.Bits(x, a.windows[arc.window]) == 0 || i == len(xs)-1 && !isFinal[arc.to] {
					continue
				}
				arcs = append(arcs, k)
				if reachedAfter[arc.to] != i+1 {
					reachedAfter[arc.to], next = i+1, append(next, arc.to)
				}
			}
		}
		layers[i] = regularLayer{arcs: slices.Clone(arcs), posted: len(arcs), live: s.NewCell(int64(len(arcs))), size: s.NewCell(0), states: s.NewCell(int64(len(next)))}
		states, next = next, states
	}
	return layers
}
