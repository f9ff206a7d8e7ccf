package telemetry_test

import (
	"context"
	"fmt"

	"github.com/prometheus/client_golang/prometheus"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/telemetry"
)

func ExampleNewSpans() {
	recorder := tracetest.NewSpanRecorder()
	provider := sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(recorder))

	spans := telemetry.NewSpans(context.Background(), provider, telemetry.SpanOptions{Model: "example"})
	store := fd.NewStore(fd.Options{Handler: spans})
	store.Post(constraint.Ne(store.Int("x", 1, 1), store.NewVar("y")))
	spans.End(store.Err())

	for _, span := range recorder.Started() {
		fmt.Println(span.Name())
	}
	// Output:
	// solve
	// new_ctr in
	// prune
	// new_ctr #\=
	// wake_demon binary_ne
	// method exclude_value
	// prune
}

func ExampleNewCollector() {
	store := fd.NewStore(fd.Options{})
	x := store.Ints("x", 3, 1, 3)
	store.Post(constraint.Lt(x[0], x[1]), constraint.Lt(x[1], x[2]))
	stats := store.Stats()

	registry := prometheus.NewPedanticRegistry()
	registry.MustRegister(telemetry.NewCollector(func() fd.Stats { return stats }))
	families, err := registry.Gather()
	for _, family := range families {
		if family.GetName() == "clpfd_demon_wakeups_total" {
			fmt.Println(family.GetMetric()[0].GetCounter().GetValue(), err)
		}
	}
	// Output: 3 <nil>
}
