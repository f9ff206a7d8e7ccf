package flatzinc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/source"
)

// Options say how to solve a model, and what to print.
type Options struct {
	Solver fd.Options
	// Solutions is how many to print of a satisfaction problem. It is at least 1.
	Solutions int64
	// Intermediate prints each better solution of an optimisation problem, not just the last.
	Intermediate bool
	// FirstOnly ignores the objective.
	FirstOnly  bool
	FreeSearch bool
	Learning   Learning
	Threads    int
	Seed       uint64
	Provenance Provenance
	// Shard, unless nil, is a [search.Shard].
	Shard search.Option
	// Named gives the variables their names even if the run is not traced.
	Named bool

	Output, Warnings io.Writer
	// Log, which may be nil, hears of each stage and solution.
	Log func(format string, args ...any)
}

// Learning says which searches learn from failures.
type Learning uint8

// The choices.
const (
	FreeLearning Learning = iota // Only a free search does.
	AlwaysLearning
	NoLearning
)

// A Result is what a run has found.
type Result struct {
	Stats     fd.Stats
	Solutions int64
	// Unsatisfiable is set if it is proved that there is no solution.
	Unsatisfiable bool
	// Objective is the best value found, if Optimized.
	Objective int64
	Optimized bool
	// Complete is set if the search has run to its end, and Split is [search.Search.Split].
	Complete bool
	Split    string
	// SearchStarted is when posting ended.
	SearchStarted time.Time
}

// The lines that FlatZinc prints around solutions.
const (
	solutionEnd   = "----------\n"
	searchEnd     = "==========\n"
	unsatisfiable = "=====UNSATISFIABLE=====\n"
	// Unknown says that a run was stopped before it found anything.
	Unknown = "=====UNKNOWN=====\n"
)

// Solve prints solutions and the status as the FlatZinc specification has them. If
// ctx ends first, it prints the best solution so far and returns the cause.
func (m *Model) Solve(ctx context.Context, options Options) (Result, error) {
	if options.Log == nil {
		options.Log = func(string, ...any) {}
	}
	traced := options.Solver.Handler != nil || options.Solver.Admit != nil
	watched := traced || options.Solver.Created != nil
	if watched {
		m = options.Provenance.described(m)
	}
	m = new(*m) // Each run adds its own warnings.
	m.warnings = slices.Clone(m.warnings)
	if options.Solver.AnySolution { // The free search knows better which variables to begin with.
		options.Solver.AnySolution, options.FreeSearch, options.FirstOnly = false, true, true
	}
	if options.FirstOnly {
		m.goal.sense, m.goal.objective, options.Solutions = "satisfy", value{}, 1
	}
	in := &instance{
		Model: m, sources: newSources(options.Provenance.Files),
		traced: traced, watched: watched, original: m.findCopies(), relabel: options.Provenance.Relabel,
	}
	var names []string
	if (in.traced || options.Named) && in.relabel == nil {
		names = in.names(options.Provenance)
	}
	in.store = fd.NewStore(options.Solver) // Not before the names, which may run the compiler: a new store marks the start of posting.
	defer in.store.StopWhen(ctx)()
	in.post(names)
	searchOptions := in.searchOptions(&options)
	if len(m.warnings) > 0 {
		in.findSources()
	}
	for _, w := range m.warnings {
		_, _ = fmt.Fprintln(options.Warnings, in.locateWarning(w))
	}
	options.Log("posted %d constraints on %d variables", len(m.constraints), len(m.variables))

	result := Result{SearchStarted: time.Now()}
	err := in.search(ctx, search.New(in.store, nil, searchOptions...), &options, &result)
	result.Stats = in.store.Stats()
	return result, in.inUsersWords(err, options.Provenance)
}

