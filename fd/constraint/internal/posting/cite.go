package posting

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// CiteAbsence says that x has none of values, in the plainest way.
func CiteAbsence(s *fd.Store, because *fd.Because, x fd.Occurrence, values blocks.Set) {
	switch {
	case len(values) == 0:
	case values.Size() == 1:
		because.NotEqual(x, values.Min())
	case s.Fixed(x) && !because.Learning():
		because.Equal(x, s.Min(x))
	default:
		because.NotIn(values, x)
	}
}
