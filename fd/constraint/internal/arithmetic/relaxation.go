package arithmetic

// When bounds creep, the kernel asks each busy demon for the linear rows that its constraint
// implies, and reasons about those together. This file has the answers.

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/internal/relax"
)

type (
	relaxedRow   = relax.Row[fd.Occurrence]
	relaxedTerm  = relax.Term[fd.Occurrence]
	relaxedBound = relax.Bound[fd.Occurrence]
)

// multipleRow returns the row k·x - y ≤ total.
func multipleRow(k int64, x, y fd.Occurrence, total int64) relaxedRow {
	return relaxedRow{Terms: []relaxedTerm{{Coefficient: k, X: x}, {Coefficient: -1, X: y}}, Total: total}
}

func asEquation(row relaxedRow) relaxedRow {
	row.Equal = true
	return row
}

// given makes rows rest on some more bounds.
func given(bounds []relaxedBound, rows ...relaxedRow) []relaxedRow {
	for i := range rows {
		rows[i].Given = slices.Concat(rows[i].Given, bounds)
	}
	return rows
}

// Relax serves every demon that embeds a linearForm.
func (f *linearForm) Relax(*fd.Store) []relaxedRow {
	if f.relation == posting.NotEqual {
		return nil
	}
	row := relaxedRow{Total: f.total, Equal: f.relation == posting.Equal}
	for _, a := range f.addends {
		row.Terms = append(row.Terms, relaxedTerm{Coefficient: a.coefficient, X: a.x})
	}
	return []relaxedRow{row}
}

func (d *binaryLessEqual) Relax(*fd.Store) []relaxedRow {
	return []relaxedRow{relax.Difference(d.x, d.y, d.offset)}
}

func (d *binaryEqual) Relax(*fd.Store) []relaxedRow {
	return []relaxedRow{asEquation(relax.Difference(d.x, d.y, d.offset))}
}

// Relax gives the rows of the side that the truth has chosen.
func (d *reified) Relax(s *fd.Store) []relaxedRow {
	if !s.Fixed(d.Truth) || d.released(s) {
		return nil
	}
	side, relaxes := d.sides[s.Min(d.Truth)].(interface{ Relax(*fd.Store) []relaxedRow })
	if !relaxes {
		return nil
	}
	return given(relax.Fixed(d.Truth, s.Min(d.Truth)), side.Relax(s)...)
}

func (d *reifiedEqual) Relax(s *fd.Store) []relaxedRow { return d.reified.Relax(s) }

// Relax has the magnitude at least x and -x, and equal to one of them once the sign is known.
func (d *abs) Relax(s *fd.Store) []relaxedRow {
	rows := []relaxedRow{multipleRow(1, d.x, d.magnitude, 0), multipleRow(-1, d.x, d.magnitude, 0)}
	switch {
	case s.Min(d.x) >= 0:
		rows = append(rows, given([]relaxedBound{{X: d.x}}, multipleRow(1, d.magnitude, d.x, 0))...)
	case s.Max(d.x) <= 0:
		rows = append(rows, given([]relaxedBound{{X: d.x, Upper: true}}, asEquation(rows[1]))...)
	}
	return rows
}

// Relax has the result go as far as each operand, and equal the only one that can go as far as it must.
func (d *extremum) Relax(s *fd.Store) (rows []relaxedRow) {
	mustReach, _ := d.bounds(s, d.result)
	isMaximum := d.sign > 0
	fallShort := []relaxedBound{{X: d.result, Upper: !isMaximum, Value: d.sign * mustReach}}
	var candidates []fd.Occurrence
	for _, x := range d.xs {
		if isMaximum {
			rows = append(rows, relax.Difference(x, d.result, 0))
		} else {
			rows = append(rows, relax.Difference(d.result, x, 0))
		}
		if _, canReach := d.bounds(s, x); canReach >= mustReach {
			candidates = append(candidates, x)
		} else {
			fallShort = append(fallShort, relaxedBound{X: x, Upper: isMaximum, Value: d.sign * canReach})
		}
	}
	if len(candidates) == 1 && mustReach != blocks.Inf {
		rows = append(rows, given(fallShort, asEquation(relax.Difference(d.result, candidates[0], 0)))...)
	}
	return rows
}

// Relax gives the rows of a minimum or maximum, or of a function that a fixed operand makes linear.
func (d *function) Relax(s *fd.Store) []relaxedRow {
	x, y, z := d.xs[0], d.xs[1], d.xs[2]
	switch {
	case d.op == maxOperation:
		return (&extremum{result: z, xs: d.xs[:2], sign: 1}).Relax(s)
	case d.op == minOperation:
		return (&extremum{result: z, xs: d.xs[:2], sign: -1}).Relax(s)
	case d.op == timesOperation && s.Fixed(x):
		x, y = y, x
	case !s.Fixed(y):
		return nil
	}
	return given(relax.Fixed(y, s.Min(y)), d.op.relaxed(s, x, s.Min(y), z)...)
}

// relaxed returns the rows of z = x op k.
func (op *operation) relaxed(s *fd.Store, x fd.Occurrence, k int64, z fd.Occurrence) []relaxedRow {
	// remainder returns the rows which keep x - k·z within low..high.
	remainder := func(low, high int64) []relaxedRow {
		return []relaxedRow{multipleRow(k, z, x, -low), {Terms: []relaxedTerm{{Coefficient: 1, X: x}, {Coefficient: -k, X: z}}, Total: high}}
	}
	switch most := max(k, -k) - 1; {
	case op == timesOperation:
		return []relaxedRow{asEquation(multipleRow(k, x, z, 0))}
	case k == 0:
	case op == modOperation || op == remOperation:
		congruence := asEquation(relax.Difference(x, z, 0))
		congruence.Modulus = k
		return []relaxedRow{congruence}
	case op == divOperation && k > 0:
		return remainder(0, most)
	case op == divOperation:
		return remainder(-most, 0)
	case op == quoOperation && s.Min(x) >= 0:
		return given([]relaxedBound{{X: x}}, remainder(0, most)...)
	case op == quoOperation && s.Max(x) <= 0:
		return given([]relaxedBound{{X: x, Upper: true}}, remainder(-most, 0)...)
	case op == quoOperation:
		return remainder(-most, most)
	}
	return nil
}

func (d *element) Relax(s *fd.Store) []relaxedRow { return pickedEntry(s, d.x, d.entries, d.y) }

func (d *variableElement) Relax(s *fd.Store) []relaxedRow { return pickedEntry(s, d.x, d.entries, d.y) }

// pickedEntry equates the result with the entry at a fixed index.
func pickedEntry(s *fd.Store, index fd.Occurrence, entries []fd.Occurrence, result fd.Occurrence) []relaxedRow {
	if !s.Fixed(index) {
		return nil
	}
	return given(relax.Fixed(index, s.Min(index)), asEquation(relax.Difference(result, entries[s.Min(index)-1], 0)))
}
