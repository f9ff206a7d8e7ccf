package sequence

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// SortingTopic has the names and the manual entry of sorting.
func SortingTopic() posting.Topic {
	return posting.Topic{
		Title:         "Sorting",
		RewrittenFrom: "sorting",
		Consistency:   "the rules below, beside [element](#element) and [all different](#all-different) for the places",
		Algorithm:     "The bounds of each sorted value are order statistics of the bounds of the unsorted ones.",
		Demons:        []*fd.DemonType{orderStatisticsType},
	}
}

const (
	raiseToRank fd.Method = iota
	lowerToRank
)

var orderStatisticsType = &fd.DemonType{Name: "order_statistics", Cost: fd.Expensive, Methods: []fd.Rule{
	raiseToRank: {Name: "raise_to_rank", Sentence: "The sorted value at place k is at least the k-th least of the lower bounds."},
	lowerToRank: {Name: "lower_to_rank", Sentence: "The sorted value at place k is at most the k-th least of the upper bounds."},
}}

// AttachOrderStatistics bounds each of sorted by the bounds of xs, which has the same values in any order.
func AttachOrderStatistics(p *fd.Posting, xs, sorted []fd.Occurrence) {
	p.AttachWith(fd.EagerReasons, orderStatisticsType, &orderStatistics{xs: xs, sorted: sorted, bounds: make([]int64, len(xs))}, fd.OnMinMax(xs...), fd.OnMinMax(sorted...))
}

// orderStatistics bounds a sorted list by the bounds of the unsorted one. It is
// the first step of Mehlhorn and Thiel's algorithm for the sortedness constraint.
type orderStatistics struct {
	xs, sorted []fd.Occurrence
	bounds     []int64
}

func (d *orderStatistics) Filter(s *fd.Store) fd.Result {
	for k, low := range d.inOrder(s.Min) {
		if !s.SetMin(d.sorted[k], low, raiseToRank.With(k)) {
			return fd.Fail
		}
	}
	for k, high := range d.inOrder(s.Max) {
		if !s.SetMax(d.sorted[k], high, lowerToRank.With(k)) {
			return fd.Fail
		}
	}
	return fd.Delay
}

func (d *orderStatistics) inOrder(bound func(fd.Occurrence) int64) []int64 {
	for i, x := range d.xs {
		d.bounds[i] = bound(x)
	}
	slices.Sort(d.bounds)
	return d.bounds
}

func (d *orderStatistics) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	k := action.Payload
	bound, needed := d.bounds[k], k+1
	if action.Method == raiseToRank {
		needed = len(d.xs) - k
	}
	for _, x := range d.xs {
		switch {
		case needed == 0:
			return
		case action.Method == raiseToRank && s.Min(x) >= bound:
			because.AtLeast(x, bound)
			needed--
		case action.Method == lowerToRank && s.Max(x) <= bound:
			because.AtMost(x, bound)
			needed--
		}
	}
}
