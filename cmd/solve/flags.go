package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
	"github.com/demonscope/demonscope/internal/tool/observe"
	"github.com/demonscope/demonscope/internal/tool/shard"
)

const (
	// highestMaxNesting is what maxGoStack has room for.
	highestMaxNesting = 1_000_000
	mostThreads       = 1024
	maxMilliseconds   = math.MaxInt64 / 1_000_000
)

// runFlags are the flags of every command that runs a model.
type runFlags struct {
	driver.Settings
	telemetry observe.Options
	focus     focus
	parsed    *pflag.FlagSet
}

func (f *runFlags) register(flags *pflag.FlagSet) {
	f.parsed, f.Limits = flags, modelfile.DefaultLimits()
	flags.StringVarP(&f.Goal, "goal", "g", "", "run the Prolog `GOAL` instead of the file's own, main or go")
	flags.Var(&valueFlag{"auto", f.setDialect}, "dialect", "read and prune a Prolog program as `NAME`: "+dialectChoices())
	flags.BoolVarP(&f.AllSolutions, "all-solutions", "a", false, "print every answer, not just the first")
	flags.VarP(integerFlag(&f.Solutions, 1, math.MaxInt64), "num-solutions", "n", "print at most `N` answers")
	flags.BoolVarP(&f.Statistics, "statistics", "s", false, "print statistics after the answers")
	flags.VarP(integerFlag(&f.TimeLimit, 0, maxMilliseconds), "time-limit", "t", "stop after `MS` milliseconds; 0 is no limit")
	flags.BoolVarP(&f.Intermediate, "intermediate", "i", false, "print each better solution of an optimisation problem")
	flags.BoolVarP(&f.FreeSearch, "free-search", "f", false, "let the solver choose how to search")
	flags.VarP(integerFlag(&f.Threads, 1, mostThreads), "parallel", "p", "search with `N` threads")
	flags.VarP(&valueFlag{"0", f.setSeed}, "random-seed", "r", "seed the random choices with `N`")
	flags.Var(&valueFlag{"", f.setShard}, "shard", "search only part `I/N`, counted from 0; auto/N takes I from Kubernetes or Slurm")
	flags.BoolVarP(&f.Verbose, "verbose", "v", false, "log each stage to standard error")
	flags.BoolVar(&f.Raw, "raw", false, "show steps as they are compiled, not in the model's words")
	flags.Var(integerFlag(&f.MaxNesting, 1, highestMaxNesting), "max-nesting", "refuse a term nested more than `N` deep")
	flags.Var(sizeFlag(&f.MaxMemory), "stack-limit", "stop a Prolog program whose stack and terms outgrow `SIZE`")
	f.registerZincFlags(flags)
	f.registerSharedFlags(flags)
}

// registerSolverFlags adds the flags that MiniZinc offers too, beside the standard ones.
func (f *runFlags) registerSolverFlags(flags *pflag.FlagSet) {
	f.registerSharedFlags(flags)
	f.focus.register(flags)
}

func (f *runFlags) registerSharedFlags(flags *pflag.FlagSet) {
	f.registerSpanFlags(flags)
	f.registerMetricsFlags(flags)
	flags.VarPF(&valueFlag{"", f.setLearning}, "learn", "", "learn from failures, or with =false do not (default: only in a free search)").NoOptDefVal = "true"
	flags.Var(integerFlag(&f.Worker, 0, mostThreads-1), "worker", "with -p, record and number the nodes of worker `W`, counted from 0")
	flags.Var(&valueFlag{"cost", f.setQueue}, "queue", "wake demons in `ORDER`: cost (cheap ones first) or fifo (the paper's)")
	flags.Var(&valueFlag{"", sizeFlag(&f.MaxFileSize).set}, "max-file-size", "refuse a model larger than `SIZE` (default 256MiB, and 2GiB for FlatZinc)")
}

func (f *runFlags) setLearning(text string) error {
	learns, err := strconv.ParseBool(text)
	f.Learning = flatzinc.NoLearning
	if learns {
		f.Learning = flatzinc.AlwaysLearning
	}
	if err != nil {
		return errors.New("expected true or false")
	}
	return nil
}

// checkFlags refuses what would be lost on a model in this language.
func (f *runFlags) checkFlags(l modelfile.Language) error {
	switch {
	case f.Goal != "" && l != modelfile.Prolog:
		return fmt.Errorf("-g is for Prolog, and this model is %s", l)
	case f.Shard.Count > 0 && !slices.Contains([]string{"solve", "profile", "trace", "why", "check"}, f.parsed.Name()):
		return errors.New("this command asks questions of the whole model, so it takes no --shard")
	case f.Worker >= max(f.Threads, 1):
		return fmt.Errorf("--worker %d needs -p %d or more, since workers count from 0", f.Worker, f.Worker+1)
	case f.Dialect != "" && l != modelfile.Prolog:
		return fmt.Errorf("--dialect is for Prolog, and this model is %s", l)
	}
	return f.checkZincFlags(l)
}

// setSeed takes any 64 bits, as MiniZinc may pass them with or without a sign.
func (f *runFlags) setSeed(text string) (err error) {
	if signed, err := strconv.ParseInt(text, 10, 64); err == nil {
		f.Seed = uint64(signed)
		return nil
	}
	if f.Seed, err = strconv.ParseUint(text, 10, 64); err != nil {
		return errors.New("expected a whole number")
	}
	return nil
}

func (f *runFlags) setShard(text string) (err error) {
	f.Shard, err = shard.Parse(text)
	return err
}

func dialectChoices() string { return strings.Join(prolog.DialectNames(), ", ") + " or auto" }

func (f *runFlags) setDialect(text string) error {
	if text != "auto" && !slices.Contains(prolog.DialectNames(), text) {
		return errors.New("expected " + dialectChoices())
	}
	f.Dialect = strings.TrimPrefix(text, "auto")
	return nil
}

func (f *runFlags) setQueue(text string) error {
	if text != "cost" && text != "fifo" {
		return errors.New("expected cost or fifo")
	}
	f.SingleQueue = text == "fifo"
	return nil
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
