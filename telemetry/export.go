package telemetry

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
)

const (
	serviceName = "demonscope"
	// exportTimeout is how long a collector may take over one batch.
	exportTimeout = 5 * time.Second
	// retryTime is how long a collector may refuse a batch for the time being.
	retryTime = 500 * time.Millisecond
)

// Destinations say where an [Export] sends spans. Either may be empty.
type Destinations struct {
	// Endpoint takes OTLP over gRPC: host:port and http://… in plaintext, https://… with TLS.
	Endpoint string
	// File gets OTLP JSON, one batch a line.
	File string
}

// An Export is a TracerProvider that loses nothing silently. The SDK's defaults
// drop spans when its queue is full; here the solver waits instead, and Close
// reports what did not arrive.
type Export struct {
	provider   *sdktrace.TracerProvider
	deliveries []*delivery
}

// NewExport returns an error only for an endpoint that is ill-formed. A
// destination that cannot be reached or written is reported by Close.
func NewExport(to Destinations) (*Export, error) {
	e := &Export{}
	if to.Endpoint != "" {
		client, err := grpcClient(to.Endpoint)
		if err != nil {
			return nil, err
		}
		e.deliveries = append(e.deliveries, &delivery{client: client, destination: to.Endpoint})
	}
	if to.File != "" {
		e.deliveries = append(e.deliveries, &delivery{client: &fileClient{path: to.File}, destination: to.File})
	}
	// An ill-formed OTEL_RESOURCE_ATTRIBUTES still gives the rest of the resource.
	service, _ := resource.New(context.Background(),
		resource.WithAttributes(attribute.String("service.name", serviceName)), resource.WithTelemetrySDK(), resource.WithFromEnv())
	options := []sdktrace.TracerProviderOption{
		sdktrace.WithResource(service),
		sdktrace.WithSampler(sdktrace.AlwaysSample()),
		sdktrace.WithRawSpanLimits(sdktrace.SpanLimits{
			AttributeValueLengthLimit: -1, AttributeCountLimit: -1, AttributePerEventCountLimit: -1, EventCountLimit: maxSpanEvents,
		}),
	}
	for _, d := range e.deliveries {
		exporter, err := otlptrace.New(context.Background(), d)
		if err != nil {
			return nil, err
		}
		options = append(options, sdktrace.WithBatcher(exporter, sdktrace.WithBlocking()))
	}
	e.provider = sdktrace.NewTracerProvider(options...)
	return e, nil
}

func grpcClient(endpoint string) (otlptrace.Client, error) {
	withScheme := endpoint
	if !strings.Contains(endpoint, "://") {
		withScheme = "http://" + endpoint
	}
	address, err := url.Parse(withScheme)
	if err != nil || address.Hostname() == "" || address.Scheme != "http" && address.Scheme != "https" {
		return nil, fmt.Errorf("expected an OTLP endpoint such as localhost:4317 or https://host:4317, found %q", endpoint)
	}
	if address.Port() == "" && withScheme != endpoint {
		address.Host = net.JoinHostPort(address.Hostname(), "4317")
	}
	return otlptracegrpc.NewClient(
		otlptracegrpc.WithEndpointURL(address.Scheme+"://"+address.Host),
		otlptracegrpc.WithTimeout(exportTimeout),
		otlptracegrpc.WithRetry(otlptracegrpc.RetryConfig{
			Enabled: true, InitialInterval: retryTime / 10, MaxInterval: retryTime / 2, MaxElapsedTime: retryTime,
		}),
	), nil
}

// Provider returns the provider to make spans with.
func (e *Export) Provider() trace.TracerProvider { return e.provider }

// Close sends what is left. Its error says how many spans each destination has lost, and why.
func (e *Export) Close() error {
	err := e.provider.Shutdown(context.Background()) // With a cancelled context it would flush nothing.
	for _, d := range e.deliveries {
		err = errors.Join(err, d.report())
	}
	return err
}
