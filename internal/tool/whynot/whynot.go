// Package whynot puts a user's wish to [explain.Consider]. It reads the wish, and any solution to be near, in
// the model's own language, and offers the model's solutions in the way that the language allows.
package whynot

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/tool/conflict"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

// A Question is a wish, and how to answer it.
type Question struct {
	// Wish has claims, or for MiniZinc any Boolean expressions. Each text may have several, parted by commas.
	Wish []string
	// Options are for the conflict and the repair of a wish that is forbidden.
	conflict.Options
	// From is the solution to be near, by the names that the trace has, and FromFile is one as the solver prints it.
	// With neither, it is the one that the model's own run finds.
	From     map[string]int64
	FromFile *source.File
	// Compare, unless it is empty, has the only variables or arrays whose changes count.
	Compare []string
	// Stage, which may be nil, hears what is known and what is looked for next.
	Stage func(string)
}

// A WishError says that a question does not fit the model. That is wrong usage, which shows only once the model is read.
type WishError struct{ error }

func (e WishError) Unwrap() error { return e.error }

// A subject is a model that is ready for a wish.
type subject struct {
	wish.Question
	// plain has the solutions without the wish, and variables the names in them.
	plain     wish.Space
	variables []string
	// read returns the values of a file.
	read     func(context.Context, *source.File) (*wish.Solution, error)
	diagnose func(context.Context) (*explain.Diagnosis, error)
	notes    []string
}

// An inquiry owns the drivers that one question needs.
type inquiry struct {
	Question
	settings driver.Settings
	files    modelfile.Files
	parts    []string // Of the wish.
	drivers  []driver.Driver
}

// Ask has drivers of its own, so other runs of the model may go on beside it. If ctx ends, it returns what is known by then.
func Ask(ctx context.Context, settings driver.Settings, files modelfile.Files, question Question) (*explain.Verdict, error) {
	if settings.TimeLimit > 0 { // The steps share the time out by the deadline.
		var release context.CancelFunc
		ctx, release = context.WithDeadline(ctx, settings.Started.Add(time.Duration(settings.TimeLimit)*time.Millisecond))
		defer release()
	}
	settings.Solutions, settings.AllSolutions, settings.EnterPhase = 0, false, nil
	q := &inquiry{Question: question, settings: settings, files: files}
	defer q.close()
	if err := q.splitWish(); err != nil {
		return nil, err
	}
	verdict, err := q.answer(ctx)
	switch {
	case err != nil && ctx.Err() != nil:
		return &explain.Verdict{Wish: q.text()}, nil
	case errors.Is(err, explain.ErrUnknownVariable), errors.Is(err, explain.ErrUnknownConstraint):
		return nil, WishError{err}
	}
	return verdict, err
}

func (q *inquiry) text() string { return strings.Join(q.parts, ", ") }

func (q *inquiry) splitWish() error {
	for _, text := range q.Wish {
		parts := splitClaims(text)
		if q.files.Language == modelfile.MiniZinc {
			var err error
			if parts, err = minizinc.Expressions(text); err != nil {
				return WishError{fmt.Errorf("%q is no wish: %w", text, err)}
			}
		}
		q.parts = append(q.parts, parts...)
	}
	if len(q.parts) == 0 {
		return WishError{errors.New("the wish is empty")}
	}
	return nil
}

// newDriver gives each driver settings of its own, since drivers write to them.
func (q *inquiry) newDriver() driver.Driver {
	d := driver.New(new(q.settings), q.files)
	q.drivers = append(q.drivers, d)
	return d
}

func (q *inquiry) close() {
	for _, d := range q.drivers {
		d.Close()
	}
}

func (q *inquiry) answer(ctx context.Context) (*explain.Verdict, error) {
	prepare := map[modelfile.Language]func(context.Context) (*subject, error){
		modelfile.MiniZinc: q.prepareMiniZinc, modelfile.FlatZinc: q.prepareFlatZinc, modelfile.Prolog: q.prepareProlog,
	}[q.files.Language]
	s, err := prepare(ctx)
	if err != nil {
		return nil, err
	}
	if err := q.chooseSolution(ctx, s); err != nil {
		return nil, err
	}
	s.Text, s.Begin = q.text(), q.Stage
	verdict, err := explain.Consider(ctx, s.Question, s.diagnose)
	if err != nil {
		return nil, err
	}
	verdict.Notes = append(verdict.Notes, s.notes...)
	for _, answer := range verdict.Reasoning {
		if q.settings.Raw {
			answer.Unmerge()
		}
	}
	return verdict, nil
}

