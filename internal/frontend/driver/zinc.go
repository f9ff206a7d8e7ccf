package driver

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
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// Zinc runs FlatZinc, which its first run reads, and compiles first if it is given as MiniZinc.
type Zinc struct {
	*Settings
	modelfile.Files
	Flat       *flatzinc.Model // Nil until the model is prepared.
	Provenance flatzinc.Provenance
	FirstOnly  bool                // Stop at the first solution, also of an optimisation problem.
	workspace  *minizinc.Workspace // Nil for FlatZinc.
}

// Close implements [Driver]. A later run compiles the model again.
func (z *Zinc) Close() {
	z.RemoveFiles()
	z.workspace, z.Flat = nil, nil
}

// RemoveFiles is for a process that is about to exit while a run may be under way.
func (z *Zinc) RemoveFiles() {
	if z.workspace != nil {
		z.workspace.Close()
	}
}

// Prepare compiles or reads the model ahead of its first run, for a command that needs names and lines.
func (z *Zinc) Prepare(ctx context.Context) error {
	return z.prepareWith(ctx, minizinc.Options{Detail: minizinc.Watched})
}

func (z *Zinc) prepareWith(ctx context.Context, options minizinc.Options) error {
	switch {
	case z.Flat != nil:
		return nil
	case z.Language == modelfile.MiniZinc:
		options.Messages = z.Stderr
		return z.Compile(ctx, z.Source(ctx), options)
	}
	return z.read(ctx, z.Main())
}

// Compile compiles and reads some version of the model's source.
func (z *Zinc) Compile(ctx context.Context, model *minizinc.Model, options minizinc.Options) (err error) {
	z.Close()
	z.Enter("compile")
	if z.workspace, err = model.NewWorkspace(ctx); err != nil {
		return err
	}
	options.Reading = func() {
		z.Log("compiled %s", z.Main().Name)
		z.Enter("load")
	}
	options.Unplaced = func(count int) {
		terminal.Note(options.Messages, "no source line is known for %d of the compiled constraints, since MiniZinc compiles this model differently when it is asked for lines", count)
	}
	z.Flat, z.Provenance, err = z.workspace.Compile(options)
	if err == nil {
		z.enums = z.Provenance.Enums
		z.Log("read %s (compiled)", z.Main().Name)
	}
	return err
}

func (z *Zinc) read(ctx context.Context, file *source.File) error {
	z.Enter("load")
	flat, err := flatzinc.Read(ctx, file, int(z.MaxNesting))
	if err != nil {
		return err
	}
	if z.PathsFile != "" && !flat.HasPaths() {
		paths, err := source.Load(ctx, z.PathsFile, z.Stdin, flatzinc.MaxFileSize)
		if err != nil {
			return err
		}
		flat.AddPaths(paths)
	}
	z.Flat = flat
	z.Log("read %s", file.Name)
	return nil
}

// Source returns the MiniZinc model as the compiler takes it.
func (z *Zinc) Source(ctx context.Context) *minizinc.Model {
	inputs := make([]minizinc.Input, len(z.Sources))
	for i, file := range z.Sources {
		inputs[i] = minizinc.Input{File: file, Extension: cmp.Or(modelfile.CompanionKind(file.Name), ".mzn")}
	}
	load := func(path string) (*source.File, error) {
		return source.Load(ctx, path, nil, z.FileSizeLimit(modelfile.MiniZinc))
	}
	return &minizinc.Model{
		Inputs: inputs, Flags: z.compilerArguments(), PrintingFlags: z.printingFlags(),
		Folders: z.SearchFolders, Load: load, MaxNesting: int(z.MaxNesting),
	}
}

