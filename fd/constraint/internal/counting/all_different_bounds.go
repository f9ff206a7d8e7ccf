package counting

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// AllDifferentBounds requires xs to take different values.
func AllDifferentBounds[T fd.Operand](xs []T) fd.Constraint {
	options := blocks.List(blocks.Compound("consistency", blocks.Atom("bounds")))
	return posting.Define(postAllDifferentBounds, "all_different", fd.ListOf(xs), options)
}

const (
	hallRaiseMin fd.Method = iota
	hallLowerMax
	hallOverfull
)

var allDifferentBoundsType = &fd.DemonType{Name: "all_different_bounds", Cost: fd.Expensive, Methods: []fd.Rule{
	hallRaiseMin: {Name: "raise_past_hall_interval", Sentence: "When n variables fill an interval of n values, another that cannot lie below it lies above it."},
	hallLowerMax: {Name: "lower_past_hall_interval", Sentence: "When n variables fill an interval of n values, another that cannot lie above it lies below it."},
	hallOverfull: {Name: "overfull_interval", Sentence: "An interval cannot hold more variables than it has values."},
}}

func postAllDifferentBounds(p *fd.Posting) {
	xs := readDistinct(p)
	ground := newAllDifferent(p.Store(), xs)
	p.AttachWith(fd.LazyReasons, allDifferentType, ground, fd.OnVal(xs...))
	if len(xs) > 2 { // Two variables have no Hall interval but a fixed value.
		p.AttachWith(fd.EagerReasons, allDifferentBoundsType, &allDifferentBounds{xs: xs, ground: ground}, fd.OnMinMax(xs...))
	}
}

// allDifferentBounds takes the variables by ascending greatest value, and gives
// each the least value within its bounds that is still free. If that leaves none
// free up to its greatest value, the run of taken values is a Hall interval.
// One such sweep raises the minima, and its mirror image lowers the maxima.
//
// It leaves fixed values, and so the final check, to the demon ground.
type allDifferentBounds struct {
	xs     []fd.Occurrence
	ground *allDifferent
	word   hallWord
	slots  *hallSlots // Made when the values first fail to fit in a word.

	// Scratch for one run.
	side    hallSide
	culprit fd.Occurrence // The variable being narrowed, or that found no value.
	jumped  bool          // A bound went further than asked, over a hole.
}

// A hallSide is 1, or -1 for the mirror image, in which all values are negated.
type hallSide int64

func (side hallSide) bounds(s *fd.Store, x fd.Occurrence) (low, high int64) {
	if side > 0 {
		return s.Min(x), s.Max(x)
	}
	return -s.Max(x), -s.Min(x)
}

// A hallOutcome is what a sweep found.
type hallOutcome uint8

const (
	hallNone hallOutcome = iota // Then the mirror image has no Hall interval either.
	hallFound
	hallFailed
)

func (d *allDifferentBounds) Filter(s *fd.Store) fd.Result {
	live := int(s.Get(d.ground.live))
	if live <= 2 {
		return posting.EntailOrDelay(live <= 1)
	}
	d.side, d.jumped = 1, false
	outcome := d.sweep(s, live)
	if outcome == hallFound {
		d.side = -1
		outcome = d.sweep(s, live)
	}
	switch {
	case outcome == hallFailed:
		return fd.Fail
	case d.jumped:
		return fd.Again
	}
	return fd.Delay
}

func (d *allDifferentBounds) sweep(s *fd.Store, live int) hallOutcome {
	if d.word.load(s, d.side, d.ground.xs[:live], d.ground.xs[live:]) {
		return d.word.sweep(s, d, d.ground.xs[:live])
	}
	if d.slots == nil {
		d.slots = newHallSlots(d.xs)
	}
	return d.slots.sweep(s, d)
}

// raise moves the lower bound of x, as the current side sees it.
func (d *allDifferentBounds) raise(s *fd.Store, x fd.Occurrence, low int64) (ok bool) {
	d.culprit = x
	if d.side > 0 {
		ok = s.SetMin(x, low, hallRaiseMin.With(s.Rank(x)))
	} else {
		ok = s.SetMax(x, -low, hallLowerMax.With(s.Rank(x)))
	}
	reached, _ := d.side.bounds(s, x)
	d.jumped = d.jumped || reached != low
	return ok
}

func (d *allDifferentBounds) overfull(s *fd.Store, x fd.Occurrence) hallOutcome {
	d.culprit = x
	s.Fail(hallOverfull)
	return hallFailed
}

// interval returns the shortest Hall interval that accounts for an action, and
// the variables inside it. The sweeps know only the longest.
func (d *allDifferentBounds) interval(s *fd.Store, action fd.Action) (blocks.Set, []fd.Occurrence) {
	start, end := d.side.bounds(s, d.culprit)
	switch action.Method {
	case hallRaiseMin:
		end = action.Values.Max()
	case hallLowerMax:
		end = -action.Values.Min()
	}
	lowOf := func(x fd.Occurrence) int64 {
		low, _ := d.side.bounds(s, x)
		return low
	}
	inside := slices.DeleteFunc(slices.Clone(d.xs), func(x fd.Occurrence) bool {
		_, high := d.side.bounds(s, x)
		return high > end || x == d.culprit
	})
	slices.SortStableFunc(inside, func(x, y fd.Occurrence) int { return cmp.Compare(lowOf(y), lowOf(x)) })
	for i, x := range inside {
		if start = min(start, lowOf(x)); int64(i) >= end-start {
			inside = inside[:i+1]
			break
		}
	}
	if action.Method == hallOverfull {
		inside = append(inside, d.culprit)
	}
	if d.side < 0 {
		start, end = -end, -start
	}
	return blocks.Interval(start, end), inside
}

func (d *allDifferentBounds) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	interval, inside := d.interval(s, action)
	info.Add("hall_interval", interval.Term(), inside...)
}

func (d *allDifferentBounds) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	interval, inside := d.interval(s, action)
	because.In(interval, inside...)
	switch action.Method {
	case hallRaiseMin:
		because.AtLeast(d.culprit, interval.Min())
	case hallLowerMax:
		because.AtMost(d.culprit, interval.Max())
	}
}
