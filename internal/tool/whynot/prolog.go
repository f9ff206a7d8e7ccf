package whynot

import (
	"context"
	"errors"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

func (q *inquiry) prepareProlog(ctx context.Context) (*subject, error) {
	model := q.newDriver().(*driver.Prolog)
	claims, refuted, err := q.readClaims(ctx, model)
	if err != nil {
		return nil, err
	} else if refuted {
		return nil, WishError{errors.New(`a wish is about a variable, as in "X = 4"`)}
	}
	program := &wish.Program{Claims: claims, Run: func(ctx context.Context, options fd.Options, run *wish.Run) error {
		model.Created = func(m *prolog.Machine) { m.Follow(run) }
		defer func() { model.Created = nil }()
		return driver.Muted(model)(ctx, options)
	}}
	patient, release := wish.Share(ctx, 0.3)
	defer release()
	question, err := program.Ask(patient, "")
	if err != nil {
		return nil, err
	}
	s := &subject{Question: question, plain: program.Plain, diagnose: q.conflictOf(question.Model)}
	if found, _ := question.Found(ctx); found != nil {
		s.variables = found.Names
	}
	s.read = func(_ context.Context, file *source.File) (*wish.Solution, error) {
		return readAssignments(file, s.variables, model.Synonyms())
	}
	if program.JudgedAtSearch {
		s.notes = append(s.notes, "No answer of the goal holds a solution, so this is about the constraints that the program has posted when it comes to search, without its tests and delayed goals.")
	}
	return s, nil
}
