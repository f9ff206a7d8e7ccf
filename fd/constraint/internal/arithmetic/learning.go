package arithmetic

// What the demons of this package offer a search that learns: clauses that can stand in for
// them, and reasons that can wait until a conflict needs them.

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/logic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Clauses ties the truth to one atom. A range with two ends is no atom.
func (d *reifiedRange) Clauses(_ *fd.Store, add func(...fd.Literal)) bool {
	var inside, outside fd.Literal
	switch {
	case d.Min == d.Max:
		inside, outside = fd.Literal{X: d.x, Value: d.Min}, fd.Literal{X: d.x, Relation: fd.NotEqual, Value: d.Min}
	case d.Min == blocks.Inf && d.Max < blocks.MaxValue:
		inside, outside = fd.Literal{X: d.x, Relation: fd.AtMost, Value: d.Max}, fd.Literal{X: d.x, Relation: fd.AtLeast, Value: d.Max + 1}
	case d.Max == blocks.Sup && d.Min > blocks.MinValue:
		inside, outside = fd.Literal{X: d.x, Relation: fd.AtLeast, Value: d.Min}, fd.Literal{X: d.x, Relation: fd.AtMost, Value: d.Min - 1}
	default:
		return false
	}
	if !d.within {
		inside, outside = outside, inside
	}
	add(fd.Literal{X: d.Truth, Value: 0}, inside)
	if !d.Half {
		add(fd.Literal{X: d.Truth, Value: 1}, outside)
	}
	return true
}

// clauses is for a comparison of two Booleans.
func (p offsetPair) clauses(s *fd.Store, holds func(difference int64) bool, add func(...fd.Literal)) bool {
	return logic.AddTruthTable(s, []fd.Occurrence{p.x, p.y}, func(row [3]int64) bool { return holds(row[0] - row[1] - p.offset) }, add)
}

func (c controlled) clauses(s *fd.Store, p offsetPair, holds func(difference int64) bool, add func(...fd.Literal)) bool {
	return logic.AddTruthTable(s, []fd.Occurrence{p.x, p.y, c.Truth}, func(row [3]int64) bool {
		return holds(row[0]-row[1]-p.offset) == (row[2] == 1) || c.Half && row[2] == 0
	}, add)
}

func (d *binaryLessEqual) Clauses(s *fd.Store, add func(...fd.Literal)) bool {
	return d.clauses(s, func(difference int64) bool { return difference <= 0 }, add)
}

func (d *binaryEqual) Clauses(s *fd.Store, add func(...fd.Literal)) bool {
	return d.clauses(s, func(difference int64) bool { return difference == 0 }, add)
}

func (d *binaryNotEqual) Clauses(s *fd.Store, add func(...fd.Literal)) bool {
	return d.clauses(s, func(difference int64) bool { return difference != 0 }, add)
}

func (d *reifiedLessEqual) Clauses(s *fd.Store, add func(...fd.Literal)) bool {
	return d.controlled.clauses(s, d.offsetPair, func(difference int64) bool { return difference <= 0 }, add)
}

func (d *reifiedEqual) Clauses(s *fd.Store, add func(...fd.Literal)) bool {
	return d.controlled.clauses(s, d.offsetPair, func(difference int64) bool { return (difference == 0) == (d.equalAt == 1) }, add)
}

// explainApart reports whether the bounds or one value show that the two cannot be equal, and if so cites those.
func (d *binaryEqual) explainApart(s *fd.Store, because *fd.Because) bool {
	for _, p := range [...]offsetPair{d.offsetPair, d.from(d.y)} {
		if order := (binaryLessEqual{p}); order.violated(s) && (s.Max(p.x)-s.Min(p.x) >= posting.WordSize || !s.Fixed(p.x) && !s.Fixed(p.y)) {
			order.explainViolation(s, because)
			return true
		}
	}
	for _, p := range [...]offsetPair{d.offsetPair, d.from(d.y)} {
		if s.Fixed(p.x) {
			because.Equal(p.x, s.Min(p.x))
			because.NotEqual(p.y, s.Min(p.x)-p.offset)
			return true
		}
	}
	return false
}

// explainLater does without the order of the operands, which later runs have changed.
func (d *extremum) explainLater(s *fd.Store, action fd.Action, because *fd.Because) {
	// What goes is all the values up to, or from, some bound.
	gone := action.Values[0]
	kept := blocks.Set{{Min: gone.Max + 1, Max: blocks.Sup}}
	if gone.Min > blocks.Inf {
		kept[0] = blocks.Range{Min: blocks.Inf, Max: gone.Min - 1}
	}
	switch action.Method {
	case matchOperand:
		for _, x := range d.xs {
			if !s.Intersects(x, action.Values) {
				because.In(kept, x)
				return
			}
		}
	case capResult:
		because.In(kept, d.xs...)
	case capOperands:
		because.In(kept, d.result)
	case soleCandidate:
		low, _ := d.bounds(s, d.result)
		reach := max(gone.Max*d.sign, gone.Min*d.sign) + 1 // How far the candidate must go, and so the others must not.
		for _, x := range d.xs {
			_, high := d.bounds(s, x)
			if x != action.Targets[0] {
				reach = max(reach, min(high+1, low))
			}
		}
		d.citeReach(d.result, reach, true, because)
		for _, x := range d.xs {
			if x != action.Targets[0] {
				d.citeReach(x, reach, false, because)
			}
		}
	}
}

// citeReach says that x goes as far as reach, or that it falls short of it.
func (d *extremum) citeReach(x fd.Occurrence, reach int64, reaches bool, because *fd.Because) {
	switch {
	case reaches && d.sign > 0:
		because.AtLeast(x, reach)
	case reaches:
		because.AtMost(x, -reach)
	case d.sign > 0:
		because.AtMost(x, reach-1)
	default:
		because.AtLeast(x, 1-reach)
	}
}
