package sequence

import (
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Info shows the arcs that are left in the layer that prunes, or in the last one before a dead end.
func (d *regular) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	i := action.Payload
	if action.Method == regularReach {
		i = max(i-1, 0)
	}
	var terms []blocks.Term
	for _, k := range slices.Sorted(slices.Values(d.layers[i].arcs[:s.Get(d.layers[i].live)])) {
		arc := d.arcs[k]
		symbols := d.appendSymbols(nil, arc.window, arc.symbols&s.Bits(d.xs[i], d.windows[arc.window]))
		terms = append(terms, blocks.Compound("arc", d.names[arc.from], blocks.Normalize(symbols).Term(), d.names[arc.to]))
	}
	info.Add("transitions", blocks.List(terms...), d.xs[i])
}

// Explain cuts every accepting path that the action denies, at missing values. It walks from
// the start, and cites a value only where nothing later would stop the path, after Gange,
// Stuckey and Szymanek, "MDD propagators with explanation" (Constraints 2011).
func (d *regular) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	target := -1
	if action.Method == regularPrune {
		target = action.Payload
	}
	denied := make([]uint64, len(d.windows))
	for value := range action.Values.Intersect(d.alphabet).All() {
		above, _ := slices.BinarySearch(d.windows, value+1)
		denied[above-1] |= 1 << (value - d.windows[above-1])
	}
	accepting := d.acceptingStates(s, target, denied)
	reached := d.members(d.starts)
	for i, x := range d.xs {
		cut := make([]uint64, len(d.windows))
		for _, arc := range d.arcs {
			if i != target && reached[arc.from] && accepting[i+1][arc.to] {
				cut[arc.window] |= arc.symbols
			}
		}
		var values blocks.Set
		for window, word := range cut {
			values = d.appendSymbols(values, int32(window), word)
		}
		if !d.layers[i].isConstant {
			posting.CiteAbsence(s, because, x, blocks.Normalize(values))
		}
		next := make([]bool, len(d.names))
		for _, arc := range d.arcs {
			open := ^cut[arc.window]
			if i == target {
				open = denied[arc.window]
			} else if d.layers[i].isConstant {
				open = s.Bits(x, d.windows[arc.window])
			}
			next[arc.to] = next[arc.to] || reached[arc.from] && arc.symbols&open != 0
		}
		reached = next
	}
}

// acceptingStates marks, before each variable and after the last, the states from
// which the domains lead to a final state. The target takes the denied values.
func (d *regular) acceptingStates(s *fd.Store, target int, denied []uint64) [][]bool {
	accepting := make([][]bool, len(d.xs)+1)
	accepting[len(d.xs)] = d.members(d.finals)
	for i, x := range slices.Backward(d.xs) {
		accepting[i] = make([]bool, len(d.names))
		for _, arc := range d.arcs {
			allowed := denied[arc.window]
			if i != target {
				allowed = s.Bits(x, d.windows[arc.window])
			}
			accepting[i][arc.from] = accepting[i][arc.from] || accepting[i+1][arc.to] && arc.symbols&allowed != 0
		}
	}
	return accepting
}

func (a *regularAutomaton) appendSymbols(set blocks.Set, window int32, word uint64) blocks.Set {
	for ; word != 0; word &= word - 1 {
		symbol := a.windows[window] + int64(bits.TrailingZeros64(word))
		set = append(set, blocks.Range{Min: symbol, Max: symbol})
	}
	return set
}
