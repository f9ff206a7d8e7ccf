package minizinc

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// A Detail says how much of a model's source its FlatZinc must lead back to.
type Detail uint8

// The details. All give the same solutions, and the last two the same variables, constraints and search.
const (
	// Bare is the ordinary compilation alone.
	Bare Detail = iota
	// Traceable keeps the lines of constraints. What only names things is compiled when it is first asked for.
	Traceable
	// Watched starts those compilations at once.
	Watched
)

// Options say how to compile.
type Options struct {
	Detail Detail
	// Output, if set, is where solutions will be printed, which then takes no further compilation.
	Output io.Writer
	// Messages gets what the compiler says.
	Messages io.Writer
	// Reading is called when the compiler has ended, and its FlatZinc is about to be read.
	Reading func()
	// Unplaced hears how many constraints have no line, if there are any, when lines are first asked for.
	Unplaced func(count int)
}

// Without -g, a constraint on one variable vanishes into its domain, and cannot be blamed.
// Each of the two flags can change a model's solutions, or crash the compiler: see [flatzinc.Merge].
const (
	keepDomains = "-g"
	keepPaths   = "--keep-paths"
)

// Every compilation gets this flag, which changes no solution. Without it, the ordinary one joins "a -> b" and
// "b -> x < y" into a constraint that the traceable one lacks, and that would have no line.
const keepImplications = "--no-chain-compression"

// Compile returns a model with the solutions of an ordinary compilation.
func (w *Workspace) Compile(options Options) (*flatzinc.Model, flatzinc.Provenance, error) {
	provenance := flatzinc.Provenance{Files: w.shown, Enums: sync.OnceValue(w.enums)}
	ordinaryJob, err := w.startOrdinary(options)
	if err != nil {
		return nil, provenance, err
	}
	if options.Detail == Bare {
		ordinary, err := w.readOrdinary(options, ordinaryJob, nil)
		return ordinary, provenance, err
	}
	traceableJob := w.start(keepDomains, keepPaths)
	further := sync.OnceValue(func() *job { return w.start(keepPaths, "--output-mode", "dzn") }) // It prints every variable, and so names it.
	if options.Detail == Watched {
		further()
		w.running.Go(func() { provenance.Enums() })
	}
	readTraceable := sync.OnceValues(func() (*flatzinc.Model, error) { return w.read(traceableJob) })
	w.running.Go(func() { _, _ = readTraceable() })
	ordinary, err := w.readOrdinary(options, ordinaryJob, traceableJob)
	if _, isRefused := errors.AsType[*source.Error](err); isRefused && ordinaryJob.wait() == nil {
		_, traceableErr := readTraceable()
		if _, located := errors.AsType[*source.Error](traceableErr); located { // It can say which line has, for example, a float.
			err = traceableErr
		}
	}
	if err != nil {
		return nil, provenance, err
	}
	merged := ordinary.Unmatched()
	if traceable, err := readTraceable(); err == nil {
		merged = flatzinc.Merge(ordinary, traceable)
	} else if w.lifetime.Err() != nil { // Going on without it would change the search.
		return nil, provenance, context.Cause(w.lifetime)
	}
	provenance.Described = sync.OnceValue(func() *flatzinc.Model {
		described := merged
		if merged.Unplaced() > 0 || merged.LacksNames() {
			described = w.borrow(merged, ordinary, further())
		} else if options.Detail == Watched {
			further().cancel()
		}
		if described = w.acquit(described); described.Unplaced() > 0 && w.lifetime.Err() == nil {
			options.Unplaced(described.Unplaced())
		}
		return described
	})
	return merged, provenance, nil
}

func (w *Workspace) startOrdinary(options Options) (_ *job, err error) {
	if options.Output == nil {
		return w.start(), nil
	}
	if w.printer, err = w.startPrinter(w.lifetime); err != nil {
		return nil, err
	}
	return w.printer.job, nil
}

// readOrdinary first waits for another job, if there is one, as that is part of compiling too.
func (w *Workspace) readOrdinary(options Options, ordinary, other *job) (*flatzinc.Model, error) {
	err := ordinary.wait()
	messages := ordinary.takeMessages()
	if errors.Is(err, ErrReported) && w.printer != nil { // With --json-stream, the error is there.
		w.printer.printed.open(options.Output)
	}
	_, _ = io.WriteString(options.Messages, messages+ordinary.stdout.String())
	if errors.Is(err, ErrReported) && strings.Contains(messages, "syntax error") {
		if stray := strayCharacter(w.files); stray != nil {
			return nil, stray
		}
	}
	if err != nil {
		return nil, err
	}
	if other != nil {
		<-other.done
	}
	options.Reading()
	return w.read(ordinary)
}

func (w *Workspace) borrow(merged, ordinary *flatzinc.Model, j *job) *flatzinc.Model {
	further, err := w.read(j)
	if err != nil {
		return merged
	}
	return merged.Borrow(ordinary, further)
}
