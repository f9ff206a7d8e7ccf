package explain

import "encoding/json"

// Integers are strings in these, as they are in a chain, which keeps large ones whole in JavaScript.
type (
	jsonAlternative struct {
		Proved    bool         `json:"proved"`
		Changes   []jsonChange `json:"changes"`
		Objective *jsonCost    `json:"objective,omitempty"`
	}
	jsonChange struct {
		Variable string `json:"variable"`
		From     int64  `json:"from,string"`
		To       int64  `json:"to,string"`
		FromText string `json:"from_text"`
		ToText   string `json:"to_text"`
	}
	jsonCost struct {
		Text  string     `json:"text"`
		From  int64      `json:"from,string"`
		To    int64      `json:"to,string"`
		Terms []jsonCost `json:"terms,omitempty"`
	}
)

func newJSONAlternative(a *Alternative) *jsonAlternative {
	if a == nil {
		return nil
	}
	j := &jsonAlternative{Proved: a.Proved, Changes: make([]jsonChange, len(a.Changes))}
	for i, change := range a.Changes {
		j.Changes[i] = jsonChange(change)
	}
	if a.Cost != nil {
		j.Objective = new(newJSONCost(*a.Cost))
	}
	return j
}

func newJSONCost(c Cost) jsonCost {
	j := jsonCost{Text: c.Text, From: c.From, To: c.To}
	for _, term := range c.Terms {
		j.Terms = append(j.Terms, newJSONCost(term))
	}
	return j
}

// MarshalJSON gives "possible" as null if that is not known. The conflict and the reasoning are in their own formats.
func (v *Verdict) MarshalJSON() ([]byte, error) {
	const version = 1
	j := struct {
		Format      string            `json:"format"`
		Version     int               `json:"version"`
		Wish        string            `json:"wish"`
		Possible    *bool             `json:"possible"`
		Complete    bool              `json:"complete"`
		Constraints []json.RawMessage `json:"constraints"`
		Minimal     *bool             `json:"minimal,omitempty"`
		Conflict    json.RawMessage   `json:"conflict,omitempty"`
		Reasoning   []*Answer         `json:"reasoning,omitempty"`
		Nearest     *jsonAlternative  `json:"nearest,omitempty"`
		Cheapest    *jsonAlternative  `json:"cheapest,omitempty"`
		Notes       []string          `json:"notes,omitempty"`
	}{
		Format: "demonscope-why-not", Version: version, Wish: v.Wish, Complete: v.Complete, Constraints: []json.RawMessage{},
		Reasoning: v.Reasoning, Nearest: newJSONAlternative(v.Nearest), Cheapest: newJSONAlternative(v.Cheapest), Notes: v.Notes,
	}
	if v.Possible || v.Forbidden {
		j.Possible = &v.Possible
	}
	if v.Diagnosis == nil {
		return marshal(j)
	}
	// The constraints are read back, so that they are a conflict's whatever it comes to hold.
	var read struct {
		Conflicts []struct{ Constraints []json.RawMessage }
	}
	var err error
	if j.Conflict, err = v.Diagnosis.MarshalJSON(); err != nil {
		return nil, err
	}
	if err := json.Unmarshal(j.Conflict, &read); err != nil {
		return nil, err
	}
	j.Constraints, j.Minimal = append(j.Constraints, read.Conflicts[0].Constraints...), &v.Diagnosis.Conflicts[0].Minimal
	return marshal(j)
}
