package driver

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// Settings are what the command line asks of a model's runs, and the surroundings of those runs.
type Settings struct {
	Goal, Dialect    string
	ProgramArguments []string // What follows a Prolog model and "--".

	AllSolutions, Intermediate bool
	Solutions                  int64 // Zero unless a number is asked for.
	Statistics, Verbose        bool
	Raw                        bool  // Steps are to be shown as they are compiled.
	TimeLimit                  int64 // In milliseconds. The caller's context enforces it.

	FreeSearch, SingleQueue bool
	Learning                flatzinc.Learning
	Seed                    uint64
	Shard                   Shard
	Threads, Worker         int64 // Tools see the nodes of that one worker.

	ZincSettings
	modelfile.Limits

	Started      time.Time
	Stdin        io.Reader
	Stderr       io.Writer
	Warned       bool              // An earlier run has given the model's warnings.
	HintAfter    time.Duration     // When a plain search under an annotation hints at learning. Zero is never.
	Result       *Result           // Unless nil, a run fills it in.
	AdmitsAll    bool              // A tool's Admit only watches, so the run keeps its threads.
	NamesNogoods bool              // The statistics are to have the names of variables, even if nothing is traced.
	EnterPhase   func(name string) // Nil unless the run has telemetry.
	// DialectWatchers hear once of each dialect that a Prolog program is run in.
	DialectWatchers  []func(blocks.Dialect)
	reportedDialects []string
	enums            func() *flatzinc.Enums // Nil until a MiniZinc model is compiled.
}

// configure adds what the settings ask of the kernel. Every run of every command goes through it.
func (s *Settings) configure(solver fd.Options) fd.Options {
	solver.SingleQueue, solver.Forget, solver.Worker = s.SingleQueue, s.threadsFor(solver) < 2, cmp.Or(solver.Worker, int(s.Worker))
	return solver
}

// threadsFor gives one to the trials of a tool that leaves constraints out, since it reads each trial from one store.
func (s *Settings) threadsFor(solver fd.Options) int {
	if solver.Admit != nil && !s.AdmitsAll || solver.AnySolution {
		return 1
	}
	return int(s.Threads)
}

// SearchFlags returns, as they are typed, the flags that change the course of a run on one model.
func (s *Settings) SearchFlags() (words []string) {
	add := func(wanted bool, more ...string) {
		if wanted {
			words = append(words, more...)
		}
	}
	add(s.Dialect != "", "--dialect", s.Dialect)
	add(s.AllSolutions, "-a")
	add(s.Solutions > 0, "-n", strconv.FormatInt(s.Solutions, 10))
	add(s.FreeSearch, "-f")
	add(s.Learning == flatzinc.AlwaysLearning, "--learn")
	add(s.Learning == flatzinc.NoLearning, "--learn=false")
	add(s.Threads > 1, "-p", strconv.FormatInt(s.Threads, 10))
	add(s.Worker > 0, "--worker", strconv.FormatInt(s.Worker, 10))
	add(s.Seed != 0, "-r", strconv.FormatUint(s.Seed, 10))
	add(s.Shard.Count > 0, "--shard", s.Shard.String())
	add(s.SingleQueue, "--queue", "fifo")
	return words
}

// answerLimit returns how many answers to print.
func (s *Settings) answerLimit() int64 {
	switch {
	case s.Solutions > 0:
		return s.Solutions
	case s.AllSolutions:
		return math.MaxInt64
	}
	return 1
}

// ValueName returns a variable's value as the model writes it. Once the search has begun, any goroutine may call it.
func (s *Settings) ValueName(variable string, value int64) string {
	if s.enums == nil {
		return strconv.FormatInt(value, 10)
	}
	return s.enums().Value(variable, value)
}

// Log is for --verbose.
func (s *Settings) Log(format string, args ...any) {
	if s.Verbose {
		terminal.Note(s.Stderr, "%s s: %s", seconds(time.Since(s.Started)), fmt.Sprintf(format, args...))
	}
}

// Enter tells the telemetry that a stage before the search begins: compile, load or post.
func (s *Settings) Enter(phase string) {
	if s.EnterPhase != nil {
		s.EnterPhase(phase)
	}
}

func (s *Settings) reportDialect(d blocks.Dialect) {
	if slices.Contains(s.reportedDialects, d.Name) {
		return
	}
	s.reportedDialects = append(s.reportedDialects, d.Name)
	s.Log("%s", terminal.Safe(d.String()))
	for _, watch := range s.DialectWatchers {
		watch(d)
	}
}

// messagesBeside returns where a run that prints to out puts its warnings.
func (s *Settings) messagesBeside(out io.Writer) io.Writer {
	if out == io.Discard || s.Warned {
		return io.Discard
	}
	return s.Stderr
}
