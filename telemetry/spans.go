package telemetry

// A trace has a root, a few phases below it, and in those the blocks. The outline (this
// file and spans_progress.go) is sent as the run goes. The blocks pass from a recorder to
// a sink: a stream sends them all at once, and a budget keeps them until it knows which fit.

import (
	"cmp"
	"context"
	"math"
	"path/filepath"
	"strings"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

// The phases that a run enters by itself.
const (
	postPhase   = "post"
	searchPhase = "search"
)

// spans is the trace of a run.
type spans struct {
	*writer
	sender
	root   *draft
	stores *stores
	// limit is for all spans but the root, and room is what is left of it.
	limit, room size

	phase, post, search *phase // Each is nil until it begins.
	progress            progress
	recorder            recorder
	filtered            blocks.Handler // The recorder, or what picks its node.
	skips               bool           // The budget wants nothing of the dive at hand, which is true of nearly all.
	omittedSteps        bool           // Of an answer.
	ended               bool           // The store may be used on.
}

// A phase is a child of the root.
type phase struct {
	*draft   // Nil if the budget has no room even for that.
	title    string
	began    moment // An instant after its start, for a line to begin at.
	measured time.Duration
	before   fd.Work
}

// startSpans returns nil if the sampler drops the run.
func startSpans(ctx context.Context, options *Options, stores *stores) *spans {
	s := &spans{writer: newWriter(options), stores: stores, root: &draft{}}
	s.sender = sender{tracer: options.TracerProvider.Tracer(otlp.ScopeName), clock: newClock()}
	attributes := appendText(s.identity(), "process.command_line", options.Command, maxAttributeBytes)
	s.root.ctx, s.root.span = s.tracer.Start(context.WithoutCancel(ctx), s.name("solve", s.rootWords), s.clock.stamp(0), trace.WithAttributes(attributes...))
	if !s.root.span.IsRecording() {
		s.root.span.End()
		return nil
	}
	count := cmp.Or(max(options.Budget, 0), DefaultBudget)
	s.limit = size{count - 1, min(max(count, DefaultBudget), math.MaxInt/maxTraceBytes) * maxTraceBytes / DefaultBudget}
	s.room, s.progress, s.recorder = s.limit, progress{spans: s}, recorder{clock: s.clock, stores: stores}
	s.chooseSink()
	return s
}

func (s *spans) chooseSink() {
	r, streams := &s.recorder, !s.Summary && (s.Budget < 0 || s.Budget == 0 && s.Node != nil)
	if streams || s.Selector != nil {
		r.causes = &causes{lessons: lessons{}}
	}
	if streams {
		r.sink = newStream(s)
	} else {
		r.sink = newBudget(s)
	}
	if s.Selector != nil && !s.Summary {
		r.selection, r.insists = s.Selector.Filter((*picker)(r)), s.Selector.UsesIDs()
	}
	s.filtered = r
	if s.Node != nil {
		s.filtered = &blocks.NodeFilter{Node: *s.Node, Next: r}
	}
}

// isFocused reports whether only part of the run is asked for.
func (s *spans) isFocused() bool { return !s.Summary && (s.Node != nil || s.Selector != nil) }

func (s *spans) identity() []attribute.KeyValue {
	return appendText([]attribute.KeyValue{text("clpfd.model", s.Model)}, "clpfd.run.name", s.Name, briefBytes)
}

func (s *spans) rootWords() string {
	if s.Model == "" || strings.Contains(s.Name, filepath.Base(s.Model)) {
		return cmp.Or(s.Name, "solve")
	}
	return s.Name + " (" + s.Model + ")"
}

func (s *spans) attach(store *fd.Store) {
	b, _ := s.recorder.sink.(*budget)
	if s.isFocused() {
		b = nil
	}
	store.Monitor(&storeMonitor{store: store, progress: &s.progress, budget: b, settled: store.NewCell(0)})
}

// Enabled is asked before each posting and each node, which is how those phases begin.
func (s *spans) Enabled(node int64) bool {
	if s.ended || s.skips {
		return false
	}
	s.reach(node > 0)
	return s.filtered.Enabled(node)
}

func (s *spans) reach(searches bool) {
	if s.post == nil {
		s.enter(postPhase)
	}
	if searches && s.search == nil {
		s.enter(searchPhase)
	}
}

func (s *spans) Handle(e blocks.Event) error {
	if s.ended {
		return nil
	}
	return s.filtered.Handle(e)
}

// enter begins a phase. The first one takes the time since the start of the run too.
func (s *spans) enter(title string) {
	next := &phase{title: title, before: s.stores.work()}
	if title == searchPhase {
		next.before.Nodes = 0 // The first one is counted before it begins.
	}
	if s.phase != nil {
		next.measured = s.leave(next.before)
		s.sendPhase()
	}
	d := &draft{name: shorten(title, briefBytes), parent: s.root, start: s.clock.skip()}
	d.attributes = append(s.identity(), attribute.String("clpfd.phase", d.name))
	if s.room.take(d.size().plus(size{0, endBytes})) {
		next.draft = d
		s.begin(d)
	}
	s.phase, next.began = next, s.clock.skip()
	switch title {
	case postPhase:
		s.post = next
	case searchPhase:
		s.search = next
		s.clock.latest += summedUpLines * instant // The costliest lines stand first.
	}
	s.progress.restart(next.before)
}

// leave gives the phase its end, and returns the time that was measured for that.
func (s *spans) leave(done fd.Work) time.Duration {
	p := s.phase
	s.recorder.sink.leave(p)
	s.clock.skip() // A line ends an instant after its last posting.
	work, elapsed := done.Minus(p.before), s.clock.elapsed()
	if p.draft == nil {
		return elapsed
	}
	if s.WordNames && work != (fd.Work{}) {
		p.span.SetName(p.name + ": " + describe(p.headline(work)))
	}
	p.span.SetAttributes(append(costAttributes(work), durationAttribute(elapsed-p.measured))...)
	p.end = s.clock.tick(elapsed)
	return elapsed
}

// sendPhase does not wait for the spans below it, which a budget may still be holding.
func (s *spans) sendPhase() {
	if s.phase.hasSpan() {
		s.send(s.phase.draft)
	}
}

// headline leaves out the postings of a search, which are mostly its decisions.
func (p *phase) headline(work fd.Work) fd.Work {
	if work.Nodes > 0 {
		work.Postings = 0
	}
	return work
}

// hasSpan is false for a phase that has not begun, or has found no room.
func (p *phase) hasSpan() bool { return p != nil && p.draft != nil }

// note sends a span that sums up some part of a phase, if there is room.
func (s *spans) note(in *phase, d *draft) {
	if in.hasSpan() && s.room.take(d.size()) {
		d.parent = in.draft
		s.send(d)
	}
}

// snapshot is called several times a second, between two wake-ups.
func (s *spans) snapshot(newest *fd.Stats) {
	if s.Summary || s.phase == nil {
		return
	}
	reported := s.progress.report(newest)
	if b, isBudget := s.recorder.sink.(*budget); reported && isBudget {
		b.shipOpening()
	}
}

func (s *spans) end(outcome error, stats *fd.Stats) Report {
	s.ended = true
	s.recorder.closeAll()
	if stats.Optimized {
		s.progress.sendSolutions()
	}
	total, measured := s.stores.work(), s.clock.elapsed()
	if s.phase != nil {
		measured = s.leave(total)
	}
	s.sendWorkers(stats)
	ended := s.clock.tick(measured)
	report := Report{Traces: []trace.TraceID{s.root.span.SpanContext().TraceID()}}
	accounts := s.recorder.sink.finish(total, stats, &report)
	if s.omittedSteps {
		report.Note = strings.TrimSpace(report.Note + " The span budget left out the steps that are furthest from the claim.")
	}
	s.sendPhase()
	report.Spans += 1 + s.sent

	attributes := append(append(omittedAttributes(total.Minus(accounts)), workAttributes("clpfd.total.", total)...),
		attribute.Int64("clpfd.total.solutions", stats.Solutions), attribute.Int64("clpfd.total.failures", stats.Total().Failures),
		attribute.String("clpfd.outcome", outcomeName(outcome)), durationAttribute(measured), attribute.Bool("clpfd.spans.truncated", report.Note != ""),
	)
	if stats.Optimized {
		attributes = append(attributes, attribute.Int64("clpfd.objective", stats.Objective))
	}
	if stats.Conflicts > 0 {
		attributes = append(attributes, attribute.Int64("clpfd.total.conflicts", stats.Conflicts), attribute.Int64("clpfd.total.nogoods", stats.Nogoods.Count()))
	}
	attributes = appendText(appendBound(attributes, stats), "clpfd.spans.note", report.Note, maxAttributeBytes)
	s.root.span.SetAttributes(appendText(attributes, "clpfd.spans.command", report.Command, maxAttributeBytes)...)
	if name := outcomeName(outcome); name == unsatisfiable || name == broken {
		s.root.span.SetStatus(codes.Error, shorten(outcome.Error(), maxAttributeBytes))
	}
	s.root.span.End(s.clock.stamp(ended))
	return report
}
