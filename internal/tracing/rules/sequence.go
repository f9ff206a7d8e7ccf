package rules

import (
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// An automaton numbers its states from 0.
type automaton struct {
	starts, finals []int
	moves          [][]move // By state.
}

type move struct {
	symbol int64
	to     int
}

func (r *reader) automaton(ends, arcs blocks.Term) (a automaton) {
	numbers := map[string]int{}
	state := func(name blocks.Term) int {
		key := name.String()
		if _, known := numbers[key]; !known {
			numbers[key], a.moves = len(a.moves), append(a.moves, nil)
		}
		return numbers[key]
	}
	for _, end := range r.items(ends) {
		if number := state(r.arg(end, 1)); end.Name() == "source" {
			a.starts = append(a.starts, number)
		} else {
			a.finals = append(a.finals, number)
		}
	}
	for _, arc := range r.items(arcs) {
		from, to := state(r.arg(arc, 1)), state(r.arg(arc, 3))
		a.moves[from] = append(a.moves[from], move{r.value(r.arg(arc, 2)), to})
	}
	return a
}

// flatAutomaton reads a row of next states for each of the states 1..count. The state 0 rejects.
func (r *reader) flatAutomaton(count int64, symbols blocks.Set, next []blocks.Term, starts, finals blocks.Set) (a automaton) {
	if size := int64(len(next)); !r.expect(count > 0 && size > 0 && size%count == 0 && size/count == symbols.Size()) {
		return a
	}
	states := func(set blocks.Set) (numbers []int) {
		for state := range set.Intersect(blocks.Interval(1, count)).All() {
			numbers = append(numbers, int(state-1))
		}
		return numbers
	}
	a = automaton{states(starts), states(finals), make([][]move, count)}
	alphabet := slices.Collect(symbols.All())
	for i, entry := range next {
		for _, to := range states(r.set(entry)) {
			a.moves[i/len(alphabet)] = append(a.moves[i/len(alphabet)], move{alphabet[i%len(alphabet)], to})
		}
	}
	return a
}

// regular needs a final state among those that the domains lead to.
func (r *reader) regular(xs []operand, a automaton) {
	r.require(func(b *box) bool {
		states := a.starts
		for _, x := range xs {
			var next []int
			reached := make([]bool, len(a.moves))
			for _, state := range states {
				for _, m := range a.moves[state] {
					b.work--
					if !reached[m.to] && b.can(x, m.symbol) {
						reached[m.to], next = true, append(next, m.to)
					}
				}
			}
			states = next
		}
		return slices.ContainsFunc(states, func(state int) bool { return slices.Contains(a.finals, state) })
	})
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
