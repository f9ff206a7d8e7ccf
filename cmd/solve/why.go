package main

import (
	"context"
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/tool/retype"
	"github.com/demonscope/demonscope/internal/tool/why"
	"github.com/demonscope/demonscope/internal/tool/whynot"
)

func whyCommand() *cobra.Command {
	var q question
	var node int64
	command := &cobra.Command{
		Use:   "why MODEL CLAIM",
		Short: "Show the chain of prunings behind a claim",
		Long: `Show the chain of prunings behind a claim, with the rule and the line of each.

A claim is "fail", or one variable against a number or a set, written as in Prolog
or MiniZinc: 'X \= 4', 'q[3] >= 5', 'X in 1..3'. It is judged just before the
search, or at the end of the goal if there is none, or at the end of --node N or
--node last. For a claim that only a search can settle, see solve why-not.

If the search learns, "nogood" with --node N shows how the nogood of that failed
node is derived, and from which lines.`,
		Example: `  solve why examples/trace_me.pl 'X \= 4'
  solve why examples/queens.mzn -D n=8 'queen[3] != 3' --node 1
  solve why examples/timetable.mzn fail
  solve why examples/timetable.mzn fail --otlp localhost:4317 --span-names words`,
		Args: func(command *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) == 1 && !command.Flags().Changed("goal") {
				return errors.New(`give a model and a claim, such as: solve why examples/trace_me.pl 'X \= 4'`)
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error {
			paths, text := args[:len(args)-1], args[len(args)-1]
			if why.AsksForNogood(text) && node == 0 {
				return errors.New("give the failed node whose nogood you mean, as in: nogood --node 12")
			}
			return q.ask(command, paths, func(ctx context.Context, front driver.Driver) error {
				answer, err := why.AtNode(ctx, &q.Settings, front, text, node)
				if err != nil {
					return err
				}
				if whynot.IsOpen(answer) {
					wish := whynot.Opposite(text, q.files.Language)
					answer.Notes = append(answer.Notes, "Propagation leaves this open. To have a search settle it, run: solve why-not "+retype.Model(command.Flags(), paths, wish))
				}
				if q.observation != nil {
					q.observation.Explain(answer)
				}
				return q.print(answer)
			})
		},
	}
	q.register(command)
	q.registerFormat(command)
	q.registerSpanFlags(command.Flags())
	command.Flags().Var(&valueFlag{"0", func(text string) error {
		if text == "last" {
			text = strconv.FormatInt(why.LastNode, 10)
		}
		return integerFlag(&node, 0, why.LastNode).Set(text)
	}}, "node", "judge the claim at the end of search node `N`, or of the last; 0 is before the search")
	return command
}
