package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/blocks"
)

func traceCommand() *cobra.Command {
	var r run
	var format string
	command := &cobra.Command{
		Use:   "trace MODEL",
		Short: "Print what propagation and search do, event by event",
		Long: `Print what propagation and search do, event by event. The program's own output
and its answers go to standard error.

A selector picks events:
  53, 9..22        by id
  prune            by kind
  constraint(C)    by a constraint's id or functor
  variable(V)      by a variable's name or id
  line(N)          by the constraint's source line
  block(B)         whole blocks: by kind, or opened by an event that B picks
Combine them with "and", "or", "not" and parentheses.

With --node N the model runs at full speed, its output muted, up to that node,
and stops after it.`,
		Example: `  solve trace examples/trace_me.pl
  solve trace examples/trace_me.pl --format text --select 'block(49)'
  solve trace examples/trace_me.pl --format json --select 'prune and variable(X)'
  solve trace examples/queens.pl -g 'count(10)' --format text --node 5000`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error {
			writer, err := blocks.NewWriter(command.OutOrStdout(), blocks.Format(format))
			if err != nil {
				return fmt.Errorf("--format: %w", err)
			}
			r.connect(command.InOrStdin(), command.ErrOrStderr(), command.ErrOrStderr())
			r.handlers, r.flushTrace = []blocks.Handler{r.focus.narrow(writer, func() { r.cancel(errNodePassed) })}, writer.Flush
			r.DialectWatchers = append(r.DialectWatchers, writer.SetDialect)
			if r.focus.node != nil {
				r.answers = io.Discard
			}
			return r.execute(args)
		},
	}
	r.register(command.Flags())
	r.focus.register(command.Flags())
	command.Flags().StringVar(&format, "format", string(blocks.Facts), "print as `FORM`: facts, json or text")
	return command
}
