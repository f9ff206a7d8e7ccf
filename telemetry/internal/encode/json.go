package encode

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"math"
	"strconv"
	"time"
	"unicode/utf8"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/sdk/instrumentation"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"
)

// JSON writes OTLP's JSON, a request a line. Its ids are in hex, which protojson does not write.
// Going through the Collector's pdata would, but takes longer than all the rest of a default trace.
type JSON struct{}

// AppendRequest implements [Format].
func (JSON) AppendRequest(to []byte, spans []Span) []byte {
	j := append(jsonText(to).add(`{"resourceSpans":[{`), spans[0].envelope.resource...).add(`,"scopeSpans":[`)
	for len(spans) > 0 {
		count := sameScope(spans)
		j = append(j.add("{"), spans[0].envelope.scope...).add(`,"spans":[`)
		for _, span := range spans[:count] {
			j = append(j, span.Content...)
		}
		j, spans = j.endList().add("},"), spans[count:]
	}
	return j.endList().add("}]}\n")
}

func (JSON) envelope(process *resource.Resource, scope instrumentation.Scope) *envelope {
	r := jsonText(`"resource":{"attributes":`).attributes(process.Attributes())
	s := jsonText(`"scope":{"name":`).text(scope.Name)
	if scope.Version != "" {
		s = s.add(`,"version":`).text(scope.Version)
	}
	if scope.Attributes.Len() > 0 {
		s = s.add(`,"attributes":`).attributes(scope.Attributes.ToSlice())
	}
	return &envelope{r.add(`},"schemaUrl":`).text(process.SchemaURL()), s.add(`},"schemaUrl":`).text(scope.SchemaURL)}
}

func (JSON) appendSpan(to []byte, span sdktrace.ReadOnlySpan) []byte {
	j := jsonText(to).identity(span.SpanContext(), span.Parent())
	if id := span.Parent().SpanID(); id.IsValid() {
		j = j.add(`,"parentSpanId":`).id(id[:])
	}
	j = j.add(`,"name":`).text(span.Name()).add(`,"kind":`).number(uint64(span.SpanKind()))
	j = j.add(`,"startTimeUnixNano":`).time(span.StartTime()).add(`,"endTimeUnixNano":`).time(span.EndTime())
	j = j.add(`,"attributes":`).attributes(span.Attributes())
	if count := span.DroppedAttributes(); count > 0 { // Those without a key. An Export has no limits.
		j = j.add(`,"droppedAttributesCount":`).number(uint64(count))
	}
	j = j.add(`,"events":[`)
	for _, event := range span.Events() {
		j = j.add(`{"timeUnixNano":`).time(event.Time).add(`,"name":`).text(event.Name).add(`,"attributes":`).attributes(event.Attributes).add("},")
	}
	j = j.endList()
	if links := span.Links(); len(links) > 0 {
		j = j.add(`,"links":[`)
		for _, link := range links {
			j = j.identity(link.SpanContext, link.SpanContext).add(`,"attributes":`).attributes(link.Attributes).add("},")
		}
		j = j.endList()
	}
	return j.add(`,"status":`).status(span.Status()).add("},")
}

// A jsonText is a text being written. Its methods append to it, as the built-in append does.
// Each item of a list ends with a comma, and endList takes back the last.
type jsonText []byte

func (j jsonText) add(literal string) jsonText { return append(j, literal...) }

func (j jsonText) endList() jsonText {
	if last := len(j) - 1; j[last] == ',' {
		j = j[:last]
	}
	return append(j, ']')
}

// identity opens a span or a link.
func (j jsonText) identity(span, otherEnd trace.SpanContext) jsonText {
	inTrace, own := span.TraceID(), span.SpanID()
	j = j.add(`{"traceId":`).id(inTrace[:]).add(`,"spanId":`).id(own[:])
	if state := span.TraceState(); state.Len() > 0 {
		j = j.add(`,"traceState":`).text(state.String())
	}
	return j.add(`,"flags":`).number(uint64(otlpFlags(span.TraceFlags(), otherEnd)))
}

