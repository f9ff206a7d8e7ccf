package rules

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// mostDistinct returns how many different values xs can take. One with a value for each of them always finds its own.
func mostDistinct(b *box, xs []operand) int {
	var options [][]int
	numbers := map[int64]int{}
	for _, x := range xs {
		if b.sets[x].Size() >= int64(len(xs)) {
			continue
		}
		var own []int
		for value := range b.sets[x].All() {
			if _, known := numbers[value]; !known {
				numbers[value] = len(numbers)
			}
			own = append(own, numbers[value])
		}
		options = append(options, own)
	}
	placed, _ := assign(b, options, slices.Repeat([]int64{1}, len(numbers)))
	return placed + len(xs) - len(options)
}

// different needs a matching of those operands that cannot take an exception.
func (r *reader) different(xs []operand, except blocks.Set) {
	r.limit(except, repeated(xs)...)
	r.require(func(b *box) bool {
		bound := slices.DeleteFunc(slices.Clone(xs), func(x operand) bool { return meet(b.sets[x], except) })
		return mostDistinct(b, bound) == len(bound)
	})
}

// distinctValues needs a count between some disjoint domains and a largest matching.
func (r *reader) distinctValues(n operand, list []operand) {
	xs := slices.Compact(slices.Sorted(slices.Values(list)))
	r.require(func(b *box) bool {
		var taken blocks.Set
		fewest := int64(0)
		for _, x := range slices.SortedFunc(slices.Values(xs), func(x, y operand) int { return cmp.Compare(b.sets[x].Size(), b.sets[y].Size()) }) {
			b.work -= len(taken)
			if !meet(b.sets[x], taken) {
				taken, fewest = taken.Union(b.sets[x]), fewest+1
			}
		}
		return len(b.within(n, fewest, int64(mostDistinct(b, xs)))) > 0
	})
}

// tally returns how many of xs must take one of values, and how many can.
func tally(b *box, xs []operand, values blocks.Set) (sure, possible int64) {
	b.work -= len(xs)
	others := values.Complement()
	for _, x := range xs {
		if meet(b.sets[x], values) {
			possible++
			if !meet(b.sets[x], others) {
				sure++
			}
		}
	}
	return sure, possible
}

func (r *reader) among(n operand, xs []operand, values blocks.Set) {
	r.require(func(b *box) bool {
		sure, possible := tally(b, xs, values)
		return len(b.within(n, sure, possible)) > 0
	})
}

// count tries one counted value from each stretch that no domain tells apart.
func (r *reader) count(value operand, xs []operand, holds relation, limit operand) {
	r.require(func(b *box) bool {
		var edges []int64
		for _, x := range append(xs[:len(xs):len(xs)], value) {
			for _, r := range b.sets[x] {
				edges = append(edges, r.Min, r.Max+1)
			}
		}
		slices.Sort(edges)
		return slices.ContainsFunc(slices.Compact(edges), func(v int64) bool {
			if !b.can(value, v) {
				return false
			}
			sure, possible := tally(b, xs, blocks.Values(v))
			return holds&(when(sure < b.max(limit), less)|when(possible > b.min(limit), greater)|when(len(b.within(limit, sure, possible)) > 0, equal)) != 0
		})
	})
}

// cardinality needs one assignment within the counts' maxima, and one that reaches their minima.
// Where lows and highs have the same operand, that is the count.
func (r *reader) cardinality(xs []operand, cover []int64, lows, highs []operand, closed bool) {
	covered := blocks.Values(cover...)
	if !r.expect(len(lows) == len(cover) && len(highs) == len(cover) && covered.Size() == int64(len(cover))) {
		return
	} else if closed {
		r.limit(covered, xs...)
	}
	uncovered := covered.Complement()
	r.require(func(b *box) bool {
		least, most, needed := make([]int64, len(cover)), make([]int64, len(cover)), int64(0)
		for k, value := range cover {
			sure, possible := tally(b, xs, blocks.Values(value))
			counts := blocks.Interval(max(sure, b.min(lows[k])), min(possible, b.max(highs[k])))
			if lows[k] == highs[k] {
				counts = counts.Intersect(b.sets[lows[k]])
			}
			if len(counts) == 0 {
				return false
			}
			least[k], most[k], needed = counts.Min(), counts.Max(), needed+counts.Min()
		}
		var all, confined [][]int
		for _, x := range xs {
			var options []int
			for k, value := range cover {
				if b.can(x, value) {
					options = append(options, k)
				}
			}
			all = append(all, options)
			if !meet(b.sets[x], uncovered) {
				confined = append(confined, options)
			}
		}
		housed, _ := assign(b, confined, most)
		supplied, _ := assign(b, all, least)
		return housed == len(confined) && int64(supplied) == needed
	})
}

// cardinalityCost needs the total to be the sum of each operand's cost for its value, once all are fixed.
func (r *reader) cardinalityCost(xs []operand, cover []int64, total operand, costs [][]int64) {
	r.expect(len(costs) == len(xs) && !slices.ContainsFunc(costs, func(row []int64) bool { return len(row) != len(cover) }))
	r.require(func(b *box) bool {
		sum := new(big.Int)
		for i, x := range xs {
			if !b.fixed(x) {
				return true
			}
			sum.Add(sum, big.NewInt(costs[i][slices.Index(cover, b.min(x))]))
		}
		return sum.IsInt64() && b.can(total, sum.Int64())
	})
}
