package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
	"go.opentelemetry.io/collector/pdata/pcommon"
	"go.opentelemetry.io/collector/pdata/ptrace"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

type spanSet map[pcommon.SpanID]ptrace.Span

func (s spanSet) add(t *testing.T, otlpJSON []byte) {
	t.Helper()
	traces, err := new(ptrace.JSONUnmarshaler).UnmarshalTraces(otlpJSON)
	if err != nil {
		t.Fatal(err)
	}
	s.addTraces(traces)
}

func (s spanSet) addTraces(traces ptrace.Traces) {
	for _, resource := range traces.ResourceSpans().All() {
		for _, scope := range resource.ScopeSpans().All() {
			for _, span := range scope.Spans().All() {
				s[span.SpanID()] = span
			}
		}
	}
}

func spansInFile(t *testing.T, path string) spanSet {
	spans := spanSet{}
	for line := range strings.Lines(readFile(t, path)) {
		spans.add(t, []byte(line))
	}
	return spans
}

// spansInJaeger reads the trace that stderr names, and those that continue it.
func spansInJaeger(t *testing.T, jaeger testenv.Jaeger, stderr string) spanSet {
	t.Helper()
	match := regexp.MustCompile(`trace (?:id was )?(\w{32})`).FindStringSubmatch(stderr)
	if match == nil {
		t.Fatalf("no trace id in %q", stderr)
	}
	spans := spanSet{}
	for id := match[1]; id != ""; {
		for decoder := json.NewDecoder(bytes.NewReader(jaeger.Trace(t, id))); decoder.More(); {
			var chunk struct{ Result json.RawMessage }
			if err := decoder.Decode(&chunk); err != nil {
				t.Fatal(err)
			}
			spans.add(t, chunk.Result)
		}
		read := id
		id = ""
		for _, span := range spans {
			if span.TraceID().String() == read && span.ParentSpanID().IsEmpty() {
				id = attributeOf(span.Attributes(), "clpfd.trace.next")
			}
		}
	}
	return spans
}

// named returns the spans whose name is kind or starts with that word, in order.
func (s spanSet) named(kind string) (spans []ptrace.Span) {
	for _, span := range s {
		if first, _, _ := strings.Cut(span.Name(), " "); first == kind {
			spans = append(spans, span)
		}
	}
	slices.SortFunc(spans, byStart)
	return spans
}

func byStart(a, b ptrace.Span) int { return cmp.Compare(a.StartTimestamp(), b.StartTimestamp()) }

func numberOf(span ptrace.Span, key string) int64 {
	if value, found := span.Attributes().Get(key); found {
		return value.Int()
	}
	return 0
}

func attributeOf(attributes pcommon.Map, key string) string {
	if value, found := attributes.Get(key); found {
		return value.AsString()
	}
	return ""
}

// outline has a line for each event: its id, its kind, and the id of the block that holds it.
func (s spanSet) outline(t *testing.T) (lines []string) {
	t.Helper()
	s.requireWellFormed(t)
	for _, span := range s {
		holder := func(attributes pcommon.Map, span ptrace.Span) string {
			if span.Name() == "events" {
				span = s[span.ParentSpanID()]
			}
			return cmp.Or(attributeOf(attributes, "clpfd.parent.event.id"), attributeOf(span.Attributes(), "clpfd.event.id"))
		}
		if kind := attributeOf(span.Attributes(), "clpfd.block"); kind != "" {
			id := attributeOf(span.Attributes(), "clpfd.event.id")
			lines = append(lines, fmt.Sprintf("%s begin_%s in %s", id, kind, holder(span.Attributes(), s[span.ParentSpanID()])))
		}
		for _, event := range span.Events().All() {
			lines = append(lines, fmt.Sprintf("%s %s in %s", attributeOf(event.Attributes(), "clpfd.event.id"), event.Name(), holder(event.Attributes(), span)))
		}
	}
	return slices.Sorted(slices.Values(lines))
}

