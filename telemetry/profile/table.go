package profile

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/base/wording"
)

const (
	// trustedTime is how long a run must be for its samples to say much.
	trustedTime = 100 * time.Millisecond
	// Watching gets a row of its own from one part in shownWatching of a run's time.
	shownWatching = 50
)

// WriteTable prints the costliest entries, at most limit of them unless that is 0,
// each with its methods. One row sums up the others, so every column adds up.
// For a run that learns, the lines behind its conflicts and its busiest nogoods follow.
// For one with several strategies, so does what each has done and found.
func (p *Profile) WriteTable(out io.Writer, limit int) error {
	total := p.Total()
	t := table{numbers: [2]int{0, 6}, rows: [][]string{
		{"time", "share", "wake-ups", "idle", "prunings", "failures", "line", "constraint", "demon and method"},
	}}
	row := func(c Cost, words ...string) {
		wakeups, idle := "", ""
		if c.Wakeups > 0 {
			wakeups, idle = humanize.Comma(c.Wakeups), percent(c.Idle, c.Wakeups)
		}
		t.add(append([]string{milliseconds(c.Time), percent(c.Time, total.Time), wakeups, idle, humanize.Comma(c.Prunings), humanize.Comma(c.Failures)}, words...)...)
	}
	constraints := slices.DeleteFunc(slices.Clone(p.Entries), func(e Entry) bool { return e.isSearch() })
	for _, entries := range [][]Entry{constraints, p.Entries[len(constraints):]} {
		var others Cost
		for i, e := range entries {
			switch {
			case limit > 0 && i >= limit:
				others.add(e.Cost)
				continue
			case len(e.Methods) == 1 && e.rest() == Cost{Wakeups: e.Wakeups, Idle: e.Idle}:
				row(e.Cost, e.Origin.String(), e.Constraint, e.Demon+" "+e.Methods[0].Name)
			default:
				row(e.Cost, e.Origin.String(), e.Constraint, e.Demon)
				for _, m := range e.Methods {
					row(m.Cost, "", "", "  "+m.Name)
				}
			}
			if e.Watching > total.Time/shownWatching {
				row(Cost{Time: e.Watching}, "", "", "  "+watchingName)
			}
		}
		if limit > 0 && len(entries) > limit {
			row(others, fmt.Sprintf("(%d more)", len(entries)-limit))
		}
	}
	t.add(milliseconds(p.Outside), percent(p.Outside, total.Time), "", "", "", "", "("+outsideName+")")
	row(total, "(total)")
	text := fmt.Sprintf("%s\n%s, %s.\n", t, wording.Counted(p.Nodes, "node"), wording.Counted(p.Solutions, "solution"))
	_, err := io.WriteString(out, text+caveat(total.Time)+p.learningTables(limit)+p.strategyTables(limit))
	return err
}

func caveat(shortest time.Duration) string {
	if shortest >= trustedTime {
		return ""
	}
	return "Times are sampled once a millisecond, which says little about so short a run. The counts are exact.\n"
}

func milliseconds(d time.Duration) string {
	return humanize.Comma(d.Round(time.Millisecond).Milliseconds()) + " ms"
}

func percent[T ~int64](part, whole T) string {
	if whole == 0 {
		return ""
	}
	return fmt.Sprintf("%.1f%%", 100*float64(part)/float64(whole))
}

// A table aligns a range of its columns to the right, which text/tabwriter cannot.
type table struct {
	numbers [2]int
	rows    [][]string
}

func (t *table) add(cells ...string) {
	for i := range cells {
		cells[i] = terminal.Safe(cells[i])
	}
	t.rows = append(t.rows, cells)
}

func (t table) String() string {
	widths := make([]int, len(t.rows[0]))
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var text strings.Builder
	for _, row := range t.rows {
		line := ""
		for i, cell := range row {
			if t.numbers[0] <= i && i < t.numbers[1] {
				line += fmt.Sprintf("%*s  ", widths[i], cell)
			} else {
				line += fmt.Sprintf("%-*s  ", widths[i], cell)
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}
