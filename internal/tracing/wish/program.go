package wish

// A program cannot be copied as a store can: it may choose between constraints, and test what its search
// finds. So it is run again for each request, and the wish and the request's limits are posted before its searches.

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/base/source"
)

// A Program is a model that has its own control flow.
type Program struct {
	// Run runs it up to its first answer, and tells r where it is. It returns [search.ErrNoSolution] if there is none.
	Run func(ctx context.Context, options fd.Options, r *Run) error
	// Claims are the wish, unless the front end posts that by itself.
	Claims []Claim

	// JudgedAtSearch is set by Ask if no answer of the program holds its solution, as when it prints solutions
	// and fails. The solutions are then those of the constraints that it has posted when it comes to search.
	JudgedAtSearch bool
}

// A Claim wishes that the first variable of some name has one of some values.
type Claim struct {
	Variable, Text string
	Values         blocks.Set
}

// In returns the claim's variable, and whether a store has it.
func (c Claim) In(store *fd.Store) (blocks.Term, bool) {
	name := source.Squeezed(c.Variable)
	for x := range store.Vars() {
		if source.Squeezed(x.Name()) == name || x.Term().String() == name {
			return x.Term(), true
		}
	}
	return blocks.Term{}, false
}

// A Run is one run of a [Program].
type Run struct {
	// Wishes says that the wish is in force.
	Wishes bool

	ctx     context.Context
	stop    context.CancelCauseFunc
	claims  []Claim
	request Request
	// atSearch takes the store at the first search for the answer, since the program's own has lost its variables.
	atSearch bool
	settling bool

	store     *fd.Store
	granted   fd.Cell // How many claims are posted, on this branch.
	limitedAt fd.Cell // How many variables there were when the limits were.
	objective *Addend
	maximize  bool

	answer, searched *Solution // The latter is of the program's own search.
	err              error
}

var errSettled = errors.New("the run has found its solution")

// Optimizes says that the program is about to optimise a variable or an integer.
func (r *Run) Optimizes(objective blocks.Term, maximize bool) {
	r.objective, r.maximize = Itemize(r.store, objective, maximize), maximize
	r.store.Set(r.limitedAt, 0)
}

// Searches says that the program is about to search. It posts what is due, and reports whether the program may go on.
func (r *Run) Searches() bool {
	whole := r.impose()
	if r.atSearch && whole && r.settle() {
		r.stop(errSettled)
	}
	return r.isSound() && (!r.atSearch || !whole)
}

// Answers says that the program has an answer, and reports whether it will do.
func (r *Run) Answers() bool {
	defer r.store.Undo(r.store.Mark())
	if r.variableCount() == 0 || !r.impose() {
		return !r.Wishes && r.request == Request{}
	}
	return r.settle() || r.err != nil
}

func (r *Run) variableCount() int64 { return int64(len(slices.Collect(r.store.Vars()))) }

func (r *Run) isSound() bool { return !r.store.Failed() && r.store.Err() == nil }

func (r *Run) scene() *Scene {
	scene := &Scene{Store: r.store, Objective: r.objective, Maximize: r.maximize}
	var objective blocks.Term
	if r.objective != nil {
		objective = r.objective.Term
	}
	if _, exists := r.store.VarOf(objective); !exists && objective.Kind() == blocks.VarTerm {
		scene.Objective = nil
	}
	scene.Variables = Named(r.store, objective)
	return scene
}

// impose reports whether every claim has its variable by now.
func (r *Run) impose() (whole bool) {
	for _, claim := range r.claims[r.store.Get(r.granted):] {
		x, exists := claim.In(r.store)
		if !exists {
			break
		}
		r.store.Set(r.granted, r.store.Get(r.granted)+1)
		if r.Wishes {
			r.store.Post(Within(x, claim.Values, claim.Text))
		}
	}
	if r.request != (Request{}) && r.store.Get(r.limitedAt) != r.variableCount() {
		r.scene().limit(r.request, r.store.Post)
		r.store.Set(r.limitedAt, r.variableCount())
	}
	return r.store.Get(r.granted) == int64(len(r.claims))
}

