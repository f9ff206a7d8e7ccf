package fd

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/demonscope/demonscope/blocks"
)

// Options configure a [Store]. The zero value records nothing.
type Options struct {
	// Handler receives the trace.
	Handler blocks.Handler
	// SingleQueue wakes demons strictly first in, first out, as the paper's
	// kernel does, instead of cheap ones first.
	SingleQueue bool
	// Created, if set, is given the new store. That lets a tool look at one that a front end makes.
	Created func(*Store)
	// Admit, if set, is asked about each constraint given to [Store.Post], which skips those that it refuses.
	Admit func(Constraint) bool
	// Solved, if set, is called at each solution of a search, with the store at that solution.
	Solved func()
	// AnySolution is for a tool that asks only whether there is a solution. Every search
	// then picks its own order, and one with an objective ends at its first solution.
	AnySolution bool
	// Forget saves the memory in which a store keeps each constraint for [Store.Copy]. A search with threads needs copies.
	Forget bool
	// Worker says which worker of a search with threads runs on this store, counted from 0. The others
	// run on copies, which no handler sees. So a run that is repeated with another number records that worker.
	Worker int
}

// A Store holds variables and constraints, and keeps them at a fixpoint.
//
// Once it has failed or met an error it ignores further constraints, until
// [Store.Undo] goes back to before that happened.
type Store struct {
	// What the propagation loop touches.
	vars              []variable
	watchers          []watcherLists
	demons            []demonRecord
	demonFailures     []int64 // By demon. Undoing leaves the counts alone.
	states            []demonState
	advisors          []Advisor // By demon; nil for most.
	advising          advisee   // The watch whose advisor is at work.
	moved             bool      // That advisor has moved it.
	ready             [costCount]ring
	changed           []int32 // Variables whose watchers are yet to be woken.
	fixed             []int32 // Variables in the order that they were fixed.
	cells             []cell
	counts            *tally // Of the demon or posting at work.
	wakeups, prunings int64  // Of all tallies.
	recording         bool
	watched           bool // Recording or learning, which both take the slow way to narrow.
	failed            bool
	attention         atomic.Bool // Raised from outside for a cancellation or a time sample.
	trail
	creep creepWatch

	holeSets []holeSet
	scratch  blocks.Set

	names       []variableName
	ids         []int64 // By slot, and none for a constant. It is apart from names so that checking a Var reads little memory.
	tenancy     tenancy
	constants   map[int64]int32 // Value to slot; Undo leaves stale entries behind.
	constraints []constraintRecord
	penalties   []Penalty // Undo leaves stale ones at the end.
	positions   []position
	running     int32 // The demon at work, or none.
	posting     int32 // The innermost constraint being posted, or none.
	culprit     int32 // The demon that failed last, or none if a posting or a decision did.

	err         error
	contexts    []*context.Context
	style       string // Of the constraint being posted.
	singleQueue bool
	admit       func(Constraint) bool
	solved      func()
	anySolution bool
	forgets     bool
	journal     []journalEntry
	decided     Cell // 1 while a decision is in force, unless the store forgets.
	callSites   map[uintptr]blocks.Origin
	counters
	learner   *learner // Nil unless a search learns.
	recorder  recorder
	sampler   sampler
	monitors  []Monitor
	step      Step // The one at work.
	stepStart Work
}

// none stands for a missing index.
const none = -1

// NewStore returns an empty store.
func NewStore(options Options) *Store {
	s := &Store{
		holeSets:    make([]holeSet, 1), // Index 0 means no holes.
		constants:   map[int64]int32{},
		running:     none,
		posting:     none,
		culprit:     none,
		singleQueue: options.SingleQueue,
		admit:       options.Admit,
		solved:      options.Solved,
		anySolution: options.AnySolution,
		forgets:     options.Forget,
		callSites:   map[uintptr]blocks.Origin{},
		counters:    counters{searchRecord: searchRecord{worker: options.Worker}, tallies: map[site]*tally{}, functors: map[string]*int64{}},
		recorder:    recorder{handler: options.Handler},
	}
	if options.Handler != nil {
		s.recorder.handle = blocks.InPlace(options.Handler)
	}
	s.creep.height, s.decided, s.tenancy.state = s.NewCell(0), s.NewCell(0), s.NewCell(vacant)
	s.constant(0) // So that the zero Occurrence is harmless.
	if options.Created != nil {
		options.Created(s)
	}
	return s
}

// Failed reports whether propagation has shown that the constraints cannot hold.
func (s *Store) Failed() bool { return s.failed && s.err == nil }

// Err returns what stopped the store: an [*Error] for a constraint that is
// ill-formed or overflowed, a handler's error, or the cause of a cancellation.
// Failure is not an error.
func (s *Store) Err() error { return s.err }

// abort stops the store with the first error.
func (s *Store) abort(err error) {
	s.failed = true
	if s.err != nil {
		return
	}
	s.err = err
	if s.recorder.depth > 0 {
		s.emit(blocks.Event{Kind: blocks.Interrupt, Info: blocks.Atom(err.Error())})
	}
}

// StopWhen makes propagation end with an error as soon as ctx is done, also in
// the middle of a fixpoint, until release is called.
func (s *Store) StopWhen(ctx context.Context) (release func()) {
	s.contexts = append(s.contexts, &ctx)
	if ctx.Err() != nil {
		s.attention.Store(true)
	}
	stop := context.AfterFunc(ctx, func() { s.attention.Store(true) })
	return func() {
		stop()
		s.contexts = slices.DeleteFunc(s.contexts, func(c *context.Context) bool { return c == &ctx })
	}
}

// attend looks at why attention was raised, and reports whether to go on.
func (s *Store) attend() bool {
	s.attention.Store(false)
	s.sample(noMethod)
	s.publish()
	err := s.recorder.err
	for _, ctx := range s.contexts {
		if err == nil {
			err = context.Cause(*ctx)
		}
	}
	if err != nil {
		s.attention.Store(true) // The cause outlives an Undo.
		s.abort(err)
	}
	return err == nil
}

// alive reports whether there is any point in working on.
func (s *Store) alive() bool { return !s.failed && (!s.attention.Load() || s.attend()) }
