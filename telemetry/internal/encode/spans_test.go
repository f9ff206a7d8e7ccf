package encode

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"strings"
	"testing"
	"time"

	"go.opentelemetry.io/collector/pdata/ptrace"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"
	tracepb "go.opentelemetry.io/proto/otlp/trace/v1"
	"google.golang.org/protobuf/proto"
	"pgregory.net/rapid"

	"github.com/demonscope/demonscope/internal/testsupport/spantest"
	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

// A referenceClient keeps what the SDK's own exporter makes of spans.
type referenceClient struct{ tracepb.TracesData }

func (*referenceClient) Start(context.Context) error { return nil }
func (*referenceClient) Stop(context.Context) error  { return nil }

func (c *referenceClient) UploadTraces(_ context.Context, spans []*tracepb.ResourceSpans) error {
	c.ResourceSpans = spans
	return nil
}

// spansOfEveryKind have two scopes, every field and every type of value.
func spansOfEveryKind(words string) []sdktrace.ReadOnlySpan {
	recorder := tracetest.NewSpanRecorder()
	provider := sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(recorder), sdktrace.WithResource(otlp.NewResource()))
	state, _ := trace.ParseTraceState("a=b")
	remote := trace.NewSpanContext(trace.SpanContextConfig{TraceID: trace.TraceID{1, 0xab}, SpanID: trace.SpanID{2}, TraceFlags: trace.FlagsSampled, TraceState: state, Remote: true})
	values := []attribute.KeyValue{
		attribute.String("text"+words, words), attribute.String("empty", ""), attribute.String("long", strings.Repeat("x", 20_000)),
		attribute.Int64("least", math.MinInt64), attribute.Int("zero", 0), attribute.Bool("false", false), attribute.Bool("true", true),
		attribute.Float64Slice("ratios", []float64{0, 0.5, 1e300, math.Inf(1), math.Inf(-1)}), attribute.BoolSlice("none", nil),
		attribute.IntSlice("numbers", []int{1, -1}), attribute.StringSlice("texts", []string{words, ""}), attribute.ByteSlice("bytes", []byte{0, 0xff}),
		attribute.Map("map", attribute.Slice("mixed", attribute.IntValue(1), attribute.StringValue("a"))), {Key: "nothing"},
	}
	first := provider.Tracer("first", trace.WithInstrumentationVersion("2"), trace.WithSchemaURL("https://example.com/1"), trace.WithInstrumentationAttributes(values[0]))
	ctx, full := first.Start(trace.ContextWithSpanContext(context.Background(), remote), words, trace.WithSpanKind(trace.SpanKindServer),
		trace.WithAttributes(values...), trace.WithAttributes(attribute.Int("", 1)), trace.WithLinks(trace.Link{SpanContext: remote, Attributes: values[:2]}))
	full.AddEvent(words, trace.WithAttributes(values...))
	full.AddEvent("early", trace.WithTimestamp(time.Unix(-1, 0)))
	full.SetStatus(codes.Error, words)
	full.End()
	_, child := first.Start(ctx, "child", trace.WithLinks(trace.Link{SpanContext: full.SpanContext()}))
	child.SetStatus(codes.Ok, "")
	child.End()
	_, bare := provider.Tracer("second").Start(context.Background(), "")
	bare.End()
	return recorder.Ended()
}

func TestTheCollectorReadsBothFormatsAsItReadsTheSDKsExporter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pieces := rapid.SampledFrom([]string{"\"", "\\", "\n", "\x00", "\x1f", " ", "!", "#", ",", "\x7f", "→", "\u2028", "a\xffa", "plain", "rather plain text"})
		spans := spansOfEveryKind(strings.Join(rapid.SliceOfN(pieces, 0, 40).Draw(t, "words"), ""))
		var reference referenceClient
		if err := otlptrace.NewUnstarted(&reference).ExportSpans(context.Background(), spans); err != nil {
			t.Fatal(err)
		}
		encoded, err := proto.Marshal(&reference.TracesData)
		if err != nil {
			t.Fatal(err)
		}
		want := asRead(t, &ptrace.ProtoUnmarshaler{}, encoded)
		for format, reader := range map[Format]ptrace.Unmarshaler{Protobuf{}: &ptrace.ProtoUnmarshaler{}, JSON{}: &ptrace.JSONUnmarshaler{}} {
			request := format.AppendRequest(nil, new(Encoder).Encode(format, spans))
			if got := asRead(t, reader, request); got != want {
				t.Fatalf("%T gives\n%s\nwant\n%s", format, got, want)
			}
			if format == (JSON{}) && (!json.Valid(request) || bytes.IndexByte(request, '\n') != len(request)-1) {
				t.Fatalf("this is not one line of JSON:\n%s", request)
			}
		}
	})
}

func asRead(t *rapid.T, reader ptrace.Unmarshaler, request []byte) string {
	traces, err := reader.UnmarshalTraces(request)
	if err != nil {
		t.Fatal(err)
	}
	written, _ := new(ptrace.JSONMarshaler).MarshalTraces(traces)
	return strings.ReplaceAll(string(written), strings.Repeat("x", 20_000), "…")
}

func TestARequestStaysWithinItsLimitHoweverScopesAlternate(t *testing.T) {
	var spans []sdktrace.ReadOnlySpan
	for range 200 {
		spans = append(spans, spansOfEveryKind("a")[1:]...)
	}
	for _, format := range []Format{Protobuf{}, JSON{}} {
		encoded := new(Encoder).Encode(format, spans)
		for limit := 2000; limit < 30_000; limit += 97 {
			if size := len(format.AppendRequest(nil, Fitting(encoded, limit))); size > limit || size < limit/2 {
				t.Fatalf("%T: %d bytes for a limit of %d", format, size, limit)
			}
		}
	}
}

func TestEncodingASpanAllocatesNothing(t *testing.T) {
	recorder := tracetest.NewSpanRecorder()
	spantest.Typical(sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(recorder)), 2)
	span, room := recorder.Ended()[0], make([]byte, 0, 1<<16)
	for _, format := range []Format{Protobuf{}, JSON{}} {
		if allocations := testing.AllocsPerRun(100, func() { format.appendSpan(room, span) }); allocations > 0 {
			t.Errorf("%T allocates %v times", format, allocations)
		}
	}
}
