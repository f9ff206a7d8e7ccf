package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

type language string

const (
	prologLanguage   language = "Prolog"
	flatZincLanguage language = "FlatZinc"
	miniZincLanguage language = "MiniZinc"
)

// noProgram is the name of the empty file that a goal without a model runs on.
const noProgram = "<no file>"

// modelFiles are the files of the command line. All but the first are for MiniZinc.
type modelFiles struct {
	language language
	files    []*source.File
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// languageOf returns "" for a name that does not tell.
func languageOf(path string) (language, error) {
	switch extensionOf(path) {
	case ".pl", ".pro", ".prolog":
		return prologLanguage, nil
	case ".fzn":
		return flatZincLanguage, nil
	case ".mzn":
		return miniZincLanguage, nil
	case "":
		return "", nil
	}
	return "", fmt.Errorf("%q: expected a model whose name ends in .pl, .mzn or .fzn", path)
}

// companionKind returns the extension of a MiniZinc model's data or checker, and "" for any other file.
func companionKind(path string) string {
	for _, extension := range []string{".dzn", ".json", ".mzc", ".mzc.mzn"} {
		if strings.HasSuffix(strings.ToLower(path), extension) {
			return extension
		}
	}
	return ""
}

// load reads the files. If ctx ends first, they are empty, and the run stops at once with its telemetry written.
func (r *run) load(ctx context.Context, paths []string) (m modelFiles, err error) {
	if len(paths) == 0 { // A goal needs no program.
		return modelFiles{prologLanguage, []*source.File{{Name: noProgram}}}, r.checkFlags(prologLanguage)
	}
	if dash := r.parsed.ArgsLenAtDash(); dash > 0 && dash < len(paths) {
		if l, _ := languageOf(paths[0]); l == prologLanguage {
			paths, r.programArguments = paths[:dash], paths[dash:]
		}
	}
	paths = slices.Concat(paths, r.dataFiles)
	if first := slices.IndexFunc(paths, func(path string) bool { return companionKind(path) == "" }); first > 0 {
		paths[0], paths[first] = paths[first], paths[0]
	}
	if len(paths) == 1 && extensionOf(paths[0]) == ".json" {
		m.language = flatZincLanguage
	} else if m.language, err = languageOf(paths[0]); err != nil {
		return m, err
	}
	for _, path := range paths[1:] {
		if m.language != miniZincLanguage && m.language != "" || companionKind(path) == "" && extensionOf(path) != ".mzn" {
			return m, fmt.Errorf("expected one model, or a .mzn file and its .dzn or .json data, found %q; is a goal missing its -g or its quotes?", paths)
		}
		m.language = miniZincLanguage
	}
	for _, path := range paths {
		file, err := r.loadFile(ctx, path, m.language)
		if err != nil {
			return m, err
		}
		m.files = append(m.files, file)
	}
	if m.language == "" {
		m.language = r.recognize(ctx, m.files[0])
	}
	return m, r.checkFlags(m.language)
}

func (r *run) loadFile(ctx context.Context, path string, l language) (*source.File, error) {
	if sameFile(path, r.metricsFile) || sameFile(path, r.destinations.File) {
		return nil, fmt.Errorf("%q is the model, so it cannot also take telemetry", path)
	}
	limit := r.fileSizeLimit(l)
	file, err := source.Load(ctx, path, r.stdin, limit)
	switch {
	case err == nil:
		return file, nil
	case wasStopped(err):
		return &source.File{Name: path}, nil
	case errors.Is(err, source.ErrTooLarge):
		err = fmt.Errorf("%w: the limit is %s, and --max-file-size raises it", err, humanize.IBytes(uint64(limit)))
	}
	return nil, statusErr{err, statusError}
}

// recognize tells the language of standard input, by how its first item starts and whether it reads as FlatZinc.
func (r *run) recognize(ctx context.Context, file *source.File) language {
	const layout = `^(\s|%.*|/\*(?s:.*?)\*/)*`
	zinc := regexp.MustCompile(layout + `((var|constraint|solve|predicate|include|enum|function|par|set)\s+[^\s(:.]|(int|bool|float)\s*:[^-]|array\s*\[|solve\s*::)`)
	if !zinc.MatchString(file.Text) {
		return prologLanguage
	}
	if _, err := flatzinc.Read(ctx, file, int(r.maxNesting)); err == nil && strings.Contains(file.Text, "output_") || strings.Contains(file.Text, "output_var") {
		return flatZincLanguage
	}
	return miniZincLanguage
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
