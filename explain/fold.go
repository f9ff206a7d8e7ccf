package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// This file keeps a tree short, where steps are many and alike.

// chainFrom returns the steps below one that each have just one premise to go into, for as long as a few lines take turns.
func (t *tree) chainFrom(step *Step) (chain []*Step) {
	var places []blocks.Origin
	for {
		var next *Step
		for _, premise := range step.Premises {
			if _, isShown := t.shown[premise]; len(premise.Premises) == 0 || isShown {
				continue
			} else if next != nil {
				return chain
			}
			next = premise
		}
		if !slices.Contains(places, step.Constraint.Origin) {
			places = append(places, step.Constraint.Origin)
		}
		if next == nil || len(places) > maxAlike || step.Ground == WipeOut || step.Ground == summary || step.Ground == Learnt {
			return chain
		}
		chain, step = append(chain, step), next
	}
}

// drawChain lists the ends of a chain one below the other, and says what lies between. Its first step is drawn already.
func (t *tree) drawChain(chain []*Step, guides string, depth int) {
	last := len(chain) - 1
	for _, step := range chain[1:foldMargin] {
		t.drawLink(step, guides)
	}
	folded := chain[foldMargin : len(chain)-foldMargin]
	text := fmt.Sprintf("… %d more steps like these, by %s", len(folded), placesOf(folded))
	for _, step := range folded {
		t.shown[step] = len(t.lines)
	}
	var beside []*Step
	for i, step := range chain[:last] {
		for _, premise := range step.Premises {
			if premise != chain[i+1] {
				beside = append(beside, premise)
			}
		}
	}
	if len(beside) > 0 {
		text += "; the chain also uses " + placesOf(beside)
	}
	t.say(guides+"┊  ", text)
	for _, step := range chain[len(chain)-foldMargin : last] {
		t.drawLink(step, guides)
	}
	t.draw(chain[last:], guides+"└─ ", guides+"   ", depth)
}

func (t *tree) drawLink(step *Step, guides string) {
	t.shown[step] = len(t.lines)
	t.say(guides+"├─ ", shortened(step.Fact)+", because "+shortened(step.Reason))
	t.say(guides+"│     ", t.sourceOf(step))
}

func placesOf(steps []*Step) string {
	var places []string
	seen := map[string]bool{}
	for _, step := range steps {
		at := step.Constraint.Origin.String()
		if step.Lesson != nil {
			at = "the nogood " + step.Lesson.provenance()
		} else if step.Ground == Supposition {
			at = "what is supposed"
		}
		if !seen[at] {
			seen[at], places = true, append(places, at)
		}
	}
	return strings.Join(places, ", ")
}

// summary is the ground of a step that the tree makes up, to say once what many prunings leave of a variable.
const summary Ground = "summary"

func (t *tree) summarised(step *Step) (premises []*Step) {
	const fewest = 3
	if step.Ground == WipeOut || step.Ground == summary {
		return step.Premises
	}
	byVariable := map[int64][]*Step{}
	for _, premise := range step.Premises {
		byVariable[premise.Variable.ID()] = append(byVariable[premise.Variable.ID()], premise)
	}
	for _, premise := range step.Premises {
		if all := byVariable[premise.Variable.ID()]; len(all) < fewest || premise.Variable.Kind() != blocks.VarTerm {
			premises = append(premises, premise)
		} else if premise == all[len(all)-1] {
			premises = append(premises, t.summaryOf(all))
		}
	}
	return premises
}

func (t *tree) summaryOf(steps []*Step) *Step {
	last := steps[len(steps)-1]
	for _, known := range t.summaries[last] {
		if slices.Equal(known.Premises, steps) {
			return known
		}
	}
	values := last.Values
	for _, step := range steps {
		values = values.Intersect(step.Values)
	}
	made := &Step{Fact: blocks.Statement(values, last.Variable), Ground: summary, Constraint: last.Constraint, Premises: steps}
	t.summaries[last] = append(t.summaries[last], made)
	return made
}
