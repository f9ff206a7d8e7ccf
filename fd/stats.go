package fd

import (
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
)

// Narrowings outside any demon count under this method.
const (
	postMethod     Method = 0
	postMethodName        = "post"
)

// counters are never undone.
type counters struct {
	variables, demonCount int64
	nodes, solutions      int64
	restarts, postings    int64
	conflicts, forgotten  int64
	falseFacts            int64 // How often an explanation for the learner has cited what did not hold.
	nogoodSizes           Histogram
	busiestNogoods        []NogoodCounts // Of those that are gone.
	latestConflicts       map[conflictLine]*int64
	objective             int64
	optimized, bounded    bool
	bound                 int64
	fixpoints, depths     Histogram
	outsideTime           time.Duration
	searchStarted         time.Time
	peakDepth             int
	functors              map[string]*int64 // How many constraints of each have been posted.
	tallies               map[site]*tally
	tallyOrder            []*tally
	searchRecord
}

// A tally is shared by all demons of one type that one place in the source has
// posted, so nothing is lost when backtracking drops a demon.
type tally struct {
	wakeups, idle, failures, entailments int64
	conflicts                            int64
	latestConflict                       *int64        // Shared by its line.
	prunings                             []int64       // By method.
	byMethod                             []methodTally // What the propagation loop seldom touches.
	time, watching                       time.Duration
	decides                              bool // A search posts its decisions here.
	*site
	demon *DemonType // Nil for the posting itself.
	next  *tally     // Of the same site. The posting's comes first.
}

type methodTally struct {
	failures int64
	time     time.Duration
}

// failBy fails the store, and notes which method did.
func (s *Store) failBy(method Method) {
	if index := int(method.index()); !s.failed && index < len(s.counts.byMethod) {
		s.counts.byMethod[index].failures++
		s.sampleIfDue(index)
	}
	s.failed = true
}

// A site is the constraints with one functor from one place in the source.
type site struct {
	origin  blocks.Origin
	functor string
}

// postingTally returns the tally of what postings at a site do themselves.
func (c *counters) postingTally(origin blocks.Origin, functor string) *tally {
	key := site{origin, functor}
	t := c.tallies[key]
	if t == nil {
		t = c.newTally(new(key), nil)
		c.tallies[key] = t
	}
	return t
}

func (c *counters) demonTally(posting *tally, demon *DemonType) *tally {
	t := posting
	for ; t.demon != demon; t = t.next {
		if t.next == nil {
			t.next = c.newTally(t.site, demon)
		}
	}
	return t
}

func (c *counters) newTally(at *site, demon *DemonType) *tally {
	t := &tally{site: at, demon: demon}
	t.prunings, t.byMethod = make([]int64, len(t.methods())), make([]methodTally, len(t.methods()))
	c.tallyOrder = append(c.tallyOrder, t)
	return t
}

func (t *tally) methods() []Rule {
	if t.demon == nil {
		return []Rule{postMethod: {Name: postMethodName}}
	}
	return t.demon.Methods
}

func (c *counters) functorCounter(functor string) *int64 {
	if c.functors[functor] == nil {
		c.functors[functor] = new(int64)
	}
	return c.functors[functor]
}

// nextNumber numbers a constraint among those with its functor.
func (c *counters) nextNumber(functor string) int64 {
	counter := c.functorCounter(functor)
	*counter++
	return *counter
}

// Stats are exact totals over the whole life of a store, whatever was undone or recorded.
type Stats struct {
	Variables int64 // Ever made.
	Demons    int64 // Ever attached.
	Nodes     int64
	Solutions int64
	Restarts  int64
	PeakDepth int
	Counts    []Counts // In the order of first posting.

	// Objective is its value in the latest solution of an optimisation, if Optimized.
	Objective int64
	Optimized bool
	// Bound is a value that no solution of that optimisation can beat, if Bounded.
	Bound   int64
	Bounded bool
	// Fixpoints has the wake-ups of each [Step], and Depths the depth of each node.
	Fixpoints, Depths Histogram
	// OutsideTime is the sampled time of the program around the solver, and of handlers.
	OutsideTime time.Duration
	// SearchStarted is when the first search was prepared under [Store.Sample]. Until then it is zero.
	SearchStarted time.Time

	// Conflicts counts the failures that a learning search has analysed.
	Conflicts int64
	// Nogoods has the size of each nogood that it has learnt, and Forgotten counts those that it has dropped again.
	Nogoods   Histogram
	Forgotten int64
	// BusiestNogoods has the ten with the most wake-ups, forgotten or not, the busiest first.
	BusiestNogoods []NogoodCounts
	// FalseReasons counts the explanations that it could not use, because they cited something untrue. Each is a fault of some demon.
	FalseReasons int64

	// Strategies has the work of each strategy of each worker, for a free search or one with threads.
	// All other counts but Variables and Demons are sums over the workers.
	Strategies []StrategyCounts
	// Findings has the better solutions and bounds of such a search, oldest first. Of very many, some of the older are left out.
	Findings []Finding
}

