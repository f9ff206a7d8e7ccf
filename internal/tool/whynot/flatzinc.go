package whynot

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/minizinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

func (q *inquiry) prepareFlatZinc(ctx context.Context) (*subject, error) {
	model := q.newDriver().(*driver.Zinc)
	claims, refuted, err := q.readClaims(ctx, model)
	if err != nil {
		return nil, err
	}
	plain := wish.Stage(func(ctx context.Context, options fd.Options) *wish.Scene {
		scene := model.Flat.Scene(ctx, options, model.Provenance)
		if scene.Objective != nil {
			scene.Variables = slices.DeleteFunc(scene.Variables, func(v wish.Variable) bool { return v.Term == scene.Objective.Term && v.Term.Kind() == blocks.VarTerm })
		}
		return scene
	})
	granting := wish.Stage(func(ctx context.Context, options fd.Options) *wish.Scene {
		scene := plain(ctx, options)
		defer scene.Store.StopWhen(ctx)()
		if refuted {
			scene.Store.Post(wish.Within(blocks.Int(0), nil, q.text()))
		}
		for _, claim := range claims {
			if x, found := claim.In(scene.Store); found {
				scene.Store.Post(wish.Within(x, claim.Values, claim.Text))
			}
		}
		return scene
	})
	s := q.subjectOf(ctx, plain, granting, nil)
	s.Confined, s.diagnose = granting.Confined, q.conflictOf(granting.Run)
	s.read = func(_ context.Context, file *source.File) (*wish.Solution, error) {
		return readAssignments(file, s.variables, nil)
	}
	return s, nil
}

// subjectOf has what FlatZinc and MiniZinc models share.
func (q *inquiry) subjectOf(ctx context.Context, plain, granting wish.Stage, enums *flatzinc.Enums) *subject {
	variables := plain(ctx, fd.Options{Admit: func(fd.Constraint) bool { return false }}).Variables
	booleans := map[string]bool{}
	for _, v := range variables {
		booleans[v.Name] = v.Boolean
	}
	s := &subject{plain: plain.Solve, variables: namesOf(variables)}
	s.Granting = granting.Solve
	s.Solvable = func(ctx context.Context) error { return plain.Run(ctx, fd.Options{}) }
	s.ValueName = func(variable string, value int64) string {
		if booleans[variable] {
			return strconv.FormatBool(value == 1)
		}
		return enums.Value(variable, value)
	}
	s.Found = func(patient context.Context) (*wish.Solution, error) {
		printed, err := solutionFound(patient, q.newDriver().(*driver.Zinc), enums)
		if printed == nil {
			return nil, err
		}
		// This adds the cost, and any variable that the model's own compilation has dropped.
		whole, wholeErr := plain.Solve(ctx, wish.Request{Aim: wish.Cheapest, From: printed, MaxChanges: new(int64(0))})
		if whole == nil {
			return nil, wholeErr
		}
		return whole, err
	}
	return s
}

// solutionFound returns the solution that solve prints, which is the last of an optimisation.
func solutionFound(ctx context.Context, model *driver.Zinc, enums *flatzinc.Enums) (*wish.Solution, error) {
	if model.Language == modelfile.MiniZinc {
		if err := model.Compile(ctx, model.Source(ctx), minizinc.Options{Detail: minizinc.Traceable, Messages: io.Discard}); err != nil {
			return nil, err
		}
		model.Provenance.Enums = func() *flatzinc.Enums { return enums } // That saves two runs of the compiler.
	}
	var store *fd.Store
	var found *wish.Solution
	err := driver.Muted(model)(ctx, fd.Options{
		Handler: onlooker{},
		Created: func(s *fd.Store) { store = s },
		Solved:  func() { found = (&wish.Scene{Store: store, Variables: everyVariable(store)}).Read() },
	})
	if found == nil {
		return nil, cmp.Or(err, search.ErrNoSolution)
	}
	for _, s := range model.Flat.Synonyms(model.Provenance) {
		if value, known := found.Values[s.Of]; known {
			found.Add(s.Name, value)
		} else if s.Of == "" {
			found.Add(s.Name, s.Value)
		}
	}
	return found, err
}

// An onlooker records nothing, but a run that has one gives its variables their names.
type onlooker struct{}

func (onlooker) Enabled(int64) bool        { return false }
func (onlooker) Handle(blocks.Event) error { return nil }

func everyVariable(store *fd.Store) (variables []wish.Variable) {
	for x := range store.Vars() {
		variables = append(variables, wish.Variable{Name: x.Name(), Term: x.Term()})
	}
	return variables
}
