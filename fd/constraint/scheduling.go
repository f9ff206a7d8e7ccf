package constraint

import (
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/rewriting"
	"github.com/demonscope/demonscope/fd/constraint/internal/scheduling"
)

func schedulingTopics() []posting.Topic {
	return []posting.Topic{
		scheduling.CumulativeTopic(),
		scheduling.DiffnTopic(),
		scheduling.BinPackingTopic(),
	}
}

// Cumulative requires that the tasks running at any one time demand no more than
// capacity. Task i runs from starts[i] up to, but not including, starts[i] +
// durations[i]. No duration or demand is negative, nor is the capacity if there are tasks.
// A duration or demand that is given as a negative integer is an error.
//
// It prunes bounds by the time-table, the overload check and time-table edge
// finding, and as [Disjunctive] does while no two tasks fit side by side.
func Cumulative[S, D, R, C fd.Operand](starts []S, durations []D, demands []R, capacity C) fd.Constraint {
	c := rewriting.NotNegative(scheduling.Cumulative(starts, durations, demands, capacity), "a demand", fd.ListOf(demands))
	return timed(c)
}

// Disjunctive requires that no two tasks run at the same time. Task i runs from
// starts[i] up to, but not including, starts[i] + durations[i]. No duration is
// negative, and a task of duration 0 can go anywhere. [NoOverlap] takes optional tasks too, and suits a search that learns better.
//
// It prunes bounds by the time-table, the overload check, edge finding,
// detectable precedences, and the not-first and not-last rules.
func Disjunctive[S, D fd.Operand](starts []S, durations []D) fd.Constraint {
	return timed(scheduling.Disjunctive(starts, durations))
}

// DisjunctiveStrict is [Disjunctive], except that a task of duration 0 cannot lie inside another.
func DisjunctiveStrict[S, D fd.Operand](starts []S, durations []D) fd.Constraint {
	return timed(scheduling.DisjunctiveStrict(starts, durations))
}

// timed takes a constraint whose second argument is the durations.
func timed(c fd.Constraint) fd.Constraint {
	return ofExpressions(rewriting.NotNegative(c, "a duration", c.Term.Args()[1]))
}

// Diffn requires that no two rectangles overlap: of each pair, one ends where the
// other begins or earlier, along x or along y. So a rectangle without area still
// cannot lie inside another.
//
// It prunes pair by pair, and along each axis as [Cumulative] does.
func Diffn[X, Y, W, H fd.Operand](xs []X, ys []Y, widths []W, heights []H) fd.Constraint {
	return ofExpressions(scheduling.Diffn(xs, ys, widths, heights))
}

// DiffnNonstrict is [Diffn], except that a rectangle with a size of 0 can go anywhere.
func DiffnNonstrict[X, Y, W, H fd.Operand](xs []X, ys []Y, widths []W, heights []H) fd.Constraint {
	return ofExpressions(scheduling.DiffnNonstrict(xs, ys, widths, heights))
}

// BinPacking puts item i, which weighs weights[i], into the bin numbered bins[i],
// and requires each of loads to be the weight in its bin. Bins count from 1, and
// no weight is negative. To give a bin a capacity, bound its load.
//
// It prunes by Shaw, "A constraint for bin packing" (CP 2004).
func BinPacking[L, B fd.Operand, W int | int64](loads []L, bins []B, weights []W) fd.Constraint {
	return rewriting.OfExpressions(scheduling.BinPacking(loads, bins, weights), fd.ListOf(loads), fd.ListOf(bins))
}
