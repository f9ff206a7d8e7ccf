package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/prolog"
	"github.com/demonscope/demonscope/internal/source"
	"github.com/demonscope/demonscope/telemetry"
)

var (
	errTimeLimit   = errors.New("the time limit was reached")
	errInterrupted = errors.New("interrupted")
	errFailed      = errors.New("the goal failed")
)

// A run wires one model to its outputs.
type run struct {
	runFlags
	stdin           io.Reader
	answers, stderr io.Writer
	handlers        []blocks.Handler
	flushTrace      func() error // Nil unless a trace is printed.
}

func (r *run) execute(path string) error {
	started := time.Now()
	ctx, release := r.context(started)
	defer release()
	file, err := r.load(ctx, path)
	if wasStopped(err) {
		file = &source.File{Name: path} // The machine stops at once, and the telemetry is still written.
	} else if err != nil {
		return err
	}
	finishSpans, err := r.startSpans(file.Name)
	if err != nil {
		return err
	}

	out := newAnswerBuffer(r.answers)
	options := prolog.Options{
		Output: out, Messages: r.stderr, Solver: fd.Options{SingleQueue: r.singleQueue},
		Limits: prolog.Limits{MaxMemory: r.maxMemory, MaxNesting: int(r.maxNesting)},
	}
	if len(r.handlers) > 0 {
		options.Solver.Handler = blocks.Tee(r.handlers...)
	}
	machine := prolog.New(ctx, options)
	defer machine.Close()
	outcome := r.answer(machine, file)
	if r.statistics {
		printStatistics(machine, time.Since(started))
	}
	err = out.Flush()
	if r.flushTrace != nil {
		err = errors.Join(err, r.flushTrace())
	}
	if err != nil {
		outcome = err
	}
	return r.conclude(outcome, errors.Join(finishSpans(outcome), r.writeMetrics(machine.Stats())))
}

func (r *run) load(ctx context.Context, path string) (*source.File, error) {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".mzn" || extension == ".fzn":
		return nil, fmt.Errorf("%q: this release reads only Prolog models", path)
	case !slices.Contains([]string{".pl", ".pro", ".prolog", ""}, extension):
		return nil, fmt.Errorf("%q: expected a Prolog model, whose name ends in .pl", path)
	case sameFile(path, r.metricsFile) || sameFile(path, r.destinations.File):
		return nil, fmt.Errorf("%q is the model, so it cannot also take telemetry", path)
	}
	file, err := source.Load(ctx, path, r.stdin, r.maxFileSize)
	if errors.Is(err, source.ErrTooLarge) {
		err = fmt.Errorf("%w: the limit is %s, and --max-file-size raises it", err, humanize.IBytes(uint64(r.maxFileSize)))
	}
	if err != nil {
		return nil, statusErr{err, statusError}
	}
	return file, nil
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// context ends at the time limit or the first signal. A second signal kills the process as usual.
func (r *run) context(started time.Time) (ctx context.Context, release func()) {
	signalled, stopListening := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	ctx, cancel := context.WithCancelCause(context.Background())
	context.AfterFunc(signalled, func() {
		stopListening()
		cancel(errInterrupted)
	})
	if r.timeLimit == 0 {
		return ctx, stopListening
	}
	deadline := started.Add(time.Duration(r.timeLimit) * time.Millisecond)
	timer := time.AfterFunc(time.Until(deadline), func() { cancel(errTimeLimit) })
	return ctx, func() {
		timer.Stop()
		stopListening()
	}
}

func wasStopped(outcome error) bool {
	return errors.Is(outcome, errTimeLimit) || errors.Is(outcome, errInterrupted)
}

// startSpans returns the function that ends the root span and reports what was lost.
func (r *run) startSpans(model string) (finish func(outcome error) error, err error) {
	if r.destinations == (telemetry.Destinations{}) {
		return func(error) error { return nil }, nil
	}
	export, err := telemetry.NewExport(r.destinations)
	if err != nil {
		return nil, fmt.Errorf("--otlp: %w", err)
	}
	spans := telemetry.NewSpans(context.Background(), export.Provider(), telemetry.SpanOptions{Budget: int(r.spanBudget), Model: model})
	r.handlers = append(r.handlers, spans)
	return func(outcome error) error {
		if wasStopped(outcome) {
			outcome = nil
		}
		spans.End(outcome)
		if err := export.Close(); err != nil {
			return err
		}
		if note(r.stderr, "trace %s has %d spans", spans.TraceID(), spans.Count()); spans.Truncated() {
			note(r.stderr, "the span budget left out the rest of the run; --spans raises it")
		}
		return nil
	}, nil
}

func (r *run) writeMetrics(stats fd.Stats) error {
	if r.metricsFile == "" {
		return nil
	}
	if err := telemetry.WriteMetricsFile(r.metricsFile, stats); err != nil {
		return fmt.Errorf("the metrics were not written to %s: %w", r.metricsFile, err)
	}
	return nil
}

// conclude picks the exit status. An error of the run outranks lost telemetry.
func (r *run) conclude(outcome, lost error) error {
	if wasStopped(outcome) {
		note(r.stderr, "%v", outcome)
	} else if outcome != nil && !errors.Is(outcome, errFailed) {
		if lost != nil {
			report(r.stderr, lost)
		}
		if errors.Is(outcome, prolog.ErrNoGoal) {
			return outcome
		}
		return statusErr{outcome, statusError}
	}
	if lost != nil {
		return statusErr{lost, statusTelemetryLost}
	}
	return nil
}
