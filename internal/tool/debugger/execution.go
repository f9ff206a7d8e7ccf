package debugger

import (
	"context"
	"errors"
	"io"
	"iter"
	"sync/atomic"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/tracing/branch"
)

// A Model runs the program once, the same way each time. Port, which may be nil, hears of each Prolog port until it returns false.
type Model func(ctx context.Context, solver fd.Options, port func(Port) bool, out io.Writer) error

// pastEvents is how many an execution remembers.
const pastEvents = 10_000

var errAbandoned = errors.New("the debugger has left this run")

// An execution is one run of the model. It is a coroutine that goes on until a moment is wanted.
type execution struct {
	// Nodes before from are recorded only if they are above it.
	from  int64
	above map[int64]bool
	// blind runs to the end at full speed.
	blind bool
	// skips, if set, is asked at the start of each node whether to leave it unrecorded.
	skips func() bool

	resume  func() (struct{}, bool)
	release func()
	pause   func(struct{}) bool
	cancel  context.CancelCauseFunc
	wanted  func(*moment) bool
	// observe sees every moment, wanted or not.
	observe     func(*moment)
	interrupted *atomic.Bool

	at        moment
	nodeEvent int64 // The id before the latest node's first.
	ended     bool
	abandoned atomic.Bool
	outcome   error

	store      *fd.Store
	domains    blocks.Replay
	history    explain.History
	bounds     branch.Bounds
	historyErr error
	open       []moment // The blocks around the moment, and its own if it opens one.
	goals      []Port
	past       []moment
}

func (x *execution) start(ctx context.Context, model Model, out io.Writer) {
	ctx, x.cancel = context.WithCancelCause(ctx)
	x.resume, x.release = iter.Pull(func(yield func(struct{}) bool) {
		x.pause = yield
		x.outcome = model(ctx, fd.Options{Handler: x, Created: func(s *fd.Store) { x.store = s }}, x.pass, out)
	})
}

// advance reports false if the run ends before a moment is wanted.
func (x *execution) advance(wanted func(*moment) bool) bool {
	x.wanted = wanted
	_, paused := x.resume()
	x.ended = !paused
	return paused
}

func (x *execution) abandon() {
	x.abandoned.Store(true)
	x.cancel(errAbandoned)
	x.release()
}

func (x *execution) Enabled(node int64) bool {
	opens := node > x.at.node
	if opens {
		x.at.position = position{node: node}
	}
	if opens && x.skips != nil && x.skips() {
		return false
	}
	return !x.blind && !x.abandoned.Load() && (!opens || node >= x.from || x.above[node])
}

func (x *execution) Handle(e blocks.Event) error {
	if x.abandoned.Load() {
		return errAbandoned
	} else if x.blind {
		return nil
	}
	if e.Kind == blocks.BeginNode {
		x.nodeEvent = e.ID - 1
	}
	if err := x.domains.Handle(e); err != nil {
		return err
	}
	x.bounds.Follow(&e)
	if x.historyErr == nil {
		x.historyErr = x.history.Handle(e)
	}
	x.at.firstRun = x.at.event.Kind == blocks.NewDemon
	x.at.event, x.at.port, x.at.number = e, Port{}, e.ID-x.nodeEvent
	x.at.offset++
	x.open = x.open[:min(e.Depth, len(x.open))]
	if e.Kind.Opens() != "" {
		x.open = append(x.open, x.at)
	}
	if x.at.node >= x.from || x.at.node == 0 || x.above[x.at.node] {
		if len(x.past) == 2*pastEvents {
			x.past = x.past[:copy(x.past, x.past[pastEvents:])]
		}
		x.past = append(x.past, x.at)
	}
	x.arrive()
	return nil
}

func (x *execution) pass(p Port) bool {
	if x.blind || x.abandoned.Load() {
		return false
	}
	for len(x.goals) > 0 && x.goals[len(x.goals)-1].Depth >= p.Depth {
		x.goals = x.goals[:len(x.goals)-1]
	}
	if p.enters() {
		x.goals = append(x.goals, p)
	}
	x.at.event, x.at.port = blocks.Event{}, p
	x.at.offset++
	x.arrive()
	return true
}

func (x *execution) arrive() {
	x.observe(&x.at)
	if x.at.node >= x.from && (x.wanted(&x.at) || x.interrupted.Load()) {
		x.pause(struct{}{})
	}
}
