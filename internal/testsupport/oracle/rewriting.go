package oracle

import (
	"math/big"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

func rewriting(indicator string) meaning {
	switch indicator {
	case "smt/1":
		return func(a arguments) bool { return a.truth(1) }
	case "scalar_product/5":
		return func(a arguments) bool { return scalarProduct(a) && a.meetsAmongOptions(5, a.ints(2)) }
	case "scalar_product_reif/5", "scalar_product_reif/6":
		return func(a arguments) bool { return (scalarProduct(a) && a.meetsAmongOptions(6, a.ints(2))) == a.truth(5) }
	case "if_then_else/4":
		return func(a arguments) bool { return a.isResultOf(a.name) }
	case "bool_channel/4":
		return func(a arguments) bool {
			return slices.EqualFunc(a.items(1), numbersFrom(a.int(4), len(a.items(1))), func(literal blocks.Term, value int64) bool {
				return a.holds(literal) == a.relates(a.int(2), a.term(3).Name(), value)
			})
		}
	case "element/2":
		return func(a arguments) bool { return slices.Contains(a.ints(1), a.int(2)) }
	case "minimum_arg/2":
		return firstIndexOf(slices.Min)
	case "maximum_arg/2":
		return firstIndexOf(slices.Max)
	case "all_equal/1":
		return func(a arguments) bool { return countDistinct(a.ints(1)) <= 1 }
	case "all_equal_reif/2":
		return reified("all_equal", 2, false)
	case "symmetric_all_different/1", "symmetric_all_distinct/1":
		return func(a arguments) bool { return areInverse(a.ints(1), a.ints(1), 1, 1) }
	case "keysorting/2", "keysorting/3":
		return keysorting
	case "regular/2":
		return func(a arguments) bool { return a.matches(a.term(2), a.ints(1)) }
	case "network_flow/2", "network_flow/3":
		return networkFlow
	case "cumulatives/2", "cumulatives/3":
		return cumulatives
	case "multi_cumulative/2", "multi_cumulative/3":
		return multiCumulative
	case "geost/2", "geost/3":
		return geost
	}
	return nil
}

func firstIndexOf(extreme func([]int64) int64) meaning {
	return func(a arguments) bool {
		xs := a.ints(1)
		return len(xs) > 0 && a.int(2) == int64(slices.Index(xs, extreme(xs))+1)
	}
}

func keysorting(a arguments) bool {
	tuples, keys := a.rows(1), int64(1)
	for _, option := range a.options(3, "keys") {
		keys = option.int(1)
	}
	order := numbersFrom(1, len(tuples))
	slices.SortStableFunc(order, func(i, j int64) int { return slices.Compare(tuples[i-1][:keys], tuples[j-1][:keys]) })
	return slices.EqualFunc(order, a.rows(2), func(i int64, sorted []int64) bool { return slices.Equal(tuples[i-1], sorted) }) &&
		all(a.options(3, "permutation"), func(option arguments) bool { return slices.Equal(option.ints(1), order) })
}

// matches tries every way to cut a word for one of SICStus Prolog's regular expressions.
func (j *judge) matches(e blocks.Term, word []int64) bool {
	args := e.Args()
	joins := func(first, second blocks.Term, shortest int) bool {
		for cut := shortest; cut <= len(word); cut++ {
			if j.matches(first, word[:cut]) && j.matches(second, word[cut:]) {
				return true
			}
		}
		return false
	}
	switch {
	case e.Kind() == blocks.ListTerm:
		return len(args) == 0 && len(word) == 0 || len(args) > 0 && joins(args[0], blocks.List(args[1:]...), 0)
	case e.Is("{}", 0), e.Is("{}", 1), e.Is(",", 2), e.Is(`\/`, 2):
		return slices.ContainsFunc(args, func(choice blocks.Term) bool { return j.matches(choice, word) })
	case e.Is("+", 2):
		return joins(args[0], args[1], 0)
	case e.Is(`/\`, 2):
		return j.matches(args[0], word) && j.matches(args[1], word)
	case e.Is(`\`, 2):
		return j.matches(args[0], word) && !j.matches(args[1], word)
	case e.Is("?", 1):
		return len(word) == 0 || j.matches(args[0], word)
	case e.Is("*", 1):
		return len(word) == 0 || joins(args[0], e, 1)
	case e.Is("+", 1):
		return joins(args[0], blocks.Compound("*", args[0]), 0)
	}
	return slices.Equal(word, []int64{j.number(e)})
}

// networkFlow reads node(Id,Balance) and arc(From,To,Weight,Flow).
func networkFlow(a arguments) bool {
	arcs := a.records(2)
	cost := a.sum(each(column(arcs, 3), blocks.Int), each(column(arcs, 4), blocks.Int))
	balanced := func(node arguments) bool {
		isNode := func(id blocks.Term) int64 { return bit(id.String() == node.term(1).String()) }
		return addsUpTo(each(arcs, func(arc arguments) int64 { return (isNode(arc.term(1)) - isNode(arc.term(2))) * arc.int(4) }), node.int(2))
	}
	return all(column(arcs, 4), func(flow int64) bool { return flow >= 0 }) && all(a.records(1), balanced) &&
		all(a.options(3, "cost"), func(option arguments) bool { return cost.Cmp(big.NewInt(option.int(1))) == 0 })
}
