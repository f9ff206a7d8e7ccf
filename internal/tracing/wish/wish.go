// Package wish searches the solutions that grant a wish, for the one that is nearest to another or the one that
// costs least. Package explain asks the questions, and each front end offers its models as a [Space].
package wish

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/tracing/declaration"
)

// The constraints that a wish adds to a model are said to stand in File, and a conflict keeps them by their Place.
const (
	File  = "wish"
	Place = File + ":1"
)

// A Question is a model with a wish.
type Question struct {
	Text string
	// Granting has the solutions that grant the wish.
	Granting Space
	// Found returns the solution to be near, with an error if it was cut short, or [search.ErrNoSolution].
	Found func(context.Context) (*Solution, error)
	// Solvable returns [search.ErrNoSolution] if the model has none even without the wish.
	Solvable func(context.Context) error
	// Model runs the model with the wish posted from [File]. It may be nil if Confined is not.
	Model func(context.Context, fd.Options) error
	// Confined posts the wish with some of the model's constraints, and does not search. It is nil for a program.
	// It returns no store if a compiler refuses that, or refutes it by itself.
	Confined func(context.Context, []blocks.Constraint, fd.Options) (*fd.Store, error)
	// ValueName, which may be nil, gives a value as the model writes it.
	ValueName func(variable string, value int64) string
	// Begin, which may be nil, hears what is known and what is looked for next.
	Begin func(stage string)
}

// A Space answers a request with its best solution, or [search.ErrNoSolution]. If it is
// cut short it returns the cause, together with the best solution so far if there is one.
type Space func(context.Context, Request) (*Solution, error)

// An Aim says which solution is best.
type Aim uint8

// The aims.
const (
	Any      Aim = iota
	Nearest      // The fewest changes.
	Cheapest     // The best objective.
)

// A Request asks for one solution.
type Request struct {
	Aim Aim
	// From is what changes are counted from. Only its variables count.
	From *Solution
	// MaxChanges and MaxLoss are nil for no limit.
	MaxChanges, MaxLoss *int64
}

// A Solution has values by name, so that it means the same in any store.
type Solution struct {
	Names  []string // In the model's order.
	Values map[string]int64
	// Cost is nil unless there is an objective.
	Cost     *Amount
	Maximize bool
}

// Add gives the solution one more variable.
func (s *Solution) Add(name string, value int64) {
	if s.Values == nil {
		s.Values = map[string]int64{}
	}
	if _, known := s.Values[name]; !known {
		s.Names = append(s.Names, name)
	}
	s.Values[name] = value
}

// Changed returns the variables to which both solutions give a value, and not the same.
func (s *Solution) Changed(from *Solution) []string {
	return slices.DeleteFunc(slices.Clone(from.Names), func(name string) bool {
		value, known := s.Values[name]
		return !known || value == from.Values[name]
	})
}

// Distance counts the changes.
func (s *Solution) Distance(from *Solution) int64 { return int64(len(s.Changed(from))) }

// Loss is the objective, with the sign that makes less better. It is 0 if there is none.
func (s *Solution) Loss() int64 {
	switch {
	case s.Cost == nil:
		return 0
	case s.Maximize:
		return -s.Cost.Value
	}
	return s.Cost.Value
}

// Only returns the solution with just the variables that keep accepts.
func (s *Solution) Only(keep func(name string) bool) *Solution {
	kept := &Solution{Cost: s.Cost, Maximize: s.Maximize}
	for _, name := range s.Names {
		if keep(name) {
			kept.Add(name, s.Values[name])
		}
	}
	return kept
}

// IsNamed reports whether a variable is the modeller's, and not one that a constraint or a search has made.
func IsNamed(x blocks.Term) bool { return x.Name() != x.String() && !strings.HasPrefix(x.Name(), "{") }

// Share returns a context for part of the time that ctx has left, so that one hard step leaves some for the others.
func Share(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited || share == 1 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}

// Admitting returns an [fd.Options.Admit] for the wish, the declarations and some further constraints.
func Admitting(constraints []blocks.Constraint) func(fd.Constraint) bool {
	type key struct {
		blocks.Origin
		text string
	}
	wanted := map[key]bool{}
	for _, c := range constraints {
		wanted[key{c.Origin, c.Term.Text()}] = true
	}
	declared := map[blocks.Term]bool{}
	return func(c fd.Constraint) bool {
		declares := false
		if declaration.Is(c.Term) {
			for x := range c.Term.Variables() {
				declares, declared[x] = declares || !declared[x], true
			}
		}
		return declares || c.Origin.File == File || wanted[key{c.Origin, c.Term.Text()}]
	}
}
