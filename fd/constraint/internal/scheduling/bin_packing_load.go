package scheduling

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

const (
	packingPacked fd.Method = iota
	packingPossible
	packingTotalRaise
	packingTotalLower
	packingEliminate
	packingCommit
	packingKnapsackRaise
	packingKnapsackLower
	packingKnapsackEliminate
	packingKnapsackCommit
	packingLowerBound
)

var binPackingType = &fd.DemonType{Name: "bin_packing", Cost: fd.Expensive, Methods: []fd.Rule{
	packingPacked:            {Name: "packed_load", Sentence: "A load is at least the weight of the items that are in the bin."},
	packingPossible:          {Name: "possible_load", Sentence: "A load is at most the weight of the items that can be in the bin."},
	packingTotalRaise:        {Name: "raise_to_total", Sentence: "A bin takes the weight that the others cannot."},
	packingTotalLower:        {Name: "lower_to_total", Sentence: "A bin takes at most the weight that the others leave."},
	packingEliminate:         {Name: "eliminate_item", Sentence: "An item stays out of a bin that it would overfill."},
	packingCommit:            {Name: "commit_item", Sentence: "An item goes into a bin that cannot reach its load without it."},
	packingKnapsackRaise:     {Name: "knapsack_raise_load", Sentence: "The least load rises past sums that no choice of items makes."},
	packingKnapsackLower:     {Name: "knapsack_lower_load", Sentence: "The greatest load falls past sums that no choice of items makes."},
	packingKnapsackEliminate: {Name: "knapsack_eliminate_item", Sentence: "An item stays out of a bin if no choice of items with it makes the load."},
	packingKnapsackCommit:    {Name: "knapsack_commit_item", Sentence: "An item goes into a bin if no choice of items without it makes the load."},
	packingLowerBound:        {Name: "too_few_bins", Sentence: "The items that are left need more bins than there are."},
}}

// binPacking is Shaw, "A constraint for bin packing" (CP 2004). The costly rules
// wait for the cheap ones to settle, and then look only at the bins that have changed.
type binPacking struct {
	items []packingItem // Heaviest first, without those that weigh nothing.
	bins  []packingBin  // By id.
	total int64

	// Scratch for one run.
	loose     []int64 // The weights of the items that have no bin yet.
	sizes     []int64
	narrowed  bool
	threshold int64 // At which the bound on the number of bins failed.
}

type packingItem struct {
	place  fd.Occurrence
	weight int64
}

type packingBin struct {
	id   int64
	load fd.Occurrence
	seen fd.Cell // How much freedom it had when the knapsack rules last found nothing.

	// As the round began.
	packed, possible int64
	low, high        int64         // Of the load.
	candidates       []packingItem // Heaviest first.
}

func (d *binPacking) Filter(s *fd.Store) fd.Result {
	d.narrowed = false
	d.survey(s)
	if !d.boundLoads(s) || !d.placeItems(s) {
		return fd.Fail
	}
	switch {
	case d.narrowed:
		return fd.Again
	case len(d.loose) == 0:
		return fd.Entail
	}
	if result := d.knapsacks(s); result != fd.Delay {
		return result
	}
	if d.needsMoreBins() {
		return s.Fail(packingLowerBound)
	}
	return fd.Delay
}

// binOf finds a bin by its id, at once if the ids have no gaps.
func (d *binPacking) binOf(id int64) *packingBin {
	if k := id - d.bins[0].id; k < int64(len(d.bins)) && d.bins[k].id == id {
		return &d.bins[k]
	}
	k, _ := slices.BinarySearchFunc(d.bins, id, func(bin packingBin, id int64) int { return cmp.Compare(bin.id, id) })
	return &d.bins[k]
}

func (d *binPacking) survey(s *fd.Store) {
	for k := range d.bins {
		bin := &d.bins[k]
		bin.packed, bin.possible, bin.candidates = 0, 0, bin.candidates[:0]
	}
	d.loose = d.loose[:0]
	for _, item := range d.items {
		if s.Fixed(item.place) {
			bin := d.binOf(s.Min(item.place))
			bin.packed, bin.possible = bin.packed+item.weight, bin.possible+item.weight
			continue
		}
		d.loose = append(d.loose, item.weight)
		for base := s.Min(item.place); base != blocks.Sup; base = s.Next(item.place, base+64) {
			for word := s.Bits(item.place, base); word != 0; word &= word - 1 {
				bin := d.binOf(base + int64(bits.TrailingZeros64(word)))
				bin.possible, bin.candidates = bin.possible+item.weight, append(bin.candidates, item)
			}
		}
	}
}

// boundLoads sets narrowed only for what its own next round could build on.
func (d *binPacking) boundLoads(s *fd.Store) bool {
	// Past twice the total, a sum decides the same whatever it is.
	least, most, enough := int64(0), int64(0), 2*d.total+1
	for k := range d.bins {
		bin := &d.bins[k]
		if !s.SetMin(bin.load, bin.packed, d.about(packingPacked, k, 0)) || !s.SetMax(bin.load, bin.possible, d.about(packingPossible, k, 0)) {
			return false
		}
		bin.low, bin.high = s.Min(bin.load), s.Max(bin.load)
		least, most = min(least+bin.low, enough), min(most+bin.high, enough)
	}
	for k := range d.bins {
		bin := &d.bins[k]
		low, high := d.total-most+bin.high, d.total-least+bin.low
		if low > s.Min(bin.load) || high < s.Max(bin.load) {
			d.narrowed = true
			if !s.SetMin(bin.load, low, d.about(packingTotalRaise, k, 0)) || !s.SetMax(bin.load, high, d.about(packingTotalLower, k, 0)) {
				return false
			}
		}
	}
	return true
}

func (d *binPacking) placeItems(s *fd.Store) bool {
	for k := range d.bins {
		bin := &d.bins[k]
		room, spare := s.Max(bin.load)-bin.packed, bin.possible-s.Min(bin.load)
		for c, item := range bin.candidates {
			if item.weight <= min(room, spare) {
				break
			}
			d.narrowed = true
			if item.weight > room && !s.Remove(item.place, bin.id, d.about(packingEliminate, k, c)) ||
				item.weight > spare && !s.Fix(item.place, bin.id, d.about(packingCommit, k, c)) {
				return false
			}
		}
	}
	return true
}

// about gives a method the index of a bin, and of one of its candidates.
func (d *binPacking) about(method fd.Method, bin, candidate int) fd.Method {
	return method.With(candidate*len(d.bins) + bin)
}
