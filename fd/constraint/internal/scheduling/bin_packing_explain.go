package scheduling

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// contents returns the items that were in a bin as the round began, heaviest first.
func (d *binPacking) contents(s *fd.Store, bin *packingBin) (inside []packingItem) {
	candidates := bin.candidates
	for _, item := range d.items {
		if len(candidates) > 0 && candidates[0] == item {
			candidates = candidates[1:]
		} else if s.Contains(item.place, bin.id) {
			inside = append(inside, item)
		}
	}
	return inside
}

// citeHeaviest cites the first items that together make some weight inside a bin, and some outside it.
func (d *binPacking) citeHeaviest(s *fd.Store, bin *packingBin, inside, outside int64, because *fd.Because) {
	candidates := bin.candidates
	for i := 0; i < len(d.items) && (inside > 0 || outside > 0); i++ {
		switch item := d.items[i]; {
		case len(candidates) > 0 && candidates[0] == item:
			candidates = candidates[1:]
		case !s.Contains(item.place, bin.id):
			if outside > 0 {
				because.NotEqual(item.place, bin.id)
				outside -= item.weight
			}
		case inside > 0:
			because.Equal(item.place, bin.id)
			inside -= item.weight
		}
	}
}

func (d *binPacking) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	bin, candidate := &d.bins[action.Payload%len(d.bins)], action.Payload/len(d.bins)
	// The weight to account for inside the bin and outside it, and the bounds on its load.
	packed, excluded, low, high := bin.packed, d.total-bin.possible, int64(0), d.total
	switch action.Method {
	case packingLowerBound:
		d.explainTooFewBins(s, because)
		return
	case packingTotalRaise, packingTotalLower:
		d.explainOtherBins(action.Method, bin, because)
		return
	case packingPacked:
		excluded = 0
	case packingPossible:
		packed = 0
	case packingEliminate:
		high, excluded = s.Max(bin.load), 0
		packed = high - bin.candidates[candidate].weight + 1
	case packingCommit:
		low, packed = s.Min(bin.load), 0
		excluded = d.total - bin.candidates[candidate].weight - low + 1
	case packingKnapsackRaise:
		low = bin.low
	case packingKnapsackLower:
		high = bin.high
	default:
		low, high = bin.low, bin.high
	}
	d.citeHeaviest(s, bin, packed, excluded, because)
	d.citeLoad(bin, low, high, because)
}

// citeLoad leaves out the bounds that every load has.
func (d *binPacking) citeLoad(bin *packingBin, low, high int64, because *fd.Because) {
	if low > 0 {
		because.AtLeast(bin.load, low)
	}
	if high < d.total {
		because.AtMost(bin.load, high)
	}
}

// explainTooFewBins takes each item out of its bin again, lightest first, and cites
// those without which the bound would let the rest fit. It works on a copy of the demon.
func (d *binPacking) explainTooFewBins(s *fd.Store, because *fd.Because) {
	trial := binPacking{bins: slices.Clone(d.bins), loose: slices.Clone(d.loose)}
	for k := range trial.bins {
		bin := &trial.bins[k]
		inside := d.contents(s, bin)
		for _, item := range slices.Backward(inside) {
			if s.Constant(item.place) {
				continue
			}
			bin.packed, trial.loose = bin.packed-item.weight, append(trial.loose, item.weight)
			if !trial.needsMoreBins() {
				bin.packed, trial.loose = bin.packed+item.weight, trial.loose[:len(trial.loose)-1]
				because.Equal(item.place, bin.id)
			}
		}
		d.citeLoad(bin, 0, bin.high, because)
	}
}

func (d *binPacking) explainOtherBins(method fd.Method, subject *packingBin, because *fd.Because) {
	for k := range d.bins {
		switch bin := &d.bins[k]; {
		case bin == subject:
		case method == packingTotalRaise:
			d.citeLoad(bin, 0, bin.high, because)
		default:
			d.citeLoad(bin, bin.low, d.total, because)
		}
	}
}

// Info shows the bin of the action, or all bins for a rule that is about them all.
func (d *binPacking) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	bins := d.bins[action.Payload%len(d.bins):][:1]
	switch action.Method {
	case packingTotalRaise, packingTotalLower:
		info.Add("total_weight", blocks.Int(d.total), bins[0].load)
	case packingLowerBound:
		large := slices.DeleteFunc(slices.Clone(d.loose), func(weight int64) bool { return weight < d.threshold })
		bins = d.bins
		info.Add("unplaced", fd.ListOf(large), bins[0].load)
	}
	for k := range bins {
		bin := &bins[k]
		inside := d.contents(s, bin)
		load := blocks.Interval(s.Min(bin.load), s.Max(bin.load)).Term()
		info.Add("bin", blocks.Compound("bin", blocks.Int(bin.id), load, packingWeights(inside), packingWeights(bin.candidates)), bin.load)
	}
}

func packingWeights(items []packingItem) blocks.Term {
	weights := make([]int64, len(items))
	for i, item := range items {
		weights[i] = item.weight
	}
	return fd.ListOf(weights)
}
