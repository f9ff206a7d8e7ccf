package telemetry

import (
	"context"
	"errors"
	"fmt"
	"os"

	"go.opentelemetry.io/collector/pdata/ptrace"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace"
	tracepb "go.opentelemetry.io/proto/otlp/trace/v1"
	"google.golang.org/protobuf/proto"
)

// maxBatchBytes leaves room under the 4 MiB that Jaeger accepts.
const maxBatchBytes = 3 << 20

// A delivery is a client that splits large batches and counts what is lost. It
// keeps errors for report, because the SDK would hand them to a global handler.
// After the first it sends nothing more, so a dead collector costs one time-out.
type delivery struct {
	client      otlptrace.Client
	destination string
	sent, lost  int
	err         error
}

func (d *delivery) Start(ctx context.Context) error {
	d.err = d.client.Start(ctx)
	return nil
}

func (d *delivery) Stop(ctx context.Context) error {
	if err := d.client.Stop(ctx); d.err == nil {
		d.err = err
	}
	return nil
}

func (d *delivery) UploadTraces(ctx context.Context, batch []*tracepb.ResourceSpans) error {
	for _, resource := range batch {
		for _, scope := range resource.ScopeSpans {
			d.upload(ctx, resource, scope, scope.Spans)
		}
	}
	return nil
}

func (d *delivery) upload(ctx context.Context, resource *tracepb.ResourceSpans, scope *tracepb.ScopeSpans, spans []*tracepb.Span) {
	part := &tracepb.ResourceSpans{
		Resource: resource.Resource, SchemaUrl: resource.SchemaUrl,
		ScopeSpans: []*tracepb.ScopeSpans{{Scope: scope.Scope, SchemaUrl: scope.SchemaUrl, Spans: spans}},
	}
	if half := len(spans) / 2; d.err == nil && half > 0 && proto.Size(part) > maxBatchBytes {
		d.upload(ctx, resource, scope, spans[:half])
		d.upload(ctx, resource, scope, spans[half:])
		return
	}
	if d.err == nil {
		// The client has its own time-out for each part; the processor's is for the whole batch.
		d.err = d.client.UploadTraces(context.WithoutCancel(ctx), []*tracepb.ResourceSpans{part})
	}
	if d.err == nil {
		d.sent += len(spans)
	} else {
		d.lost += len(spans)
	}
}

func (d *delivery) report() error {
	if d.err == nil {
		return nil
	}
	return fmt.Errorf("%d of %d spans were not delivered to %s: %w", d.lost, d.sent+d.lost, d.destination, d.err)
}

// A fileClient writes OTLP JSON lines. That needs the Collector's pdata: protojson does not write ids in hex.
type fileClient struct {
	path string
	file *os.File
}

func (c *fileClient) Start(context.Context) (err error) {
	c.file, err = os.Create(c.path)
	return err
}

func (c *fileClient) Stop(context.Context) error { return c.file.Close() }

func (c *fileClient) UploadTraces(_ context.Context, batch []*tracepb.ResourceSpans) error {
	encoded, encodeErr := proto.Marshal(&tracepb.TracesData{ResourceSpans: batch})
	traces, decodeErr := new(ptrace.ProtoUnmarshaler).UnmarshalTraces(encoded)
	if err := errors.Join(encodeErr, decodeErr); err != nil {
		return err
	}
	line, err := new(ptrace.JSONMarshaler).MarshalTraces(traces)
	if err == nil {
		_, err = c.file.Write(append(line, '\n'))
	}
	return err
}
