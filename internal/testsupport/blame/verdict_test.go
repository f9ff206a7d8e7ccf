package blame

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
)

// A blame is what an answer holds against a model.
type blame struct {
	*model
	question
	cited   []int // Indexes into the model's lines.
	decided []string
	minimal bool
}

// userVariable matches the variables that both the model and the peer's version of it have.
var userVariable = regexp.MustCompile(`^(x\[\d\]|X\d|[yzpqfgscYZPQFGSC])$`)

// prologName matches the two names that Prolog defines by constraints. Every trial has
// those, but a conflict is minimal without them, so the two notions of minimal differ.
var prologName = regexp.MustCompile(`\b[SC]\b`)

// blameOf says why not, if an answer cannot be checked.
func (s solver) blameOf(m *model, q question, a *answer) (b blame, skipped string) {
	switch {
	case a.lacking != "":
		return b, a.lacking
	case slices.ContainsFunc(a.Notes, func(note string) bool { return strings.Contains(note, "has not settled") }):
		return b, "the answer says that it may lack lines"
	case !q.conflict && !a.Holds:
		return b, "the claim does not hold"
	}
	b = blame{model: m, question: q}
	for _, step := range a.Steps {
		switch {
		case step.Ground != "decision":
			b.cite(s, step.Constraint)
		case userVariable.MatchString(step.Variable):
			b.decided = append(b.decided, s.within(step.Variable, step.Values))
		default:
			return b, "a decision is on a variable that the model has no name for"
		}
	}
	for _, conflict := range a.Conflicts { // A model that is wrongly called satisfiable has no line cited, which the peer refutes.
		b.minimal = conflict.Minimal
		for _, c := range conflict.Constraints {
			b.cite(s, c)
		}
	}
	slices.Sort(b.cited)
	b.cited = slices.Compact(b.cited)
	return b, ""
}

// cite passes over the lines of declarations, which every trial has. A line of a helper counts by its call.
func (b *blame) cite(s solver, c citation) {
	_, first := s.write(b.model)
	caller, _ := strconv.Atoi(strings.TrimPrefix(c.Caller, s.file()+":"))
	outermost := cmp.Or(caller, c.Line)
	if c.File == s.file() && c.Line >= first {
		outermost = c.Line
	}
	for i, l := range b.lines {
		if c.File == s.file() && (outermost == first+i || s.mayCall(l, outermost)) {
			b.cited = append(b.cited, i)
		}
	}
}

// trial has the cited lines but one, or all for -1. A chain is about one branch of a program, and a conflict about all.
func (b blame) trial(l language, without int) trial {
	t := trial{model: b.model, lines: slices.Clone(b.lines), assumed: slices.Clip(b.decided)}
	for i := range t.lines {
		t.lines[i].orNext = t.lines[i].orNext && b.conflict
		if i == without || !slices.Contains(b.cited, i) {
			t.lines[i].phrase = phrase{"true", "true"}
		}
	}
	if b.set != "" {
		t.assumed = append(t.assumed, l.within(l.of(b.variable), complement(b.set)))
	}
	return t
}

func complement(set string) string {
	var parts []blocks.Range
	for _, text := range ranges(set) {
		low, high, _ := strings.Cut(text, "..")
		var r blocks.Range
		_, _ = fmt.Sscan(low+" "+high, &r.Min, &r.Max)
		parts = append(parts, r)
	}
	return blocks.Normalize(parts).Complement().String()
}

// faults returns what is wrong with each blame, or "", after one run of the peer.
func faults(t *testing.T, l language, blames []blame) []string {
	t.Helper()
	type expectation struct {
		blame       int
		satisfiable bool
		otherwise   string
	}
	var trials []trial
	var expected []expectation
	found := make([]string, len(blames))
	for i, b := range blames {
		trials, expected = append(trials, b.trial(l, -1)), append(expected, expectation{i, false, "the cited lines are not enough"})
		whole := !slices.ContainsFunc(b.cited, func(at int) bool { return b.lines[at].divisible || prologName.MatchString(l.of(b.lines[at].phrase)) })
		for _, at := range b.cited {
			if b.lines[at].decoy {
				found[i] = "a decoy is cited"
			} else if b.minimal && whole {
				trials, expected = append(trials, b.trial(l, at)), append(expected, expectation{i, true, "the conflict is not minimal"})
			}
		}
	}
	for i, satisfiable := range l.satisfiable(t, trials) {
		if e := expected[i]; satisfiable != e.satisfiable {
			found[e.blame] = e.otherwise
		}
	}
	return found
}

func (b blame) report(l language, fault string) string {
	text, first := l.write(b.model)
	var cited []int
	for _, at := range b.cited {
		cited = append(cited, first+at)
	}
	return fmt.Sprintf("%s: %q cites the lines %v of\n%s", fault, b.arguments(l), cited, text)
}
