package viewer

// The history of a run comes from snapshots of its counters. Its size is bounded for any run and
// any model: neighbouring periods merge as the run goes on, and each keeps only its busiest parts.

import (
	"cmp"
	"slices"
	"time"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/telemetry/profile"
)

const (
	// snapshotInterval is the shortest period. The store pauses for longer if snapshots are costly.
	snapshotInterval = 10 * time.Millisecond
	maxPeriods       = 120
	// keptParts is how many parts a period keeps of each breakdown. What the others did counts only in its totals.
	keptParts = 24
)

// A part is a type of demon, or a source line.
type part struct {
	demon, file string
	line        int
}

// A breakdown divides one count among parts.
type breakdown map[part]int64

// The breakdowns of a period.
const (
	wakeupsByDemon = iota
	wakeupsByLine
	pruningsByDemon
	pruningsByLine
	breakdownCount
)

// effort is the counts that the dashboard follows.
type effort struct{ wakeups, idle, prunings int64 }

func effortOf(c *fd.Counts) effort {
	e := effort{wakeups: c.Wakeups, idle: c.Idle}
	for _, m := range c.Methods {
		e.prunings += m.Prunings
	}
	return e
}

// A period is what was done between two snapshots.
type period struct {
	start, end time.Duration
	nodes      int64
	effort
	objective  *wireValue // The best at its end, or nil if there is none.
	breakdowns [breakdownCount]breakdown
}

// periodBetween relies on a store never reordering its counts.
func periodBetween(before, now *fd.Stats) period {
	p := period{nodes: now.Nodes - before.Nodes}
	if now.Optimized {
		p.objective = new(wireValue(now.Objective))
	}
	for i := range p.breakdowns {
		p.breakdowns[i] = breakdown{}
	}
	for i := range now.Counts {
		c, earlier := &now.Counts[i], effort{}
		if i < len(before.Counts) {
			earlier = effortOf(&before.Counts[i])
		}
		total := effortOf(c)
		done := effort{total.wakeups - earlier.wakeups, total.idle - earlier.idle, total.prunings - earlier.prunings}
		p.addEffort(done)
		demon, line := part{demon: cmp.Or(c.Demon, profile.Posting)}, part{file: c.Origin.File, line: c.Origin.Line}
		if c.Search && c.Demon == "" {
			demon.demon = profile.Search
		}
		p.breakdowns[wakeupsByDemon].add(demon, done.wakeups)
		p.breakdowns[wakeupsByLine].add(line, done.wakeups)
		p.breakdowns[pruningsByDemon].add(demon, done.prunings)
		p.breakdowns[pruningsByLine].add(line, done.prunings)
	}
	return p
}

func (p *period) addEffort(e effort) {
	p.effort = effort{p.wakeups + e.wakeups, p.idle + e.idle, p.prunings + e.prunings}
}

// absorb makes one period of p and the next.
func (p *period) absorb(next period) {
	p.end, p.nodes, p.objective = next.end, p.nodes+next.nodes, next.objective
	p.addEffort(next.effort)
	for i, b := range next.breakdowns {
		for at, count := range b {
			p.breakdowns[i].add(at, count)
		}
	}
	p.trim()
}

func (p *period) trim() {
	for i, b := range p.breakdowns {
		if len(b) <= keptParts {
			continue
		}
		p.breakdowns[i] = make(breakdown, keptParts) // A map does not shrink.
		for _, at := range b.busiest(keptParts) {
			p.breakdowns[i][at] = b[at]
		}
	}
}

func (b breakdown) add(at part, count int64) {
	if count != 0 {
		b[at] += count
	}
}

func (b breakdown) busiest(most int) []part {
	type counted struct {
		part
		count int64
	}
	all := make([]counted, 0, len(b))
	for at, count := range b {
		all = append(all, counted{at, count})
	}
	slices.SortFunc(all, func(x, y counted) int {
		if x.count != y.count {
			return cmp.Compare(y.count, x.count)
		}
		return cmp.Or(cmp.Compare(x.demon, y.demon), cmp.Compare(x.file, y.file), cmp.Compare(x.line, y.line))
	})
	parts := make([]part, min(most, len(all)))
	for i := range parts {
		parts[i] = all[i].part
	}
	return parts
}

// A history is the periods of a run so far, without gaps.
type history struct {
	periods []period
	// shortest is the length that the latest period must reach before another begins.
	shortest time.Duration
}

// add takes the period that ends at a time since the run began. The run's last may be too short for its rates to mean much.
func (h *history) add(p period, end time.Duration, isLast bool) {
	p.trim()
	p.end = end
	if n := len(h.periods); n > 0 {
		latest := &h.periods[n-1]
		p.start = latest.end
		if latest.end-latest.start < h.shortest || isLast && end-p.start < max(h.shortest, snapshotInterval) {
			latest.absorb(p)
			return
		}
	}
	h.periods = append(h.periods, p)
	if len(h.periods) > maxPeriods {
		fine := h.periods
		*h = history{shortest: 2*end/maxPeriods + 1}
		for _, p := range fine {
			h.add(p, p.end, false)
		}
	}
}
