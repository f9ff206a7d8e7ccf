package oracle

import (
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

func logic(indicator string) meaning {
	switch indicator {
	case `#\/1`:
		return func(a arguments) bool { return !a.truth(1) }
	case "#<==>/2":
		return connective(func(left, right bool) bool { return left == right })
	case "#==>/2":
		return connective(func(left, right bool) bool { return !left || right })
	case "#<==/2":
		return connective(func(left, right bool) bool { return left || !right })
	case `#\//2`:
		return connective(func(left, right bool) bool { return left || right })
	case `#/\/2`:
		return connective(func(left, right bool) bool { return left && right })
	case `#\/2`:
		return connective(func(left, right bool) bool { return left != right })
	case "bool_not/2":
		return func(a arguments) bool { return a.int(1) != a.int(2) }
	case "bool_clause/2":
		return func(a arguments) bool {
			return count(a.items(1), a.holds)+int64(len(a.items(2)))-count(a.items(2), a.holds) > 0
		}
	case "array_bool_or/1", "array_bool_and/1", "array_bool_xor/1":
		return func(a arguments) bool { return a.junction(a.items(1)) }
	case "array_bool_or/2", "array_bool_and/2", "array_bool_xor/2":
		return func(a arguments) bool { return a.junction(a.items(1)) == a.truth(2) }
	case "bool_or/2", "bool_and/2", "bool_xor/2":
		return func(a arguments) bool {
			if a.term(1).Kind() == blocks.ListTerm { // SICStus Prolog's, and not FlatZinc's.
				return a.junction(a.items(1)) == a.truth(2)
			}
			return a.junction(a.terms)
		}
	case "bool_or/3", "bool_and/3", "bool_xor/3":
		return func(a arguments) bool { return a.junction(a.terms[:2]) == a.truth(3) }
	}
	return nil
}

// connective judges both operands, so that one which is no truth value is always noticed.
func connective(table func(left, right bool) bool) meaning {
	return func(a arguments) bool { return table(a.truth(1), a.truth(2)) }
}

// junction joins literals by the connective that the constraint's name ends in.
func (a arguments) junction(literals []blocks.Term) bool {
	held := count(literals, a.holds)
	switch {
	case strings.HasSuffix(a.name, "_and"):
		return held == int64(len(literals))
	case strings.HasSuffix(a.name, "_xor"):
		return held%2 == 1
	}
	return held > 0
}