func (in *instance) search(ctx context.Context, s *search.Search, options *Options, result *Result) error {
	var unprinted []byte
	optimizes, printer, exhausted := in.goal.optimizes(), in.newPrinter(), false
	for !exhausted && (optimizes || result.Solutions < options.Solutions) {
		if exhausted = !s.Next(context.WithoutCancel(ctx)); exhausted {
			break
		}
		result.Solutions++
		if optimizes {
			result.Objective, result.Optimized = in.valueOf(in.goal.objective), true
			options.Log("solution %d has the objective %d", result.Solutions, result.Objective)
		}
		unprinted = printer.appendSolution(unprinted[:0])
		if optimizes && !options.Intermediate {
			continue
		}
		if _, err := options.Output.Write(unprinted); err != nil {
			return err
		}
		unprinted = unprinted[:0]
	}
	result.Complete, result.Split = exhausted && s.Err() == nil, s.Split()
	if in.hasRunAway(result, s.Err()) {
		return &unboundedObjective{result.Objective}
	}
	switch stopped := s.Err() != nil; {
	case stopped && result.Solutions == 0 && ctx.Err() != nil:
		unprinted = append(unprinted, Unknown...)
	case stopped || !exhausted:
	case result.Solutions == 0:
		unprinted, result.Unsatisfiable = append(unprinted, unsatisfiable...), true
	default:
		unprinted = append(unprinted, searchEnd...)
	}
	_, err := options.Output.Write(unprinted)
	return cmp.Or(err, s.Err())
}

// An unboundedObjective has improved until the integers ran out.
type unboundedObjective struct{ reached int64 }

func (e *unboundedObjective) Error() string {
	return fmt.Sprintf("the objective is unbounded, as far as the solver's integers go: it has reached %d; give it a bound", e.reached)
}

func (in *instance) hasRunAway(result *Result, err error) bool {
	const far = blocks.MaxValue / 4
	_, isOpen := errors.AsType[*search.UnboundedError](err)
	gain := result.Objective
	if in.goal.sense == "minimize" {
		gain = -gain
	}
	return (isOpen || errors.Is(err, fd.ErrOverflow)) && gain > far
}

// locateWarning leaves out the place in a file that only lasts for the run.
func (in *instance) locateWarning(w warning) string {
	if len(in.sources.files) > 0 {
		return "warning: " + w.message
	}
	located := errorAt(in.file, w.at, "warning: %s", w.message)
	return fmt.Sprintf("%s:%d:%d: %s", in.file.Name, located.Line, located.Column, located.Message)
}

// inUsersWords shows the line of a constraint or a search at fault, and the user's names.
func (in *instance) inUsersWords(err error, provenance Provenance) error {
	located := &source.Error{}
	fault, isFault := errors.AsType[*fd.Error](err)
	open, isOpen := errors.AsType[*search.UnboundedError](err)
	_, hasRunAway := errors.AsType[*unboundedObjective](err)
	if !isFault && !isOpen && !hasRunAway && !errors.Is(err, fd.ErrOverflow) {
		return err
	}
	in.Model = provenance.described(in.Model)
	var at blocks.Origin
	switch {
	case isFault:
		if at = fault.Origin; at.Line == 0 {
			at = in.originOf(fault.Constraint)
		}
		located.Message = fmt.Sprintf("%v, in %.200s", fault.Err, fault.Constraint.Text())
	case isOpen:
		at, located.Message = in.searchOrigin(), fmt.Sprintf("the search has run out of values for %s, which has no bound; give it a domain", open.Name)
	case hasRunAway:
		at, located.Message = in.searchOrigin(), err.Error()
	default: // No constraint was at work, so a decision has caused it.
		at, located.Message = in.searchOrigin(), err.Error()+"; give it a domain"
	}
	located.Line, located.Column = at.Line, at.Column
	located.File = in.file
	if at.File != in.file.Name {
		located.File = in.sources.load(at.File)
	}
	names := in.names(provenance)
	located.Message = regexp.MustCompile(introducedPrefix+`\d+_`).ReplaceAllStringFunc(located.Message, func(name string) string {
		if v := in.symbols[name]; v.isVar {
			return names[v.number]
		}
		return name
	})
	return located
}