// Counts are the work of one type of demon, for the constraints with one functor
// from one place in the source.
type Counts struct {
	Origin     blocks.Origin
	Constraint string // The functor.
	Demon      string // The demon type, or "" for what the postings did themselves.
	Search     bool   // The constraints are the decisions of a search, and Time includes its choosing and undoing.

	Wakeups     int64
	Idle        int64 // Wake-ups that narrowed nothing.
	Failures    int64
	Entailments int64
	// Prunings has, by method, how often a variable was narrowed, even to
	// nothing. Outside a demon the method is "post".
	Prunings map[string]int64

	// Time is zero without [Store.Sample]. A demon's includes Watching.
	Time time.Duration
	// Watching is the time spent on whether to wake the demon: going through its
	// watches when a variable has changed, and its [Advisor].
	Watching time.Duration
	// Methods has those that have done anything. Time and failures that none can be charged with are left out.
	Methods []MethodCounts
	// Conflicts counts those whose analysis has gone through one of its prunings, or its failure. A conflict counts
	// once for a source line, under the first of its Counts that it meets. The nogoods count as a line of their own.
	Conflicts int64
}

// MethodCounts are one method's part of some [Counts].
type MethodCounts struct {
	Name               string
	Prunings, Failures int64
	Time               time.Duration
}

// Stats returns a copy of the counters.
func (s *Store) Stats() Stats {
	stats := Stats{
		Variables: s.variables, Demons: s.demonCount, Nodes: s.nodes, Solutions: s.solutions, Restarts: s.restarts, PeakDepth: s.peakDepth,
		Objective: s.objective, Optimized: s.optimized, Bound: s.bound, Bounded: s.bounded, Fixpoints: s.fixpoints, Depths: s.depths, OutsideTime: s.outsideTime,
		SearchStarted: s.searchStarted, Conflicts: s.conflicts, Nogoods: s.nogoodSizes, Forgotten: s.forgotten, FalseReasons: s.falseFacts,
	}
	stats.Nodes, stats.Restarts, stats.Conflicts = stats.Nodes+s.others.nodes, stats.Restarts+s.others.restarts, stats.Conflicts+s.others.conflicts
	stats.Forgotten, stats.FalseReasons = stats.Forgotten+s.others.forgotten, stats.FalseReasons+s.others.falseFacts
	stats.BusiestNogoods, stats.Strategies, stats.Findings = s.rank(anyNogood), slices.Clone(s.strategies), slices.Clone(s.findings)
	stats.Counts = slices.Grow(stats.Counts, len(s.tallyOrder))
	for _, t := range s.tallyOrder {
		stats.Counts = append(stats.Counts, t.counts())
	}
	return stats
}

func (t *tally) counts() Counts {
	counts := Counts{
		Origin: t.origin, Constraint: t.functor, Search: t.decides, Prunings: map[string]int64{},
		Wakeups: t.wakeups, Idle: t.idle, Failures: t.failures, Entailments: t.entailments, Time: t.time, Watching: t.watching,
		Conflicts: t.conflicts,
	}
	if t.demon != nil {
		counts.Demon = t.demon.Name
	}
	named := 0
	for _, rule := range t.methods() {
		if rule.Name != "" {
			named++
		}
	}
	for index, rule := range t.methods() {
		method := MethodCounts{rule.Name, t.prunings[index], t.byMethod[index].failures, t.byMethod[index].time}
		if named == 1 && rule.Name != "" { // All that the demon does when awake is this method.
			method.Failures, method.Time = t.failures, t.time-t.watching
		}
		if method.Prunings > 0 {
			counts.Prunings[rule.Name] += method.Prunings
		}
		if method != (MethodCounts{Name: rule.Name}) {
			counts.Methods = append(counts.Methods, method)
		}
	}
	return counts
}

// Total adds up the counts of all constraints. It has no Methods.
func (s Stats) Total() Counts {
	total := Counts{Prunings: map[string]int64{}}
	for _, c := range s.Counts {
		total.Wakeups += c.Wakeups
		total.Idle += c.Idle
		total.Failures += c.Failures
		total.Entailments += c.Entailments
		total.Time += c.Time
		total.Watching += c.Watching
		for method, prunings := range c.Prunings {
			total.Prunings[method] += prunings
		}
	}
	return total
}
