package viewer

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/telemetry/profile"
)

// This file has what is known of a run as a whole: its cost, and why it has no solution.

// conflictTimeLimit ends the search for a conflict with the best one so far.
const conflictTimeLimit = 30 * time.Second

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
		entry := wireEntry{Constraint: e.Constraint, Demon: e.Demon, wirePlace: placeOf(e.Origin, blocks.Label{}), wireCost: costOf(e.Cost)}
		for _, m := range e.Methods {
			entry.Methods = append(entry.Methods, wireMethod{m.Name, costOf(m.Cost)})
		}
		s.sources.mention(e.Origin.File)
		w.Entries = append(w.Entries, entry)
	}
	return w
}

type wireMember struct {
	Text string `json:"text"`
	wirePlace
}

type wireConflict struct {
	Members []wireMember `json:"members"`
	Notes   []string     `json:"notes,omitempty"`
}

// conflict looks for one the first time that it is asked, and keeps it.
func (s *Session) conflict(ctx context.Context) (*wireConflict, error) {
	if s.currentPhase() != unsolvable || s.options.Diagnose == nil {
		return nil, errors.New("only a model without a solution has a conflict")
	}
	s.diagnosing.Lock()
	defer s.diagnosing.Unlock()
	if s.diagnosed != nil {
		return s.diagnosed, nil
	}
	limited, release := context.WithTimeoutCause(ctx, conflictTimeLimit, fmt.Errorf("no conflict was found in %v; solve conflict has no such limit", conflictTimeLimit))
	defer release()
	diagnosis, err := s.options.Diagnose(limited)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if err != nil {
		return nil, err
	}
	s.diagnosed = s.wireDiagnosis(diagnosis)
	return s.diagnosed, nil
}

func (s *Session) wireDiagnosis(d *explain.Diagnosis) *wireConflict {
	w := &wireConflict{Members: []wireMember{}}
	if d.Satisfiable || len(d.Conflicts) == 0 || len(d.Conflicts[0].Constraints) == 0 {
		w.Notes = append([]string{"No constraint is to blame: the model fails without them."}, d.Notes...)
		return w
	}
	set := d.Conflicts[0]
	for _, c := range set.Constraints {
		s.sources.mention(c.Origin.File)
		w.Members = append(w.Members, wireMember{sourceText(&c.Constraint), placeOf(c.Origin, c.Label)})
	}
	if set.Minimal {
		w.Notes = []string{"Without any one of them, the rest have a solution."}
	} else {
		w.Notes = []string{"The set is not proved minimal. solve conflict can take longer over it."}
	}
	w.Notes = append(w.Notes, d.Notes...)
	return w
}
