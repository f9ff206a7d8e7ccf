package sequence

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// SlidingSumTopic has the names and the manual entry of the sliding sum.
func SlidingSumTopic() posting.Topic {
	return posting.Topic{
		Title:        "Sliding sum",
		Constructors: "SlidingSum",
		Definitions:  []posting.Definition{{Functor: "sliding_sum", Arity: 4, Post: postSlidingSum}},
		Predicates:   []posting.Predicate{{Signature: "fzn_sliding_sum(int, int, int, [var int])", Post: postSlidingSum}},
		Consistency:  "bounds for each window, and for each running total from the start of the list",
		Algorithm: "`sliding_sum(Low, High, Width, Xs)` keeps the sum of every `Width` neighbours in `Low..High`. " +
			"One demon slides over the windows that have changed. The other keeps the running totals of the encoding that MiniZinc uses, from " +
			`Brand, Narodytska, Quimper, Stuckey and Walsh, "Encodings of the sequence constraint" (CP 2007). ` +
			"If a domain is open or a sum could overflow, it posts `sum/3` for each window instead.",
		Demons: []*fd.DemonType{slidingSumType, runningTotalsType},
	}
}

// SlidingSum requires every width neighbours in xs to add up to at least low and at most high.
func SlidingSum[T fd.Operand](low, high int64, width int, xs []T) fd.Constraint {
	return posting.Define(postSlidingSum, "sliding_sum", blocks.Int(low), blocks.Int(high), fd.TermOf(width), fd.ListOf(xs))
}

const (
	windowLower fd.Method = iota
	windowRaise
)

var slidingSumType = &fd.DemonType{Name: "sliding_sum", Cost: fd.Cheap, Methods: []fd.Rule{
	windowLower: {Name: "lower_to_fit_window", Sentence: "A variable takes at most what the others of a window leave of the greatest sum."},
	windowRaise: {Name: "raise_to_fill_window", Sentence: "A variable takes at least what the others of a window lack of the least sum."},
}}

func postSlidingSum(p *fd.Posting) {
	low, high := posting.ReadValue(p, p.Arg(1).Term()), posting.ReadValue(p, p.Arg(2).Term())
	width, xs, s := p.Arg(3).Int(), p.Arg(4).Occurrences(), p.Store()
	switch {
	case width < 0:
		p.Arg(3).Reject("a width that is not negative")
	case !p.OK() || width > int64(len(xs)): // There is no window.
	case low > high || width == 0 && (low > 0 || high < 0):
		p.Fail()
	case width == 0:
	case slices.ContainsFunc(xs, func(x fd.Occurrence) bool { return max(s.Max(x), -s.Min(x)) > blocks.MaxValue/width }):
		postEachWindow(p, int(width))
	default:
		d := &slidingSum{xs: xs, low: low, high: high, width: int(width), first: s.NewCell(0), changed: posting.WholeStretch(len(xs))}
		d.seen = make([]blocks.Range, len(xs))
		p.AttachWith(fd.EagerReasons, slidingSumType, d, fd.OnMinMax(xs...))
		attachRunningTotals(p, d)
	}
}

// postEachWindow leaves the sums to demons that can compute beyond 64 bits.
func postEachWindow(p *fd.Posting, width int) {
	args := p.Term().Term().Args()
	for xs := args[3].Args(); len(xs) >= width; xs = xs[1:] {
		for i, relation := range []posting.Relation{posting.GreaterEqual, posting.LessEqual} {
			p.Post(posting.Define(arithmetic.PostLinearComparison, "sum", blocks.List(xs[:width]...), blocks.Atom(string(relation)), args[i]), nil)
		}
	}
}

// slidingSum keeps the bounds of each window. A window is known by the index that it starts at.
// Its sums are those of the window before, with one variable taken out and one put in.
type slidingSum struct {
	xs        []fd.Occurrence
	low, high int64
	width     int
	first     fd.Cell // The windows before this one hold whatever values are chosen.
	changed   posting.Stretch

	// Scratch for one run.
	seen        []blocks.Range // The bounds that the sums were made from.
	least, most int64          // The sums of those bounds in the current window.
	narrowed    bool
}

func (d *slidingSum) Advise(_ *fd.Store, index int) bool {
	d.changed.Add(index)
	return true
}

func (d *slidingSum) Filter(s *fd.Store) fd.Result {
	first, last := int(s.Get(d.first)), len(d.xs)-d.width
	from, to := d.changed.Take(first, len(d.xs)-1)
	start := max(from-d.width+1, first)
	if from > to {
		return fd.Delay
	}
	d.least, d.most, d.narrowed = 0, 0, false
	for i := start; i < start+d.width-1; i++ {
		d.enter(s, i)
	}
	// Past the changes it goes on for as long as that moves first.
	for window := start; window <= last && (window <= to || window == first); window++ {
		d.enter(s, window+d.width-1)
		if d.most-d.least > min(d.high-d.least, d.most-d.low) && !d.narrow(s, window) {
			return fd.Fail
		}
		if window == first && d.low <= d.least && d.most <= d.high {
			first++
			s.Set(d.first, int64(first))
		}
		d.least, d.most = d.least-d.seen[window].Min, d.most-d.seen[window].Max
	}
	if d.narrowed && first <= last {
		return fd.Again // Advise is about to hear which variables those were.
	}
	return posting.EntailOrDelay(first > last)
}

