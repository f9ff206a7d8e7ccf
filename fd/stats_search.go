package fd

import (
	"cmp"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
)

// StrategyCounts are what one worker of a search has done in one way, such as "activity" or "random neighbourhood".
// Under "waiting" is the effort that it could have made while it waited for the others.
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
	// others has the totals of the other workers, and handedIn those of this one that its lead has.
	others, handedIn searchTotals
}

// searchTotals are the counters that a worker needs for itself, so that they cannot move to its lead.
type searchTotals struct{ nodes, restarts, conflicts, forgotten, falseFacts int64 }

// mostFindings bounds those that are kept. Past it, every other one of the older half goes.
const mostFindings = 2048

// Book adds to the counts of one of this worker's strategies.
func (c crew) Book(more StrategyCounts) {
	more.Worker = c.worker
	c.addStrategy(more)
}

func (r *searchRecord) addStrategy(more StrategyCounts) {
	i := slices.IndexFunc(r.strategies, func(c StrategyCounts) bool { return c.Worker == more.Worker && c.Strategy == more.Strategy })
	if i < 0 {
		i, r.strategies = len(r.strategies), append(r.strategies, StrategyCounts{Worker: more.Worker, Strategy: more.Strategy})
	}
	c := &r.strategies[i]
	c.Runs, c.Nodes, c.Failures, c.Effort = c.Runs+more.Runs, c.Nodes+more.Nodes, c.Failures+more.Failures, c.Effort+more.Effort
	c.Solutions, c.Bounds = c.Solutions+more.Solutions, c.Bounds+more.Bounds
}

// Note keeps a finding of the latest node.
func (c crew) Note(f Finding) {
	f.Worker, f.Node, f.Found = c.worker, c.nodes, c.Now()
	f.FirstNode = min(f.FirstNode, f.Node)
	if f.IsBound {
		c.Book(StrategyCounts{Strategy: f.Strategy, Bounds: 1})
	} else {
		c.Book(StrategyCounts{Strategy: f.Strategy, Solutions: 1})
	}
	c.addFinding(f)
}

func (r *searchRecord) addFinding(f Finding) {
	if len(r.findings) == mostFindings {
		kept := r.findings[:0]
		for i, old := range r.findings {
			if i%2 == 0 || i >= mostFindings/2 {
				kept = append(kept, old)
			}
		}
		r.findings = kept
	}
	r.findings = append(r.findings, f)
}

// Now returns the zero time unless the store's time is being sampled.
func (c crew) Now() time.Time {
	if len(c.sampler.subscribers) == 0 {
		return time.Time{}
	}
	return time.Now()
}

// Absorb moves what a copy has counted to the store. Nothing may be using the copy.
func (c crew) Absorb(copied *Store) {
	for _, from := range copied.tallyOrder {
		if !from.isBlank() {
			c.demonTally(c.postingTally(from.origin, from.functor), from.demon).take(from)
		}
	}
	c.fixpoints.take(&copied.fixpoints)
	c.depths.take(&copied.depths)
	c.nogoodSizes.take(&copied.nogoodSizes)
	for _, counts := range copied.strategies {
		c.addStrategy(counts)
	}
	for _, f := range copied.findings {
		c.addFinding(f)
	}
	copied.strategies, copied.findings, c.peakDepth = nil, nil, max(c.peakDepth, copied.peakDepth)
	now, before := searchTotals{copied.nodes, copied.restarts, copied.conflicts, copied.forgotten, copied.falseFacts}, copied.handedIn
	all := &c.others
	all.nodes, all.restarts, all.conflicts = all.nodes+now.nodes-before.nodes, all.restarts+now.restarts-before.restarts, all.conflicts+now.conflicts-before.conflicts
	all.forgotten, all.falseFacts = all.forgotten+now.forgotten-before.forgotten, all.falseFacts+now.falseFacts-before.falseFacts
	copied.handedIn = now
}

func transfer[T int64 | time.Duration](to, from *T) { *to, *from = *to+*from, 0 }

func (t *tally) isBlank() bool {
	return t.wakeups+t.failures+t.entailments+t.conflicts == 0 && t.time == 0 && !slices.ContainsFunc(t.prunings, func(n int64) bool { return n != 0 })
}

func (t *tally) take(from *tally) {
	t.decides = t.decides || from.decides
	transfer(&t.wakeups, &from.wakeups)
	transfer(&t.idle, &from.idle)
	transfer(&t.failures, &from.failures)
	transfer(&t.entailments, &from.entailments)
	transfer(&t.conflicts, &from.conflicts)
	transfer(&t.time, &from.time)
	transfer(&t.watching, &from.watching)
	for method := range t.prunings {
		transfer(&t.prunings[method], &from.prunings[method])
		transfer(&t.byMethod[method].failures, &from.byMethod[method].failures)
		transfer(&t.byMethod[method].time, &from.byMethod[method].time)
	}
}

func (h *Histogram) take(from *Histogram) {
	for i := range h.Buckets {
		transfer(&h.Buckets[i], &from.Buckets[i])
	}
	transfer(&h.Sum, &from.Sum)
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
		if n.node < 0 || !wanted(n) || len(busiest) == rankedNogoods && busierFirst(busiest[rankedNogoods-1], counts) < 0 {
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
