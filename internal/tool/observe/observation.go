// Package observe connects a run of the command to package telemetry. It decides from the flags and the environment
// where spans and metrics go, names the run, writes the commands that a trace suggests, and tells the user
// what was sent and what was lost.
package observe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/telemetry"
)

// An Observation is a run's telemetry, with where it goes.
type Observation struct {
	*telemetry.Run
	request   *Request
	export    *telemetry.Export    // Nil without spans.
	publisher *telemetry.Publisher // Nil without metrics.
	endpoint  string
	// optional says that only the environment asks for spans, so losing them leaves the exit status alone.
	optional bool
}

// Start returns an error only for wrong usage. From then on the run's drivers report their phases.
func Start(r *Request) (_ *Observation, err error) {
	o := &Observation{request: r}
	options := telemetry.Options{
		Model: r.modelName(false), Name: cmp.Or(r.RunName, r.defaultRunName()),
		Budget: int(r.SpanBudget), Summary: r.Summary, Node: r.Node, Selector: r.Selector,
	}
	if r.Summary && r.focusesSpans() {
		return nil, errors.New("--spans summary records no blocks, so --node and --select have nothing to pick")
	}
	if options.WordNames, err = r.wantsWordNames(); err != nil {
		return nil, err
	}
	if err := o.startExport(); err != nil {
		return nil, err
	} else if o.export != nil {
		options.TracerProvider, options.Command, options.Source, options.Why = o.export.Provider(), r.commandLine(), r.sourceLines(), r.whyCommands()
		context.AfterFunc(r.Interrupt, o.export.Hurry)
		options.Replay, options.ValueName = r.replayCommand, r.ValueName
	}
	if r.Counted {
		if err := o.startMetrics(r.modelName(true), &options); err != nil {
			return nil, err
		}
	}
	o.Run = telemetry.Start(telemetry.ParentFromEnvironment(context.Background()), options)
	r.EnterPhase, r.DialectWatchers = o.Phase, append(r.DialectWatchers, o.SetDialect)
	if id := o.TraceID(); id.IsValid() {
		terminal.Note(r.Stderr, "this run is trace %s", id)
		if link := r.traceLink(o.endpoint, id.String()); link != "" {
			terminal.Note(r.Stderr, "%s", link)
		}
	}
	return o, nil
}

func (o *Observation) startExport() (err error) {
	r, to := o.request, o.request.Destinations
	if o.optional = to == (telemetry.Destinations{}); o.optional {
		to.Endpoint, err = telemetry.EndpointFromEnvironment()
	}
	switch {
	case telemetry.Disabled():
		if !o.optional {
			terminal.Note(r.Stderr, "no spans are made, because OTEL_SDK_DISABLED is true")
		}
		return nil
	case to != telemetry.Destinations{}:
		o.export, err = telemetry.NewExport(to)
		o.endpoint = to.Endpoint
	case r.focusesSpans():
		return errors.New("--node and --select narrow the spans, so give --otlp or --otlp-file too; to print events, use solve trace")
	}
	if err != nil && o.optional { // A variable that is meant for other programs must not stop this one.
		terminal.Note(r.Stderr, "no spans are made: %v", err)
		return nil
	}
	return err
}

// Finish ends the telemetry, and returns what was lost of that which a flag asked for.
func (o *Observation) Finish(outcome error) (lost error) {
	if ending.WasStopped(outcome) {
		outcome = context.Canceled
	} else if errors.Is(outcome, ending.ErrFailed) {
		outcome = search.ErrNoSolution
	}
	report := o.End(outcome)
	if o.export != nil {
		// Side by side, so that two stalled servers cost no more than one.
		var flushing sync.WaitGroup
		if o.publisher != nil {
			flushing.Go(func() { _ = o.publisher.Flush() }) // Close returns its error again.
		}
		lost = o.finishSpans(report)
		flushing.Wait()
	}
	if o.publisher != nil {
		lost = errors.Join(lost, o.finishMetrics())
	}
	if lost != nil { // Each loss has a line of its own.
		return errors.New(strings.ReplaceAll(lost.Error(), "\n", "\nsolve: "))
	}
	return nil
}

func (o *Observation) finishSpans(report telemetry.Report) error {
	lost := o.export.Close()
	if lost == nil {
		o.describe(report)
	} else if len(report.Traces) > 0 {
		lost = fmt.Errorf("%w\nthe trace id was %s", lost, report.Traces[0])
	}
	if report.Paused {
		lost = errors.Join(lost, errors.New("spans were lost: "+report.Note))
	}
	if lost != nil && o.optional {
		terminal.Note(o.request.Stderr, "%v", lost)
		return nil
	}
	return lost
}

func (o *Observation) describe(report telemetry.Report) {
	const listedTraces = 10
	stderr := o.request.Stderr
	switch traces := report.Traces; len(traces) {
	case 0:
		terminal.Note(stderr, "no spans were made, because TRACEPARENT or OTEL_TRACES_SAMPLER leaves this run unsampled")
		return
	case 1:
		terminal.Note(stderr, "trace %s has %d spans", traces[0], report.Spans)
	default:
		terminal.Note(stderr, "trace %s and the %d that continue it have %d spans", traces[0], len(traces)-1, report.Spans)
		for _, id := range traces[1:min(len(traces), listedTraces)] {
			terminal.Note(stderr, "continued in %s", id)
		}
	}
	if report.Note != "" && !report.Paused {
		terminal.Note(stderr, "%s", report.Note)
		terminal.Note(stderr, "to see more: %s", cmp.Or(report.Command, "raise --spans"))
	}
}