// enter adds a variable to the sums.
func (d *slidingSum) enter(s *fd.Store, i int) {
	d.seen[i] = blocks.Range{Min: s.Min(d.xs[i]), Max: s.Max(d.xs[i])}
	d.least, d.most = d.least+d.seen[i].Min, d.most+d.seen[i].Max
}

func (d *slidingSum) narrow(s *fd.Store, window int) bool {
	for i := window; i < window+d.width; i++ {
		seen, rise, fall := d.seen[i], d.high-d.least, d.most-d.low
		if seen.Max-seen.Min <= min(rise, fall) {
			continue
		}
		if !s.SetMax(d.xs[i], seen.Min+rise, windowLower.With(window)) || !s.SetMin(d.xs[i], seen.Max-fall, windowRaise.With(window)) {
			return false
		}
		d.least, d.most, d.narrowed = d.least-seen.Min, d.most-seen.Max, true
		d.enter(s, i)
	}
	return true
}

// Explain cites one bound of each other variable in the window.
func (d *slidingSum) Explain(_ *fd.Store, action fd.Action, because *fd.Because) {
	for i := action.Payload; i < action.Payload+d.width; i++ {
		switch x := d.xs[i]; {
		case x == action.Targets[0]:
		case action.Method == windowLower:
			because.AtLeast(x, d.seen[i].Min)
		default:
			because.AtMost(x, d.seen[i].Max)
		}
	}
}

func (d *slidingSum) Info(_ *fd.Store, action fd.Action, info *fd.Info) {
	info.Add("window_sum", blocks.Interval(d.least, d.most).Term(), d.xs[action.Payload:action.Payload+d.width]...)
}

const (
	totalsLower fd.Method = iota
	totalsRaise
	totalsCross
)

var runningTotalsType = &fd.DemonType{Name: "running_totals", Cost: fd.Linear, Methods: []fd.Rule{
	totalsLower: {Name: "lower_by_totals", Sentence: "A variable is at most the greatest running total after it, less the least one before it."},
	totalsRaise: {Name: "raise_by_totals", Sentence: "A variable is at least the least running total after it, less the greatest one before it."},
	totalsCross: {Name: "no_total", Sentence: "The windows and the variables leave a running total no value."},
}}

// runningTotals bounds the sum of the first j variables, for each j. Neighbouring totals differ by a
// variable, and totals a width apart by a window's sum. So it sees what several windows imply together.
type runningTotals struct {
	windows *slidingSum
	totals  []totalBounds
	changed posting.Stretch
	moved   bool // Scratch: a sweep has changed a total.
}

type totalBounds struct{ least, most fd.Cell }

// attachRunningTotals does nothing where the windows see as much, or a chain of sums could overflow.
func attachRunningTotals(p *fd.Posting, w *slidingSum) {
	s, limit := p.Store(), blocks.MaxValue/int64(8*len(w.xs))
	isLarge := func(x fd.Occurrence) bool { return max(s.Max(x), -s.Min(x), w.high, -w.low) > limit }
	if w.width == 1 || w.width == len(w.xs) || slices.ContainsFunc(w.xs, isLarge) {
		return
	}
	d := &runningTotals{windows: w, totals: []totalBounds{{s.NewCell(0), s.NewCell(0)}}, changed: posting.WholeStretch(len(w.xs))}
	for range w.xs {
		d.totals = append(d.totals, totalBounds{s.NewCell(blocks.MinValue), s.NewCell(blocks.MaxValue)})
	}
	p.AttachWith(fd.LazyReasons, runningTotalsType, d, fd.OnMinMax(w.xs...))
}

func (d *runningTotals) Advise(_ *fd.Store, index int) bool {
	d.changed.Add(index)
	return true
}

func (d *runningTotals) Filter(s *fd.Store) fd.Result {
	xs := d.windows.xs
	if int(s.Get(d.windows.first)) > len(xs)-d.windows.width {
		return fd.Entail
	}
	from, to := d.changed.Take(0, len(xs)-1)
	if from > to {
		return fd.Delay
	}
	// The totals from..to are those that have changed, or that lie beside a variable which has.
	to++
	settled := false
	for round := 0; round < posting.MaxRounds && !settled; round++ {
		var ok bool
		if to, ok = d.sweep(s, from, to, 1); !ok {
			return s.Fail(totalsCross)
		}
		d.moved = false
		if from, ok = d.sweep(s, to, from, -1); !ok {
			return s.Fail(totalsCross)
		}
		settled = !d.moved
	}
	first, last := max(from-1, 0), min(to, len(xs)-1)
	if !settled {
		d.changed.Add(first)
		d.changed.Add(last)
		return fd.Again
	}
	return d.prune(s, first, last)
}

