// Package driver runs a model of any language behind one interface, so that the tools need not know the front ends.
//
// [Settings] hold what the command line asks of a run. [New] picks the driver for a model's language: [Prolog]
// consults a program and prints the answers of its goals, and [Zinc] compiles MiniZinc if need be and solves the FlatZinc.
package driver

import (
	"context"
	"errors"
	"io"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// A Driver runs one model as often as a command needs, and each run takes the same course.
type Driver interface {
	// Solve prints the answers to out. With io.Discard it mutes the model's warnings too, as a replay wants.
	// It returns [ending.ErrFailed] if there is no solution.
	Solve(ctx context.Context, solver fd.Options, out io.Writer) (fd.Stats, error)
	// Synonyms gives the trace's name for a variable by its other names.
	Synonyms() map[string]string
	// Close removes any temporary files.
	Close()
}

// New returns a [*Prolog] or a [*Zinc]. It keeps settings, so a change to them holds for the next run.
func New(settings *Settings, files modelfile.Files) Driver {
	if files.Language == modelfile.Prolog {
		return &Prolog{Settings: settings, file: files.Main()}
	}
	return &Zinc{Settings: settings, Files: files}
}

// Muted returns a driver as the explainers want it: without output, and with their word for failure.
func Muted(d Driver) explain.Model {
	return func(ctx context.Context, options fd.Options) error {
		_, err := d.Solve(ctx, options, io.Discard)
		if errors.Is(err, ending.ErrFailed) {
			return search.ErrNoSolution
		}
		return err
	}
}
