package main

import (
	"maps"
	"slices"
	"testing"

	"go.opentelemetry.io/collector/pdata/ptrace"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

// startJaeger also gives it time to answer on a busy machine.
func startJaeger(t *testing.T) testenv.Jaeger {
	t.Setenv("OTEL_EXPORTER_OTLP_TIMEOUT", "60000")
	return testenv.StartJaeger(t)
}

// exported runs the command with its spans going to a file.
func exported(t *testing.T, args ...string) (spans spanSet, stderr string) {
	t.Helper()
	file := writeFile(t, "spans.json", "")
	_, stderr = solve(t, append(slices.Clip(args), "--otlp-file", file)...)
	return spansInFile(t, file), stderr
}

func TestJaegerGetsOneSpanForEachBlock(t *testing.T) {
	jaeger := startJaeger(t)
	for name, model := range map[string][]string{
		"queens":            {examples + "queens.pl", "-g", "count(5)"},
		"linked traces":     {examples + "queens.pl", "-g", "count(7)"},
		"one long fixpoint": {examples + "queens.pl", "-g", "[X,Y] ins 1..4000, X #< Y, Y #< X"},
		"long attributes":   {examples + "queens.pl", "-g", "length(L, 400), L ins 1..9999, sum(L, #=<, 500)"},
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
	// The root has many undo events, and the node many pushes.
	for _, goal := range []string{"X in 1..300, indomain(X), fail", "length(L, 127), [X|L] ins 1..2, maplist(#\\=(X), L), indomain(X)"} {
		model := []string{examples + "queens.pl", "-g", goal}
		want, _ := tracedOutline(t, model...)
		for _, budget := range []string{"5000", "all"} {
			spans, _ := exported(t, append(model, "--spans", budget)...)
			if got := spans.outline(t); !slices.Equal(got, want) || len(spans.named("events")) == 0 {
				t.Errorf("%s: the spans hold %d events, and the trace %d", goal, len(got), len(want))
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
