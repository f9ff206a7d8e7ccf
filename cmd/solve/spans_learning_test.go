package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.opentelemetry.io/collector/pdata/ptrace"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/testsupport/testmodels"
)

func textOf(span ptrace.Span, key string) string { return attributeOf(span.Attributes(), "clpfd."+key) }

// lessonsIn returns the learn spans by their nodes.
func (s spanSet) lessonsIn() map[int64]ptrace.Span {
	lessons := map[int64]ptrace.Span{}
	for _, learn := range s.named("learn") {
		lessons[numberOf(learn, "clpfd.node")] = learn
	}
	return lessons
}

// requireLearningLinks returns how many steps link to their pruning, and how many prunings to their nogood.
func (s spanSet) requireLearningLinks(t *testing.T) (steps, prunings int) {
	t.Helper()
	for _, step := range slices.Concat(s.named("conflict"), s.named("resolve"), s.named("minimise")) {
		actions := slices.DeleteFunc(s.causesOf(step), func(cause ptrace.Span) bool { return cause.Name() == "learn" })
		if outside := textOf(step, "cause.command") != ""; outside == (len(actions) == 1) {
			t.Fatalf("%v has %d links to actions", step.Attributes().AsRaw(), len(actions))
		}
		for _, action := range actions {
			node := s.around(action, "clpfd.node")
			if textOf(action, "constraint.id") != textOf(step, "constraint.id") || textOf(node, "node") != textOf(step, "node") ||
				textOf(step, "path") != "" && textOf(action, "result") == "fail" {
				t.Fatalf("%v links to %v", step.Attributes().AsRaw(), action.Attributes().AsRaw())
			}
			steps++
		}
	}
	lessons := s.lessonsIn()
	for _, pruning := range s.named("prune") {
		if textOf(pruning, "method") != "last_fact" {
			continue
		}
		learn, known := lessons[numberOf(pruning, "clpfd.nogood.node")]
		known = known && learn.TraceID() == pruning.TraceID()
		if !strings.HasSuffix(textOf(pruning, "nogood.command"), "--node "+strings.TrimPrefix(textOf(pruning, "constraint.id"), "ctr_nogood_")) ||
			known != slices.Contains(s.causesOf(pruning), learn) {
			t.Fatalf("%v does not lead to its nogood", pruning.Attributes().AsRaw())
		}
		if known {
			prunings++
		}
	}
	return steps, prunings
}

func TestTheSpansOfALearningRunAreItsTrace(t *testing.T) {
	for budget, marks := range map[string]int{"all": 6, "100000": 5} { // The longer ruler takes several traces.
		for _, model := range [][]string{{testmodels.RulerFile(t, marks), "--learn"}, {testmodels.RulerFile(t, marks), "--learn", "-f"}} {
			want, counts := tracedOutline(t, model...)
			spans, _ := exported(t, append(model, "--spans", budget)...)
			if got := spans.outline(t); !slices.Equal(got, want) {
				t.Errorf("%q: the spans hold %d events, and the trace %d", model, len(got), len(want))
			}
			for _, kind := range []blocks.Kind{blocks.Conflict, blocks.Resolve, blocks.Minimise, blocks.Learn, blocks.Backjump} {
				if got := len(spans.named(string(kind))); got != counts[kind] {
					t.Errorf("%q: %d events %s have %d spans", model, counts[kind], kind, got)
				}
			}
			steps, prunings := spans.requireLearningLinks(t)
			if all := counts[blocks.Conflict] + counts[blocks.Resolve] + counts[blocks.Minimise]; prunings == 0 || budget != "all" && steps != all {
				t.Errorf("%q: %d of %d steps have their link, and %d prunings", model, steps, all, prunings)
			}
		}
	}
}

