package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/base/terminal"
)

// A page gathers lines that are safe to print.
type page struct{ strings.Builder }

func (p *page) say(format string, args ...any) {
	p.WriteString(terminal.Safe(fmt.Sprintf(format, args...)) + "\n")
}

// list wraps entries into a few lines, and counts those that do not fit.
func (p *page) list(heading string, entries []string, mostLines int) {
	const width = 110
	text := heading
	for i, entry := range entries {
		if i > 0 && utf8.RuneCountInString(text+entry) > width {
			if mostLines--; mostLines == 0 {
				text += fmt.Sprintf(" and %d more", len(entries)-i)
				break
			}
			p.say("%s", text)
			text = strings.Repeat(" ", len(heading))
		}
		text += " " + entry + ";"
	}
	if len(entries) > 0 {
		p.say("%s", strings.TrimSuffix(text, ";"))
	}
}

// String gives each constraint of a conflict on a line that starts with FILE:LINE. No other line starts so.
// A large conflict has one such line for all instances of a constraint.
func (d *Diagnosis) String() string { return d.text(false) }

// Detailed is like String, but lists every instance.
func (d *Diagnosis) Detailed() string { return d.text(true) }

func (d *Diagnosis) text(detailed bool) string {
	var p page
	if d.Satisfiable {
		p.say("There is no conflict: the model is satisfiable.")
	}
	for i, set := range d.Conflicts {
		if i > 0 {
			p.say("")
		}
		if len(d.Conflicts) > 1 {
			p.WriteString("Conflict " + strconv.Itoa(i+1) + ". ")
		}
		set.write(&p, detailed)
	}
	if d.Complete {
		p.say("There is no other conflict.")
	}
	for _, note := range d.Notes {
		p.say("%s", note)
	}
	if d.Repair != nil {
		if p.Len() > 0 {
			p.say("")
		}
		p.WriteString(d.Repair.String())
	}
	return p.String()
}

// String is the conflict's part of [Diagnosis.String].
func (s ConflictSet) String() string {
	var p page
	s.write(&p, false)
	return p.String()
}

func (s ConflictSet) write(p *page, detailed bool) {
	const dataLines, domainLines = 4, 2
	data := s.Data
	if detailed || len(s.Constraints) <= few || len(s.Lines) == len(s.Constraints) || len(s.Lines) == 0 || s.Branches > 1 || s.WithProgram {
		s.writeInstances(p)
	} else {
		s.writeLines(p)
		data = s.withElements()
	}
	for _, remark := range s.Remarks {
		p.say("%s", remark)
	}
	p.list("Data:", data, dataLines)
	p.list("Domains:", s.Domains, domainLines)
}

// withElements returns the data with that of the instances, which comes first if it is little, and otherwise before any array's.
func (s ConflictSet) withElements() []string {
	var elements []string
	for _, c := range s.Constraints {
		for _, entry := range c.Data {
			if !slices.Contains(elements, entry) {
				elements = append(elements, entry)
			}
		}
	}
	firstArray := slices.IndexFunc(s.Data, func(entry string) bool { return strings.Contains(entry, "= [") })
	if len(elements) <= few/2 {
		firstArray = 0
	} else if firstArray < 0 {
		firstArray = len(s.Data)
	}
	return slices.Concat(s.Data[:firstArray], elements, s.Data[firstArray:])
}

func (s ConflictSet) writeInstances(p *page) {
	p.say("%s", s.heading())
	for _, c := range s.Constraints {
		marks := keptMark(c.Kept)
		if len(c.Data) > 0 {
			marks += "  [" + shortened(strings.Join(c.Data, ", ")) + "]"
		}
		if c.Branches != nil {
			marks += fmt.Sprintf("  [in branch %v]", c.Branches)
		}
		p.say("%v: %s%s", c.Origin, describe(&c.Constraint), marks)
	}
	if s.Branches > 1 {
		p.say("The program chooses between branches. The answer covers all %d, numbered in the order that they run, and shows each constraint as first posted.", s.Branches)
	}
}

func (s ConflictSet) writeLines(p *page) {
	p.say("%s%s:", counted(len(s.Lines), "This line cannot hold in the declared domains", "These %d lines cannot hold together"), provedMinimal(s.LinesMinimal))
	for _, l := range s.Lines {
		p.say("%v", l)
	}
	if s.LinesMinimal && !s.Minimal {
		p.say("Each line is needed, though perhaps not each of these %d instances.", len(s.Constraints))
	}
}

// String starts with FILE:LINE.
func (l ConflictLine) String() string {
	var count string
	switch {
	case l.Instances < l.Of:
		count = fmt.Sprintf("  [%d of %d instances]", l.Instances, l.Of)
	case l.Of > 1:
		count = fmt.Sprintf("  [all %d instances]", l.Of)
	}
	return fmt.Sprintf("%v: %s%s%s", l.Origin, describe(&l.Constraint), count, keptMark(l.Kept))
}

