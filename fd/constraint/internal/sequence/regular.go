package sequence

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	regularReach fd.Method = iota
	regularPrune
)

var regularType = &fd.DemonType{Name: "regular", Cost: fd.Expensive, Methods: []fd.Rule{
	regularReach: {Name: "reach_final_state", Sentence: "The domains must spell some path from a start state to a final state."},
	regularPrune: {Name: "prune_symbol", Sentence: "A value must label a transition on a path from a start state to a final state."},
}}

// regular unrolls an automaton into one layer of arcs for each variable, and keeps
// the arcs that lie on an accepting path, after Pesant, "A regular language membership
// constraint for finite sequences of variables" (CP 2004). A change spreads from
// layer to layer only as far as states are lost.
type regular struct {
	*regularAutomaton
	xs     []fd.Occurrence
	layers []regularLayer
	first  fd.Cell // The layers before this one have been swept since their variables were fixed.

	// Scratch. A state is in the set of a sweep if its entry is that sweep's clock.
	previous, current []uint64
	clock             uint64
	words             []uint64     // One for each window of the alphabet.
	walk              *regularWalk // Nil until the first explanation.
}

type regularLayer struct {
	arcs   []int32 // The live ones first.
	live   fd.Cell
	posted int     // How many were live after posting.
	size   fd.Cell // Of the domain when last seen, or 0 before the first run.
	states fd.Cell // How many live states lie between this layer and the next.
	// shrunk says, between the two passes of a run, that the layer has lost arcs.
	shrunk     bool
	isConstant bool
}

func (d *regular) Filter(s *fd.Store) fd.Result {
	first := int(s.Get(d.first))
	unfixed, lostStates := 0, false
	for i := first; i < len(d.xs); i++ {
		layer, size := &d.layers[i], s.Size(d.xs[i])
		if size > 1 {
			unfixed++
		}
		before := s.Get(layer.size)
		layer.shrunk = before == 0
		if size == before && !lostStates {
			continue
		}
		s.Set(layer.size, size)
		states := d.sweepForward(s, i, lostStates)
		if states == 0 {
			return s.Fail(regularReach.With(i))
		}
		lostStates = regularRecount(s, layer.states, states)
	}
	lostStates = false
	for i := len(d.xs) - 1; i >= first; i-- {
		if !lostStates && !d.layers[i].shrunk {
			continue
		}
		states := d.sweepBackward(s, i, lostStates)
		lostStates = i > 0 && regularRecount(s, d.layers[i-1].states, states)
		if !d.prune(s, i) {
			return fd.Fail
		}
	}
	for first < len(d.xs) && s.Get(d.layers[first].size) == 1 {
		first++
	}
	regularRecount(s, d.first, first)
	return posting.EntailOrDelay(unfixed <= 1)
}

// regularRecount stores a count, and reports whether it has changed.
func regularRecount(s *fd.Store, cell fd.Cell, count int) bool {
	if s.Get(cell) == int64(count) {
		return false
	}
	s.Set(cell, int64(count))
	return true
}

func (d *regular) beginSweep() (previous, current []uint64, clock uint64) {
	d.previous, d.current = d.current, d.previous
	d.clock++
	return d.previous, d.current, d.clock
}

// sweepForward drops the arcs that the domain does not allow and, if lostSources, those
// that start where the previous sweep did not end. It counts the states that the others reach.
func (d *regular) sweepForward(s *fd.Store, i int, lostSources bool) (states int) {
	layer, arcs, domain := &d.layers[i], d.arcs, d.words
	for window, base := range d.windows {
		domain[window] = s.Bits(d.xs[i], base)
	}
	sources, targets, clock := d.beginSweep()
	live := layer.arcs[:s.Get(layer.live)]
	count := len(live)
	for k := count - 1; k >= 0; k-- {
		arc := &arcs[live[k]]
		if arc.symbols&domain[arc.window] == 0 || lostSources && sources[arc.from] != clock-1 {
			count--
			live[k], live[count] = live[count], live[k]
		} else if targets[arc.to] != clock {
			targets[arc.to] = clock
			states++
		}
	}
	layer.shrunk = regularRecount(s, layer.live, count) || layer.shrunk
	return states
}

// sweepBackward drops, if lostTargets, the arcs that end where the previous sweep did
// not start. It counts the states that the others leave, and gathers their symbols in words.
func (d *regular) sweepBackward(s *fd.Store, i int, lostTargets bool) (states int) {
	layer, arcs, supported := &d.layers[i], d.arcs, d.words
	clear(supported)
	targets, sources, clock := d.beginSweep()
	live := layer.arcs[:s.Get(layer.live)]
	count := len(live)
	for k := count - 1; k >= 0; k-- {
		arc := &arcs[live[k]]
		if lostTargets && targets[arc.to] != clock-1 {
			count--
			live[k], live[count] = live[count], live[k]
			continue
		}
		supported[arc.window] |= arc.symbols
		if sources[arc.from] != clock {
			sources[arc.from] = clock
			states++
		}
	}
	regularRecount(s, layer.live, count)
	return states
}

// prune keeps the symbols that sweepBackward gathered.
func (d *regular) prune(s *fd.Store, i int) bool {
	x, layer := d.xs[i], &d.layers[i]
	// A repeated variable may have shrunk at a later layer, which the next run must notice here.
	upToDate := s.Size(x) == s.Get(layer.size)
	for window, base := range d.windows {
		if !s.RemoveBits(x, base, ^d.words[window], regularPrune.With(i)) {
			return false
		}
	}
	if upToDate {
		regularRecount(s, layer.size, int(s.Size(x)))
	}
	return true
}