// requireWellFormed checks what holds of every export: one root, no orphans, nothing
// dropped, siblings in order, Tempo's limits, and totals that add up.
func (s spanSet) requireWellFormed(t *testing.T) {
	t.Helper()
	if roots := s.named("solve"); len(roots) != 1 {
		t.Fatalf("there are %d roots", len(roots))
	}
	root, children, traces := s.named("solve")[0], map[pcommon.SpanID][]ptrace.Span{}, map[pcommon.TraceID]int{}
	for _, span := range s {
		traces[span.TraceID()] += new(ptrace.ProtoMarshaler).SpanSize(span)
		requireWithinLimits(t, span)
		s.requireLinksToEarlierPrunings(t, span)
		if isPhase := attributeOf(span.Attributes(), "clpfd.phase") != ""; isPhase != (span.ParentSpanID() == root.SpanID()) {
			t.Fatalf("%s is a child of the root or a phase, but not both", span.Name())
		}
		switch parent, hasParent := s[span.ParentSpanID()]; {
		case span.Name() == "solve":
		case span.Name() == "continued":
			if span.Links().Len() != 1 || span.Links().At(0).SpanID() != root.SpanID() || !span.ParentSpanID().IsEmpty() {
				t.Error("a continuation is no root with a link to the first")
			}
		case !hasParent || parent.TraceID() != span.TraceID():
			t.Fatalf("the span %s is an orphan", span.Name())
		case span.StartTimestamp() <= parent.StartTimestamp() || span.EndTimestamp() >= parent.EndTimestamp():
			t.Fatalf("the span %s is not within its parent's time", span.Name())
		case numberOf(span, "clpfd.event.id") > 0:
			children[parent.SpanID()] = append(children[parent.SpanID()], span)
		}
	}
	for _, bytes := range traces {
		if bytes > 4_950_000 {
			t.Errorf("a trace has %d bytes, and Tempo takes 5 MB", bytes)
		}
	}
	for _, siblings := range children {
		slices.SortFunc(siblings, byStart)
		for i := 1; i < len(siblings); i++ {
			if a, b := siblings[i-1], siblings[i]; numberOf(a, "clpfd.event.id") > numberOf(b, "clpfd.event.id") || a.EndTimestamp()/1000 >= b.StartTimestamp()/1000 {
				t.Fatalf("%s and %s are out of order", a.Name(), b.Name())
			}
		}
	}
	for count, block := range map[string]string{"nodes": "node", "postings": "new_ctr", "wakeups": "wake_demon", "prunings": ""} {
		sum := int64(len(s.named(block)))
		for _, span := range s {
			omitted := numberOf(span, "clpfd.omitted."+count)
			sum += omitted + numberOf(span, "clpfd."+count)
			if omitted < 0 {
				t.Fatalf("%s has left out %d %s", span.Name(), omitted, count)
			}
		}
		if total := numberOf(root, "clpfd.total."+count); sum != total {
			t.Errorf("the spans account for %d %s of %d", sum, count, total)
		}
	}
}

func (s spanSet) requireLinksToEarlierPrunings(t *testing.T, span ptrace.Span) {
	t.Helper()
	if span.Name() == "continued" {
		return
	}
	for _, cause := range s.causesOf(span) {
		if span.Name() == "neighbourhood" {
			if cause == (ptrace.Span{}) || numberOf(cause, "clpfd.objective") != numberOf(span, "clpfd.neighbourhood.from") {
				t.Fatal("a neighbourhood links to what is not the solution that it started from")
			}
			continue
		}
		isTarget := cause != (ptrace.Span{}) && (cause.Name() == "prune" || cause.Name() == "learn" || strings.HasPrefix(span.Name(), "conflict"))
		if !isTarget || cause.TraceID() != span.TraceID() || cause.EndTimestamp() >= span.EndTimestamp() {
			t.Fatalf("%s links to what is no earlier pruning or nogood in its trace", span.Name())
		}
	}
}

func (s spanSet) causesOf(span ptrace.Span) (causes []ptrace.Span) {
	for _, link := range span.Links().All() {
		causes = append(causes, s[link.SpanID()])
	}
	return causes
}

// childrenOf returns them in order.
func (s spanSet) childrenOf(parent ptrace.Span) (children []ptrace.Span) {
	for _, span := range s {
		if span.ParentSpanID() == parent.SpanID() {
			children = append(children, span)
		}
	}
	slices.SortFunc(children, byStart)
	return children
}

// around returns the nearest span with an attribute, from span up. It is the zero span if there is none.
func (s spanSet) around(span ptrace.Span, key string) ptrace.Span {
	for span != (ptrace.Span{}) && attributeOf(span.Attributes(), key) == "" {
		span = s[span.ParentSpanID()]
	}
	return span
}

func requireWithinLimits(t *testing.T, span ptrace.Span) {
	t.Helper()
	all := []pcommon.Map{span.Attributes()}
	for _, event := range span.Events().All() {
		all = append(all, event.Attributes())
	}
	for _, attributes := range all {
		for key, value := range attributes.All() {
			if len(value.Str()) >= 2048 {
				t.Fatalf("%s has %d bytes", key, len(value.Str()))
			}
		}
	}
	if span.DroppedEventsCount() > 0 || span.DroppedAttributesCount() > 0 || span.Events().Len() > 128 || span.Links().Len() > 128 {
		t.Fatalf("the span %s has dropped something, or would with the SDK's defaults", span.Name())
	}
}

// tracedOutline is the same outline, and a count of each kind, from solve trace.
func tracedOutline(t *testing.T, args ...string) (lines []string, counts map[blocks.Kind]int) {
	t.Helper()
	trace, _ := solve(t, append([]string{"trace", "--format", "json"}, args...)...)
	open, counts := []string{""}, map[blocks.Kind]int{}
	for e, err := range blocks.ReadJSON(strings.NewReader(trace)) {
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, fmt.Sprintf("%d %s in %s", e.ID, e.Kind, open[len(open)-1]))
		counts[e.Kind]++
		if e.Kind.Opens() != "" {
			open = append(open, fmt.Sprint(e.ID))
		} else if e.Kind.Closes() != "" {
			open = open[:len(open)-1]
		}
	}
	return slices.Sorted(slices.Values(lines)), counts
}

func metricTotal(t *testing.T, path, name string) (total int) {
	t.Helper()
	parser := expfmt.NewTextParser(model.LegacyValidation)
	families, err := parser.TextToMetricFamilies(strings.NewReader(readFile(t, path)))
	if err != nil {
		t.Fatal(err)
	}
	for _, metric := range families[name].GetMetric() {
		total += int(metric.GetCounter().GetValue())
	}
	return total
}
