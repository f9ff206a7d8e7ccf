package sequence

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	tableUpdateRows fd.Method = iota
	tableFilterValues
)

var tableType = &fd.DemonType{Name: "compact_table", Cost: fd.Linear, Methods: []fd.Rule{
	tableUpdateRows:   {Name: "update_rows", Sentence: "Some row of the table must fit the domains."},
	tableFilterValues: {Name: "prune_unsupported", Sentence: "A value must be in a row that still fits the domains."},
}}

// compactTable keeps the rows that fit the domains as a bitset, after Demeulenaere et al.,
// "Compact-Table: efficiently filtering table constraints with reversible sparse bit-sets"
// (CP 2016). It works on the segments of a column where the paper has values, so that
// a range costs no more than an integer. Posting has merged the columns of a repeated variable.
type compactTable struct {
	table   *compiledTable
	xs      []fd.Occurrence
	columns []tableColumnState
	rows    tableRows
	scratch blocks.Set
	posted  []uint64    // The rows that were left after posting.
	denied  []deniedRow // Scratch.
}

type tableColumnState struct {
	*tableColumn
	isConstant bool
	// order has the live segments first: those that meet the domain.
	order []int32
	live  fd.Cell
	size  fd.Cell // Of the domain when last seen, or 0 before the first run.
	// residues has, for each segment, where a row was last found for it.
	residues []int32
}

func (d *compactTable) Filter(s *fd.Store) fd.Result {
	changes, changed := 0, 0
	for i, x := range d.xs {
		c := &d.columns[i]
		size, before := s.Size(x), s.Get(c.size)
		if size == before && size != blocks.Sup {
			continue
		}
		s.Set(c.size, size)
		if before == 0 {
			changes += 2 // No column may be skipped in the first run.
		}
		if d.updateRows(s, c, x) {
			changes, changed = changes+1, i
			if d.rows.isEmpty(s) {
				return s.Fail(tableUpdateRows)
			}
		}
	}
	if changes == 0 {
		return fd.Delay
	}
	unfixed := 0
	for i, x := range d.xs {
		if s.Fixed(x) {
			continue
		}
		// The only column to change has lost no row of the values that it kept.
		if (changes > 1 || i != changed) && !d.filterValues(s, i) {
			return fd.Fail
		}
		if !s.Fixed(x) {
			unfixed++
		}
	}
	return posting.EntailOrDelay(unfixed <= 1)
}

// updateRows drops the rows that x no longer fits, and reports whether there were any.
func (d *compactTable) updateRows(s *fd.Store, c *tableColumnState, x fd.Occurrence) bool {
	before := int(s.Get(c.live))
	live := before
	for i := live - 1; i >= 0; i-- {
		if segment := c.order[i]; !c.meets(s, x, int(segment)) {
			live--
			c.order[i], c.order[live] = c.order[live], segment
		}
	}
	if live == before {
		return false
	}
	s.Set(c.live, int64(live))
	if lost := c.order[live:before]; len(lost) < live && !c.sharesRows {
		return d.rows.drop(s, c.supports, lost)
	}
	return d.rows.keep(s, c.supports, c.order[:live])
}

func (d *compactTable) filterValues(s *fd.Store, column int) bool {
	c := &d.columns[column]
	live := int(s.Get(c.live))
	d.scratch = d.scratch[:0]
	for i := live - 1; i >= 0; i-- {
		if segment := c.order[i]; !d.rows.meets(s, &c.supports[segment], &c.residues[segment]) {
			live--
			c.order[i], c.order[live] = c.order[live], segment
			d.scratch = append(d.scratch, c.segments[segment])
		}
	}
	if len(d.scratch) == 0 {
		return true
	}
	if !s.RemoveSet(d.xs[column:column+1], blocks.Normalize(d.scratch), tableFilterValues) {
		return false
	}
	s.Set(c.live, int64(live))
	s.Set(c.size, s.Size(d.xs[column]))
	return true
}
