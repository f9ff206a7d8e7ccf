package arithmetic

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// Explain serves every demon that embeds a linearForm. It cites one bound of
// each other variable: without any of them, the sum would have no limit.
func (f *linearForm) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if action.Method == refute {
		f.explainViolation(s, because)
		return
	}
	side := atMost
	for _, a := range f.addends {
		if a.x.Same(action.Targets[0]) && a.rises(atMost) != (action.Method == lowerMax) {
			side = atLeast
		}
	}
	for _, a := range f.addends {
		if !a.x.Same(action.Targets[0]) {
			f.cite(s, a, side, because)
		}
	}
}

func (f *linearForm) explainViolation(s *fd.Store, because *fd.Because) {
	side := atLeast
	if new(bigSum).breaks(s, *f, atMost) {
		side = atMost
	}
	for _, a := range f.addends {
		f.cite(s, a, side, because)
	}
}

func (f *linearForm) cite(s *fd.Store, a addend, side side, because *fd.Because) {
	switch {
	case f.relation == posting.NotEqual:
		because.Equal(a.x, s.Min(a.x))
	case a.rises(side):
		because.AtLeast(a.x, s.Min(a.x))
	default:
		because.AtMost(a.x, s.Max(a.x))
	}
}
