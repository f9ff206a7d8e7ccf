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
	kind     nodeKind
}

// latestBest tells the node that imposes a solution's objective as a bound, as a search that learns does, from one that is a choice.
type latestBest struct {
	next      int64 // The node after the solution, or 0.
	id, value int64 // Of the objective.
}

func (b *latestBest) kindOf(node int64, asserted bool, decision blocks.Term) nodeKind {
	if asserted {
		return assertion
	} else if node != b.next || decision.Args()[0].ID() != b.id {
		return choice
	}
	if bound := decision.Args()[1].Int(); decision.Name() == "#=<" && bound == b.value-1 || decision.Name() == "#>=" && bound == b.value+1 {
		return improvement
	}
	return choice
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
	kind, best := choice, &m.progress.recorder.best
	if step.Asserted {
		kind = assertion
	} else if step.Node == best.next { // Making the term is not cheap.
		kind = best.kindOf(step.Node, false, step.Decision.Term())
	}
	above := min(int(m.store.Get(m.settled))+step.Depth-1, len(m.path))
	m.path = append(m.path[:above], branch{step.Node, step.Decision, kind})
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
		m.progress.recorder.best = latestBest{m.store.Work().Nodes + 1, objective.Term().ID(), objective.Min()}
		m.progress.noteImprovement(objective.Min())
	}
}
