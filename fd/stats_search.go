package fd

import (
	"cmp"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
)

// StrategyCounts are what one worker of a search has done in one way, such as "activity" or "random neighbourhood".
type StrategyCounts struct {
	Worker   int // Counted from 0.
	Strategy string
	// A run lasts from one return to the root to the next. Of a neighbourhood strategy, each tries one neighbourhood.
	Runs, Nodes, Failures int64
	// Effort is in the units by which the search shares out its work: wake-ups, prunings and looks at clauses.
	Effort int64
	// Solutions and Bounds count its findings.
	Solutions, Bounds int64
}

// A Finding is a solution, or a bound on the objective, that was better than any that its worker knew.
type Finding struct {
	Worker   int
	Strategy string
	IsBound  bool
	Value    int64 // The objective or the bound. It is 0 for a solution without an objective.
	// FirstNode begins the run that has found it, and Node is the latest of that run. Each worker numbers its own nodes.
	FirstNode, Node int64
	// A neighbourhood starts from the solution whose objective is From. It leaves Relaxed variables open, and has Kept others as they were.
	From          int64
	Relaxed, Kept int
	// Began is the time of FirstNode, and Found that of Node. Both are zero without [Store.Sample].
	Began, Found time.Time
}

// A searchRecord is what a search has told the store of its strategies.
type searchRecord struct {
	worker     int
	strategies []StrategyCounts
	findings   []Finding
}

// rankedNogoods is how many nogoods [Stats] name.
const rankedNogoods = 10

// NogoodCounts are the work of one nogood.
type NogoodCounts struct {
	Term    blocks.Term // nogood(Facts): they cannot all hold.
	Node    int64       // The one whose failure it comes from.
	Wakeups int64       // Each has pruned or failed.
}

// A conflictLine is what a conflict counts once for: the constraints of a source line, or the nogoods.
type conflictLine struct {
	origin  blocks.Origin // Without a column.
	nogoods bool
}

// countConflict charges the conflict at hand to a tally, unless another on its line has it already.
func (c *counters) countConflict(t *tally) {
	if t.latestConflict == nil {
		line := conflictLine{blocks.Origin{File: t.origin.File, Line: t.origin.Line}, t.demon == nogoodType}
		if c.latestConflicts == nil {
			c.latestConflicts = map[conflictLine]*int64{}
		}
		t.latestConflict = cmp.Or(c.latestConflicts[line], new(int64))
		c.latestConflicts[line] = t.latestConflict
	}
	if *t.latestConflict != c.conflicts {
		*t.latestConflict = c.conflicts
		t.conflicts++
	}
}

// rank returns the busiest of those that the store has ranked and of the wanted nogoods. The learner may be nil.
func (s *Store) rank(wanted func(*nogood) bool) []NogoodCounts {
	busiest, l := slices.Clone(s.busiestNogoods), s.learner
	if l == nil {
		return busiest
	}
	busierFirst := func(a, b NogoodCounts) int {
		return cmp.Or(cmp.Compare(b.Wakeups, a.Wakeups), cmp.Compare(a.Node, b.Node))
	}
	clauses := map[int64]int32{}
	for i := range l.nogoods {
		n := &l.nogoods[i]
		counts := NogoodCounts{Node: n.node, Wakeups: int64(uint32(l.arena[n.clause+clauseWakeups]))}
		if !wanted(n) || len(busiest) == rankedNogoods && busierFirst(busiest[rankedNogoods-1], counts) < 0 {
			continue
		}
		place, _ := slices.BinarySearchFunc(busiest, counts, busierFirst)
		busiest, clauses[n.node] = slices.Insert(busiest[:min(len(busiest), rankedNogoods-1)], place, counts), n.clause
	}
	for i, counts := range busiest {
		if clause, isNew := clauses[counts.Node]; isNew {
			busiest[i].Term = l.describeNogood(l.plainFacts(clause), counts.Node).Term
		}
	}
	return busiest
}

// plainFacts does not word a nogood's facts by the root, which may have narrowed since it was learnt.
func (l *learner) plainFacts(clause int32) (facts []Decision) {
	for _, p := range l.literalsOf(clause) {
		if p == alwaysFalse {
			continue
		}
		fact := l.decisionFor(p.not())
		if l.indexes[fact.Var.slot].kind != booleanIndex {
			fact.Relation, fact.Value = l.gapOf(p.not()).relation()
		}
		facts = append(facts, fact)
	}
	return sortFacts(facts)
}

func anyNogood(*nogood) bool { return true }
