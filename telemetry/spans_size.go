package telemetry

import (
	"go.opentelemetry.io/otel/attribute"
	"google.golang.org/protobuf/encoding/protowire"
)

const (
	// maxTraceBytes leaves room for the root's attributes and each batch's header under Tempo's 5 MB.
	maxTraceBytes = 4_900_000
	// spanBytes bounds a span's ids, times, flags and framing in OTLP's protobuf.
	spanBytes = 76
	// closingBytes bounds the event that closes a block, and omittedBytes the counts of what it has left out.
	closingBytes, omittedBytes = 120, 150
	// endBytes bounds all that a span gets when it ends.
	endBytes = 400
	// linkBytes bounds one link.
	linkBytes = 36
)

// A size is what spans take of a trace, or what room is left in one.
type size struct{ spans, bytes int }

func (s size) plus(other size) size  { return size{s.spans + other.spans, s.bytes + other.bytes} }
func (s size) minus(other size) size { return size{s.spans - other.spans, s.bytes - other.bytes} }
func (s size) atMost(other size) size {
	return size{min(s.spans, other.spans), min(s.bytes, other.bytes)}
}
func (s size) within(room size) bool { return s.spans <= room.spans && s.bytes <= room.bytes }
func (s size) percent(p int) size    { return size{s.spans * p / 100, s.bytes / 100 * p} }

func (s size) times(share float64) size {
	return size{int(share * float64(s.spans)), int(share * float64(s.bytes))}
}

func (s size) atLeast(other size) size {
	return size{max(s.spans, other.spans), max(s.bytes, other.bytes)}
}

// lend takes as much of part as there is, for the caller to give back what it does not use.
func (s *size) lend(part size) size {
	part = part.atMost(*s)
	*s = s.minus(part)
	return part
}

// take reports whether there was room for cost, which is then spent.
func (s *size) take(cost size) bool {
	fits := cost.within(*s)
	if fits {
		*s = s.minus(cost)
	}
	return fits
}

func spanSize(name string, attributes []attribute.KeyValue) size {
	return size{1, spanBytes + len(name) + attributeBytes(attributes)}
}

func eventSize(name string, attributes []attribute.KeyValue) size {
	const timeBytes = 9
	return size{0, fieldBytes(timeBytes + fieldBytes(len(name)) + attributeBytes(attributes))}
}

func attributeBytes(attributes []attribute.KeyValue) (total int) {
	for _, a := range attributes {
		value := 2 // A Boolean.
		switch a.Value.Type() {
		case attribute.STRING:
			value = fieldBytes(len(a.Value.AsString()))
		case attribute.INT64:
			value = 1 + protowire.SizeVarint(uint64(a.Value.AsInt64()))
		}
		total += fieldBytes(fieldBytes(len(a.Key)) + fieldBytes(value))
	}
	return total
}

func fieldBytes(content int) int { return 1 + protowire.SizeBytes(content) }

// leastSize is a bound from below on what a record will take, found without writing it.
func leastSize(r *record) size {
	const leastEventBytes, leastSpanBytes = 50, 250
	long := 0
	for _, domain := range r.Domains {
		long += 2 + 2*len(domain)
	}
	for _, cond := range r.Explanation.Conds {
		long += 10 + 5*len(cond.Properties)
	}
	if r.block != nil {
		return size{1, leastSpanBytes}
	}
	return size{0, leastEventBytes + min(long, maxAttributeBytes/2)}
}
