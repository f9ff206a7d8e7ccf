package arithmetic

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// ternaryEqual keeps the bounds of x + y = z + offset. It explains itself as any equation does.
type ternaryEqual struct {
	x, y, z fd.Occurrence
	offset  int64
	linearForm
}

// newTernaryEqual returns nil unless f has that shape.
func newTernaryEqual(f linearForm) *ternaryEqual {
	if f.relation != posting.Equal || len(f.addends) != 3 {
		return nil
	}
	for i, z := range f.addends {
		x, y := f.addends[(i+1)%3], f.addends[(i+2)%3]
		if x.coefficient == y.coefficient && y.coefficient+z.coefficient == 0 {
			return &ternaryEqual{x.x, y.x, z.x, f.total * x.coefficient, f}
		}
	}
	return nil
}

func (d *ternaryEqual) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		xMin, xMax, yMin, yMax := s.Min(d.x), s.Max(d.x), s.Min(d.y), s.Max(d.y)
		zMin, zMax := s.Min(d.z)+d.offset, s.Max(d.z)+d.offset
		// How far x + y - z can rise from its least value, and fall from its greatest.
		up, down := zMax-xMin-yMin, xMax+yMax-zMin
		switch widest := max(xMax-xMin, yMax-yMin, zMax-zMin); {
		case up < 0 || down < 0:
			return s.Fail(refute)
		case widest == 0:
			return fd.Entail
		case widest <= min(up, down):
			return fd.Delay
		}
		if !s.SetMax(d.x, xMin+up, lowerMax) || !s.SetMin(d.x, xMax-down, raiseMin) ||
			!s.SetMax(d.y, yMin+up, lowerMax) || !s.SetMin(d.y, yMax-down, raiseMin) ||
			!s.SetMin(d.z, zMax-up-d.offset, raiseMin) || !s.SetMax(d.z, zMin+down-d.offset, lowerMax) {
			return fd.Fail
		}
	}
	return fd.Again
}

func (d *ternaryEqual) violated(s *fd.Store) bool {
	return s.Min(d.x)+s.Min(d.y) > s.Max(d.z)+d.offset || s.Max(d.x)+s.Max(d.y) < s.Min(d.z)+d.offset
}
