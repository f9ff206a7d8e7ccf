package telemetry_test

import (
	"context"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"go.opentelemetry.io/otel/attribute"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/telemetry"
)

func permutations(ctx context.Context, store *fd.Store, size int) {
	x := store.Ints("x", size, 1, int64(size))
	store.Post(constraint.AllDifferent(x))
	for _, err := range search.Solutions(ctx, store, x) {
		if err != nil {
			return // The store keeps it.
		}
	}
}

// creep finds in one fixpoint, and about so many steps, that a prime has no factors.
func creep(store *fd.Store, steps int64) {
	prime := steps * steps / 4
	for !big.NewInt(prime).ProbablyPrime(0) {
		prime++
	}
	x, y := store.Int("x", 2, prime), store.Int("y", 2, prime)
	store.Post(constraint.Eq(constraint.Mul(x, y), prime))
}

func TestTheSDKsDefaultQueueLosesNothing(t *testing.T) {
	exporter := tracetest.NewInMemoryExporter()
	provider := sdktrace.NewTracerProvider(sdktrace.WithBatcher(exporter))
	run := telemetry.Start(t.Context(), telemetry.Options{TracerProvider: provider})
	permutations(t.Context(), fd.NewStore(run.Instrument(fd.Options{})), 8)
	report := run.End(nil)
	if err := provider.ForceFlush(t.Context()); err != nil {
		t.Fatal(err)
	}
	sent := map[trace.SpanID]bool{{}: true}
	for _, span := range exporter.GetSpans() {
		sent[span.SpanContext.SpanID()] = true
	}
	for _, span := range exporter.GetSpans() {
		if !sent[span.Parent.SpanID()] || span.DroppedEvents+span.DroppedLinks+span.DroppedAttributes > 0 {
			t.Fatalf("%s is an orphan, or has lost something", span.Name)
		}
	}
	if len(sent)-1 != report.Spans || report.Spans < 2500 { // The queue holds 2,048.
		t.Errorf("%d of %d spans arrived", len(sent)-1, report.Spans)
	}
}

func recorded(options telemetry.Options) (*telemetry.Run, *tracetest.SpanRecorder) {
	recorder := tracetest.NewSpanRecorder()
	options.TracerProvider = sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(recorder))
	return telemetry.Start(context.Background(), options), recorder
}

func numberOf(span sdktrace.ReadOnlySpan, key attribute.Key) int64 {
	attributes := attribute.NewSet(span.Attributes()...)
	value, _ := attributes.Value(key)
	return value.AsInt64()
}

func namesOf(spans []sdktrace.ReadOnlySpan) (names []string) {
	for _, span := range spans {
		names = append(names, span.Name())
	}
	return names
}

// A countingProvider counts how often someone waits for it.
type countingProvider struct {
	*sdktrace.TracerProvider
	flushes int
}

func (p *countingProvider) ForceFlush(context.Context) error {
	p.flushes++
	return nil
}

type eventCounter struct {
	blocks.Handler
	count int
}

func (c *eventCounter) Handle(e blocks.Event) error {
	c.count++
	return c.Handler.Handle(e)
}

func TestASummaryRecordsNothingAndWaitsForNothing(t *testing.T) {
	recorder := tracetest.NewSpanRecorder()
	provider := &countingProvider{TracerProvider: sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(recorder))}
	run := telemetry.Start(t.Context(), telemetry.Options{TracerProvider: provider, Summary: true})
	run.Phase("load")
	solver := run.Instrument(fd.Options{})
	events := &eventCounter{Handler: solver.Handler}
	solver.Handler = events
	store := fd.NewStore(solver)
	permutations(t.Context(), store, 7)
	if events.count > 0 {
		t.Errorf("%d events were recorded", events.count)
	}
	report := run.End(nil)
	want := []string{"costly_line all_different", "load", "post", "postings all_different", "postings domain", "search", "solve"}
	if got := slices.Sorted(slices.Values(namesOf(recorder.Ended()))); !slices.Equal(got, want) || provider.flushes > 0 || report.Spans != len(want) {
		t.Errorf("%d flushes, and the spans %q", provider.flushes, got)
	}
	var wakeups int64
	for _, span := range recorder.Ended() {
		if strings.HasSuffix(span.Name(), "all_different") {
			wakeups += numberOf(span, "clpfd.cost.wakeups")
		}
	}
	if wakeups != store.Work().Wakeups || report.Omitted != store.Work() {
		t.Errorf("the lines have %d wake-ups of %d, and %v is omitted", wakeups, store.Work().Wakeups, report.Omitted)
	}
}

