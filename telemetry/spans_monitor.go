package telemetry

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A storeMonitor is the [fd.Monitor] of one store. It hears of every posting and node, recorded or not.
type storeMonitor struct {
	store    *fd.Store
	progress *progress
	budget   *budget // Nil unless the run may have to be summed up.

	// path has the decisions that are in force. The first settled of them
	// are those of earlier searches, which a program has left at a solution.
	path    []branch
	settled fd.Cell
	solved  bool // The latest step was a node with a solution.
}

type branch struct {
	node     int64
	decision fd.Decision
}

func (m *storeMonitor) Step(step *fd.Step) {
	if m.progress.ended {
		return
	}
	if m.progress.search == nil { // In case the program has put another handler in the place of ours.
		m.progress.reach(step.Work.Nodes > 0)
	}
	m.solved = step.Result == blocks.Solved
	if step.Work.Nodes == 0 {
		if m.budget != nil {
			m.budget.notePosting(step)
		}
		return
	}
	m.progress.node, m.progress.depth = step.Node, step.Depth
	if m.budget == nil {
		return
	}
	above := min(int(m.store.Get(m.settled))+step.Depth-1, len(m.path))
	m.path = append(m.path[:above], branch{step.Node, step.Decision})
	m.budget.noteNode(step, m.path)
}

func (m *storeMonitor) Solution() {
	m.progress.noteSolution()
	if m.solved { // Otherwise the search has needed no node.
		m.store.Set(m.settled, int64(len(m.path)))
	}
	m.solved = false
}

func (m *storeMonitor) Improvement(objective fd.Var) {
	if !m.progress.ended {
		m.progress.noteImprovement(objective.Min())
	}
}
