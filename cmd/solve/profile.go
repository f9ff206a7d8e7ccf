package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/outfile"
	"github.com/demonscope/demonscope/telemetry/profile"
)

const defaultProfileRows = 25

type profiler struct {
	output, against string
	rows            int64
	before          *profile.Profile
	stdout          io.Writer
}

func profileCommand() *cobra.Command {
	var flags runFlags
	p := profiler{rows: defaultProfileRows}
	command := &cobra.Command{
		Use:   "profile MODEL",
		Short: "Show which constraints and methods take the time",
		Long: `Show which constraints and methods take the time. The program's own output and
its answers go to standard error. Counts are exact, and time is sampled. "idle"
is the share of wake-ups that pruned nothing. A few sentences below the table
say what stands out.

A run that -t or Ctrl-C stops is profiled up to there.`,
		Example: `  solve profile examples/golomb.pl -g 'shortest(9)' -o before.pprof
  go tool pprof -http localhost:8080 before.pprof
  solve profile examples/golomb.pl -g 'shortest(9)' --against before.pprof`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error {
			if err := p.prepare(args); err != nil {
				return err
			}
			p.stdout = command.OutOrStdout()
			status := newStatusLine(command.ErrOrStderr())
			r := run{runFlags: flags, stdin: command.InOrStdin(), answers: status.writer(), stderr: status.writer()}
			r.sampled, r.progress = true, status.progress()
			r.report = func(model string, stats fd.Stats) error {
				status.clear()
				now := profile.New(model, stats)
				now.Stopped = r.signalled.Err() != nil || r.timeLimit > 0 && time.Since(r.started).Milliseconds() >= r.timeLimit
				return p.report(now, whatStandsOut(now, stats.Demons))
			}
			defer status.clear()
			return r.execute(args)
		},
	}
	flags.register(command.Flags())
	command.Flags().StringVarP(&p.output, "output", "o", "", "also write the profile to `FILE`, for go tool pprof and --against")
	command.Flags().StringVar(&p.against, "against", "", "compare with the profile that -o has saved in `FILE`")
	command.Flags().Var(integerFlag(&p.rows, 0, math.MaxInt32), "top", "show the `N` costliest constraints; 0 shows all")
	return command
}

// prepare finds what is wrong with the flags before the run has taken its time.
func (p *profiler) prepare(models []string) error {
	if slices.ContainsFunc(models, func(model string) bool { return sameFile(model, p.output) }) {
		return fmt.Errorf("%q is the model, so it cannot also take the profile", p.output)
	} else if isModelSource(p.output) {
		return fmt.Errorf("%q is a model's source, so it cannot take the profile", p.output)
	}
	if p.against == "" {
		return nil
	}
	file, err := os.Open(p.against)
	if err == nil {
		defer func() { _ = file.Close() }()
		if p.before, err = profile.Read(file); err != nil {
			err = fmt.Errorf("%s: %w", p.against, err)
		}
	}
	if err != nil {
		return statusErr{fmt.Errorf("--against: %w", err), statusError}
	}
	return nil
}

func (p *profiler) report(now *profile.Profile, sentences string) error {
	err := now.WriteTable(p.stdout, int(p.rows))
	if err == nil && sentences != "" {
		_, err = fmt.Fprintf(p.stdout, "\n%s", sentences)
	}
	if err == nil && p.before != nil {
		_, err = fmt.Fprintf(p.stdout, "\nAgainst %s:\n\n", p.against)
		err = errors.Join(err, now.WriteComparison(p.stdout, p.before, int(p.rows)))
	}
	if p.output == "" {
		return err
	}
	var stored bytes.Buffer
	saveErr := now.WritePprof(&stored)
	if saveErr == nil {
		saveErr = outfile.Write(p.output, stored.Bytes(), 0o644)
	}
	if saveErr != nil {
		err = errors.Join(err, fmt.Errorf("the profile was not saved: %w", saveErr))
	}
	return err
}
