package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/internal/tool/viewer"
	"github.com/demonscope/demonscope/internal/tool/viewer/launch"
)

type view struct {
	question
	options launch.Options
}

func viewCommand() *cobra.Command {
	v := view{options: launch.Options{MaxNodes: viewer.DefaultMaxNodes, PageSize: viewer.DefaultPageSize}}
	command := &cobra.Command{
		Use:   "view MODEL",
		Short: "Explore the search tree, the domains and the algorithms in a browser",
		Long: `Explore the search tree, the domains and the algorithms in a browser. This prints
the viewer's address, and serves it to this machine alone until Ctrl-C. The
model's own output is in the page.

In place of a model it takes a trace that solve trace --format json has saved.`,
		Example: `  solve view examples/queens.pl -g 'count(8)'
  solve view examples/queens.mzn -D n=8 --plugin examples/plugins/chessboard.js
  solve view examples/meetings.pl -o meetings.html`,
		Args: oneModel,
		RunE: v.execute,
	}
	v.register(command)
	flags := command.Flags()
	flags.StringVarP(&v.options.Page, "output", "o", "", "write one self-contained page to `FILE` instead; - is standard output")
	flags.Var(sizeFlag(&v.options.PageSize), "max-page-size", "keep that page within `SIZE`")
	flags.StringArrayVar(&v.options.Plugins, "plugin", nil, "add the view that the JavaScript module in `FILE` exports")
	flags.Var(integerFlag(&v.options.Node, 0, math.MaxInt64), "node", "open at search node `N`, not at the solution or where the search is stuck")
	flags.Var(integerFlag(&v.options.Port, 0, math.MaxUint16), "port", "listen on port `N`; 0 takes any that is free")
	flags.Var(integerFlag(&v.options.MaxNodes, 1, viewer.HighestMaxNodes), "max-nodes", "keep the first `N` nodes in the tree")
	flags.BoolVar(&v.options.NoBrowser, "no-browser", false, "do not open a browser, as is otherwise done from a terminal")
	return command
}

func (v *view) execute(command *cobra.Command, paths []string) error {
	if err := refuseToReplace(v.options.Page, "page", "an input", slices.Concat(paths, v.options.Plugins)); err != nil {
		return err
	}
	if _, err := os.Stat(filepath.Dir(v.options.Page)); err != nil { // Before the run has taken its time.
		return statusErr{fmt.Errorf("-o: %w", err), statusError}
	}
	if !command.Flags().Changed("node") {
		v.options.Node = viewer.AnyNode
	}
	v.connect(command.InOrStdin(), command.OutOrStdout(), command.ErrOrStderr())
	ctx, release := v.context()
	defer release()
	viewing, err := launch.Open(ctx, v.options, &v.Settings, paths, v.load)
	if err != nil {
		return err
	}
	defer viewing.Close()
	var outcome error
	if v.options.Page != "" {
		outcome, err = viewing.Export(ctx, v.answers)
	} else {
		outcome, err = viewing.Serve(ctx, v.answers, v.concludeWhileServing)
	}
	if err != nil {
		return statusErr{err, statusError}
	}
	return v.conclude(outcome, nil)
}

// concludeWhileServing reports the run's error at once, and returns the one to end with.
func (v *view) concludeWhileServing(outcome error) error {
	if err := v.conclude(outcome, nil); err != nil {
		report(v.Stderr, err)
		return errors.New("the run had ended with an error")
	}
	return nil
}
