package main

import (
	"errors"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/internal/tool/retype"
	"github.com/demonscope/demonscope/internal/tool/shard"
)

func mergeCommand() *cobra.Command {
	var m shard.Merge
	command := &cobra.Command{
		Use:     "merge RESULTS...",
		Short:   "Join the --results of all shards into one answer and one profile",
		Example: "  solve merge results -o all.pprof",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := refuseToReplace(m.Output, "profile", "a result", args); err != nil {
				return err
			}
			if err := m.Write(command.OutOrStdout(), command.ErrOrStderr(), args); err != nil {
				return statusErr{err, statusError}
			}
			return nil
		},
	}
	m.Rows = defaultProfileRows
	command.Flags().BoolVar(&m.Profile, "profile", false, "print what each shard and each constraint has cost, instead of the answer")
	command.Flags().StringVarP(&m.Output, "output", "o", "", "also write the profile of all shards to `FILE`, for go tool pprof")
	command.Flags().Var(integerFlag(&m.Rows, 0, math.MaxInt32), "top", "show the `N` costliest constraints; 0 shows all")
	return command
}

// executeTask is execute for a run that may be one of a cluster's.
func (r *run) executeTask(task *shard.Task, args []string) error {
	more, err := task.Arguments(&r.Settings)
	if more != nil {
		err = r.parsed.Parse(slices.Concat(args, more))
		args = r.parsed.Args()
	}
	if err == nil {
		err = task.Begin()
	}
	if err == nil {
		if r.Result != nil {
			r.sampled, r.report = true, task.Report
		}
		if r.Shard.Count <= 1 { // Other shards may have solutions.
			r.failureHint = retype.AskingWhy(r.parsed, args)
		}
		err = task.End(r.execute(args))
	}
	if _, mayRetry := errors.AsType[shard.FileError](err); mayRetry {
		return statusErr{err, statusError}
	}
	return err
}
