package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
	"go.opentelemetry.io/collector/pdata/pcommon"
	"go.opentelemetry.io/collector/pdata/ptrace"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/testenv"
)

type spanSet map[pcommon.SpanID]ptrace.Span

func (s spanSet) add(t *testing.T, otlpJSON []byte) {
	t.Helper()
	traces, err := new(ptrace.JSONUnmarshaler).UnmarshalTraces(otlpJSON)
	if err != nil {
		t.Fatal(err)
	}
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

func spansInJaeger(t *testing.T, jaeger testenv.Jaeger, stderr string) spanSet {
	id := regexp.MustCompile(`trace (\w{32})`).FindStringSubmatch(stderr)
	if id == nil {
		t.Fatalf("no trace id in %q", stderr)
	}
	spans := spanSet{}
	for decoder := json.NewDecoder(bytes.NewReader(jaeger.Trace(t, id[1]))); decoder.More(); {
		var chunk struct{ Result json.RawMessage }
		if err := decoder.Decode(&chunk); err != nil {
			t.Fatal(err)
		}
		spans.add(t, chunk.Result)
	}
	return spans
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
	roots := 0
	for _, span := range s {
		parent, hasParent := s[span.ParentSpanID()]
		block := attributeOf(span.Attributes(), "clpfd.event.id")
		switch {
		case span.ParentSpanID().IsEmpty():
			roots++
		case !hasParent:
			t.Fatalf("the span %s is an orphan", span.Name())
		case span.StartTimestamp() <= parent.StartTimestamp() || span.EndTimestamp() >= parent.EndTimestamp():
			t.Errorf("the span %s is not within its parent's time", span.Name())
		case span.Name() == "events":
			block = attributeOf(parent.Attributes(), "clpfd.event.id")
		default:
			kind := attributeOf(span.Attributes(), "clpfd.block")
			lines = append(lines, fmt.Sprintf("%s begin_%s in %s", block, kind, attributeOf(parent.Attributes(), "clpfd.event.id")))
		}
		for _, event := range span.Events().All() {
			lines = append(lines, fmt.Sprintf("%s %s in %s", attributeOf(event.Attributes(), "clpfd.event.id"), event.Name(), block))
		}
		if span.DroppedEventsCount() > 0 || span.DroppedAttributesCount() > 0 {
			t.Errorf("the span %s has dropped something", span.Name())
		}
	}
	if roots != 1 {
		t.Errorf("there are %d roots", roots)
	}
	return slices.Sorted(slices.Values(lines))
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
		if counts[e.Kind]++; e.Kind.Opens() != "" {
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

func TestJaegerGetsOneSpanForEachBlock(t *testing.T) {
	jaeger := testenv.StartJaeger(t)
	for name, model := range map[string][]string{
		"queens": {examples + "queens.pl", "-g", "count(5)"},
		// Its attributes are at their limit, so a batch of the SDK's is far over the 4 MiB that Jaeger takes.
		"large batches": {examples + "queens.pl", "-g", "length(L, 400), L ins 1..9999, sum(L, #=<, 500)"},
	} {
		metrics := writeFile(t, "run.prom", "")
		_, stderr := solve(t, append([]string{"--otlp", jaeger.OTLP, "--spans", "all", "--metrics-file", metrics}, model...)...)
		spans := spansInJaeger(t, jaeger, stderr)
		want, counts := tracedOutline(t, model...)
		if got := spans.outline(t); !slices.Equal(got, want) {
			t.Errorf("%s: the spans hold %d events, and the trace %d", name, len(got), len(want))
		}
		wakeups, nodes := metricTotal(t, metrics, "clpfd_demon_wakeups_total"), metricTotal(t, metrics, "clpfd_search_nodes_total")
		if wakeups == 0 || wakeups != counts[blocks.BeginWakeDemon] || nodes != counts[blocks.BeginNode] {
			t.Errorf("%s: the metrics have %d wake-ups and %d nodes, and the trace %v", name, wakeups, nodes, counts)
		}
		t.Logf("%s: %d spans, %d events, %d wake-ups", name, len(spans), len(want), wakeups)
	}
}

func TestEventsPastASpansLimitGoToChildSpans(t *testing.T) {
	model, file := []string{examples + "queens.pl", "-g", "X in 1..300, indomain(X), fail"}, writeFile(t, "spans.json", "")
	solve(t, append([]string{"--otlp-file", file}, model...)...)
	spans := spansInFile(t, file)
	want, counts := tracedOutline(t, model...)
	if got := spans.outline(t); !slices.Equal(got, want) || counts[blocks.Undo] < 2*128 {
		t.Errorf("the spans hold %d events, and the trace %d", len(got), len(want))
	}
}

func TestTheBudgetLeavesNoOrphansAndCountsStayExact(t *testing.T) {
	model := []string{examples + "queens.pl", "-g", "count(6)"}
	whole, counts := tracedOutline(t, model...)
	for _, budget := range []int{1, 2, 3, 50, 1000} {
		file, metrics := writeFile(t, "spans.json", ""), writeFile(t, "run.prom", "")
		solve(t, append([]string{"--otlp-file", file, "--spans", fmt.Sprint(budget), "--metrics-file", metrics}, model...)...)
		spans := spansInFile(t, file)
		if len(spans) != budget || metricTotal(t, metrics, "clpfd_demon_wakeups_total") != counts[blocks.BeginWakeDemon] {
			t.Errorf("a budget of %d gives %d spans, and\n%s", budget, len(spans), readFile(t, metrics))
		}
		for _, line := range spans.outline(t) {
			if _, found := slices.BinarySearch(whole, line); !found && !strings.Contains(line, " end_") {
				t.Errorf("with a budget of %d, %q is not in the trace", budget, line)
			}
		}
	}
}

func TestASpanSaysWhyAValueWent(t *testing.T) {
	file := writeFile(t, "spans.json", "")
	solve(t, examples+"trace_me.pl", "--otlp-file", file)
	names, byID := map[string]bool{}, map[string]ptrace.Span{}
	for _, span := range spansInFile(t, file) {
		names[span.Name()], byID[attributeOf(span.Attributes(), "clpfd.event.id")] = true, span
	}
	for _, name := range []string{"solve", "new_ctr all_different", "wake_demon element_3", "method prune_x", "prune", "node"} {
		if !names[name] {
			t.Errorf("%q is not among %q", name, slices.Sorted(maps.Keys(names)))
		}
	}
	for key, want := range map[string]string{
		"clpfd.block": "prune", "clpfd.path": "[1]", "clpfd.domains.text": "X: 1..2,4 → 1..2",
		"clpfd.explanation": "1-[cond(1,[3],notinset([[8|8]]))]", "clpfd.explanation.text": "Y cannot be 8",
		"code.file.path": examples + "trace_me.pl", "code.line.number": "4",
	} {
		if got := attributeOf(byID["50"].Attributes(), key); got != want {
			t.Errorf("%s is %q, want %q", key, got, want)
		}
	}
}

func TestOnlyAFailureThatEndsTheRunIsAnError(t *testing.T) {
	for model, want := range map[string][]string{"queens.pl": nil, "explain_me.pl": {"solve"}} {
		file := writeFile(t, "spans.json", "")
		solve(t, examples+model, "--otlp-file", file)
		var failed []string
		for _, span := range spansInFile(t, file) {
			if span.Status().Code() == ptrace.StatusCodeError {
				failed = append(failed, span.Name())
			}
		}
		if !slices.Equal(failed, want) {
			t.Errorf("%s: these spans have an error: %q", model, failed)
		}
	}
}
