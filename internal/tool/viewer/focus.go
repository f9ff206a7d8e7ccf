package viewer

import (
	"sort"

	"github.com/demonscope/demonscope/blocks"
)

// fewestStuckNodes is how many nodes a search must have spent since a failure, and without a solution, to count as stuck.
const fewestStuckNodes = 100

// landmarks are kept up as the tree grows, so that finding what matters takes no pass over it.
type landmarks struct {
	open                []int // The branch of the latest node.
	firstSolution, best int
	// firstFailure and deepest are among the nodes since the last solution. They are 0 if there is none.
	firstFailure, deepest, greatestDepth int
}

func (l *landmarks) noteNode(node, parent int) {
	for len(l.open) > 0 && l.open[len(l.open)-1] > parent {
		l.open = l.open[:len(l.open)-1]
	}
	l.open = append(l.open, node)
	if len(l.open) > l.greatestDepth {
		l.deepest, l.greatestDepth = node, len(l.open)
	}
}

func (l *landmarks) noteResult(node int, result blocks.Result) {
	switch {
	case result == blocks.Solved:
		if l.firstSolution == 0 {
			l.firstSolution = node
		}
		l.firstFailure, l.deepest, l.greatestDepth = 0, 0, 0
	case result == blocks.Failed && l.firstFailure == 0:
		l.firstFailure = node
	}
}

// A focus is what the page opens on.
type focus struct {
	Node int `json:"node"`
	// IsApart says that the solution that matters has no node: it is another worker's, or came after the tree was full.
	IsApart bool   `json:"isApart,omitempty"`
	Stuck   *stuck `json:"stuck,omitempty"`
}

// A stuck search has not ended, and has found nothing for a while.
type stuck struct {
	// Below is the deepest choice that the search has not taken back for nine tenths of that while, or 0. Choices counts those of its branch.
	Below   int `json:"below"`
	Choices int `json:"choices"`
	// Since is the first failure after the last solution, and Deepest is where the search has come furthest since then.
	Since   int `json:"since"`
	Deepest int `json:"deepest"`
}

// focus prefers the best or the first solution, and then the place where the search is stuck or was stopped.
func (t *tree) focus(now phase) focus {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	var f focus
	last := t.nodes - 1
	if (now == running || now == stopped) && t.firstFailure > 0 && last-t.firstFailure >= fewestStuckNodes {
		tenth := t.firstFailure + (last-t.firstFailure)/10
		f.Stuck = &stuck{Since: t.firstFailure, Deepest: t.deepest}
		for _, node := range t.open[1:sort.SearchInts(t.open, tenth+1)] {
			if t.record(node)[flagsAt]&(isAsserted|isBound) == 0 {
				f.Stuck.Below, f.Stuck.Choices = node, f.Stuck.Choices+1
			}
		}
	}
	switch {
	case t.best > 0:
		f.Node = t.best
	case t.firstSolution > 0:
		f.Node = t.firstSolution
	case f.Stuck != nil && f.Stuck.Below > 0:
		f.Node = f.Stuck.Below
	case f.Stuck != nil: // It restarts, or has tried several first decisions.
		f.Node = f.Stuck.Deepest
	case now == stopped || now == broken || now == saved && last == 1:
		f.Node = last
	}
	return f
}
