package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/terminal"
)

const (
	// maxDepth is how far a tree is indented before it goes on below.
	maxDepth = 14
	// A chain of like steps is folded if that hides at least minFolded of them, and keeps foldMargin at each end.
	minFolded, foldMargin = 4, 3
	// maxAlike is how many lines can take turns in a chain of like steps.
	maxAlike = 4
)

// String gives the answer as an indented tree, with the sentence of each rule below it.
func (a *Answer) String() string {
	t := &tree{shown: map[*Step]int{}, texts: map[*blocks.Constraint]string{}, summaries: map[*Step][]*Step{}}
	t.say("", a.verdict())
	if a.Lesson != nil {
		t.say("", "It is "+a.Lesson.provenance()+".")
		t.say("", "Suppose that all its facts hold:")
	}
	if len(a.Steps) > 0 {
		t.say("", "")
	}
	for _, step := range a.Steps {
		t.drawOrRefer([]*Step{step}, "", "", 0)
	}
	for ; len(t.deferred) > 0; t.deferred = t.deferred[1:] {
		step := t.deferred[0]
		t.say("", "")
		t.lines[t.shown[step]].refersTo = len(t.lines)
		t.draw([]*Step{step}, "", "", 0)
	}
	if len(t.rules) > 0 {
		t.say("", "")
		t.say("", "Rules:")
	}
	for _, rule := range t.rules {
		t.say("  ", rule)
	}
	for _, note := range append(a.notesOnLearning(), a.Notes...) {
		t.say("", "")
		t.say("", note)
	}
	return t.text()
}

// notesOnLearning says what the nogoods of an answer take for granted, and how to go on through them.
func (a *Answer) notesOnLearning() (notes []string) {
	used := a.lessons()
	all := used
	if a.Lesson != nil {
		all = []*Lesson{a.Lesson}
	}
	if background := backgroundOf(all); background != "" {
		notes = append(notes, background)
	}
	if len(used) > 0 {
		notes = append(notes, fmt.Sprintf(`To see how a nogood was derived, ask why with the claim "nogood" at the node where it was learnt, such as %d.`, used[0].Node))
	}
	return notes
}

func (a *Answer) verdict() string {
	name, when := a.Claim.Variable, strings.ToUpper(a.When[:1])+a.When[1:]
	claim, domain := a.Claim.about(a.Subject.Meaning()), a.Subject.ValuesText(a.Domain)
	switch {
	case a.Lesson != nil:
		return fmt.Sprintf("%s, the search learns: %v.", when, a.Lesson)
	case name == "" && a.Holds:
		return when + ", propagation fails."
	case name == "":
		return when + ", the claim does not hold: nothing has failed."
	case !a.Holds:
		return fmt.Sprintf("%s, the claim that %v does not hold: the domain of %s is %v.", when, claim, name, domain)
	case len(a.Domain) == 0:
		return fmt.Sprintf("%s, %v. It has no value left.", when, claim)
	}
	return fmt.Sprintf("%s, %v. Its domain is %v.", when, claim, domain)
}

type tree struct {
	lines     []line
	shown     map[*Step]int // The line of each.
	deferred  []*Step
	rules     []string
	summaries map[*Step][]*Step // By their last premise.
	texts     map[*blocks.Constraint]string
}

type line struct {
	guides, text string
	refersTo     int // Another line, or 0.
}

func (t *tree) say(guides, text string) { t.lines = append(t.lines, line{guides: guides, text: text}) }

// text numbers the lines that others refer to.
func (t *tree) text() string {
	var targets []int
	for _, l := range t.lines {
		if l.refersTo > 0 {
			targets = append(targets, l.refersTo)
		}
	}
	slices.Sort(targets)
	targets = slices.Compact(targets)
	var out strings.Builder
	for i, l := range t.lines {
		if number, isTarget := slices.BinarySearch(targets, i); isTarget {
			l.text = fmt.Sprintf("(%d) %s", number+1, l.text)
		}
		if number, refers := slices.BinarySearch(targets, l.refersTo); refers {
			l.text += fmt.Sprintf("; see (%d)", number+1)
		}
		out.WriteString(l.guides + terminal.Safe(l.text) + "\n")
	}
	return out.String()
}

