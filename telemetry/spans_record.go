package telemetry

import (
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A record is an event with its time. That of an event that opens a block stands for the block.
type record struct {
	blocks.Event
	*block // Nil for an event that opens none.
	outer  *record
	at     moment
	// picked is false if the selector passed over the event, which is kept only because its block holds others.
	picked bool

	attributes, forSpan []attribute.KeyValue // Once written.
	shownBy             *chooser
}

// A block is what is known of one beyond its first event.
type block struct {
	end      closing
	measured time.Duration
	node     int64     // The latest when it began.
	work     fd.Work   // All that the block did, recorded or not. While it is open, the count at its start.
	inner    []*record // What a budget has kept of the block's contents.

	// What a prune block has found and taken.
	before  []blocks.Set
	removed blocks.Set
	// because is the explanation of a method's latest action, and actions counts them.
	because blocks.Explanation
	actions int
	fails   bool // It holds a fail event itself.

	// causes are the prune blocks that its pruning or failure rests on, oldest first.
	causes        []*record
	hasOtherCause bool
	// lesson is the learn step of its constraint, if that is a nogood whose analysis was recorded.
	lesson *record

	nodeKind   nodeKind
	derivation *derivation // Of an analysis.

	name   string            // Once written.
	draft  *draft            // Under a budget.
	sentAs trace.SpanContext // In a stream.
}

// A nodeKind says where a node's decision comes from.
type nodeKind uint8

const (
	choice      nodeKind = iota
	assertion            // The latest nogood demands it.
	improvement          // It is the bound that the latest solution puts on the objective.
)

// A closing is the event that ends a block.
type closing struct {
	kind     blocks.Kind
	id       int64
	result   blocks.Result
	at       moment
	measured time.Duration
	picked   bool
}

// ownWork is the part of a block's work that its own span stands for.
func (r *record) ownWork() fd.Work {
	switch r.Kind {
	case blocks.BeginNode:
		return fd.Work{Nodes: 1}
	case blocks.BeginNewCtr:
		return fd.Work{Postings: 1}
	case blocks.BeginWakeDemon:
		return fd.Work{Wakeups: 1}
	case blocks.BeginPrune:
		return r.work
	}
	return fd.Work{}
}

func (r *record) outermost() *record {
	for r.outer != nil {
		r = r.outer
	}
	return r
}

// isAction reports whether the block is a pruning, or holds a failure.
func (r *record) isAction() bool { return r.Kind == blocks.BeginPrune || r.block != nil && r.fails }

// isIdle reports whether the block is a wake-up that has ended and changed nothing.
func (r *record) isIdle() bool {
	return r.Kind == blocks.BeginWakeDemon && r.end.kind != "" && r.end.result != blocks.Failed && r.work.Prunings == 0
}

// isDecision reports whether the block is the posting that a node begins with.
func (r *record) isDecision() bool {
	return r.Kind == blocks.BeginNewCtr && r.outer != nil && r.outer.Kind == blocks.BeginNode && r.ID == r.outer.ID+1
}

func isPush(kind blocks.Kind) bool {
	return kind == blocks.PushDemon || kind == blocks.PushDemonBecause
}

// keptOfFirst returns the simplest set that tells what a pruning has done to its first variable, which has values left.
func (r *record) keptOfFirst() blocks.Set {
	before := r.before[0]
	after, gone := before.Minus(r.removed), before.Intersect(r.removed)
	switch {
	case after.Size() == 1:
		return after
	case r.Single:
	case gone.Max() < after.Min():
		return blocks.Interval(after.Min(), blocks.Sup)
	case gone.Min() > after.Max():
		return blocks.Interval(blocks.Inf, after.Max())
	case len(after) <= len(gone):
		return after
	}
	return gone.Complement()
}

// claim returns what an action was the first to make true, or what a step needs of one. For a failure that is the zero term.
func (r *record) claim() (variable blocks.Term, values blocks.Set) {
	variables, _ := r.Path.Resolve(r.Constraint.Term)
	if (r.Kind == blocks.Resolve || r.Kind == blocks.Minimise) && len(variables) > 0 {
		return variables[0], r.Pruning.Complement()
	}
	if r.end.result == blocks.Failed || len(variables) == 0 || len(r.before) == 0 {
		return blocks.Term{}, nil
	}
	return variables[0], r.keptOfFirst()
}

// walk visits r and all that is kept in it, in order, until visit returns false.
func (r *record) walk(visit func(*record) bool) bool {
	if !visit(r) {
		return false
	}
	if r.block != nil {
		for _, inner := range r.inner {
			if !inner.walk(visit) {
				return false
			}
		}
	}
	return true
}

// spareRecords are those that a budget has dropped, which is most that it ever takes.
type spareRecords struct{ events, openers []*record }

func (s *spareRecords) take(opens bool) *record {
	spare := &s.events
	if opens {
		spare = &s.openers
	}
	if last := len(*spare) - 1; last >= 0 {
		r := (*spare)[last]
		*spare = (*spare)[:last]
		return r
	}
	if opens {
		return &record{block: &block{}}
	}
	return &record{}
}

// give takes back a record that nothing refers to, with all in it.
func (s *spareRecords) give(r *record) {
	r.attributes, r.forSpan, r.shownBy = nil, nil, nil
	if r.block == nil {
		s.events = append(s.events, r)
		return
	}
	for _, inner := range r.inner {
		s.give(inner)
	}
	*r.block = block{inner: r.inner[:0]}
	s.openers = append(s.openers, r)
}