func keptMark(kept bool) string {
	if kept {
		return "  [kept]"
	}
	return ""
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

// String is the repair's part of [Diagnosis.String].
func (r *Repair) String() string {
	var p page
	proof := provedMinimal(r.Minimal)
	if r.Minimal && !r.Cheapest {
		proof = " (not proved the cheapest)"
	}
	if r.weighted {
		proof = fmt.Sprintf(", at a cost of %d%s", r.Cost, proof)
	}
	p.say("There is a solution without %s%s:", counted(len(r.Drop), "this constraint", "these %d constraints"), proof)
	for _, c := range r.Drop {
		p.say("  drop %v: %s", c.Origin, describe(&c))
		if i := slices.IndexFunc(r.Moves, func(m Move) bool { return m.Constraint == c }); i >= 0 {
			p.say("    or move its limit: %v", r.Moves[i])
		}
	}
	if len(r.Alternatives) > 0 {
		p.say("It is also enough to move %s:", counted(len(r.Alternatives), "this limit for its whole line", "any one of these %d limits, for its whole line"))
	}
	for _, m := range r.Alternatives {
		p.say("  move %v: %s: %v", m.Origin, describe(&m.Constraint), m)
	}
	return p.String()
}

type jsonSet struct {
	Minimal      bool               `json:"minimal"`
	WithProgram  bool               `json:"with_program,omitempty"`
	Branches     int                `json:"branches,omitempty"`
	Constraints  []jsonSuspect      `json:"constraints"`
	LinesMinimal bool               `json:"lines_minimal"`
	Lines        []jsonConflictLine `json:"lines,omitempty"`
	Data         []string           `json:"data,omitempty"`
	Domains      []string           `json:"domains,omitempty"`
	Remarks      []string           `json:"remarks,omitempty"`
}

type jsonSuspect struct {
	jsonConstraint
	Branches string   `json:"branches,omitempty"`
	Kept     bool     `json:"kept,omitempty"`
	Data     []string `json:"data,omitempty"`
}

// A jsonConflictLine does not repeat the text of its constraints.
type jsonConflictLine struct {
	jsonLine
	Column    int    `json:"column,omitempty"`
	Caller    string `json:"caller,omitempty"`
	Instances int    `json:"instances"`
	Of        int    `json:"of"`
}

type jsonRepair struct {
	Minimal      bool             `json:"minimal"`
	Constraints  []jsonConstraint `json:"constraints"`
	Cost         int64            `json:"cost"`
	Cheapest     bool             `json:"cheapest"`
	Moves        []jsonMove       `json:"moves,omitempty"`
	Alternatives []jsonMove       `json:"alternatives,omitempty"`
}

type jsonMove struct {
	Constraint jsonConstraint `json:"constraint"`
	Limit      string         `json:"limit,omitempty"`
	From       int64          `json:"from"`
	To         int64          `json:"to"`
	Relative   bool           `json:"relative,omitempty"`
	Least      bool           `json:"least"`
}

// MarshalJSON gives each constraint with its text and origin.
func (d *Diagnosis) MarshalJSON() ([]byte, error) {
	return marshal(struct {
		Format      string        `json:"format"`
		Version     int           `json:"version"`
		Satisfiable bool          `json:"satisfiable"`
		Conflicts   []ConflictSet `json:"conflicts"`
		Complete    bool          `json:"complete"`
		Repair      *Repair       `json:"repair,omitempty"`
		Notes       []string      `json:"notes,omitempty"`
	}{"demonscope-conflict", jsonVersion, d.Satisfiable, append([]ConflictSet{}, d.Conflicts...), d.Complete, d.Repair, d.Notes})
}

// MarshalJSON gives the conflict's part of [Diagnosis.MarshalJSON].
func (s ConflictSet) MarshalJSON() ([]byte, error) {
	j := jsonSet{s.Minimal, s.WithProgram, s.Branches, make([]jsonSuspect, len(s.Constraints)), s.LinesMinimal, nil, s.Data, s.Domains, s.Remarks}
	for i, c := range s.Constraints {
		j.Constraints[i] = jsonSuspect{jsonConstraint: newJSONConstraint(&c.Constraint), Kept: c.Kept, Data: c.Data}
		if c.Branches != nil {
			j.Constraints[i].Branches = c.Branches.String()
		}
	}
	for _, l := range s.Lines {
		j.Lines = append(j.Lines, jsonConflictLine{jsonLine{l.Origin.File, l.Origin.Line}, l.Origin.Column, l.Label.Caller.String(), l.Instances, l.Of})
	}
	return marshal(j)
}

// MarshalJSON gives the repair's part of [Diagnosis.MarshalJSON].
func (r *Repair) MarshalJSON() ([]byte, error) {
	j := jsonRepair{r.Minimal, nil, r.Cost, r.Cheapest, newJSONMoves(r.Moves), newJSONMoves(r.Alternatives)}
	for _, c := range r.Drop {
		j.Constraints = append(j.Constraints, newJSONConstraint(&c))
	}
	return marshal(j)
}

func newJSONMoves(moves []Move) (all []jsonMove) {
	for _, m := range moves {
		all = append(all, jsonMove{newJSONConstraint(&m.Constraint), m.Limit, m.From, m.To, m.Relative, m.Least})
	}
	return all
}
