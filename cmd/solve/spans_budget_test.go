package main

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.opentelemetry.io/collector/pdata/pcommon"
	"go.opentelemetry.io/collector/pdata/ptrace"

	"github.com/demonscope/demonscope/blocks"
)

func queens(goal string, more ...string) []string {
	return slices.Clip(append([]string{examples + "queens.pl", "-g", goal}, more...))
}

func TestALongSearchAndAnEndlessFixpointFitInJaeger(t *testing.T) {
	jaeger := startJaeger(t)
	for _, model := range [][]string{queens("count(12)"), {"testdata/traps.pl", "-g", "creep", "-t", "1000"}} {
		stdout, stderr := solve(t, append(model, "--otlp", jaeger.OTLP, "-s")...)
		spans := spansInJaeger(t, jaeger, stderr)
		spans.requireWellFormed(t)
		root := spans.named("solve")[0]
		wakeups := numberOf(root, "clpfd.total.wakeups")
		if len(spans) > 5000 || len(spans) < 3000 || !strings.Contains(stdout, fmt.Sprintf("propagations=%d\n", wakeups)) || !strings.Contains(stderr, fmt.Sprint(len(spans), " spans")) {
			t.Errorf("%q gives %d spans and counts %d wake-ups:\n%s%s", model, len(spans), wakeups, stdout, stderr)
		}
		t.Logf("%q: %d spans for %d wake-ups", model, len(spans), wakeups)
	}
}

func TestARunThatJustFitsIsWhole(t *testing.T) {
	want, _ := tracedOutline(t, queens("count(6)")...)
	all, _ := exported(t, queens("count(6)", "--spans", "all")...)
	maps.DeleteFunc(all, func(_ pcommon.SpanID, span ptrace.Span) bool { return span.Name() == "progress" }) // On a slow machine.
	if spans, stderr := exported(t, queens("count(6)", "--spans", fmt.Sprint(len(all)))...); !slices.Equal(spans.outline(t), want) || strings.Contains(stderr, "left out") {
		t.Errorf("a budget of %d gives %d spans: %s", len(all), len(spans), stderr)
	}
	if spans, stderr := exported(t, queens("count(6)", "--spans", fmt.Sprint(len(all)-1))...); len(spans) >= len(all) || !strings.Contains(stderr, "left out") {
		t.Errorf("a budget of %d gives %d spans: %s", len(all)-1, len(spans), stderr)
	}
}

func TestEveryBudgetIsKeptAndItsTotalsAddUp(t *testing.T) {
	for _, model := range [][]string{
		queens("count(8)"),
		queens("queens(40, Q), labeling([ff], Q)"),
		queens("length(L, 500), L ins 0..9, sum(L, #=, 2000), label(L)"),
		queens("[X,Y] ins 1..60000, B #<==> (X #< Y), B #<==> (Y #< X), labeling([down], [B])"),
		{examples + "golomb.pl", "-g", "shortest(6)"},
	} {
		for _, budget := range []int{1, 2, 7, 50, 1000} {
			spans, _ := exported(t, append(model, "--spans", fmt.Sprint(budget))...)
			spans.requireWellFormed(t)
			if len(spans) > budget || len(spans) < budget/3 {
				t.Errorf("%q: a budget of %d gives %d spans", model, budget, len(spans))
			}
		}
	}
}

func TestLongAttributesFillATraceBeforeTheBudgetDoes(t *testing.T) {
	spans, _ := exported(t, queens("length(L, 300), L ins 1..9999, sum(L, #=<, 5000), sum(L, #=<, 3000), sum(L, #=<, 500)")...)
	spans.requireWellFormed(t)
	if len(spans) > 900 || attributeOf(spans.named("solve")[0].Attributes(), "clpfd.spans.truncated") != "true" {
		t.Errorf("all %d spans are there", len(spans))
	}
	if text := attributeOf(spans.named("new_ctr")[0].Attributes(), "clpfd.constraint"); !strings.HasSuffix(text, "(shortened)") || len(text) < 2000 {
		t.Errorf("the constraint is %s", text)
	}
}

