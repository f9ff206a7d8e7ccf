package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/tool/whynot"
)

func whyNotCommand() *cobra.Command {
	var q question
	var asked whynot.Command
	command := &cobra.Command{
		Use:   "why-not MODEL WISH",
		Short: "Say what forbids a wish, or what granting it would change and cost",
		Long: `Say whether some solution grants a wish. If one does, show the nearest to the
solution at hand, and its cost. If none does, show the constraints that forbid it,
the reasoning, and the least that would have to give.

A wish is a claim such as 'q[3] = 5', several parted by commas, or for MiniZinc any
Boolean expression. At the time limit or at Ctrl-C, what is known is printed.`,
		Example: `  solve why-not examples/queens.mzn -D n=8 'queen[3] = 3'
  solve why-not examples/queens.pl -g 'queens(6, Rows), label(Rows)' 'Rows[1] = 1'`,
		RunE: func(command *cobra.Command, args []string) error {
			var paths []string
			if paths, asked.Wish = whynot.SplitArguments(args, command.Flags().Changed("goal")); len(asked.Wish) == 0 {
				return errors.New(`give a model and a wish, such as: solve why-not examples/queens.mzn -D n=8 'queen[3] = 3'`)
			}
			return q.ask(command, paths, func(ctx context.Context, _ driver.Driver) error {
				verdict, err := asked.Answer(ctx, q.Settings, q.files, q.loader())
				if err != nil {
					return err
				}
				return errors.Join(q.print(verdict), context.Cause(ctx))
			})
		},
	}
	q.register(command, "all-solutions", "num-solutions")
	q.registerFormat(command)
	asked.Register(command.Flags())
	return command
}
