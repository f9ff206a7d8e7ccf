package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
)

var (
	errTimeLimit   = errors.New("the time limit was reached")
	errInterrupted = errors.New("interrupted")
	errFailed      = errors.New("the goal failed")
	errNodePassed  = fmt.Errorf("%w after the node that was asked for", errInterrupted)
)

// A run wires one model to its outputs.
type run struct {
	runFlags
	started         time.Time
	arguments       []string // Of the command line.
	stdin           io.Reader
	answers, stderr io.Writer
	handlers        []blocks.Handler
	flushTrace      func() error // Nil unless a trace is printed.
	warned          bool         // An earlier run has given the model's warnings.
	failureHint     string       // What to say if there is no solution.
	cancel          context.CancelCauseFunc
	signalled       context.Context // It ends at Ctrl-C, but not at the time limit.

	enterPhase func(name string) // Nil unless the run has telemetry.

	sampled  bool                                     // Measure where the time goes.
	progress func(fd.Stats)                           // If set, it gets snapshots of a sampled run.
	report   func(model string, stats fd.Stats) error // If set, it is called after a run without an error.
}

func (r *run) execute(paths []string) error {
	r.started, r.arguments = time.Now(), os.Args[1:]
	ctx, release := r.context()
	defer release()
	m, err := r.load(ctx, paths)
	if err != nil {
		return err
	}
	observation, err := r.observe(m, true)
	if err != nil {
		return err
	}
	solver := fd.Options{SingleQueue: r.singleQueue}
	if len(r.handlers) > 0 {
		solver.Handler = blocks.Tee(r.handlers...)
	}

	stopSampling := func() {}
	if r.sampled {
		solver.Created = func(store *fd.Store) { stopSampling = store.Sample(progressInterval, r.progress) }
	}

	front, out := r.frontEndFor(m), newAnswerBuffer(r.answers)
	defer front.close()
	var answers io.Writer = out
	if r.answers == io.Discard {
		answers = io.Discard
	}
	stats, outcome := front.solve(ctx, observation.Instrument(solver), answers)
	stopSampling()
	if errors.Is(outcome, errNodePassed) {
		outcome = nil
	} else if missed := r.focus.missed(stats.Nodes); missed != nil && isAnswer(outcome) {
		outcome = missed
	}
	r.log("done after %d nodes", stats.Nodes)
	err = out.Flush()
	if r.flushTrace != nil {
		err = errors.Join(err, r.flushTrace())
	}
	if r.report != nil && isAnswer(outcome) {
		err = errors.Join(err, r.report(m.files[0].Name, stats))
	}
	if err != nil {
		outcome = err
	}
	return r.conclude(outcome, observation.finish(outcome))
}

// enter tells the telemetry that a stage before the search begins: compile, load or post.
func (r *run) enter(phase string) {
	if r.enterPhase != nil {
		r.enterPhase(phase)
	}
}

// context ends at the time limit or the first signal. A second signal kills the process as usual.
func (r *run) context() (ctx context.Context, release func()) {
	signalled, stopListening := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	ctx, cancel := context.WithCancelCause(context.Background())
	r.cancel, r.signalled = cancel, signalled
	r.fitMemoryCap().guard(signalled, cancel)
	context.AfterFunc(signalled, func() {
		stopListening()
		cancel(errInterrupted)
	})
	if r.timeLimit == 0 {
		return ctx, stopListening
	}
	deadline := r.started.Add(time.Duration(r.timeLimit) * time.Millisecond)
	timer := time.AfterFunc(time.Until(deadline), func() { cancel(errTimeLimit) })
	return ctx, func() {
		timer.Stop()
		stopListening()
	}
}

func wasStopped(outcome error) bool {
	return errors.Is(outcome, errTimeLimit) || errors.Is(outcome, errInterrupted)
}

// isAnswer reports whether a run ended without an error of its own.
func isAnswer(outcome error) bool {
	return outcome == nil || errors.Is(outcome, errFailed) || wasStopped(outcome)
}

// conclude picks the exit status. An error of the run outranks lost telemetry.
func (r *run) conclude(outcome, lost error) error {
	switch {
	case wasStopped(outcome):
		note(r.stderr, "%v", outcome)
	case !isAnswer(outcome):
		if lost != nil {
			report(r.stderr, lost)
		}
		if errors.Is(outcome, prolog.ErrNoGoal) {
			return outcome
		}
		return statusErr{outcome, statusError}
	case outcome != nil && r.failureHint != "":
		note(r.stderr, "%s", r.failureHint)
	}
	if lost != nil {
		return statusErr{lost, statusTelemetryLost}
	}
	return nil
}
