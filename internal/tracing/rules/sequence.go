package rules

import (
	"math/big"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// sequence reads t if it is of this family, and reports whether it is.
func (r *reader) sequence(name string, t blocks.Term) (known bool) {
	arg := func(i int) blocks.Term { return r.arg(t, i) }
	switch name {
	case "tuples_in", "table":
		rows := each(r.items(arg(2)), r.items)
		for _, tuple := range r.items(arg(1)) {
			r.table(r.list(tuple), rows)
		}
	case "fzn_table_int", "fzn_table_bool":
		r.flatTable(r.list(arg(1)), r.items(arg(2)))
	case "relation":
		r.table([]operand{r.operand(arg(1)), r.operand(arg(3))}, each(r.items(arg(2)), blocks.Term.Args))
	case "cycle":
		r.cycle(r.items(arg(1)))
	case "automaton":
		r.regular(r.list(arg(1)), r.automaton(arg(2), arg(3)))
	case "fzn_regular", "fzn_regular_nfa":
		r.regular(r.list(arg(1)), r.flatAutomaton(r.value(arg(2)), r.set(arg(3)), r.items(arg(4)), r.set(arg(5)), r.set(arg(6))))
	case "circuit", "subcircuit":
		r.circuit(r.list(arg(1)), 1, name == "subcircuit")
		if len(t.Args()) > 1 {
			r.inverse(r.list(arg(1)), r.list(arg(2)), 1, 1)
		}
	case "fzn_circuit", "fzn_subcircuit":
		r.circuit(r.list(arg(1)), r.value(arg(2)), name == "fzn_subcircuit")
	case "assignment":
		r.inverse(r.list(arg(1)), r.list(arg(2)), 1, 1)
		if r.hasOption(t, 3, "circuit", "true") {
			r.circuit(r.list(arg(1)), 1, false)
		}
	case "fzn_inverse":
		r.inverse(r.list(arg(1)), r.list(arg(2)), r.value(arg(3)), r.value(arg(4)))
	case "lex_chain":
		_, increasing := r.option(t, 2, "increasing")
		r.lexChain(each(r.items(arg(1)), r.list), r.hasOption(t, 2, "op", "#<"), increasing)
	case "fzn_lex_less_int", "fzn_lex_less_bool", "fzn_lex_lesseq_int", "fzn_lex_lesseq_bool":
		r.lex(r.list(arg(1)), r.list(arg(2)), !strings.Contains(name, "lesseq"))
	case "value_precede_chain", "fzn_value_precede_chain_int":
		r.precede(r.values(arg(1)), r.list(arg(2)))
	case "fzn_value_precede_int":
		r.precede([]int64{r.value(arg(1)), r.value(arg(2))}, r.list(arg(3)))
	case "seq_precede_chain", "fzn_seq_precede_chain_int":
		r.countUp(r.list(arg(1)))
	case "chain":
		r.chain(r.list(arg(1)), r.relation(arg(2).Name()))
	case "increasing":
		r.chain(r.list(arg(1)), less|when(!r.hasOption(t, 2, "strict", "true"), equal))
	case "decreasing":
		r.chain(r.list(arg(1)), greater|when(!r.hasOption(t, 2, "strict", "true"), equal))
	case "sliding_sum", "fzn_sliding_sum":
		r.slidingSum(r.value(arg(1)), r.value(arg(2)), r.value(arg(3)), r.list(arg(4)))
	case "sorting":
		r.sorting(r.list(arg(1)), r.list(arg(2)), r.list(arg(3)))
	case "fzn_increasing_int", "fzn_increasing_bool":
		r.chain(r.list(arg(1)), less|equal)
	case "fzn_decreasing_int", "fzn_decreasing_bool":
		r.chain(r.list(arg(1)), greater|equal)
	case "fzn_strictly_increasing_int", "fzn_strictly_increasing_bool":
		r.chain(r.list(arg(1)), less)
	case "fzn_strictly_decreasing_int", "fzn_strictly_decreasing_bool":
		r.chain(r.list(arg(1)), greater)
	default:
		return false
	}
	return true
}

func (r *reader) lexChain(lists [][]operand, strict, increasing bool) {
	for i, xs := range lists {
		if increasing {
			r.chain(xs, less)
		}
		if i > 0 {
			r.lex(lists[i-1], xs, strict)
		}
	}
}

// lex needs a position where xs can be less, with ties possible before it.
func (r *reader) lex(xs, ys []operand, strict bool) {
	r.require(func(b *box) bool {
		for i := range min(len(xs), len(ys)) {
			if low, high := b.min(xs[i]), b.max(ys[i]); xs[i] != ys[i] && low != high {
				return low < high
			}
		}
		return len(xs) < len(ys) || len(xs) == len(ys) && !strict
	})
}

// chain gives each operand in turn the least value that follows the one before.
func (r *reader) chain(xs []operand, holds relation) {
	if holds == equal {
		r.chain(xs, less|equal)
		r.chain(xs, greater|equal)
		return
	}
	r.expect(holds != less|greater)
	if holds&greater != 0 {
		xs = slices.Clone(xs)
		slices.Reverse(xs)
	}
	gap := int64(0)
	if holds&equal == 0 {
		gap = 1
		r.limit(nil, repeated(xs)...)
	}
	for i := 1; i < len(xs); i++ {
		r.implies(r.terms[xs[i-1]], less|holds&equal, r.terms[xs[i]])
	}
	r.require(func(b *box) bool {
		floor := int64(blocks.MinValue)
		for _, x := range xs {
			left := b.within(x, floor, blocks.MaxValue)
			if len(left) == 0 {
				return false
			}
			floor = left.Min() + gap
		}
		return true
	})
}

// precede lets each value of the chain occur as early as it can, which leaves the most to those after.
func (r *reader) precede(chain []int64, xs []operand) {
	r.require(func(b *box) bool {
		occurred := map[int64]bool{}
		for _, x := range xs {
			var barred []int64
			for k := 1; k < len(chain); k++ {
				b.work--
				if !occurred[chain[k-1]] {
					barred = append(barred, chain[k])
				}
			}
			allowed := b.sets[x].Minus(blocks.Values(barred...))
			if len(allowed) == 0 {
				return false
			}
			for _, value := range chain {
				if allowed.Contains(value) {
					occurred[value] = true
				}
			}
		}
		return true
	})
}

// countUp is precede for the endless chain 1, 2, 3…
func (r *reader) countUp(xs []operand) {
	r.require(func(b *box) bool {
		highest := int64(0)
		for _, x := range xs {
			if b.min(x) > highest+1 {
				return false
			} else if b.can(x, highest+1) {
				highest++
			}
		}
		return true
	})
}

// sorting also needs each sorted operand to lie between the bounds of the same rank.
func (r *reader) sorting(xs, places, sorted []operand) {
	if !r.sameLength(xs, places, sorted) {
		return
	}
	r.chain(sorted, less|equal)
	r.different(places, nil)
	for i, x := range xs {
		r.element(places[i], sorted, x)
	}
	r.require(func(b *box) bool {
		lows, highs := each(xs, b.min), each(xs, b.max)
		slices.Sort(lows)
		slices.Sort(highs)
		for k, y := range sorted {
			if len(b.within(y, lows[k], highs[k])) == 0 {
				return false
			}
		}
		return true
	})
}

// slidingSum needs the sums that the bounds of each window allow to meet low..high, and all windows to agree.
func (r *reader) slidingSum(low, high, width int64, xs []operand) {
	r.expect(width >= 0)
	r.require(func(b *box) bool {
		least, most := new(big.Int), new(big.Int)
		for end := range int64(len(xs)) + 1 {
			if end > 0 {
				least, most = add(least, big.NewInt(b.min(xs[end-1]))), add(most, big.NewInt(b.max(xs[end-1])))
			}
			if gone := end - width - 1; gone >= 0 {
				least, most = sub(least, big.NewInt(b.min(xs[gone]))), sub(most, big.NewInt(b.max(xs[gone])))
			}
			if end >= width && (low > high || least.Cmp(big.NewInt(high)) > 0 || most.Cmp(big.NewInt(low)) < 0) {
				return false
			}
		}
		return totalsExist(b, low, high, int(width), xs)
	})
}

// totalsExist looks for running totals of xs that fit the bounds and the windows, by lowering each until
// none has to fall. If one still falls after a round for each total, it always will. Very large
// differences are weakened, so that nothing overflows.
func totalsExist(b *box, low, high int64, width int, xs []operand) bool {
	const large = 1 << 32
	totals, fell := make([]int64, len(xs)+1), true
	atMost := func(i, j int, difference int64) {
		if limit := totals[j] + max(difference, -large); difference < large && totals[i] > limit {
			totals[i], fell = limit, true
		}
	}
	for round := 0; fell && b.work > 0; round++ {
		if round > len(totals) {
			return false
		}
		fell = false
		b.work -= 4 * len(xs)
		for i, x := range xs {
			atMost(i+1, i, b.max(x))
			if i+1 >= width {
				atMost(i+1, i+1-width, high)
			}
		}
		for i, x := range slices.Backward(xs) {
			atMost(i, i+1, -b.min(x))
			if i+width <= len(xs) {
				atMost(i, i+width, -low)
			}
		}
	}
	return true
}
