package prolog

import "slices"

var atomGeost, atomMultiCumulative = atom("geost"), atom("multi_cumulative")

// postInProlog hands a constraint to the library if only Prolog can post it, and reports whether it did.
func (m *Machine) postInProlog(goal *Struct) bool {
	whole := func() *Struct { return &Struct{goal.name, slices.Clone(goal.args)} } // The arguments are registers.
	switch {
	case goal.is(atomGeost, 3) && hasOption(goal.args[2], "fixall", 2), goal.is(atomMultiCumulative, 3) && hasOption(goal.args[2], "greedy", 1):
		m.callAfterFixpoint(m.qualified(compound("$post_with_greed", whole())))
		return true
	case m.fdPredicates == nil:
		return false
	}
	var reifications []Term
	formula := m.withoutFDPredicates(whole(), &reifications, 0)
	if reifications != nil {
		m.callAfterFixpoint(m.qualified(compound("$post_with_truths", list(reifications), formula)))
	}
	return reifications != nil
}

func hasOption(options Term, name string, arity int) (has bool) {
	walkList(options, func(option Term) { has = has || goal{term: option}.is(name, arity) })
	return has
}

func (m *Machine) noteFDPredicate(head Term) {
	if m.fdPredicates == nil {
		m.fdPredicates = map[indicator]bool{}
	}
	key, _ := needCallable(head)
	m.fdPredicates[key] = true
}

// withoutFDPredicates puts a variable in the place of each FD predicate in a formula, and collects the pairs Call-Truth.
func (m *Machine) withoutFDPredicates(formula *Struct, reifications *[]Term, depth int) Term {
	if !mayHoldFormulas(formula.name.String()) {
		return formula
	}
	m.descend(depth)
	replaced := allocate(formula.name, len(formula.args))
	for i, arg := range formula.args {
		inner, isStruct := deref(arg).(*Struct)
		switch {
		case !isStruct:
			replaced.args[i] = arg
		case m.callsFDPredicate(inner, formula):
			replaced.args[i] = m.newVar()
			*reifications = append(*reifications, compound("-", inner, replaced.args[i]))
		default:
			replaced.args[i] = m.withoutFDPredicates(inner, reifications, depth+1)
		}
	}
	return replaced
}

// callsFDPredicate takes a name that is also a function's for the predicate only under a connective.
func (m *Machine) callsFDPredicate(t, parent *Struct) bool {
	key := indicator{t.name, len(t.args)}
	underConnective := parent.name.String()[0] == '#' && constraintOrders(indicator{parent.name, 2}) == 0
	return m.fdPredicates[key] && (underConnective || functions()[key] == nil)
}

func mayHoldFormulas(name string) bool {
	return len(name) > 1 && name[0] == '#' || name == "+" || name == "-" || name == "*" || name == "smt" || name == "if_then_else"
}
