package telemetry

// Spans and metrics both report the kernel's counts as sums, by source line among other things.

import (
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// nogoodDemon is the demon type of all nogoods, and their functor.
const nogoodDemon = "nogood"

// An effort is the sum of some [fd.Counts].
type effort struct {
	wakeups, idle, entailments, failures, prunings int64
	conflicts                                      int64 // Only the sum of one line means anything.
	time                                           time.Duration
}

func effortOf(c *fd.Counts) effort {
	e := effort{wakeups: c.Wakeups, idle: c.Idle, entailments: c.Entailments, failures: c.Failures, time: c.Time}
	if c.Demon != nogoodDemon { // Nogoods only stand at the line of their search.
		e.conflicts = c.Conflicts
	}
	for _, method := range c.Methods {
		e.prunings += method.Prunings
	}
	return e
}

func (e *effort) add(other effort) {
	e.wakeups += other.wakeups
	e.idle += other.idle
	e.entailments += other.entailments
	e.failures += other.failures
	e.prunings += other.prunings
	e.conflicts += other.conflicts
	e.time += other.time
}

func (e effort) minus(earlier effort) effort {
	return effort{
		e.wakeups - earlier.wakeups, e.idle - earlier.idle, e.entailments - earlier.entailments,
		e.failures - earlier.failures, e.prunings - earlier.prunings, e.conflicts - earlier.conflicts, e.time - earlier.time,
	}
}

type sourceLine struct {
	file   string
	number int
}

func (l sourceLine) origin() blocks.Origin { return blocks.Origin{File: l.file, Line: l.number} }

// A lineEffort is what the constraints of one source line have done.
type lineEffort struct {
	sourceLine
	effort
	// functor is that with the most wake-ups, which is functorWakeups.
	functor        string
	functorWakeups int64
}

// effortsByLine adds up the wanted counts. The list has the lines in the order of their first.
func effortsByLine(stats *fd.Stats, wanted func(*fd.Counts) bool) (all []*lineEffort, byLine map[sourceLine]*lineEffort) {
	byLine = map[sourceLine]*lineEffort{}
	for i := range stats.Counts {
		c := &stats.Counts[i]
		if !wanted(c) {
			continue
		}
		line := sourceLine{c.Origin.File, c.Origin.Line}
		sum := byLine[line]
		if sum == nil {
			sum = &lineEffort{sourceLine: line}
			all, byLine[line] = append(all, sum), sum
		}
		sum.add(effortOf(c))
		if c.Wakeups > sum.functorWakeups {
			sum.functor, sum.functorWakeups = c.Constraint, c.Wakeups
		}
	}
	return all, byLine
}
