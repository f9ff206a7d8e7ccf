package oracle

import (
	"math/big"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// cumulatives reads task(Start,Duration,End,Demand,Machine) and machine(Id,Limit). An idle machine has no limit.
func cumulatives(a arguments) bool {
	tasks, machines, relation := a.records(1), a.records(2), "#>="
	if a.hasOption(3, "bound", "upper") {
		relation = "#=<"
	}
	keepsLimit := func(machine arguments) bool {
		own := slices.DeleteFunc(slices.Clone(tasks), func(task arguments) bool { return task.int(5) != machine.int(1) })
		return all(slices.Concat(column(own, 1), column(own, 3)), func(time int64) bool {
			running := runningAt(time, spansAt(own, 1), column(own, 4))
			return len(running) == 0 || a.compare(sumOf(running), relation, big.NewInt(machine.int(2)))
		})
	}
	hasMachine := func(task arguments) bool { return slices.Contains(column(machines, 1), task.int(5)) }
	return all(tasks, endsInTime) && all(tasks, hasMachine) && all(machines, keepsLimit)
}

// multiCumulative reads task(Start,Duration,End,Demands,Id). On a colored resource a demand is a colour, or 0 for none.
func multiCumulative(a arguments) bool {
	tasks := a.records(1)
	times := spansAt(tasks, 1)
	for k, resource := range a.records(2) {
		demands := each(tasks, func(task arguments) int64 { return task.ints(4)[k] })
		fewColours := func(task span) bool {
			return countDistinct(slices.DeleteFunc(runningAt(task.start, times, demands), equals(0))) <= resource.int(1)
		}
		if resource.name == "colored" && !all(times, fewColours) || resource.name != "colored" && !withinCapacity(times, demands, resource.int(1)) {
			return false
		}
	}
	inOrder := func(pair arguments) bool {
		return withID(tasks, 5, pair.term(1)).int(3) <= withID(tasks, 5, pair.term(2)).int(1)
	}
	return all(tasks, endsInTime) && all(a.options(3, "precedences"), func(option arguments) bool { return all(option.records(1), inOrder) })
}

// meetsSpacing judges the options wrap and margin of disjoint1/2 or disjoint2/2.
func (a arguments) meetsSpacing(axes int) bool {
	items, circumferences := a.records(1), make([]int64, axes)
	for _, wrap := range a.options(2, "wrap") {
		for k := range axes {
			if wrap.term(2*k+1).Is("inf", 0) {
				continue
			}
			low, high := wrap.int(2*k+1), wrap.int(2*k+2)
			if !all(column(items, 2*k+1), func(origin int64) bool { return low <= origin && origin < high }) {
				return false
			}
			circumferences[k] = high - low
		}
	}
	return everyPair(items, func(one, other arguments) bool {
		for k, circumference := range circumferences {
			before, after := a.leavesMargin(one, other, k, circumferences), a.leavesMargin(other, one, k, circumferences)
			if before && after || circumference == 0 && (before || after) {
				return true
			}
		}
		return axes == 1 && (one.int(2) == 0 || other.int(2) == 0)
	})
}

// leavesMargin reports whether, along axis k, one item ends its margin before the other begins.
func (a arguments) leavesMargin(one, other arguments, k int, circumferences []int64) bool {
	typeOf := func(item arguments) string {
		if at := 2*len(circumferences) + 1; at <= len(item.terms) {
			return item.term(at).String()
		}
		return "0"
	}
	margin := blocks.Int(0)
	for _, option := range a.options(2, "margin") {
		if option.term(1).String() == typeOf(one) && option.term(2).String() == typeOf(other) {
			margin = option.term(3 + k)
		}
	}
	distance := other.int(2*k+1) - one.int(2*k+1)
	if distance < 0 {
		distance += circumferences[k]
	}
	return !margin.Is("sup", 0) && distance >= one.int(2*k+2)+a.number(margin)
}

// geost reads object(Id,Shape,Origin) and sbox(Shape,Offset,Size).
func geost(a arguments) bool {
	objects := a.records(1)
	placed := each(objects, func(object arguments) (parts []box) {
		for _, part := range a.records(2) {
			if part.int(1) != object.int(2) {
				continue
			}
			starts := part.ints(2)
			for k, origin := range object.ints(3) {
				starts[k] += origin
			}
			parts = append(parts, spans(starts, part.ints(3)))
		}
		return parts
	})
	areApart := func(one, other []box) bool {
		return all(one, func(a box) bool { return all(other, func(b box) bool { return apart(true)(a, b) }) })
	}
	inLexOrder := func(option arguments) bool {
		return slices.IsSortedFunc(each(option.items(1), func(id blocks.Term) []int64 { return withID(objects, 1, id).ints(3) }), slices.Compare)
	}
	parts := slices.Concat(placed...)
	return all(placed, func(parts []box) bool { return len(parts) > 0 }) &&
		(a.hasOption(3, "overlap", "true") || everyPair(placed, areApart)) && all(a.options(3, "lex"), inLexOrder) &&
		all(a.options(3, "volume"), func(option arguments) bool { return volumeOf(parts).Cmp(big.NewInt(option.int(1))) == 0 }) &&
		all(a.options(3, "bounding_box"), func(option arguments) bool { return touches(option.ints(1), option.ints(2), parts) })
}

func volumeOf(parts []box) *big.Int {
	total := new(big.Int)
	for _, part := range parts {
		volume := big.NewInt(1)
		for _, side := range part {
			volume.Mul(volume, big.NewInt(side.size))
		}
		total.Add(total, volume)
	}
	return total
}

// touches reports whether the box from lower to upper is the least one around parts.
func touches(lower, upper []int64, parts []box) bool {
	if len(parts) == 0 {
		return false
	}
	for k := range lower {
		starts, ends := each(parts, func(b box) int64 { return b[k].start }), each(parts, func(b box) int64 { return b[k].end() })
		if lower[k] != slices.Min(starts) || upper[k] != slices.Max(ends) {
			return false
		}
	}
	return true
}
