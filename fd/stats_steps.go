package fd

import (
	"math/bits"

	"github.com/demonscope/demonscope/blocks"
)

// Work is a count of what a store does, recorded or not.
type Work struct {
	Nodes    int64
	Postings int64 // The new_ctr blocks: inner constraints and decisions count too.
	Wakeups  int64
	Prunings int64 // One variable narrowed once.
}

// Plus returns the sum of two counts.
func (w Work) Plus(other Work) Work {
	return Work{w.Nodes + other.Nodes, w.Postings + other.Postings, w.Wakeups + other.Wakeups, w.Prunings + other.Prunings}
}

// Minus returns the difference of two counts.
func (w Work) Minus(other Work) Work {
	return Work{w.Nodes - other.Nodes, w.Postings - other.Postings, w.Wakeups - other.Wakeups, w.Prunings - other.Prunings}
}

// Work returns the totals so far. Unlike [Store.Stats] it costs next to nothing.
func (s *Store) Work() Work { return Work{s.nodes, s.postings, s.wakeups, s.prunings} }

// A Step sums up an outermost block, recorded or not: a node, or a constraint given to [Store.Post].
type Step struct {
	Work   Work
	Origin blocks.Origin
	Result blocks.Result // A node's as in the trace. A posting has succeeded or failed.
	// Functor is set for a posting, as is Label if the constraint has one. The rest is for a node.
	Functor      string
	Label        *blocks.Label
	Node, Parent int64
	Depth        int
	Decision     Decision
	Asserted     bool // The decision is no choice, but follows from the nogood of the node before.
}

// A Monitor follows a run at far less cost than a handler. It is called on the solver's goroutine.
type Monitor interface {
	// Step hears of an outermost block that has just ended, with the store as that left it.
	// It must not keep the pointer.
	Step(*Step)
	// Solution hears that the store is at a solution.
	Solution()
	// Improvement hears of the objective, fixed in that solution, if the search optimises.
	Improvement(objective Var)
}

// Monitor has m follow the store from now on, after any earlier monitors.
func (s *Store) Monitor(m Monitor) { s.monitors = append(s.monitors, m) }

// A Histogram counts values by powers of two.
type Histogram struct {
	// Buckets[i] counts the values up to 2^i that no earlier bucket has.
	Buckets [64]int64
	Sum     int64
}

// Count returns how many values there are.
func (h *Histogram) Count() (count int64) {
	for _, inBucket := range &h.Buckets {
		count += inBucket
	}
	return count
}

func (h *Histogram) observe(value int64) {
	h.Buckets[bits.Len64(uint64(max(value, 1)-1))%len(h.Buckets)]++
	h.Sum += value
}

func (s *Store) beginStep() { s.stepStart = s.Work() }

// endStep reports whether there is a monitor to tell.
func (s *Store) endStep() bool {
	s.fixpoints.observe(s.wakeups - s.stepStart.Wakeups)
	return s.monitors != nil
}

func (s *Store) report(origin blocks.Origin, functor string, well blocks.Result) {
	s.step.Work, s.step.Origin, s.step.Functor, s.step.Result = s.Work().Minus(s.stepStart), origin, functor, s.outcome(well)
	for _, m := range s.monitors {
		m.Step(&s.step)
	}
	s.step.Label = nil
}

// postOutermost posts a constraint of the user's as one step.
func (s *Store) postOutermost(c Constraint) {
	s.sampler.searching = false
	s.beginStep()
	s.post(c, s.nextNumber(c.Term.Name()))
	if s.endStep() {
		s.step = Step{Label: c.Label}
		s.report(c.Origin, c.Term.Name(), blocks.Succeeded)
	}
}
