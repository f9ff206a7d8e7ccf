package scheduling

// In a search that learns, the time-table explains an action only if a conflict needs it. It then works out the
// compulsory parts again from the domains, at as few times as the needed bound allows, after Schutt,
// Feydy, Stuckey and Wallace, "Explaining the cumulative propagator" (Constraints, 2011).

import (
	"cmp"
	"slices"

	"github.com/demonscope/demonscope/fd"
)

// A lazy time-table's payload is the subject, counted from 1, and above it one time. Time 0 is none.
const (
	subjectBits = 20
	farthest    = 1 << 33 // From time zero.
)

// canWait reports whether a payload can say what any action is about.
func (r *taskResource) canWait(s *fd.Store) bool {
	far := func(x fd.Occurrence) bool { return s.Min(x) <= -farthest/2 || s.Max(x) >= farthest/2 }
	return r.kind != projectedResource && len(r.starts) < 1<<subjectBits && !slices.ContainsFunc(r.starts, far) &&
		!slices.ContainsFunc(r.durations, far) && !slices.ContainsFunc(r.demands, far)
}

// at is [taskTable.about] with a payload that is enough for a late explanation, given one time of the profile.
func (d *timeTable) at(method fd.Method, subject int32, from, to, time int64) fd.Method {
	counted := d.about(method, subject, from, to)
	switch {
	case !d.lazy:
		return counted
	case from == to:
		return method.With(int(subject + 1))
	}
	return method.With(int(subject+1) | int(time+farthest)<<subjectBits)
}

func (d *timeTable) explainLater(s *fd.Store, action fd.Action, because *fd.Because) {
	subject, time := int32(action.Payload&(1<<subjectBits-1))-1, int64(action.Payload>>subjectBits)-farthest
	timed, capacity := action.Payload>>subjectBits != 0, int64(1)
	if d.kind == limitedResource {
		capacity = s.Max(d.limit)
	}
	if action.Method == timeTablePeak && len(action.Targets) > 0 {
		capacity = action.Values.Max()
	}
	from, to, taken := time, time+1, int64(0)
	if subject != noTask {
		from, to, taken = d.citeSubject(s, action, subject, time, timed, because)
	}
	if timed {
		taken = d.citeCovering(s, subject, from, to, taken, capacity, because)
	}
	if d.kind == limitedResource && (action.Method != timeTablePeak || len(action.Targets) == 0) {
		because.AtMost(d.limit, taken-1)
	}
}

// citeSubject says why the subject would take some of the resource during from..to-1, were it not for the action.
func (d *timeTable) citeSubject(s *fd.Store, action fd.Action, i int32, time int64, timed bool, because *fd.Because) (from, to, demand int64) {
	start, duration := d.starts[i], s.Min(d.durations[i])
	from, to, demand = time, time+1, d.leastDemand(s, i)
	switch method := action.Method; {
	case method == timeTableDuration && timed:
		because.AtLeast(start, time+1-action.Values.Min())
		because.AtMost(start, time)
	case !timed:
		duration = 1
	case method == timeTableDelay: // The time is where the step begins.
		low := action.Values.Max() + 1
		from = max(time, min(s.Min(start)+duration, low)-1)
		to = max(low, from+1)
		because.AtLeast(start, from+1-duration)
	case method == timeTableAdvance: // The time is where the step ends.
		from = min(action.Values.Min()-1+duration, time-1)
		to = max(s.Max(start), from) + 1
		because.AtMost(start, to-1)
	default:
		because.AtLeast(start, time+1-duration)
		because.AtMost(start, time)
	}
	if action.Method != timeTableDuration {
		because.AtLeast(d.durations[i], duration)
	}
	if action.Method == timeTableDemand {
		return from, to, action.Values.Min()
	}
	if d.kind != unaryResource {
		because.AtLeast(d.demands[i], demand)
	}
	return from, to, demand
}

func (d *timeTable) leastDemand(s *fd.Store, i int32) int64 {
	if d.kind == unaryResource {
		return 1
	}
	return s.Min(d.demands[i])
}

// citeCovering cites the largest other tasks that must run throughout from..to-1, until more than the capacity is taken.
func (d *timeTable) citeCovering(s *fd.Store, subject int32, from, to, taken, capacity int64, because *fd.Because) int64 {
	shares := d.shares[:0]
	for i, start := range d.starts {
		if s.Max(start) <= from && to <= s.Min(start)+s.Min(d.durations[i]) && int32(i) != subject {
			shares = append(shares, taskShare{taskClaim{task: int32(i)}, d.leastDemand(s, int32(i))})
		}
	}
	slices.SortStableFunc(shares, func(a, b taskShare) int { return cmp.Compare(b.amount, a.amount) })
	for _, share := range shares {
		if taken > capacity {
			break
		}
		i, duration := share.task, s.Min(d.durations[share.task])
		because.AtLeast(d.starts[i], to-duration)
		because.AtMost(d.starts[i], from)
		because.AtLeast(d.durations[i], duration)
		if d.kind != unaryResource {
			because.AtLeast(d.demands[i], share.amount)
		}
		taken += share.amount
	}
	d.shares = shares
	return taken
}

// Clauses puts the energy rules to sleep in a search that learns: the time-table decides the
// constraint, and nogoods find most of what they would at less cost. The rules for one task at a time stay.
func (d *taskEnergy) Clauses(s *fd.Store, _ func(...fd.Literal)) bool {
	d.load(s)
	return !d.oneAtATime()
}
