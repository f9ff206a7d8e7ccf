package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.opentelemetry.io/collector/pdata/ptrace"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
	"github.com/demonscope/demonscope/internal/tool/observe"
)

func namesOf(spans []ptrace.Span) (names []string) {
	for _, span := range spans {
		names = append(names, span.Name())
	}
	return names
}

func crew(t *testing.T, more ...string) []string {
	t.Helper()
	testenv.MiniZinc(t)
	return slices.Clip(append([]string{"testdata/crew.mzn"}, more...))
}

func TestThePhasesCoverTheRoot(t *testing.T) {
	for want, args := range map[string][]string{
		"compile load post search": crew(t),
		"load post search":         queens("count(7)", "--spans", "all"),
		"load post":                {examples + "explain_me.pl"},
	} {
		spans, _ := exported(t, args...)
		spans.requireWellFormed(t)
		root := spans.named("solve")[0]
		phases, end := spans.childrenOf(root), root.StartTimestamp()
		var gaps int64
		for _, phase := range phases {
			gaps, end = gaps+int64(phase.StartTimestamp()-end), phase.EndTimestamp()
		}
		gaps += int64(root.EndTimestamp() - end)
		if got := strings.Join(namesOf(phases), " "); got != want || gaps > 1000*int64(len(phases)+1) {
			t.Errorf("%q: the phases are %s, and leave out %d ns", args, got, gaps)
		}
	}
}

func TestPostingsStandUnderTheirLineOrName(t *testing.T) {
	for _, budget := range []string{"200", "5000", "all", "summary"} {
		spans, _ := exported(t, crew(t, "--spans", budget, "--span-names", "words", "-n", "1")...)
		post := spans.named("post:")
		if len(post) != 1 {
			t.Fatalf("%s: %d phases are called post", budget, len(post))
		}
		got := namesOf(spans.childrenOf(post[0]))
		for _, want := range []string{
			"line 6: array[Jobs] of var 0..40: start (10 declarations)", "line 8: in order (3 constraints)",
			"line 10: forall(j in Jobs)(start[j] + length[j] <= finish) (10 constraints)",
		} {
			if !slices.Contains(got, want) {
				t.Errorf("%s: %q is not among %q", budget, want, got)
			}
		}
	}
}

func TestManyLinesAndNamesAreMergedAndStillAddUp(t *testing.T) {
	var flat strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&flat, "var 0..9: x%d;\n", i)
	}
	for i := range 2999 {
		fmt.Fprintf(&flat, "constraint int_le(x%d, x%d) :: mzn_constraint_name(\"rule %d\");\n", i, i+1, i)
	}
	spans, _ := exported(t, writeFile(t, "chain.fzn", flat.String()+"solve satisfy;\n"))
	spans.requireWellFormed(t)
	var constraints int64
	for _, line := range spans.named("postings") {
		constraints += numberOf(line, "clpfd.line.constraints")
	}
	if lines := len(spans.named("postings")); constraints != 5999 || lines > 250 {
		t.Errorf("%d lines hold %d constraints", lines, constraints)
	}
}

func TestAShortBudgetGoesToDivesAndNotToDeclarationsOrIdleWakeUps(t *testing.T) {
	spans, _ := exported(t, crew(t)...)
	spans.requireWellFormed(t)
	for _, wakeup := range spans.named("wake_demon") {
		if len(spans.childrenOf(wakeup)) == 0 {
			t.Fatalf("an idle %s has a span", wakeup.Name())
		}
	}
	if slices.Contains(namesOf(spans.named("new_ctr")), "new_ctr in") || len(spans.named("dive")) < 10 {
		t.Errorf("a declaration has a span, or there are only %d dives", len(spans.named("dive")))
	}
}

func TestEachDiveHasTheDecisionsThatLedThere(t *testing.T) {
	twoSearches := "length(L, 3), L ins 1..2, label(L), queens(7, Q), label(Q), fail"
	for _, model := range [][]string{queens("count(9)"), queens(twoSearches)} {
		// From the whole trace, the nodes that are in force at each one.
		trace, _ := solve(t, append([]string{"trace", "--format", "text", "--select", "begin_node or undo"}, model...)...)
		type opened struct {
			event    int
			decision string
		}
		var path []opened
		want := map[int64]string{}
		symbols := strings.NewReplacer(`#\=`, " ≠ ", "#=", " = ", " ", "")
		_, trace, _ = strings.Cut(trace, "\n") // The first line gives the dialect.
		for line := range strings.Lines(trace) {
			var event, node, to int
			if _, err := fmt.Sscanf(line, "%d undo, back to the state after event %d", &event, &to); err == nil {
				path = slices.DeleteFunc(path, func(o opened) bool { return o.event > to })
				continue
			}
			if _, err := fmt.Sscanf(line, "%d node %d,", &event, &node); err != nil {
				t.Fatalf("%q: %v", line, err)
			}
			_, decision, _ := strings.Cut(strings.TrimSpace(line), "try ")
			path = append(path, opened{event, symbols.Replace(decision)})
			for _, o := range path {
				want[int64(node)] += o.decision + "; "
			}
		}

		spans, _ := exported(t, append(model, "--spans", "1500")...)
		spans.requireWellFormed(t)
		for _, dive := range spans.named("dive") {
			got := ""
			for _, row := range spans.childrenOf(dive) {
				if row.Name() == "node" {
					got += symbols.Replace(attributeOf(row.Attributes(), "clpfd.constraint.text")) + "; "
				} else {
					got += attributeOf(row.Attributes(), "clpfd.decisions") + "; "
				}
			}
			if last := numberOf(dive, "clpfd.node"); got != want[last] {
				t.Fatalf("%q: the dive to node %d has %s\nwant %s", model, last, got, want[last])
			}
		}
		if len(spans.named("decisions")) < 5 {
			t.Errorf("%q: only %d lists of decisions", model, len(spans.named("decisions")))
		}
	}
}

