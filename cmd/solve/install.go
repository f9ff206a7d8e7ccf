package main

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/demonscope/demonscope/internal/frontend/minizinc"
)

func installCommand() *cobra.Command {
	var folder string
	command := &cobra.Command{
		Use:   "minizinc-install",
		Short: "Register the solver with MiniZinc",
		Long: `Register the solver with MiniZinc, so that "minizinc --solver demonscope" and the
MiniZinc IDE find it. The configuration points to this very executable: run the
command again after moving or upgrading it.`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			configuration, err := install(folder)
			if err == nil {
				_, err = fmt.Fprintln(command.OutOrStdout(), configuration)
			}
			if err != nil {
				return statusErr{err, statusError}
			}
			return nil
		},
	}
	command.Flags().StringVar(&folder, "dir", "", "write demonscope.msc and the library to `DIR` instead")
	return command
}

func install(folder string) (configuration string, err error) {
	if folder == "" {
		if folder, err = minizinc.SolverFolder(); err != nil {
			return "", err
		}
	}
	executable, err := minizinc.LastingExecutable(folder)
	if err != nil {
		return "", err
	}
	var offered []minizinc.Flag
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	new(runFlags).registerSolverFlags(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		_, usage := pflag.UnquoteUsage(flag)
		offered = append(offered, minizinc.Flag{Name: "--" + flag.Name, Usage: usage, IsSwitch: flag.NoOptDefVal != ""})
	})
	return minizinc.Install(folder, executable, offered)
}
