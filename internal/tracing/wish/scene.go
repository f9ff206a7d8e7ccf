package wish

import (
	"context"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// A Scene is a model in a store.
type Scene struct {
	Store *fd.Store
	// Variables make up a solution.
	Variables []Variable
	// Objective is nil if there is none. Its term is a variable or an integer.
	Objective *Addend
	Maximize  bool
	// Search is the model's own order, for a free search to take turns with. If it is set, it fixes every variable.
	Search []search.Option
}

// A Variable has an integer for its term if a compiler has found its value.
type Variable struct {
	Name    string
	Term    blocks.Term
	Boolean bool
}

// A Stage makes a scene in a new store, the same each time.
type Stage func(context.Context, fd.Options) *Scene

// Solve is the [Space] of the stage's solutions.
func (s Stage) Solve(ctx context.Context, request Request) (*Solution, error) {
	return s(ctx, fd.Options{}).Solve(ctx, request)
}

// Run ends at the first solution.
func (s Stage) Run(ctx context.Context, options fd.Options) error {
	options.AnySolution = false // The search is free already.
	_, err := s(ctx, options).Solve(ctx, Request{})
	return err
}

// Confined is that of a [Question].
func (s Stage) Confined(ctx context.Context, constraints []blocks.Constraint, options fd.Options) (*fd.Store, error) {
	options.Admit = Admitting(constraints)
	return s(ctx, options).Store, nil
}

// Solve answers a request as a [Space] does. It leaves the request's limits in the store.
func (s *Scene) Solve(ctx context.Context, request Request) (*Solution, error) {
	defer s.Store.StopWhen(ctx)()
	options := slices.Clone(s.Search)
	if options == nil {
		options = []search.Option{search.Then(s.searched()), search.Adaptive}
	}
	changes := s.limit(request, s.Store.Post)
	aim := s.aim(request, changes)
	options = slices.Concat(options, aim, s.startAt(request.From), []search.Option{search.Free(), search.AllowOpen()})
	var best *Solution
	for _, err := range search.Solutions(ctx, s.Store, nil, options...) {
		if err != nil {
			return best, err
		}
		best = s.Read()
		if aim == nil {
			break
		}
	}
	if best == nil {
		return nil, search.ErrNoSolution
	}
	return best, nil
}

// searched leaves a variable without bounds to the completion of each solution, since it may be one that nothing constrains.
func (s *Scene) searched() (vars []fd.Var) {
	for x := range s.Store.Vars() {
		if x.Size() != blocks.Sup {
			vars = append(vars, x)
		}
	}
	return vars
}

func (s *Scene) aim(request Request, changes blocks.Term) []search.Option {
	goal, toward := changes, search.Minimize
	if request.Aim == Cheapest && s.Objective != nil {
		goal = s.Objective.Term
		if s.Maximize {
			toward = search.Maximize
		}
	} else if request.Aim != Nearest {
		return nil
	}
	if x, isVariable := s.Store.VarOf(goal); isVariable {
		return []search.Option{toward(x)}
	}
	return nil
}

func (s *Scene) startAt(from *Solution) []search.Option {
	if from == nil {
		return nil
	}
	var vars []fd.Var
	var values []int64
	for _, v := range s.Variables {
		value, known := from.Values[v.Name]
		if x, isVariable := s.Store.VarOf(v.Term); known && isVariable {
			vars, values = append(vars, x), append(values, value)
		}
	}
	return []search.Option{search.WarmStart(vars, values)}
}

// limit posts the limits of a request. It returns the number of changes, if the request has any use for it.
func (s *Scene) limit(request Request, post func(...fd.Constraint) bool) (changes blocks.Term) {
	switch {
	case request.MaxLoss == nil || s.Objective == nil:
	case s.Maximize:
		post(constraint.Ge(s.Objective.Term, -*request.MaxLoss))
	default:
		post(constraint.Le(s.Objective.Term, *request.MaxLoss))
	}
	if request.MaxChanges == nil && request.Aim != Nearest {
		return changes
	}
	var differences []blocks.Term
	for _, v := range s.Variables {
		if value, known := request.From.Values[v.Name]; known {
			differs := s.Store.NewVar("{" + v.Name + " changes}")
			post(constraint.Iff(differs, constraint.Ne(v.Term, value)))
			differences = append(differences, differs.Term())
		}
	}
	changes = s.Store.NewVar("{changes}").Term()
	post(constraint.Sum(differences, constraint.Equal, changes))
	if request.MaxChanges != nil {
		post(constraint.Le(changes, *request.MaxChanges))
	}
	return changes
}

// Read returns the values of the variables that are fixed, and the cost if the objective is.
func (s *Scene) Read() *Solution {
	solution := &Solution{Maximize: s.Maximize}
	for _, v := range s.Variables {
		if value, fixed := s.valueOf(v.Term); fixed {
			solution.Add(v.Name, value)
		}
	}
	if s.Objective != nil {
		solution.Cost = s.amountOf(*s.Objective)
	}
	return solution
}

// Named lists the variables that the modeller has named, other than the objective.
func Named(store *fd.Store, objective blocks.Term) (variables []Variable) {
	for x := range store.Vars() {
		if term := x.Term(); IsNamed(term) && term != objective {
			variables = append(variables, Variable{Name: x.Name(), Term: term})
		}
	}
	return variables
}

// Within returns the wish that a variable has one of some values. It is not written with in/2, which would pass for a declaration.
func Within(x blocks.Term, values blocks.Set, text string) fd.Constraint {
	restrict := func(p *fd.Posting) { p.Restrict(values, p.Arg(1).Occurrence()) }
	return Marked(fd.Constraint{Term: blocks.Compound("wish", x, values.Expression()), Post: restrict}, text)
}

// Marked gives a constraint the origin of a wish.
func Marked(c fd.Constraint, text string) fd.Constraint {
	c.Origin, c.Label = blocks.Origin{File: File, Line: 1}, &blocks.Label{Text: text}
	return c
}
