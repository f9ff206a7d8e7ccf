package scheduling_test

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// Backtracking asks about millions of partial cases, so it has meanings that are quicker than the oracle's.

// dealt deals values out into count lists, and drops what is left over.
func dealt[T any](values []T, count int) [][]T {
	columns := make([][]T, count)
	for i, value := range values[:len(values)/count*count] {
		columns[i%count] = append(columns[i%count], value)
	}
	return columns
}

// cumulativeHolds takes each task's start, duration and demand in turn.
func cumulativeHolds(capacity int64, values []int64) bool {
	for i := 0; i+2 < len(values); i += 3 {
		used := int64(0)
		for j := 0; j+2 < len(values); j += 3 {
			if values[j] <= values[i] && values[i] < values[j]+values[j+1] {
				used += values[j+2]
			}
			if values[j+1] < 0 || values[j+2] < 0 || used > capacity {
				return false
			}
		}
	}
	return true
}

// boxesHold takes each box's origin and size, on each axis in turn.
func boxesHold(axes int, strict bool, values []int64) bool {
	width := 2 * axes
	for i := 0; i+width <= len(values); i += width {
		for j := 0; j < i; j += width {
			apart := false
			for k := 0; k < width; k += 2 {
				a, b := values[i+k:], values[j+k:]
				apart = apart || a[0]+a[1] <= b[0] || b[0]+b[1] <= a[0] || !strict && (a[1] == 0 || b[1] == 0)
			}
			if !apart {
				return false
			}
		}
	}
	return true
}

func sizesAreNatural(values []int64) bool {
	return !slices.ContainsFunc(dealt(values, 2)[1], func(size int64) bool { return size < 0 })
}

func linesHold(strict bool) func([]int64) bool {
	return func(v []int64) bool { return sizesAreNatural(v) && boxesHold(1, strict, v) }
}

func cumulativeOf(args []blocks.Term) fd.Constraint {
	columns := dealt(args[1:], 3)
	return constraint.Cumulative(columns[0], columns[1], columns[2], args[0])
}

func linesOf(post func(starts, durations []blocks.Term) fd.Constraint) func([]blocks.Term) fd.Constraint {
	return func(args []blocks.Term) fd.Constraint {
		columns := dealt(args, 2)
		return post(columns[0], columns[1])
	}
}

func rectanglesOf(post func(xs, ys, widths, heights []blocks.Term) fd.Constraint) func([]blocks.Term) fd.Constraint {
	return func(args []blocks.Term) fd.Constraint {
		columns := dealt(args, 4)
		return post(columns[0], columns[2], columns[1], columns[3])
	}
}
