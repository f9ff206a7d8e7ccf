package counting

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// hallSlots is the sweep of [allDifferentBounds] for domains of any width.
//
// Which values the sweep takes does not depend on the order of the variables, so
// one pass by ascending least value lists them. Each is a slot. So is the value
// after each run of them, which stays free and keeps the runs apart.
type hallSlots struct {
	xs []fd.Occurrence
	// Both orders are kept between runs, when they are nearly right.
	byMin, byMax []hallKey
	first        []int32 // By variable, the slot of its least value.
	values       []int64 // By slot, as are the rest.
	nextFree     hallForest
	nextOpen     hallForest // Skips Hall intervals.
	runStart     []int32    // For a free slot, where the taken ones just before it begin.
}

type hallKey struct {
	bound    int64
	variable int32
}

func newHallSlots(xs []fd.Occurrence) *hallSlots {
	n := len(xs)
	h := &hallSlots{
		xs: xs, byMin: make([]hallKey, n), byMax: make([]hallKey, n), first: make([]int32, n),
		values: make([]int64, 0, 2*n), nextFree: make(hallForest, 2*n), nextOpen: make(hallForest, 2*n), runStart: make([]int32, 2*n),
	}
	for i := range xs {
		h.byMin[i].variable, h.byMax[i].variable = int32(i), int32(i)
	}
	return h
}

// sortHallKeys sorts by insertion for as long as that is cheap.
func sortHallKeys(keys []hallKey) {
	const movesPerKey = 16
	budget := movesPerKey * len(keys)
	for i := 1; i < len(keys); i++ {
		key, j := keys[i], i
		for ; j > 0 && keys[j-1].bound > key.bound; j-- {
			keys[j] = keys[j-1]
		}
		keys[j] = key
		if budget -= i - j; budget < 0 {
			slices.SortFunc(keys, func(a, b hallKey) int { return cmp.Compare(a.bound, b.bound) })
			return
		}
	}
}

// A hallForest points each slot to itself or to a later one.
type hallForest []int32

func (f hallForest) root(slot int32) int32 {
	for f[slot] != slot {
		f[slot] = f[f[slot]]
		slot = f[slot]
	}
	return slot
}

// hallKeyAt returns item i of an order, as a side sees it.
func hallKeyAt(keys []hallKey, side hallSide, i int) hallKey {
	if side > 0 {
		return keys[i]
	}
	key := keys[len(keys)-1-i]
	return hallKey{-key.bound, key.variable}
}

// load lays out the slots, and returns the order of the sweep.
func (h *hallSlots) load(s *fd.Store, side hallSide) []hallKey {
	for i := range h.xs {
		h.byMin[i].bound, h.byMax[i].bound = s.Min(h.xs[h.byMin[i].variable]), s.Max(h.xs[h.byMax[i].variable])
	}
	sortHallKeys(h.byMin)
	sortHallKeys(h.byMax)
	byLow, byHigh := h.byMin, h.byMax
	if side < 0 {
		byLow, byHigh = byHigh, byLow
	}
	values := h.values[:0]
	next := hallKeyAt(byLow, side, 0).bound // The value after the last slot.
	for i := range byLow {
		key := hallKeyAt(byLow, side, i)
		if key.bound > next {
			values, next = append(values, next), key.bound
		}
		h.first[key.variable] = int32(len(values)) - int32(next-key.bound)
		values, next = append(values, next), next+1
	}
	values = append(values, next)
	h.values = values
	for slot := range int32(len(h.values)) {
		h.nextFree[slot], h.nextOpen[slot], h.runStart[slot] = slot, slot, slot
	}
	return byHigh
}

func (h *hallSlots) sweep(s *fd.Store, d *allDifferentBounds) hallOutcome {
	byHigh := h.load(s, d.side)
	outcome := hallNone
	for i := range byHigh {
		key := hallKeyAt(byHigh, d.side, i)
		x, first := h.xs[key.variable], h.first[key.variable]
		taken := h.nextFree.root(first)
		if h.values[taken] > key.bound {
			return d.overfull(s, x)
		}
		free := h.nextFree.root(taken + 1)
		h.nextFree[taken], h.runStart[free] = free, h.runStart[taken]
		if open := h.nextOpen.root(first); open > first && !d.raise(s, x, h.values[open]) {
			return hallFailed
		}
		if h.values[free] <= key.bound {
			continue
		}
		for slot := h.nextOpen.root(h.runStart[free]); slot < free; slot = h.nextOpen.root(slot + 1) {
			h.nextOpen[slot] = slot + 1
		}
		if h.values[first] < key.bound { // A fixed value alone is no news.
			outcome = hallFound
		}
	}
	return outcome
}