// draw shows steps that come from one pruning, and what they rest on. The first line
// starts with first, and the others with rest.
func (t *tree) draw(group []*Step, first, rest string, depth int) {
	step := group[0]
	if step.Reason == "" {
		t.say(first, factOf(group))
	} else {
		t.say(first, factOf(group)+", because "+shortened(step.Reason))
	}
	for _, s := range group {
		t.shown[s] = len(t.lines) - 1
	}
	if step.Ground == Supposition {
		t.lines[len(t.lines)-1].text += "  [supposed]"
	} else if step.Ground != WipeOut && step.Ground != summary {
		guide := "   "
		if len(step.Premises) > 0 {
			guide = "│  "
		}
		t.say(rest+guide, t.sourceOf(step))
	}
	t.drawPremises(step, rest, depth+1)
}

func (t *tree) drawPremises(step *Step, guides string, depth int) {
	if chain := t.chainFrom(step); len(chain) >= minFolded+2*foldMargin {
		t.drawChain(chain, guides, depth)
		return
	}
	groups := grouped(t.summarised(step))
	for i, group := range groups {
		first, rest := guides+"├─ ", guides+"│  "
		if i == len(groups)-1 {
			first, rest = guides+"└─ ", guides+"   "
		}
		t.drawOrRefer(group, first, rest, depth)
	}
}

func (t *tree) drawOrRefer(group []*Step, first, rest string, depth int) {
	at, isShown := t.shown[group[0]]
	switch {
	case len(group[0].Premises) == 0 || !isShown && depth < maxDepth:
		t.draw(group, first, rest, depth)
	case isShown:
		t.lines = append(t.lines, line{first, factOf(group), at})
	default:
		for _, step := range group {
			t.shown[step] = len(t.lines)
		}
		t.say(first, factOf(group))
		t.deferred = append(t.deferred, group[0])
	}
}

func grouped(steps []*Step) (groups [][]*Step) {
	for start, i := 0, 1; i <= len(steps); i++ {
		if i == len(steps) || steps[i].Ground == summary || steps[i].Node != steps[start].Node || steps[i].Event != steps[start].Event ||
			steps[i].Ground == Supposition || !slices.Equal(steps[i].Values, steps[start].Values) || !slices.Equal(steps[i].Premises, steps[start].Premises) {
			groups, start = append(groups, steps[start:i]), i
		}
	}
	return groups
}

func factOf(group []*Step) string {
	if len(group) == 1 {
		return shortened(group[0].Fact)
	}
	variables := make([]blocks.Term, len(group))
	for i, step := range group {
		variables[i] = step.Variable
	}
	return shortened(blocks.Statement(group[0].Values, variables...))
}

// sourceOf says where a step comes from, and by which rule.
func (t *tree) sourceOf(step *Step) string {
	c := step.Constraint
	if t.texts[c] == "" {
		t.texts[c] = describe(c)
	}
	if step.Lesson != nil { // The origin of a nogood is only that of the search.
		return fmt.Sprintf("%s  [%s]", t.texts[c], step.Lesson.provenance())
	}
	how := map[Ground]string{
		Declaration: "declared", Given: "given", Decision: fmt.Sprintf("the decision of node %d", step.Node),
		ObjectiveBound: "only a better solution will do", Nogood: "learnt before a restart", CycleMember: "part of the cycle",
		Simplification: "used by the compiler",
	}[step.Ground]
	switch {
	case step.Ground == Inference && step.Method != "":
		how = "rule " + step.Method
		if rule := step.Method + ": " + step.Rule; step.Rule != "" && !slices.Contains(t.rules, rule) {
			t.rules = append(t.rules, rule)
		}
	case how == "" && step.Merged > 0:
		how = fmt.Sprintf("%d steps in one", step.Merged)
	case how == "":
		how = "on posting"
	}
	return fmt.Sprintf("%v: %s  [%s]", c.Origin, t.texts[c], how)
}
