// Package profile says where a run's time went: by source line, constraint, demon
// and method. Counts are exact, and times come from [fd.Store.Sample].
//
//	stop := store.Sample(0, nil)
//	… post and search …
//	stop()
//	profile.New("model", store.Stats()).WriteTable(os.Stdout, 20)
package profile

import (
	"cmp"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// The names in an [Entry] for what is not a constraint or not a demon.
const (
	// Search is the constraint that stands for a search: its choosing, deciding and undoing.
	Search = "search"
	// Posting is the demon that stands for what a posting does itself.
	Posting = "post"
)

// A Profile is the cost of one run.
type Profile struct {
	Model            string
	Nodes, Solutions int64
	// Stopped says that a time limit or a signal has ended the run, so that its counts depend on the machine's speed.
	Stopped bool
	// Outside is the time of the program around the solver: Prolog, output, tracing.
	Outside time.Duration
	// Entries has the constraints, the costliest first, and then the searches.
	Entries []Entry
	// Learning is nil unless a search has analysed a conflict.
	Learning *Learning
	// Strategies and Findings are those of a free search, or of one with threads.
	Strategies []Strategy
	Findings   []Finding
}

// A Cost is what some part of a run has taken and done.
type Cost struct {
	Time     time.Duration
	Wakeups  int64
	Idle     int64 // Wake-ups that pruned nothing.
	Prunings int64
	Failures int64
}

// An Entry is one type of demon, for the constraints with one functor on one source line.
type Entry struct {
	Origin     blocks.Origin // Without a column.
	Constraint string
	Demon      string
	Cost
	// Watching is the part of the time that went on whether to wake the demon. No method has it.
	Watching time.Duration
	// Methods divides the cost, as far as it can be told, the costliest first. A method has no wake-ups.
	Methods []Method
}

// A Method is one rule's part of an [Entry].
type Method struct {
	Name string
	Cost
}

func (c *Cost) add(other Cost) {
	*c = Cost{c.Time + other.Time, c.Wakeups + other.Wakeups, c.Idle + other.Idle, c.Prunings + other.Prunings, c.Failures + other.Failures}
}

func (c Cost) negated() Cost { return Cost{-c.Time, -c.Wakeups, -c.Idle, -c.Prunings, -c.Failures} }

func costliestFirst(a, b Cost) int {
	return cmp.Or(cmp.Compare(b.Time, a.Time), cmp.Compare(b.Wakeups, a.Wakeups), cmp.Compare(b.Prunings, a.Prunings))
}

// New makes the profile of a store from its statistics.
func New(model string, stats fd.Stats) *Profile {
	b := newBuilder(&Profile{Model: model, Nodes: stats.Nodes, Solutions: stats.Solutions, Outside: stats.OutsideTime, Learning: learningOf(&stats)})
	b.Strategies, b.Findings = strategiesOf(&stats), findingsOf(&stats)
	for _, c := range stats.Counts {
		at := place{blocks.Origin{File: c.Origin.File, Line: c.Origin.Line}, c.Constraint, cmp.Or(c.Demon, Posting)}
		if c.Search && c.Demon == "" {
			at.constraint, at.demon = Search, ""
		}
		rest := Cost{Time: c.Time, Wakeups: c.Wakeups, Idle: c.Idle, Failures: c.Failures}
		for _, m := range c.Methods {
			rest.Prunings += m.Prunings
			if c.Demon != "" {
				cost := Cost{Time: m.Time, Prunings: m.Prunings, Failures: m.Failures}
				b.add(at, m.Name, cost)
				rest.add(cost.negated())
			}
		}
		rest.Time -= c.Watching
		b.add(at, "", rest)
		b.addWatching(at, c.Watching)
	}
	return b.finish()
}

// Total adds up the entries. Its time includes Outside.
func (p *Profile) Total() Cost {
	total := Cost{Time: p.Outside}
	for _, e := range p.Entries {
		total.add(e.Cost)
	}
	return total
}

// rest returns what is neither watching nor charged to one of the entry's methods.
func (e *Entry) rest() Cost {
	rest := e.Cost
	rest.Time -= e.Watching
	for _, m := range e.Methods {
		rest.add(m.negated())
	}
	return rest
}

func (e *Entry) isSearch() bool { return e.Demon == "" }

type place struct {
	origin            blocks.Origin
	constraint, demon string
}

type builder struct {
	*Profile
	index map[place]int
}

func newBuilder(p *Profile) builder { return builder{p, map[place]int{}} }

// add charges a cost to an entry, and to a method of it unless that is "".
func (b builder) add(at place, method string, cost Cost) {
	if cost == (Cost{}) {
		return
	}
	i, known := b.index[at]
	if !known {
		i, b.index[at] = len(b.Entries), len(b.Entries)
		b.Entries = append(b.Entries, Entry{Origin: at.origin, Constraint: at.constraint, Demon: at.demon})
	}
	e := &b.Entries[i]
	e.add(cost)
	if method == "" {
		return
	}
	if j := slices.IndexFunc(e.Methods, func(m Method) bool { return m.Name == method }); j >= 0 {
		e.Methods[j].add(cost)
	} else {
		e.Methods = append(e.Methods, Method{method, cost})
	}
}

func (b builder) addWatching(at place, took time.Duration) {
	if took != 0 {
		b.add(at, "", Cost{Time: took})
		b.Entries[b.index[at]].Watching += took
	}
}

func (b builder) finish() *Profile {
	for _, e := range b.Entries {
		slices.SortStableFunc(e.Methods, func(x, y Method) int { return costliestFirst(x.Cost, y.Cost) })
	}
	slices.SortStableFunc(b.Entries, func(x, y Entry) int {
		switch {
		case x.isSearch() == y.isSearch():
			return costliestFirst(x.Cost, y.Cost)
		case x.isSearch():
			return 1
		}
		return -1
	})
	return b.Profile
}