func (j jsonText) status(status sdktrace.Status) jsonText {
	code := otlpStatus(status.Code)
	if code == 0 {
		return j.add("{}")
	}
	return j.add(`{"message":`).text(status.Description).add(`,"code":`).number(code).add("}")
}

func (j jsonText) attributes(attributes []attribute.KeyValue) jsonText {
	j = j.add("[")
	for i := range attributes {
		j = j.add(`{"key":`).text(string(attributes[i].Key)).add(`,"value":`).value(&attributes[i].Value).add("},")
	}
	return j.endList()
}

func (j jsonText) value(value *attribute.Value) jsonText {
	switch value.Type() {
	case attribute.STRING:
		if !utf8.ValidString(value.AsString()) {
			return j.bytesValue([]byte(value.AsString()))
		}
		return j.add(`{"stringValue":`).quoted(value.AsString()).add("}")
	case attribute.INT64: // The format has all numbers of 64 bits in quotes.
		return append(strconv.AppendInt(j.add(`{"intValue":"`), value.AsInt64(), 10), `"}`...)
	case attribute.BOOL:
		return append(strconv.AppendBool(j.add(`{"boolValue":`), value.AsBool()), '}')
	case attribute.FLOAT64:
		return j.add(`{"doubleValue":`).double(value.AsFloat64()).add("}")
	case attribute.BYTESLICE:
		return j.bytesValue(value.AsByteSlice())
	case attribute.MAP:
		return j.add(`{"kvlistValue":{"values":`).attributes(value.AsMap()).add("}}")
	}
	items, isList := listItems(*value)
	if !isList {
		return j.add("{}")
	}
	j = j.add(`{"arrayValue":{"values":[`)
	for i := range items {
		j = j.value(&items[i]).add(",")
	}
	return j.endList().add("}}")
}

func (j jsonText) bytesValue(content []byte) jsonText {
	return append(base64.StdEncoding.AppendEncode(j.add(`{"bytesValue":"`), content), `"}`...)
}

func (j jsonText) double(value float64) jsonText {
	switch {
	case math.IsNaN(value):
		return j.add(`"NaN"`)
	case math.IsInf(value, 1):
		return j.add(`"Infinity"`)
	case math.IsInf(value, -1):
		return j.add(`"-Infinity"`)
	}
	return strconv.AppendFloat(j, value, 'g', -1, 64)
}

func (j jsonText) number(value uint64) jsonText { return strconv.AppendUint(j, value, 10) }

func (j jsonText) time(at time.Time) jsonText {
	return j.add(`"`).number(unixNanoseconds(at)).add(`"`)
}

func (j jsonText) id(id []byte) jsonText { return append(hex.AppendEncode(j.add(`"`), id), '"') }

func (j jsonText) text(text string) jsonText { return j.quoted(validText(text)) }

func (j jsonText) quoted(text string) jsonText {
	const digits = "0123456789abcdef"
	j = j.add(`"`)
	plain := 0
	for i := plainPrefix(text); i < len(text); i++ {
		if b := text[i]; b == '"' || b == '\\' {
			j, plain = append(j.add(text[plain:i]), '\\', b), i+1
		} else if b < ' ' {
			j, plain = append(j.add(text[plain:i]), '\\', 'u', '0', '0', digits[b>>4], digits[b&0xf]), i+1
		}
	}
	return j.add(text[plain:]).add(`"`)
}

// plainPrefix returns a length up to which no byte needs an escape. It tests eight at a time.
func plainPrefix(text string) (length int) {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; length+8 <= len(text); length += 8 {
		word := binary.LittleEndian.Uint64([]byte(text[length : length+8]))
		// A byte that is too small borrows, which sets a high bit that was clear.
		if ((word-' '*ones)|((word^'"'*ones)-ones)|((word^'\\'*ones)-ones))&^word&highs != 0 {
			break
		}
	}
	return length
}
