package counting

import "github.com/demonscope/demonscope/fd"

// decided returns the variables that are known to count, and those known not to.
func (d *among) decided(s *fd.Store) (counted, uncounted []fd.Occurrence) {
	for _, x := range d.xs[s.Get(d.undecided):] {
		if s.Intersects(x, d.set) {
			counted = append(counted, x)
		} else {
			uncounted = append(uncounted, x)
		}
	}
	return counted, uncounted
}

func (d *among) Info(s *fd.Store, _ fd.Action, info *fd.Info) {
	counted, _ := d.decided(s)
	info.Add("counted", d.set.Term(), counted...)
	info.Add("undecided", d.set.Term(), d.xs[:s.Get(d.undecided)]...)
}

func (d *among) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	counted, uncounted := d.decided(s)
	if action.Method != amongLowerLimit && action.Method != amongInclude {
		because.In(d.set, counted...)
	}
	if action.Method != amongRaiseLimit && action.Method != amongExclude {
		because.NotIn(d.set, uncounted...)
	}
	switch action.Method {
	case amongExclude:
		because.AtMost(d.limit, s.Max(d.limit))
	case amongInclude:
		because.AtLeast(d.limit, s.Min(d.limit))
	case amongAvoidLimit:
		because.Equal(d.limit, s.Min(d.limit))
	}
}
