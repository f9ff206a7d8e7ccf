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
		number := state(r.arg(end, 1))
		if end.Name() == "source" {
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
