package scheduling

import (
	"cmp"
	"math"
	"slices"
)

// A taskEdge is a time that tasks can be sorted by.
type taskEdge uint8

const (
	taskEarliestStart taskEdge = iota
	taskLatestStart
	taskEarliestEnd
	taskLatestEnd
	taskPartStart // Of the compulsory part.
	taskPartEnd
)

// A taskOrder lists tasks by one of their edges. It is kept between runs, and
// not trailed: any order is a valid start, and the last one is nearly right.
type taskOrder []timedTask

type timedTask struct {
	time int64
	task int32
}

// taskLeftOut is the time of a task that has no such edge.
const taskLeftOut = math.MaxInt64

// sorted returns the active tasks that have the edge. Ties go by index, so that
// what a rule finds does not depend on earlier runs.
func (o *taskOrder) sorted(tasks []taskBounds, edge taskEdge) taskOrder {
	for len(*o) < len(tasks) {
		*o = append(*o, timedTask{task: int32(len(*o))})
	}
	order, count := *o, 0
	late := edge == taskLatestStart || edge == taskLatestEnd || edge == taskPartStart
	end := edge == taskEarliestEnd || edge == taskLatestEnd || edge == taskPartEnd
	for i := range order {
		task := &tasks[order[i].task]
		if !task.active || edge >= taskPartStart && !task.compulsory() {
			order[i].time = taskLeftOut
			continue
		}
		time := task.earliest
		if late {
			time = task.latest
		}
		if end {
			time += task.duration
		}
		order[i].time = time
		count++
	}
	order.repair()
	return order[:count]
}

// repair is an insertion sort that gives way to a general one if much has moved.
func (o taskOrder) repair() {
	patience := 8*len(o) + 64
	for i := 1; i < len(o); i++ {
		if o[i-1].time < o[i].time || o[i].time == taskLeftOut {
			continue
		}
		moved, j := o[i], i
		for ; j > 0 && (o[j-1].time > moved.time || o[j-1].time == moved.time && o[j-1].task > moved.task); j-- {
			o[j] = o[j-1]
		}
		o[j] = moved
		if patience -= i - j; patience < 0 {
			slices.SortFunc(o, func(a, b timedTask) int {
				return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.task, b.task))
			})
			return
		}
	}
}
