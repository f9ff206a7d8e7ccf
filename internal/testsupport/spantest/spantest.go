// Package spantest makes spans for the tests of their encoding and delivery.
package spantest

import (
	"context"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"
)

// Typical makes spans of the size of a default trace's.
func Typical(provider trace.TracerProvider, count int) {
	tracer := provider.Tracer("test")
	attributes := []attribute.KeyValue{
		attribute.String("clpfd.block", "prune"), attribute.Int("clpfd.event.id", 1234), attribute.String("clpfd.pruning", "Queens[3]: 1..2,4..8 → 1..2,4..7"),
	}
	ctx, root := tracer.Start(context.Background(), "root")
	links := []trace.Link{{SpanContext: root.SpanContext()}, {SpanContext: root.SpanContext()}}
	for range count - 1 {
		_, span := tracer.Start(ctx, "prune", trace.WithAttributes(attributes...), trace.WithLinks(links...))
		for range 5 {
			span.AddEvent("before_prune", trace.WithAttributes(attributes...))
		}
		span.End()
	}
	root.End()
}
