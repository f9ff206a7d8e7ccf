package rewriting

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/arithmetic"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
	"github.com/demonscope/demonscope/fd/constraint/internal/scheduling"
)

// The fields that all of SICStus Prolog's task/5 terms have.
const (
	startField = iota
	durationField
	endField
	demandField
	lastField // A machine or an identifier.
)

// readTimedTasks posts that each task ends a duration after its start.
func readTimedTasks(r rewriter, example string) (tasks []fd.Subterm, fields [][]blocks.Term) {
	tasks = records(r.Arg(1), "task", 5, example)
	for _, task := range tasks {
		start, duration, end := operand(task.Arg(1)), operand(task.Arg(2)), operand(task.Arg(3))
		r.post(Ge(duration, 0), Eq(arithmetic.Add(start, duration), end))
		fields = append(fields, task.Term().Args())
	}
	return tasks, fields
}

func runsAt(task []blocks.Term, time blocks.Term) fd.Constraint {
	return And(Le(task[startField], time), Lt(time, task[endField]))
}

func postCumulativeTasks(r rewriter) {
	for _, equation := range scheduling.AttachCumulativeTasks(r.Posting) {
		r.require(equation)
	}
}

func postCumulatives(r rewriter) {
	options := posting.ReadOptions(r.Posting, 3, "bound(lower)", "bound(upper)", "prune(all)", "prune(next)",
		"generalization(true)", "generalization(false)", "task_intervals(true)", "task_intervals(false)")
	items, tasks := readTimedTasks(r, "task(Start,Duration,End,Demand,Machine)")
	machines := records(r.Arg(2), "machine", 2, "machine(Id,Limit)")
	var ids []int64
	var amounts []fd.Occurrence
	for _, machine := range machines {
		ids, amounts = append(ids, posting.ReadValue(r.Posting, machine.Arg(1).Term())), append(amounts, machine.Arg(2).Occurrence())
	}
	for _, item := range items {
		amounts = append(amounts, item.Arg(demandField+1).Occurrence())
		r.post(arithmetic.In(operand(item.Arg(lastField+1)), blocks.Values(ids...)))
	}
	relation := posting.GreaterEqual
	if options["bound(upper)"] {
		relation = posting.LessEqual
	}
	plain := relation == posting.LessEqual && !slices.ContainsFunc(amounts, func(x fd.Occurrence) bool { return r.Store().Min(x) < 0 })
	for i := 0; i < len(machines) && r.OK(); i++ {
		limit := machines[i].Arg(2).Term()
		assigned := mapTerms(tasks, func(task []blocks.Term) blocks.Term { return r.truthOf(Eq(task[lastField], ids[i]).Term) })
		if !plain {
			postLoadAtEachEvent(r, tasks, assigned, relation, limit)
			continue
		}
		demands := make([]blocks.Term, len(tasks))
		for j, task := range tasks {
			demands[j] = r.valueOf(arithmetic.Mul(task[demandField], assigned[j]))
		}
		r.Post(scheduling.Cumulative(columnOf(tasks, startField), columnOf(tasks, durationField), demands, limit), func(because *fd.Because) {
			for _, x := range amounts {
				because.AtLeast(x, 0)
			}
		})
	}
}

// postLoadAtEachEvent compares a machine's load with its limit wherever a task starts or ends, unless the machine is idle there.
func postLoadAtEachEvent(r rewriter, tasks [][]blocks.Term, assigned []blocks.Term, relation posting.Relation, limit blocks.Term) {
	for _, time := range slices.Concat(columnOf(tasks, startField), columnOf(tasks, endField)) {
		var running, load []blocks.Term
		for j := 0; j < len(tasks) && r.OK(); j++ {
			running = append(running, r.all(assigned[j], runsAt(tasks[j], time).Term))
			load = append(load, arithmetic.Mul(tasks[j][demandField], running[j]))
		}
		r.post(Implies(r.some(running...), Sum(load, relation, limit)))
	}
}

func postMultiCumulative(r rewriter) {
	items, tasks := readTimedTasks(r, "task(Start,Duration,End,Demands,Id)")
	resources := r.Arg(2).Items()
	var demands [][]blocks.Term
	for _, item := range items {
		demands = append(demands, mapTerms(posting.ItemsOfLength(item.Arg(demandField+1), len(resources)), func(t fd.Subterm) blocks.Term { return blocks.Int(t.Int()) }))
	}
	for k := 0; k < len(resources) && r.OK(); k++ {
		switch resource := resources[k]; {
		case resource.Term().Is("cumulative", 1):
			r.post(scheduling.Cumulative(columnOf(tasks, startField), columnOf(tasks, durationField), columnOf(demands, k), operand(resource.Arg(1))))
		case resource.Term().Is("colored", 1):
			postColourLimit(r, tasks, columnOf(demands, k), operand(resource.Arg(1)))
		default:
			resource.Reject("cumulative(Limit) or colored(Limit)")
		}
	}
	withID := func(id fd.Subterm) []blocks.Term {
		for _, task := range tasks {
			if task[lastField].String() == id.Term().String() {
				return task
			}
		}
		id.Reject("the identifier of a task")
		return make([]blocks.Term, lastField)
	}
	for _, option := range posting.OptionsAt(r.Posting, 3) {
		if !option.Term().Is("precedences", 1) {
			option.Reject("precedences(List)")
		}
		for _, pair := range records(option.Arg(1), "-", 2, "Id-Id") {
			r.post(Le(withID(pair.Arg(1))[endField], withID(pair.Arg(2))[startField]))
		}
	}
}

func postColourLimit(r rewriter, tasks [][]blocks.Term, colours []blocks.Term, limit blocks.Term) {
	for _, time := range columnOf(tasks, startField) {
		var inUse []blocks.Term
		for i, colour := range colours {
			if colour.Int() == 0 || slices.Index(colours, colour) < i {
				continue
			}
			var running []blocks.Term
			for j, task := range tasks {
				if colours[j] == colour {
					running = append(running, runsAt(task, time).Term)
				}
			}
			inUse = append(inUse, r.some(running...))
		}
		r.post(Sum(inUse, posting.LessEqual, limit))
	}
}
