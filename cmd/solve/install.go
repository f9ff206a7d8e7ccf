package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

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
	executable, err := lastingExecutable(folder)
	if err != nil {
		return "", err
	}
	var offered []minizinc.Flag
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	new(runFlags).registerSolverFlags(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		_, usage := pflag.UnquoteUsage(flag)
		offered = append(offered, minizinc.Flag{Name: "--" + flag.Name, Usage: usage})
	})
	return minizinc.Install(folder, executable, offered)
}

// lastingExecutable returns this program's path. Under "go run" that will not last, so it is copied to folder.
func lastingExecutable(folder string) (string, error) {
	executable, err := os.Executable()
	if err != nil || !strings.Contains(executable, string(filepath.Separator)+"go-build") {
		return executable, err
	}
	contents, err := os.ReadFile(executable)
	if err == nil {
		err = os.MkdirAll(folder, 0o755)
	}
	if err != nil {
		return "", err
	}
	lasting, err := filepath.Abs(filepath.Join(folder, "demonscope-"+filepath.Base(executable)))
	if err != nil {
		return "", err
	}
	return lasting, os.WriteFile(lasting, contents, 0o755)
}