func TestANogoodListsTheLinesOfItsSteps(t *testing.T) {
	model := testmodels.RulerFile(t, 6)
	spans, _ := exported(t, model, "--learn", "--spans", "100000")
	for node, learn := range spans.lessonsIn() {
		var lines []string
		for _, step := range spans.childrenOf(spans[learn.ParentSpanID()]) {
			if line := numberOf(step, "code.line.number"); line > 0 && textOf(step, "nogood.node") == "" {
				lines = append(lines, fmt.Sprint(model, ":", line))
			}
		}
		slices.Sort(lines)
		if got := textOf(learn, "nogood.lines"); got != strings.Join(slices.Compact(lines), "\n") || !strings.HasPrefix(textOf(learn, "nogood.text"), "not (") {
			t.Errorf("node %d teaches %s from %q, and its steps are on %q", node, textOf(learn, "nogood.text"), got, lines)
		}
	}
}

func TestEveryBudgetOfALearningRunAddsUp(t *testing.T) {
	model := testmodels.RulerFile(t, 8)
	for _, search := range [][]string{{"--learn"}, {"--learn", "-f"}} {
		for _, budget := range []int{5, 60, 700, 5000} {
			spans, _ := exported(t, append(search, model, "--spans", fmt.Sprint(budget))...)
			spans.requireWellFormed(t)
			steps, prunings := spans.requireLearningLinks(t)
			if len(spans) > budget || budget >= 700 && (steps == 0 || prunings == 0) {
				t.Errorf("%q: of %d spans for %d, %d steps and %d prunings have links", search, len(spans), budget, steps, prunings)
			}
			for _, analysis := range spans.named("analysis") {
				shown := slices.DeleteFunc(spans.childrenOf(analysis), func(s ptrace.Span) bool { return s.Name() == "learn" })
				if int64(len(shown))+numberOf(analysis, "clpfd.omitted.steps") != numberOf(analysis, "clpfd.analysis.steps") {
					t.Errorf("%v shows %d steps", analysis.Attributes().AsRaw(), len(shown))
				}
			}
			for _, dive := range spans.named("dive") {
				parent := map[int64]int64{}
				for _, node := range spans.childrenOf(dive) {
					if node.Name() == "node" {
						parent[numberOf(node, "clpfd.node")] = numberOf(node, "clpfd.node.parent")
					}
				}
				for node, above := range parent {
					if _, follows := parent[node-1]; follows && above != node-1 {
						t.Errorf("%q: in one dive, node %d is below %d", search, node, above)
					}
				}
			}
		}
	}
}

func TestTheCommandOfANogoodShowsItsAnalysis(t *testing.T) {
	spans, _ := exported(t, testmodels.RulerFile(t, 8), "--learn")
	lessons, prunings := spans.lessonsIn(), spans.named("prune")
	i := slices.IndexFunc(prunings, func(p ptrace.Span) bool {
		_, known := lessons[numberOf(p, "clpfd.nogood.node")]
		return textOf(p, "nogood.node") != "" && !known
	})
	if i < 0 {
		t.Fatal("every nogood has its span")
	}
	replayed, _ := exported(t, wordsOf(t, textOf(prunings[i], "nogood.command"))...)
	replayed.requireWellFormed(t)
	if learnt := replayed.named("learn"); len(learnt) != 1 || textOf(learnt[0], "constraint.id") != textOf(prunings[i], "constraint.id") {
		t.Errorf("%s has %d nogoods", textOf(prunings[i], "nogood.command"), len(learnt))
	}
}

func TestASelectorPicksTheEventsOfLearning(t *testing.T) {
	model := []string{testmodels.RulerFile(t, 6), "--learn"}
	_, counts := tracedOutline(t, model...)
	spans, _ := exported(t, append(model, "--select", "learn")...)
	spans.requireWellFormed(t)
	if learnt := spans.named("learn"); len(learnt) != counts[blocks.Learn] || len(spans.named("resolve")) > 0 || textOf(learnt[0], "nogood.lines") == "" {
		t.Errorf("%d of %d nogoods have spans", len(learnt), counts[blocks.Learn])
	}
}
