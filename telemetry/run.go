// Package telemetry turns a run of Demonscope into OpenTelemetry spans and
// Prometheus metrics. It touches no global of either library.
//
// [Start] a [Run] with your own TracerProvider and [Metrics], let it instrument the
// options of a store, and End it. A program that has no telemetry of its own can
// take an [Export] for the spans and a [Publisher] for the metrics.
package telemetry

import (
	"cmp"
	"context"
	"errors"
	"time"

	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

// Budgets for [Options].
const (
	// DefaultBudget is about where Jaeger's UI stops being usable.
	DefaultBudget = 5000
	// AllSpans is no budget. A long run then goes on in linked traces.
	AllSpans = -1
)

const snapshotInterval = 250 * time.Millisecond

// Options configure a [Run].
type Options struct {
	// Model names what is solved, such as its file.
	Model string
	// Name tells this run from others of the model, in traces and on dashboards. The default is Model.
	Name string
	// Command, if set, is the command line that has started the run.
	Command string
	// Metrics, if set, counts the run.
	Metrics *Metrics

	// TracerProvider, if set, gets the spans.
	TracerProvider trace.TracerProvider
	// Budget is the most spans to make, the root included. Many are held in memory
	// until End. 0 means DefaultBudget, or AllSpans if Node is set.
	Budget int
	// Summary makes spans only of the phases and the source lines. Nothing is
	// recorded and End waits for nothing, which suits a solve inside a request.
	Summary bool
	// WordNames names spans for a person to read, as in "x ≥ 3". The default names are for queries.
	WordNames bool
	// Node, if set, is the only node to make spans of; see [blocks.NodeFilter].
	Node *int64
	// Selector, if set, picks the events to keep. The blocks around them stay too.
	Selector *blocks.Selector
	// Replay, if set, returns a command that shows a node in full, for the root and the spans of a nogood to suggest.
	Replay func(node int64) string
	// Why, if set, returns a command that shows why a variable is within values at the end of a node,
	// or with the zero term why that node fails. A span suggests it for a cause outside the trace.
	// It may be called on another goroutine, as may Replay, Source and ValueName.
	Why func(variable blocks.Term, values blocks.Set, node int64) string
	// Source, if set, returns the text of a line of the model, or "".
	Source func(line blocks.Origin) string
	// ValueName, if set, returns a variable's value as the model writes it: the name of an enum's member, or else the number.
	ValueName func(variable string, value int64) string
}

// A Run is the telemetry of a store. Use it on that store's goroutine.
type Run struct {
	options      Options
	stores       stores
	spans        *spans // Nil if there are none to make.
	counted      *countedRun
	stopSampling func()
	report       *Report
}

// A Report says what became of a run's spans.
type Report struct {
	// Traces has the run's trace, then those that continue it. It is empty if the sampler dropped the run.
	Traces []trace.TraceID
	Spans  int
	// Omitted is the work that has no span of its own, for whatever reason.
	Omitted fd.Work
	// Note says what the budget left out, and Command shows more. Both may be empty.
	Note, Command string
	// Paused says that part of the run was not recorded, because an [Export] had nowhere to send it.
	Paused bool
}

// Start begins a run. Its root span is a child of the span in ctx, if there is one.
func Start(ctx context.Context, options Options) *Run {
	options.Name = cmp.Or(options.Name, options.Model)
	r := &Run{options: options, stopSampling: func() {}}
	if options.TracerProvider != nil {
		r.spans = startSpans(ctx, &r.options, &r.stores)
	}
	if options.Metrics != nil {
		r.counted = options.Metrics.begin(&options, r.TraceID())
	}
	return r
}

// TraceID returns that of the run's trace. It is not valid if the run makes no spans.
func (r *Run) TraceID() trace.TraceID {
	if r.spans == nil {
		return trace.TraceID{}
	}
	return r.spans.root.span.SpanContext().TraceID()
}

// Phase ends the run's phase, and begins one with this name, such as "load". It is for what a
// program does before it posts: the first constraint begins the phase "post", the first node
// begins "search", and from then on Phase does nothing.
func (r *Run) Phase(name string) {
	if s := r.spans; s != nil && r.report == nil && s.post == nil && name != searchPhase && (s.phase == nil || s.phase.title != name) {
		s.enter(name)
	}
}

// SetDialect puts the model's dialect, and the reason for it, on the root span. The last call counts.
func (r *Run) SetDialect(d blocks.Dialect) {
	if r.spans == nil || r.report != nil {
		return
	}
	r.spans.root.span.SetAttributes(text("clpfd.dialect", d.Name), text("clpfd.dialect.reason", d.String()))
}

// Instrument returns solver with the run's hooks beside any that it has. If several
// stores are made from it, the run adds up their work. They must share one goroutine.
func (r *Run) Instrument(solver fd.Options) fd.Options {
	if r.options.TracerProvider == nil && r.counted == nil {
		return solver
	}
	if r.spans != nil {
		handlers := []blocks.Handler{r.spans, solver.Handler}
		if solver.Handler == nil {
			handlers = handlers[:1]
		}
		solver.Handler = blocks.Tee(handlers...)
	}
	created := solver.Created
	solver.Created = func(store *fd.Store) {
		r.attach(store)
		if created != nil {
			created(store)
		}
	}
	return solver
}

// attach times only the newest store, since two would each count the other's time.
func (r *Run) attach(store *fd.Store) {
	if r.report != nil {
		return
	}
	r.stopSampling()
	r.stores.all = append(r.stores.all, store)
	if r.spans != nil {
		r.spans.attach(store)
	}
	if r.spans != nil || r.counted != nil {
		r.stopSampling = store.Sample(snapshotInterval, r.snapshot)
	}
}

func (r *Run) snapshot(newest fd.Stats) {
	if r.counted != nil {
		r.counted.publish(r.stores.withEarlier(newest))
	}
	if r.spans != nil {
		r.spans.snapshot(&newest)
	}
}

// End sends the spans and the final counts. The outcome is nil for an answer,
// [search.ErrNoSolution] if there is none, a context's error if the run was
// stopped, or any other error. Later calls only return the same report.
func (r *Run) End(outcome error) Report {
	if r.report != nil {
		return *r.report
	}
	r.stopSampling()
	if r.counted != nil {
		r.counted.stopClock()
	}
	stats, report := r.stores.stats(), Report{Omitted: r.stores.work()}
	if r.spans != nil {
		report = r.spans.end(outcome, &stats)
	} else if r.options.TracerProvider == nil {
		report.Omitted = fd.Work{}
	}
	if r.counted != nil {
		r.counted.end(stats, outcomeName(outcome), &report)
	}
	r.report = &report
	return report
}

// The outcomes of a run, in spans and metrics.
const (
	solved        = "solved"
	unsatisfiable = "unsatisfiable"
	stopped       = "stopped"
	broken        = "error"
)

func outcomeName(outcome error) string {
	switch {
	case outcome == nil:
		return solved
	case errors.Is(outcome, search.ErrNoSolution):
		return unsatisfiable
	case errors.Is(outcome, context.Canceled), errors.Is(outcome, context.DeadlineExceeded):
		return stopped
	}
	return broken
}
