package explain

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/tracing/phrase"
)

// ErrNothingLearnt says that the search has no nogood from a node.
var ErrNothingLearnt = errors.New("no nogood is learnt")

// A Lesson is a nogood that a search has learnt from a failure, with the source lines that it follows from.
// No line is in two of its lists.
type Lesson struct {
	// Node is the one that has failed.
	Node int64
	// Nogood is nogood(Facts), which says that the facts cannot all hold.
	Nogood blocks.Term
	// Lines have the constraints that the analysis of that failure has gone through.
	Lines []blocks.Origin
	// Inherited are those of the earlier nogoods that it has used, down to the first.
	Inherited []blocks.Origin
	// Background has narrowed those constraints' variables with no choice in force.
	// An analysis takes such domains for granted, and need not depend on all of them.
	Background []blocks.Origin
	// NeedsBound says that the demand for a better solution is part of that background.
	NeedsBound bool
	// Incomplete says that lines may be missing, since some step was not explained or not recorded.
	Incomplete bool
}

// String gives the nogood in words: "not (x ≥ 3 and y = 2)".
func (l *Lesson) String() string { return phrase.Members(nil).Nogood(l.Nogood) }

// Derive runs a model whose search learns, and returns the derivation of the nogood that comes from a failed node.
func Derive(ctx context.Context, model Model, node int64) (*Answer, error) {
	j := &judge{target: node, awaitsAnalysis: true}
	if _, err := j.run(ctx, model); err != nil {
		return nil, err
	}
	answer := j.history.Derivation()
	switch {
	case answer != nil && answer.Lesson.Node == node:
		answer.When = fmt.Sprintf("at node %d", node)
		return answer, nil
	case j.result != blocks.Failed && answer != nil:
		return nil, fmt.Errorf("%w at node %d, which does not fail; the latest before it is from node %d", ErrNothingLearnt, node, answer.Lesson.Node)
	case j.result != blocks.Failed:
		return nil, fmt.Errorf("%w at node %d, which does not fail", ErrNothingLearnt, node)
	}
	return nil, fmt.Errorf("%w at node %d: either the search does not learn there, or the failure leaves it no choice to change", ErrNothingLearnt, node)
}

// Derivation returns the analysis of the latest conflict, or nil unless that has led to a nogood.
// Its step is the conflict, whose premises lead back to the facts of the nogood.
func (h *History) Derivation() *Answer {
	a := h.analysis
	if a == nil || a.nogood == nil {
		return nil
	}
	answer := &Answer{Holds: true, When: "here", Lesson: h.lessonOf(a.nogood)}
	b := h.newBuilder(answer)
	made, inOrder := map[*implication]*Step{}, []*Step{}
	for _, i := range a.used {
		step := b.stepOfAnalysis(a, i)
		for _, premise := range i.premises {
			step.Premises = append(step.Premises, made[premise])
		}
		made[i], inOrder = step, append(inOrder, step)
	}
	creditUsers(inOrder, nil)
	answer.conclude(conclusionsOf(inOrder))
	if a.guessed {
		answer.Notes = append(answer.Notes, "Some pruning had no explanation that the analysis could use, so the decisions before it stand in for its steps.")
	}
	return answer
}

// conclusionsOf returns the steps that are no other's premise, newest first.
func conclusionsOf(steps []*Step) (conclusions []*Step) {
	isPremise := map[*Step]bool{}
	for _, step := range slices.Backward(steps) {
		if !isPremise[step] {
			conclusions = append(conclusions, step)
		}
		for _, premise := range step.Premises {
			isPremise[premise] = true
		}
	}
	return conclusions
}

func (b *builder) stepOfAnalysis(a *analysis, i *implication) *Step {
	e := i.event
	step := b.place(&action{event: e.ID, node: a.node, posting: b.postingOf(e.Constraint), method: e.Method, rule: e.Rule})
	step.Fact, step.Ground = constraintFails, Inference
	if i.isFact() {
		step.Ground, step.Lesson = Supposition, nil
	} else if step.Lesson != nil {
		step.Fact, step.Ground = nogoodFails, Learnt
	}
	if i.variable.Kind() == blocks.VarTerm {
		step.Variable, step.Values = i.variable, i.removed.Complement()
		step.Fact = blocks.Statement(step.Values, i.variable)
	}
	if len(i.premises) > 0 {
		step.Reason = e.Explanation.Text(e.Constraint.Term)
	}
	return step
}

const (
	constraintFails = "The constraint cannot hold"
	nogoodFails     = "All facts of a nogood hold"
)

// A wordedLesson has the constraint that its steps show.
type wordedLesson struct {
	*Lesson
	constraint *blocks.Constraint
}

func (b *builder) worded(nogood *blocks.Constraint) wordedLesson {
	if _, known := b.lessons[nogood.ID]; !known {
		w := wordedLesson{b.lessonOf(nogood), new(*nogood)}
		w.constraint.Label.Text = w.String()
		b.lessons[nogood.ID] = w
	}
	return b.lessons[nogood.ID]
}

// lessons lists those of an answer's steps, nearest to the claim first.
func (a *Answer) lessons() (lessons []*Lesson) {
	seen, known := map[*Step]bool{}, map[*Lesson]bool{nil: true}
	for work := slices.Clone(a.Steps); len(work) > 0; work = work[1:] {
		step := work[0]
		if !seen[step] {
			seen[step], work = true, append(work, step.Premises...)
		}
		if !known[step.Lesson] {
			known[step.Lesson], lessons = true, append(lessons, step.Lesson)
		}
	}
	return lessons
}

// provenance says where a nogood comes from, without its background.
func (l *Lesson) provenance() string {
	text := fmt.Sprintf("learnt at node %d", l.Node)
	if len(l.Lines) > 0 {
		text += " from " + linesText(l.Lines)
	}
	if len(l.Inherited) > 0 {
		text += ", and through earlier nogoods from " + linesText(l.Inherited)
	}
	return text
}

// linesText names each file once: "a.mzn:3, 7, b.mzn:2".
func linesText(lines []blocks.Origin) string {
	const maxListed = 24
	places := make([]string, len(lines))
	for i, at := range lines {
		places[i] = at.String()
		if i > 0 && at.File == lines[i-1].File {
			places[i] = strconv.Itoa(at.Line)
		}
	}
	return listed(places, maxListed)
}

// backgroundOf says what some nogoods rest on beside their own lines, or returns "".
func backgroundOf(lessons []*Lesson) string {
	var lines []blocks.Origin
	var needsBound, incomplete bool
	for _, l := range lessons {
		lines, needsBound, incomplete = append(lines, l.Background...), needsBound || l.NeedsBound, incomplete || l.Incomplete
	}
	slices.SortFunc(lines, compareLines)
	var sources, sentences []string
	if len(lines) > 0 {
		sources = append(sources, linesText(slices.Compact(lines)))
	}
	if needsBound {
		sources = append(sources, "the demand for a better solution")
	}
	if len(sources) > 0 {
		sentences = append(sentences, "Learning takes for granted the domains that hold with no choice in force. Those also come from "+strings.Join(sources, ", and from ")+".")
	}
	if incomplete {
		sentences = append(sentences, "Further lines may have played a part in the learning, which could not all be traced.")
	}
	return strings.Join(sentences, " ")
}
