package constraint_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// A schedulingCase is larger than fdtest's, so that the deeper rules fire. Its
// variables are a head and then objects of one width.
type schedulingCase struct {
	domains     []blocks.Set
	head, width int
	post        func([]blocks.Term) fd.Constraint
	// holds also takes the head with only the first few objects.
	holds func([]int64) bool
	// loosest cuts the values that an explanation allows down to those that are hardest to refute.
	loosest func(allowed []blocks.Set, cited []bool) []blocks.Set
}

// enumerate yields the solutions in order, by plain backtracking.
func (k *schedulingCase) enumerate(domains []blocks.Set, values []int64, yield func([]int64) bool) bool {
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
func (k *schedulingCase) objectsCited(isSize func(field int) bool) {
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

// A schedulingAuditor checks that each explanation is true and sufficient.
type schedulingAuditor struct {
	*schedulingCase
	blocks.Replay
	args    []blocks.Term
	removed blocks.Set
	fired   map[string]bool
	checked map[string]bool
}

func (a *schedulingAuditor) Enabled(int64) bool { return len(a.checked) < 60 }

func (a *schedulingAuditor) Handle(e blocks.Event) error {
	if e.Kind == blocks.BeginPrune {
		a.removed = e.Pruning
	}
	if e.Method == "" || e.Kind != blocks.PruneBecause && e.Kind != blocks.FailBecause {
		return a.Replay.Handle(e)
	}
	if holds, err := e.Explanation.Holds(e.Constraint.Term, a.Domain); !holds {
		return fmt.Errorf("%s is untrue: %s %w", e.Method, e.Text(), err)
	}
	allowed, cited := slices.Repeat([]blocks.Set{blocks.Interval(-3, 60)}, len(a.args)), make([]bool, len(a.args))
	restrict := func(path blocks.Path, values blocks.Set) {
		entities, _ := path.Resolve(e.Constraint.Term)
		for _, entity := range entities {
			i := slices.Index(a.args, entity)
			allowed[i], cited[i] = allowed[i].Intersect(values), true
		}
	}
	for _, cond := range e.Explanation.Conds {
		restrict(cond.Path, cond.Property(0).Values())
	}
	if e.Kind == blocks.PruneBecause {
		restrict(e.Path, a.removed)
	}
	key := fmt.Sprint(allowed)
	a.fired[e.Method] = true
	if !a.checked[key] && !a.enumerate(a.loosest(allowed, cited), nil, func([]int64) bool { return false }) {
		return fmt.Errorf("%s is too weak to remove %v from %v: %s", e.Method, a.removed, e.Path, e.Text())
	}
	a.checked[key] = true
	return nil
}

func (k *schedulingCase) check(t *testing.T, fired map[string]bool) {
	const enough = 100
	var want, got [][]int64
	k.enumerate(k.domains, nil, func(values []int64) bool {
		want = append(want, slices.Clone(values))
		return len(want) < enough
	})
	a := &schedulingAuditor{schedulingCase: k, fired: fired, checked: map[string]bool{}}
	s := fd.NewStore(fd.Options{Handler: a})
	var xs []fd.Var
	for i, domain := range k.domains {
		x := s.NewVar(fmt.Sprint("x", i))
		s.Post(c.In(x, domain))
		xs, a.args = append(xs, x), append(a.args, x.Term())
	}
	s.Post(k.post(a.args))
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

type schedulingDice struct{ *rand.Rand }

// span draws an interval that starts within low..high.
func (r schedulingDice) span(low, high, slack int64) blocks.Set {
	from := low + r.Int64N(high-low+1)
	return blocks.Interval(from, from+r.Int64N(slack+1))
}

// size is mostly fixed and positive.
func (r schedulingDice) size(high int64) blocks.Set {
	if r.IntN(8) == 0 {
		return r.span(0, high, 2)
	}
	return r.span(1, high, 0)
}

func (r schedulingDice) tasks() *schedulingCase {
	k := &schedulingCase{head: 1, width: 3, post: cumulativeOf, holds: func(v []int64) bool { return cumulativeHolds(v[0], v[1:]) }}
	k.domains = append(k.domains, r.span(2, 4, 1))
	for range 4 + r.IntN(3) {
		k.domains = append(k.domains, r.span(0, 3, 8), r.size(4), r.size(3))
	}
	k.objectsCited(func(field int) bool { return field > 0 })
	return k
}

func (r schedulingDice) lines() *schedulingCase {
	k := &schedulingCase{width: 2, post: linesOf(c.Disjunctive), holds: linesHold(false)}
	if r.IntN(2) == 0 {
		k.post, k.holds = linesOf(c.DisjunctiveStrict), linesHold(true)
	}
	for range 4 + r.IntN(3) {
		k.domains = append(k.domains, r.span(0, 8, 14), r.size(5))
	}
	k.objectsCited(func(field int) bool { return field == 1 })
	return k
}

func (r schedulingDice) rectangles() *schedulingCase {
	strict := r.IntN(2) == 0
	k := &schedulingCase{width: 4, post: rectanglesOf(c.DiffnNonstrict), holds: func(v []int64) bool { return boxesHold(2, strict, v) }}
	if strict {
		k.post = rectanglesOf(c.Diffn)
	}
	for range 4 + r.IntN(2) {
		k.domains = append(k.domains, r.span(0, 2, 5), r.size(3), r.span(0, 0, 1), r.size(2))
	}
	k.objectsCited(func(field int) bool { return field%2 == 1 })
	return k
}

// packing puts the loads last, where enumeration can work them out.
func (r schedulingDice) packing() *schedulingCase {
	const bins, items = 3, 6
	k, weights, total := &schedulingCase{head: items, width: 1}, make([]int64, items), int64(0)
	for i := range weights {
		weights[i] = 2 + r.Int64N(8)
		k.domains, total = append(k.domains, blocks.Interval(1, bins).Minus(r.span(1, 12, 0))), total+weights[i]
	}
	for range bins {
		k.domains = append(k.domains, blocks.Interval(total/bins-r.Int64N(7), total/bins+r.Int64N(3)))
	}
	k.post = func(args []blocks.Term) fd.Constraint { return c.BinPacking(args[items:], args[:items], weights) }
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
		draw    func(schedulingDice) *schedulingCase
		cases   int
		methods string
	}{
		"cumulative":  {schedulingDice.tasks, 400, "profile_peak delay_start advance_start limit_duration limit_demand energy_overload time_table_edge_finding"},
		"disjunctive": {schedulingDice.lines, 100, sequencing + "profile_peak delay_start advance_start limit_duration forbidden_region limit_size"},
		"diffn":       {schedulingDice.rectangles, 400, "forbidden_region limit_size delay_start advance_start time_table_edge_finding edge_finding"},
		"bin_packing": {schedulingDice.packing, 400, `packed_load possible_load raise_to_total lower_to_total eliminate_item commit_item
			knapsack_raise_load knapsack_lower_load knapsack_eliminate_item knapsack_commit_item too_few_bins`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			fired, dice := map[string]bool{}, schedulingDice{rand.New(rand.NewPCG(1, 2))}
			for range family.cases {
				family.draw(dice).check(t, fired)
			}
			for method := range strings.FieldsSeq(family.methods) {
				if !fired[method] {
					t.Errorf("%s never fired", method)
				}
			}
		})
	}
}
