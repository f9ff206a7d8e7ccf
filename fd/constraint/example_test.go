package constraint_test

import (
	"context"
	"fmt"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// printSolutions prints the values of xs in each solution.
func printSolutions(store *fd.Store, xs []fd.Var) {
	for solution, err := range search.Solutions(context.Background(), store, xs) {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Println(solution.Values)
	}
}

// Which rectangle has an area of 24 and a perimeter of 20?
func Example_arithmetic() {
	store := fd.NewStore(fd.Options{})
	width, height := store.Int("width", 1, 20), store.Int("height", 1, 20)
	store.Post(
		constraint.Eq(constraint.Mul(width, height), 24),
		constraint.Eq(constraint.Mul(2, constraint.Add(width, height)), 20),
		constraint.Ge(width, height),
	)
	printSolutions(store, []fd.Var{width, height})
	// Output: [6 4]
}

// A Boolean is a variable in 0..1, and a comparison can stand wherever one can.
func Example_logic() {
	store := fd.NewStore(fd.Options{})
	hour, late, taxi := store.Int("hour", 21, 23), store.Int("late", 0, 1), store.Int("taxi", 0, 1)
	store.Post(constraint.Iff(late, constraint.Gt(hour, 22)), constraint.Implies(late, taxi), constraint.Not(taxi))
	fmt.Println(hour)
	// Output: hour in 21..22
}

// In a magic sequence, item i says how often i occurs.
func Example_counting() {
	store := fd.NewStore(fd.Options{})
	xs := store.Ints("x", 4, 0, 3)
	store.Post(constraint.GlobalCardinality(xs, []int{0, 1, 2, 3}, xs))
	printSolutions(store, xs)
	// Output:
	// [1 2 1 0]
	// [2 0 2 0]
}

// An automaton allows the rosters of three days in which a night shift, 1, is never followed by another.
func Example_sequence() {
	const rested, tired = 0, 1
	store := fd.NewStore(fd.Options{})
	nights := store.Ints("night", 3, 0, 1)
	store.Post(constraint.Regular(nights, rested, []constraint.Transition{
		{From: rested, Symbol: 0, To: rested}, {From: rested, Symbol: 1, To: tired}, {From: tired, Symbol: 0, To: rested},
	}, rested, tired))
	printSolutions(store, nights)
	// Output:
	// [0 0 0]
	// [0 0 1]
	// [0 1 0]
	// [1 0 0]
	// [1 0 1]
}

// Three tasks share a crew of 3. The first needs them all, and the others fit side by side.
func Example_scheduling() {
	store := fd.NewStore(fd.Options{})
	starts := store.Ints("start", 3, 0, 2)
	store.Post(constraint.Cumulative(starts, []int{2, 3, 3}, []int{3, 2, 1}, 3))
	printSolutions(store, starts)
	// Output: [0 2 2]
}

// A nested expression is rewritten to inner constraints, with a new variable for each function.
func Example_rewriting() {
	log := &blocks.Log{}
	store := fd.NewStore(fd.Options{Handler: log})
	x, y := store.Int("x", 1, 9), store.Int("y", 1, 9)
	log.Events = nil
	store.Post(constraint.Lt(constraint.Mul(x, y), constraint.Add(x, y)))
	for _, event := range log.Events {
		if event.Kind == blocks.BeginNewCtr {
			fmt.Println(event.Constraint.Term.Text())
		}
	}
	// Output:
	// x*y #< x+y
	// {x*y} #= x*y
	// {x*y} #< x+y
}
