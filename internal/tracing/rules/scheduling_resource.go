package rules

import (
	"math"
	"math/bits"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// A task has its least duration and demand, since a schedule stays valid when tasks shrink.
type task struct{ earliest, latest, duration, demand int64 }

// matters leaves out a task that takes nothing, or that can start at any time at all.
func (t task) matters() bool {
	return t.duration > 0 && t.demand > 0 && (t.earliest > blocks.MinValue || t.latest < blocks.MaxValue)
}

// inside returns for how long the task must run from one time to just before another.
func (t task) inside(from, to int64) int64 {
	return max(0, min(t.duration, to-from, t.earliest+t.duration-from, to-t.latest))
}

// plus and times saturate. They take no negative numbers.
func plus(a, b int64) int64 { return min(a, math.MaxInt64-b) + b }

func times(a, b int64) int64 {
	if high, low := bits.Mul64(uint64(a), uint64(b)); high == 0 && low < math.MaxInt64 {
		return int64(low)
	}
	return math.MaxInt64
}

// canShare tests a resource. It may change tasks.
func canShare(b *box, tasks []task, capacity int64) bool {
	for _, t := range tasks {
		if !fits(b, tasks, capacity, t.latest, t.latest+1) {
			return false
		}
	}
	if !slices.ContainsFunc(tasks, func(t task) bool { return t.earliest < t.latest }) {
		return true
	}
	possible, exclusive := order(b, tasks, capacity)
	if exclusive {
		capacity = 1
		for i := range tasks {
			tasks[i].demand = 1
		}
	}
	return possible && windowsFit(b, tasks, capacity)
}

// fits weighs what tasks must spend in a window against what it holds.
func fits(b *box, tasks []task, capacity, from, to int64) bool {
	b.work -= len(tasks)
	energy := int64(0)
	for _, t := range tasks {
		energy = plus(energy, times(t.demand, t.inside(from, to)))
	}
	return energy <= times(capacity, to-from)
}

// order takes each two tasks that cannot run at once. If one cannot go first, it goes
// second. It also reports whether no two tasks at all can run at once.
func order(b *box, tasks []task, capacity int64) (possible, exclusive bool) {
	b.work -= len(tasks) * len(tasks)
	exclusive = true
	for i := range tasks {
		for j := range tasks {
			switch first, second := &tasks[i], &tasks[j]; {
			case i == j:
			case first.demand+second.demand <= capacity:
				exclusive = false
			case second.earliest+second.duration > first.latest:
				first.latest, second.earliest = min(first.latest, second.latest-first.duration), max(second.earliest, first.earliest+first.duration)
				if first.earliest > first.latest || second.earliest > second.latest {
					return false, false
				}
			}
		}
	}
	return true, exclusive
}

// windowsFit is energetic reasoning. A window can be fullest only if one end is a
// bound of a task, and the other is too or lies as far from a task's other side.
func windowsFit(b *box, tasks []task, capacity int64) bool {
	var starts, ends, middles []int64 // A middle is doubled.
	for _, t := range tasks {
		starts, ends = append(starts, t.earliest, t.latest), append(ends, t.earliest+t.duration, t.latest+t.duration)
		middles = append(middles, t.earliest+t.latest+t.duration)
	}
	distinct := func(times []int64) []int64 { return slices.Compact(slices.Sorted(slices.Values(times))) }
	starts, ends, middles = distinct(starts), distinct(ends), distinct(middles)
	overfull := func(from, to int64) bool {
		return blocks.MinValue <= from && from < to && to <= blocks.Sup && b.work > 0 && !fits(b, tasks, capacity, from, to)
	}
	for _, from := range starts {
		if slices.ContainsFunc(ends, func(to int64) bool { return overfull(from, to) }) {
			return false
		}
	}
	for _, middle := range middles {
		if slices.ContainsFunc(starts, func(from int64) bool { return overfull(from, middle-from) }) ||
			slices.ContainsFunc(ends, func(to int64) bool { return overfull(middle-to, to) }) {
			return false
		}
	}
	return true
}
