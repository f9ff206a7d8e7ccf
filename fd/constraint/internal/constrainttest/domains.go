package constrainttest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// Repeat returns count times the domain low..high.
func Repeat(count int, low, high int64) []blocks.Set {
	return slices.Repeat([]blocks.Set{blocks.Interval(low, high)}, count)
}

// Thinned returns domains with a random share of their values removed, but never all.
func Thinned(random *rand.Rand, domains []blocks.Set) []blocks.Set {
	thinned, share := slices.Clone(domains), 0.7*random.Float64()
	for i, domain := range domains {
		for value := range domain.All() {
			if random.Float64() < share && thinned[i].Size() > 1 {
				thinned[i] = thinned[i].Minus(blocks.Values(value))
			}
		}
	}
	return thinned
}

// Declare makes a variable for each domain.
func Declare(s *fd.Store, domains []blocks.Set) (xs []fd.Var) {
	for i, domain := range domains {
		xs = append(xs, s.NewVar(fmt.Sprint("x", i)))
		s.Post(constraint.In(xs[i], domain))
	}
	return xs
}

// Solutions lists the assignments within domains that satisfy a test.
func Solutions(domains []blocks.Set, satisfied func([]int64) bool) (solutions [][]int64) {
	values := make([]int64, len(domains))
	var fill func(i int)
	fill = func(i int) {
		if i < len(domains) {
			for values[i] = range domains[i].All() {
				fill(i + 1)
			}
		} else if satisfied(values) {
			solutions = append(solutions, slices.Clone(values))
		}
	}
	fill(0)
	return solutions
}

func domainsOf(xs []fd.Var) []blocks.Set {
	domains := make([]blocks.Set, len(xs))
	for i, x := range xs {
		domains[i] = x.Domain()
	}
	return domains
}

func fits(solution []int64, domains []blocks.Set) bool {
	return slices.EqualFunc(domains, solution, blocks.Set.Contains)
}

func within(solutions [][]int64, domains []blocks.Set) (kept [][]int64) {
	for _, solution := range solutions {
		if fits(solution, domains) {
			kept = append(kept, solution)
		}
	}
	return kept
}

// expectSupports wants each value of the domains from first on to be in one of solutions.
func expectSupports(domains []blocks.Set, solutions [][]int64, first int) error {
	for i := first; i < len(domains); i++ {
		for value := range domains[i].All() {
			if !slices.ContainsFunc(solutions, func(solution []int64) bool { return solution[i] == value }) {
				return fmt.Errorf("x%d = %d has no support in %v", i, value, domains)
			}
		}
	}
	return nil
}

// pickValue draws a variable that is not fixed, and one of its values.
func pickValue(random *rand.Rand, xs []fd.Var) (x fd.Var, value int64, found bool) {
	free := slices.DeleteFunc(slices.Clone(xs), fd.Var.Fixed)
	if len(free) == 0 {
		return x, 0, false
	}
	x = free[random.IntN(len(free))]
	return x, x.Next(x.Min() + random.Int64N(x.Max()-x.Min()+1)), true
}
