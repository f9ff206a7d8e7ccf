package counting

import (
	"math/bits"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

const hallWordSize = 64

// hallWord is the sweep of [allDifferentBounds] for live variables that span at
// most 64 values. Sets of values are words, and buckets take the place of sorting.
// Indexes are taken modulo the size only to spare the bounds checks.
type hallWord struct {
	base   int64  // The value of bit 0.
	free   uint64 // The values that no fixed variable has.
	ends   uint64 // The greatest values that occur.
	lows   [hallWordSize]int64
	highs  [hallWordSize]int64
	ending [hallWordSize]uint64 // By greatest value, a bit for each live variable.
}

// load reads the bounds, and reports whether they fit.
func (w *hallWord) load(s *fd.Store, side hallSide, live, fixed []fd.Occurrence) bool {
	if len(live) > hallWordSize {
		return false
	}
	base, top := int64(blocks.Sup), int64(blocks.Inf)
	for i, x := range live {
		low, high := side.bounds(s, x)
		w.lows[i%hallWordSize], w.highs[i%hallWordSize] = low, high
		base, top = min(base, low), max(top, high)
	}
	if top-base >= hallWordSize {
		return false
	}
	var ends, taken uint64
	clear(w.ending[:top-base+1])
	for i, high := range w.highs[:len(live)] {
		end := uint64(high-base) % hallWordSize
		w.ending[end] |= 1 << (uint(i) % hallWordSize)
		ends |= 1 << end
	}
	for _, x := range fixed {
		taken |= 1 << uint64(int64(side)*s.Min(x)-base)
	}
	w.base, w.ends, w.free = base, ends, ^taken
	return true
}

func (w *hallWord) sweep(s *fd.Store, d *allDifferentBounds, live []fd.Occurrence) hallOutcome {
	free, outcome := w.free, hallNone
	var full uint64 // The union of the Hall intervals so far.
	for ends := w.ends; ends != 0; ends &= ends - 1 {
		upToEnd := ends ^ (ends - 1)
		end := bits.TrailingZeros64(ends) % hallWordSize
		for bucket := w.ending[end]; bucket != 0; bucket &= bucket - 1 {
			i := bits.TrailingZeros64(bucket) % hallWordSize
			low := uint64(w.lows[i]-w.base) % hallWordSize
			choices := free & upToEnd & (^uint64(0) << low)
			if choices == 0 {
				return d.overfull(s, live[i])
			}
			free ^= choices & -choices
			if full>>low&1 != 0 && !d.raise(s, live[i], w.lows[i]+int64(bits.TrailingZeros64(^(full>>low)))) {
				return hallFailed
			}
		}
		if below := free & upToEnd; below>>end == 0 {
			full |= upToEnd & (^uint64(0) << bits.Len64(below))
			outcome = hallFound
		}
	}
	return outcome
}
