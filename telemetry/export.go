package telemetry

import (
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/telemetry/internal/delivery"
)

// Destinations say where an [Export] sends spans. Either may be empty.
type Destinations struct {
	// Endpoint takes OTLP: host:port and http://… in plaintext, https://… with TLS. Unless
	// OTEL_EXPORTER_OTLP_PROTOCOL says, the port 4318 or a path means HTTP. Elsewhere the
	// export finds out whether the server takes gRPC or HTTP.
	Endpoint string
	// File gets OTLP JSON, one batch a line. An older file stays until there is a span to replace it with.
	File string
}

// An Export is a TracerProvider that loses nothing silently. The SDK's defaults
// drop spans when its queue is full; here the solver waits instead, and Close
// reports what did not arrive. A span is sent about 100 ms after it ends at the
// latest. An Export follows the standard OTEL_* variables.
type Export struct {
	pipeline *delivery.Pipeline
}

// NewExport returns an error only for an endpoint or protocol that is ill-formed.
// A destination that cannot be reached or written is reported by Close.
func NewExport(to Destinations) (*Export, error) {
	pipeline, err := delivery.Start(to.Endpoint, to.File)
	if err != nil {
		return nil, err
	}
	return &Export{pipeline}, nil
}

// An exportProvider lets a run find the Export behind its provider.
type exportProvider struct {
	*sdktrace.TracerProvider
	export *Export
}

// exportOf returns nil for any other provider.
func exportOf(provider trace.TracerProvider) *Export {
	own, _ := provider.(exportProvider)
	return own.export
}

// Provider returns the provider to make spans with.
func (e *Export) Provider() trace.TracerProvider { return exportProvider{e.pipeline.Provider(), e} }

// Hurry is for a run that the user has interrupted. From then on, a destination is given up when it keeps
// a batch waiting for 2 s, and Close takes at most 5 s. Any goroutine may call it, also during Close.
func (e *Export) Hurry() { e.pipeline.Hurry() }

// Close sends what is left. Its error says how many spans each destination has lost, and why.
func (e *Export) Close() error { return e.pipeline.Close() }
