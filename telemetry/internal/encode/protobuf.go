package encode

import (
	"encoding/binary"
	"math"
	"unicode/utf8"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/sdk/instrumentation"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/protobuf/encoding/protowire"
)

// Protobuf writes the messages of opentelemetry-proto's trace.proto and common.proto.
// Each function's constants are the numbers of its message's fields.
type Protobuf struct{}

// AppendRequest implements [Format].
func (Protobuf) AppendRequest(to []byte, spans []Span) []byte {
	const resourceSpans, scopeSpans = 1, 2
	p := protoMessage(to)
	size := len(spans[0].envelope.resource)
	for rest := spans; len(rest) > 0; {
		count, bytes := scopeSpansSize(rest)
		size, rest = size+1+protowire.SizeBytes(bytes), rest[count:]
	}
	p = append(p.length(resourceSpans, size), spans[0].envelope.resource...)
	for len(spans) > 0 {
		count, bytes := scopeSpansSize(spans)
		p = append(p.length(scopeSpans, bytes), spans[0].envelope.scope...)
		for _, span := range spans[:count] {
			p = append(p, span.Content...)
		}
		spans = spans[count:]
	}
	return p
}

func scopeSpansSize(spans []Span) (count, bytes int) {
	count, bytes = sameScope(spans), len(spans[0].envelope.scope)
	for _, span := range spans[:count] {
		bytes += len(span.Content)
	}
	return count, bytes
}

func (Protobuf) envelope(process *resource.Resource, scope instrumentation.Scope) *envelope {
	const subject, schemaURL, resourceAttributes, name, version, scopeAttributes = 1, 3, 1, 1, 2, 3
	r, start := protoMessage(nil).open(subject)
	r = r.attributes(resourceAttributes, process.Attributes()).close(start)
	s, start := protoMessage(nil).open(subject)
	s = s.text(name, scope.Name).text(version, scope.Version).attributes(scopeAttributes, scope.Attributes.ToSlice()).close(start)
	return &envelope{r.text(schemaURL, process.SchemaURL()), s.text(schemaURL, scope.SchemaURL)}
}

func (Protobuf) appendSpan(to []byte, span sdktrace.ReadOnlySpan) []byte {
	const spans, parentID, name, kind, startTime, endTime, attributes, dropped, events, links, status, flags = 2, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15, 16
	own, parent := span.SpanContext(), span.Parent()
	p, start := protoMessage(to).open(spans)
	p = p.identity(own)
	if id := parent.SpanID(); id.IsValid() {
		p = p.bytes(parentID, id[:])
	}
	p = p.text(name, span.Name()).varint(kind, uint64(span.SpanKind()))
	p = p.fixed64(startTime, unixNanoseconds(span.StartTime())).fixed64(endTime, unixNanoseconds(span.EndTime()))
	p = p.attributes(attributes, span.Attributes())
	if count := span.DroppedAttributes(); count > 0 { // Those without a key. An Export has no limits.
		p = p.varint(dropped, uint64(count))
	}
	for _, event := range span.Events() {
		p = p.event(events, &event)
	}
	for _, link := range span.Links() {
		p = p.link(links, &link)
	}
	return p.status(status, span.Status()).fixed32(flags, otlpFlags(own.TraceFlags(), parent)).close(start)
}

// A protoMessage is a message being written. Its methods append a field, as the built-in append does.
type protoMessage []byte

// identity writes the fields that a span and a link have in common.
func (p protoMessage) identity(span trace.SpanContext) protoMessage {
	const traceID, spanID, traceState = 1, 2, 3
	inTrace, own := span.TraceID(), span.SpanID()
	return p.bytes(traceID, inTrace[:]).bytes(spanID, own[:]).text(traceState, span.TraceState().String())
}

func (p protoMessage) event(field protowire.Number, event *sdktrace.Event) protoMessage {
	const time, name, attributes = 1, 2, 3
	p, start := p.open(field)
	return p.fixed64(time, unixNanoseconds(event.Time)).text(name, event.Name).attributes(attributes, event.Attributes).close(start)
}

