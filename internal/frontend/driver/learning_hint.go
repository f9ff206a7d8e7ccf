package driver

import (
	"time"

	"github.com/demonscope/demonscope/internal/base/terminal"
)

// LongRun is how long a command lets a plain search go on before it hints at learning.
const LongRun = 10 * time.Second

// hintAtLearning gives the hint once the search has gone on for long, unless stop is called first. Nothing is written after stop.
func (s *Settings) hintAtLearning() (stop func()) {
	written := make(chan struct{})
	timer := time.AfterFunc(s.HintAfter, func() {
		defer close(written)
		terminal.Note(s.Stderr, "still searching as the model's annotation says; it may be much faster with --learn, which learns from failures, or with -f, which also picks its own order")
	})
	return func() {
		if !timer.Stop() {
			<-written
		}
	}
}
