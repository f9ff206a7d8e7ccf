package profiler

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/telemetry/profile"
)

const (
	longestQuote = 72
	// maxQuotedFile is far more than anyone writes by hand.
	maxQuotedFile = 4 << 20
	// An item is spoken of as one of its lines if that has this much of what is measured.
	dominantLine = 0.85
)

// A passage is some lines that an author thinks of as one constraint, and what they have cost.
type passage struct {
	file        string
	first, last int
	profile.Cost
	watching time.Duration
	entries  []*profile.Entry
}

func (p *passage) add(e *profile.Entry) {
	p.Time, p.watching, p.entries = p.Time+e.Time, p.watching+e.Watching, append(p.entries, e)
	p.Wakeups, p.Idle, p.Prunings, p.Failures = p.Wakeups+e.Wakeups, p.Idle+e.Idle, p.Prunings+e.Prunings, p.Failures+e.Failures
}

// A measure is one column of the profile.
type measure func(profile.Cost) int64

// A modelText reads the files that a profile names, each at most once.
type modelText struct {
	main  string
	files map[string]*quotedFile
}

type quotedFile struct {
	lines   source.Lines
	outline *minizinc.Outline // Nil unless it is MiniZinc.
}

// file is empty for what cannot be read again, such as standard input.
func (m *modelText) file(name string) *quotedFile {
	if m.files[name] != nil {
		return m.files[name]
	}
	f := &quotedFile{}
	m.files[name] = f
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return f
	}
	loaded, err := source.Load(context.Background(), name, strings.NewReader(""), maxQuotedFile)
	if err != nil {
		loaded = &source.File{}
	}
	f.lines = source.LinesOf(loaded)
	if modelfile.Extension(name) == ".mzn" {
		f.outline = minizinc.NewOutline(loaded.Text)
	}
	return f
}

// items puts the lines of a MiniZinc item together, the greatest by a measure first.
func (m *modelText) items(entries []*profile.Entry, by measure) []*passage {
	return gather(entries, by, func(at blocks.Origin) (first, last int) {
		if outline := m.file(at.File).outline; outline != nil {
			return outline.ItemLines(at.Line)
		}
		return at.Line, at.Line
	})
}

func linesOf(entries []*profile.Entry, by measure) []*passage {
	return gather(entries, by, func(at blocks.Origin) (first, last int) { return at.Line, at.Line })
}

func gather(entries []*profile.Entry, by measure, around func(blocks.Origin) (first, last int)) []*passage {
	found := map[blocks.Origin]*passage{}
	for _, e := range entries {
		first, last := around(e.Origin)
		start := blocks.Origin{File: e.Origin.File, Line: first}
		found[start] = cmp.Or(found[start], &passage{file: start.File, first: first, last: last})
		found[start].add(e)
	}
	return slices.SortedFunc(maps.Values(found), func(a, b *passage) int {
		return cmp.Or(cmp.Compare(by(b.Cost), by(a.Cost)), cmp.Compare(a.file, b.file), cmp.Compare(a.first, b.first))
	})
}

// narrowed returns the one line of an item that has nearly all of a measure, or else the item.
func (p *passage) narrowed(by measure) *passage {
	if line := linesOf(p.entries, by)[0]; float64(by(line.Cost)) >= dominantLine*float64(by(p.Cost)) {
		return line
	}
	return p
}

// place gives "line 7" or "lines 7 to 9 of rules.mzn".
func (m *modelText) place(p *passage) string {
	text := fmt.Sprint("line ", p.first)
	switch {
	case p.first == 0:
		return cmp.Or(p.file, m.main)
	case p.last > p.first:
		text = fmt.Sprintf("lines %d to %d", p.first, p.last)
	}
	if p.file != m.main {
		text += " of " + p.file
	}
	return text
}

// quote gives the name that the model has for a passage, or else its text. Either may be "".
func (m *modelText) quote(p *passage) (name, text string) {
	if f := m.file(p.file); f.outline != nil {
		quoted := f.outline.Quote(p.first, p.last)
		name, text = quoted.Name, cmp.Or(quoted.Text, f.lines.SingleSpaced(p.file, p.first))
	} else if p.first > 0 {
		text, _, _ = strings.Cut(f.lines.SingleSpaced(p.file, p.first), " % ")
		text = strings.TrimRight(text, ",.;")
	}
	return shortened(name), shortened(text)
}

// shortened cuts at a space where it can, since a name or number that is cut reads as another.
func shortened(text string) string {
	letters := []rune(text)
	if len(letters) <= longestQuote {
		return text
	}
	text = string(letters[:longestQuote])
	return text[:strings.LastIndexAny(text, " ,(")+1] + "…"
}