func (p protoMessage) link(field protowire.Number, link *sdktrace.Link) protoMessage {
	const attributes, flags = 4, 6
	p, start := p.open(field)
	p = p.identity(link.SpanContext).attributes(attributes, link.Attributes)
	return p.fixed32(flags, otlpFlags(link.SpanContext.TraceFlags(), link.SpanContext)).close(start)
}

func (p protoMessage) status(field protowire.Number, status sdktrace.Status) protoMessage {
	const message, code = 2, 3
	p, start := p.open(field)
	p = p.text(message, status.Description)
	if number := otlpStatus(status.Code); number != 0 {
		p = p.varint(code, number)
	}
	return p.close(start)
}

func (p protoMessage) attributes(field protowire.Number, attributes []attribute.KeyValue) protoMessage {
	const key, value = 1, 2
	for i := range attributes {
		var start int
		p, start = p.open(field)
		p = p.text(key, string(attributes[i].Key)).value(value, &attributes[i].Value).close(start)
	}
	return p
}

func (p protoMessage) value(field protowire.Number, value *attribute.Value) protoMessage {
	const text, truth, integer, double, array, dictionary, bytes, item = 1, 2, 3, 4, 5, 6, 7, 1
	p, start := p.open(field)
	switch value.Type() {
	case attribute.STRING:
		content, kind := value.AsString(), protowire.Number(text)
		if !utf8.ValidString(content) {
			kind = bytes
		}
		p = append(p.length(kind, len(content)), content...) // Even an empty one, which tells the type.
	case attribute.INT64:
		p = p.varint(integer, uint64(value.AsInt64()))
	case attribute.BOOL:
		p = p.varint(truth, protowire.EncodeBool(value.AsBool()))
	case attribute.FLOAT64:
		p = p.fixed64(double, math.Float64bits(value.AsFloat64()))
	case attribute.BYTESLICE:
		p = p.bytes(bytes, value.AsByteSlice())
	case attribute.MAP:
		inner, start := p.open(dictionary)
		p = inner.attributes(item, value.AsMap()).close(start)
	default:
		if items, isList := listItems(*value); isList {
			inner, start := p.open(array)
			for i := range items {
				inner = inner.value(item, &items[i])
			}
			p = inner.close(start)
		}
	}
	return p.close(start)
}

// open starts an inner message, and keeps one byte for its length.
func (p protoMessage) open(field protowire.Number) (_ protoMessage, start int) {
	p = append(p.tag(field, protowire.BytesType), 0)
	return p, len(p)
}

// close writes the length of the message that began at start, and moves the message if one byte is too few.
func (p protoMessage) close(start int) protoMessage {
	length := uint64(len(p) - start)
	if length < 0x80 {
		p[start-1] = byte(length)
		return p
	}
	more := protowire.SizeVarint(length) - 1
	p = append(p, make([]byte, more)...)
	copy(p[start+more:], p[start:])
	binary.PutUvarint(p[start-1:], length)
	return p
}

func (p protoMessage) tag(field protowire.Number, kind protowire.Type) protoMessage {
	return binary.AppendUvarint(p, uint64(field)<<3|uint64(kind))
}

func (p protoMessage) length(field protowire.Number, bytes int) protoMessage {
	return binary.AppendUvarint(p.tag(field, protowire.BytesType), uint64(bytes))
}

func (p protoMessage) bytes(field protowire.Number, content []byte) protoMessage {
	return append(p.length(field, len(content)), content...)
}

func (p protoMessage) text(field protowire.Number, text string) protoMessage {
	if text == "" {
		return p
	}
	text = validText(text)
	return append(p.length(field, len(text)), text...)
}

func (p protoMessage) varint(field protowire.Number, value uint64) protoMessage {
	return binary.AppendUvarint(p.tag(field, protowire.VarintType), value)
}

func (p protoMessage) fixed32(field protowire.Number, value uint32) protoMessage {
	return binary.LittleEndian.AppendUint32(p.tag(field, protowire.Fixed32Type), value)
}

func (p protoMessage) fixed64(field protowire.Number, value uint64) protoMessage {
	return binary.LittleEndian.AppendUint64(p.tag(field, protowire.Fixed64Type), value)
}
