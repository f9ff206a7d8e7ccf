package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
)

// A zincModel is FlatZinc, which its first run reads, and compiles first if it is given as MiniZinc.
type zincModel struct {
	*run
	modelFiles
	flat       *flatzinc.Model
	workspace  *minizinc.Workspace // Nil for FlatZinc.
	provenance flatzinc.Provenance
	firstOnly  bool
}

func (z *zincModel) close() {
	if z.workspace != nil {
		z.workspace.Close()
	}
	z.workspace, z.flat = nil, nil
}

// prepare is for a command that needs names and lines.
func (z *zincModel) prepare(ctx context.Context) error {
	return z.prepareWith(ctx, minizinc.Options{Detail: minizinc.Watched})
}

func (z *zincModel) prepareWith(ctx context.Context, options minizinc.Options) error {
	switch {
	case z.flat != nil:
		return nil
	case z.language == miniZincLanguage:
		options.Messages = z.stderr
		return z.compile(ctx, z.source(ctx), options)
	}
	return z.read(ctx, z.files[0])
}

// compile compiles and reads some version of the model's source.
func (z *zincModel) compile(ctx context.Context, model *minizinc.Model, options minizinc.Options) (err error) {
	z.close()
	z.enter("compile")
	if z.workspace, err = model.NewWorkspace(ctx); err != nil {
		return err
	}
	options.Reading = func() {
		z.log("compiled %s", z.files[0].Name)
		z.enter("load")
	}
	options.Unplaced = func(count int) {
		note(options.Messages, "no source line is known for %d of the compiled constraints, since MiniZinc compiles this model differently when it is asked for lines", count)
	}
	z.flat, z.provenance, err = z.workspace.Compile(options)
	if err == nil {
		z.log("read %s (compiled)", z.files[0].Name)
	}
	return err
}

func (z *zincModel) read(ctx context.Context, file *source.File) error {
	z.enter("load")
	flat, err := flatzinc.Read(ctx, file, int(z.maxNesting))
	if err != nil {
		return err
	}
	if z.pathsFile != "" && !flat.HasPaths() {
		paths, err := source.Load(ctx, z.pathsFile, z.stdin, flatzinc.MaxFileSize)
		if err != nil {
			return err
		}
		flat.AddPaths(paths)
	}
	z.flat = flat
	z.log("read %s", file.Name)
	return nil
}

func (z *zincModel) source(ctx context.Context) *minizinc.Model {
	inputs := make([]minizinc.Input, len(z.files))
	for i, file := range z.files {
		inputs[i] = minizinc.Input{File: file, Extension: cmp.Or(companionKind(file.Name), ".mzn")}
	}
	load := func(path string) (*source.File, error) {
		return source.Load(ctx, path, nil, z.fileSizeLimit(miniZincLanguage))
	}
	return &minizinc.Model{
		Inputs: inputs, Flags: z.compilerArguments(), PrintingFlags: z.printing,
		Folders: z.searchFolders, Load: load, MaxNesting: int(z.maxNesting),
	}
}

func (z *zincModel) compilerArguments() []string {
	arguments := []string{"--random-seed", strconv.FormatUint(z.seed%(1<<31), 10)} // So that a model that draws numbers compiles the same each time.
	for _, data := range z.inlineData {
		arguments = append(arguments, "-D", data)
	}
	if z.outputMode != "" {
		arguments = append(arguments, "--output-mode", z.outputMode)
	}
	return slices.Concat(arguments, z.optimization, z.compiling)
}

func (z *zincModel) solve(ctx context.Context, solver fd.Options, out io.Writer) (fd.Stats, error) {
	options := minizinc.Options{Detail: minizinc.Traceable}
	if out != io.Discard {
		options.Output = out
	}
	if solver.Handler != nil {
		options.Detail = minizinc.Watched
	}
	if err := z.prepareWith(ctx, options); wasStopped(err) {
		unknown := flatzinc.Unknown
		if z.streamsJSON() {
			unknown = `{"type": "status", "status": "UNKNOWN"}` + "\n"
		}
		_, printErr := io.WriteString(out, unknown)
		return fd.Stats{}, errors.Join(err, printErr)
	} else if err != nil {
		return fd.Stats{}, err
	}
	if solver.Handler != nil && startedByMiniZinc(z.files[0].Name) && !z.flat.HasPaths() {
		note(z.messagesBeside(out), "MiniZinc gives a solver no source lines and few names; for those, give the model and its data to solve itself")
	}
	if z.workspace == nil || out == io.Discard {
		return z.solveFlat(ctx, solver, out)
	}
	outputItem, err := z.workspace.StartOutput(ctx, out, z.stderr)
	if err != nil {
		return fd.Stats{}, err
	}
	stats, err := z.solveFlat(ctx, solver, outputItem)
	return stats, cmp.Or(outputItem.Close(), err)
}

func (z *zincModel) solveFlat(ctx context.Context, solver fd.Options, out io.Writer) (fd.Stats, error) {
	result, err := z.flat.Solve(ctx, flatzinc.Options{
		Solver: solver, Solutions: z.answerLimit(), Intermediate: z.allSolutions || z.intermediate || z.solutions > 0,
		FirstOnly: z.firstOnly, FreeSearch: z.freeSearch, Seed: z.seed, Provenance: z.provenance,
		Output: out, Warnings: z.messagesBeside(out), Log: z.log,
	})
	if z.statistics && (err == nil || wasStopped(err)) {
		more := []statistic{{"restarts", result.Stats.Restarts}, {"initTime", seconds(result.SearchStarted.Sub(z.started))}}
		if result.Optimized {
			more = append(more, statistic{"objective", result.Objective})
		}
		_, printErr := io.WriteString(out, statistics(result.Stats, time.Since(result.SearchStarted), more...)+"\n")
		err = cmp.Or(printErr, err)
	}
	if err == nil && result.Unsatisfiable {
		err = errFailed
	}
	return result.Stats, err
}
