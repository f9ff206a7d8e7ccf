package telemetry

import (
	"context"
	"fmt"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// A full trace is continued at the best place that comes: between two outermost
// blocks, else between two wake-ups, else anywhere.
const (
	fullBetweenBlocks  = maxTraceBytes - 400_000
	fullBetweenWakeups = maxTraceBytes - 200_000
	fullAnywhere       = maxTraceBytes - 50_000
)

// outlineBytes is kept free in the first trace, for the spans that show the run's progress.
const outlineBytes = 150_000

// A stream is the sink that makes a span of every block as it comes.
type stream struct {
	*spans
	export *Export // Nil for another provider.

	stack          []*liveSpan // The phase, then the open blocks.
	first, current *tracePart
	accounts       fd.Work // Of the phases that have ended.
	report         Report
}

// A tracePart is one of a run's traces.
type tracePart struct {
	root  *liveSpan
	bytes int
	open  int // Its blocks that have not ended.
	// Each trace has its own spans for the source lines.
	lines     lines
	lineSpans map[*line]*liveSpan
}

type liveSpan struct {
	trace.Span
	ctx    context.Context
	part   *tracePart
	opener *record // Nil unless it is a block.
	line   *line   // For a posting that hangs from one.
	shown  fd.Work // That of the blocks in it that have spans.
	events int
	// overflow holds the events past the span's limit, and is replaced when it is full.
	overflow *liveSpan
}

func newStream(all *spans) *stream {
	s := &stream{spans: all, export: exportOf(all.TracerProvider), first: &tracePart{bytes: outlineBytes}}
	s.current, s.first.root = s.first, &liveSpan{Span: s.root.span, ctx: s.root.ctx, part: s.first}
	s.report.Traces = []trace.TraceID{s.root.span.SpanContext().TraceID()}
	return s
}

func (s *stream) wantsNext(int64) bool { return s.wantsMore() }

// wantsMore lets the solver go at full speed while nothing could be sent.
func (s *stream) wantsMore() bool {
	paused := s.export != nil && s.export.pipeline.IsDown()
	s.report.Paused = s.report.Paused || paused
	return !paused
}

// holder returns the span to put r in: its block's or its phase's, unless that is in an earlier trace.
func (s *stream) holder(r *record) *liveSpan {
	if len(s.stack) == 0 {
		s.stack = append(s.stack, &liveSpan{Span: s.phase.span, ctx: s.phase.ctx, part: s.first})
	}
	limit := fullAnywhere
	if r.Depth == 0 {
		limit = fullBetweenBlocks
	} else if r.Kind == blocks.BeginWakeDemon {
		limit = fullBetweenWakeups
	}
	if s.current.bytes+len(s.stack)*endBytes > limit {
		s.continueTrace(r)
	}
	if top := s.stack[len(s.stack)-1]; top.part == s.current {
		return top
	}
	return s.current.root
}

// displacement names the block that holds something which now hangs from a later trace's root.
func (s *stream) displacement(holder *liveSpan) []attribute.KeyValue {
	if top := s.stack[len(s.stack)-1]; top != holder && top.opener != nil {
		return []attribute.KeyValue{attribute.Int64("clpfd.parent.event.id", top.opener.ID)}
	}
	return nil
}

func (s *stream) continueTrace(next *record) {
	previous, number := s.current, len(s.report.Traces)+1
	name := s.name("continued", func() string { return fmt.Sprintf("%s, part %d", s.rootWords(), number) })
	ctx, root := s.tracer.Start(s.root.ctx, name, trace.WithNewRoot(), s.clock.stamp(next.at-2*instant), trace.WithLinks(trace.Link{SpanContext: s.root.span.SpanContext()}),
		trace.WithAttributes(append(s.identity(), attribute.Int("clpfd.trace.number", number))...))
	s.current = &tracePart{}
	s.current.root = &liveSpan{Span: root, ctx: ctx, part: s.current}
	if root.IsRecording() { // A sampler may drop it.
		previous.root.SetAttributes(attribute.String("clpfd.trace.next", root.SpanContext().TraceID().String()))
		s.report.Traces = append(s.report.Traces, root.SpanContext().TraceID())
		s.report.Spans++
	}
	*s.recorder.causes = causes{lessons: lessons{}} // That keeps memory flat, and a link within its trace.
	s.endIfDone(previous)
}

// endIfDone ends the root of a trace that will get nothing more. The first waits for the run's outcome.
func (s *stream) endIfDone(part *tracePart) {
	if part == s.current || part.open > 0 {
		return
	}
	s.endLines(part)
	if part != s.first {
		s.clock.skip() // A line ends an instant after its last posting.
		s.endSpan(part.root, s.clock.skip())
	}
}

func (s *stream) start(parent *liveSpan, name string, at moment, attributes []attribute.KeyValue) *liveSpan {
	ctx, span := s.tracer.Start(parent.ctx, name, s.clock.stamp(at), trace.WithAttributes(attributes...))
	parent.part.bytes += spanSize(name, attributes).bytes
	if span.IsRecording() {
		s.report.Spans++
	}
	return &liveSpan{Span: span, ctx: ctx, part: parent.part}
}

func (s *stream) endSpan(span *liveSpan, at moment) {
	s.endOverflow(span, at-instant)
	span.End(s.clock.stamp(at))
}

func (s *stream) endOverflow(span *liveSpan, at moment) {
	if span.overflow != nil {
		span.overflow.End(s.clock.stamp(at))
		span.overflow = nil
	}
}

func (s *stream) open(opener *record) {
	parent := s.holder(opener)
	attributes := append(s.blockAttributes(opener), s.displacement(parent)...)
	var posted *line
	if s.search == nil && len(s.stack) == 1 {
		posted, parent = s.lineOf(opener, parent)
	}
	span := s.start(parent, stableName(opener), opener.at, attributes)
	span.opener, span.line, opener.sentAs = opener, posted, span.SpanContext()
	span.part.open++
	s.stack = append(s.stack, span)
}

// lineOf begins the span of a posting's line if need be. That gets its name and attributes when it ends.
func (s *stream) lineOf(posting *record, parent *liveSpan) (*line, *liveSpan) {
	const lineBytes = 1200
	in := parent.part
	l := in.lines.of(posting.Constraint.Origin, &posting.Constraint.Label)
	if in.lineSpans == nil {
		in.lineSpans = map[*line]*liveSpan{}
	}
	if in.lineSpans[l] == nil {
		in.lineSpans[l] = s.start(parent, "postings", posting.at-instant, nil)
		in.bytes += lineBytes
	}
	return l, in.lineSpans[l]
}

func (s *stream) endLines(in *tracePart) {
	for _, l := range in.lines.used() {
		d, span := s.lineDraft(l), in.lineSpans[l]
		span.SetName(d.name)
		span.SetAttributes(append(d.attributes, unshownAttribute(0))...)
		s.endSpan(span, d.end)
	}
	in.lines, in.lineSpans = lines{}, nil
}

// add leaves room on a span for the event that closes it.
func (s *stream) add(r *record) {
	span := s.holder(r)
	r.write()
	r.attributes = append(r.attributes, s.displacement(span)...)
	if span.opener != nil {
		s.set(span, r.forSpan)
	}
	if span.events == maxSpanEvents-1 {
		if span.overflow != nil && span.overflow.events == maxSpanEvents {
			s.endOverflow(span, r.at-instant)
		}
		if span.overflow == nil {
			span.overflow = s.start(span, "events", r.at, nil)
		}
		span = span.overflow
	}
	s.addEvent(span, event{string(r.Kind), r.at, r.attributes})
}

func (s *stream) addEvent(span *liveSpan, e event) {
	span.events++
	span.part.bytes += eventSize(e.name, e.attributes).bytes
	span.AddEvent(e.name, s.clock.stamp(e.at), trace.WithAttributes(e.attributes...))
}

func (s *stream) set(span *liveSpan, attributes []attribute.KeyValue) {
	span.part.bytes += attributeBytes(attributes)
	span.SetAttributes(attributes...)
}

func (s *stream) close(opener *record) {
	span, parent := s.stack[len(s.stack)-1], s.stack[len(s.stack)-2]
	s.stack = s.stack[:len(s.stack)-1]
	if opener.end.picked {
		s.addEvent(span, closingEvent(opener))
	}
	if span.IsRecording() {
		omitted := opener.work.Minus(opener.ownWork()).Minus(span.shown)
		s.set(span, s.appendEndAttributes(omittedAttributes(omitted), opener))
		s.explain(span)
		parent.shown, s.report.Omitted = parent.shown.Plus(opener.work), s.report.Omitted.Plus(omitted)
	} else {
		parent.shown = parent.shown.Plus(span.shown)
	}
	if span.line != nil {
		span.line.add(postingOf(opener))
	}
	s.endSpan(span, opener.end.at)
	span.part.open--
	s.endIfDone(span.part)
}

// explain gives a block that has ended its words and its links.
func (s *stream) explain(span *liveSpan) {
	r := span.opener
	if s.WordNames {
		name := s.blockName(r)
		span.SetName(name)
		span.part.bytes += len(name)
	}
	for _, cause := range r.causes {
		span.AddLink(trace.Link{SpanContext: cause.sentAs})
	}
	span.part.bytes += len(r.causes) * linkBytes
	if r.lesson != nil {
		span.AddLink(trace.Link{SpanContext: r.lesson.sentAs})
		span.part.bytes += linkBytes
	}
	if r.hasOtherCause {
		s.set(span, s.outsideAttributes(r))
	}
}

func (s *stream) leave(*phase) {
	s.endLines(s.current)
	if len(s.stack) > 0 {
		s.endOverflow(s.stack[0], s.clock.latest)
		s.accounts, s.stack = s.accounts.Plus(s.stack[0].shown), nil
	}
}

func (s *stream) finish(total fd.Work, _ *fd.Stats, report *Report) fd.Work {
	last := s.current
	s.current = nil
	s.endIfDone(last)
	*report = s.report
	report.Omitted = report.Omitted.Plus(total.Minus(s.accounts))
	if report.Paused {
		report.Note = "Recording paused while no spans could be sent. Left out: " + describe(report.Omitted) + "."
	}
	return s.accounts
}
