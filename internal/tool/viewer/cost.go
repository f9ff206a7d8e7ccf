package viewer

import "github.com/demonscope/demonscope/telemetry/profile"

type wireCost struct {
	Seconds  float64 `json:"seconds"`
	Wakeups  int64   `json:"wakeups"`
	Idle     int64   `json:"idle"`
	Prunings int64   `json:"prunings"`
	Failures int64   `json:"failures"`
}

func costOf(c profile.Cost) wireCost {
	return wireCost{c.Time.Seconds(), c.Wakeups, c.Idle, c.Prunings, c.Failures}
}

type wireMethod struct {
	Name string `json:"name"`
	wireCost
}

type wireEntry struct {
	Constraint string       `json:"constraint"`
	Demon      string       `json:"demon"`
	Methods    []wireMethod `json:"methods,omitempty"`
	wirePlace
	wireCost
}

type wireProfile struct {
	Total   wireCost    `json:"total"`
	Outside float64     `json:"outside"`
	Entries []wireEntry `json:"entries"`
	// Conflicts counts the failures that were analysed, and ConflictLines those that each line has taken part in.
	Conflicts     int64                  `json:"conflicts,omitempty"`
	ConflictLines []profile.ConflictLine `json:"conflictLines,omitempty"`
}

func (s *Session) cost() wireProfile {
	s.mutex.Lock()
	stats := s.stats
	s.mutex.Unlock()
	p := profile.New(s.options.Title, stats)
	w := wireProfile{Total: costOf(p.Total()), Outside: p.Outside.Seconds(), Entries: []wireEntry{}}
	if p.Learning != nil {
		w.Conflicts, w.ConflictLines = p.Learning.Conflicts, p.Learning.Lines
	}
	for _, e := range p.Entries {
		entry := wireEntry{Constraint: e.Constraint, Demon: e.Demon, wirePlace: s.sources.placeOfLine(e.Origin), wireCost: costOf(e.Cost)}
		for _, m := range e.Methods {
			entry.Methods = append(entry.Methods, wireMethod{m.Name, costOf(m.Cost)})
		}
		s.sources.mention(e.Origin.File)
		w.Entries = append(w.Entries, entry)
	}
	return w
}
