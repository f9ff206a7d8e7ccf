package explain

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

type verdict uint8

const (
	undecided verdict = iota // The trial ran out of patience.
	satisfiable
	unsatisfiable
	broken // The model raised an error.
)

// A trial is one run with some of the constraints.
type trial struct {
	*ledger
	verdict   verdict
	err       error
	anyOrder  bool
	succeeded bool
	elapsed   time.Duration // Since the store was made, so without compiling.
	work      fd.Counts
}

// A laboratory runs the trials of one model.
type laboratory struct {
	ctx   context.Context
	model Model
	// patience is how long a trial gets with each of the two searches.
	patience time.Duration
	// anyOrder says which to try first: the one that last decided a trial.
	anyOrder bool
	background
	// needsSolution is for a program that succeeds whatever its search finds, as one with findall/3 does.
	needsSolution bool
	// firstSolutionSettles is set while only constraints from before the first search are in question.
	firstSolutionSettles bool
	// instances has the most that any trial has seen of each line.
	instances map[sourceLine]int
}

// within ends the trials after a while, unless that is 0, until the function that it returns is called.
func (lab *laboratory) within(limit time.Duration) (release func()) {
	if limit == 0 {
		return func() {}
	}
	outer := lab.ctx
	ctx, cancel := context.WithTimeout(outer, limit)
	lab.ctx = ctx
	return func() {
		cancel()
		lab.ctx = outer
	}
}

var (
	errOutOfPatience = errors.New("the trial has taken too long")
	errSolved        = errors.New("the trial has found a solution")
)

// try uses the model's own search and a free one in turn, since either can be hopeless where the other is quick.
func (lab *laboratory) try(s selection) *trial {
	t := lab.run(s, lab.anyOrder, nil)
	if (t.verdict == undecided || t.verdict == broken) && lab.ctx.Err() == nil {
		if other := lab.run(s, !lab.anyOrder, nil); other.verdict == satisfiable || other.verdict == unsatisfiable || t.anyOrder {
			t = other // If neither decides, the model's own search has the say.
		}
	}
	if t.verdict == satisfiable || t.verdict == unsatisfiable {
		lab.anyOrder = t.anyOrder
	}
	return t
}

// decide tries for as long as it takes.
func (lab *laboratory) decide(s selection) *trial {
	defer func(patience time.Duration) { lab.patience = patience }(lab.patience)
	for ; ; lab.patience *= patienceGrowth {
		if t := lab.try(s); t.verdict != undecided || lab.ctx.Err() != nil {
			return t
		}
	}
}

func (lab *laboratory) run(s selection, anyOrder bool, recorder *coreRecorder) *trial {
	t := &trial{ledger: newLedger(s, lab.background), anyOrder: anyOrder}
	ctx, cancel := context.WithCancelCause(lab.ctx)
	defer cancel(nil)
	patience, options, counted := lab.patience, t.options(), t.options()
	options.AnySolution = anyOrder
	if recorder != nil {
		recorder.ledger, options.Handler, patience = t.ledger, recorder, recordingPatience*patience
	}
	started, timer := time.Now(), time.AfterFunc(time.Hour, func() { cancel(errOutOfPatience) })
	defer timer.Stop()
	options.Created = func(store *fd.Store) {
		counted.Created(store)
		started = time.Now()
		timer.Reset(patience)
	}
	options.Solved = func() {
		counted.Solved()
		if lab.firstSolutionSettles {
			cancel(errSolved)
		}
	}
	t.err = lab.model.run(ctx, options)
	t.succeeded = t.err == nil
	if t.store != nil {
		t.work = t.store.Stats().Total()
	}
	for at, count := range t.offered {
		lab.instances[at] = max(lab.instances[at], count)
	}
	solutions := t.solutions // Judging may search too.
	t.verdict = lab.judge(ctx, t)
	t.solutions, t.elapsed = solutions, time.Since(started)
	return t
}

func (lab *laboratory) judge(ctx context.Context, t *trial) verdict {
	failed := errors.Is(t.err, search.ErrNoSolution)
	switch {
	case t.solutions > 0 && (t.succeeded || !t.postsLater || lab.firstSolutionSettles):
		return satisfiable
	case failed && t.solutions > 0 && t.anyOrder: // The program may have committed to a solution that its own order would not give.
		return undecided
	case failed, t.succeeded && lab.needsSolution:
		return unsatisfiable
	case t.succeeded && isRefutable(ctx, t.store):
		return unsatisfiable
	case t.succeeded:
		return satisfiable
	case ctx.Err() != nil:
		return undecided
	}
	return broken
}

// isRefutable searches a store that a program has left without searching it.
func isRefutable(ctx context.Context, store *fd.Store) bool {
	if store == nil || store.Err() != nil || store.Failed() {
		return store != nil && store.Failed()
	}
	vars := slices.Collect(store.Vars())
	_, err := search.Best(ctx, store, vars, search.Free(), search.AllowOpen())
	return errors.Is(err, search.ErrNoSolution)
}

// recordingPatience is how much longer a recorded run gets. One that is cut short still shows what is most involved.
const recordingPatience = 2

// core counts, for each unit, its prunings that the failures of an unsatisfiable trial rest on. A
// core is a guess until it has been tried: the program and the compiler explain nothing.
func (lab *laboratory) core(t *trial) (core map[unit]int, isWhole bool) {
	r := &coreRecorder{units: map[string]unit{}, core: map[unit]int{}}
	recorded := lab.run(t.selection, t.anyOrder || t.work.Failures > 1, r)
	return r.core, recorded.verdict != undecided
}

// A coreRecorder collects the units behind every failure of a run.
type coreRecorder struct {
	History
	ledger *ledger
	units  map[string]unit // By constraint id.
	core   map[unit]int
}

func (r *coreRecorder) Handle(e blocks.Event) error {
	if e.Kind == blocks.BeginNewCtr && e.Depth == 0 {
		r.identify(e.Constraint)
	}
	if err := r.History.Handle(e); err != nil || r.failure == nil || r.failure.event != e.ID {
		return err
	}
	work := []cause{{action: r.failure.action}}
	if v := r.failure.emptied; v != nil {
		work, _ = v.cover(nil, nil, now)
	}
	for len(work) > 0 {
		a := work[len(work)-1].action
		work = work[:len(work)-1]
		if !a.inCore {
			premises, _ := r.premises(a)
			a.inCore, work = true, append(work, premises...)
			for _, source := range append(a.posting.sources(), a.posting.outermost()) {
				if u, known := r.units[source.ID]; known {
					r.core[u]++
				}
			}
		}
	}
	return nil
}

// identify goes by origin and label for what a front end has compiled from a unit.
func (r *coreRecorder) identify(c *blocks.Constraint) {
	u := unit{site: siteOf(c.Origin, &c.Label)}
	if r.ledger.latest != nil {
		u, r.ledger.latest = *r.ledger.latest, nil
	} else if !r.ledger.selectsFirst || r.ledger.members[u] == nil {
		return
	}
	r.units[c.ID] = u
}