// sweep bounds each total by the two that come before it in a direction, 1 or -1. It goes from start
// to a width past end, and moves end on to each total that changes. It reports false if one has no value.
func (d *runningTotals) sweep(s *fd.Store, start, end, direction int) (newEnd int, ok bool) {
	w, sign := d.windows, int64(direction)
	low, high := min(sign*w.low, sign*w.high), max(sign*w.low, sign*w.high)
	for j := start + direction; 0 <= j && j < len(d.totals) && (j-end)*direction <= w.width; j += direction {
		x, near := w.xs[min(j, j-direction)], d.totals[j-direction]
		a, b := sign*s.Min(x), sign*s.Max(x)
		least, most := s.Get(near.least)+min(a, b), s.Get(near.most)+max(a, b)
		if k := j - direction*w.width; 0 <= k && k < len(d.totals) {
			least, most = max(least, s.Get(d.totals[k].least)+low), min(most, s.Get(d.totals[k].most)+high)
		}
		own := d.totals[j]
		oldLeast, oldMost := s.Get(own.least), s.Get(own.most)
		if least <= oldLeast && most >= oldMost {
			continue
		}
		if least > oldLeast {
			s.Set(own.least, least)
		}
		if most < oldMost {
			s.Set(own.most, most)
		}
		if max(least, oldLeast) > min(most, oldMost) {
			return end, false
		}
		d.moved = true
		if (j-end)*direction > 0 {
			end = j
		}
	}
	return end, true
}

func (d *runningTotals) prune(s *fd.Store, first, last int) fd.Result {
	result := fd.Delay
	for i := first; i <= last; i++ {
		x, before, after := d.windows.xs[i], d.totals[i], d.totals[i+1]
		low, high := s.Get(after.least)-s.Get(before.most), s.Get(after.most)-s.Get(before.least)
		if low <= s.Min(x) && high >= s.Max(x) {
			continue
		}
		if !s.SetMax(x, high, totalsLower.With(i)) || !s.SetMin(x, low, totalsRaise.With(i)) {
			return fd.Fail
		}
		result = fd.Again
	}
	return result
}

// A gap says that one total exceeds another by at most some amount.
type gap struct {
	from, to int
	atMost   int64
	ofBound  bool // It is a bound of the variable between the two, and has to be cited.
}

// Explain does not retrace how the totals got their bounds. With the action denied, some gaps
// go round in a circle and add up to less than nothing. It cites the bounds among those.
func (d *runningTotals) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	w := d.windows
	var gaps []gap
	for i, x := range w.xs {
		if i+w.width <= len(w.xs) {
			gaps = append(gaps, gap{i, i + w.width, w.high, false}, gap{i + w.width, i, -w.low, false})
		}
		gaps = append(gaps, gap{i, i + 1, s.Max(x), true}, gap{i + 1, i, -s.Min(x), true})
	}
	switch i := action.Payload; action.Method {
	case totalsLower:
		gaps = append(gaps, gap{i + 1, i, -action.Values.Min(), false})
	case totalsRaise:
		gaps = append(gaps, gap{i, i + 1, action.Values.Max(), false})
	}
	for _, g := range negativeCycle(len(d.totals), gaps) {
		if g.ofBound && g.from < g.to {
			because.AtMost(w.xs[g.from], g.atMost)
		} else if g.ofBound {
			because.AtLeast(w.xs[g.to], -g.atMost)
		}
	}
}

// negativeCycle is the search of Bellman and Ford, which goes through the gaps forwards and backwards in turn.
// It stops as soon as the gaps by which it has reached the nodes form a cycle.
func negativeCycle(nodes int, gaps []gap) []gap {
	distances, via := make([]int64, nodes), make([]gap, nodes)
	for moved := true; moved; slices.Reverse(gaps) {
		moved = false
		for _, g := range gaps {
			if distance := distances[g.from] + g.atMost; distance < distances[g.to] {
				distances[g.to], via[g.to], moved = distance, g, true
			}
		}
		walks := make([]int, nodes) // By node, the walk back that first came to it, counted from 1.
		for start := range nodes {
			node := start
			for ; distances[node] < 0 && walks[node] == 0; node = via[node].from {
				walks[node] = start + 1
			}
			if walks[node] == start+1 {
				cycle := []gap{via[node]}
				for at := via[node].from; at != node; at = via[at].from {
					cycle = append(cycle, via[at])
				}
				return cycle
			}
		}
	}
	return nil
}
