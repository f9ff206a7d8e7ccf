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
	citesCounted := action.Method != amongLowerLimit && action.Method != amongInclude
	citesUncounted := action.Method != amongRaiseLimit && action.Method != amongExclude
	if because.Learning() {
		d.citeByDomains(s, citesCounted, citesUncounted, because)
	} else {
		counted, uncounted := d.decided(s)
		if citesCounted {
			because.In(d.set, counted...)
		}
		if citesUncounted {
			because.NotIn(d.set, uncounted...)
		}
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

// citeByDomains does without the cells, which a late explanation cannot trust.
func (d *among) citeByDomains(s *fd.Store, counted, uncounted bool, because *fd.Because) {
	for _, x := range d.xs {
		switch can, must := d.counts(s, x); {
		case !can && uncounted:
			because.NotIn(d.set, x)
		case can && must && counted:
			because.In(d.set, x)
		}
	}
}
