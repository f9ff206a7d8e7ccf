package rules

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// counting reads t if it is of this family, and reports whether it is.
func (r *reader) counting(name string, t blocks.Term) (known bool) {
	arg := func(i int) blocks.Term { return r.arg(t, i) }
	switch name {
	case "all_different", "all_distinct", "fzn_all_different_int":
		r.different(r.list(arg(1)), nil)
	case "all_different_except_0", "all_distinct_except_0", "fzn_alldifferent_except_0":
		r.different(r.list(arg(1)), blocks.Values(0))
	case "all_distinct_except", "fzn_alldifferent_except":
		r.different(r.list(arg(1)), r.set(arg(2)))
	case "nvalue", "fzn_nvalue":
		r.distinctValues(r.operand(arg(1)), r.list(arg(2)))
	case "among", "fzn_among":
		r.among(r.operand(arg(1)), r.list(arg(2)), r.set(arg(3)))
	case "count":
		r.count(r.operand(arg(1)), r.list(arg(2)), r.relation(arg(3).Name()), r.operand(arg(4)))
	case "fzn_count_eq", "fzn_count_neq", "fzn_count_leq", "fzn_count_lt", "fzn_count_geq", "fzn_count_gt":
		// The name has the limit on the left.
		relation := r.relation(strings.TrimPrefix(name, "fzn_count_"))
		r.count(r.operand(arg(2)), r.list(arg(1)), relation.flipped(), r.operand(arg(3)))
	case "global_cardinality":
		xs, cover, counts := r.list(arg(1)), r.values(r.column(arg(2), 1)), r.list(r.column(arg(2), 2))
		r.cardinality(xs, cover, counts, counts, true)
		if cost, given := r.option(t, 3, "cost"); given {
			r.cardinalityCost(xs, cover, r.operand(r.arg(cost, 1)), each(r.items(r.arg(cost, 2)), r.values))
		}
	case "fzn_global_cardinality", "fzn_global_cardinality_closed", "fzn_global_cardinality_low_up", "fzn_global_cardinality_low_up_closed":
		r.cardinality(r.list(arg(1)), r.values(arg(2)), r.list(arg(3)), r.list(arg(len(t.Args()))), strings.HasSuffix(name, "closed"))
	default:
		return false
	}
	return true
}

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
