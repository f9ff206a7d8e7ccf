package explain

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/terminal"
)

// A Diagnosis says why a model has no solution, or that it has one.
type Diagnosis struct {
	Satisfiable bool
	Conflicts   []ConflictSet
	// Complete says that there are no other conflicts. It is only known if more than one was asked for.
	Complete bool
	// Repair is nil unless one was asked for and found.
	Repair *Repair
	// Notes are sentences that a reader needs beside the rest.
	Notes []string
}

// A ConflictSet is constraints that cannot hold together, in the order of the source.
// It is empty if the model fails without any of them.
type ConflictSet struct {
	Constraints []Suspect
	// Minimal says that without any one of them, the rest are proved to have a solution.
	Minimal bool
	// WithProgram says that the program around the constraints takes part in the failure, so they may hold together without it.
	WithProgram bool
	// Branches is how many branches of the program the set covers. It is 1 if the program does not choose.
	Branches int
}

// A Suspect is a constraint of a conflict, as it was first posted.
type Suspect struct {
	blocks.Constraint
	// Branches are those in which it is posted, counted from 1. It is nil for all.
	Branches blocks.Set
}

// A Repair is constraints without which the model has a solution.
type Repair struct {
	Drop []blocks.Constraint
	// Minimal says that none of them can be put back.
	Minimal bool

	selection  selection
	background background
	anyOrder   bool
}

// Options make one run of the model leave the constraints out, and find a solution.
func (r *Repair) Options() fd.Options {
	options := newLedger(r.selection, r.background).options()
	options.AnySolution = r.anyOrder
	return options
}

func (m *member) branches(all int) blocks.Set {
	ranges := make([]blocks.Range, len(m.spans))
	for i, span := range m.spans {
		ranges[i] = blocks.Range{Min: int64(span[0]), Max: int64(cmp.Or(span[1], all))}
	}
	if set := blocks.Normalize(ranges); set.Size() < int64(all) {
		return set
	}
	return nil
}

func bySource(a, b unit) int {
	return cmp.Or(strings.Compare(a.File, b.File), a.Line-b.Line)
}

func isFailure(err error) bool { return errors.Is(err, search.ErrNoSolution) }

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}

func counted(count int, one, many string) string {
	if count == 1 {
		return one
	}
	return fmt.Sprintf(many, count)
}

// String gives each constraint of a conflict on a line that starts with FILE:LINE. No other line starts so.
func (d *Diagnosis) String() string {
	var text strings.Builder
	say := func(format string, args ...any) { text.WriteString(terminal.Safe(fmt.Sprintf(format, args...)) + "\n") }
	if d.Satisfiable {
		say("There is no conflict: the model is satisfiable.")
	}
	for i, set := range d.Conflicts {
		heading := set.heading()
		if i > 0 {
			say("")
		}
		if len(d.Conflicts) > 1 {
			heading = fmt.Sprintf("Conflict %d. %s", i+1, heading)
		}
		say("%s", heading)
		for _, c := range set.Constraints {
			if c.Branches == nil {
				say("%v: %s", c.Origin, describe(&c.Constraint))
			} else {
				say("%v: %s  [in branch %v]", c.Origin, describe(&c.Constraint), c.Branches)
			}
		}
		if set.Branches > 1 {
			say("The program chooses between branches. The answer covers all %d, numbered in the order that they run, and shows each constraint as first posted.", set.Branches)
		}
	}
	if d.Complete {
		say("There is no other conflict.")
	}
	for _, note := range d.Notes {
		say("%s", note)
	}
	if r := d.Repair; r != nil {
		say("")
		say("There is a solution without %s%s:", counted(len(r.Drop), "this constraint", "these %d constraints"), provedMinimal(r.Minimal))
		for _, c := range r.Drop {
			say("  drop %v: %s", c.Origin, describe(&c))
		}
	}
	return text.String()
}

func (s ConflictSet) heading() string {
	if len(s.Constraints) == 0 {
		return "No constraint is to blame: the model fails without any of them."
	}
	if s.WithProgram {
		return "The goal fails with " + counted(len(s.Constraints), "this constraint", "these %d constraints") + provedMinimal(s.Minimal) +
			". The program takes part, by a cut, a test or a delayed goal, so the constraints alone may have a solution:"
	}
	return counted(len(s.Constraints), "This constraint cannot hold in the declared domains", "These %d constraints cannot hold together") + provedMinimal(s.Minimal) + ":"
}

func provedMinimal(minimal bool) string {
	if minimal {
		return ""
	}
	return " (not proved minimal)"
}

type jsonSet struct {
	Minimal     bool          `json:"minimal"`
	WithProgram bool          `json:"with_program,omitempty"`
	Branches    int           `json:"branches,omitempty"`
	Constraints []jsonSuspect `json:"constraints"`
}

type jsonSuspect struct {
	jsonConstraint
	Branches string `json:"branches,omitempty"`
}

// MarshalJSON gives each constraint with its text and origin.
func (d *Diagnosis) MarshalJSON() ([]byte, error) {
	j := struct {
		Format      string    `json:"format"`
		Version     int       `json:"version"`
		Satisfiable bool      `json:"satisfiable"`
		Conflicts   []jsonSet `json:"conflicts"`
		Complete    bool      `json:"complete"`
		Repair      *jsonSet  `json:"repair,omitempty"`
		Notes       []string  `json:"notes,omitempty"`
	}{"demonscope-conflict", jsonVersion, d.Satisfiable, []jsonSet{}, d.Complete, nil, d.Notes}
	for _, set := range d.Conflicts {
		suspects := make([]jsonSuspect, len(set.Constraints))
		for i, c := range set.Constraints {
			suspects[i].jsonConstraint = newJSONConstraint(&c.Constraint)
			if c.Branches != nil {
				suspects[i].Branches = c.Branches.String()
			}
		}
		j.Conflicts = append(j.Conflicts, jsonSet{set.Minimal, set.WithProgram, set.Branches, suspects})
	}
	if d.Repair != nil {
		j.Repair = &jsonSet{Minimal: d.Repair.Minimal}
		for _, c := range d.Repair.Drop {
			j.Repair.Constraints = append(j.Repair.Constraints, jsonSuspect{jsonConstraint: newJSONConstraint(&c)})
		}
	}
	return marshal(j)
}
