package profile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/wording"
	"github.com/demonscope/demonscope/internal/tracing/phrase"
)

// The demons of the entries for learning, which stand at the line of their search.
const (
	// Nogoods is the demon that stands for the propagation of all nogoods. It is also the constraint of both entries.
	Nogoods = "nogood"
	// Analysis is the demon that stands for analysing conflicts, and for keeping and forgetting nogoods.
	Analysis = "analysis"
)

// nogoodWidth is the most characters of a nogood in the table.
const nogoodWidth = 120

// Learning is what the searches of a run have learnt from their failures.
type Learning struct {
	Conflicts int64 `json:"conflicts"`
	// Nogoods counts those that were learnt, Facts their facts, and Forgotten those that were dropped again.
	Nogoods   int64 `json:"nogoods"`
	Facts     int64 `json:"facts"`
	Forgotten int64 `json:"forgotten"`
	// Lines has those that take part in conflicts, the most frequent first. A conflict counts for each line that it goes through.
	Lines []ConflictLine `json:"lines"`
	// Busiest has the nogoods with the most wake-ups, the busiest first.
	Busiest []Nogood `json:"busiest"`
}

// A ConflictLine is a source line, and how many analyses have gone through its prunings or its failure.
type ConflictLine struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Conflicts int64  `json:"conflicts"`
}

// A Nogood is some facts that cannot all hold.
type Nogood struct {
	Text    string `json:"text"` // As in "not (x ≥ 3 and y = 2)".
	Facts   int    `json:"facts"`
	Node    int64  `json:"node"`    // The one whose failure it comes from.
	Wakeups int64  `json:"wakeups"` // Each has pruned or failed.
}

func learningOf(stats *fd.Stats) *Learning {
	if stats.Conflicts == 0 {
		return nil
	}
	l := &Learning{Conflicts: stats.Conflicts, Nogoods: stats.Nogoods.Count(), Facts: stats.Nogoods.Sum, Forgotten: stats.Forgotten}
	byLine := map[ConflictLine]int64{}
	for _, c := range stats.Counts {
		if c.Conflicts > 0 && c.Demon != Nogoods {
			byLine[ConflictLine{File: c.Origin.File, Line: c.Origin.Line}] += c.Conflicts
		}
	}
	l.Lines = mostFrequentFirst(byLine)
	for _, n := range stats.BusiestNogoods {
		l.Busiest = append(l.Busiest, Nogood{phrase.Members(nil).Nogood(n.Term), len(n.Term.Args()[0].Args()), n.Node, n.Wakeups})
	}
	return l
}

func mostFrequentFirst(byLine map[ConflictLine]int64) (lines []ConflictLine) {
	for line, conflicts := range byLine {
		lines = append(lines, ConflictLine{line.File, line.Line, conflicts})
	}
	slices.SortFunc(lines, func(a, b ConflictLine) int {
		return cmp.Or(cmp.Compare(b.Conflicts, a.Conflicts), cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
	return lines
}

func (p *Profile) conflicts() int64 {
	if p.Learning == nil {
		return 0
	}
	return p.Learning.Conflicts
}

// learningTables has at most limit rows in each, unless that is 0.
func (p *Profile) learningTables(limit int) string {
	l := p.Learning
	if l == nil {
		return ""
	}
	limit = cmp.Or(limit, len(l.Lines)+len(l.Busiest))
	text := "\n" + wording.Counted(l.Conflicts, "conflict") + ", " + wording.Counted(l.Nogoods, "nogood")
	if l.Nogoods > 0 {
		text += fmt.Sprintf(" of %.1f facts on average, %s forgotten", float64(l.Facts)/float64(l.Nogoods), humanize.Comma(l.Forgotten))
	}
	text += ".\n"
	if len(l.Lines) > 0 {
		text += "A conflict counts for each line that its analysis goes through:\n\n" + p.conflictTable(limit).String()
	}
	if len(l.Busiest) == 0 {
		return text
	}
	nogoods := table{numbers: [2]int{0, 3}, rows: [][]string{{"wake-ups", "node", "facts", "nogood"}}}
	for _, n := range l.Busiest[:min(limit, len(l.Busiest))] {
		nogoods.add(humanize.Comma(n.Wakeups), strconv.FormatInt(n.Node, 10), strconv.Itoa(n.Facts), phrase.Clipped(n.Text, nogoodWidth))
	}
	return text + "\nThe nogoods that prune or fail most often, and the nodes where they were learnt:\n\n" + nogoods.String()
}

func (p *Profile) conflictTable(limit int) table {
	lines, t := p.Learning.Lines, table{numbers: [2]int{0, 2}, rows: [][]string{{"conflicts", "share", "line", "constraints"}}}
	for _, line := range lines[:min(limit, len(lines))] {
		at := blocks.Origin{File: line.File, Line: line.Line}
		t.add(humanize.Comma(line.Conflicts), percent(line.Conflicts, p.Learning.Conflicts), at.String(), p.functorsAt(at))
	}
	if len(lines) > limit {
		t.add("", "", fmt.Sprintf("(%d more)", len(lines)-limit))
	}
	return t
}

// functorsAt lists those of a line whose demons have pruned or failed.
func (p *Profile) functorsAt(line blocks.Origin) string {
	var functors []string
	for _, e := range p.Entries {
		if e.Origin == line && e.Prunings+e.Failures > 0 && !e.isSearch() && e.Demon != Posting && e.Demon != Nogoods {
			functors = append(functors, e.Constraint)
		}
	}
	slices.Sort(functors)
	return strings.Join(slices.Compact(functors), ", ")
}
