package telemetry

import (
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// stores are those of one run, oldest first. Most runs have one.
type stores struct{ all []*fd.Store }

func (s *stores) work() (sum fd.Work) {
	for _, store := range s.all {
		sum = sum.Plus(store.Work())
	}
	return sum
}

func (s *stores) stats() fd.Stats {
	if len(s.all) == 0 {
		return fd.Stats{}
	}
	return s.withEarlier(s.all[len(s.all)-1].Stats())
}

// withEarlier adds the other stores' statistics to the newest one's. The objective is the latest that there is, and the bound goes with it.
func (s *stores) withEarlier(sum fd.Stats) fd.Stats {
	for _, store := range slices.Backward(s.all[:len(s.all)-1]) {
		earlier := store.Stats()
		sum.Variables += earlier.Variables
		sum.Demons += earlier.Demons
		sum.Nodes += earlier.Nodes
		sum.Solutions += earlier.Solutions
		sum.Restarts += earlier.Restarts
		sum.Conflicts += earlier.Conflicts
		sum.Forgotten += earlier.Forgotten
		sum.OutsideTime += earlier.OutsideTime
		sum.PeakDepth = max(sum.PeakDepth, earlier.PeakDepth)
		sum.Counts = append(sum.Counts, earlier.Counts...)
		sum.Strategies = append(sum.Strategies, earlier.Strategies...)
		addHistogram(&sum.Fixpoints, &earlier.Fixpoints)
		addHistogram(&sum.Depths, &earlier.Depths)
		addHistogram(&sum.Nogoods, &earlier.Nogoods)
		if !sum.Optimized && (earlier.Optimized || !sum.Bounded) {
			sum.Bound, sum.Bounded = earlier.Bound, earlier.Bounded
			sum.Objective, sum.Optimized = earlier.Objective, earlier.Optimized
		}
		if !earlier.SearchStarted.IsZero() {
			sum.SearchStarted = earlier.SearchStarted
		}
	}
	return sum
}

func addHistogram(sum, other *fd.Histogram) {
	for i, count := range other.Buckets {
		sum.Buckets[i] += count
	}
	sum.Sum += other.Sum
}
