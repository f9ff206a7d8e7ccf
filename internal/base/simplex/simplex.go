// Package simplex proves that linear constraints have no solution, even in fractions.
//
// The dual simplex method, in floating point, finds multipliers under which the rows add up to something false
// (Farkas's lemma). They are then rounded and checked in exact integers, so rounding can lose a proof but never make one.
package simplex

import (
	"context"
	"math"

	"github.com/demonscope/demonscope/internal/base/exact"
)

// A Range is the integers from Min to Max. Those of a row may be [math.MinInt64] and [math.MaxInt64], for no bound.
type Range struct{ Min, Max int64 }

// A Term is a coefficient times the variable with some index.
type Term struct {
	Coefficient int64
	Variable    int
}

// A Row keeps a sum within a range.
type Row struct {
	Terms []Term
	Range
}

// Share returns the most that the row allows its sum to be, once it is multiplied. It fails if there is no such bound.
func (r *Row) Share(multiplier int64) (int64, bool) {
	bound := r.Max
	if multiplier < 0 {
		bound = r.Min
	}
	if multiplier != 0 && (bound == math.MinInt64 || bound == math.MaxInt64) {
		return 0, false
	}
	return exact.Mul(multiplier, bound)
}

// A Proof has a multiplier for each row. The rows' shares add up to less than Least, which is
// the least that the same sum can be within the variables' ranges.
type Proof struct {
	Multipliers []int64
	Least       int64
}

const (
	maxCells  = 1 << 24
	tolerance = 1e-7
	noise     = 1e-10
)

// Refute returns nil if it finds no proof, which it does not seek for a very large problem.
func Refute(ctx context.Context, variables []Range, rows []Row) *Proof {
	if len(rows) == 0 || len(rows)*len(variables) > maxCells {
		return nil
	}
	t := newTableau(variables, rows)
	for pivots := 0; pivots < 10*(len(rows)+len(variables)) && ctx.Err() == nil; pivots++ {
		row, target := t.mostViolated()
		if row < 0 {
			return nil
		}
		column := t.entering(row, target)
		if column < 0 {
			return prove(variables, rows, t.multipliers(row))
		}
		t.pivot(row, column, target)
	}
	return nil
}

// A tableau has each basic unknown as a sum of the others. The unknowns are the variables, and after them the sums of the rows.
type tableau struct {
	cells            [][]float64
	basic, nonbasic  []int
	low, high, value []float64
	// costs belong to the columns. They are arbitrary, and only keep the method from going round in circles.
	costs []float64
	// norms are the squared lengths of the rows. A violation counts for more in a short row, which takes far fewer pivots.
	norms   []float64
	nonzero []int
}

func newTableau(variables []Range, rows []Row) *tableau {
	t := &tableau{}
	add := func(r Range, value float64) int {
		t.low, t.high, t.value = append(t.low, float64(r.Min)), append(t.high, float64(r.Max)), append(t.value, value)
		return len(t.value) - 1
	}
	for i, r := range variables {
		_, scattered := math.Modf(float64(i) * math.Phi)
		t.nonbasic, t.costs = append(t.nonbasic, add(r, float64(r.Min))), append(t.costs, 1+scattered)
	}
	for _, r := range rows {
		cells, sum := make([]float64, len(variables)), 0.0
		for _, term := range r.Terms {
			cells[term.Variable] += float64(term.Coefficient)
			sum += float64(term.Coefficient) * t.value[term.Variable]
		}
		norm := 1.0
		for _, cell := range cells {
			norm += cell * cell
		}
		t.norms = append(t.norms, norm)
		t.cells, t.basic = append(t.cells, cells), append(t.basic, add(r.Range, sum))
	}
	return t
}

// mostViolated returns a row, or -1, and the bound that its unknown is beyond.
func (t *tableau) mostViolated() (row int, target float64) {
	row, worst := -1, 0.0
	for i, x := range t.basic {
		nearest := min(max(t.value[x], t.low[x]), t.high[x])
		if excess := math.Abs(t.value[x] - nearest); excess > 10*tolerance && excess*excess/t.norms[i] > worst {
			row, target, worst = i, nearest, excess*excess/t.norms[i]
		}
	}
	return row, target
}

// entering returns the cheapest column that can move a row towards its target, or -1.
func (t *tableau) entering(row int, target float64) int {
	column, cheapest, rises := -1, math.Inf(1), target > t.value[t.basic[row]]
	for j, a := range t.cells[row] {
		if math.Abs(a) < tolerance {
			continue
		}
		x, up := t.nonbasic[j], a > 0 == rises
		if ratio := (math.Abs(t.costs[j]) + tolerance) / math.Abs(a); ratio < cheapest && (up && t.value[x] < t.high[x] || !up && t.value[x] > t.low[x]) {
			column, cheapest = j, ratio
		}
	}
	return column
}

func (t *tableau) pivot(row, column int, target float64) {
	leaving, entering, own := t.basic[row], t.nonbasic[column], t.cells[row]
	a := own[column]
	step := (target - t.value[leaving]) / a
	t.value[leaving], t.value[entering] = target, t.value[entering]+step
	t.basic[row], t.nonbasic[column], own[column], t.nonzero = entering, leaving, -1, t.nonzero[:0]
	t.norms[row] = 1
	for j, cell := range own {
		own[j] = 0
		if math.Abs(cell) > noise {
			own[j], t.nonzero = -cell/a, append(t.nonzero, j)
			t.norms[row] += own[j] * own[j]
		}
	}
	for i, cells := range t.cells {
		if i != row && cells[column] != 0 {
			t.value[t.basic[i]] += cells[column] * step
			t.norms[i] = max(t.norms[i]+t.substitute(cells, own, column), 1)
		}
	}
	t.substitute(t.costs, own, column)
}

// substitute puts the pivot's row in the place of a column, and returns what that adds to the squared length.
func (t *tableau) substitute(cells, own []float64, column int) (growth float64) {
	factor := cells[column]
	cells[column], growth = 0, -factor*factor
	for _, j := range t.nonzero {
		cell := cells[j] + factor*own[j]
		if math.Abs(cell) < noise { // Or the tableau fills up with what should have cancelled.
			cell = 0
		}
		growth, cells[j] = growth+cell*cell-cells[j]*cells[j], cell
	}
	return growth
}

// multipliers returns the combination of the given rows that a row of the tableau is, up to its sign.
func (t *tableau) multipliers(row int) []float64 {
	all := make([]float64, len(t.value))
	all[t.basic[row]] = 1
	for j, a := range t.cells[row] {
		if math.Abs(a) >= tolerance {
			all[t.nonbasic[j]] = -a
		}
	}
	return all[len(t.nonbasic):]
}
