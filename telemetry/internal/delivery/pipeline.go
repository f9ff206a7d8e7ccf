// Package delivery takes spans from the SDK to their destinations, and counts every one that is lost.
//
// A span that ends goes through three stages, each on a goroutine of its own. The solver's only adds it to a list.
// The next encodes it (both are in processor.go). The last, one for each destination, sends batches through a
// transport (delivery.go) and tries them again (patience.go).
//
// The SDK's batcher and exporters are not used. They cost more than making the span, and their errors hide the
// status and the wait that a collector asked for.
package delivery

import (
	"context"
	"errors"
	"slices"

	sdktrace "go.opentelemetry.io/otel/sdk/trace"

	"github.com/demonscope/demonscope/telemetry/internal/encode"
	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

// A Pipeline is a TracerProvider with a delivery for each destination.
type Pipeline struct {
	provider   *sdktrace.TracerProvider
	deliveries []*delivery
}

// Start takes a collector's endpoint and a file, of which either may be "". Its only error is for an ill-formed endpoint or protocol.
func Start(endpoint, file string) (*Pipeline, error) {
	var deliveries []*delivery
	if endpoint != "" {
		collector, err := otlp.Traces.Resolve(endpoint)
		if err != nil {
			return nil, err
		}
		format := encode.Format(encode.Protobuf{})
		if collector.TakesJSON() {
			format = encode.JSON{}
		}
		deliveries = append(deliveries, startDelivery(endpoint, collector.Transport(), format, otlp.Traces.Timeout()))
	}
	if file != "" {
		deliveries = append(deliveries, startDelivery(file, otlp.NewFileTransport(file), encode.JSON{}, otlp.DefaultTimeout))
	}
	return newPipeline(deliveries...), nil
}

func newPipeline(deliveries ...*delivery) *Pipeline {
	return &Pipeline{deliveries: deliveries, provider: sdktrace.NewTracerProvider(
		sdktrace.WithResource(otlp.NewResource()),
		sdktrace.WithRawSpanLimits(sdktrace.SpanLimits{
			AttributeValueLengthLimit: -1, AttributeValueDepthLimit: -1, AttributeCountLimit: -1, AttributePerEventCountLimit: -1,
			EventCountLimit: -1, LinkCountLimit: -1, AttributePerLinkCountLimit: -1,
		}),
		sdktrace.WithSpanProcessor(startProcessor(deliveries)),
	)}
}

// Provider returns the provider to make spans with.
func (p *Pipeline) Provider() *sdktrace.TracerProvider { return p.provider }

// IsDown reports whether no destination takes spans at present, or has room to hold more.
func (p *Pipeline) IsDown() bool {
	return !slices.ContainsFunc(p.deliveries, func(d *delivery) bool { return !d.blocked.Load() })
}

// Counts returns how many spans every destination has, and the most that one has lost.
func (p *Pipeline) Counts() (delivered, lost int64) {
	for i, d := range p.deliveries {
		if sent := d.sent.Load(); i == 0 || sent < delivered {
			delivered = sent
		}
		lost = max(lost, d.lost.Load())
	}
	return delivered, lost
}

// Hurry shortens every wait from now on, for a run that the user has interrupted.
func (p *Pipeline) Hurry() {
	for _, d := range p.deliveries {
		d.hurry()
	}
}

// Close sends what is left. Its error says how many spans each destination has lost, and why.
func (p *Pipeline) Close() error {
	err := p.provider.Shutdown(context.Background()) // With a cancelled context it would flush nothing.
	for _, d := range p.deliveries {
		err = errors.Join(err, d.report())
	}
	return err
}
