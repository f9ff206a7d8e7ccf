package oracle

import (
	"math/big"
	"slices"

	"github.com/demonscope/demonscope/blocks"
)

func arithmetic(indicator string) meaning {
	switch indicator {
	case "=/2", "#=/2", `#\=/2`, "#</2", "#=</2", "#>/2", "#>=/2":
		return func(a arguments) bool { return a.compare(a.value(a.term(1)), a.name, a.value(a.term(2))) }
	case "sum/3":
		return func(a arguments) bool { return a.compare(a.sum(nil, a.items(1)), a.term(2).Name(), a.value(a.term(3))) }
	case "scalar_product/4":
		return scalarProduct
	case "in/2", "set_in/2":
		return func(a arguments) bool { return a.within(a.int(1), a.term(2)) }
	case "in_set/2":
		return func(a arguments) bool {
			set, _ := blocks.SetFromTerm(a.term(2))
			return set.Contains(a.int(1))
		}
	case "ins/2", "domain/2":
		return func(a arguments) bool { return all(a.ints(1), a.memberOf(a.term(2))) }
	case "domain/3":
		return func(a arguments) bool { return all(a.ints(1), a.memberOf(blocks.Compound("..", a.terms[1:]...))) }
	case "maximum/2", "array_int_maximum/2":
		return func(a arguments) bool { return len(a.items(2)) > 0 && slices.Max(a.ints(2)) == a.int(1) }
	case "minimum/2", "array_int_minimum/2":
		return func(a arguments) bool { return len(a.items(2)) > 0 && slices.Min(a.ints(2)) == a.int(1) }
	case "element/3", "element/4", "array_int_element/3", "array_bool_element/3", "array_var_int_element/3", "array_var_bool_element/3",
		"array_var_int_element_nonshifted/3", "array_var_bool_element_nonshifted/3":
		return func(a arguments) bool { return hasAt(a.ints(2), a.int(1), a.int(3)) }
	}
	return nil
}

func scalarProduct(a arguments) bool {
	return a.compare(a.sum(a.items(1), a.items(2)), a.term(3).Name(), a.value(a.term(4)))
}

// hasAt reports whether list has value at an index, counted from 1.
func hasAt(list []int64, index, value int64) bool {
	return 1 <= index && index <= int64(len(list)) && list[index-1] == value
}

func (j *judge) relates(left int64, relation string, right int64) bool {
	return j.compare(big.NewInt(left), relation, big.NewInt(right))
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

func sumOf(values []int64) *big.Int {
	total := new(big.Int)
	for _, value := range values {
		total.Add(total, big.NewInt(value))
	}
	return total
}

func addsUpTo(values []int64, total int64) bool { return sumOf(values).Cmp(big.NewInt(total)) == 0 }

func (j *judge) memberOf(domain blocks.Term) func(int64) bool {
	return func(value int64) bool { return j.within(value, domain) }
}

func (j *judge) within(value int64, domain blocks.Term) bool {
	args := domain.Args()
	switch {
	case domain.Is(`\/`, 2), domain.Is("{}", 0), domain.Is("{}", 1), domain.Is(",", 2), domain.Kind() == blocks.ListTerm:
		return slices.ContainsFunc(args, func(part blocks.Term) bool { return j.within(value, part) })
	case domain.Is(`/\`, 2):
		return j.within(value, args[0]) && j.within(value, args[1])
	case domain.Is(`\`, 1):
		return !j.within(value, args[0])
	case domain.Is("..", 2):
		return (args[0].Is("inf", 0) || j.number(args[0]) <= value) && (args[1].Is("sup", 0) || value <= j.number(args[1]))
	}
	return value == j.number(domain)
}
