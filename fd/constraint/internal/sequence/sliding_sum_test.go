package sequence_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestSlidingSumConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `sliding_sum(1, 2, 3, rest)`, Rest: 9, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Forward},
		{Pattern: `sliding_sum(a, b, 2, rest)`, Rest: 5, Integers: 2, Consistency: fdtest.Forward},
		{Pattern: `sliding_sum(a, b, 3, [c,d,e])`, Integers: 2, Consistency: fdtest.Bounds},
		{Pattern: `sliding_sum(a, b, 1, rest)`, Rest: 3, Integers: 2, Consistency: fdtest.Domain},
		{Pattern: `sliding_sum(a, b, 0, rest)`, Rest: 1, Integers: 2, Consistency: fdtest.Domain},
		{Pattern: `fzn_sliding_sum(4, 4, 3, [a,b,c,d,e,f])`, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Forward},
	})
}

func TestSlidingSumKeepsTheBoundsOfEachWindow(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{{
		Pattern: `sliding_sum(3, 5, 3, [a,b,c,d,e,f])`, Values: blocks.Range{Max: 3},
		Parts: []string{`a+b+c #=< 5`, `a+b+c #>= 3`, `b+c+d #=< 5`, `c+d+e #>= 3`, `d+e+f #=< 5`, `d+e+f #>= 3`},
	}})
}

func slidingSum(low, high int64, width int) func([]fd.Var) fd.Constraint {
	return func(xs []fd.Var) fd.Constraint { return constraint.SlidingSum(low, high, width, xs) }
}

func TestSlidingSumOnALongRoster(t *testing.T) {
	domains := constrainttest.Repeat(14, 0, 1)
	solutions := constrainttest.Solutions(domains, constrainttest.Meaning(t, "sliding_sum(2, 3, 5, rest)"))
	constrainttest.Audit(t, 100, "lower_to_fit_window raise_to_fill_window lower_by_totals raise_by_totals", func(random *rand.Rand) constrainttest.Trial {
		return constrainttest.Trial{Post: slidingSum(2, 3, 5), Domains: constrainttest.Thinned(random, domains), Solutions: solutions}
	})
}

func TestRunningTotalsOnIntegers(t *testing.T) {
	domains := constrainttest.Repeat(8, 0, 3)
	solutions := constrainttest.Solutions(domains, constrainttest.Meaning(t, "sliding_sum(4, 4, 3, rest)"))
	constrainttest.Audit(t, 100, "lower_by_totals raise_by_totals no_total", func(random *rand.Rand) constrainttest.Trial {
		return constrainttest.Trial{Post: slidingSum(4, 4, 3), Domains: constrainttest.Thinned(random, domains), Solutions: solutions}
	})
}

// MiniZinc's decomposition has a variable for each running total.
func TestSlidingSumPrunesAtLeastAsMuchAsItsDecomposition(t *testing.T) {
	const days, width, low, high = 20, 4, 4, 6
	random, compared := rand.New(rand.NewPCG(1, 2)), 0
	for range 300 {
		native, decomposed := fd.NewStore(fd.Options{}), fd.NewStore(fd.Options{})
		xs, ys, totals := native.Ints("x", days, 0, 3), decomposed.Ints("x", days, 0, 3), decomposed.Ints("total", days+1, 0, 3*days)
		native.Post(constraint.SlidingSum(low, high, width, xs))
		decomposed.Post(constraint.Eq(totals[0], 0))
		for i, y := range ys {
			decomposed.Post(constraint.Eq(totals[i+1], constraint.Add(totals[i], y)))
			if i+width <= days {
				sum := constraint.Sub(totals[i+width], totals[i])
				decomposed.Post(constraint.Ge(sum, low), constraint.Le(sum, high))
			}
		}
		for _, i := range random.Perm(days) {
			value := xs[i].Min() + random.Int64N(xs[i].Max()-xs[i].Min()+1)
			decomposed.Post(constraint.Eq(ys[i], value))
			if !native.Post(constraint.Eq(xs[i], value)) {
				break
			}
			compared++
			if decomposed.Failed() || !slices.EqualFunc(xs, ys, func(x, y fd.Var) bool { return x.Min() >= y.Min() && x.Max() <= y.Max() }) {
				t.Fatalf("the demons leave %v, and the decomposition %v", xs, ys)
			}
		}
	}
	if compared < 1000 {
		t.Errorf("only %d fixpoints were compared", compared)
	}
}

func TestSlidingSumPrunesAsANewOneDoes(t *testing.T) {
	constrainttest.ExpectFreshPruning(t, 25, slidingSum(10, 13, 4))
}

func TestSlidingSumExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "lower_to_fit_window", Model: `[a,d,e] ins 0..1; [b,c] ins 1; sliding_sum(0, 2, 3, [e,a,b,c,d])`,
		Action: "a loses 1..sup because b is at least 1 and c is at least 1",
		Info:   "window_sum [[2|3]] of [a,b,c]",
	}, {
		Method: "raise_to_fill_window", Model: `[a,c] ins 0..9; b in 0..2; sliding_sum(5, 20, 2, [a,b,c])`,
		Action: "a loses inf..2 because b is at most 2",
		Info:   "window_sum [[0|11]] of [a,b]",
	}})
}

func TestSlidingSumRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"sliding_sum(0, 1, -1, [a])":                  "a width that is not negative",
		"sliding_sum(a, 1, 1, [b])":                   "an integer",
		"sliding_sum(0, 1, a, [b])":                   "an integer",
		"sliding_sum(0, 1, 1, a)":                     "a list",
		"sliding_sum(0, 4000000000000000000, 1, [a])": constrainttest.Overflow,
	})
}

func TestSlidingSumIsCheap(t *testing.T) {
	const days = 2000
	constrainttest.ExpectWork(t, 8*days, constrainttest.On(days, 0, 1, slidingSum(4, 5, 7)))
	constrainttest.ExpectNoAllocation(t, constrainttest.On(50, 0, 1, slidingSum(4, 5, 7)))
}
