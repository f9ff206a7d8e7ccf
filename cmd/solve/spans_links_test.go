package main

import (
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"go.opentelemetry.io/collector/pdata/ptrace"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func (s spanSet) isDecision(pruning ptrace.Span) bool {
	posting := s[pruning.ParentSpanID()]
	node := s[posting.ParentSpanID()]
	return node.Name() == "node" && numberOf(posting, "clpfd.event.id") == numberOf(node, "clpfd.event.id")+1
}

// failures are the spans that empty a domain, or hold a fail event.
func (s spanSet) failures() (found []ptrace.Span) {
	for _, span := range s {
		if attributeOf(span.Attributes(), "clpfd.result") == "fail" && attributeOf(span.Attributes(), "clpfd.explanation") != "" {
			found = append(found, span)
		}
	}
	return found
}

// wordsOf has a shell split a suggested command, and drops the program's name.
func wordsOf(t *testing.T, command string) []string {
	t.Helper()
	words, err := exec.Command(testenv.Program(t, "bash", "install bash"), "-c", `printf '%s\0' `+command).Output()
	if err != nil {
		t.Fatalf("%s: %v", command, err)
	}
	return strings.Split(strings.TrimSuffix(string(words), "\x00"), "\x00")[1:]
}

func TestAPruningLinksToThePruningsThatItCites(t *testing.T) {
	for _, budget := range []string{"5000", "all"} {
		// Z loses 1 and 2 by two constraints, and only the first makes W's bound true.
		spans, _ := exported(t, queens("[X,Z,W] ins 1..9, X #> 4, Z #\\= 9, Z #> X, W #> Z", "--spans", budget)...)
		var chain []string
		pruning := slices.MaxFunc(slices.DeleteFunc(spans.named("prune"), func(p ptrace.Span) bool {
			return !strings.HasPrefix(attributeOf(p.Attributes(), "clpfd.domains.text"), "W:")
		}), byStart)
		for causes := []ptrace.Span{pruning}; len(causes) == 1; causes = spans.causesOf(causes[0]) {
			chain = append(chain, attributeOf(causes[0].Attributes(), "clpfd.domains.text"))
		}
		if got := strings.Join(chain, " because "); got != "W: 1..9 → 7..9 because Z: 1..8 → 6..8 because X: 1..9 → 5..9" {
			t.Errorf("%s: the links give %s", budget, got)
		}
	}
}

func TestLinksLeadFromEachFailureToADecision(t *testing.T) {
	for _, model := range [][]string{queens("count(9)"), {examples + "costas.pl", "-g", "count(8)"}} {
		spans, _ := exported(t, model...)
		for _, failure := range spans.failures() {
			work := []ptrace.Span{failure}
			for len(work) > 0 && !spans.isDecision(work[0]) {
				work = append(work[1:], spans.causesOf(work[0])...)
			}
			if len(work) == 0 {
				t.Fatalf("%q: no links lead from %v to a decision", model, failure.Attributes().AsRaw())
			}
		}
		if dives := len(spans.named("dive")); len(spans.failures()) < dives/2 || dives < 10 {
			t.Errorf("%q: %d failures in %d dives", model, len(spans.failures()), dives)
		}
	}
}

// A sample begins in the middle of a run, where it could mistake a later pruning for the cause.
func TestTheLinksOfASampleAreThoseOfTheWholeRun(t *testing.T) {
	for _, model := range [][]string{queens("count(7)"), {examples + "golomb.pl", "-g", "shortest(6)"}, {examples + "magic_square.pl", "-g", "count(3)"}} {
		linksOf := func(budget string) (links map[string][]string, outside map[string]bool) {
			spans, _ := exported(t, append(model, "--spans", budget)...)
			key := func(span ptrace.Span) string {
				node := ""
				if in := spans.around(span, "clpfd.node"); in != (ptrace.Span{}) {
					node = attributeOf(in.Attributes(), "clpfd.node")
				}
				return node + " " + attributeOf(span.Attributes(), "clpfd.constraint.id") + " " + attributeOf(span.Attributes(), "clpfd.domains.text")
			}
			links, outside = map[string][]string{}, map[string]bool{}
			for _, span := range append(spans.named("prune"), spans.failures()...) {
				links[key(span)], outside[key(span)] = nil, attributeOf(span.Attributes(), "clpfd.cause.outside") == "true"
				for _, cause := range spans.causesOf(span) {
					links[key(span)] = append(links[key(span)], key(cause))
				}
			}
			return links, outside
		}
		whole, outsideWhole := linksOf("1000000")
		sampled, outside := linksOf("400")
		var complete, partial int
		for action, causes := range sampled {
			all, known := whole[action]
			// Outside the nodes, the whole run also knows why a constraint was rewritten as it was posted.
			lacks := slices.ContainsFunc(all, func(cause string) bool { return !slices.Contains(causes, cause) && !strings.HasPrefix(cause, " ") })
			if !known || outsideWhole[action] || slices.ContainsFunc(causes, func(cause string) bool { return !slices.Contains(all, cause) }) ||
				lacks && !outside[action] || outside[action] && len(causes) == len(all) {
				t.Fatalf("%q: %s links to %q (outside: %t), and in the whole run to %q", model, action, causes, outside[action], all)
			}
			if outside[action] {
				partial++
			} else if len(causes) > 0 {
				complete++
			}
		}
		if complete == 0 || partial == 0 {
			t.Errorf("%q: %d have all their links, and %d lack some", model, complete, partial)
		}
	}
}

func TestTheCommandForACauseOutsideTheTraceShowsIt(t *testing.T) {
	for _, model := range [][]string{queens("count(8),\n  true", "--queue", "fifo"), crew(t)} {
		spans, _ := exported(t, append(model, "--spans", "600")...)
		outside := slices.DeleteFunc(spans.named("prune"), func(p ptrace.Span) bool { return attributeOf(p.Attributes(), "clpfd.cause.outside") == "" })
		const tried = 5
		for i := range tried {
			pruning := outside[i*(len(outside)-1)/(tried-1)]
			command := attributeOf(pruning.Attributes(), "clpfd.cause.command")
			stdout, _ := solve(t, append(wordsOf(t, command), "--format", "json")...)
			var answer struct {
				Holds bool
				Steps []struct{ Reason string }
			}
			reason := attributeOf(pruning.Attributes(), "clpfd.explanation.text")
			if err := json.Unmarshal([]byte(stdout), &answer); err != nil || !answer.Holds ||
				!slices.ContainsFunc(answer.Steps, func(s struct{ Reason string }) bool { return strings.HasPrefix(s.Reason, reason) }) {
				t.Fatalf("%s does not give the reason %q: %v\n%s", command, reason, err, stdout)
			}
		}
	}
}

func TestAFailureBeforeTheSearchIsShownHoweverLongThePosting(t *testing.T) {
	spans, _ := exported(t, queens("queens(60, [A,B|_]), A #< 3, B #< 3, A #= 1")...)
	spans.requireWellFormed(t)
	failures := spans.failures()
	if len(failures) != 1 || len(spans.causesOf(failures[0])) == 0 || attributeOf(spans.named("solve")[0].Attributes(), "clpfd.spans.truncated") != "true" {
		t.Fatalf("there are %d failures, or no link", len(failures))
	}
	if line := spans.around(failures[0], "clpfd.line.constraints"); !strings.HasSuffix(attributeOf(line.Attributes(), "clpfd.cause.command"), " fail --node 0") {
		t.Errorf("its line has %v", line.Attributes().AsRaw())
	}
}

func TestWhyExportsItsChainAsNestedSpans(t *testing.T) {
	ask := []string{"why", examples + "queens.pl", "-g", "[X,Y,Z,W] ins 1..9, X #> 4, Y #> X, Z #> X, W + 5 #>= Y + Z", "W >= 7", "--span-names", "words"}
	plain, _ := solve(t, ask[:len(ask)-2]...)
	file := writeFile(t, "spans.json", "")
	stdout, _ := solve(t, append(ask, "--otlp-file", file)...)
	spans := spansInFile(t, file)
	var draw func(span ptrace.Span) string
	draw = func(span ptrace.Span) string {
		text, _, _ := strings.Cut(span.Name(), ":")
		for _, cause := range spans.causesOf(span) {
			fact, _, _ := strings.Cut(cause.Name(), ":")
			text += " (see " + fact + ")"
		}
		for _, child := range spans.childrenOf(span) {
			text += " [" + draw(child) + "]"
		}
		return text
	}
	if got := draw(spans.named("explain")[0]); stdout != plain || got != "explain [why W ≥ 7, at the end of the run [W ≥ 7 [Y ≥ 6 [X ≥ 5]] [Z ≥ 6 (see X ≥ 5)]]]" {
		t.Errorf("the spans are %s", got)
	}

	long := []string{"why", examples + "queens.pl", "-g", "length(L, 6001), L ins 1..sup, chain(L, #<)", "L[6001] >= 6001", "--spans"}
	if all, stderr := exported(t, append(long, "all")...); len(all.named("step")) != 6001 {
		t.Errorf("a long chain has %d spans in all: %s", len(all), stderr)
	}
	creep, stderr := exported(t, append(long, "200")...)
	if len(creep) != 200 || !strings.Contains(stderr, "left out the steps") {
		t.Errorf("a long chain has %d spans: %s", len(creep), stderr)
	}
}
