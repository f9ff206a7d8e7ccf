package scheduling

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	energyOverload = sequencingMethods + iota
	energyEdge
)

var energyType = &fd.DemonType{Name: "cumulative_energy", Cost: fd.Expensive, Methods: slices.Concat(sequencingType.Methods, []fd.Rule{
	{Name: "energy_overload", Sentence: "A window's length times the capacity is at least the energy that the tasks must spend in it."},
	{Name: "time_table_edge_finding", Sentence: "A task reaches into a window only as far as the energy that the others leave there allows."},
})}

// taskEnergy weighs windows of time against the energy, duration times demand,
// that tasks must spend in them. It is time-table edge finding (Vilím, CPAIOR
// 2011), in the quadratic form of Schutt, Feydy and Stuckey, "Explaining time-table-edge-
// finding propagation for the cumulative resource constraint" (CPAIOR 2013).
// While no two tasks fit side by side, it uses the rules of [sequencing] instead.
type taskEnergy struct {
	sequencing
	profile taskProfile

	// Scratch for one run.
	spent   []int64 // The profile's energy before each step, and in all.
	movable []energyTask
	allowed int64 // The energy that the others would have to stay within for the action not to follow.
}

// An energyTask is a task that is not fixed, with the profile's energy before its earliest start.
type energyTask struct {
	taskBounds
	spent int64
	index int32
}

func attachEnergy(p *fd.Posting, r taskResource) {
	p.AttachWith(fd.EagerReasons, energyType, &taskEnergy{sequencing: sequencing{taskTable: newTaskTable(r)}}, r.watches()...)
}

func (d *taskEnergy) Filter(s *fd.Store) fd.Result {
	if result, work := d.focus(s); !work {
		return result
	}
	if d.oneAtATime() {
		return d.sequence(s)
	}
	if !d.prepare() {
		return fd.Delay
	}
	for range 2 {
		if !d.scanWindows(s) {
			return fd.Fail
		}
		d.mirror()
	}
	return d.outcome()
}

func (d *taskEnergy) oneAtATime() bool {
	least := int64(blocks.Sup)
	for i := range d.tasks {
		if task := &d.tasks[i]; task.active {
			if least != blocks.Sup && least+task.demand <= d.capacity {
				return false
			}
			least = min(least, task.demand)
		}
	}
	return true
}

// prepare sets aside the tasks with an open end, and sums up the profile. It reports
// false if energies could overflow, or the time-table is about to fail anyway.
func (d *taskEnergy) prepare() bool {
	from, to, tallest := int64(blocks.MaxValue), int64(blocks.MinValue), d.capacity
	for i := range d.tasks {
		task := &d.tasks[i]
		if task.active = task.active && task.earliest != blocks.Inf && task.latest != blocks.Sup; task.active {
			from, to, tallest = min(from, task.earliest), max(to, task.latestEnd()), max(tallest, task.demand)
		}
	}
	if from >= to || posting.Times(to-from, tallest) == blocks.Sup {
		return false
	}
	d.profile.build(d.tasks)
	if d.profile.peak.height > d.capacity {
		return false
	}
	d.spent = append(d.spent[:0], 0)
	for k, step := range d.profile.steps {
		d.spent = append(d.spent, d.spent[k]+(step.to-step.from)*step.height)
	}
	return true
}

// spentBefore returns the profile's energy up to a time. Only its differences have a meaning.
func (d *taskEnergy) spentBefore(time int64) int64 {
	sign := int64(1)
	if d.mirrored {
		sign, time = -1, -time
	}
	k, steps := d.profile.after(time), d.profile.steps
	if k < len(steps) && steps[k].from < time {
		return sign * (d.spent[k] + (time-steps[k].from)*steps[k].height)
	}
	return sign * d.spent[k]
}

// energyMaxWindows bounds a scan, which takes quadratic time. It reaches all the
// windows of a thousand tasks.
const energyMaxWindows = 1 << 20

// scanWindows tries the windows from an earliest start to a latest end.
func (d *taskEnergy) scanWindows(s *fd.Store) bool {
	s.Enter(energyEdge)
	d.movable = d.movable[:0]
	greediest := int64(0) // The most energy that a task has outside the profile.
	for _, entry := range d.sorted(taskEarliestStart) {
		if task := &d.tasks[entry.task]; task.earliest < task.latest {
			d.movable = append(d.movable, energyTask{*task, d.spentBefore(task.earliest), entry.task})
			greediest = max(greediest, task.demand*min(task.duration, task.latest-task.earliest))
		}
	}
	movable, windows, next := d.movable, 0, int64(blocks.Sup)
	for _, entry := range slices.Backward(d.sorted(taskLatestEnd)) {
		if task := &d.tasks[entry.task]; entry.time > next || task.earliest == task.latest {
			continue
		}
		for movable[len(movable)-1].earliest >= entry.time {
			movable = movable[:len(movable)-1]
		}
		slack, ok := d.scanWindowsTo(s, entry.time, movable)
		if windows += len(movable); !ok || windows > energyMaxWindows {
			return ok
		}
		// A window that is shorter by one loses at most the capacity, so some can be passed over.
		next = entry.time - 1
		if slack > greediest {
			next -= (slack - greediest) / d.capacity
		}
	}
	return true
}

// scanWindowsTo widens a window leftwards, and returns the least energy that was ever left.
func (d *taskEnergy) scanWindowsTo(s *fd.Store, to int64, movable []energyTask) (least int64, ok bool) {
	var (
		energy = d.spentBefore(to)
		// The suspect may end after the window, and would add the most to it by starting early.
		suspect *energyTask
		extra   int64
		spare   int64 // How much the capacity may still fall.
	)
	least = blocks.Sup
	if d.kind == limitedResource {
		spare = d.capacity - s.Min(d.limit)
	}
	for k := len(movable) - 1; k >= 0; k-- {
		task := &movable[k]
		from, end := task.earliest, task.earliestEnd()
		energy += task.demand * max(0, min(to, task.latestEnd())-max(task.latest, end))
		if more := task.demand * (min(to, end) - from - max(0, to-task.latest)); more > extra {
			suspect, extra = task, more
		}
		slack := d.capacity*(to-from) - energy + task.spent
		if k > 0 && movable[k-1].earliest == from && slack >= 0 {
			continue // The same window is about to hold more.
		}
		least = min(least, slack)
		if slack < spare*(to-from) {
			if !d.overload(s, from, to, energy-task.spent) {
				return 0, false
			}
			spare = d.capacity - s.Min(d.limit)
		}
		if extra > slack {
			inside := max(0, to-suspect.latest) + slack/suspect.demand
			d.allowed = d.capacity*(to-from) - suspect.demand*(inside+1)
			if !d.startFrom(s, suspect.index, to-inside, d.about(energyEdge, suspect.index, from, to)) {
				return 0, false
			}
		}
	}
	return least, true
}

// overload fails, or raises the capacity to what the energy in a window needs.
func (d *taskEnergy) overload(s *fd.Store, from, to, energy int64) bool {
	tooLow := min((energy-1)/(to-from), d.capacity)
	d.allowed = tooLow * (to - from)
	method := d.about(energyOverload, noTask, from, to)
	if tooLow == d.capacity {
		s.Fail(method)
		return false
	}
	return s.SetMin(d.limit, tooLow+1, method)
}
