package rules

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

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
