package constraint

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/rewriting"
)

// A Task runs from its start up to, but not including, its end. Making one posts nothing. The
// constraints that take it keep its duration from being negative, and a negative integer is an error there.
type Task struct {
	start, duration, present blocks.Term
	made, optional           bool // The zero Task is not made, and is an error to post.
}

// NewTask returns a task that must take place. Each argument is an integer, a variable or an expression.
func NewTask[S, D fd.Operand](start S, duration D) Task {
	return Task{start: fd.TermOf(start), duration: fd.TermOf(duration), made: true}
}

// NewOptionalTask returns a task that takes place if present is true, and otherwise uses no resource.
// Present is a variable that is 0 or 1, or a condition such as Eq(machine, 2).
func NewOptionalTask[S, D, P fd.Operand](start S, duration D, present P) Task {
	t := NewTask(start, duration)
	t.present, t.optional = fd.TermOf(present), true
	return t
}

// Start returns what the task was given as its start.
func (t Task) Start() blocks.Term { return t.start }

// End is the expression start + duration, whether or not the task takes place.
func (t Task) End() blocks.Term { return Add(t.start, t.duration) }

// termsOfTasks returns the list of the tasks, and one of all their fields.
func termsOfTasks(tasks []Task) (list, fields blocks.Term) {
	terms, all := make([]blocks.Term, len(tasks)), make([]blocks.Term, len(tasks))
	for i, t := range tasks {
		args := []blocks.Term{t.start, t.duration}
		if t.optional {
			args = append(args, t.present)
		}
		all[i] = blocks.List(args...)
		if t.made {
			terms[i] = blocks.Compound("task", args...)
		}
	}
	return blocks.List(terms...), blocks.List(all...)
}

// NoOverlap requires that of each two tasks that take place, one ends where the other starts or earlier.
// So a task of duration 0 cannot lie inside another.
//
// It prunes as [Disjunctive] does. Up to 60 tasks also get Booleans for the order of each pair, which a search learns from.
func NoOverlap(tasks []Task) fd.Constraint {
	list, fields := termsOfTasks(tasks)
	return rewriting.OfExpressions(rewriting.NoOverlap(list), fields)
}

// NoOverlapWithSetups is [NoOverlap] with time to change over: if tasks[j] comes after tasks[i], it starts at least
// setups[i][j] after that one's end. That holds for every later task, and not only for the next one.
func NoOverlapWithSetups[T int | int64](tasks []Task, setups [][]T) fd.Constraint {
	list, fields := termsOfTasks(tasks)
	return rewriting.OfExpressions(rewriting.NoOverlapWithSetups(list, posting.ListOfLists(setups)), fields)
}

// CumulativeTasks is [Cumulative] for tasks, which may be optional: those that take place
// at any one time demand no more than capacity together. There is one demand for each task.
func CumulativeTasks[R, C fd.Operand](tasks []Task, demands []R, capacity C) fd.Constraint {
	list, fields := termsOfTasks(tasks)
	amounts, limit := fd.ListOf(demands), fd.TermOf(capacity)
	return rewriting.OfExpressions(rewriting.CumulativeTasks(list, amounts, limit), fields, amounts, limit)
}