func TestARunAddsUpItsStores(t *testing.T) {
	for _, options := range []telemetry.Options{{}, {Budget: 200}, {Budget: telemetry.AllSpans}, {Summary: true}} {
		run, recorder := recorded(options)
		solver := run.Instrument(fd.Options{})
		first, second := fd.NewStore(solver), fd.NewStore(solver)
		x, y := first.Ints("x", 2, 1, 5), second.Ints("y", 2, 1, 5)
		first.Post(constraint.Lt(x[0], x[1]))
		second.Post(constraint.Lt(y[0], y[1]))
		permutations(t.Context(), first, 5)
		permutations(t.Context(), second, 3)
		run.End(nil)

		var total, counted int64
		for _, span := range recorder.Ended() {
			for _, a := range span.Attributes() {
				if a.Value.Type() == attribute.INT64 && a.Value.AsInt64() < 0 {
					t.Fatalf("%+v: %s has %s = %d", options, span.Name(), a.Key, a.Value.AsInt64())
				}
			}
			total += numberOf(span, "clpfd.total.wakeups")
			counted += numberOf(span, "clpfd.omitted.wakeups")
			if strings.HasPrefix(span.Name(), "wake_demon") {
				counted++
			}
		}
		if want := first.Work().Wakeups + second.Work().Wakeups; total != want || counted != want {
			t.Errorf("%+v: the root has %d wake-ups and the spans %d, want %d", options, total, counted, want)
		}
	}
}

func TestALongRunIsSeenBeforeItEnds(t *testing.T) {
	run, recorder := recorded(telemetry.Options{})
	store := fd.NewStore(run.Instrument(fd.Options{}))
	x := store.Ints("x", 14, 1, 13)
	goal := store.Int("goal", 0, 3)
	for i := range x { // With goal at 3 there are too few values, which takes all but for ever to find out.
		for j := range i {
			store.Post(constraint.Or(constraint.Lt(goal, 3), constraint.Ne(x[i], x[j])))
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	var seen []string
	defer store.Sample(10*time.Millisecond, func(fd.Stats) {
		if seen = namesOf(recorder.Ended()); slices.Contains(seen, "progress") && slices.Contains(seen, "dive") {
			cancel()
		}
	})()
	defer time.AfterFunc(time.Minute, cancel).Stop()
	_, err := search.Best(ctx, store, append([]fd.Var{goal}, x...), search.Maximize(goal))
	run.End(err)
	for _, want := range []string{"post", "solution", "progress", "dive"} {
		if !slices.Contains(seen, want) || slices.Contains(seen, "solve") {
			t.Fatalf("no %s was sent before the root", want)
		}
	}
}

func TestARunWhoseHandlerIsReplacedStillHasItsPhases(t *testing.T) {
	run, recorder := recorded(telemetry.Options{})
	solver := run.Instrument(fd.Options{})
	solver.Handler = nil
	permutations(t.Context(), fd.NewStore(solver), 3)
	run.End(nil)
	if names := namesOf(recorder.Ended()); !slices.Contains(names, "post") || !slices.Contains(names, "search") {
		t.Errorf("the spans are %q", names)
	}
}

func TestAStoreCanBeUsedAfterItsRunHasEnded(t *testing.T) {
	run, recorder := recorded(telemetry.Options{})
	store := fd.NewStore(run.Instrument(fd.Options{}))
	permutations(t.Context(), store, 3)
	report := run.End(nil)
	permutations(t.Context(), store, 7)
	if len(recorder.Started()) != report.Spans {
		t.Errorf("%d spans were reported, and %d made", report.Spans, len(recorder.Started()))
	}
}

func TestMemoryIsFlatInTheLengthOfARun(t *testing.T) {
	held := func(budget int, model func(*fd.Store)) uint64 {
		run := telemetry.Start(t.Context(), telemetry.Options{TracerProvider: sdktrace.NewTracerProvider(), Budget: budget})
		model(fd.NewStore(run.Instrument(fd.Options{})))
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		run.End(nil)
		return memory.HeapAlloc
	}
	for name, heaps := range map[string][2]uint64{
		"search":    {held(0, func(s *fd.Store) { permutations(t.Context(), s, 8) }), held(0, func(s *fd.Store) { permutations(t.Context(), s, 9) })},
		"fixpoint":  {held(0, func(s *fd.Store) { creep(s, 1e5) }), held(0, func(s *fd.Store) { creep(s, 1e6) })},
		"all spans": {held(telemetry.AllSpans, func(s *fd.Store) { creep(s, 2e3) }), held(telemetry.AllSpans, func(s *fd.Store) { creep(s, 2e4) })},
	} {
		allowed := uint64(1 << 20)
		if name == "all spans" { // The causes of one trace pile up to about 7 MB, and a run may end anywhere in a trace.
			allowed = 10 << 20
		}
		if heaps[1] > heaps[0]+allowed {
			t.Errorf("%s: the heap grows from %d to %d bytes", name, heaps[0], heaps[1])
		}
	}
}
