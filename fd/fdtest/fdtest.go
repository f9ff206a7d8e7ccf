// Package fdtest checks that a constraint is right, and that it explains itself.
//
// Give [Check] a way to post the constraint, a plain function that says whether
// values satisfy it, and the consistency that it claims. It draws small cases,
// with holes, negative values, constants, empty lists, values near the limits and
// one variable in several positions, and checks that:
//
//  1. search finds exactly the assignments that the function accepts;
//  2. posting before or after narrowing gives the same solutions, and posting
//     again at a fixpoint prunes nothing more;
//  3. the claimed consistency is reached, and a constraint called entailed is;
//  4. undo restores every domain and all trailed state;
//  5. every explanation is true, and sufficient over a wider range than the domains;
//  6. the trace nests properly, its paths resolve, and it rebuilds the domains;
//  7. nodes, counters and answers are the same with recording on and off;
//  8. a search that learns finds the same solutions, and each reason that it is
//     given, at once, later or as a clause, is true and sufficient.
//
// An explanation is sharp if it needs every variable that it names. [Spec.Sharpness] sets
// a floor on that. Under go test -v, Check also logs for each method how often a named
// variable could be dropped, leaving the explanation sufficient.
//
// A failing case is shrunk and printed with its seed. The flags -rapid.seed and
// -rapid.checks repeat a run or make it longer.
package fdtest

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// Consistency is how much a constraint promises to prune, when no variable is repeated.
type Consistency uint8

// The levels of consistency.
const (
	// Checking fails once all variables are fixed to values that do not satisfy it.
	Checking Consistency = iota
	// Forward is Domain whenever at most one variable is not fixed.
	Forward
	// Bounds leaves only bounds that are part of a solution in which the other
	// variables are integers within their bounds.
	Bounds
	// Domain leaves only values that are part of a solution.
	Domain
)

// A Spec describes a constraint over a list of arguments.
type Spec struct {
	// Post builds the constraint. Each argument is a variable or an integer.
	Post func(args []blocks.Term) fd.Constraint
	// Satisfied says whether it holds when the arguments have these values.
	Satisfied   func(values []int64) bool
	Consistency Consistency

	// MinArgs and MaxArgs bound the number of arguments. A MaxArgs of 0 means MinArgs.
	MinArgs, MaxArgs int
	// Integers is how many of the first arguments are never variables.
	Integers int
	// Usual, if set, is where three cases in four draw their values. Set it if
	// few solutions lie among the numbers around zero.
	Usual blocks.Range
	// MayOverflow accepts [fd.ErrOverflow] as the outcome of a case with large
	// values. Set it if the constraint computes intermediate values.
	MayOverflow bool
	// SleepsOnHoles accepts a demon that could use a new hole, but waits until a
	// bound moves. It must still keep its Consistency in the meantime.
	SleepsOnHoles bool
	// Sharpness, from 0 to 1, is the least share of the variables named by a method's explanations
	// that those must need. It is judged on fixed cases, so the verdict is the same in every run.
	Sharpness float64

	measured sharpness
}

// Check runs the eight checks on random cases.
func Check(t *testing.T, spec Spec) {
	t.Helper()
	if testing.Verbose() {
		spec.measured = sharpness{}
	}
	rapid.Check(t, func(t *rapid.T) {
		if err := verify(spec.cases().Draw(t, "case")); err != nil {
			t.Fatal(err)
		}
	})
	spec.measured.log(t)
	if err := checkSharpness(spec); err != nil {
		t.Error(err)
	}
}
