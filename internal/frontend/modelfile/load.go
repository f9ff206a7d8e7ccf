package modelfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/internal/base/outfile"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// A Loader reads the files of a model.
type Loader struct {
	Limits Limits
	Stdin  io.Reader
	// Telemetry has the paths that the run's spans and metrics will replace.
	Telemetry []string
}

// A ReadError says that a file could not be read. Any other error of a [Loader] is wrong usage.
type ReadError struct{ Err error }

func (e ReadError) Error() string { return e.Err.Error() }
func (e ReadError) Unwrap() error { return e.Err }

// Load reads a model and its data. If the run is stopped first, they are empty, and it ends at once with its telemetry written.
func (l Loader) Load(ctx context.Context, paths []string) (m Files, err error) {
	paths = slices.Clone(paths)
	if first := slices.IndexFunc(paths, func(path string) bool { return CompanionKind(path) == "" }); first > 0 {
		paths[0], paths[first] = paths[first], paths[0]
	}
	if len(paths) == 1 && Extension(paths[0]) == ".json" {
		m.Language = FlatZinc
	} else if m.Language, err = LanguageOf(paths[0]); err != nil {
		return m, err
	}
	for _, path := range paths[1:] {
		if m.Language != MiniZinc && m.Language != "" || CompanionKind(path) == "" && Extension(path) != ".mzn" {
			return m, fmt.Errorf("expected one model, or a .mzn file and its .dzn or .json data, found %q; is a goal missing its -g or its quotes?", paths)
		}
		m.Language = MiniZinc
	}
	for _, path := range paths {
		file, err := l.LoadFile(ctx, path, m.Language)
		if err != nil {
			return m, err
		}
		m.Sources = append(m.Sources, file)
	}
	if m.Language == "" {
		m.Language = l.recognize(ctx, m.Main())
	}
	return m, nil
}

// LoadFile reads one file. Its language, which may be "", sets the limit on its size.
func (l Loader) LoadFile(ctx context.Context, path string, language Language) (*source.File, error) {
	if slices.ContainsFunc(l.Telemetry, func(output string) bool { return outfile.Same(path, output) }) {
		return nil, fmt.Errorf("%q is the model, so it cannot also take telemetry", path)
	}
	limit := l.Limits.FileSizeLimit(language)
	file, err := source.Load(ctx, path, l.Stdin, limit)
	switch {
	case err == nil:
		return file, nil
	case ending.WasStopped(err):
		return &source.File{Name: path}, nil
	case errors.Is(err, source.ErrTooLarge):
		err = fmt.Errorf("%w: the limit is %s, and --max-file-size raises it", err, humanize.IBytes(uint64(limit)))
	}
	return nil, ReadError{err}
}

// recognize tells the language of standard input, by how its first item starts and whether it reads as FlatZinc.
func (l Loader) recognize(ctx context.Context, file *source.File) Language {
	const layout = `^(\s|%.*|/\*(?s:.*?)\*/)*`
	zinc := regexp.MustCompile(layout + `((var|constraint|solve|predicate|include|enum|function|par|set)\s+[^\s(:.]|(int|bool|float)\s*:[^-]|array\s*\[|solve\s*::)`)
	if !zinc.MatchString(file.Text) {
		return Prolog
	}
	if _, err := flatzinc.Read(ctx, file, int(l.Limits.MaxNesting)); err == nil && strings.Contains(file.Text, "output_") || strings.Contains(file.Text, "output_var") {
		return FlatZinc
	}
	return MiniZinc
}
