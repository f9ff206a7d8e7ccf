// Package zinc loads a MiniZinc or FlatZinc model into a store, where a Go program can add
// to it, solve it with search.Solve and ask package explain about it:
//
//	store := fd.NewStore(fd.Options{})
//	model, err := zinc.Load(ctx, store, zinc.File{Name: "ward.mzn"}, zinc.File{Name: "data.json", Text: body})
//	…
//	result, err := search.Solve(ctx, store, model.Search()...)
//
// MiniZinc needs the program minizinc on the PATH, and FlatZinc needs nothing. The package links no telemetry.
package zinc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
)

// maxNesting is how deep brackets may go, which bounds the stack that reading takes.
const maxNesting = 10_000

// A File is a model or its data. The extension of its name says which: .mzn, .fzn, .dzn or .json.
type File struct {
	Name string
	// Text is what the file has. If it is nil, the file is read from the disk.
	Text []byte
}

// A Model is what [Load] has posted.
type Model struct {
	// Warnings are the compiler's, and those about annotations that are ignored.
	Warnings []string
	loaded   flatzinc.Loaded
}

// Load posts a model's variables and constraints, which keep their names and lines for explanations. The model is a .fzn
// file alone, or a .mzn file with any data. A model without a solution is no error. After an error, do not use the store.
func Load(ctx context.Context, store *fd.Store, model File, data ...File) (*Model, error) {
	defer store.StopWhen(ctx)()
	inputs, err := readAll(ctx, model, data)
	if err != nil {
		return nil, err
	}
	if inputs[0].Extension == ".mzn" {
		return compile(ctx, store, inputs)
	}
	flat, err := flatzinc.Read(ctx, inputs[0].File, maxNesting)
	if err != nil {
		return nil, err
	}
	return post(store, flat, flatzinc.Provenance{})
}

func readAll(ctx context.Context, model File, data []File) (inputs []minizinc.Input, err error) {
	for i, file := range append([]File{model}, data...) {
		extension := strings.ToLower(filepath.Ext(file.Name))
		switch {
		case i == 0 && extension != ".mzn" && extension != ".fzn":
			return nil, fmt.Errorf("%q: expected a model whose name ends in .mzn or .fzn", file.Name)
		case i > 0 && inputs[0].Extension == ".fzn":
			return nil, fmt.Errorf("%q: a FlatZinc model takes no data", file.Name)
		case i > 0 && !slices.Contains([]string{".dzn", ".json", ".mzn"}, extension):
			return nil, fmt.Errorf("%q: expected data whose name ends in .dzn, .json or .mzn", file.Name)
		}
		text, err := file.read(ctx)
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, minizinc.Input{File: text, Extension: extension})
	}
	return inputs, nil
}

func (f File) read(ctx context.Context) (*source.File, error) {
	if f.Text == nil {
		return source.Load(ctx, f.Name, nil, flatzinc.MaxFileSize)
	}
	file, err := source.Load(ctx, "-", bytes.NewReader(f.Text), flatzinc.MaxFileSize)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name, err)
	}
	file.Name = f.Name
	return file, nil
}

func compile(ctx context.Context, store *fd.Store, inputs []minizinc.Input) (*Model, error) {
	written := minizinc.Model{
		Inputs: inputs, MaxNesting: maxNesting,
		Flags: []string{"--random-seed", "0", "--output-mode", "dzn"}, // Whatever the model prints, every variable can be read.
		Load:  func(path string) (*source.File, error) { return File{Name: path}.read(ctx) },
	}
	workspace, err := written.NewWorkspace(ctx)
	if err != nil {
		return nil, err
	}
	defer workspace.Close()
	var messages strings.Builder
	flat, provenance, err := workspace.Compile(minizinc.Options{
		Detail: minizinc.Watched, Messages: &messages, Reading: func() {},
		Unplaced: func(count int) {
			fmt.Fprintf(&messages, "no source line is known for %d of the compiled constraints\n", count)
		},
	})
	if errors.Is(err, minizinc.ErrReported) {
		return nil, fmt.Errorf("%w:\n%s", err, strings.TrimSpace(messages.String()))
	} else if err != nil {
		return nil, err
	}
	model, err := post(store, flat, provenance)
	if said := strings.TrimSpace(messages.String()); err == nil && said != "" {
		model.Warnings = slices.Insert(model.Warnings, 0, said)
	}
	return model, err
}

func post(store *fd.Store, flat *flatzinc.Model, provenance flatzinc.Provenance) (*Model, error) {
	loaded, err := flat.Load(store, provenance)
	if err != nil {
		return nil, err
	}
	return &Model{Warnings: loaded.Warnings, loaded: loaded}, nil
}

// Search returns the options for search.Solve that the model's solve item stands for: its
// objective, its warm start, and its order as one of the tactics. Append your own to them.
func (m *Model) Search() []search.Option { return slices.Clone(m.loaded.Search) }

// Var returns an integer or Boolean variable by its name in the model, such as "finish", "start[2,3]" or "roster[Ann,5]".
// A Boolean is 0 or 1, and the members of an enum count from 1.
func (m *Model) Var(name string) (fd.Var, error) { return lookUp(m.loaded.Vars, "variable", name) }

// Array returns the variables of an array, row by row.
func (m *Model) Array(name string) ([]fd.Var, error) {
	vars, err := lookUp(m.loaded.Arrays, "array of variables", name)
	return slices.Clone(vars), err
}

func lookUp[T any](named map[string]T, kind, name string) (T, error) {
	for _, spelling := range []string{name, source.Squeezed(name)} {
		if found, known := named[spelling]; known {
			return found, nil
		}
	}
	hint := source.Nearest(name, slices.Sorted(maps.Keys(named)))
	if hint != "" {
		hint = "; did you mean " + hint + "?"
	}
	return *new(T), fmt.Errorf("the model has no %s named %q%s", kind, name, hint)
}
