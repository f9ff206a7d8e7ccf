// Package launch is solve view after its flags. It opens a model or a saved trace in a [viewer.Session], and then
// either serves that session to a browser or writes it out as one page.
package launch

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/tool/viewer"
)

// Options say how to show a run.
type Options struct {
	Page      string   // The file to export to; "-" is standard output.
	PageSize  int64    // In bytes.
	Plugins   []string // Their paths.
	Node      int64    // The one to open at, or [viewer.AnyNode].
	Port      int64
	MaxNodes  int64
	NoBrowser bool
}

// A Viewing is a session that has yet to run. Call Export or Serve, once.
type Viewing struct {
	Options
	settings   *driver.Settings
	session    *viewer.Session
	closeModel func() // Nil for a saved trace.
}

// A Load reads the model that some paths name.
type Load func(ctx context.Context, paths []string) (modelfile.Files, error)

// Open reads the plug-ins, and the model or trace. An error that is no [modelfile.ReadError] is wrong usage.
func Open(ctx context.Context, options Options, settings *driver.Settings, paths []string, load Load) (*Viewing, error) {
	v := &Viewing{Options: options, settings: settings}
	shown := viewer.Options{Title: titleOf(paths), MaxNodes: int(v.MaxNodes)}
	for _, path := range v.Plugins {
		plugin, err := source.Load(ctx, path, settings.Stdin, modelfile.DefaultMaxFileSize)
		if err != nil {
			return nil, modelfile.ReadError{Err: fmt.Errorf("--plugin: %w", err)}
		}
		shown.Plugins = append(shown.Plugins, plugin)
	}
	m, isTrace, err := v.loadModelOrTrace(ctx, paths, load)
	if err != nil {
		return nil, err
	}
	if isTrace {
		if v.session, err = viewer.Open(strings.NewReader(m.Main().Text), shown, filepath.Dir(paths[0])); err != nil {
			return nil, modelfile.ReadError{Err: fmt.Errorf("%s: %w", m.Main().Name, err)}
		}
		return v, nil
	}
	if settings.Goal != "" {
		shown.Title += " · " + settings.Goal
	}
	v.session, v.closeModel = viewer.ForFiles(*settings, m, shown)
	return v, nil
}

// Close ends any further runs, and removes the model's temporary files.
func (v *Viewing) Close() {
	v.session.Close()
	if v.closeModel != nil {
		v.closeModel()
	}
}

func titleOf(paths []string) string {
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i] = filepath.Base(path)
	}
	return strings.Join(names, " ")
}

// loadModelOrTrace takes a lone JSON file for a trace, since it would be data without a model.
func (v *Viewing) loadModelOrTrace(ctx context.Context, paths []string, load Load) (m modelfile.Files, isTrace bool, err error) {
	if len(paths) == 1 && slices.Contains([]string{".json", ".jsonl", ".ndjson", ".trace"}, modelfile.Extension(paths[0])) &&
		!strings.HasSuffix(strings.ToLower(paths[0]), ".fzn.json") {
		file, err := modelfile.Loader{Limits: v.settings.Limits}.LoadFile(ctx, paths[0], "")
		return modelfile.Files{Sources: []*source.File{file}}, true, err
	}
	m, err = load(ctx, paths)
	return m, err == nil && strings.HasPrefix(m.Main().Text, `{"format":`), err
}

func (v *Viewing) solve(ctx context.Context) error {
	if err := v.session.Run(ctx); !errors.Is(err, search.ErrNoSolution) {
		return err
	}
	return nil
}

// listSources says which files a saved trace has brought into the page, since the user has not named them.
func (v *Viewing) listSources() {
	if v.closeModel != nil {
		return
	}
	if names := v.session.Included(context.Background()); len(names) > 0 {
		terminal.Note(v.settings.Stderr, "the page shows these files, which the trace names: %s", terminal.Safe(strings.Join(names, ", ")))
	}
}
