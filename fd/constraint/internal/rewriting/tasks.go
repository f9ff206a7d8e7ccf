package rewriting

import (
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/logic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/scheduling"
)

// maxOrderedTasks is how many tasks get a Boolean for the order of each pair even where the meaning needs none.
// A search that learns reasons far better about orders than about times, but the pairs grow as the square.
const maxOrderedTasks = 60

// A task is read from task(Start, Duration) or task(Start, Duration, Present). Its fields are variables or integers.
type task struct {
	start, duration, present blocks.Term
	mayBeEmpty               bool // Its duration may be 0.
}

// NoOverlap requires that of each two tasks that are present, one ends before the other starts.
func NoOverlap(tasks blocks.Term) fd.Constraint {
	return posting.Define(rewriting(postNoOverlap), "no_overlap", tasks)
}

// NoOverlapWithSetups is [NoOverlap] with a list of lists of the least times between two tasks.
func NoOverlapWithSetups(tasks, setups blocks.Term) fd.Constraint {
	return posting.Define(rewriting(postNoOverlap), "no_overlap", tasks, setups)
}

// CumulativeTasks requires that the present tasks that run at any one time demand no more than capacity.
func CumulativeTasks(tasks, demands, capacity blocks.Term) fd.Constraint {
	return posting.Define(rewriting(postOptionalCumulative), "cumulative_tasks", tasks, demands, capacity)
}

func readTasks(r rewriter) (tasks []task) {
	for _, item := range r.Arg(1).Items() {
		term := item.Term()
		if !term.Is("task", 2) && !term.Is("task", 3) {
			item.Reject("a task from NewTask or NewOptionalTask")
			return nil
		}
		t := task{start: operand(item.Arg(1)), duration: r.natural(item.Arg(2), "a duration"), present: blocks.Int(1)}
		if term.Is("task", 3) {
			t.present = operand(item.Arg(3))
			r.post(arithmetic.In(t.present, blocks.Interval(0, 1)))
		}
		t.mayBeEmpty = r.Store().Min(item.Arg(2).Occurrence()) == 0
		tasks = append(tasks, t)
	}
	return tasks
}

// natural keeps a variable from being negative, and rejects an integer that is.
func (r rewriter) natural(t fd.Subterm, what string) blocks.Term {
	x := operand(t)
	if x.Kind() == blocks.VarTerm {
		r.post(Ge(x, 0))
	} else if x.Int() < 0 {
		t.Reject(what + " of 0 or more")
	}
	return x
}

// ifPresent returns an amount of the task, or 0 if the task is absent.
func (t task) ifPresent(r rewriter, amount blocks.Term) blocks.Term {
	if t.present == blocks.Int(1) {
		return amount
	}
	return r.valueOf(arithmetic.Mul(amount, t.present))
}

// precedes is the condition that t ends at least gap before other starts.
func (t task) precedes(other task, gap int64) blocks.Term {
	end := arithmetic.Add(t.start, t.duration)
	if gap > 0 {
		end = arithmetic.Add(end, gap)
	}
	return Le(end, other.start).Term
}

// isSolid reports whether the task surely takes place, and takes time.
func (t task) isSolid() bool { return t.present == blocks.Int(1) && !t.mayBeEmpty }

// keepApart requires one of the two orders, with a gap for each. Solid tasks cannot be in both, so one Boolean does for them.
func keepApart(r rewriter, first, second task, there, back int64) {
	inOrder, reversed := r.truthOf(first.precedes(second, there)), second.precedes(first, back)
	if first.isSolid() && second.isSolid() {
		r.post(Iff(inOrder, Gt(reversed.Args()[0], reversed.Args()[1])))
		return
	}
	r.post(logic.Clause([]blocks.Term{inOrder, r.truthOf(reversed)}, []blocks.Term{first.present, second.present}))
}

func postNoOverlap(r rewriter) {
	tasks := readTasks(r)
	setups := readSetups(r, len(tasks))
	starts, durations := make([]blocks.Term, len(tasks)), make([]blocks.Term, len(tasks))
	for j, second := range tasks {
		starts[j], durations[j] = second.start, second.ifPresent(r, second.duration)
		for i := 0; i < j && r.OK(); i++ {
			first, there, back := tasks[i], setups(i, j), setups(j, i)
			if len(tasks) <= maxOrderedTasks || there+back > 0 || first.mayBeEmpty || second.mayBeEmpty {
				keepApart(r, first, second, there, back)
			}
		}
	}
	r.post(scheduling.Disjunctive(starts, durations))
}

// readSetups returns the least time from the end of one task to the start of another.
func readSetups(r rewriter, count int) func(from, to int) int64 {
	none := func(int, int) int64 { return 0 }
	if len(r.Term().Term().Args()) < 2 {
		return none
	}
	var times [][]int64
	for _, row := range posting.ItemsOfLength(r.Arg(2), count) {
		values := posting.ReadValues(r.Posting, row)
		if len(values) != count || count > 0 && blocks.Values(values...).Min() < 0 {
			row.Reject(fmt.Sprintf("a list of %d set-up times of 0 or more", count))
		}
		times = append(times, values)
	}
	if !r.OK() {
		return none
	}
	return func(from, to int) int64 { return times[from][to] }
}

func postOptionalCumulative(r rewriter) {
	tasks := readTasks(r)
	var starts, durations, demands []blocks.Term
	for i, demand := range posting.ItemsOfLength(r.Arg(2), len(tasks)) {
		t := tasks[i]
		starts, durations = append(starts, t.start), append(durations, t.duration)
		demands = append(demands, t.ifPresent(r, r.natural(demand, "a demand")))
	}
	r.post(scheduling.Cumulative(starts, durations, demands, r.natural(r.Arg(3), "a capacity")))
}
