package telemetry

import (
	"context"

	"go.opentelemetry.io/otel/propagation"

	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

// Disabled reports whether OTEL_SDK_DISABLED turns spans off.
func Disabled() bool { return otlp.Disabled() }

// EndpointFromEnvironment returns where OTEL_TRACES_EXPORTER and OTEL_EXPORTER_OTLP_ENDPOINT
// send spans, or "" if they ask for none. Its error is for an exporter other than otlp.
func EndpointFromEnvironment() (string, error) { return otlp.Traces.FromEnvironment() }

// ParentFromEnvironment returns ctx with the span that TRACEPARENT and TRACESTATE name, if they name one.
func ParentFromEnvironment(ctx context.Context) context.Context {
	carrier := propagation.MapCarrier{"traceparent": otlp.Variable("TRACEPARENT"), "tracestate": otlp.Variable("TRACESTATE")}
	return propagation.TraceContext{}.Extract(ctx, carrier)
}

// MetricsEndpointFromEnvironment returns where to send metrics by OTLP, or "" unless OTEL_METRICS_EXPORTER=otlp or
// OTEL_EXPORTER_OTLP_METRICS_ENDPOINT asks for that. OTEL_EXPORTER_OTLP_ENDPOINT alone does not, because it often names
// a back end for traces only. If the program was told where to send spans, forSpans outranks that variable.
func MetricsEndpointFromEnvironment(forSpans string) (string, error) {
	return otlp.MetricsEndpoint(forSpans)
}
