package conflict

import (
	"io"
	"strings"
	"sync"
	"time"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/base/terminal"
)

// progress tells how far a search for a conflict has got, once that has taken a while.
type progress struct {
	stderr io.Writer

	mutex          sync.Mutex
	suspects, told int
	lines          string // Known, and not yet told.
	isSlow         bool
}

// showProgress returns a function after which nothing more is written.
func showProgress(stderr io.Writer, options *explain.ConflictOptions, every time.Duration) (stop func()) {
	p, logged := &progress{stderr: stderr}, options.Progress
	options.Progress = func(suspects int) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		logged(suspects)
		p.suspects = suspects
	}
	options.LinesKnown = func(set explain.ConflictSet) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.lines, p.told = linesOf(set), p.suspects
		if p.isSlow {
			p.tell()
		}
	}
	ticker, stopped := time.NewTicker(every), make(chan struct{})
	var telling sync.WaitGroup
	telling.Go(func() {
		for {
			select {
			case <-ticker.C:
				p.mutex.Lock()
				p.isSlow = true
				p.tell()
				p.mutex.Unlock()
			case <-stopped:
				return
			}
		}
	})
	return func() {
		ticker.Stop()
		close(stopped)
		telling.Wait()
	}
}

func linesOf(set explain.ConflictSet) string {
	var text strings.Builder
	for _, line := range set.Lines {
		text.WriteString("\n  " + terminal.Safe(line.String()))
	}
	return text.String()
}

func (p *progress) tell() {
	if p.lines != "" {
		terminal.Note(p.stderr, "these lines cannot hold together; now looking at their instances and data:%s", p.lines)
	} else if p.suspects != p.told {
		terminal.Note(p.stderr, "there is no solution; %d constraints are still under suspicion", p.suspects)
	}
	p.lines, p.told = "", p.suspects
}
