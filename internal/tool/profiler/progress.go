package profiler

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"golang.org/x/term"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/optimality"
)

// ProgressInterval is how often a [StatusLine] wants a snapshot.
const ProgressInterval = 500 * time.Millisecond

// A StatusLine shows progress on a terminal's last line, and gets out of the way of other output.
type StatusLine struct {
	out     io.Writer
	width   func() int // Nil if out is no terminal.
	started time.Time

	mutex          sync.Mutex // MiniZinc's output comes from another goroutine.
	shown, midLine bool
}

// NewStatusLine shows nothing unless out is a terminal.
func NewStatusLine(out io.Writer) *StatusLine {
	line := &StatusLine{out: out, started: time.Now()}
	if file, isFile := out.(*os.File); isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		line.width = func() int {
			width, _, _ := term.GetSize(int(file.Fd()))
			return width
		}
	}
	return line
}

// Writer returns where other output must go.
func (l *StatusLine) Writer() io.Writer {
	if l.width == nil {
		return l.out
	}
	return l
}

// Progress returns the function that shows a snapshot, or nil if there is no terminal.
func (l *StatusLine) Progress() func(fd.Stats) {
	if l.width == nil {
		return nil
	}
	return l.show
}

func (l *StatusLine) show(stats fd.Stats) {
	text := fmt.Sprintf("%.0f s: %s nodes, %s solutions", time.Since(l.started).Seconds(), humanize.Comma(stats.Nodes), humanize.Comma(stats.Solutions))
	if stats.Optimized {
		text += fmt.Sprintf(", best %d", stats.Objective)
	}
	if stats.Bounded {
		text += fmt.Sprintf(", bound %d", stats.Bound)
	}
	if stats.Optimized && stats.Bounded {
		text += ", gap " + roughly(optimality.Gap(stats.Objective, stats.Bound))
	}
	if stats.Conflicts > 0 {
		text += fmt.Sprintf(", %s conflicts", humanize.Comma(stats.Conflicts))
	}
	text += fmt.Sprintf(", %s wake-ups", humanize.Comma(stats.Total().Wakeups))
	if width := l.width(); width > 0 {
		text = text[:min(len(text), width-1)] // A line that wraps cannot be erased.
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if !l.midLine {
		l.erase()
		_, _ = io.WriteString(l.out, text)
		l.shown = true
	}
}

func (l *StatusLine) Write(text []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if len(text) > 0 {
		l.erase()
		l.midLine = text[len(text)-1] != '\n'
	}
	return l.out.Write(text)
}

// Clear erases the line.
func (l *StatusLine) Clear() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.erase()
}

func (l *StatusLine) erase() {
	if l.shown {
		_, _ = io.WriteString(l.out, "\r\x1b[K")
		l.shown = false
	}
}
