package profile

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// A change is one functor's cost in the earlier run and in the later one.
type change struct {
	constraint string
	costs      [2]Cost
	lines      []int
}

// work is the exact part of a cost.
func (c Cost) work() Cost {
	c.Time = 0
	return c
}

func (c change) sameWork() bool { return c.costs[0].work() == c.costs[1].work() }

// A tally is one of the counts of two runs.
type tally struct {
	name    string
	was, is int64
}

func talliesOf(before, now *Profile) []tally {
	was, is := before.Total(), now.Total()
	tallies := []tally{
		{"nodes", before.Nodes, now.Nodes}, {"failures", was.Failures, is.Failures}, {"wake-ups", was.Wakeups, is.Wakeups},
		{"prunings", was.Prunings, is.Prunings}, {"solutions", before.Solutions, now.Solutions},
	}
	if before.conflicts()+now.conflicts() > 0 {
		tallies = append(tallies, tally{"conflicts", before.conflicts(), now.conflicts()})
	}
	return tallies
}

// WriteComparison prints how this run differs from an earlier one: in all, and for
// at most limit constraints unless that is 0. They are matched by functor, so the
// model may have been edited or renamed in between. It closes with the change in
// work, which is exact, and apart from that the change in time, which may be noise.
func (p *Profile) WriteComparison(out io.Writer, before *Profile, limit int) error {
	was, is := before.Total(), p.Total()
	totals := table{numbers: [2]int{1, 4}, rows: [][]string{{"", "before", "now", "ratio"}}}
	for _, t := range talliesOf(before, p) {
		totals.add(t.name, humanize.Comma(t.was), humanize.Comma(t.is), ratio(t.was, t.is))
	}
	totals.add("time", milliseconds(was.Time), milliseconds(is.Time), ratio(int64(was.Time), int64(is.Time)))

	parts := table{numbers: [2]int{0, 7}, rows: [][]string{
		{"change", "time before", "now", "wake-ups before", "now", "failures before", "now", "constraint", "lines", "work"},
	}}
	row := func(c change, work string) {
		was, is := c.costs[0], c.costs[1]
		difference := milliseconds(is.Time - was.Time)
		if is.Time-was.Time >= time.Millisecond/2 {
			difference = "+" + difference
		}
		parts.add(difference, milliseconds(was.Time), milliseconds(is.Time), humanize.Comma(was.Wakeups), humanize.Comma(is.Wakeups),
			humanize.Comma(was.Failures), humanize.Comma(is.Failures), c.constraint, someLines(c.lines), work)
	}
	changes := changesBetween(before, p)
	shown := len(changes)
	if limit > 0 {
		shown = min(limit, shown)
	}
	for _, c := range changes[:shown] {
		row(c, workOf(c))
	}
	if rest := changes[shown:]; len(rest) > 0 {
		others := change{constraint: fmt.Sprintf("(%d more)", len(rest))}
		for _, c := range rest {
			others.costs[0].add(c.costs[0])
			others.costs[1].add(c.costs[1])
		}
		row(others, workOf(rest[0])) // If any has changed, the first has.
	}
	row(change{constraint: "(" + outsideName + ")", costs: [2]Cost{{Time: before.Outside}, {Time: p.Outside}}}, "")
	_, err := fmt.Fprintf(out, "%s\n%s\n%s", totals, parts, verdict(before, p, changes))
	return err
}

func workOf(c change) string {
	if c.sameWork() {
		return "same"
	}
	return "changed"
}

// changesBetween puts those whose work has changed first, and then goes by the change in time.
func changesBetween(before, now *Profile) []change {
	byFunctor := map[string]change{}
	for run, p := range []*Profile{before, now} {
		for _, e := range p.Entries {
			c := byFunctor[e.Constraint]
			if run == 1 && c.costs[1] == (Cost{}) {
				c.lines = nil // Those of the model as it is now say more.
			}
			c.constraint, c.lines = e.Constraint, append(c.lines, e.Origin.Line)
			c.costs[run].add(e.Cost)
			byFunctor[e.Constraint] = c
		}
	}
	size := func(c change) time.Duration { return (c.costs[1].Time - c.costs[0].Time).Abs() }
	return slices.SortedFunc(maps.Values(byFunctor), func(a, b change) int {
		switch {
		case a.sameWork() == b.sameWork():
			return cmp.Or(cmp.Compare(size(b), size(a)), cmp.Compare(a.constraint, b.constraint))
		case a.sameWork():
			return 1
		}
		return -1
	})
}

func someLines(lines []int) string {
	const shown = 4
	var words []string
	for i, line := range slices.Compact(slices.Sorted(slices.Values(lines))) {
		if i == shown {
			return strings.Join(words, ", ") + "…"
		}
		words = append(words, strconv.Itoa(line))
	}
	return strings.Join(words, ", ")
}

func ratio(was, is int64) string {
	if was == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f", float64(is)/float64(was))
}
