package oracle

import (
	"slices"
	"strings"
)

func counting(indicator string) meaning {
	switch indicator {
	case "all_different/1", "all_distinct/1", "fzn_all_different_int/1":
		return func(a arguments) bool { return distinct(a.ints(1)) }
	case "all_different/2", "all_distinct/2":
		return func(a arguments) bool { return distinct(a.ints(1)) && a.meetsPermutationOptions(2) }
	case "all_different_except_0/1", "all_distinct_except_0/1", "fzn_alldifferent_except_0/1":
		return func(a arguments) bool { return distinct(slices.DeleteFunc(a.ints(1), equals(0))) }
	case "all_distinct_except/2", "fzn_alldifferent_except/2":
		return func(a arguments) bool { return distinct(slices.DeleteFunc(a.ints(1), a.memberOf(a.term(2)))) }
	case "among/3", "fzn_among/3":
		return func(a arguments) bool { return count(a.ints(2), a.memberOf(a.term(3))) == a.int(1) }
	case "count/4":
		return func(a arguments) bool {
			return a.relates(count(a.ints(2), equals(a.int(1))), a.term(3).Name(), a.int(4))
		}
	case "fzn_count_eq/3":
		return limitOfCount("#=")
	case "fzn_count_neq/3":
		return limitOfCount(`#\=`)
	case "fzn_count_leq/3":
		return limitOfCount("#=<")
	case "fzn_count_lt/3":
		return limitOfCount("#<")
	case "fzn_count_geq/3":
		return limitOfCount("#>=")
	case "fzn_count_gt/3":
		return limitOfCount("#>")
	case "nvalue/2", "fzn_nvalue/2":
		return func(a arguments) bool { return countDistinct(a.ints(2)) == a.int(1) }
	case "global_cardinality/2", "global_cardinality/3":
		return cardinalityPairs
	case "demonscope_global_cardinality/3", "demonscope_global_cardinality_low_up/4",
		"demonscope_global_cardinality_closed/3", "demonscope_global_cardinality_low_up_closed/4":
		return func(a arguments) bool {
			return cardinality(a.ints(1), a.ints(2), a.ints(3), a.ints(len(a.terms)), strings.HasSuffix(a.name, "closed"))
		}
	}
	return nil
}

func equals(value int64) func(int64) bool { return func(other int64) bool { return other == value } }

func distinct(xs []int64) bool { return everyPair(xs, func(a, b int64) bool { return a != b }) }

func countDistinct(xs []int64) int64 {
	return int64(len(slices.Compact(slices.Sorted(slices.Values(xs)))))
}

// limitOfCount has the limit on the left of the relation, as MiniZinc does.
func limitOfCount(relation string) meaning {
	return func(a arguments) bool { return a.relates(a.int(3), relation, count(a.ints(1), equals(a.int(2)))) }
}

func cardinality(xs, cover, lows, highs []int64, closed bool) bool {
	for i, value := range cover {
		if taken := count(xs, equals(value)); taken < lows[i] || taken > highs[i] {
			return false
		}
	}
	return !closed || all(xs, func(x int64) bool { return slices.Contains(cover, x) })
}

func cardinalityPairs(a arguments) bool {
	xs, cover, counts := a.ints(1), column(a.records(2), 1), column(a.records(2), 2)
	columns := each(xs, func(x int64) int64 { return int64(slices.Index(cover, x) + 1) })
	return cardinality(xs, cover, counts, counts, true) && all(a.options(3, "cost"), costOf(columns))
}

// costOf judges the option cost(Total, Matrix), given the column that each row picks.
func costOf(columns []int64) func(option arguments) bool {
	return func(option arguments) bool {
		var costs []int64
		for i, row := range option.rows(2) {
			if columns[i] < 1 || columns[i] > int64(len(row)) {
				return false
			}
			costs = append(costs, row[columns[i]-1])
		}
		return addsUpTo(costs, option.int(1))
	}
}

// meetsPermutationOptions judges what the options in argument i say of the first list.
func (a arguments) meetsPermutationOptions(i int) bool {
	xs := a.ints(1)
	return (!a.hasOption(i, "circuit", "true") || isTour(xs, 1, false)) && (!a.hasOption(i, "subcircuit", "true") || isTour(xs, 1, true)) &&
		all(a.options(i, "cost"), costOf(xs)) && all(a.options(i, "#="), arithmetic("#=/2"))
}

// meetsAmongOptions judges what each among(Least,Most,Values) in argument i says of xs.
func (a arguments) meetsAmongOptions(i int, xs []int64) bool {
	return all(a.options(i, "among"), func(option arguments) bool {
		taken := count(xs, a.memberOf(option.term(3)))
		return option.int(1) <= taken && taken <= option.int(2)
	})
}
