package oracle

import (
	"math/big"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

func sequence(indicator string) meaning {
	switch indicator {
	case "tuples_in/2", "table/2", "table/3":
		return func(a arguments) bool {
			return all(a.rows(1), func(tuple []int64) bool { return a.hasRow(a.items(2), tuple) })
		}
	case "relation/3":
		return func(a arguments) bool { return a.hasRow(a.items(2), []int64{a.int(1), a.int(3)}) }
	case "demonscope_table_int/2", "demonscope_table_bool/2":
		return func(a arguments) bool {
			tuple := a.ints(1)
			return slices.ContainsFunc(slices.Collect(slices.Chunk(a.ints(2), len(tuple))), func(row []int64) bool { return slices.Equal(row, tuple) })
		}
	case "automaton/3":
		return automaton
	case "demonscope_regular/6", "demonscope_regular_nfa/6":
		return flatAutomaton
	case "circuit/1", "subcircuit/1":
		return func(a arguments) bool { return isTour(a.ints(1), 1, a.name == "subcircuit") }
	case "circuit/2", "subcircuit/2":
		return func(a arguments) bool {
			return isTour(a.ints(1), 1, a.name == "subcircuit") && areInverse(a.ints(1), a.ints(2), 1, 1)
		}
	case "demonscope_circuit/2", "demonscope_subcircuit/2":
		return func(a arguments) bool { return isTour(a.ints(1), a.int(2), a.name == "demonscope_subcircuit") }
	case "assignment/2", "assignment/3":
		return func(a arguments) bool { return areInverse(a.ints(1), a.ints(2), 1, 1) && a.meetsPermutationOptions(3) }
	case "demonscope_inverse/4":
		return func(a arguments) bool { return areInverse(a.ints(1), a.ints(2), a.int(3), a.int(4)) }
	case "lex_chain/1", "lex_chain/2":
		return lexChain
	case "fzn_lex_less_int/2", "fzn_lex_less_bool/2":
		return func(a arguments) bool { return slices.Compare(a.ints(1), a.ints(2)) < 0 }
	case "fzn_lex_lesseq_int/2", "fzn_lex_lesseq_bool/2":
		return func(a arguments) bool { return slices.Compare(a.ints(1), a.ints(2)) <= 0 }
	case "value_precede_chain/2", "value_precede_chain/3", "fzn_value_precede_chain_int/2":
		return func(a arguments) bool { return precedes(a.ints(1), a.ints(2)) }
	case "fzn_value_precede_int/3":
		return func(a arguments) bool { return precedes([]int64{a.int(1), a.int(2)}, a.ints(3)) }
	case "seq_precede_chain/1", "seq_precede_chain/2", "fzn_seq_precede_chain_int/1":
		return func(a arguments) bool { return countsUp(a.ints(1)) }
	case "chain/2":
		return func(a arguments) bool { return a.ordered(a.ints(1), a.term(2).Name()) }
	case "increasing/1", "increasing/2", "fzn_increasing_int/1", "fzn_increasing_bool/1":
		return monotone("#=<", "#<")
	case "decreasing/1", "decreasing/2", "fzn_decreasing_int/1", "fzn_decreasing_bool/1":
		return monotone("#>=", "#>")
	case "fzn_strictly_increasing_int/1", "fzn_strictly_increasing_bool/1":
		return monotone("#<", "#<")
	case "fzn_strictly_decreasing_int/1", "fzn_strictly_decreasing_bool/1":
		return monotone("#>", "#>")
	case "sorting/3":
		return sorting
	case "sliding_sum/4", "fzn_sliding_sum/4":
		return slidingSum
	}
	return nil
}

// hasRow takes rows whose entries are domains.
func (j *judge) hasRow(rows []blocks.Term, tuple []int64) bool {
	return slices.ContainsFunc(rows, func(row blocks.Term) bool { return slices.EqualFunc(tuple, row.Args(), j.within) })
}

func automaton(a arguments) bool {
	state := func(end arguments) string { return end.term(1).String() }
	states, arcs := each(a.options(2, "source"), state), a.records(3)
	for _, symbol := range a.ints(1) {
		var next []string
		for _, arc := range arcs {
			if arc.int(2) == symbol && slices.Contains(states, state(arc)) {
				next = append(next, arc.term(3).String())
			}
		}
		states = next
	}
	return slices.ContainsFunc(a.options(2, "sink"), func(end arguments) bool { return slices.Contains(states, state(end)) })
}

// flatAutomaton reads (Xs, States, Symbols, Next, Start, Finals), where Next has a row for each state.
func flatAutomaton(a arguments) bool {
	alphabet, next := a.members(a.term(3)), a.items(4)
	var accepts func(from blocks.Term, word []int64) bool
	accepts = func(from blocks.Term, word []int64) bool {
		for state := range a.int(2) {
			switch {
			case !a.within(state+1, from):
			case len(word) == 0:
				if a.within(state+1, a.term(6)) {
					return true
				}
			case slices.Contains(alphabet, word[0]) && accepts(next[int(state)*len(alphabet)+slices.Index(alphabet, word[0])], word[1:]):
				return true
			}
		}
		return false
	}
	return accepts(a.term(5), a.ints(1))
}

// members lists a finite set as FlatZinc's reader writes it: ascending ranges and integers, joined by unions.
func (j *judge) members(set blocks.Term) []int64 {
	switch args := set.Args(); {
	case set.Is(`\/`, 2):
		return append(j.members(args[0]), j.members(args[1])...)
	case set.Is("..", 2):
		return numbersFrom(j.number(args[0]), int(max(j.number(args[1])-j.number(args[0])+1, 0)))
	}
	return []int64{j.number(set)}
}

// isTour takes the number of the first node. If nodes are optional, one that follows itself stays out.
func isTour(successors []int64, first int64, optional bool) bool {
	start, visits := int64(0), 0
	for node, next := range successors {
		if next < first || next-first >= int64(len(successors)) || slices.Index(successors, next) != node {
			return false
		}
		if !optional || next-first != int64(node) {
			start, visits = int64(node), visits+1
		}
	}
	if visits == 0 {
		return true
	}
	for node := successors[start] - first; node != start; node = successors[node] - first {
		visits--
	}
	return visits == 1
}

func areInverse(xs, ys []int64, firstOfXs, firstOfYs int64) bool {
	for i, x := range xs {
		if j := x - firstOfYs; j < 0 || j >= int64(len(ys)) || ys[j] != firstOfXs+int64(i) {
			return false
		}
	}
	return len(xs) == len(ys)
}

func lexChain(a arguments) bool {
	lists, strict := a.rows(1), a.hasOption(2, "op", "#<")
	return everyPair(lists, func(xs, ys []int64) bool { return slices.Compare(xs, ys) < 0 || !strict && slices.Equal(xs, ys) }) &&
		all(lists, func(xs []int64) bool {
			return (len(a.options(2, "increasing")) == 0 || a.ordered(xs, "#<")) && a.meetsAmongOptions(2, xs)
		})
}

func precedes(chain, word []int64) bool {
	for k := 1; k < len(chain); k++ {
		if i := slices.Index(word, chain[k]); i >= 0 && !slices.Contains(word[:i], chain[k-1]) {
			return false
		}
	}
	return true
}

func countsUp(word []int64) bool {
	greatest := int64(0)
	for _, value := range word {
		if value > greatest+1 {
			return false
		}
		greatest = max(greatest, value)
	}
	return true
}

func (j *judge) ordered(xs []int64, relation string) bool {
	for i := 1; i < len(xs); i++ {
		if !j.relates(xs[i-1], relation, xs[i]) {
			return false
		}
	}
	return true
}

func monotone(usual, strict string) meaning {
	return func(a arguments) bool {
		if a.hasOption(2, "strict", "true") {
			return a.ordered(a.ints(1), strict)
		}
		return a.ordered(a.ints(1), usual)
	}
}

func sorting(a arguments) bool {
	places, sorted := a.ints(2), a.ints(3)
	return slices.IsSorted(sorted) && distinct(places) && slices.EqualFunc(places, a.ints(1), func(place, x int64) bool { return hasAt(sorted, place, x) })
}

func slidingSum(a arguments) bool {
	low, high, width, xs := big.NewInt(a.int(1)), big.NewInt(a.int(2)), int(a.int(3)), a.ints(4)
	for start := 0; start+width <= len(xs); start++ {
		if sum := sumOf(xs[start : start+width]); sum.Cmp(low) < 0 || sum.Cmp(high) > 0 {
			return false
		}
	}
	return true
}
