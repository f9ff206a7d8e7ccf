package search

import (
	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// An Option shapes a search: a [VariableChoice], an [Order], a [Branching], or
// what [Minimize], [Maximize] or [At] return. Of two of a kind, the later wins.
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
)

// An Order says which end of a domain is tried first.
type Order uint8

// The orders.
const (
	Up Order = iota // The default.
	Down
)

// A Branching says how a domain is split.
type Branching uint8

// The branchings.
const (
	Step   Branching = iota // One value, or any other. The default.
	Enum                    // Each value in turn.
	Bisect                  // One half, or the other.
)

func (c VariableChoice) configure(s *Search) { s.choice = c }
func (o Order) configure(s *Search)          { s.order = o }
func (b Branching) configure(s *Search)      { s.branching = b }

type optionFunc func(*Search)

func (f optionFunc) configure(s *Search) { f(s) }

// Minimize searches by branch and bound: each solution has a lower objective than
// the one before, and the last is optimal. If fixing the variables leaves the
// objective open, it is labelled last, lowest value first.
func Minimize(objective fd.Var) Option { return optimize(objective, Up) }

// Maximize is [Minimize] for the highest objective.
func Maximize(objective fd.Var) Option { return optimize(objective, Down) }

func optimize(x fd.Var, bestFirst Order) Option {
	return optionFunc(func(s *Search) { s.objective = &objective{x: x, bestFirst: bestFirst} })
}

// At says where the search stands in the source. By default it is the line that starts it.
func At(origin blocks.Origin) Option {
	return optionFunc(func(s *Search) { s.origin = origin })
}
