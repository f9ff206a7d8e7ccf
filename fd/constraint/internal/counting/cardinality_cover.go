package counting

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A cardinalityCover numbers the counted values in ascending order, and reads
// domains 64 values at a time, so the gaps between the values cost nothing.
type cardinalityCover struct {
	entries      []cardinalityEntry
	set, outside blocks.Set
	windows      []cardinalityWindow
}

// A cardinalityWindow has bit i of mask set if base+i is counted.
type cardinalityWindow struct {
	base  int64
	mask  uint64
	first int // The index of base.
}

func newCardinalityCover(entries []cardinalityEntry) cardinalityCover {
	const windowSize = 64
	c := cardinalityCover{entries: slices.SortedFunc(slices.Values(entries), func(a, b cardinalityEntry) int { return cmp.Compare(a.value, b.value) })}
	for i, entry := range c.entries {
		if i == 0 || uint64(entry.value-c.windows[len(c.windows)-1].base) >= windowSize {
			c.windows = append(c.windows, cardinalityWindow{base: entry.value, first: i})
		}
		window := &c.windows[len(c.windows)-1]
		window.mask |= 1 << uint64(entry.value-window.base)
		c.set = append(c.set, blocks.Range{Min: entry.value, Max: entry.value})
	}
	c.set = blocks.Normalize(c.set)
	c.outside = c.set.Complement()
	return c
}

// windowsOf returns the windows that the bounds of x reach.
func (c *cardinalityCover) windowsOf(s *fd.Store, x fd.Occurrence) []cardinalityWindow {
	if len(c.windows) <= 1 {
		return c.windows
	}
	compare := func(w cardinalityWindow, value int64) int { return cmp.Compare(w.base, value) }
	first, _ := slices.BinarySearchFunc(c.windows, s.Min(x), compare)
	end, _ := slices.BinarySearchFunc(c.windows, s.Max(x)+1, compare)
	return c.windows[max(first-1, 0):end]
}

// read returns the window's values that x can take.
func (w *cardinalityWindow) read(s *fd.Store, x fd.Occurrence) uint64 {
	return s.Bits(x, w.base) & w.mask
}

// index returns the index of the lowest value in word.
func (w *cardinalityWindow) index(word uint64) int {
	return w.first + bits.OnesCount64(w.mask&(word&-word-1))
}
