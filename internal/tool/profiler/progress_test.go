package profiler

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/demonscope/demonscope/fd"
)

func TestProgressGetsOutOfTheWay(t *testing.T) {
	var shown strings.Builder
	line := &StatusLine{out: &shown, started: time.Now(), width: func() int { return 30 }}
	line.show(fd.Stats{Nodes: 1000})
	_, _ = line.Write([]byte("half"))
	line.show(fd.Stats{Nodes: 2000})
	_, _ = line.Write([]byte(" a line\n"))
	line.show(fd.Stats{Nodes: 3000})
	line.Clear()
	if !regexp.MustCompile(`^\d+ s: 1,000 nodes.{0,15}\r\x1b\[Khalf a line\n\d+ s: 3,000 nodes.*\r\x1b\[K$`).MatchString(shown.String()) {
		t.Errorf("the terminal gets %q", &shown)
	}
}

func TestProgressShowsTheGap(t *testing.T) {
	for want, stats := range map[string]fd.Stats{
		"best 80, bound 60, gap 25%, 7 conflicts,": {Objective: 80, Optimized: true, Bound: 60, Bounded: true, Conflicts: 7},
		"best -4, bound 2, gap 150%,":              {Objective: -4, Optimized: true, Bound: 2, Bounded: true},
		"best 0, bound 0, gap 0%,":                 {Optimized: true, Bounded: true},
		"gap under 1%,":                            {Objective: 1<<60 + 1, Optimized: true, Bound: 1 << 60, Bounded: true},
		"solutions, bound 60, 0 wake-ups":          {Bound: 60, Bounded: true},
	} {
		var shown strings.Builder
		(&StatusLine{out: &shown, width: func() int { return 0 }}).show(stats)
		if !strings.Contains(shown.String(), want) {
			t.Errorf("the line is %q, without %q", &shown, want)
		}
	}
}
