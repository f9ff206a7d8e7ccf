package explain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/tracing/wish"
)

// ConflictOf is [Conflict] for the model that [search.Solve] has found infeasible. It works on
// copies of the store, which must not have changed since. The assumptions count as constraints.
func ConflictOf(ctx context.Context, result *search.Result, options ConflictOptions) (*Diagnosis, error) {
	if result.Solved() {
		return &Diagnosis{Satisfiable: true}, nil
	}
	return Conflict(ctx, stageOf(result, nil).Run, options)
}

// WhyNotOptions shape the answer of [WhyNot]. The zero value will do.
type WhyNotOptions struct {
	// Compare has the variables whose changes count. By default they are all that the model has made, other than the objective.
	Compare []fd.Var
	// Keep and Weights are those of [ConflictOptions], for what would have to give.
	Keep    []string
	Weights map[string]int64
}

// WhyNot says whether the model that [search.Solve] has solved has a solution in which a wish holds too. If so, the verdict has
// the one nearest to the result's, and its cost. If not, it has the constraints that forbid the wish, and the least that would have to give.
//
// It works on copies of the store, which must not have changed since, so several goroutines may ask at once.
// If ctx ends, the verdict has what is known by then, and there is no error.
func WhyNot(ctx context.Context, result *search.Result, wished fd.Constraint, options WhyNotOptions) (*Verdict, error) {
	if wished.Post == nil {
		return nil, errors.New("explain.WhyNot: the wish is the zero Constraint")
	}
	text := wished.Term.Text()
	if wished.Label != nil {
		text = cmp.Or(wished.Label.Name, wished.Label.Text, text)
	}
	plain := stageOf(result, options.Compare)
	granting := wish.Stage(func(ctx context.Context, options fd.Options) *wish.Scene {
		scene := plain(ctx, options)
		defer scene.Store.StopWhen(ctx)()
		scene.Store.Post(wish.Marked(wished, text))
		return scene
	})
	question := wish.Question{
		Text: text, Granting: granting.Solve, Confined: granting.Confined,
		Found: func(ctx context.Context) (*wish.Solution, error) { return solutionOf(ctx, result, options.Compare) },
		Solvable: func(context.Context) error {
			if result.Status == search.Infeasible {
				return search.ErrNoSolution
			}
			return nil
		},
	}
	return Consider(ctx, question, func(ctx context.Context) (*Diagnosis, error) {
		return Conflict(ctx, granting.Run, ConflictOptions{Repair: true, Keep: append(slices.Clip(options.Keep), wish.Place), Weights: options.Weights})
	})
}

func stageOf(result *search.Result, compared []fd.Var) wish.Stage {
	return func(_ context.Context, options fd.Options) *wish.Scene {
		store, objective, maximize := result.Restate(options)
		scene := &wish.Scene{Store: store, Maximize: maximize}
		if objective != (fd.Var{}) {
			scene.Objective = wish.Itemize(store, objective.Term(), maximize)
		}
		vars := compared
		if vars == nil {
			vars = slices.DeleteFunc(modelVariables(store), func(x fd.Var) bool { return x == objective })
		}
		scene.Variables = distinctlyNamed(vars)
		return scene
	}
}

func modelVariables(store *fd.Store) []fd.Var { return store.NewBrancher(blocks.Origin{}).Declared() }

// distinctlyNamed numbers the variables that share a name, as x, x#2.
func distinctlyNamed(vars []fd.Var) []wish.Variable {
	variables, uses := make([]wish.Variable, len(vars)), map[string]int{}
	for i, x := range vars {
		name := x.Name()
		if uses[name]++; uses[name] > 1 {
			name = fmt.Sprintf("%s#%d", name, uses[name])
		}
		variables[i] = wish.Variable{Name: name, Term: x.Term()}
	}
	return variables
}

// solutionOf puts the result's values into a copy, which then has the terms of the objective too.
func solutionOf(ctx context.Context, result *search.Result, compared []fd.Var) (*wish.Solution, error) {
	if !result.Solved() {
		return nil, search.ErrNoSolution
	}
	scene := stageOf(result, compared)(ctx, fd.Options{})
	for _, x := range modelVariables(scene.Store) {
		if scene.Objective == nil || x.Term() != scene.Objective.Term {
			scene.Store.Post(wish.Within(x.Term(), blocks.Values(result.Value(x)), ""))
		}
	}
	solution, err := scene.Solve(context.WithoutCancel(ctx), wish.Request{Aim: wish.Cheapest})
	if isFailure(err) {
		return nil, errors.New("explain.WhyNot: the store has changed since it was solved, and the result is no longer a solution")
	}
	return solution, err
}
