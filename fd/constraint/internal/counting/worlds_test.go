package counting_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

// A world is a constraint with more variables and values than fdtest
// draws, and few enough that all its solutions can be listed.
type world struct {
	pattern string
	counts  int     // The variables named by letters.
	values  []int64 // Of the six in rest.
	// solve returns the values of the letters that go with those of rest. It is nil if there are no letters.
	solve   func(xs []int64) [][]int64
	exact   bool // It is domain consistent.
	methods string
}

const worldSize = 6

func (w world) audit(t *testing.T) {
	t.Helper()
	t.Parallel()
	rest := slices.Repeat([]blocks.Set{blocks.Values(w.values...)}, worldSize)
	var solutions [][]int64
	if w.solve == nil {
		solutions = constrainttest.Solutions(rest, constrainttest.Meaning(t, w.pattern))
	} else {
		for _, xs := range constrainttest.Solutions(rest, func([]int64) bool { return true }) {
			for _, counts := range w.solve(xs) {
				solutions = append(solutions, slices.Concat(counts, xs))
			}
		}
	}
	post := constrainttest.Poster(t, w.pattern)
	constrainttest.Audit(t, 300, w.methods, func(random *rand.Rand) constrainttest.Trial {
		return constrainttest.Trial{Post: post, Domains: w.draw(random), Solutions: solutions, Complete: w.exact}
	})
}

func (w world) draw(random *rand.Rand) (domains []blocks.Set) {
	for range w.counts {
		low := random.Int64N(1 + worldSize/int64(w.counts))
		domains = append(domains, blocks.Interval(low, low+random.Int64N(3)))
	}
	for range worldSize {
		start, values := random.IntN(len(w.values)), []int64{}
		for range 2 + random.IntN(3) {
			values = append(values, w.values[(start+random.IntN(3))%len(w.values)])
		}
		domains = append(domains, blocks.Values(values...))
	}
	return domains
}

func tally(xs []int64) map[int64]int64 {
	counts := map[int64]int64{}
	for _, x := range xs {
		counts[x]++
	}
	return counts
}

// countsThat lists each value to count, with each limit that its count equals, or each that it does not.
func countsThat(equal bool) func([]int64) [][]int64 {
	return func(xs []int64) (found [][]int64) {
		counts := tally(xs)
		for value := range int64(worldSize + 3) {
			for limit := range int64(worldSize + 1) {
				if (counts[value] == limit) == equal {
					found = append(found, []int64{value, limit})
				}
			}
		}
		return found
	}
}

func TestCountingAgainstEnumeration(t *testing.T) {
	const (
		hall    = "raise_past_hall_interval lower_past_hall_interval overfull_interval"
		flow    = "overfull_values starved_values prune_full_values keep_needed_values"
		tallies = " raise_count lower_count exclude_others include_all"
	)
	for _, w := range []world{
		{pattern: "fzn_all_different_int(rest)", values: []int64{-2, -1, 0, 1, 2, 3, 4}, methods: hall},
		{pattern: "fzn_all_different_int(rest)", values: []int64{0, 1, 2, 3, 500, 501, 502}, methods: hall},
		{pattern: "all_distinct_except_0(rest)", values: []int64{0, 1, 2, 3, 4, 5}, exact: true, methods: "maximum_matching prune_hall_set"},
		{
			pattern: "demonscope_global_cardinality_low_up(rest, [0,1,2,70,71], [1,1,0,1,1], [1,1,1,2,2])",
			values:  []int64{0, 1, 2, 3, 70, 71}, exact: true, methods: flow,
		},
		{
			pattern: "demonscope_global_cardinality(rest, [0,1,2,3], [a,b,c,d])", counts: 4, values: []int64{0, 1, 2, 3, 4},
			solve: func(xs []int64) [][]int64 {
				counts := tally(xs)
				return [][]int64{{counts[0], counts[1], counts[2], counts[3]}}
			},
			methods: flow + tallies + " lower_count_by_sum raise_count_by_sum",
		},
		{
			pattern: "count(a, rest, #=, b)", counts: 2, values: []int64{0, 1, 2, 3, 4}, solve: countsThat(true),
			methods: "drop_rare_value drop_frequent_value raise_count_for_any_value lower_count_for_any_value share_candidate_values" + tallies,
		},
		{pattern: `count(a, rest, #\=, b)`, counts: 2, values: []int64{0, 1, 2}, solve: countsThat(false), methods: "avoid_limit avoid_count drop_exact_value"},
		{
			pattern: "nvalue(a, rest)", counts: 1, values: []int64{0, 1, 2, 3, 4, 5},
			solve:   func(xs []int64) [][]int64 { return [][]int64{{int64(len(tally(xs)))}} },
			methods: "raise_by_disjoint_domains confine_to_disjoint_domains lower_by_matching prune_crowded_values prune_hall_set",
		},
	} {
		t.Run(w.pattern, w.audit)
	}
}
