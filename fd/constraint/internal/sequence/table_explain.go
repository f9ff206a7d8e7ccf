package sequence

import (
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Info shows the rows that are left, counted from 1.
func (d *compactTable) Info(s *fd.Store, _ fd.Action, info *fd.Info) {
	var rows []int64
	for index := range int32(len(d.rows.order)) {
		for word := d.rows.word(s, index); word != 0; word &= word - 1 {
			rows = append(rows, 64*int64(index)+int64(bits.TrailingZeros64(word))+1)
		}
	}
	info.Add("live_rows", blocks.Values(rows...).Term(), d.xs...)
}

// Explain rules out each row that the action denies. It cites few variables, by
// taking next the one that rules out most of the rows that remain.
func (d *compactTable) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	target := 0
	if action.Method == tableFilterValues {
		target = slices.Index(d.xs, action.Targets[0])
	}
	if because.Learning() && d.posted != nil && d.table.entries.sets == nil && len(d.xs) <= posting.WordSize {
		d.explainByRows(s, action, target, because)
		return
	}
	rows := d.rowsOf(target, func(segment int) bool {
		return action.Method == tableUpdateRows || action.Values.Contains(d.columns[target].segments[segment].Min)
	})
	fitting := make([][]uint64, len(d.xs))
	for i, c := range d.columns {
		fitting[i] = d.rowsOf(i, func(segment int) bool { return c.meets(s, d.xs[i], segment) })
		// Rows that no choice of values could fit need no reason.
		possible := fitting[i]
		if !c.isConstant {
			possible = d.rowsOf(i, func(int) bool { return true })
		}
		for index := range rows {
			rows[index] &= possible[index]
		}
	}
	for {
		best, most := 0, 0
		for i := range fitting {
			count := 0
			for index, word := range rows {
				count += bits.OnesCount64(word &^ fitting[i][index])
			}
			if count > most {
				best, most = i, count
			}
		}
		if most == 0 {
			return
		}
		posting.CiteAbsence(s, because, d.xs[best], d.columns[best].valuesOf(rows, fitting[best]))
		for index := range rows {
			rows[index] &= fitting[best][index]
		}
	}
}

// rowsOf returns the rows of some segments of a column.
func (d *compactTable) rowsOf(column int, wanted func(segment int) bool) []uint64 {
	rows := make([]uint64, len(d.rows.order))
	for segment, support := range d.columns[column].supports {
		if wanted(segment) {
			support.addTo(rows)
		}
	}
	return rows
}

// valuesOf returns what the column allows in those of rows that are not among except.
func (c *tableColumn) valuesOf(rows, except []uint64) (values blocks.Set) {
	for segment, support := range c.supports {
		for i, word := range support.words {
			if index := support.index(i); word&rows[index]&^except[index] != 0 {
				values = append(values, c.segments[segment])
				break
			}
		}
	}
	return blocks.Normalize(values)
}

// A deniedRow is one that an action rules out, with a bit for each column that it does not fit.
type deniedRow struct {
	row     int
	misfits uint64
}

// explainByRows is Explain in time that follows the denied rows, not the table. It needs entries that are all integers.
func (d *compactTable) explainByRows(s *fd.Store, action fd.Action, target int, because *fd.Because) {
	entries, denied := &d.table.entries, d.deniedRows(s, action, target)
	var counts [posting.WordSize]int
	for len(denied) > 0 {
		clear(counts[:len(d.xs)])
		for _, r := range denied {
			for misfits := r.misfits; misfits != 0; misfits &= misfits - 1 {
				counts[bits.TrailingZeros64(misfits)]++
			}
		}
		best := slices.Index(counts[:], slices.Max(counts[:len(d.xs)]))
		if counts[best] == 0 {
			return
		}
		left, cited := denied[:0], int64(blocks.Inf) // Rows that follow each other often have the same entry.
		for _, r := range denied {
			if r.misfits>>best&1 == 0 {
				left = append(left, r)
			} else if value := entries.values[r.row*entries.width+best]; value != cited {
				because.NotEqual(d.xs[best], value)
				cited = value
			}
		}
		denied = left
	}
}

func (d *compactTable) deniedRows(s *fd.Store, action fd.Action, target int) []deniedRow {
	entries, column := &d.table.entries, d.columns[target]
	d.denied = d.denied[:0]
	for segment, support := range column.supports {
		if action.Method == tableFilterValues && !action.Values.Contains(column.segments[segment].Min) {
			continue
		}
		for i, word := range support.words {
			index := int(support.index(i))
			for word &= d.posted[index]; word != 0; word &= word - 1 {
				r := deniedRow{row: index*posting.WordSize + bits.TrailingZeros64(word)}
				for k, value := range entries.values[r.row*entries.width:][:entries.width] {
					if !s.Contains(d.xs[k], value) {
						r.misfits |= 1 << k
					}
				}
				d.denied = append(d.denied, r)
			}
		}
	}
	return d.denied
}
