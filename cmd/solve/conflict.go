package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/tool/conflict"
)

// defaultConflicts bounds --all, since a model can have exponentially many.
const defaultConflicts = 20

type conflictQuestion struct {
	question
	options conflict.Options
	all     bool
}

func conflictCommand() *cobra.Command {
	var q conflictQuestion
	command := &cobra.Command{
		Use:   "conflict MODEL",
		Short: "Name a minimal set of constraints that cannot hold together",
		Long: `Name a minimal set of constraints that cannot hold together, each on a line that
starts with FILE:LINE. Declared domains stay as the background.

The model is run many times with constraints left out. At the time limit or at
Ctrl-C the best set so far is printed, marked as not proved minimal.`,
		Example: `  solve conflict examples/timetable.mzn
  solve conflict examples/timetable.mzn --repair --keep "the lab closes at noon"
  solve conflict examples/timetable.mzn --all -t 10000`,
		Args: oneModel,
		RunE: func(command *cobra.Command, args []string) error { return q.ask(command, args, q.answer) },
	}
	q.register(command)
	q.registerFormat(command)
	q.options.Register(command.Flags())
	command.Flags().BoolVar(&q.options.Repair, "repair", false, "also name the cheapest set to drop and how far its limits must move, and print the solution that results")
	command.Flags().BoolVar(&q.all, "all", false, fmt.Sprintf("list further conflicts, up to %d unless -n says otherwise", defaultConflicts))
	command.Flags().Lookup("all-solutions").Usage = "the same as --all"
	command.Flags().Lookup("num-solutions").Usage = "list at most `N` conflicts"
	return command
}

func (q *conflictQuestion) answer(ctx context.Context, front driver.Driver) error {
	options := q.options
	options.Conflicts, options.ProgressEvery = int(q.Solutions), 2*time.Second
	if q.all || q.AllSolutions {
		options.Conflicts = cmp.Or(options.Conflicts, defaultConflicts)
	}
	found, err := conflict.Find(ctx, &q.Settings, front, options)
	if found == nil {
		return err
	}
	return errors.Join(q.print(found), cmp.Or(err, context.Cause(ctx)))
}
