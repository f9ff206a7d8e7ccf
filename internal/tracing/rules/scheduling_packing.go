package rules

import (
	"math/big"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// packing tests each bin's load, their total, and a lower bound on the number of bins.
func (r *reader) packing(places []operand, weights, ids []int64, loads []operand) {
	total := int64(0)
	for _, weight := range weights {
		if r.expect(weight >= 0) {
			total = plus(total, weight)
		}
	}
	if !r.expect(len(places) == len(weights) && total <= blocks.MaxValue && blocks.Values(ids...).Size() == int64(len(ids))) {
		return
	}
	r.limit(blocks.Values(ids...), places...)
	r.limit(blocks.Interval(0, total), loads...)
	r.require(func(b *box) bool {
		var least, most, capacity int64
		rooms := make([]int64, len(ids))
		for k, id := range ids {
			packed, candidates := int64(0), []int64(nil)
			for i, place := range places {
				b.work--
				if b.fixed(place) && b.can(place, id) {
					packed += weights[i]
				} else if b.can(place, id) {
					candidates = append(candidates, weights[i])
				}
			}
			if !canWeigh(b, packed, candidates, b.sets[loads[k]]) {
				return false
			}
			least, most = plus(least, max(packed, b.min(loads[k]))), plus(most, b.max(loads[k]))
			rooms[k], capacity = b.max(loads[k])-packed, max(capacity, b.max(loads[k]))
		}
		// With all bins as large as the largest, what one lacks is an item in it.
		sizes := each(rooms, func(room int64) int64 { return capacity - room })
		for i, place := range places {
			if !b.fixed(place) {
				sizes = append(sizes, weights[i])
			}
		}
		return least <= total && total <= most && canPack(b, sizes, capacity, int64(len(ids)))
	})
}

// canWeigh reports whether some of candidates bring packed to one of loads.
func canWeigh(b *box, packed int64, candidates []int64, loads blocks.Set) bool {
	const heaviest = 1 << 20 // Beyond this, only the extremes are tried.
	all := int64(0)
	for _, weight := range candidates {
		all += weight
	}
	loads = loads.Intersect(blocks.Interval(packed, packed+all))
	if len(loads) == 0 || loads.Min() == packed || loads.Max() == packed+all || all > heaviest {
		return len(loads) > 0
	}
	sums, shifted := big.NewInt(1), new(big.Int)
	for _, weight := range candidates {
		sums.Or(sums, shifted.Lsh(sums, uint(weight)))
		b.work -= len(sums.Bits())
	}
	for load := range loads.All() {
		b.work--
		if sums.Bit(int(load-packed)) == 1 {
			return true
		}
	}
	return false
}

// canPack gives each large item a bin. Then, for each small size, it leaves out the
// smaller items, and lets those that no item of that size can join fill their bins.
func canPack(b *box, sizes []int64, capacity, bins int64) bool {
	small := slices.DeleteFunc(slices.Clone(sizes), func(size int64) bool { return size > capacity/2 })
	if int64(len(sizes)-len(small)) > bins {
		return false
	}
	slices.Sort(small)
	for _, least := range slices.Compact(small) {
		needed := int64(0)
		for _, size := range sizes {
			b.work--
			if size > capacity-least {
				needed = plus(needed, capacity)
			} else if size >= least {
				needed = plus(needed, size)
			}
		}
		if needed > times(capacity, bins) {
			return false
		}
	}
	return true
}

func numbers(first int64, count int) []int64 {
	all := make([]int64, count)
	for i := range all {
		all[i] = first + int64(i)
	}
	return all
}
