package scheduling

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// A taskClaim is one task's share in an explanation: it has its least duration
// and demand, and starts within from..to, in the table's direction. An end that
// does not matter is open.
type taskClaim struct {
	task     int32
	from, to int64
}

// cite turns claims into conditions. It leaves out the size that the action narrows.
func (t *taskTable) cite(claims []taskClaim, action fd.Action, because *fd.Because) {
	atLeast := func(size fd.Occurrence, low int64) {
		if !t.literals[size] && !slices.Contains(action.Targets, size) {
			because.AtLeast(size, low)
		}
	}
	for _, claim := range claims {
		i, task := claim.task, &t.tasks[claim.task]
		if t.mirrored {
			claim.from, claim.to = -posting.Plus(claim.to, task.duration), -posting.Plus(claim.from, task.duration)
		}
		because.AtLeast(t.starts[i], claim.from)
		because.AtMost(t.starts[i], claim.to)
		atLeast(t.durations[i], task.duration)
		if t.kind != unaryResource {
			atLeast(t.demands[i], task.demand)
		}
		if t.kind == projectedResource && !t.literals[t.offsets[i]] {
			because.AtLeast(t.offsets[i], t.floor)
			because.AtMost(t.offsets[i], t.floor+t.capacity-task.demand)
		}
	}
	if t.kind == limitedResource && !t.literals[t.limit] && !slices.Contains(action.Targets, t.limit) {
		because.AtMost(t.limit, t.capacity)
	}
}

// A taskShare is a claim, with how much of the resource it accounts for.
type taskShare struct {
	taskClaim
	amount int64
}

// fewestTasks picks the largest shares until they add up to more than room.
func fewestTasks(shares []taskShare, room int64) (claims []taskClaim) {
	slices.SortStableFunc(shares, func(a, b taskShare) int { return cmp.Compare(b.amount, a.amount) })
	for _, share := range shares {
		if room < 0 {
			break
		}
		claims, room = append(claims, share.taskClaim), room-share.amount
	}
	slices.SortFunc(claims, func(a, b taskClaim) int { return cmp.Compare(a.task, b.task) })
	return claims
}

// realTimes returns the ends of a stretch of time as the user has them.
func (t *taskTable) realTimes(from, to int64) (int64, int64) {
	if t.mirrored {
		return -to, -from
	}
	return from, to
}

// describe shows the window that an action is about, the capacity, and each claim's task.
func (t *taskTable) describe(s *fd.Store, claims []taskClaim, from, to int64, info *fd.Info) (anchor fd.Occurrence) {
	anchor = t.starts[claims[len(claims)-1].task]
	if from < to {
		from, to = t.realTimes(from, to)
		info.Add("window", infoTerm("window", from, to), anchor)
	}
	info.Add("capacity", blocks.Bound(t.capacity), anchor)
	for _, claim := range claims {
		start, task := t.starts[claim.task], &t.tasks[claim.task]
		info.Add("task", infoTerm("task", s.Min(start), posting.Plus(s.Max(start), task.duration), task.duration, task.demand), start)
	}
	return anchor
}

// claims names the tasks that fill the times at issue, and last the subject.
func (d *timeTable) claims(s *fd.Store, action fd.Action) []taskClaim {
	var shares []taskShare
	for i := range d.tasks {
		task := &d.tasks[i]
		if int32(i) != d.subject && d.from < d.to && task.active && task.latest <= d.from && d.to <= task.earliestEnd() {
			shares = append(shares, taskShare{taskClaim{int32(i), d.to - task.duration, d.from}, task.demand})
		}
	}
	if d.subject == noTask {
		if len(action.Targets) == 0 {
			return fewestTasks(shares, d.capacity)
		}
		return fewestTasks(shares, d.profile.peak.height-1)
	}
	task, own := &d.tasks[d.subject], taskClaim{d.subject, blocks.Inf, blocks.Sup}
	room := d.capacity - task.demand
	switch {
	case d.from == d.to: // The task and the capacity are enough.
	case action.Method == timeTableDelay:
		own.from = d.from + 1 - task.duration
	case action.Method == timeTableAdvance:
		own.to = d.to - 1
	case action.Method == timeTableDuration:
		own.from, own.to = s.Min(d.starts[d.subject]), d.from
	case action.Method == timeTableDemand:
		own.from, own.to, room = d.to-task.duration, d.from, d.capacity
	}
	return append(fewestTasks(shares, room), own)
}

func (d *timeTable) Explain(s *fd.Store, action fd.Action, because *fd.Because) {
	if d.lazy && because.Learning() {
		d.explainLater(s, action, because)
		return
	}
	d.cite(d.claims(s, action), action, because)
}

func (d *timeTable) Info(s *fd.Store, action fd.Action, info *fd.Info) {
	claims := d.claims(s, action)
	info.Add("profile", d.profile.term(), d.describe(s, claims, d.from, d.to, info))
	for _, claim := range claims {
		if task := &d.tasks[claim.task]; task.compulsory() {
			info.Add("compulsory_part", infoTerm("step", task.latest, task.earliestEnd(), task.demand), d.starts[claim.task])
		}
	}
}
