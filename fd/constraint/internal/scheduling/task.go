package scheduling

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A taskResource is some tasks and what they compete for. The demons of
// cumulative, disjunctive and diffn all work on one.
type taskResource struct {
	kind                       taskResourceKind
	starts, durations, demands []fd.Occurrence
	limit                      fd.Occurrence   // Of a limitedResource.
	offsets                    []fd.Occurrence // Of a projectedResource.
	literals                   writtenIntegers
}

type taskResourceKind uint8

const (
	// A unaryResource has no demands: it runs one task at a time.
	unaryResource taskResourceKind = iota
	// A unitResource has a capacity of 1.
	unitResource
	// A limitedResource has its capacity as an argument.
	limitedResource
	// A projectedResource sees rectangles along one axis. Their origins on the
	// other axis are the offsets, and the room that those leave is the capacity.
	projectedResource
)

func (r *taskResource) watches() []fd.Watch {
	watches := []fd.Watch{fd.OnMinMax(r.starts...), fd.OnMin(r.durations...), fd.OnMin(r.demands...), fd.OnMinMax(r.offsets...)}
	if r.kind == limitedResource {
		watches = append(watches, fd.OnMax(r.limit))
	}
	return watches
}

// taskBounds is a task cut down to its least duration and demand. Cutting tasks
// down keeps a schedule valid, so what is true of these is true of the real ones.
type taskBounds struct {
	earliest, latest int64 // Of the start.
	duration, demand int64
	active           bool // It takes some of the resource.
}

func (t *taskBounds) earliestEnd() int64 { return t.earliest + t.duration }
func (t *taskBounds) latestEnd() int64   { return t.latest + t.duration }

// compulsory reports whether the task takes some of the resource from latest to
// earliestEnd, wherever it starts.
func (t *taskBounds) compulsory() bool { return t.active && t.latest < t.earliestEnd() }

// A taskTable holds the bounds that a run began with. Narrowing leaves it as it
// is, so an explanation can work out again what the filter saw.
type taskTable struct {
	taskResource
	tasks    []taskBounds
	capacity int64
	floor    int64 // The least offset.
	// mirrored says that time runs backwards in tasks, which turns a rule for
	// earliest starts into one for latest ends.
	mirrored bool
	narrowed bool

	// The action under way is about this task, and the times from..to-1.
	subject  int32
	from, to int64
	actions  int
}

const noTask int32 = -1

func newTaskTable(r taskResource) taskTable {
	return taskTable{taskResource: r, tasks: make([]taskBounds, len(r.starts))}
}

func (t *taskTable) load(s *fd.Store) {
	t.mirrored, t.narrowed = false, false
	for i, start := range t.starts {
		duration, demand := max(s.Min(t.durations[i]), 0), int64(1)
		if t.kind != unaryResource {
			demand = max(s.Min(t.demands[i]), 0)
		}
		task := &t.tasks[i]
		task.earliest, task.latest, task.duration, task.demand = s.Min(start), s.Max(start), duration, demand
		task.active = duration > 0 && demand > 0
	}
	switch t.kind {
	case unaryResource, unitResource:
		t.capacity = 1
	case limitedResource:
		t.capacity = s.Max(t.limit)
	case projectedResource:
		t.loadExtent(s)
	}
}

func (t *taskTable) loadExtent(s *fd.Store) {
	floor, ceiling := int64(blocks.Sup), int64(blocks.Inf)
	for i, offset := range t.offsets {
		if task := &t.tasks[i]; task.active {
			floor, ceiling = min(floor, s.Min(offset)), max(ceiling, s.Max(offset)+task.demand)
		}
	}
	t.floor, t.capacity = floor, blocks.Sup
	if floor < ceiling && ceiling <= floor+blocks.MaxValue {
		t.capacity = ceiling - floor
	}
}

func (t *taskTable) mirror() {
	t.mirrored = !t.mirrored
	for i := range t.tasks {
		task := &t.tasks[i]
		task.earliest, task.latest = -task.latestEnd(), -task.earliestEnd()
	}
}

// direction indexes what is kept apart for the two directions of time.
func (t *taskTable) direction() int {
	if t.mirrored {
		return 1
	}
	return 0
}

// about notes what the next action is about. Each gets a payload of its own, and so its own info.
func (t *taskTable) about(method fd.Method, subject int32, from, to int64) fd.Method {
	t.subject, t.from, t.to = subject, from, to
	t.actions++
	return method.With(t.actions)
}

// startFrom makes task i start at or after a time, in the table's direction.
func (t *taskTable) startFrom(s *fd.Store, i int32, time int64, method fd.Method) bool {
	if t.mirrored {
		return t.lowerStart(s, i, -time-t.tasks[i].duration, method)
	}
	return t.raiseStart(s, i, time, method)
}

// endBy makes task i end at or before a time, in the table's direction.
func (t *taskTable) endBy(s *fd.Store, i int32, time int64, method fd.Method) bool {
	if t.mirrored {
		return t.raiseStart(s, i, -time, method)
	}
	return t.lowerStart(s, i, time-t.tasks[i].duration, method)
}

// raiseStart ignores a bound beyond the values, which comes from an open end.
func (t *taskTable) raiseStart(s *fd.Store, i int32, low int64, method fd.Method) bool {
	if low < blocks.MinValue || low <= s.Min(t.starts[i]) {
		return true
	}
	t.narrowed = true
	return s.SetMin(t.starts[i], low, method)
}

func (t *taskTable) lowerStart(s *fd.Store, i int32, high int64, method fd.Method) bool {
	if high > blocks.MaxValue || high >= s.Max(t.starts[i]) {
		return true
	}
	t.narrowed = true
	return s.SetMax(t.starts[i], high, method)
}
