// Package oracle says whether an assignment satisfies one of Demonscope's own
// constraints. It works from the definitions, in unbounded integers, and shares
// no code with the demons, so tests can hold the two against each other.
package oracle

import (
	"math/big"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

// An Assignment gives each variable its value.
type Assignment func(variable blocks.Term) int64

// Satisfied reports whether the assignment satisfies constraint, and whether
// the oracle knows all of the constraint's functors.
func Satisfied(constraint blocks.Term, assignment Assignment) (satisfied, known bool) {
	j := judge{assignment: assignment}
	satisfied = j.holds(constraint)
	return satisfied && !j.notBoolean, !j.unknown
}

type judge struct {
	assignment Assignment
	unknown    bool
	notBoolean bool // A truth value was neither 0 nor 1, which no connective can mend.
}

func (j *judge) holds(t blocks.Term) bool {
	if holds, is := j.builtin(t); is {
		return holds
	} else if holds, is := j.global(t); is {
		return holds
	}
	args := t.Args()
	switch {
	case t.Kind() == blocks.IntTerm, t.Kind() == blocks.VarTerm:
		value := j.int(t)
		j.notBoolean = j.notBoolean || value != 0 && value != 1
		return value == 1
	case t.Is(`#\`, 1):
		return !j.holds(args[0])
	case t.Is("in", 2):
		return j.within(j.int(args[0]), args[1])
	case t.Is("in_set", 2):
		set, _ := blocks.SetFromTerm(args[1])
		return set.Contains(j.int(args[0]))
	case t.Is("ins", 2):
		return j.allWithin(args[0], args[1])
	case t.Is("domain", 3):
		return j.allWithin(args[0], blocks.Compound("..", args[1], args[2]))
	case t.Is("sum", 3):
		return j.compare(j.sum(nil, args[0].Args()), args[1].Name(), j.value(args[2]))
	case t.Is("scalar_product", 4):
		return j.compare(j.sum(args[0].Args(), args[1].Args()), args[2].Name(), j.value(args[3]))
	case t.Is("all_different", 1), t.Is("all_distinct", 1):
		return j.distinct(args[0].Args())
	case len(args) == 2:
		return j.binary(t.Name(), args[0], args[1])
	}
	j.unknown = true
	return false
}

func (j *judge) binary(functor string, left, right blocks.Term) bool {
	var table [4]bool // Indexed by the two truths, the left one first.
	switch functor {
	case "#<==>":
		table = [4]bool{true, false, false, true}
	case "#==>":
		table = [4]bool{true, true, false, true}
	case "#<==":
		table = [4]bool{true, false, true, true}
	case `#\/`:
		table = [4]bool{false, true, true, true}
	case `#/\`:
		table = [4]bool{false, false, false, true}
	case `#\`:
		table = [4]bool{false, true, true, false}
	default:
		return j.compare(j.value(left), functor, j.value(right))
	}
	row := 0
	if j.holds(left) {
		row += 2
	}
	if j.holds(right) {
		row++
	}
	return table[row]
}

// compare is false if either side has no value.
func (j *judge) compare(left *big.Int, relation string, right *big.Int) bool {
	var when [3]bool // Less, equal, greater.
	switch relation {
	case "#=", "=":
		when = [3]bool{false, true, false}
	case `#\=`:
		when = [3]bool{true, false, true}
	case "#<":
		when = [3]bool{true, false, false}
	case "#=<":
		when = [3]bool{true, true, false}
	case "#>":
		when = [3]bool{false, false, true}
	case "#>=":
		when = [3]bool{false, true, true}
	default:
		j.unknown = true
	}
	return left != nil && right != nil && when[left.Cmp(right)+1]
}

func (j *judge) int(t blocks.Term) int64 {
	if t.Kind() == blocks.VarTerm {
		return j.assignment(t)
	}
	j.unknown = j.unknown || t.Kind() != blocks.IntTerm
	return t.Int()
}

func (j *judge) within(value int64, domain blocks.Term) bool {
	args := domain.Args()
	switch {
	case domain.Is(`\/`, 2), domain.Is("{}", 1), domain.Kind() == blocks.ListTerm:
		return slices.ContainsFunc(args, func(part blocks.Term) bool { return j.within(value, part) })
	case domain.Is("..", 2):
		return (args[0].Is("inf", 0) || j.int(args[0]) <= value) && (args[1].Is("sup", 0) || value <= j.int(args[1]))
	}
	return value == j.int(domain)
}

func (j *judge) allWithin(list, domain blocks.Term) bool {
	for _, item := range list.Args() {
		if !j.within(j.int(item), domain) {
			return false
		}
	}
	return true
}

func (j *judge) distinct(items []blocks.Term) bool {
	for i, item := range items {
		for _, earlier := range items[:i] {
			if j.int(item) == j.int(earlier) {
				return false
			}
		}
	}
	return true
}

func (j *judge) sum(coefficients, items []blocks.Term) *big.Int {
	total := new(big.Int)
	for i, item := range items {
		value := j.value(item)
		if value == nil {
			return nil
		}
		if coefficients != nil {
			value.Mul(value, j.value(coefficients[i]))
		}
		total.Add(total, value)
	}
	return total
}
