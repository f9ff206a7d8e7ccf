package explain

import (
	"bytes"
	"encoding/json"

	"github.com/demonscope/demonscope/blocks"
)

// jsonVersion is that of the answers' JSON. Sets are strings, which keeps large integers whole in JavaScript.
const jsonVersion = 1

type jsonAnswer struct {
	Format   string      `json:"format"`
	Version  int         `json:"version"`
	Claim    string      `json:"claim"`
	Holds    bool        `json:"holds"`
	When     string      `json:"when"`
	Variable string      `json:"variable,omitempty"`
	Domain   string      `json:"domain,omitempty"`
	Because  []int       `json:"because"`
	Steps    []jsonStep  `json:"steps"`
	Notes    []string    `json:"notes,omitempty"`
	Nogood   *jsonLesson `json:"nogood,omitempty"`
}

type jsonLesson struct {
	Text       string     `json:"text"`
	Node       int64      `json:"node"`
	Lines      []jsonLine `json:"lines"`
	Inherited  []jsonLine `json:"inherited"`
	Background []jsonLine `json:"background"`
	NeedsBound bool       `json:"needs_bound"`
	Incomplete bool       `json:"incomplete"`
}

type jsonLine struct {
	File string `json:"file"`
	Line int    `json:"line"`
}

func newJSONLesson(l *Lesson) *jsonLesson {
	if l == nil {
		return nil
	}
	linesOf := func(origins []blocks.Origin) []jsonLine {
		lines := make([]jsonLine, len(origins))
		for i, at := range origins {
			lines[i] = jsonLine{at.File, at.Line}
		}
		return lines
	}
	return &jsonLesson{l.String(), l.Node, linesOf(l.Lines), linesOf(l.Inherited), linesOf(l.Background), l.NeedsBound, l.Incomplete}
}

type jsonStep struct {
	ID         int            `json:"id"`
	Fact       string         `json:"fact"`
	Reason     string         `json:"reason,omitempty"`
	Ground     Ground         `json:"ground"`
	Variable   string         `json:"variable,omitempty"`
	Values     string         `json:"values,omitempty"`
	Constraint jsonConstraint `json:"constraint"`
	Method     string         `json:"method,omitempty"`
	Rule       string         `json:"rule,omitempty"`
	Node       int64          `json:"node"`
	Event      int64          `json:"event"`
	Premises   []int          `json:"premises"`
	Merged     int            `json:"merged,omitempty"`
	Nogood     *jsonLesson    `json:"nogood,omitempty"`
}

type jsonConstraint struct {
	Text     string `json:"text"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Column   int    `json:"column,omitempty"`
	Name     string `json:"name,omitempty"`
	Bindings string `json:"bindings,omitempty"`
	Caller   string `json:"caller,omitempty"`
	Instance string `json:"instance,omitempty"`
}

func newJSONConstraint(c *blocks.Constraint) jsonConstraint {
	j := jsonConstraint{c.Label.Text, c.Origin.File, c.Origin.Line, c.Origin.Column, c.Label.Name, c.Label.Bindings, c.Label.Caller.String(), c.Label.Instance}
	if j.Text == "" {
		j.Text = c.Text()
	}
	return j
}

// MarshalJSON lists each step once, with an id from 1 by which the others refer to it.
func (a *Answer) MarshalJSON() ([]byte, error) {
	var steps []*Step
	ids := map[*Step]int{}
	idsOf := func(premises []*Step) []int {
		found := make([]int, len(premises))
		for i, step := range premises {
			if ids[step] == 0 {
				steps = append(steps, step)
				ids[step] = len(steps)
			}
			found[i] = ids[step]
		}
		return found
	}
	j := jsonAnswer{
		Format: "demonscope-why", Version: jsonVersion, Claim: a.Claim.about(a.Subject.Meaning()), Holds: a.Holds, When: a.When,
		Variable: a.Claim.Variable, Because: idsOf(a.Steps), Steps: []jsonStep{}, Notes: a.Notes, Nogood: newJSONLesson(a.Lesson),
	}
	if j.Variable != "" {
		j.Domain = a.Domain.String()
	}
	constraints := map[*blocks.Constraint]jsonConstraint{}
	for len(j.Steps) < len(steps) {
		s := steps[len(j.Steps)]
		if _, known := constraints[s.Constraint]; !known {
			constraints[s.Constraint] = newJSONConstraint(s.Constraint)
		}
		step := jsonStep{
			ID: ids[s], Fact: s.Fact, Reason: s.Reason, Ground: s.Ground, Constraint: constraints[s.Constraint],
			Method: s.Method, Rule: s.Rule, Node: s.Node, Event: s.Event, Premises: idsOf(s.Premises), Merged: s.Merged, Nogood: newJSONLesson(s.Lesson),
		}
		if s.Variable.Kind() == blocks.VarTerm {
			step.Variable, step.Values = s.Variable.Name(), s.Values.String()
		}
		j.Steps = append(j.Steps, step)
	}
	return marshal(j)
}

// marshal leaves < and > as they are, since constraints are full of them.
func marshal(value any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSpace(text.Bytes()), err
}