func TestTheBudgetChoosesAcrossTheSearch(t *testing.T) {
	spans, stderr := exported(t, queens("count(10)")...)
	root := spans.named("solve")[0]
	var kept []int64
	for _, node := range spans.named("node") {
		kept = append(kept, numberOf(node, "clpfd.node"))
	}
	nodes := numberOf(root, "clpfd.total.nodes")
	for i, node := range append(kept, nodes)[1:] {
		if gap := node - kept[i]; gap > nodes/10 || i < 6 && gap != 1 || gap < 0 { // The first dive has seven nodes.
			t.Fatalf("of %d nodes, these are kept: %v", nodes, kept)
		}
	}
	solutions := spans.named("solution")
	if first, last := solutions[0], solutions[len(solutions)-1]; numberOf(first, "clpfd.solution") != 1 || numberOf(last, "clpfd.solution") != 724 {
		t.Errorf("the solutions go from %v to %v", first.Attributes().AsRaw(), last.Attributes().AsRaw())
	}

	// What the summaries say of a node is what its replay shows.
	replay := func(node int64) spanSet {
		spans, _ := exported(t, queens("count(10)", "--node", fmt.Sprint(node))...)
		return spans
	}
	if node := replay(numberOf(solutions[30], "clpfd.node")).named("node"); len(node) != 1 || attributeOf(node[0].Attributes(), "clpfd.result") != "solution" {
		t.Errorf("a solution's node is not one")
	}
	command := attributeOf(root.Attributes(), "clpfd.spans.command")
	suggested := regexp.MustCompile(`queens.pl -g 'count\(10\)' .*--node (\d+)$`).FindStringSubmatch(command)
	if suggested == nil || !strings.Contains(stderr, command) {
		t.Fatalf("the root suggests %q", command)
	}
	for _, costly := range spans.named("costly_node") {
		node, wakeups := numberOf(costly, "clpfd.node"), numberOf(costly, "clpfd.cost.wakeups")
		if numberOf(costly, "clpfd.cost.rank") == 1 && (fmt.Sprint(node) != suggested[1] || len(replay(node).named("wake_demon")) != int(wakeups)) {
			t.Errorf("the costliest is node %d, with %d wake-ups", node, wakeups)
		}
	}
}

func TestTheCostliestNodesAreTheCostliest(t *testing.T) {
	trace, _ := solve(t, append([]string{"trace"}, queens("count(8)")...)...)
	var want, got []int64
	for _, node := range strings.Split(trace, "\nbegin_node")[1:] {
		want = append(want, int64(strings.Count(node, "begin_wake_demon")))
	}
	spans, _ := exported(t, queens("count(8)")...)
	for _, costly := range spans.named("costly_node") {
		got = append(got, numberOf(costly, "clpfd.cost.wakeups"))
	}
	slices.Sort(want)
	if !slices.Equal(slices.Sorted(slices.Values(got)), want[len(want)-20:]) {
		t.Errorf("the summaries have %v wake-ups, want %v", got, want[len(want)-20:])
	}
}

func TestALargePostingPhaseIsSummedUpByLine(t *testing.T) {
	spans, _ := exported(t, queens("queens(100, Q), labeling([ff], Q)")...)
	spans.requireWellFormed(t)
	constraints := map[int64]int64{}
	for _, line := range spans.named("postings") {
		constraints[numberOf(line, "code.line.number")] += numberOf(line, "clpfd.constraints")
	}
	for _, posting := range spans.named("new_ctr") {
		if strings.HasPrefix(spans[posting.ParentSpanID()].Name(), "postings") {
			constraints[numberOf(posting, "code.line.number")]++
		}
	}
	if got := fmt.Sprint(constraints); got != "map[12:1 22:4950 23:4950 24:4950]" || numberOf(spans.named("node")[0], "clpfd.node") != 1 {
		t.Errorf("the lines have these constraints: %s", got)
	}
}

func TestSpansOfOneNodeAreItsTrace(t *testing.T) {
	for _, node := range []string{"0", "1", "701"} {
		want, counts := tracedOutline(t, queens("count(9)", "--node", node)...)
		spans, _ := exported(t, queens("count(9)", "--node", node)...)
		if got := spans.outline(t); !slices.Equal(got, want) || counts[blocks.BeginWakeDemon] == 0 {
			t.Errorf("node %s: the spans hold %d events, and the trace %d", node, len(got), len(want))
		}
	}
}

func TestASelectorPicksTheSameEventsForSpansAsForText(t *testing.T) {
	for _, selector := range []string{"prune and variable('Rows[3]')", "block(method) and 300..900", "end_node", "line(23) and begin_wake_demon", "60000..60040"} {
		trace, _ := solve(t, append([]string{"trace", "--format", "text"}, queens("count(8)", "--select", selector)...)...)
		var want []string
		_, trace, _ = strings.Cut(trace, "\n") // The first line gives the dialect.
		for line := range strings.Lines(trace) {
			want = append(want, strings.Fields(line)[0])
		}
		for _, budget := range []string{"10000", "all"} {
			spans, _ := exported(t, queens("count(8)", "--select", selector, "--spans", budget)...)
			spans.requireWellFormed(t)
			var got []string
			for _, span := range spans {
				if id := attributeOf(span.Attributes(), "clpfd.event.id"); id != "" && attributeOf(span.Attributes(), "clpfd.context") == "" {
					got = append(got, id)
				}
				for _, event := range span.Events().All() {
					got = append(got, attributeOf(event.Attributes(), "clpfd.event.id"))
				}
			}
			slices.Sort(want)
			if len(want) == 0 || !slices.Equal(slices.Sorted(slices.Values(got)), want) {
				t.Errorf("%s: the spans hold %d events, and the trace %d", selector, len(got), len(want))
			}
		}
	}
}

func TestTheBudgetHoldsBesideAPrintedTrace(t *testing.T) {
	alone, _ := exported(t, queens("count(8)", "--spans", "500")...)
	beside, _ := exported(t, append([]string{"trace"}, queens("count(8)", "--spans", "500")...)...)
	beside.requireWellFormed(t)
	if len(beside.named("node")) != len(alone.named("node")) {
		t.Errorf("%d nodes are kept, and %d without the trace", len(beside.named("node")), len(alone.named("node")))
	}
}
