package constrainttest

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
)

// A Promise says that a constraint prunes at least as much as some others would, each with domain consistency.
type Promise struct {
	Pattern string
	// Parts are patterns on the same letters. If there are none, the promise is of the constraint itself.
	Parts  []string
	Values blocks.Range // Of each letter.
	// Intervals is how many of the first letters are judged by their bounds: they support the others
	// with any value between those, and need no support themselves.
	Intervals int
}

// Keep removes values at random, before posting and after, and tests each promise at every fixpoint.
func Keep(t *testing.T, promises []Promise) {
	t.Helper()
	for _, promise := range promises {
		t.Run(promise.Pattern, func(t *testing.T) {
			t.Parallel()
			if err := promise.check(t); err != nil {
				t.Error(err)
			}
		})
	}
}

func (promise Promise) check(t *testing.T) error {
	t.Helper()
	const trials = 150
	whole, random := parse(t, promise.Pattern), rand.New(rand.NewPCG(1, 2))
	if promise.Parts == nil {
		promise.Parts = []string{promise.Pattern}
	}
	values := Repeat(whole.letters, promise.Values.Min, promise.Values.Max)
	var solutions [][][]int64
	for _, part := range promise.Parts {
		solutions = append(solutions, Solutions(values, Meaning(t, part)))
	}
	fixpoints := 0
	for range trials {
		s := fd.NewStore(fd.Options{})
		xs := Declare(s, Thinned(random, values))
		s.Post(whole.of(fd.ListOf(xs).Args()))
		for !s.Failed() {
			fixpoints++
			domains := domainsOf(xs)
			for i, domain := range domains[:promise.Intervals] {
				domains[i] = blocks.Interval(domain.Min(), domain.Max())
			}
			for i, part := range promise.Parts {
				if err := expectSupports(domains, within(solutions[i], domains), promise.Intervals); err != nil {
					return fmt.Errorf("for %s, %w", part, err)
				}
			}
			x, value, found := pickValue(random, xs)
			if !found {
				break
			}
			s.Post(constraint.Ne(x, value))
		}
		if s.Err() != nil {
			return s.Err()
		}
	}
	if fixpoints < trials/3 {
		return fmt.Errorf("only %d fixpoints were reached in %d trials", fixpoints, trials)
	}
	return nil
}
