// Package telemetry turns Demonscope's trace into OpenTelemetry spans, and its
// counters into Prometheus metrics. It touches no global of either library.
//
// Give a store a [Spans] as its handler, on your own TracerProvider or on an
// [Export]. Register a [NewCollector] for the counters.
package telemetry

import (
	"cmp"
	"context"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/blocks"
)

// Budgets for [SpanOptions].
const (
	// DefaultBudget is about where Jaeger's UI stops being usable.
	DefaultBudget = 5000
	// AllSpans is no budget.
	AllSpans = -1
)

const (
	scopeName = "github.com/demonscope/demonscope/telemetry"
	// maxSpanEvents is the SDK's default limit, past which it evicts the oldest.
	maxSpanEvents = 128
)

// SpanOptions configure [NewSpans].
type SpanOptions struct {
	// Budget is the most spans to make, the root included. 0 means DefaultBudget.
	Budget int
	// Model names what is solved, such as its file.
	Model string
}

// Spans is a [blocks.Handler] that makes one span for each block, under one root.
// Once the budget is spent it opens no more, and the solver goes on at full speed.
type Spans struct {
	tracer    trace.Tracer
	budget    int
	made      int
	truncated bool
	open      []openSpan // The root first.
	// latest is the last time given out. Jaeger orders by the microsecond, so each is at least one later.
	latest time.Time
}

type openSpan struct {
	trace.Span
	ctx     context.Context
	started time.Time // By the real clock.
	events  int
	// overflow holds the events past the span's limit, and is replaced when it is full.
	overflow       trace.Span
	overflowEvents int
}

// NewSpans starts the root span, as a child of the span in ctx if there is one. Call End when the run is over.
func NewSpans(ctx context.Context, provider trace.TracerProvider, options SpanOptions) *Spans {
	s := &Spans{tracer: provider.Tracer(scopeName), budget: cmp.Or(options.Budget, DefaultBudget)}
	s.push(ctx, "solve", []attribute.KeyValue{text("clpfd.model", options.Model)})
	return s
}

// TraceID identifies the run in Jaeger or Tempo.
func (s *Spans) TraceID() trace.TraceID { return s.open[0].SpanContext().TraceID() }

// Count returns how many spans have been made.
func (s *Spans) Count() int { return s.made }

// Truncated reports whether the budget has left anything out.
func (s *Spans) Truncated() bool { return s.truncated }

// Enabled reports true until the budget has left something out.
func (s *Spans) Enabled(int64) bool { return !s.truncated }

// Handle opens a span, or adds an event to the innermost one and perhaps closes it.
func (s *Spans) Handle(e blocks.Event) error {
	top, depth := &s.open[len(s.open)-1], len(s.open)-1
	switch {
	case e.Kind.Closes() != "" && e.Depth == depth-1:
		top.AddEvent(string(e.Kind), s.eventOptions(&e)...)
		top.SetAttributes(attribute.String("clpfd.result", string(e.Result)))
		s.finish(top)
		s.open = s.open[:depth]
	case s.truncated: // Only the ends of the spans that are open still matter.
	case e.Kind.Opens() == "":
		s.addEvent(top, &e)
	case s.spend():
		s.push(top.ctx, spanName(&e), blockAttributes(&e))
	}
	return nil
}

// End closes the root span. A run that ends in failure or an error gives that
// as err, which sets the root's status; failing inside a search is normal.
func (s *Spans) End(err error) {
	for i := len(s.open) - 1; i > 0; i-- { // Only a panic in a demon leaves any open.
		s.finish(&s.open[i])
	}
	root := &s.open[0]
	root.SetAttributes(attribute.Bool("clpfd.spans.truncated", s.truncated))
	if err != nil {
		root.SetStatus(codes.Error, shorten(err.Error()))
	}
	s.finish(root)
	s.open = s.open[:1]
}

// spend reports whether the budget has room for one more span.
func (s *Spans) spend() bool {
	s.truncated = s.truncated || s.budget != AllSpans && s.made >= s.budget
	return !s.truncated
}

func (s *Spans) tick() trace.SpanEventOption {
	s.latest = s.latest.Add(time.Microsecond)
	if now := time.Now().Truncate(time.Microsecond); now.After(s.latest) {
		s.latest = now
	}
	return trace.WithTimestamp(s.latest)
}

func (s *Spans) start(parent context.Context, name string, attributes ...attribute.KeyValue) (context.Context, trace.Span) {
	s.made++
	return s.tracer.Start(parent, name, s.tick(), trace.WithAttributes(attributes...))
}

func (s *Spans) push(parent context.Context, name string, attributes []attribute.KeyValue) {
	ctx, span := s.start(parent, name, attributes...)
	s.open = append(s.open, openSpan{Span: span, ctx: ctx, started: time.Now()})
}

func (s *Spans) finish(span *openSpan) {
	if span.overflow != nil {
		span.overflow.End(s.tick())
	}
	span.SetAttributes(attribute.Int64("clpfd.duration_ns", time.Since(span.started).Nanoseconds()))
	span.End(s.tick())
}

func (s *Spans) eventOptions(e *blocks.Event) []trace.EventOption {
	return []trace.EventOption{s.tick(), trace.WithAttributes(eventAttributes(e)...)}
}

// addEvent leaves room on the span itself for the event that closes it.
func (s *Spans) addEvent(span *openSpan, e *blocks.Event) {
	if span.SetAttributes(summaryAttributes(e)...); span.events < maxSpanEvents-1 {
		span.events++
		span.AddEvent(string(e.Kind), s.eventOptions(e)...)
		return
	}
	if span.overflow == nil || span.overflowEvents == maxSpanEvents {
		if !s.spend() {
			return
		}
		if span.overflow != nil {
			span.overflow.End(s.tick())
		}
		_, span.overflow = s.start(span.ctx, "events")
		span.overflowEvents = 0
	}
	span.overflowEvents++
	span.overflow.AddEvent(string(e.Kind), s.eventOptions(e)...)
}
