package viewer

import (
	"context"
	"errors"
	"net/url"
	"sync/atomic"
	"time"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

// wishTimeLimit ends the answer to a wish with what is known by then.
const wishTimeLimit = 20 * time.Second

// maxReasoningSteps is how many steps of the reasoning against a wish the page gets, those nearest to the failure first.
const maxReasoningSteps = 60

type wireVerdict struct {
	Possible  bool             `json:"possible"`
	Forbidden bool             `json:"forbidden"`
	Complete  bool             `json:"complete"`
	Conflict  *wireConflict    `json:"conflict,omitempty"`
	Reasoning []wireReasoning  `json:"reasoning,omitempty"`
	Nearest   *wireAlternative `json:"nearest,omitempty"`
	Cheapest  *wireAlternative `json:"cheapest,omitempty"`
	Notes     []string         `json:"notes,omitempty"`
}

// A wireReasoning is one case. Its steps are of another run, so they lead to lines but not to events.
type wireReasoning struct {
	Steps   []wireInference `json:"steps"` // Each after its premises.
	LeftOut int             `json:"leftOut,omitempty"`
}

type wireInference struct {
	Fact       string `json:"fact"`
	Reason     string `json:"reason,omitempty"`
	Constraint string `json:"constraint"`
	IsWished   bool   `json:"isWished,omitempty"`
	wirePlace
}

type wireAlternative struct {
	Changes []wireValueChange `json:"changes"`
	Price   *wirePrice        `json:"price,omitempty"`
	Proved  bool              `json:"proved"`
}

type wireValueChange struct {
	Variable string    `json:"variable"`
	To       wireValue `json:"to"`
	FromText string    `json:"fromText"`
	ToText   string    `json:"toText"`
}

type wirePrice struct {
	Text  string       `json:"text"`
	From  wireValue    `json:"from"`
	To    wireValue    `json:"to"`
	Terms []*wirePrice `json:"terms,omitempty"`
}

func (s *Session) answerWish(ctx context.Context, query url.Values, progress *atomic.Int64) (any, error) {
	if s.options.WhyNot == nil {
		return nil, errors.New("a wish needs the model, which this viewer does not have")
	}
	var near map[string]int64
	if query.Has("apart") {
		near = s.solution.valuesOf(noNode)
	} else if query.Has("node") {
		node, err := s.nodeIn(query)
		if err != nil {
			return nil, err
		}
		if near, err = s.valuesAt(ctx, node, progress); err != nil {
			return nil, err
		}
	}
	limited, release := context.WithTimeout(ctx, wishTimeLimit)
	defer release()
	verdict, err := s.options.WhyNot(limited, query.Get("wish"), near)
	if err != nil {
		return nil, err
	}
	return s.wireVerdict(verdict), nil
}

func (s *Session) wireVerdict(v *explain.Verdict) wireVerdict {
	w := wireVerdict{
		Possible: v.Possible, Forbidden: v.Forbidden, Complete: v.Complete, Notes: v.Notes,
		Nearest: wireAlternativeOf(v.Nearest), Cheapest: wireAlternativeOf(v.Cheapest),
	}
	if d := v.Diagnosis; d != nil && len(d.Conflicts) > 0 {
		w.Conflict = s.wireDiagnosis(d)
	} else if d != nil { // The time has run out before any constraint was blamed.
		w.Notes = append(w.Notes, d.Notes...)
	}
	for _, answer := range v.Reasoning {
		w.Reasoning = append(w.Reasoning, s.wireReasoning(answer))
	}
	return w
}

func (s *Session) wireReasoning(answer *explain.Answer) wireReasoning {
	inferences, seen := []wireInference{}, map[*explain.Step]bool{}
	var add func(steps []*explain.Step)
	add = func(steps []*explain.Step) {
		for _, step := range steps {
			if seen[step] {
				continue
			}
			seen[step] = true
			add(step.Premises)
			inferences = append(inferences, s.wireInference(step))
		}
	}
	add(answer.Steps)
	leftOut := max(len(inferences)-maxReasoningSteps, 0)
	return wireReasoning{inferences[leftOut:], leftOut}
}

func (s *Session) wireInference(step *explain.Step) wireInference {
	w := wireInference{Fact: step.Fact, Reason: clipped(step.Reason, longestText), Constraint: sourceText(step.Constraint)}
	if step.Constraint.Origin.File == wish.File {
		w.IsWished = true
	} else if step.Ground != explain.WipeOut {
		s.sources.mention(step.Constraint.Origin.File)
		w.wirePlace = wordedPlaceOf(step.Constraint)
	}
	return w
}

func wireAlternativeOf(a *explain.Alternative) *wireAlternative {
	if a == nil {
		return nil
	}
	w := &wireAlternative{Changes: []wireValueChange{}, Price: wirePriceOf(a.Cost), Proved: a.Proved}
	for _, c := range a.Changes {
		w.Changes = append(w.Changes, wireValueChange{c.Variable, wireValue(c.To), c.FromText, c.ToText})
	}
	return w
}

func wirePriceOf(cost *explain.Cost) *wirePrice {
	if cost == nil {
		return nil
	}
	w := &wirePrice{Text: cost.Text, From: wireValue(cost.From), To: wireValue(cost.To)}
	for i := range cost.Terms {
		w.Terms = append(w.Terms, wirePriceOf(&cost.Terms[i]))
	}
	return w
}
