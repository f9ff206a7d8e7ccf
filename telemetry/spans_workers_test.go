package telemetry_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/prometheus/client_golang/prometheus"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/telemetry"
)

// shortenTour looks for a short round trip with two workers, and stops after some solutions have come from neighbourhoods.
func shortenTour(t *testing.T, store *fd.Store) {
	t.Helper()
	const towns = 30
	random := rand.New(rand.NewPCG(1, 1))
	next, legs, length := store.Ints("next", towns, 1, towns), store.Ints("leg", towns, 0, 999), store.Int("length", 0, 999*towns)
	for i := range next {
		distances := make([]int64, towns)
		for j := range distances {
			distances[j] = random.Int64N(1000)
		}
		store.Post(constraint.Element(next[i], distances, legs[i]))
	}
	store.Post(constraint.Circuit(next), constraint.Sum(legs, constraint.Equal, length))
	for _, err := range search.Solutions(t.Context(), store, next, search.Minimize(length), search.Free(), search.Threads(2)) {
		if err != nil {
			t.Fatal(err)
		} else if neighbourhoodsIn(store.Stats()) >= 5 {
			return
		}
	}
}

func neighbourhoodsIn(stats fd.Stats) (count int) {
	for _, f := range stats.Findings {
		if !f.IsBound && f.Relaxed+f.Kept > 0 {
			count++
		}
	}
	return count
}

func TestEachWorkerHasASpanAndEachNeighbourhoodALink(t *testing.T) {
	registry := prometheus.NewRegistry()
	metrics, err := telemetry.NewMetrics(registry)
	if err != nil {
		t.Fatal(err)
	}
	run, recorder := recorded(telemetry.Options{Metrics: metrics})
	store := fd.NewStore(run.Instrument(fd.Options{}))
	shortenTour(t, store)
	report, stats := run.End(nil), store.Stats()

	byID, byKind := map[trace.SpanID]sdktrace.ReadOnlySpan{}, map[string][]sdktrace.ReadOnlySpan{}
	for _, span := range recorder.Ended() {
		kind, _, _ := strings.Cut(span.Name(), " ")
		byID[span.SpanContext().SpanID()], byKind[kind] = span, append(byKind[kind], span)
	}
	if len(byKind["worker"]) != 2 || len(byKind["neighbourhood"]) < 5 || len(report.Traces) != 1 || report.Spans != len(byID) || len(byID) > telemetry.DefaultBudget {
		t.Fatalf("%d workers and %d neighbourhoods have spans, of %d that are reported as %+v", len(byKind["worker"]), len(byKind["neighbourhood"]), len(byID), report)
	}
	for _, span := range byKind["neighbourhood"] {
		worker := byID[span.Parent().SpanID()]
		if worker.Name() != "worker" || numberOf(worker, "clpfd.worker") != numberOf(span, "clpfd.worker") || span.StartTime().Before(worker.StartTime()) || span.EndTime().After(worker.EndTime()) {
			t.Errorf("%v is not within its worker", span.Attributes())
		}
		from, links := numberOf(span, "clpfd.neighbourhood.from"), span.Links()
		if len(links) != 1 || numberOf(byID[links[0].SpanContext.SpanID()], "clpfd.objective") != from || numberOf(span, "clpfd.objective") >= from {
			t.Errorf("%v does not link to the worse solution that it started from", span.Attributes())
		}
	}

	var inSpans, inMetrics int64
	for _, span := range byKind["strategy"] {
		inSpans += numberOf(span, "clpfd.cost.nodes")
	}
	families, _ := registry.Gather()
	for _, family := range families {
		for _, series := range family.GetMetric() {
			if family.GetName() == "clpfd_strategy_nodes_total" {
				inMetrics += int64(series.GetCounter().GetValue())
			}
		}
	}
	if inSpans != stats.Nodes || inMetrics != stats.Nodes {
		t.Errorf("of %d nodes, the strategies have %d in spans and %d in metrics", stats.Nodes, inSpans, inMetrics)
	}
}
