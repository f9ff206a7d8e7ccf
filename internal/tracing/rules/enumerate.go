package rules

import (
	"math/rand/v2"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

const (
	maxAssignments = 1 << 17
	// trials is how many assignments are drawn where there are too many to try them all.
	trials = 2000
	margin = 2
)

// Enumerate answers a question about a constraint that has no rule, by asking
// satisfied about terms with integers in place of the variables. Where the question leaves a
// variable too many values, it takes those from a little below its usual ones to a little above.
func Enumerate(constraint blocks.Term, satisfied func(blocks.Term) bool, q Question, usual blocks.Domains) (Verdict, []Binding) {
	var solution []Binding
	var sets []blocks.Set
	places := map[int64]int{}
	for variable := range constraint.Variables() {
		if _, known := places[variable.ID()]; !known {
			places[variable.ID()] = len(sets)
			solution, sets = append(solution, Binding{Variable: variable}), append(sets, q.Values(variable))
		}
	}
	if count(sets) > maxAssignments {
		for i, set := range sets {
			sets[i] = set.Intersect(around(usual(solution[i].Variable), set))
		}
	}
	total := count(sets)
	exhaustive, random := total <= maxAssignments, rand.New(rand.NewPCG(1, 1))
	if !exhaustive {
		total = trials
	}
	for number := range total {
		for i, set := range sets {
			size := set.Size()
			index := number % size
			number /= size
			if !exhaustive {
				index = random.Int64N(size)
			}
			solution[i].Value = valueAt(set, index)
		}
		if satisfied(substitute(constraint, func(variable blocks.Term) int64 { return solution[places[variable.ID()]].Value })) {
			return Solution, solution
		}
	}
	if exhaustive {
		return NoSolution, nil
	}
	return Undecided, nil
}

// around widens the usual values on each side by as many again, and adds those near the edges of what is allowed.
func around(usual, allowed blocks.Set) blocks.Set {
	low, high := max(usual.Min(), blocks.MinValue), min(usual.Max(), blocks.MaxValue)
	reach := max(high-low+1, margin)
	near := []blocks.Range{{Min: low - reach, Max: high + reach}}
	for _, r := range allowed {
		if r.Min > blocks.MinValue {
			near = append(near, blocks.Range{Min: r.Min, Max: r.Min + margin})
		}
		if r.Max < blocks.MaxValue {
			near = append(near, blocks.Range{Min: r.Max - margin, Max: r.Max})
		}
	}
	return blocks.Normalize(near)
}

func count(sets []blocks.Set) int64 {
	total := int64(1)
	for _, set := range sets {
		total = times(total, set.Size())
	}
	return total
}

func valueAt(set blocks.Set, index int64) int64 {
	for ; index > set[0].Max-set[0].Min; set = set[1:] {
		index -= set[0].Max - set[0].Min + 1
	}
	return set[0].Min + index
}

func substitute(t blocks.Term, value func(variable blocks.Term) int64) blocks.Term {
	if t.Kind() == blocks.VarTerm {
		return blocks.Int(value(t))
	} else if len(t.Args()) == 0 {
		return t
	}
	args := slices.Clone(t.Args())
	for i, arg := range args {
		args[i] = substitute(arg, value)
	}
	if t.Kind() == blocks.ListTerm {
		return blocks.List(args...)
	}
	return blocks.Compound(t.Name(), args...)
}
