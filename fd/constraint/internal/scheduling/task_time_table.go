package scheduling

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	timeTablePeak fd.Method = iota
	timeTableDelay
	timeTableAdvance
	timeTableDuration
	timeTableDemand
)

var timeTableType = &fd.DemonType{Name: "time_table", Cost: fd.Linear, Methods: []fd.Rule{
	timeTablePeak:     {Name: "profile_peak", Sentence: "The capacity is at least what the tasks that must run at one time take together."},
	timeTableDelay:    {Name: "delay_start", Sentence: "A task starts after a time at which the compulsory parts of others leave it no room, if it cannot end before."},
	timeTableAdvance:  {Name: "advance_start", Sentence: "A task ends before a time at which the compulsory parts of others leave it no room, if it cannot start after."},
	timeTableDuration: {Name: "limit_duration", Sentence: "A task is too short to reach a time at which there is no room for it."},
	timeTableDemand:   {Name: "limit_demand", Sentence: "A task takes at most what the others leave while it must run."},
}}

// timeTable keeps each task clear of the compulsory parts of the others: the times
// at which they run wherever they start. It alone decides a cumulative constraint.
type timeTable struct {
	taskTable
	profile taskProfile
	lazy    bool // See explainLater.
	shares  []taskShare
}

func attachTimeTable(p *fd.Posting, r taskResource) {
	d, reasons := &timeTable{taskTable: newTaskTable(r), lazy: r.canWait(p.Store())}, fd.EagerReasons
	if d.lazy {
		reasons = fd.LazyReasons
	}
	p.AttachWith(reasons, timeTableType, d, r.watches()...)
}

// timeTableLarge is the number of tasks from which one round is long enough for a run.
const timeTableLarge = 256

func (d *timeTable) Filter(s *fd.Store) fd.Result {
	for range posting.MaxRounds {
		if result := d.round(s); result != fd.Again || len(d.tasks) >= timeTableLarge {
			return result
		}
	}
	return fd.Again
}

// round returns Again if a compulsory part has grown.
func (d *timeTable) round(s *fd.Store) fd.Result {
	d.load(s)
	if d.kind == projectedResource && d.capacity == blocks.Sup {
		return fd.Delay
	}
	d.profile.build(d.tasks)
	if !d.fitPeak(s) {
		return fd.Fail
	}
	grown, settled := false, true
	for index := range d.tasks {
		i, task := int32(index), &d.tasks[index]
		if d.kind != projectedResource && !d.fitDemand(s, i) {
			return fd.Fail
		}
		if task.earliest < task.latest && task.active && d.profile.peak.height+task.demand > d.capacity {
			d.narrowed = false
			if !d.delay(s, i) || !d.advance(s, i) {
				return fd.Fail
			}
			grown = grown || d.narrowed && s.Max(d.starts[i]) < s.Min(d.starts[i])+task.duration
		}
		if d.kind != projectedResource && s.Max(d.durations[i]) > task.duration && !d.fitDuration(s, i) {
			return fd.Fail
		}
		settled = settled && d.settled(s, i)
	}
	if grown {
		return fd.Again
	}
	return posting.EntailOrDelay(settled)
}

// settled reports whether the profile has all that task i will ever take.
func (d *timeTable) settled(s *fd.Store, i int32) bool {
	task, longest, tallest := &d.tasks[i], s.Max(d.durations[i]), int64(1)
	if d.kind != unaryResource {
		tallest = s.Max(d.demands[i])
	}
	return longest <= 0 || tallest <= 0 || task.earliest == task.latest && longest == task.duration && tallest == task.demand &&
		(d.kind != projectedResource || s.Fixed(d.offsets[i]))
}

func (d *timeTable) fitPeak(s *fd.Store) bool {
	peak := d.profile.peak
	if peak.height > d.capacity {
		s.Fail(d.at(timeTablePeak, noTask, peak.from, peak.from+1, peak.from))
		return false
	}
	return d.kind != limitedResource || peak.height <= s.Min(d.limit) ||
		s.SetMin(d.limit, peak.height, d.at(timeTablePeak, noTask, peak.from, peak.from+1, peak.from))
}

// blocked reports whether the others leave a task no room during a step.
func (d *timeTable) blocked(task *taskBounds, step *profileStep) bool {
	own := task.latest <= step.from && step.to <= task.earliestEnd()
	return step.height+task.demand > d.capacity && !own
}

func (d *timeTable) delay(s *fd.Store, i int32) bool {
	task, steps := &d.tasks[i], d.profile.steps
	start := task.earliest
	for k := d.profile.after(start); k < len(steps) && steps[k].from < start+task.duration; k++ {
		if step := &steps[k]; step.to > start && d.blocked(task, step) {
			if !d.raiseStart(s, i, step.to, d.at(timeTableDelay, i, min(start+task.duration, step.to)-1, step.to, step.from)) {
				return false
			}
			start = s.Min(d.starts[i])
		}
	}
	return true
}

func (d *timeTable) advance(s *fd.Store, i int32) bool {
	task, steps := &d.tasks[i], d.profile.steps
	start := task.latest
	for k := min(d.profile.after(start+task.duration), len(steps)-1); k >= 0 && steps[k].to > start; k-- {
		if step := &steps[k]; step.from < start+task.duration && d.blocked(task, step) {
			if !d.lowerStart(s, i, step.from-task.duration, d.at(timeTableAdvance, i, step.from, max(start, step.from)+1, step.to)) {
				return false
			}
			start = s.Max(d.starts[i])
		}
	}
	return true
}

func (d *timeTable) fitDemand(s *fd.Store, i int32) bool {
	task := &d.tasks[i]
	if d.kind == unaryResource || task.duration == 0 {
		return true
	}
	tallest := s.Max(d.demands[i])
	if tallest > d.capacity && !s.SetMax(d.demands[i], d.capacity, d.at(timeTableDemand, i, 0, 0, 0)) ||
		d.kind == limitedResource && task.demand > s.Min(d.limit) && !s.SetMin(d.limit, task.demand, d.at(timeTablePeak, i, 0, 0, 0)) {
		return false
	}
	if tallest == task.demand || task.latest >= task.earliestEnd() || d.capacity == blocks.Sup {
		return true
	}
	steps := d.profile.steps
	for k := d.profile.after(task.latest); k < len(steps) && steps[k].from < task.earliestEnd(); k++ {
		room, time := d.capacity-steps[k].height+task.demand, max(steps[k].from, task.latest)
		if room < s.Max(d.demands[i]) && !s.SetMax(d.demands[i], room, d.at(timeTableDemand, i, time, time+1, time)) {
			return false
		}
	}
	return true
}

func (d *timeTable) fitDuration(s *fd.Store, i int32) bool {
	task, steps := &d.tasks[i], d.profile.steps
	if task.demand > d.capacity {
		return s.SetMax(d.durations[i], 0, d.at(timeTableDuration, i, 0, 0, 0))
	}
	earliest, latest := s.Min(d.starts[i]), s.Max(d.starts[i])
	if earliest == blocks.Inf || d.profile.peak.height+task.demand <= d.capacity {
		return true
	}
	reach := earliest + min(s.Max(d.durations[i]), blocks.MaxValue+1)
	for k := d.profile.after(latest); k < len(steps); k++ {
		time := max(steps[k].from, latest)
		if time >= reach {
			break
		}
		if d.blocked(task, &steps[k]) {
			return s.SetMax(d.durations[i], time-earliest, d.at(timeTableDuration, i, time, time+1, time))
		}
	}
	return true
}
