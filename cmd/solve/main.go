// Solve runs a constraint model, and can show how propagation went: as a trace,
// as OpenTelemetry spans and as Prometheus metrics. See solve --help.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/demonscope/demonscope/internal/base/memory"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// The exit statuses.
const (
	statusAnswered      = 0
	statusError         = 1
	statusUsage         = 2
	statusTelemetryLost = 3
)

// maxGoStack is room for the walks over the deepest term that --max-nesting allows.
const maxGoStack = 2_000_000_000

// A statusErr is an error with its exit status. Any other error is wrong usage, unless a file could not be read.
type statusErr struct {
	error
	status int
}

func (e statusErr) Unwrap() error { return e.error }

func main() {
	memory.RestartWithOneArena()
	debug.SetMaxStack(maxGoStack)
	if os.Getenv("GOGC") == "" {
		memory.PaceCollector()
	}
	// A reader that leaves early then causes an error, so that temporary files still go and telemetry is still sent.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	var status int
	work := func() { status = execute(os.Args[1:], os.Stdin, os.Stdout, os.Stderr) }
	if path := os.Getenv("DEMONSCOPE_CPU_PROFILE"); path == "" {
		work()
	} else if err := profileCPU(path, work); err != nil {
		report(os.Stderr, err)
		status = statusError
	}
	os.Exit(status)
}

func execute(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	command := solveCommand()
	command.SetArgs(args)
	command.SetIn(stdin)
	command.SetOut(stdout)
	command.SetErr(stderr)
	ran, err := command.ExecuteC()
	if err == nil {
		return statusAnswered
	}
	report(stderr, err)
	if known, is := errors.AsType[statusErr](err); is {
		return known.status
	}
	if _, unread := errors.AsType[modelfile.ReadError](err); unread {
		return statusError
	}
	terminal.Note(stderr, "see %s --help", ran.CommandPath())
	return statusUsage
}

// report leaves an error that starts with file and line as it is, for editors to jump to.
func report(stderr io.Writer, err error) {
	if errors.Is(err, minizinc.ErrReported) || errors.Is(err, syscall.EPIPE) {
		return
	}
	if _, located := errors.AsType[*source.Error](err); located {
		_, _ = fmt.Fprintln(stderr, err)
	} else {
		terminal.Note(stderr, "%v", err)
	}
}
