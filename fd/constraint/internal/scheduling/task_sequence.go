package scheduling

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

const (
	sequencingOverload fd.Method = iota
	sequencingEdge
	sequencingPrecedence
	sequencingNotLast
	sequencingNotFirst
	sequencingMethods
)

var sequencingType = &fd.DemonType{Name: "disjunctive", Cost: fd.Expensive, Methods: []fd.Rule{
	sequencingOverload:   {Name: "overload_check", Sentence: "The tasks that must run within a window fit into it one after another."},
	sequencingEdge:       {Name: "edge_finding", Sentence: "A task that does not fit into a window along with the tasks of that window runs after them all, or before."},
	sequencingPrecedence: {Name: "detectable_precedences", Sentence: "A task runs after all the tasks that it cannot precede, and before all that it cannot follow."},
	sequencingNotLast:    {Name: "not_last", Sentence: "A task that cannot follow all of some tasks ends before the last of them starts."},
	sequencingNotFirst:   {Name: "not_first", Sentence: "A task that cannot precede all of some tasks starts after the first of them ends."},
}}

// sequencing has the O(n log n) rules for tasks that run one at a time, from
// Vilím, "Global Constraints in Scheduling" (thesis, Charles University, 2007).
// It only adds pruning to a cheaper demon that decides the constraint, so it is
// free to pass over a case whose sums would overflow.
type sequencing struct {
	taskTable
	tree   thetaTree
	orders [2][taskLatestEnd + 1]taskOrder
}

func attachSequencing(p *fd.Posting, r taskResource) {
	p.AttachWith(fd.EagerReasons, sequencingType, &sequencing{taskTable: newTaskTable(r)}, r.watches()...)
}

func (d *sequencing) Filter(s *fd.Store) fd.Result {
	if result, work := d.focus(s); !work {
		return result
	}
	return d.sequence(s)
}

// focus loads the tasks, and sets aside the fixed ones that no other can reach.
// If that leaves no work, it returns the result of the run.
func (d *sequencing) focus(s *fd.Store) (result fd.Result, work bool) {
	d.load(s)
	from, to, fixed := int64(blocks.Sup), int64(blocks.Inf), true
	for i := range d.tasks {
		if task := &d.tasks[i]; task.earliest < task.latest {
			fixed = false
			if task.active {
				from, to = min(from, task.earliest), max(to, task.latestEnd())
			}
		}
	}
	if from > to {
		return posting.EntailOrDelay(fixed), false
	}
	count := 0
	for i := range d.tasks {
		task := &d.tasks[i]
		if task.active = task.active && task.latestEnd() > from && task.earliest < to; task.active {
			count++
		}
	}
	return fd.Delay, count > 1
}

// sequencingMaxTotal keeps sums of durations from carrying an open end in among the values.
const sequencingMaxTotal = 1 << 58

// sequence applies each rule once. Cheaper demons then get their turn before it goes on.
func (d *sequencing) sequence(s *fd.Store) fd.Result {
	total := int64(0)
	for i := range d.tasks {
		if task := &d.tasks[i]; task.active {
			if total += task.duration; total > sequencingMaxTotal {
				return fd.Delay
			}
		}
	}
	for range 2 {
		d.tree.arrange(d.sorted(taskEarliestStart), len(d.tasks))
		byLatestStart, byLatestEnd := d.sorted(taskLatestStart), d.sorted(taskLatestEnd)
		if !d.findEdges(s, byLatestEnd) || !d.detectPrecedences(s, byLatestStart) || !d.excludeLast(s, byLatestStart, byLatestEnd) {
			return fd.Fail
		}
		d.mirror()
	}
	return d.outcome()
}

func (d *sequencing) outcome() fd.Result {
	if d.narrowed {
		return fd.Again
	}
	return fd.Delay
}

func (d *sequencing) sorted(edge taskEdge) taskOrder {
	return d.orders[d.direction()][edge].sorted(d.tasks, edge)
}

// findEdges keeps in Θ the tasks that end by a deadline, and in Λ the later ones.
func (d *sequencing) findEdges(s *fd.Store, byLatestEnd taskOrder) bool {
	s.Enter(sequencingEdge)
	tree := &d.tree
	tree.fill(d.tasks)
	for k := len(byLatestEnd) - 1; k >= 0; k-- {
		deadline, end := byLatestEnd[k].time, tree.end()
		if end > deadline {
			s.Fail(d.about(sequencingOverload, noTask, end, deadline))
			return false
		}
		for tree.greyEnd() > deadline {
			i := tree.culprit()
			if end > d.tasks[i].earliest && !d.startFrom(s, i, end, d.about(sequencingEdge, i, end, deadline)) {
				return false
			}
			tree.drop(i)
		}
		tree.shade(byLatestEnd[k].task)
	}
	return true
}

// detectPrecedences keeps in Θ the tasks that must start before the task at hand can end.
func (d *sequencing) detectPrecedences(s *fd.Store, waiting taskOrder) bool {
	s.Enter(sequencingPrecedence)
	tree := &d.tree
	tree.clear()
	for _, entry := range d.sorted(taskEarliestEnd) {
		for ; len(waiting) > 0 && waiting[0].time < entry.time; waiting = waiting[1:] {
			tree.insert(waiting[0].task, &d.tasks[waiting[0].task])
		}
		i, earliest := entry.task, d.tasks[entry.task].earliest
		if tree.end() <= earliest {
			continue
		}
		if end := tree.endWithout(i); end > earliest && !d.startFrom(s, i, end, d.about(sequencingPrecedence, i, end, 0)) {
			return false
		}
	}
	return true
}

// excludeLast keeps in Θ the tasks that must start before the task at hand must end.
func (d *sequencing) excludeLast(s *fd.Store, byLatestStart, byLatestEnd taskOrder) bool {
	tree, method := &d.tree, sequencingNotLast
	tree.clear()
	if d.mirrored {
		method = sequencingNotFirst
	}
	s.Enter(method)
	inserted := 0
	for _, entry := range byLatestEnd {
		for ; inserted < len(byLatestStart) && byLatestStart[inserted].time < entry.time; inserted++ {
			tree.insert(byLatestStart[inserted].task, &d.tasks[byLatestStart[inserted].task])
		}
		i, latest := entry.task, d.tasks[entry.task].latest
		if tree.end() <= latest || tree.endWithout(i) <= latest {
			continue
		}
		last := byLatestStart[inserted-1]
		if last.task == i {
			last = byLatestStart[inserted-2]
		}
		if !d.endBy(s, i, last.time, d.about(method, i, latest+1, last.time)) {
			return false
		}
	}
	return true
}
