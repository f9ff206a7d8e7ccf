package viewer

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
)

// conflictTimeLimit ends the search for a conflict with the best one so far.
const conflictTimeLimit = 30 * time.Second

// mostInstances is how many constraints a conflict may have before it is shown by lines.
const mostInstances = 12

// A wireMember is a constraint, or a line that stands for some of its instances.
type wireMember struct {
	Text   string   `json:"text"`
	Detail []string `json:"detail,omitempty"`
	wirePlace
}

type wireConflict struct {
	Members []wireMember `json:"members"`
	ByLines bool         `json:"byLines,omitempty"`
	Remarks []string     `json:"remarks,omitempty"`
	Data    []string     `json:"data,omitempty"`
	Domains []string     `json:"domains,omitempty"`
	Minimal bool         `json:"minimal"`
	Repair  *wireRepair  `json:"repair,omitempty"`
	Notes   []string     `json:"notes,omitempty"`
}

type wireRepair struct {
	Drop         []wireMember `json:"drop"`
	Alternatives []wireMember `json:"alternatives,omitempty"`
	Cheapest     bool         `json:"cheapest"`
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

func (s *Session) wireMember(c *blocks.Constraint, detail ...string) wireMember {
	s.sources.mention(c.Origin.File)
	return wireMember{sourceText(c), detail, wordedPlaceOf(c)}
}

func (s *Session) wireDiagnosis(d *explain.Diagnosis) *wireConflict {
	w := &wireConflict{Members: []wireMember{}, Notes: d.Notes, Repair: s.wireRepair(d.Repair)}
	if d.Satisfiable || len(d.Conflicts) == 0 {
		return w
	}
	set := d.Conflicts[0]
	w.Remarks, w.Data, w.Domains, w.Minimal = set.Remarks, set.Data, set.Domains, set.Minimal
	w.ByLines = len(set.Constraints) > mostInstances && 0 < len(set.Lines) && len(set.Lines) < len(set.Constraints)
	if w.ByLines {
		w.Minimal = set.LinesMinimal
		for _, line := range set.Lines {
			w.Members = append(w.Members, s.wireMember(&line.Constraint, instancesOf(line)...))
		}
		return w
	}
	for _, c := range set.Constraints {
		w.Members = append(w.Members, s.wireMember(&c.Constraint, c.Data...))
	}
	return w
}

func instancesOf(line explain.ConflictLine) []string {
	switch {
	case line.Instances < line.Of:
		return []string{fmt.Sprintf("%d of %d instances", line.Instances, line.Of)}
	case line.Of > 1:
		return []string{fmt.Sprintf("all %d instances", line.Of)}
	}
	return nil
}

func (s *Session) wireRepair(r *explain.Repair) *wireRepair {
	if r == nil {
		return nil
	}
	w := &wireRepair{Drop: []wireMember{}, Cheapest: r.Cheapest}
	for _, c := range r.Drop {
		member := s.wireMember(&c)
		for _, move := range r.Moves {
			if move.Constraint == c {
				member.Detail = append(member.Detail, "or move its limit: "+move.String())
			}
		}
		w.Drop = append(w.Drop, member)
	}
	for _, move := range r.Alternatives {
		move.Label.Bindings, move.Label.Instance = "", "" // It is about all instances of the line.
		w.Alternatives = append(w.Alternatives, s.wireMember(&move.Constraint, move.String()))
	}
	return w
}
