package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/internal/base/terminal"
)

// The text leaves out what is beyond these, and says so. The JSON has everything.
const (
	maxChangesShown, maxTermsShown = 40, 12
	maxReasoningLines              = 60
)

// String gives each constraint that forbids the wish on a line that starts with FILE:LINE. No other line starts so.
func (v *Verdict) String() string {
	text := &verdictText{}
	switch wished := shortened(v.Wish); {
	case v.Forbidden:
		text.say("No solution grants the wish %s.", wished)
		text.forbidden(v)
	case !v.Possible:
		text.say("The time ran out before it was known whether a solution grants the wish %s.", wished)
	case v.Nearest != nil && len(v.Nearest.Changes) == 0 && (v.Nearest.Cost == nil || v.Nearest.Cost.From == v.Nearest.Cost.To):
		text.say("The solution at hand already grants the wish %s.", wished)
	default:
		text.say("A solution grants the wish %s.", wished)
		text.alternative("The nearest", v.Nearest)
		text.alternative("The cheapest", v.Cheapest)
	}
	notes := v.Notes
	if !v.Complete && (v.Possible || v.Forbidden) {
		notes = append(slices.Clip(notes), "The time ran out, so this is only what was known by then.")
	}
	if len(notes) > 0 {
		text.say("")
	}
	for _, note := range notes {
		text.say("%s", note)
	}
	return text.String()
}

type verdictText struct{ strings.Builder }

func (t *verdictText) say(format string, args ...any) {
	t.WriteString(terminal.Safe(fmt.Sprintf(format, args...)) + "\n")
}

func (t *verdictText) forbidden(v *Verdict) {
	if v.Diagnosis == nil {
		return
	}
	set := v.Diagnosis.Conflicts[0]
	heading, members, _ := strings.Cut(set.String(), "\n")
	t.say("")
	switch {
	case len(set.Constraints) == 0:
		t.say("No constraint is to blame: the wish cannot hold in the declared domains.")
		return
	case set.WithProgram:
		t.say("%s", heading)
	default:
		t.say("%s", strings.NewReplacer("cannot hold together", "forbid it", "cannot hold in the declared domains", "forbids it").Replace(heading))
	}
	t.WriteString(members)
	t.reasoning(v.Reasoning)
	if v.takesSearch && v.Complete {
		t.say("")
		t.say("No short chain of steps shows it: it takes a search over these constraints.")
	}
	if v.Diagnosis.Repair != nil {
		t.say("")
		t.WriteString(v.Diagnosis.Repair.String())
	}
	if len(v.Diagnosis.Notes) > 0 {
		t.say("")
	}
	for _, note := range v.Diagnosis.Notes {
		t.say("%s", note)
	}
}

func (t *verdictText) reasoning(answers []*Answer) {
	var all strings.Builder
	for _, answer := range answers {
		chain, _, _ := strings.Cut(answer.String(), "\nRules:\n")
		all.WriteString("\n" + strings.Replace(chain, ".\n\n", ":\n", 1))
	}
	if lines := strings.Count(all.String(), "\n"); lines > maxReasoningLines {
		t.say("")
		t.say("Propagation shows it without a long search, but in %d lines, which only the JSON has.", lines)
	} else {
		t.WriteString(all.String())
	}
}

func (t *verdictText) alternative(title string, a *Alternative) {
	if a == nil {
		return
	}
	if !a.Proved {
		title += " found so far"
	}
	t.say("")
	if len(a.Changes) == 0 {
		t.say("%s changes only the objective.", title)
	} else {
		t.say("%s changes %s:", title, counted(len(a.Changes), "1 value", "%d values"))
	}
	for _, c := range a.Changes[:min(len(a.Changes), maxChangesShown)] {
		t.say("  %s: %s → %s", c.Variable, c.FromText, c.ToText)
	}
	if more := len(a.Changes) - maxChangesShown; more > 0 {
		t.say("  and %d more", more)
	}
	if a.Cost != nil {
		t.cost(*a.Cost)
	}
}

func (t *verdictText) cost(c Cost) {
	subject := "The objective"
	if c.Text != "" && c.Text != "objective" && len(c.Text) <= maxWidth/2 {
		subject += ", " + c.Text + ","
	}
	if c.From == c.To {
		t.say("%s stays at %d.", subject, c.From)
	} else {
		t.say("%s goes from %d to %d (%+d).", subject, c.From, c.To, c.To-c.From)
	}
	t.terms(c.Terms, "  ")
}

// terms shows the greatest differences if there are many.
func (t *verdictText) terms(terms []Cost, indent string) {
	var others []Cost
	if len(terms) > maxTermsShown {
		size := func(c Cost) int64 { return max(c.To-c.From, c.From-c.To) }
		terms = slices.SortedStableFunc(slices.Values(terms), func(a, b Cost) int { return cmp.Compare(size(b), size(a)) })
		terms, others = terms[:maxTermsShown-1], terms[maxTermsShown-1:]
	}
	for _, c := range terms {
		t.say("%s%+d  %s: %d → %d", indent, c.To-c.From, shortened(c.Text), c.From, c.To)
		t.terms(c.Terms, indent+"    ")
	}
	var rest int64
	for _, c := range others {
		rest += c.To - c.From
	}
	if len(others) > 0 {
		t.say("%s%+d  from %d more terms", indent, rest, len(others))
	}
}