// settle gives values to the variables that the program has left open, and reports whether there are any that fit.
func (r *Run) settle() bool {
	defer r.store.Undo(r.store.Mark())
	r.settling = true
	r.answer, r.err = r.scene().Solve(r.ctx, Request{})
	r.settling = false
	if errors.Is(r.err, search.ErrNoSolution) {
		r.err = nil
	} else if r.err != nil {
		r.stop(r.err)
	}
	return r.answer != nil
}

// noteSolution keeps the first solution that settles all constraints, or the best.
func (r *Run) noteSolution() {
	if r.settling || r.searched != nil && r.objective == nil {
		return
	}
	for _, undecided := range r.store.Constraints() {
		if undecided && r.objective == nil && slices.ContainsFunc(slices.Collect(r.store.Vars()), func(x fd.Var) bool { return !x.Fixed() }) {
			return
		}
	}
	if solution := r.scene().Read(); r.searched == nil || solution.Loss() < r.searched.Loss() {
		r.searched = solution
	}
}

func (p *Program) run(ctx context.Context, options fd.Options, r *Run) error {
	r.claims = p.Claims
	r.ctx, r.stop = context.WithCancelCause(ctx)
	defer r.stop(nil)
	created := options.Created
	options.Created = func(store *fd.Store) {
		r.store, r.granted, r.limitedAt = store, store.NewCell(0), store.NewCell(0)
		if created != nil {
			created(store)
		}
	}
	switch err := p.Run(r.ctx, options, r); {
	case r.answer != nil && r.atSearch:
		return nil
	case r.err != nil:
		return r.err
	case err == nil && r.answer == nil:
		return search.ErrNoSolution
	default:
		return err
	}
}

// Ask returns the question of the program's wish. It first runs the program as it stands, to see where its solutions are.
// That run ends with patient.
func (p *Program) Ask(patient context.Context, text string) (Question, error) {
	r := &Run{}
	outcome := p.run(patient, fd.Options{Solved: r.noteSolution}, r)
	switch failed := errors.Is(outcome, search.ErrNoSolution); {
	case failed && r.searched != nil:
		p.JudgedAtSearch, outcome = true, nil
	case outcome != nil && !failed && patient.Err() == nil:
		return Question{}, outcome
	}
	found := cmp.Or(r.answer, r.searched)
	return Question{
		Text:     text,
		Granting: func(ctx context.Context, request Request) (*Solution, error) { return p.solve(ctx, request, true) },
		Found:    func(context.Context) (*Solution, error) { return found, outcome },
		Solvable: func(context.Context) error { return outcome },
		Model: func(ctx context.Context, options fd.Options) error {
			return p.run(ctx, options, &Run{Wishes: true, atSearch: p.JudgedAtSearch})
		},
	}, nil
}

// Plain is the [Space] of the solutions without the wish. It must follow Ask.
func (p *Program) Plain(ctx context.Context, request Request) (*Solution, error) {
	return p.solve(ctx, request, false)
}

// solve closes in on the best solution from both sides. Tight limits come first, since they prune most.
func (p *Program) solve(ctx context.Context, request Request, wishes bool) (*Solution, error) {
	aim := request.Aim
	request.Aim = Any
	try := func(request Request) (*Solution, error) {
		r := &Run{Wishes: wishes, request: request, atSearch: p.JudgedAtSearch}
		err := p.run(ctx, fd.Options{}, r)
		return r.answer, err
	}
	best, err := try(request)
	if err != nil || aim == Any || aim == Cheapest && best.Cost == nil {
		return best, err
	}
	for least := int64(0); ; {
		limited := request
		if aim == Cheapest {
			limited.MaxLoss = new(best.Loss() - 1)
		} else if distance := best.Distance(request.From); least < distance {
			limited.MaxChanges = new(min(2*least, (least+distance)/2))
		} else {
			return best, nil
		}
		switch better, err := try(limited); {
		case errors.Is(err, search.ErrNoSolution) && aim == Nearest:
			least = *limited.MaxChanges + 1
		case errors.Is(err, search.ErrNoSolution), err == nil && aim == Cheapest && better.Cost == nil:
			return best, nil
		case err != nil:
			return best, err
		default:
			best = better
		}
	}
}