func (z *Zinc) compilerArguments() []string {
	arguments := []string{"--random-seed", strconv.FormatUint(z.Seed%(1<<31), 10)} // So that a model that draws numbers compiles the same each time.
	for _, data := range z.InlineData {
		arguments = append(arguments, "-D", data)
	}
	if z.OutputMode != "" {
		arguments = append(arguments, "--output-mode", z.OutputMode)
	}
	return slices.Concat(arguments, z.Optimization, z.Compiling, z.OtherFlags)
}

// Solve implements [Driver].
func (z *Zinc) Solve(ctx context.Context, solver fd.Options, out io.Writer) (fd.Stats, error) {
	options := minizinc.Options{Detail: minizinc.Traceable}
	if out != io.Discard {
		options.Output = out
	}
	if solver.Handler != nil {
		options.Detail = minizinc.Watched
	}
	if err := z.prepareWith(ctx, options); ending.WasStopped(err) {
		unknown := flatzinc.Unknown
		if z.streamsJSON() {
			unknown = `{"type": "status", "status": "UNKNOWN"}` + "\n"
		}
		_, printErr := io.WriteString(out, unknown)
		return fd.Stats{}, errors.Join(err, printErr)
	} else if err != nil {
		return fd.Stats{}, err
	}
	if solver.Handler != nil && modelfile.FromMiniZinc(z.Main().Name) && !z.Flat.HasPaths() {
		terminal.Note(z.messagesBeside(out), "MiniZinc gives a solver no source lines and few names; for those, give the model and its data to solve itself")
	}
	out = z.keeping(out)
	if z.workspace == nil || out == io.Discard {
		return z.solveFlat(ctx, solver, out)
	}
	outputItem, err := z.workspace.StartOutput(ctx, out, z.Stderr)
	if err != nil {
		return fd.Stats{}, err
	}
	stats, err := z.solveFlat(ctx, solver, outputItem)
	return stats, cmp.Or(outputItem.Close(), err)
}

func (z *Zinc) solveFlat(ctx context.Context, solver fd.Options, out io.Writer) (fd.Stats, error) {
	options := flatzinc.Options{
		Solver: z.configure(solver), Solutions: z.answerLimit(), Intermediate: z.AllSolutions || z.Intermediate || z.Solutions > 0,
		FirstOnly: z.FirstOnly, FreeSearch: z.FreeSearch, Learning: z.Learning, Seed: z.Seed, Provenance: z.Provenance,
		Output: out, Warnings: z.messagesBeside(out), Log: z.Log, Threads: z.threadsFor(solver), Shard: z.Shard.option(),
	}
	options.Provenance.Raw = z.Raw
	plain := z.Flat.SearchesPlainly(&options)
	options.Named = z.NamesNogoods && !plain && z.Learning != flatzinc.NoLearning
	if plain && z.HintAfter > 0 {
		defer z.hintAtLearning()()
	}
	result, err := z.Flat.Solve(ctx, options)
	z.noteResult(&options, &result)
	if z.Statistics && (err == nil || ending.WasStopped(err)) {
		more := []statistic{{"restarts", result.Stats.Restarts}, {"initTime", seconds(result.SearchStarted.Sub(z.Started))}}
		_, printErr := io.WriteString(out, statistics(result.Stats, time.Since(result.SearchStarted), more...)+"\n")
		err = cmp.Or(printErr, err)
	}
	if err == nil && result.Unsatisfiable {
		err = ending.ErrFailed
	}
	return result.Stats, err
}

// Enums is nil for FlatZinc. It needs a model that is prepared.
func (z *Zinc) Enums() *flatzinc.Enums {
	if z.Provenance.Enums == nil {
		return nil
	}
	return z.Provenance.Enums()
}

// Synonyms implements [Driver]. It is empty until the model is prepared.
func (z *Zinc) Synonyms() map[string]string {
	names := map[string]string{}
	if z.Flat == nil {
		return names
	}
	for _, s := range z.Flat.Synonyms(z.Provenance) {
		if s.Of != "" {
			names[source.Squeezed(s.Name)] = s.Of
		}
	}
	return names
}
