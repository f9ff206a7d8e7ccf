package search

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// A Status says what [Solve] has found out.
type Status uint8

// The statuses.
const (
	Unknown    Status = iota // It stopped before it had a solution, or a proof that there is none.
	Infeasible               // There is no solution.
	Feasible                 // It has a solution, and there may be a better one.
	Optimal                  // It has a solution, and there is no better one. Without an objective, any solution is optimal.
)

func (s Status) String() string {
	if s > Optimal {
		return fmt.Sprintf("Status(%d)", uint8(s))
	}
	return [...]string{"unknown", "infeasible", "feasible", "optimal"}[s]
}

// A Result is what [Solve] has found. It keeps its values whatever happens to the store later.
type Result struct {
	Status Status
	// Objective is the solution's, with the cost of broken soft constraints added, or subtracted if it is maximised.
	Objective int64
	// Bound is a value of the objective that no solution can beat. If none is known, it is [blocks.Inf] or [blocks.Sup].
	Bound int64
	// Costs has the weight of the soft constraints that the solution breaks, summed by name.
	Costs map[string]int64
	// Core has the decisions of [Assume] that are to blame if the status is [Infeasible]. See [Search.Core].
	Core []fd.Decision
	// Stats are the store's, so they count its earlier searches too.
	Stats fd.Stats

	problem
	stopped error
	values  []int64 // Of the problem's variables.
}

// A problem is what was solved.
type problem struct {
	store       *fd.Store
	origin      blocks.Origin
	vars        []blocks.Term // Oldest first.
	goal        *goal
	assumptions []fd.Decision
}

func termsOf(vars []fd.Var) []blocks.Term { return fd.ListOf(vars).Args() }

// Solved reports whether there is a solution to read: whether the status is [Optimal] or [Feasible].
func (r *Result) Solved() bool { return r.Status == Optimal || r.Status == Feasible }

// Outcome says how the search has ended, in the way that telemetry's Run.End and an explain.Model want it. It is
// [ErrNoSolution] for [Infeasible], the error or the deadline that has cut the search short, or else nil.
func (r *Result) Outcome() error {
	if r.Status == Infeasible {
		return ErrNoSolution
	}
	return r.stopped
}

// Value returns what the solution gives to x, which is a variable of the store or of a copy of it.
// It panics if there is no solution, or if the model did not have x when it was solved.
func (r *Result) Value(x fd.Var) int64 {
	if !r.Solved() {
		panic(fmt.Sprintf("search: there is no value for %s in a result that is %v; check Result.Solved first", x.Name(), r.Status))
	}
	term := x.Term()
	at, found := slices.BinarySearchFunc(r.vars, term.ID(), func(t blocks.Term, id int64) int { return cmp.Compare(t.ID(), id) })
	if !found || r.vars[at] != term {
		panic(fmt.Sprintf("search: the result has no value for %s, which is not a variable of the model that was solved", x.Name()))
	}
	return r.values[at]
}

// Values returns the [Result.Value] of each of xs.
func (r *Result) Values(xs []fd.Var) []int64 {
	values := make([]int64, len(xs))
	for i, x := range xs {
		values[i] = r.Value(x)
	}
	return values
}

// Restate returns the problem in a store of its own, for further questions: a [fd.Store.Copy] of the store as it is now, with each
// assumption as a constraint. The objective includes the soft constraints, and is the zero Var if there is none.
// Options.Admit is not asked about the constraint that defines it.
func (r *Result) Restate(options fd.Options) (store *fd.Store, objective fd.Var, maximize bool) {
	if r.store == nil {
		panic("search: the Result does not come from a Solve that has had a store")
	}
	defining := false
	if admit := options.Admit; admit != nil {
		options.Admit = func(c fd.Constraint) bool { return defining || admit(c) }
	}
	store = r.store.Copy(options)
	for _, d := range r.assumptions {
		assumed := constraint.Eq(d.Var, d.Value) // Every comparison is posted alike.
		assumed.Term, assumed.Origin, assumed.Label = d.Term(), r.origin, &blocks.Label{Name: "assumption"}
		store.Post(assumed)
	}
	if r.goal == nil {
		return store, fd.Var{}, false
	}
	defining = true
	objective = r.goal.variableIn(store, r.origin)
	defining = false
	return store, objective, r.goal.bestFirst == Down
}

// takeSolution reads the store. It shares nothing with the previous solution, which a callback may have kept.
func (r *Result) takeSolution(vars []fd.Var, o *objective) {
	r.Status, r.values, r.Costs = Feasible, make([]int64, len(vars)), map[string]int64{}
	for i, x := range vars {
		r.values[i] = x.Min()
	}
	for penalty := range r.store.Penalties() {
		if penalty.Broken.Min() == 1 {
			r.Costs[penalty.Name] += penalty.Weight
		}
	}
	if o != nil {
		r.Objective = o.best
	}
}

// takeStats also takes the bound, which may prove the solution optimal.
func (r *Result) takeStats() {
	r.Stats = r.store.Stats()
	if r.goal != nil && r.Stats.Bounded {
		r.Bound = r.Stats.Bound
	}
	if r.Solved() && (r.goal == nil || r.Bound == r.Objective) {
		r.Status = Optimal
	}
}
