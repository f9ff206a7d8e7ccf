package counting

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// takers sorts xs by whether they must, may or cannot take one of values.
func (d *valueCount) takers(s *fd.Store, values blocks.Set) (fixed, undecided, unable []fd.Occurrence) {
	for _, x := range d.xs {
		switch {
		case !s.Intersects(x, values):
			unable = append(unable, x)
		case s.Fixed(x):
			fixed = append(fixed, x)
		default:
			undecided = append(undecided, x)
		}
	}
	return fixed, undecided, unable
}

// subject returns the candidate values that an action of the sweep is about.
func (d *valueCount) subject(action fd.Action) blocks.Set {
	if action.Method <= countExactValue {
		return action.Values
	}
	return d.candidates
}

func (d *valueCount) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	if action.Method < countRareValue {
		d.among.Info(s, action, info)
		return
	}
	info.Add("candidates", s.Domain(d.value).Term(), d.value)
}

func (d *valueCount) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if action.Method < countRareValue {
		because.Equal(d.value, s.Min(d.value))
		d.among.Explain(s, action, because)
		return
	}
	values := d.subject(action)
	fixed, undecided, unable := d.takers(s, values)
	switch action.Method {
	case countRareValue:
		because.NotIn(values, unable...)
		because.AtLeast(d.limit, int64(len(d.xs)-len(unable))+1-d.gap)
	case countFrequentValue:
		because.In(values, fixed...)
		because.AtMost(d.limit, int64(len(fixed))-1+d.gap)
	case countExactValue:
		because.In(values, fixed...)
		because.NotIn(values, unable...)
		because.Equal(d.limit, s.Min(d.limit))
	case countRaiseLimit:
		if action.Values.Max() >= d.gap { // That the count is not negative needs no reason.
			because.In(values, d.value)
			for _, x := range fixed {
				because.Equal(x, s.Min(x))
			}
		}
	case countLowerLimit:
		if action.Values.Min()+d.gap <= int64(len(d.xs)) {
			because.In(values, d.value)
			because.NotIn(values, unable...)
			for _, x := range slices.Concat(fixed, undecided) {
				because.NotIn(values.Minus(s.Domain(x)), x)
			}
		}
	case countShareValues:
		because.In(values, d.value)
		because.NotIn(values, unable...)
		because.AtLeast(d.limit, s.Min(d.limit))
	}
}
