package search

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// An Option shapes a search: a [VariableChoice], an [Order], a [Branching], or
// what a function of this package returns. Of two of a kind, the later wins.
type Option interface {
	configure(*Search)
}

// A VariableChoice picks the variable to branch on. Ties go to the leftmost.
type VariableChoice uint8

// The variable choices.
const (
	Leftmost        VariableChoice = iota // The default.
	FirstFail                             // The fewest values.
	MostConstrained                       // The fewest values, then the most demons.
	SmallestMin                           // The least lower bound.
	LargestMax                            // The greatest upper bound.
	MostValues                            // The most values.
	MostDemons                            // The most demons.
	MaxRegret                             // The widest gap between its two least values.
	WeightedDegree                        // The fewest values for each recent failure of its demons.
	Impact                                // The one whose decisions have pruned most.
	RandomVariable                        // Any.
	// Adaptive is WeightedDegree, but stays with a variable whose decision has
	// failed. It first tries the values of the best solution so far, or of a
	// [WarmStart]. It does best with [Restarts].
	Adaptive
)

// An Order says which value of a domain is tried first.
type Order uint8

// The orders.
const (
	Up          Order = iota // The least. The default.
	Down                     // The greatest.
	Middle                   // The closest to the mean of the bounds.
	Median                   // The middle one, or the lesser of the middle two.
	RandomValue              // Any.
)

// A Branching says how a domain is split.
type Branching uint8

// The branchings.
const (
	Step          Branching = iota // One value, or any other. The default.
	Enum                           // Each value in turn.
	Bisect                         // One half, or the other.
	Exclude                        // Any other value, or that one.
	FirstInterval                  // The values before the first hole, or the rest. Without holes, Bisect.
)

// A phase is a stretch of the variables, and how to branch on it.
type phase struct {
	start, end int
	choice     VariableChoice
	order      Order
	branching  Branching
	ranking    *ranking // Nil unless it is long.
}

func (s *Search) lastPhase() *phase { return &s.phases[len(s.phases)-1] }

func (c VariableChoice) configure(s *Search) { s.lastPhase().choice = c }
func (o Order) configure(s *Search)          { s.lastPhase().order = o }
func (b Branching) configure(s *Search)      { s.lastPhase().branching = b }

type optionFunc func(*Search)

func (f optionFunc) configure(s *Search) { f(s) }

// Then adds variables to branch on once all the earlier ones are fixed. The
// variable choice, order and branching that come after it are for these.
func Then(vars []fd.Var) Option {
	return optionFunc(func(s *Search) {
		s.phases = append(s.phases, phase{start: len(s.vars), end: len(s.vars) + len(vars)})
		s.vars = append(s.vars, vars...)
	})
}

// Minimize searches by branch and bound: each solution has a lower objective than
// the one before, and the last is optimal. If fixing the variables leaves the
// objective open, it is labelled last, lowest value first.
func Minimize(objective fd.Var) Option { return optimize(objective, Up) }

// Maximize is [Minimize] for the highest objective.
func Maximize(objective fd.Var) Option { return optimize(objective, Down) }

func optimize(x fd.Var, bestFirst Order) Option {
	return optionFunc(func(s *Search) { s.objective, s.goal = &objective{x: x, bestFirst: bestFirst}, nil })
}

// WarmStart first tries to give each of vars its value, until there is a solution
// or a restart. Several warm starts add up. It ignores what one list has more than the other.
func WarmStart(vars []fd.Var, values []int64) Option {
	return optionFunc(func(s *Search) {
		for i := range min(len(vars), len(values)) {
			s.hints = append(s.hints, fd.Decision{Var: vars[i], Value: values[i]})
		}
	})
}

// Project yields only one solution for each assignment of vars, which must be
// among those searched. It has no effect with an objective.
func Project(vars []fd.Var) Option {
	return optionFunc(func(s *Search) { s.projection = &projection{vars: slices.Clone(vars)} })
}

// Seed seeds the random choices. The default is 0.
func Seed(seed uint64) Option { return optionFunc(func(s *Search) { s.seed = seed }) }

// AllowOpen lets a search branch on a domain without an end, by trying ever wider
// windows. If it gets as far as the limit of the values, it ends with an [*UnboundedError].
func AllowOpen() Option { return optionFunc(func(s *Search) { s.allowOpen = true }) }

// LeaveOpen has [Solutions] and [Best] stop once the searched variables are fixed, as Prolog's labeling/2 does.
// Constraints on other variables may then be undecided, so what they return may not be part of any solution.
func LeaveOpen() Option { return optionFunc(func(s *Search) { s.leaveOpen = true }) }

// At says where the search stands in the source. By default it is the line that starts it.
func At(origin blocks.Origin) Option {
	return optionFunc(func(s *Search) { s.origin = origin })
}
