package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/memory"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
	"github.com/demonscope/demonscope/internal/tool/observe"
	"github.com/demonscope/demonscope/internal/tool/profiler"
)

var errNodePassed = fmt.Errorf("%w after the node that was asked for", ending.ErrInterrupted)

// A run wires one model to its outputs.
type run struct {
	runFlags
	answers     io.Writer
	handlers    []blocks.Handler
	flushTrace  func() error // Nil unless a trace is printed.
	failureHint string       // What to say if there is no solution.
	cancel      context.CancelCauseFunc
	signalled   context.Context // It ends at Ctrl-C, but not at the time limit.

	sampled  bool                                                    // Measure where the time goes.
	progress func(fd.Stats)                                          // If set, it gets snapshots of a sampled run.
	report   func(model string, stats fd.Stats, outcome error) error // If set, it is called after a run without an error.
}

// connect gives the run its streams, and starts its clock.
func (r *run) connect(stdin io.Reader, answers, stderr io.Writer) {
	r.Started, r.Stdin, r.answers, r.Stderr = time.Now(), stdin, answers, stderr
}

func (r *run) execute(paths []string) error {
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
	var solver fd.Options
	if len(r.handlers) > 0 {
		solver.Handler = blocks.Tee(r.handlers...)
	}

	var sampled *fd.Store
	var stopSampling func()
	if r.sampled {
		solver.Created = func(store *fd.Store) {
			sampled, stopSampling = store, store.Sample(profiler.ProgressInterval, r.progress)
		}
	}

	front, out := driver.New(&r.Settings, m), newAnswerBuffer(r.answers)
	defer front.Close()
	var answers io.Writer = out
	if r.answers == io.Discard {
		answers = io.Discard
	}
	stats, outcome := front.Solve(ctx, observation.Instrument(solver), answers)
	if sampled != nil {
		stopSampling() // It charges the time since the solver last worked.
		stats = sampled.Stats()
	}
	if errors.Is(outcome, errNodePassed) {
		outcome = nil
	} else if missed := r.focus.missed(r.NodesOfWorker(stats)); missed != nil && ending.IsAnswer(outcome) {
		outcome = missed
	}
	r.Log("done after %d nodes", stats.Nodes)
	err = out.Flush()
	if r.flushTrace != nil {
		err = errors.Join(err, r.flushTrace())
	}
	if r.report != nil && ending.IsAnswer(outcome) {
		err = errors.Join(err, r.report(m.Main().Name, stats, outcome))
	}
	if err != nil {
		outcome = err
	}
	return r.conclude(outcome, observation.Finish(outcome))
}

// load sets a Prolog program's own arguments aside, and reads the files.
func (r *run) load(ctx context.Context, paths []string) (modelfile.Files, error) {
	if len(paths) == 0 { // A goal needs no program.
		return modelfile.Files{Language: modelfile.Prolog, Sources: []*source.File{{Name: modelfile.NoProgram}}}, r.checkFlags(modelfile.Prolog)
	}
	language, _ := modelfile.LanguageOf(paths[0])
	if dash := r.parsed.ArgsLenAtDash(); dash > 0 && dash < len(paths) && language == modelfile.Prolog {
		paths, r.ProgramArguments = paths[:dash], paths[dash:]
	}
	m, err := r.loader().Load(ctx, slices.Concat(paths, r.DataFiles))
	if err != nil {
		return m, err
	}
	return m, r.checkFlags(m.Language)
}

func (r *run) loader() modelfile.Loader {
	return modelfile.Loader{Limits: r.Limits, Stdin: r.Stdin, Telemetry: []string{r.telemetry.Outlets.File, r.telemetry.Destinations.File}}
}

func (r *run) observe(m modelfile.Files, counted bool) (*observe.Observation, error) {
	return observe.Start(&observe.Request{
		Options: r.telemetry, Settings: &r.Settings, Files: m, Arguments: os.Args[1:], Interrupt: r.signalled,
		Node: r.focus.node, Selector: r.focus.selector, PrintsTrace: r.flushTrace != nil, Counted: counted,
	})
}

// guardMemory fits the limits to any cap on memory, and cancels a run that gets too close to it.
func (r *run) guardMemory(ctx context.Context, cancel context.CancelCauseFunc) {
	room := memory.FindCap()
	r.Fit(room)
	room.Guard(ctx, cancel)
}

// context ends at the time limit or the first signal. A second signal kills the process as usual.
func (r *run) context() (ctx context.Context, release func()) {
	signalled, stopListening := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	ctx, cancel := context.WithCancelCause(context.Background())
	r.cancel, r.signalled = cancel, signalled
	r.guardMemory(signalled, cancel)
	context.AfterFunc(signalled, func() {
		stopListening()
		cancel(ending.ErrInterrupted)
	})
	if r.TimeLimit == 0 {
		return ctx, stopListening
	}
	deadline := r.Started.Add(time.Duration(r.TimeLimit) * time.Millisecond)
	timer := time.AfterFunc(time.Until(deadline), func() { cancel(ending.ErrTimeLimit) })
	return ctx, func() {
		timer.Stop()
		stopListening()
	}
}

// conclude picks the exit status. An error of the run outranks lost telemetry.
func (r *run) conclude(outcome, lost error) error {
	switch {
	case ending.WasStopped(outcome):
		terminal.Note(r.Stderr, "%v", outcome)
	case !ending.IsAnswer(outcome):
		if lost != nil {
			report(r.Stderr, lost)
		}
		if errors.Is(outcome, prolog.ErrNoGoal) || errors.Is(outcome, prolog.ErrNotShardable) {
			return outcome
		}
		return statusErr{outcome, statusError}
	case outcome != nil && r.failureHint != "":
		terminal.Note(r.Stderr, "%s", r.failureHint)
	}
	if lost != nil {
		return statusErr{lost, statusTelemetryLost}
	}
	return nil
}
