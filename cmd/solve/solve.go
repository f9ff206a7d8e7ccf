package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/internal/base/release"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/tool/shard"
)

func solveCommand() *cobra.Command {
	var r run
	var task shard.Task
	command := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve a constraint model, and show the work",
		Long: `Solve a constraint model, and show the work.

MODEL is a Prolog CLP(FD) program (.pl), a MiniZinc model (.mzn) followed by its
data (.dzn, .json), a FlatZinc file (.fzn), or - for standard input. Flags may
stand before or after it.

Exit status: 0 the run ended with an answer, even "false" or out of time;
1 an error in the model or the run; 2 wrong usage; 3 solved, but telemetry
that a flag asked for was lost.`,
		Example: `  solve examples/queens.pl
  solve examples/queens.pl -g 'queens(6, Rows), label(Rows)' -a
  solve examples/queens.mzn -D n=12
  solve trace examples/trace_me.pl --format text
  solve examples/queens.pl --otlp localhost:4317 --metrics-file run.prom`,
		ValidArgsFunction: completeModel,
		Args:              oneModel,
		SilenceErrors:     true,
		SilenceUsage:      true,
		Version:           release.Version,
		RunE: func(command *cobra.Command, args []string) error {
			r.connect(command.InOrStdin(), command.OutOrStdout(), command.ErrOrStderr())
			r.HintAfter = driver.LongRun
			return r.executeTask(&task, args)
		},
	}
	r.register(command.Flags())
	r.focus.register(command.Flags())
	command.Flags().StringVar(&task.Folder, "results", "", "also write the result of a --shard into `DIR`, for solve merge")
	command.Flags().StringVar(&task.Sweep, "sweep", "", "instead of splitting a search, have --shard pick a line of further arguments from `FILE`")
	command.AddCommand(viewCommand(), traceCommand(), whyCommand(), whyNotCommand(), conflictCommand(), debugCommand(), checkCommand(), profileCommand(), mergeCommand(), installCommand())
	for _, subcommand := range command.Commands() {
		if strings.Contains(subcommand.Use, "MODEL") {
			subcommand.ValidArgsFunction = completeModel
		}
	}
	return command
}

func completeModel(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return []cobra.Completion{"pl", "mzn", "fzn", "dzn", "json"}, cobra.ShellCompDirectiveFilterFileExt
}

func oneModel(command *cobra.Command, args []string) error {
	switch {
	case len(args) == 0 && (command.Flags().Changed("goal") || command.Flags().Changed("sweep")):
		return nil
	case len(args) == 0:
		return errors.New("give a model to solve, such as examples/queens.pl")
	case len(args) == 1 || command.HasParent() || strings.ContainsAny(args[0], "./") || args[0] == "-":
		return nil
	}
	var names []string
	for _, subcommand := range command.Commands() {
		names = append(names, subcommand.Name())
	}
	if near := source.Nearest(args[0], names); near != "" {
		return fmt.Errorf("unknown command %q; did you mean %s?", args[0], near)
	}
	return fmt.Errorf("unknown command %q", args[0])
}
