package rules

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// element needs an index whose entry shares a value with the result.
func (r *reader) element(index operand, entries []operand, result operand) {
	r.limit(blocks.Interval(1, int64(len(entries))), index)
	r.impliesCall(result, "element", append([]operand{index}, entries...))
	r.require(func(b *box) bool {
		b.work -= len(entries)
		for i := range b.sets[index].All() {
			entry := entries[i-1]
			if entry == index || result == index {
				if b.can(entry, i) && b.can(result, i) {
					return true
				}
			} else if meet(b.sets[entry], b.sets[result]) {
				return true
			}
		}
		return false
	})
}

// extremum needs an operand that can equal the result with none of the others beyond it.
func (r *reader) extremum(result operand, xs []operand, greatest bool) {
	r.impliesExtremum(result, xs, greatest)
	r.require(func(b *box) bool {
		low, high := int64(blocks.MinValue), int64(blocks.MaxValue)
		for _, x := range xs {
			if greatest {
				low = max(low, b.min(x))
			} else {
				high = min(high, b.max(x))
			}
		}
		results := b.within(result, low, high)
		return slices.ContainsFunc(xs, func(x operand) bool { return meet(b.sets[x], results) })
	})
}

func (r *reader) flatTable(xs []operand, entries []blocks.Term) {
	if r.expect(len(xs) > 0) {
		r.table(xs, slices.Collect(slices.Chunk(entries, len(xs))))
	}
}

// table needs a row that fits. An entry is an integer or a domain.
func (r *reader) table(xs []operand, rows [][]blocks.Term) {
	sets := map[blocks.Term]blocks.Set{}
	for _, row := range rows {
		r.expect(len(row) == len(xs))
		for _, entry := range row {
			if entry.Kind() != blocks.IntTerm {
				sets[entry] = r.set(entry)
			}
		}
	}
	plain := len(sets) == 0 && len(repeated(xs)) == 0
	fits := func(b *box, row []blocks.Term) bool {
		for i, x := range xs {
			if row[i].Kind() == blocks.IntTerm && !b.can(x, row[i].Int()) {
				return false
			}
		}
		if plain {
			return true
		}
		left := slices.Clone(b.sets)
		for i, x := range xs {
			entry, isSet := sets[row[i]]
			if !isSet {
				entry = blocks.Values(row[i].Int())
			}
			if left[x] = left[x].Intersect(entry); len(left[x]) == 0 {
				return false
			}
		}
		return true
	}
	r.require(func(b *box) bool {
		b.work -= len(rows)
		return slices.ContainsFunc(rows, func(row []blocks.Term) bool { return fits(b, row) })
	})
}
