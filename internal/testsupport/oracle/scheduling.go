package oracle

import (
	"math/big"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

func scheduling(indicator string) meaning {
	switch indicator {
	case "cumulative/4", "fzn_cumulative/4":
		return func(a arguments) bool { return withinCapacity(spans(a.ints(1), a.ints(2)), a.ints(3), a.int(4)) }
	case "cumulative/1", "cumulative/2":
		return cumulativeTasks
	case "disjunctive/2", "fzn_disjunctive/2":
		return func(a arguments) bool { return oneAtATime(spans(a.ints(1), a.ints(2)), false) }
	case "serialized/2", "serialized/3", "fzn_disjunctive_strict/2":
		return func(a arguments) bool { return oneAtATime(spans(a.ints(1), a.ints(2)), true) }
	case "disjoint1/1", "disjoint1/2":
		return func(a arguments) bool { return oneAtATime(spansAt(a.records(1), 1), false) && a.meetsSpacing(1) }
	case "disjoint2/1", "disjoint2/2":
		return func(a arguments) bool {
			return everyPair(boxes(spansAt(a.records(1), 1), spansAt(a.records(1), 3)), apart(true)) && a.meetsSpacing(2)
		}
	case "diffn/4", "fzn_diffn/4", "diffn_nonstrict/4", "fzn_diffn_nonstrict/4":
		return func(a arguments) bool {
			return everyPair(boxes(spans(a.ints(1), a.ints(3)), spans(a.ints(2), a.ints(4))), apart(!strings.HasSuffix(a.name, "nonstrict")))
		}
	case "diffn/1", "diffn/2":
		return func(a arguments) bool {
			placed := each(a.items(1), func(facets blocks.Term) box { return spansAt(each(a.itemsOf(facets), a.argumentsOf), 1) })
			return all(slices.Concat(placed...), span.natural) && everyPair(placed, apart(a.hasOption(2, "strict", "true")))
		}
	case "bin_packing/2":
		return func(a arguments) bool {
			return packs(column(a.records(2), 1), column(a.records(2), 2), column(a.records(1), 1), column(a.records(1), 2))
		}
	case "bin_packing_load/3":
		return func(a arguments) bool { return packs(numbersFrom(1, len(a.items(1))), a.ints(1), a.ints(2), a.ints(3)) }
	case "demonscope_bin_packing_load/4":
		return func(a arguments) bool {
			return packs(numbersFrom(a.int(4), len(a.items(1))), a.ints(1), a.ints(2), a.ints(3))
		}
	}
	return nil
}

// A span is a task in time, or one side of a box.
type span struct{ start, size int64 }

func (s span) end() int64             { return s.start + s.size }
func (s span) natural() bool          { return s.size >= 0 }
func (s span) covers(time int64) bool { return s.start <= time && time < s.end() }

func spans(starts, sizes []int64) []span {
	made := make([]span, len(starts))
	for i := range made {
		made[i] = span{starts[i], sizes[i]}
	}
	return made
}

// spansAt reads a start from a field of each record, and a size from the next.
func spansAt(records []arguments, field int) []span {
	return spans(column(records, field), column(records, field+1))
}

// A box has a span on each axis.
type box = []span

func boxes(axes ...[]span) []box {
	made := make([]box, len(axes[0]))
	for i := range made {
		made[i] = each(axes, func(axis []span) span { return axis[i] })
	}
	return made
}

// apart lets a box with a size of 0 go anywhere, unless it is strict.
func apart(strict bool) func(a, b box) bool {
	return func(a, b box) bool {
		for k := range a {
			if a[k].end() <= b[k].start || b[k].end() <= a[k].start || !strict && (a[k].size == 0 || b[k].size == 0) {
				return true
			}
		}
		return false
	}
}

func oneAtATime(tasks []span, strict bool) bool {
	return all(tasks, span.natural) && everyPair(boxes(tasks), apart(strict))
}

// runningAt returns the amounts of the tasks that run at a time.
func runningAt(time int64, tasks []span, amounts []int64) (running []int64) {
	for i, task := range tasks {
		if task.covers(time) {
			running = append(running, amounts[i])
		}
	}
	return running
}

func withinCapacity(tasks []span, demands []int64, capacity int64) bool {
	return all(tasks, span.natural) && all(demands, func(demand int64) bool { return demand >= 0 }) &&
		all(tasks, func(task span) bool {
			return sumOf(runningAt(task.start, tasks, demands)).Cmp(big.NewInt(capacity)) <= 0
		})
}

// endsInTime takes task(Start,Duration,End,…).
func endsInTime(task arguments) bool {
	return task.int(2) >= 0 && task.int(1)+task.int(2) == task.int(3)
}

func cumulativeTasks(a arguments) bool {
	tasks, capacity := a.records(1), int64(1)
	for _, limit := range a.options(2, "limit") {
		capacity = limit.int(1)
	}
	startOf := func(id blocks.Term) int64 { return withID(tasks, 5, id).int(1) }
	return all(tasks, endsInTime) && withinCapacity(spansAt(tasks, 1), column(tasks, 4), capacity) &&
		all(a.options(2, "precedences"), func(option arguments) bool {
			return all(option.records(1), func(equation arguments) bool {
				ids := equation.term(1).Args()
				return a.compare(big.NewInt(startOf(ids[0])-startOf(ids[1])), "#=", a.value(equation.term(2)))
			})
		})
}

func numbersFrom(first int64, length int) []int64 {
	numbers := make([]int64, length)
	for i := range numbers {
		numbers[i] = first + int64(i)
	}
	return numbers
}

func packs(ids, loads, places, weights []int64) bool {
	for k, id := range ids {
		var inside []int64
		for i, place := range places {
			if place == id {
				inside = append(inside, weights[i])
			}
		}
		if !addsUpTo(inside, loads[k]) {
			return false
		}
	}
	return all(places, func(place int64) bool { return slices.Contains(ids, place) })
}
