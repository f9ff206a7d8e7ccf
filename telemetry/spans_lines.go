package telemetry

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"go.opentelemetry.io/otel/attribute"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/wording"
	"github.com/demonscope/demonscope/internal/tracing/declaration"
)

const (
	// keptLines is how many lines get a span of their own in a run that does not fit.
	keptLines = 200
	// A model may give each constraint of a loop its own name. Past this many on a line, they count under the line.
	namesOnALine = 20
)

// A posting is one constraint of the user's, recorded or not.
type posting struct {
	origin     blocks.Origin
	functor    string
	label      *blocks.Label // May be nil.
	work       fd.Work
	failed     bool
	start, end moment // An instant beyond its own.
	measured   time.Duration
}

func postingOf(r *record) *posting {
	c := r.Constraint
	return &posting{
		origin: c.Origin, functor: c.Term.Name(), label: &c.Label, work: r.work, failed: r.end.result == blocks.Failed,
		start: r.at - instant, end: r.end.at + instant, measured: r.end.measured - r.measured,
	}
}

// declares reports whether the posting has only given variables their domain.
func (p *posting) declares() bool {
	return declaration.IsFunctor(p.functor) && p.work.Wakeups == 0 && !p.failed
}

// A line is the postings from one line of the source, or those with one name.
type line struct {
	origin blocks.Origin // Without a column. It is empty for lines that are merged by their functor.
	name   string
	// functor and text are those of the first posting that is no declaration, if there is one.
	functor, text             string
	constraints, declarations int64
	work                      fd.Work
	failed                    bool // The latest posting has.
	measured                  time.Duration
	// start is the first posting's, and startOfRest that of the first that is no declaration.
	start, startOfRest, end moment

	names    int // How many named constraints begin on it.
	examples int // How many of its postings a budget has kept although they did nothing.
	draft    *draft
}

type lineKey struct {
	origin blocks.Origin
	name   string
}

// lines gathers postings.
type lines struct {
	byKey map[lineKey]*line
	order []*line
}

// of returns the line that a constraint belongs to.
func (ls *lines) of(origin blocks.Origin, label *blocks.Label) *line {
	origin.Column = 0
	if label == nil || label.Name == "" {
		return ls.find(lineKey{origin: origin}, origin)
	}
	key := lineKey{blocks.Origin{File: origin.File}, label.Name}
	if named := ls.byKey[key]; named != nil {
		return named
	}
	unnamed := ls.of(origin, nil)
	if unnamed.names == namesOnALine {
		return unnamed
	}
	unnamed.names++
	return ls.find(key, origin)
}

func (ls *lines) find(key lineKey, origin blocks.Origin) *line {
	l := ls.byKey[key]
	if l == nil {
		if ls.byKey == nil {
			ls.byKey = map[lineKey]*line{}
		}
		l = &line{origin: origin, name: key.name}
		ls.byKey[key], ls.order = l, append(ls.order, l)
	}
	return l
}

func (l *line) add(p *posting) {
	one := line{functor: p.functor, constraints: 1, work: p.work, failed: p.failed, measured: p.measured, start: p.start, startOfRest: p.start, end: p.end}
	if p.declares() {
		one.declarations = 1
	} else if p.label != nil {
		one.text = p.label.Text
	}
	l.merge(&one)
}

func (l *line) merge(other *line) {
	if l.constraints == 0 {
		l.start = other.start
	}
	if l.constraints == 0 || l.onlyDeclares() && !other.onlyDeclares() {
		l.functor, l.text, l.startOfRest = other.functor, other.text, other.startOfRest
	}
	l.constraints += other.constraints
	l.declarations += other.declarations
	l.measured += other.measured
	l.work, l.start = l.work.Plus(other.work), min(l.start, other.start)
	if other.end >= l.end {
		l.end, l.failed = other.end, other.failed
	}
}

func (l *line) onlyDeclares() bool { return l.constraints == l.declarations }

// used returns the lines that have postings, in the order of their first.
func (ls *lines) used() []*line {
	return slices.DeleteFunc(slices.Clone(ls.order), func(l *line) bool { return l.constraints == 0 })
}

// busiest returns at most so many lines, a failing one first. If some are left over,
// the last quarter of the places goes to those, merged by their functor.
func (ls *lines) busiest(most int) []*line {
	busiestFirst := func(a, b *line) int {
		if a.failed != b.failed {
			return map[bool]int{true: -1, false: 1}[a.failed]
		}
		return cmp.Compare(blockCount(b.work), blockCount(a.work))
	}
	all := ls.used()
	slices.SortStableFunc(all, busiestFirst)
	if len(all) <= min(most, keptLines) {
		return all
	}
	own := min(most-most/4, keptLines)
	var others lines
	for _, l := range all[own:] {
		others.find(lineKey{name: l.functor}, blocks.Origin{}).merge(l)
	}
	for _, l := range others.order {
		l.name, l.text = "", ""
	}
	slices.SortStableFunc(others.order, busiestFirst)
	return append(all[:own], others.order[:min(len(others.order), most-own)]...)
}

// blockCount is how many blocks some work makes at least. Methods and prune blocks are counted only while recording.
func blockCount(work fd.Work) int64 { return work.Nodes + work.Postings + work.Wakeups }

// lineDraft leaves out the counts that depend on which postings get a span of their own.
func (w *writer) lineDraft(l *line) *draft {
	d := &draft{name: w.name("postings "+l.functor, func() string { return w.lineWords(l) }), start: l.start, end: l.end}
	if l.origin != (blocks.Origin{}) {
		d.attributes = appendText(originAttributes(l.origin), "clpfd.constraint.source", w.textOf(l), briefBytes)
	}
	d.attributes = append(append(appendText(d.attributes, "clpfd.constraint.name", l.name, briefBytes), costAttributes(l.work)...),
		attribute.Int64("clpfd.line.constraints", l.constraints), attribute.Int64("clpfd.line.declarations", l.declarations), durationAttribute(l.measured))
	if l.failed {
		d.attributes = append(d.attributes, attribute.String("clpfd.result", string(blocks.Failed)))
	}
	return d
}

func unshownAttribute(constraints int64) attribute.KeyValue {
	return attribute.Int64("clpfd.constraints", constraints)
}

// lineWords begins with the number, which a narrow column would otherwise cut off.
func (w *writer) lineWords(l *line) string {
	words := fmt.Sprintf("line %d: %s", l.origin.Line, w.lineSubject(l))
	if l.origin.Line == 0 {
		words = "other lines: " + l.functor
	}
	switch others := l.constraints - l.declarations; {
	case l.failed:
		return words + ": fails"
	case others == 0:
		return words + " (" + wording.Counted(l.declarations, "declaration") + ")"
	default:
		return words + " (" + wording.Counted(others, "constraint") + ")"
	}
}

func (w *writer) lineSubject(l *line) string {
	return clipped(cmp.Or(l.name, w.textOf(l), l.functor), subjectWidth)
}

// textOf returns the source line, or the whole of a constraint that only begins on it.
func (w *writer) textOf(l *line) string {
	if written := w.sourceLine(l.origin); !strings.HasPrefix(l.text, written) {
		return written
	}
	return l.text
}
