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
