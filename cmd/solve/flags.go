package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"github.com/demonscope/demonscope/internal/prolog"
	"github.com/demonscope/demonscope/telemetry"
)

const (
	defaultMaxFileSize = 256 << 20
	// highestMaxNesting is what maxGoStack has room for.
	highestMaxNesting = 1_000_000
)

// runFlags are the flags of every command that runs a model.
type runFlags struct {
	goal         string
	allSolutions bool
	solutions    int64
	statistics   bool
	timeLimit    int64
	singleQueue  bool

	destinations telemetry.Destinations
	spanBudget   int64
	metricsFile  string

	maxFileSize, maxMemory, maxNesting int64
}

func (f *runFlags) register(flags *pflag.FlagSet) {
	*f = runFlags{
		spanBudget: telemetry.DefaultBudget, maxFileSize: defaultMaxFileSize,
		maxMemory: prolog.DefaultMaxMemory, maxNesting: prolog.DefaultMaxNesting,
	}
	const maxMilliseconds = math.MaxInt64 / 1_000_000
	flags.StringVarP(&f.goal, "goal", "g", "", "run the Prolog `GOAL` instead of the file's own, main or go")
	flags.BoolVarP(&f.allSolutions, "all-solutions", "a", false, "print every answer, not just the first")
	flags.VarP(integerFlag(&f.solutions, 1, math.MaxInt64), "num-solutions", "n", "print at most `N` answers")
	flags.BoolVarP(&f.statistics, "statistics", "s", false, "print statistics after the answers")
	flags.VarP(integerFlag(&f.timeLimit, 0, maxMilliseconds), "time-limit", "t", "stop after `MS` milliseconds; 0 is no limit")
	flags.Var(&valueFlag{"cost", f.setQueue}, "queue", "wake demons in `ORDER`: cost (cheap ones first) or fifo (the paper's)")

	flags.StringVar(&f.destinations.Endpoint, "otlp", "", "export spans by OTLP/gRPC to `URL`, such as localhost:4317")
	flags.StringVar(&f.destinations.File, "otlp-file", "", "write spans to `FILE` as OTLP JSON lines")
	flags.Var(&valueFlag{strconv.Itoa(telemetry.DefaultBudget), f.setSpanBudget}, "spans", "make at most `N` spans, or all")
	flags.StringVar(&f.metricsFile, "metrics-file", "", "write Prometheus metrics to `FILE`")

	flags.Var(sizeFlag(&f.maxFileSize), "max-file-size", "refuse a model larger than `SIZE`")
	flags.Var(integerFlag(&f.maxNesting, 1, highestMaxNesting), "max-nesting", "refuse a term nested more than `N` deep")
	flags.Var(sizeFlag(&f.maxMemory), "stack-limit", "stop a Prolog program whose stack and terms outgrow `SIZE`")
}

func (f *runFlags) setQueue(text string) error {
	if text != "cost" && text != "fifo" {
		return errors.New("expected cost or fifo")
	}
	f.singleQueue = text == "fifo"
	return nil
}

func (f *runFlags) setSpanBudget(text string) error {
	if text == "all" {
		f.spanBudget = telemetry.AllSpans
	} else if integerFlag(&f.spanBudget, 1, math.MaxInt32).Set(text) != nil {
		return errors.New("expected a number from 1 up, or all")
	}
	return nil
}

// answerLimit returns how many answers to print.
func (f *runFlags) answerLimit() int64 {
	switch {
	case f.solutions > 0:
		return f.solutions
	case f.allSolutions:
		return math.MaxInt64
	}
	return 1
}

// A valueFlag checks its value as it is parsed.
type valueFlag struct {
	initial string
	set     func(string) error
}

func (v *valueFlag) String() string        { return v.initial }
func (v *valueFlag) Set(text string) error { return v.set(text) }
func (v *valueFlag) Type() string          { return "value" }

func integerFlag(target *int64, least, greatest int64) *valueFlag {
	return &valueFlag{strconv.FormatInt(*target, 10), func(text string) (err error) {
		switch *target, err = strconv.ParseInt(text, 10, 64); {
		case err != nil || *target < least:
			return fmt.Errorf("expected a whole number from %d up", least)
		case *target > greatest:
			return fmt.Errorf("expected at most %d", greatest)
		}
		return nil
	}}
}

func sizeFlag(target *int64) *valueFlag {
	const greatest = 1 << 50
	initial := strings.NewReplacer(".0", "", " ", "").Replace(humanize.IBytes(uint64(*target)))
	return &valueFlag{initial, func(text string) error {
		size, err := humanize.ParseBytes(text)
		if err != nil || size == 0 || size > greatest {
			return errors.New("expected a size such as 512MiB or 4GiB")
		}
		*target = int64(size)
		return nil
	}}
}
