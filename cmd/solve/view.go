package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/outfile"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/tool/viewer"
)

type view struct {
	question
	page                           string
	plugins                        []string
	node, port, maxNodes, pageSize int64
	noBrowser, isTrace             bool
}

func viewCommand() *cobra.Command {
	v := view{maxNodes: viewer.DefaultMaxNodes, pageSize: viewer.DefaultPageSize}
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
	flags.StringVarP(&v.page, "output", "o", "", "write one self-contained page to `FILE` instead; - is standard output")
	flags.Var(sizeFlag(&v.pageSize), "max-page-size", "keep that page within `SIZE`")
	flags.StringArrayVar(&v.plugins, "plugin", nil, "add the view that the JavaScript module in `FILE` exports")
	flags.Var(integerFlag(&v.node, 0, math.MaxInt64), "node", "open at search node `N`")
	flags.Var(integerFlag(&v.port, 0, math.MaxUint16), "port", "listen on port `N`; 0 takes any that is free")
	flags.Var(integerFlag(&v.maxNodes, 1, viewer.HighestMaxNodes), "max-nodes", "keep the first `N` nodes in the tree")
	flags.BoolVar(&v.noBrowser, "no-browser", false, "do not open a browser, as is otherwise done from a terminal")
	return command
}

func (v *view) execute(command *cobra.Command, paths []string) error {
	if err := refuseToReplace(v.page, "page", "an input", slices.Concat(paths, v.plugins)); err != nil {
		return err
	}
	if _, err := os.Stat(filepath.Dir(v.page)); err != nil { // Before the run has taken its time.
		return statusErr{fmt.Errorf("-o: %w", err), statusError}
	}
	v.connect(command.InOrStdin(), command.OutOrStdout(), command.ErrOrStderr())
	ctx, release := v.context()
	defer release()
	session, closeModel, err := v.open(ctx, paths)
	if err != nil {
		return err
	}
	defer closeModel()
	if v.page != "" {
		return v.export(ctx, session)
	}
	return v.serve(ctx, session)
}

func (v *view) open(ctx context.Context, paths []string) (session *viewer.Session, closeModel func(), err error) {
	options := viewer.Options{Title: titleOf(paths), MaxNodes: int(v.maxNodes)}
	for _, path := range v.plugins {
		plugin, err := source.Load(ctx, path, v.Stdin, modelfile.DefaultMaxFileSize)
		if err != nil {
			return nil, nil, statusErr{fmt.Errorf("--plugin: %w", err), statusError}
		}
		options.Plugins = append(options.Plugins, plugin)
	}
	m, isTrace, err := v.loadModelOrTrace(ctx, paths)
	if err != nil {
		return nil, nil, err
	} else if isTrace {
		v.isTrace = true
		if session, err = viewer.Open(strings.NewReader(m.Main().Text), options, filepath.Dir(paths[0])); err != nil {
			return nil, nil, statusErr{fmt.Errorf("%s: %w", m.Main().Name, err), statusError}
		}
		return session, func() {}, nil
	}
	if v.Goal != "" {
		options.Title += " · " + v.Goal
	}
	session, closeModel = viewer.ForFiles(v.Settings, m, options)
	return session, closeModel, nil
}

func titleOf(paths []string) string {
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i] = filepath.Base(path)
	}
	return strings.Join(names, " ")
}

// loadModelOrTrace takes a lone JSON file for a trace, since it would be data without a model.
func (v *view) loadModelOrTrace(ctx context.Context, paths []string) (m modelfile.Files, isTrace bool, err error) {
	if len(paths) == 1 && slices.Contains([]string{".json", ".jsonl", ".ndjson", ".trace"}, modelfile.Extension(paths[0])) &&
		!strings.HasSuffix(strings.ToLower(paths[0]), ".fzn.json") {
		file, err := v.loader().LoadFile(ctx, paths[0], "")
		return modelfile.Files{Sources: []*source.File{file}}, true, err
	}
	m, err = v.load(ctx, paths)
	return m, err == nil && strings.HasPrefix(m.Main().Text, `{"format":`), err
}

func solveIn(ctx context.Context, session *viewer.Session) error {
	if err := session.Run(ctx); !errors.Is(err, search.ErrNoSolution) {
		return err
	}
	return nil
}

func hasPosted(session *viewer.Session) bool {
	select {
	case <-session.Posting():
		return true
	default:
		return false
	}
}

// listSources says which files a saved trace has brought into the page, since the user has not named them.
func (v *view) listSources(session *viewer.Session) {
	if !v.isTrace {
		return
	}
	if names := session.Included(context.Background()); len(names) > 0 {
		terminal.Note(v.Stderr, "the page shows these files, which the trace names: %s", terminal.Safe(strings.Join(names, ", ")))
	}
}

func untilInterrupted() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
}

// export also writes the page of a run that was stopped or has met an error, as far as it came.
func (v *view) export(ctx context.Context, session *viewer.Session) error {
	outcome := solveIn(ctx, session)
	if !ending.IsAnswer(outcome) && !hasPosted(session) {
		return v.conclude(outcome, nil)
	}
	if time.Since(v.Started) > 3*time.Second {
		terminal.Note(v.Stderr, "the model runs again, to record the nodes for the page")
	}
	var page bytes.Buffer
	leftOut, err := session.Export(ctx, &page, int(v.pageSize), v.node)
	if err == nil {
		err = v.write(page.Bytes())
	}
	if err != nil {
		return statusErr{fmt.Errorf("the page was not written: %w", err), statusError}
	}
	terminal.Note(v.Stderr, "wrote %s, %s", v.page, humanize.IBytes(uint64(page.Len())))
	v.listSources(session)
	if len(leftOut) > 0 {
		terminal.Note(v.Stderr, "%s See --max-page-size and --node.", strings.Join(leftOut, " "))
	}
	return v.conclude(outcome, nil)
}

func (v *view) write(page []byte) error {
	if v.page != "-" {
		return outfile.Write(v.page, page, 0o644)
	}
	_, err := v.answers.Write(page)
	return err
}
