package scheduling

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// packingMaxSteps is roughly how much work a run does before it lets the kernel cancel it.
const packingMaxSteps = 1 << 20

// knapsacks reasons about the sums that each bin's candidates can make.
func (d *binPacking) knapsacks(s *fd.Store) fd.Result {
	steps := 0
	for k := range d.bins {
		bin := &d.bins[k]
		freedom := bin.possible - bin.packed + bin.high - bin.low
		if len(bin.candidates) == 0 || freedom == s.Get(bin.seen) {
			continue
		}
		if steps > packingMaxSteps {
			return fd.Again
		}
		steps += len(bin.candidates) * len(bin.candidates)
		if !d.knapsackLoad(s, k) || !d.knapsackItems(s, k) {
			return fd.Fail
		}
		if !d.narrowed {
			s.Set(bin.seen, freedom)
		}
	}
	if d.narrowed {
		return fd.Again
	}
	return fd.Delay
}

func (d *binPacking) knapsackLoad(s *fd.Store, k int) bool {
	bin := &d.bins[k]
	all := packingChoice{bin.candidates, len(bin.candidates), bin.possible - bin.packed}
	if _, above, found := all.gap(bin.low-bin.packed, bin.low-bin.packed); found {
		d.narrowed = true
		if !s.SetMin(bin.load, bin.packed+above, d.about(packingKnapsackRaise, k, 0)) {
			return false
		}
	}
	if below, _, found := all.gap(bin.high-bin.packed, bin.high-bin.packed); found {
		d.narrowed = true
		return s.SetMax(bin.load, bin.packed+below, d.about(packingKnapsackLower, k, 0))
	}
	return true
}

func (d *binPacking) knapsackItems(s *fd.Store, k int) bool {
	bin := &d.bins[k]
	low, high := bin.low-bin.packed, bin.high-bin.packed
	if high-low+1 >= bin.candidates[0].weight {
		return true // No step from one sum to the next can jump the load's range.
	}
	var cannotJoin, cannotLeave bool
	for c, item := range bin.candidates {
		if c == 0 || item.weight != bin.candidates[c-1].weight {
			others := packingChoice{bin.candidates, c, bin.possible - bin.packed - item.weight}
			_, _, cannotJoin = others.gap(low-item.weight, high-item.weight)
			_, _, cannotLeave = others.gap(low, high)
		}
		d.narrowed = d.narrowed || cannotJoin || cannotLeave
		if cannotJoin && !s.Remove(item.place, bin.id, d.about(packingKnapsackEliminate, k, c)) ||
			cannotLeave && !s.Fix(item.place, bin.id, d.about(packingKnapsackCommit, k, c)) {
			return false
		}
	}
	return true
}

// A packingChoice is some items to choose from, heaviest first, less the one at
// an index, which may lie past the end.
type packingChoice struct {
	items   []packingItem
	without int
	total   int64
}

func (c *packingChoice) weight(i int) int64 {
	if i >= c.without {
		i++
	}
	return c.items[i].weight
}

// gap looks for two sums of items that lie on either side of low..high, with no
// sum between them. It is Shaw's NoSum: linear, and so not sure to find them.
func (c *packingChoice) gap(low, high int64) (below, above int64, found bool) {
	if low <= 0 || high >= c.total {
		return 0, 0, false
	}
	edge := len(c.items) - 1
	if c.without < len(c.items) {
		edge--
	}
	// The sum below is of the count heaviest items and of those after edge. The
	// sum above is of the count+1 items that end at edge.
	var heavy, light int64
	for ; light+c.weight(edge) < low; edge-- {
		light += c.weight(edge)
	}
	above = c.weight(edge)
	for count := 1; above <= high; count++ {
		if heavy += c.weight(count - 1); heavy >= low {
			return 0, 0, false
		}
		edge++
		light, above = light-c.weight(edge), above+c.weight(edge)
		for heavy+light >= low {
			edge++
			light, above = light-c.weight(edge), above+c.weight(edge)-c.weight(edge-count-1)
		}
	}
	return heavy + light, above, true
}

// needsMoreBins applies the bound L2 of Martello and Toth, "Lower bounds and
// reduction procedures for the bin packing problem" (1990). All bins are made as
// large as the largest, and what each then cannot offer becomes one more item.
func (d *binPacking) needsMoreBins() bool {
	capacity, count := int64(0), int64(len(d.bins))
	for k := range d.bins {
		capacity = max(capacity, d.bins[k].high)
	}
	if posting.Times(capacity, count) == blocks.Sup {
		return false
	}
	d.sizes = append(d.sizes[:0], d.loose...)
	for k := range d.bins {
		if size := d.bins[k].packed + capacity - d.bins[k].high; size > 0 {
			d.sizes = append(d.sizes, size)
		}
	}
	slices.Sort(d.sizes)
	split, _ := slices.BinarySearch(d.sizes, capacity/2+1)
	small, large := d.sizes[:split], d.sizes[split:]
	d.threshold = capacity/2 + 1
	if int64(len(large)) > count {
		return true
	}
	// Each large item takes a bin. The small ones from a threshold up must fit
	// into the empty bins, and beside the large ones that leave that much.
	room := (count - int64(len(large))) * capacity
	for _, size := range slices.Backward(small) {
		for ; len(large) > 0 && large[0]+size <= capacity; large = large[1:] {
			room += capacity - large[0]
		}
		if room -= size; room < 0 {
			d.threshold = size
			return true
		}
	}
	return false
}