func TestWordsChangeOnlyTheNames(t *testing.T) {
	for _, budget := range []string{"5000", "all"} {
		stable, _ := exported(t, examples+"trace_me.pl", "--spans", budget)
		t.Setenv(observe.SpanNamesVariable, "words")
		words, _ := exported(t, examples+"trace_me.pl", "--spans", budget)
		overruled, _ := exported(t, examples+"trace_me.pl", "--spans", budget, "--span-names", "stable")
		t.Setenv(observe.SpanNamesVariable, "")
		named := func(spans spanSet) map[string]string {
			names := map[string]string{}
			for _, span := range spans {
				names[attributeOf(span.Attributes(), "clpfd.event.id")] = span.Name()
			}
			delete(names, "")
			return names
		}
		if got := named(words); len(words) != len(stable) || len(got) != len(named(stable)) || got["50"] != "X ≤ 2" || got["49"] != "prune x because Y cannot be 8" {
			t.Errorf("%s: the names are %q", budget, got)
		}
		if named(overruled)["50"] != "prune" || len(words.named("trace_me.pl")) != 1 {
			t.Errorf("%s: the flag does not overrule the variable, or the root does not name the model", budget)
		}
	}
}

func TestWordsSayWhatHappenedInAModelsOwnTerms(t *testing.T) {
	spans, _ := exported(t, crew(t, "--span-names", "words", "--run-name", "first try")...)
	var names []string
	for _, span := range spans {
		names = append(names, span.Name())
		if attributeOf(span.Attributes(), "clpfd.block") == "prune" && attributeOf(span.Attributes(), "clpfd.constraint.source") == "" {
			t.Fatalf("%s has no source text", span.Name())
		}
	}
	for _, want := range []string{
		`first try \(testdata/crew.mzn\)`, `start\[\d+\] ≥ \d+`, `try start\[\d+\] [=≠] \d+: fails`, `cumulative, line 9`, `in order with j=\d, line 8`,
		`solution 1: objective \d+`, `dive 1, nodes 1 to \d+: finds a solution at depth \d+`, `cost of line 9: .* wake-ups, .* failures, in cumulative.*`,
	} {
		if !slices.ContainsFunc(names, regexp.MustCompile("^"+want+"$").MatchString) {
			t.Errorf("no span is called %s", want)
		}
	}
}

func TestARunIsNamedByWhatMakesItDiffer(t *testing.T) {
	for want, args := range map[string][]string{
		"queens.pl count(4) -r 7": queens("count(4)", "-r", "7", "-s"),
		"queens.mzn -D n=5 -f":    {examples + "queens.mzn", "-D", "n=5", "-f"},
		"mine":                    queens("count(4)", "--run-name", "mine"),
	} {
		testenv.MiniZinc(t)
		spans, stderr := exported(t, args...)
		root := spans.named("solve")[0]
		if got := attributeOf(root.Attributes(), "clpfd.run.name"); got != want || !strings.HasPrefix(stderr, "solve: this run is trace "+root.TraceID().String()) {
			t.Errorf("%q is called %q, and says %s", args, got, stderr)
		}
	}
}

func TestADiveThatIsTooLongToRecordStillListsItsDecisions(t *testing.T) {
	spans, _ := exported(t, queens("queens(120, Q), labeling([ff], Q)")...)
	spans.requireWellFormed(t)
	dive := spans.named("dive")[0]
	rows := spans.childrenOf(dive)
	if last := rows[len(rows)-1]; last.Name() != "decisions" || numberOf(last, "clpfd.node") != numberOf(dive, "clpfd.node") {
		t.Errorf("the first dive ends in %s %v", last.Name(), last.Attributes().AsRaw())
	}
	for _, pruning := range spans.named("prune") {
		if pruning.Events().Len() != 5 {
			t.Fatalf("a pruning has %d events", pruning.Events().Len())
		}
	}
}
