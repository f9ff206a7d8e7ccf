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
	w := d.beginWalk(action, because.Learning())
	w.markLeading(s)
	w.mark(d.starts)
	for i, x := range d.xs {
		arcs, leads, reached := w.arcsOf(i), w.leads[i], w.turn()
		clear(w.open)
		if i != w.target && !d.layers[i].isConstant {
			for k, index := range arcs {
				if arc := &d.arcs[index]; leads[k] && reached[arc.from] == w.clock-1 {
					w.open[arc.window] |= arc.symbols
				}
			}
			w.values = w.values[:0]
			for window, cut := range w.open {
				w.values, w.open[window] = d.appendSymbols(w.values, int32(window), cut), ^cut
			}
			posting.CiteAbsence(s, because, x, blocks.Normalize(w.values))
		} else {
			w.readSymbols(s, i)
		}
		for _, index := range arcs {
			if arc := &d.arcs[index]; reached[arc.from] == w.clock-1 && arc.symbols&w.open[arc.window] != 0 {
				w.current[arc.to] = w.clock
			}
		}
	}
}

// A regularWalk is the scratch of an explanation. A state is in the set of a step if its entry is that step's clock.
type regularWalk struct {
	*regular
	target            int     // The layer that is to lose the denied symbols, or -1.
	all               []int32 // The arcs of each layer. If it is empty, they are those that were live after posting.
	leads             [][]bool
	previous, current []uint64
	clock             uint64
	denied, open      []uint64 // By window.
	values            blocks.Set
}

// beginWalk leaves out the arcs that posting has dropped if the root's domains go without saying.
func (d *regular) beginWalk(action fd.Action, givenRoot bool) *regularWalk {
	if d.walk == nil {
		states, windows := len(d.names), len(d.windows)
		d.walk = &regularWalk{
			regular: d, leads: make([][]bool, len(d.xs)), previous: make([]uint64, states), current: make([]uint64, states),
			denied: make([]uint64, windows), open: make([]uint64, windows),
		}
	}
	w := d.walk
	w.target, w.all = -1, nil
	if action.Method == regularPrune {
		w.target = action.Payload
	}
	if !givenRoot {
		w.all = posting.FirstIndexes(len(d.arcs))
	}
	clear(w.denied)
	for value := range action.Values.Intersect(d.alphabet).All() {
		above, _ := slices.BinarySearch(d.windows, value+1)
		w.denied[above-1] |= 1 << (value - d.windows[above-1])
	}
	return w
}

func (w *regularWalk) arcsOf(i int) []int32 {
	if w.all == nil {
		return w.layers[i].arcs[:w.layers[i].posted]
	}
	return w.all
}

// turn begins a step, and returns the states of the one before.
func (w *regularWalk) turn() []uint64 {
	w.previous, w.current = w.current, w.previous
	w.clock++
	return w.previous
}

func (w *regularWalk) mark(states []int32) {
	w.turn()
	for _, state := range states {
		w.current[state] = w.clock
	}
}

// readSymbols opens the symbols that a layer can have. The target has the denied ones.
func (w *regularWalk) readSymbols(s *fd.Store, i int) {
	if i == w.target {
		copy(w.open, w.denied)
		return
	}
	for window, base := range w.windows {
		w.open[window] = s.Bits(w.xs[i], base)
	}
}

// markLeading finds, in each layer, the arcs from whose ends the domains lead to a final state.
func (w *regularWalk) markLeading(s *fd.Store) {
	w.mark(w.finals)
	for i := len(w.xs) - 1; i >= 0; i-- {
		arcs, accepting := w.arcsOf(i), w.turn()
		leads, current, clock := slices.Grow(w.leads[i][:0], len(arcs))[:len(arcs)], w.current, w.clock
		w.leads[i] = leads
		w.readSymbols(s, i)
		for k, index := range arcs {
			arc := &w.arcs[index]
			leads[k] = accepting[arc.to] == clock-1
			if leads[k] && arc.symbols&w.open[arc.window] != 0 {
				current[arc.from] = clock
			}
		}
	}
}

func (a *regularAutomaton) appendSymbols(set blocks.Set, window int32, word uint64) blocks.Set {
	for ; word != 0; word &= word - 1 {
		symbol := a.windows[window] + int64(bits.TrailingZeros64(word))
		set = append(set, blocks.Range{Min: symbol, Max: symbol})
	}
	return set
}
