package telemetry

import (
	"cmp"
	"fmt"
	"math"

	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
)

// maxStepDepth is where a chain goes on beside itself, since a viewer indents each level.
const maxStepDepth = 30

// Explain adds the chain behind an answer to the run's phase: a span for the claim, and below each
// step those that it rests on. A step that several need has one span, which the others link to.
// If the budget is short, it keeps the steps that are nearest to the claim.
func (r *Run) Explain(answer *explain.Answer) {
	s := r.spans
	if s == nil || s.ended || s.Summary {
		return
	}
	if s.Budget < 0 {
		s.room = size{math.MaxInt, math.MaxInt}
	}
	if s.phase == nil {
		s.enter("explain")
	}
	top := &draft{name: s.name("claim", func() string { return s.claimWords(answer) }), attributes: []attribute.KeyValue{
		text("clpfd.text", s.claimWords(answer)), attribute.Bool("clpfd.claim.holds", answer.Holds),
	}}
	for i, note := range answer.Notes[:min(len(answer.Notes), maxSpanEvents)] {
		top.events = append(top.events, event{name: "note", attributes: []attribute.KeyValue{text("clpfd.text", note)}})
		s.room.bytes -= eventSize("note", top.events[i].attributes).bytes
	}
	if !s.phase.hasSpan() || !s.room.take(top.size()) {
		s.omittedSteps = true
		return
	}
	s.draftSteps(top, answer.Steps)
	top.parent = s.phase.draft
	s.clock.now()
	s.layOut(top)
	defer s.flushing(s.TracerProvider)()
	s.send(top)
	s.flush = nil
}

func (s *spans) draftSteps(top *draft, steps []*explain.Step) {
	type need struct {
		by    *draft
		steps []*explain.Step
		depth int
	}
	drafts := map[*explain.Step]*draft{}
	for work := []need{{top, steps, 0}}; len(work) > 0; work = work[1:] {
		n, cut := work[0], false
		for _, step := range n.steps {
			d := drafts[step]
			if d == nil && !s.omittedSteps {
				d = s.stepDraft(step)
				if s.room.take(d.size().plus(size{0, closingBytes + min(len(step.Premises), maxLinks)*linkBytes})) {
					holder, depth := n.by, n.depth+1
					if depth > maxStepDepth {
						holder, depth = top, 1
					}
					holder.adopt(d)
					drafts[step], work = d, append(work, need{d, step.Premises, depth})
				} else {
					d, s.omittedSteps = nil, true
				}
			}
			switch {
			case d == nil || d.parent != n.by && len(n.by.links) == maxLinks:
				cut = true
			case d.parent != n.by:
				n.by.links = append(n.by.links, d)
			}
		}
		if cut {
			n.by.attributes = append(n.by.attributes, attribute.Bool("clpfd.cause.outside", true))
		}
	}
}

// layOut gives made-up times, so that the rows keep their order and each bar holds those below it.
func (s *spans) layOut(d *draft) {
	d.start = s.clock.skip()
	for i := range d.events {
		d.events[i].at = s.clock.skip()
	}
	for _, child := range d.children {
		s.layOut(child)
	}
	d.end = s.clock.skip()
}

func (w *writer) stepDraft(step *explain.Step) *draft {
	c := step.Constraint
	attributes := append(originAttributes(c.Origin),
		text("clpfd.text", step.Fact), attribute.String("clpfd.step.ground", string(step.Ground)), attribute.Int64("clpfd.node", step.Node))
	attributes = appendText(attributes, "clpfd.explanation.text", step.Reason, maxAttributeBytes)
	attributes = appendText(attributes, "clpfd.rule", step.Rule, maxAttributeBytes)
	attributes = appendText(attributes, "clpfd.method", step.Method, briefBytes)
	attributes = appendText(attributes, "clpfd.constraint.text", w.briefOf(c).text, briefBytes)
	attributes = appendText(attributes, "clpfd.constraint.source", w.briefOf(c).source, briefBytes)
	attributes = appendText(attributes, "clpfd.constraint.name", c.Label.Name, briefBytes)
	attributes = appendText(attributes, "clpfd.constraint.bindings", c.Label.Bindings, briefBytes)
	return &draft{name: w.name("step "+string(step.Ground), func() string { return w.stepWords(step) }), attributes: attributes}
}

func (w *writer) stepWords(step *explain.Step) string {
	fact := "fails"
	if step.Variable.Kind() == blocks.VarTerm {
		fact = w.members().Of(step.Variable, step.Values)
	}
	switch step.Ground {
	case explain.WipeOut:
		return clipped(step.Variable.Name(), subjectWidth) + " has no value left"
	case explain.Decision:
		return fmt.Sprintf("%s: decided at node %d", fact, step.Node)
	case explain.ObjectiveBound:
		return fact + ": only a better solution will do"
	case explain.CycleMember:
		return "in the cycle: " + w.locatedWords(step.Constraint)
	case explain.Nogood:
		return fact + ": learnt before a restart"
	case explain.Learnt:
		return fmt.Sprintf("%s: by the nogood of node %d", fact, step.Lesson.Node)
	case explain.Supposition:
		return fact + ": supposed"
	case explain.Declaration:
		return located(fact+": declared", step.Constraint.Origin)
	}
	return fact + ": by " + w.locatedWords(step.Constraint)
}

func (w *writer) claimWords(answer *explain.Answer) string {
	claim := "propagation fails"
	if answer.Claim.Variable != "" {
		subject := blocks.Variable(0, answer.Claim.Variable)
		subject.SetMeaning(answer.Subject.Meaning())
		claim = w.members().Of(subject, answer.Claim.Values)
	}
	if !answer.Holds {
		return fmt.Sprintf("%s: does not hold %s", claim, cmp.Or(answer.When, "here"))
	}
	return fmt.Sprintf("why %s, %s", claim, cmp.Or(answer.When, "here"))
}
