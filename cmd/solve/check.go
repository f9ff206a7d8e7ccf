package main

import (
	"context"
	"errors"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
)

var errRefuted = errors.New("an explanation or a nogood was refuted")

func checkCommand() *cobra.Command {
	var q question
	var options explain.CheckOptions
	command := &cobra.Command{
		Use:   "check MODEL",
		Short: "Verify that the explanations are true and sufficient",
		Long: `Verify explanations from all over the search, without trusting the demons that made
them. Each must hold in the domains just before its pruning or failure, and imply
that by the constraint alone. What cannot be proved counts as skipped. If the search
learns, nogoods are verified too, each from the steps of its derivation.

What is refuted is printed, with a counterexample if there is one, and gives exit status 1.
A run that -t or Ctrl-C stops is checked up to there.`,
		Example: `  solve check examples/trace_me.pl
  solve check examples/queens.pl -g 'count(10)' --sample all
  solve check examples/queens.mzn -D n=30 --format json`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error {
			return q.ask(command, args, func(ctx context.Context, front driver.Driver) error {
				report, err := explain.Check(ctx, driver.Muted(front), options)
				return concludeCheck(&q, report, err)
			})
		},
	}
	q.register(command)
	q.registerFormat(command)
	command.Flags().Var(&valueFlag{strconv.Itoa(explain.DefaultSample), func(text string) error {
		if text == "all" {
			options.Sample = math.MaxInt64
		} else if integerFlag(&options.Sample, 1, math.MaxInt64).Set(text) != nil {
			return errors.New("expected a number from 1 up, or all")
		}
		return nil
	}}, "sample", "check `N` explanations, or all, before sampling the rest")
	return command
}

// concludeCheck prints the report, unless an error in the model has left nothing to report.
func concludeCheck(q *question, report *explain.CheckReport, outcome error) error {
	refuted := report.Refuted+report.Nogoods.Refuted > 0
	if outcome != nil && !ending.WasStopped(outcome) && !refuted {
		return outcome
	}
	if err := q.print(report); err != nil {
		return err
	}
	if !refuted {
		return outcome
	} else if outcome != nil {
		terminal.Note(q.Stderr, "%v", outcome)
	}
	return errRefuted
}
