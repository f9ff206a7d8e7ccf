package scheduling_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/search"
)

// A largeCase is larger than fdtest's, so that the deeper rules fire. Its
// variables are a head and then objects of one width.
type largeCase struct {
	domains     []blocks.Set
	head, width int
	post        func([]blocks.Term) fd.Constraint
	// holds also takes the head with only the first few objects.
	holds func([]int64) bool
	// loosest cuts the values that an explanation allows down to those that are hardest to refute.
	loosest func(allowed []blocks.Set, cited []bool) []blocks.Set
}

// enumerate yields the solutions in order, by plain backtracking.
func (k *largeCase) enumerate(domains []blocks.Set, values []int64, yield func([]int64) bool) bool {
	if n := len(values); n >= k.head && (n-k.head)%k.width == 0 && !k.holds(values) {
		return true
	} else if n == len(domains) {
		return yield(values)
	}
	for value := range domains[len(values)].All() {
		if !k.enumerate(domains, append(values, value), yield) {
			return false
		}
	}
	return true
}

// objectsCited keeps the objects that an explanation names, each at its least size, under the greatest capacity.
func (k *largeCase) objectsCited(isSize func(field int) bool) {
	k.loosest = func(allowed []blocks.Set, cited []bool) (kept []blocks.Set) {
		for _, capacity := range allowed[:k.head] {
			kept = append(kept, blocks.Values(capacity.Max()))
		}
		for i := k.head; i < len(allowed); i += k.width {
			for field, values := range allowed[i : i+k.width] {
				if isSize(field) {
					values = blocks.Values(values.Intersect(blocks.Interval(0, blocks.Sup)).Min())
				}
				if slices.Contains(cited[i:i+k.width], true) {
					kept = append(kept, values)
				}
			}
		}
		return kept
	}
}

func (k *largeCase) counterexample(allowed []blocks.Set, cited []bool) (found []int64) {
	near := make([]blocks.Set, len(allowed))
	for i := range near {
		near[i] = allowed[i].Intersect(blocks.Interval(-3, 60))
	}
	k.enumerate(k.loosest(near, cited), nil, func(values []int64) bool {
		found = append([]int64{}, values...)
		return false
	})
	return found
}

func (k *largeCase) check(t *testing.T, acted constrainttest.Acted) {
	const enough = 100
	var want, got [][]int64
	k.enumerate(k.domains, nil, func(values []int64) bool {
		want = append(want, slices.Clone(values))
		return len(want) < enough
	})
	s := fd.NewStore(fd.Options{Handler: constrainttest.NewAuditor(len(k.domains), acted, k.counterexample)})
	xs := constrainttest.Declare(s, k.domains)
	s.Post(k.post(fd.ListOf(xs).Args()))
	for solution, err := range search.Solutions(t.Context(), s, xs) {
		if err != nil {
			t.Fatalf("%v: %v", k.domains, err)
		}
		got = append(got, solution.Values)
		if len(got) == enough {
			break
		}
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Fatalf("%v: got %d solutions, want %d", k.domains, len(got), len(want))
	}
}

type dice struct{ *rand.Rand }

// span draws an interval that starts within low..high.
func (r dice) span(low, high, slack int64) blocks.Set {
	from := low + r.Int64N(high-low+1)
	return blocks.Interval(from, from+r.Int64N(slack+1))
}

// size is mostly fixed and positive.
func (r dice) size(high int64) blocks.Set {
	if r.IntN(8) == 0 {
		return r.span(0, high, 2)
	}
	return r.span(1, high, 0)
}

func (r dice) tasks() *largeCase {
	k := &largeCase{head: 1, width: 3, post: cumulativeOf, holds: func(v []int64) bool { return cumulativeHolds(v[0], v[1:]) }}
	k.domains = append(k.domains, r.span(2, 4, 1))
	for range 4 + r.IntN(3) {
		k.domains = append(k.domains, r.span(0, 3, 8), r.size(4), r.size(3))
	}
	k.objectsCited(func(field int) bool { return field > 0 })
	return k
}

func (r dice) lines() *largeCase {
	k := &largeCase{width: 2, post: linesOf(constraint.Disjunctive), holds: linesHold(false)}
	if r.IntN(2) == 0 {
		k.post, k.holds = linesOf(constraint.DisjunctiveStrict), linesHold(true)
	}
	for range 4 + r.IntN(3) {
		k.domains = append(k.domains, r.span(0, 8, 14), r.size(5))
	}
	k.objectsCited(func(field int) bool { return field == 1 })
	return k
}

func (r dice) rectangles() *largeCase {
	strict := r.IntN(2) == 0
	k := &largeCase{width: 4, post: rectanglesOf(constraint.DiffnNonstrict), holds: func(v []int64) bool { return boxesHold(2, strict, v) }}
	if strict {
		k.post = rectanglesOf(constraint.Diffn)
	}
	for range 4 + r.IntN(2) {
		k.domains = append(k.domains, r.span(0, 2, 5), r.size(3), r.span(0, 0, 1), r.size(2))
	}
	k.objectsCited(func(field int) bool { return field%2 == 1 })
	return k
}

// packing puts the loads last, where enumeration can work them out.
func (r dice) packing() *largeCase {
	const bins, items = 3, 6
	k, weights, total := &largeCase{head: items, width: 1}, make([]int64, items), int64(0)
	for i := range weights {
		weights[i] = 2 + r.Int64N(8)
		k.domains, total = append(k.domains, blocks.Interval(1, bins).Minus(r.span(1, 12, 0))), total+weights[i]
	}
	for range bins {
		k.domains = append(k.domains, blocks.Interval(total/bins-r.Int64N(7), total/bins+r.Int64N(3)))
	}
	k.post = func(args []blocks.Term) fd.Constraint {
		return constraint.BinPacking(args[items:], args[:items], weights)
	}
	k.holds = func(v []int64) bool {
		var loads [bins]int64
		for i, place := range v[:items] {
			loads[place-1] += weights[i]
		}
		return slices.Equal(v[items:], loads[:len(v)-items])
	}
	k.loosest = func(allowed []blocks.Set, _ []bool) []blocks.Set {
		for i := range items {
			allowed[i] = allowed[i].Intersect(blocks.Interval(1, bins))
		}
		return allowed
	}
	return k
}

func TestSchedulingAgreesWithBacktracking(t *testing.T) {
	const sequencing = "overload_check edge_finding detectable_precedences not_last not_first "
	for name, family := range map[string]struct {
		draw    func(dice) *largeCase
		cases   int
		methods string
	}{
		"cumulative":  {dice.tasks, 400, "profile_peak delay_start advance_start limit_duration limit_demand energy_overload time_table_edge_finding"},
		"disjunctive": {dice.lines, 100, sequencing + "profile_peak delay_start advance_start limit_duration forbidden_region limit_size"},
		"diffn":       {dice.rectangles, 400, "forbidden_region limit_size delay_start advance_start time_table_edge_finding edge_finding"},
		"bin_packing": {dice.packing, 400, `packed_load possible_load raise_to_total lower_to_total eliminate_item commit_item
			knapsack_raise_load knapsack_lower_load knapsack_eliminate_item knapsack_commit_item too_few_bins`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			acted, random := constrainttest.Acted{}, dice{rand.New(rand.NewPCG(1, 2))}
			for range family.cases {
				family.draw(random).check(t, acted)
			}
			acted.Expect(t, family.methods)
		})
	}
}
