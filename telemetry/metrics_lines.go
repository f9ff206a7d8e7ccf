package telemetry

// A model may have any number of lines, so only the costliest get series of their own. One that has
// them keeps them. The rest of a run counts as "other", but only once the run has ended: until
// then a line could still leave the rest, and a counter must never fall.

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/demonscope/demonscope/fd"
)

const (
	// costliestLines is how many lines of a run get series when it ends.
	costliestLines = 50
	// maxLines bounds the lines of all runs together.
	maxLines = 200
	// While a run goes on, a line needs one part in noticeableShare of its time, and enough samples to rule out chance.
	noticeableShare = 100
	noticeableTime  = 10 * time.Millisecond
)

// lineEfforts are one snapshot of a run, by source line.
type lineEfforts struct {
	byLine    map[sourceLine]*lineEffort
	costliest []sourceLine // The costliest first.
	time      time.Duration
}

func linesOf(stats *fd.Stats) *lineEfforts {
	all, byLine := effortsByLine(stats, func(c *fd.Counts) bool { return effortOf(c) != effort{} })
	l := &lineEfforts{byLine: byLine}
	for _, line := range all {
		l.time += line.time
	}
	l.costliest = costliestOf(all)
	return l
}

func costliestOf(lines []*lineEffort) (costliest []sourceLine) {
	costlierFirst := func(a, b *lineEffort) int {
		// Most lines of a short run have no sample of time.
		if order := cmp.Or(cmp.Compare(b.time, a.time), cmp.Compare(b.wakeups, a.wakeups), cmp.Compare(b.prunings, a.prunings)); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.file, b.file))
	}
	var best []*lineEffort
	for _, next := range lines {
		if next.file == "" || len(best) == costliestLines && costlierFirst(best[len(best)-1], next) < 0 {
			continue
		}
		rank, _ := slices.BinarySearchFunc(best, next, costlierFirst)
		best = slices.Insert(best[:min(len(best), costliestLines-1)], rank, next)
	}
	for _, line := range best {
		costliest = append(costliest, line.sourceLine)
	}
	return costliest
}

// lineLabels has the lines that have series.
type lineLabels struct {
	ofLine map[sourceLine]labelSet
	ofFile map[string]string
}

func newLineLabels() lineLabels {
	return lineLabels{ofLine: map[sourceLine]labelSet{}, ofFile: map[string]string{}}
}

// countSoFar leaves room for the lines that will be the costliest in the end.
func (l *lineLabels) countSoFar(run *lineEfforts, to *totals) {
	for _, line := range run.costliest {
		if run.byLine[line].time >= max(noticeableTime, run.time/noticeableShare) && len(l.ofLine) < maxLines-costliestLines {
			l.admit(line, run)
		}
	}
	for line, labels := range l.ofLine {
		if e := run.byLine[line]; e != nil {
			to.countLine(labels, &e.effort)
		}
	}
}

func (l *lineLabels) countAll(run *lineEfforts, to *totals) {
	for _, line := range run.costliest {
		if len(l.ofLine) < maxLines {
			l.admit(line, run)
		}
	}
	var rest effort
	for line, e := range run.byLine {
		if labels, admitted := l.ofLine[line]; admitted {
			to.countLine(labels, &e.effort)
		} else {
			rest.add(e.effort)
		}
	}
	rest.conflicts = 0 // One conflict may have gone through many of them.
	if rest != (effort{}) {
		to.countLine(labelSet{otherLabel, otherLabel}, &rest)
	}
}

func (l *lineLabels) admit(line sourceLine, run *lineEfforts) {
	if l.ofFile[line.file] == "" {
		l.ofFile[line.file] = l.fileLabel(line.file, run)
	}
	l.ofLine[line] = labelSet{l.ofFile[line.file], strconv.Itoa(line.number)}
}

// fileLabel leaves out the folders, so that runs started in different places compare, unless they tell two files apart.
func (l *lineLabels) fileLabel(path string, run *lineEfforts) string {
	label := filepath.Base(path)
	isNamesake := func(other string) bool { return other != path && filepath.Base(other) == label }
	ambiguous := false
	for other := range l.ofFile {
		ambiguous = ambiguous || isNamesake(other)
	}
	for other := range run.byLine {
		ambiguous = ambiguous || isNamesake(other.file)
	}
	if ambiguous {
		label = path
	}
	if len(label) > maxNameBytes { // The end of a path says the most.
		label = "…" + label[len(label)-maxNameBytes:]
	}
	return strings.ToValidUTF8(label, "\uFFFD")
}

func (t *totals) countLine(labels labelSet, e *effort) {
	t.counters[series{lineSeconds, labels}] += e.time.Seconds()
	t.counters[series{linePrunings, labels}] += float64(e.prunings)
	t.counters[series{lineFailures, labels}] += float64(e.failures)
	if e.conflicts > 0 {
		t.counters[series{lineConflicts, labels}] += float64(e.conflicts)
	}
	if e.wakeups > 0 {
		t.counters[series{lineWakeups, labels}] += float64(e.wakeups)
		t.counters[series{lineIdle, labels}] += float64(e.idle)
	}
}