// chooseSolution has the subject find the solution that the question is about, with the variables that count.
func (q *inquiry) chooseSolution(ctx context.Context, s *subject) error {
	for _, name := range q.Compare {
		if s.variables != nil && !slices.ContainsFunc(s.variables, func(variable string) bool { return isPartOf(variable, name) }) {
			return WishError{fmt.Errorf("a solution has no variable called %s to compare", name)}
		}
	}
	given, err := q.givenSolution(ctx, s)
	if err != nil {
		return err
	}
	find := s.Found
	if given != nil {
		find = func(ctx context.Context) (*wish.Solution, error) { return s.priced(ctx, given, q.FromFile == nil) }
	}
	s.Found = func(ctx context.Context) (*wish.Solution, error) {
		found, err := find(ctx)
		if found != nil && len(q.Compare) > 0 {
			found = found.Only(func(variable string) bool {
				return slices.ContainsFunc(q.Compare, func(name string) bool { return isPartOf(variable, name) })
			})
		}
		return found, err
	}
	return nil
}

func (q *inquiry) givenSolution(ctx context.Context, s *subject) (*wish.Solution, error) {
	if q.FromFile != nil {
		given, err := s.read(ctx, q.FromFile)
		if err == nil && len(given.Names) == 0 {
			err = WishError{fmt.Errorf("%s gives no variable of the model a value", q.FromFile.Name)}
		}
		return given, err
	} else if q.From == nil {
		return nil, nil
	}
	given := &wish.Solution{}
	for _, name := range s.variables {
		if value, known := q.From[name]; known {
			given.Add(name, value)
		}
	}
	return given, nil
}

// priced gives some values the best cost of any solution that has them. If they are all that a trace has, it adds the variables that a compiler has dropped.
func (s *subject) priced(ctx context.Context, given *wish.Solution, fromTrace bool) (*wish.Solution, error) {
	whole, err := s.plain(ctx, wish.Request{Aim: wish.Cheapest, From: given, MaxChanges: new(int64(0))})
	switch {
	case errors.Is(err, search.ErrNoSolution):
		s.notes = append(s.notes, "The values that it is compared with are not a solution of the model, so some would have to change without the wish too.")
		return given, nil
	case whole != nil && fromTrace:
		return whole, err
	case whole != nil:
		given.Cost, given.Maximize = whole.Cost, whole.Maximize
	}
	return given, err
}

// isPartOf reports whether a variable has a name, or is an element, a field or a member of what has it.
func isPartOf(variable, name string) bool {
	if _, set, isMember := strings.Cut(variable, " in "); isMember {
		variable = set
	} else if _, optional, isPart := strings.Cut(variable, "("); isPart && variable[0] == '{' {
		variable = optional
	}
	rest, found := strings.CutPrefix(source.Squeezed(variable), source.Squeezed(name))
	return found && (rest == "" || strings.ContainsRune("[.#)}", rune(rest[0])))
}

// diagnose finds the conflict and the repair. Options say what the wish is, or the model has it already.
func (q *inquiry) diagnose(ctx context.Context, settings *driver.Settings, model driver.Driver, options conflict.Options) (*explain.Diagnosis, error) {
	options.Repair = true
	report, err := conflict.Find(ctx, settings, model, options)
	if report == nil {
		return nil, err
	}
	return report.Diagnosis, nil // Any error is of the repaired model's run, whose solution is not shown.
}

// conflictOf is for a model that posts the wish as further constraints.
func (q *inquiry) conflictOf(model explain.Model) func(context.Context) (*explain.Diagnosis, error) {
	return func(ctx context.Context) (*explain.Diagnosis, error) {
		options := q.Options
		options.Keep = append(slices.Clip(options.Keep), wish.Place)
		return q.diagnose(ctx, new(q.settings), silent(model), options)
	}
}

// A silent is a model as a driver that prints nothing.
type silent explain.Model

func (model silent) Solve(ctx context.Context, options fd.Options, _ io.Writer) (fd.Stats, error) {
	return fd.Stats{}, model(ctx, options)
}

func (silent) Synonyms() map[string]string { return nil }
func (silent) Close()                      {}

func namesOf(variables []wish.Variable) []string {
	names := make([]string, len(variables))
	for i, v := range variables {
		names[i] = v.Name
	}
	return names
}
