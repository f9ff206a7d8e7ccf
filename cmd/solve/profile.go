package main

import (
	"fmt"
	"math"
	"time"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/tool/profiler"
)

const defaultProfileRows = 25

func profileCommand() *cobra.Command {
	var r run
	p := profiler.Report{Rows: defaultProfileRows}
	command := &cobra.Command{
		Use:   "profile MODEL",
		Short: "Show which constraints and methods take the time",
		Long: `Show which constraints and methods take the time. The program's own output and
its answers go to standard error. Counts are exact, and time is sampled. "idle"
is the share of wake-ups that pruned nothing. A few sentences below the table
say what stands out. A run that learns also shows which lines cause its
conflicts, and which nogoods prune most.

A run that -t or Ctrl-C stops is profiled up to there.`,
		Example: `  solve profile examples/golomb.pl -g 'shortest(9)' -o before.pprof
  go tool pprof -http localhost:8080 before.pprof
  solve profile examples/golomb.pl -g 'shortest(9)' --against before.pprof`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error {
			if err := refuseToReplace(p.Output, "profile", "the model", args); err != nil {
				return err
			}
			if err := p.ReadEarlier(); err != nil {
				return statusErr{fmt.Errorf("--against: %w", err), statusError}
			}
			status := profiler.NewStatusLine(command.ErrOrStderr())
			r.connect(command.InOrStdin(), status.Writer(), status.Writer())
			r.sampled, r.progress = true, status.Progress()
			r.NamesNogoods, r.HintAfter = true, driver.LongRun
			r.report = func(model string, stats fd.Stats, outcome error) error {
				status.Clear()
				now := profiler.New(model, stats, r.ValueName)
				now.Stopped = r.signalled.Err() != nil || r.TimeLimit > 0 && time.Since(r.Started).Milliseconds() >= r.TimeLimit
				return p.Write(command.OutOrStdout(), now, stats.Demons, outcome)
			}
			defer status.Clear()
			return r.execute(args)
		},
	}
	r.register(command.Flags())
	command.Flags().StringVarP(&p.Output, "output", "o", "", "also write the profile to `FILE`, for go tool pprof and --against")
	command.Flags().StringVar(&p.Against, "against", "", "compare with the profile that -o has saved in `FILE`")
	command.Flags().Var(integerFlag(&p.Rows, 0, math.MaxInt32), "top", "show the `N` costliest constraints; 0 shows all")
	return command
}
