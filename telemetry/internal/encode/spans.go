// Package encode writes the bodies of OTLP requests, in protobuf and in JSON: spans from the SDK, and metrics from
// a Prometheus registry.
//
// The SDK's exporters build a tree of protobuf messages for every span, which costs more than making the span.
// An [Encoder] writes the bytes directly, and the tests hold it to what those exporters send.
package encode

import (
	"strings"
	"time"
	"unicode/utf8"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/sdk/instrumentation"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
	tracepb "go.opentelemetry.io/proto/otlp/trace/v1"
)

// A Format is one of OTLP's two encodings. Spans are encoded apart, so that a request can be cut anywhere.
type Format interface {
	appendSpan(to []byte, span sdktrace.ReadOnlySpan) []byte
	envelope(resource *resource.Resource, scope instrumentation.Scope) *envelope
	// AppendRequest takes at least one span. All have the same resource.
	AppendRequest(to []byte, spans []Span) []byte
}

// An envelope holds the encoded fields that stand beside the list of scopes, and beside a list of spans.
type envelope struct{ resource, scope []byte }

// framingBytes bounds what a format puts around an envelope's fields.
const framingBytes = 64

// A Span is one span's part of a request.
type Span struct {
	Content  []byte
	envelope *envelope
}

// sameScope returns how many spans at the start share an envelope.
func sameScope(spans []Span) (count int) {
	for count < len(spans) && spans[count].envelope == spans[0].envelope {
		count++
	}
	return count
}

// Fitting returns the spans at the start that make a request of at most limit bytes. It takes the first in any case.
func Fitting(spans []Span, limit int) []Span {
	bytes := len(spans[0].envelope.resource)
	for i, span := range spans {
		if i == 0 || span.envelope != spans[i-1].envelope {
			bytes += len(span.envelope.scope) + framingBytes
		}
		bytes += len(span.Content)
		if i > 0 && bytes > limit {
			return spans[:i]
		}
	}
	return spans
}

// An Encoder puts many spans in one allocation.
type Encoder struct {
	free      []byte
	envelopes map[instrumentation.Scope]*envelope
	encoded   []Span
}

// Encode returns a list that is valid until the next call.
func (e *Encoder) Encode(format Format, spans []sdktrace.ReadOnlySpan) []Span {
	const slabBytes, usualSpanBytes = 256 << 10, 8 << 10
	if e.envelopes == nil {
		e.envelopes = map[instrumentation.Scope]*envelope{}
	}
	e.encoded = e.encoded[:0]
	for _, span := range spans {
		scope := span.InstrumentationScope()
		around := e.envelopes[scope]
		if around == nil {
			around = format.envelope(span.Resource(), scope)
			e.envelopes[scope] = around
		}
		if cap(e.free) < usualSpanBytes {
			e.free = make([]byte, 0, slabBytes)
		}
		content := format.appendSpan(e.free, span)
		e.free, e.encoded = content[len(content):], append(e.encoded, Span{content, around})
	}
	return e.encoded
}

// validText is needed because a collector refuses a whole request for one string that is not UTF-8.
// The value of an attribute is sent as bytes instead, as the SDK's exporters do.
func validText(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}

func unixNanoseconds(at time.Time) uint64 { return uint64(max(0, at.UnixNano())) }

// otlpFlags adds whether the other end, which is a parent or a link's target, is in another process.
func otlpFlags(flags trace.TraceFlags, other trace.SpanContext) uint32 {
	all := uint32(flags) | uint32(tracepb.SpanFlags_SPAN_FLAGS_CONTEXT_HAS_IS_REMOTE_MASK)
	if other.IsRemote() {
		all |= uint32(tracepb.SpanFlags_SPAN_FLAGS_CONTEXT_IS_REMOTE_MASK)
	}
	return all
}

// otlpStatus is needed because the API numbers its codes otherwise.
func otlpStatus(code codes.Code) uint64 {
	switch code {
	case codes.Ok:
		return uint64(tracepb.Status_STATUS_CODE_OK)
	case codes.Error:
		return uint64(tracepb.Status_STATUS_CODE_ERROR)
	}
	return uint64(tracepb.Status_STATUS_CODE_UNSET)
}

// listItems returns the items of a value of any of the list types.
func listItems(value attribute.Value) (items []attribute.Value, isList bool) {
	switch value.Type() {
	case attribute.BOOLSLICE:
		return asValues(value.AsBoolSlice(), attribute.BoolValue), true
	case attribute.INT64SLICE:
		return asValues(value.AsInt64Slice(), attribute.Int64Value), true
	case attribute.FLOAT64SLICE:
		return asValues(value.AsFloat64Slice(), attribute.Float64Value), true
	case attribute.STRINGSLICE:
		return asValues(value.AsStringSlice(), attribute.StringValue), true
	case attribute.SLICE:
		return value.AsSlice(), true
	}
	return nil, false
}

func asValues[T any](items []T, asValue func(T) attribute.Value) []attribute.Value {
	values := make([]attribute.Value, len(items))
	for i, item := range items {
		values[i] = asValue(item)
	}
	return values
}
