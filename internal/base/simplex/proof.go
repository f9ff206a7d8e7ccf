package simplex

import (
	"math"

	"github.com/demonscope/demonscope/internal/base/exact"
)

// prove tries the multipliers as small integers, which a reader can follow, and then as large ones.
func prove(variables []Range, rows []Row, fractions []float64) *Proof {
	least := math.Inf(1)
	for _, y := range fractions {
		if y != 0 {
			least = min(least, math.Abs(y))
		}
	}
	for _, scale := range []float64{1, 2, 3, 4, 6, 12, 60, 840, 720720} {
		for _, sign := range []float64{1, -1} {
			s := &sum{variables: variables, coefficients: make([]int64, len(variables)), exact: true}
			multipliers := make([]int64, len(rows))
			for i, y := range fractions {
				multipliers[i] = int64(min(max(math.Round(y/least*scale*sign), -1e15), 1e15))
				s.add(&rows[i], multipliers[i])
			}
			if s.exact && s.most < s.least {
				s.widen(rows, multipliers)
				return &Proof{multipliers, s.least}
			}
		}
	}
	return nil
}

// A sum of multiplied rows is at most most, by the rows, and at least least, by the variables' ranges.
type sum struct {
	variables    []Range
	coefficients []int64
	most, least  int64
	exact        bool // Nothing has overflowed, and no row was used on a side without a bound.
}

func (s *sum) check(value int64, fits bool) int64 {
	s.exact = s.exact && fits
	return value
}

func (s *sum) leastOf(variable int) int64 {
	if c := s.coefficients[variable]; c < 0 {
		return s.check(exact.Mul(c, s.variables[variable].Max))
	}
	return s.check(exact.Mul(s.coefficients[variable], s.variables[variable].Min))
}

func (s *sum) add(row *Row, multiplier int64) {
	s.most = s.check(exact.Add(s.most, s.check(row.Share(multiplier))))
	for _, t := range row.Terms {
		s.least = s.check(exact.Sub(s.least, s.leastOf(t.Variable)))
		s.coefficients[t.Variable] = s.check(exact.Add(s.coefficients[t.Variable], s.check(exact.Mul(multiplier, t.Coefficient))))
		s.least = s.check(exact.Add(s.least, s.leastOf(t.Variable)))
	}
}

// widen adds each unused row that makes the gap wider. Of 50 pigeons and 40 holes, the method may have stopped at 41 pigeons.
func (s *sum) widen(rows []Row, multipliers []int64) {
	for i := range rows {
		for _, multiplier := range []int64{-1, 1} {
			if multipliers[i] != 0 {
				break
			}
			before, coefficients := *s, make([]int64, len(rows[i].Terms))
			for k, t := range rows[i].Terms {
				coefficients[k] = s.coefficients[t.Variable]
			}
			s.add(&rows[i], multiplier)
			if gap := s.check(exact.Sub(s.least, s.most)); gap > s.check(exact.Sub(before.least, before.most)) && gap > 0 && s.exact {
				multipliers[i] = multiplier
				continue
			}
			*s = before
			for k, t := range rows[i].Terms {
				s.coefficients[t.Variable] = coefficients[k]
			}
		}
	}
}
