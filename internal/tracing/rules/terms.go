package rules

import (
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

// constraint reads a term under its Prolog or its FlatZinc name.
func (r *reader) constraint(t blocks.Term) {
	name := t.Name()
	if plain, is := strings.CutPrefix(name, "demonscope_"); is {
		name = "fzn_" + plain
	}
	if !r.counting(name, t) && !r.sequence(name, t) && !r.scheduling(name, t) && !r.selection(name, t) {
		r.holds(t)
	}
}

// holds requires a formula.
func (r *reader) holds(t blocks.Term) {
	f := r.formula(t)
	r.require(func(b *box) bool { return f(b).canHold })
}

func (r *reader) selection(name string, t blocks.Term) (known bool) {
	arg := func(i int) blocks.Term { return r.arg(t, i) }
	switch {
	case t.Is("domain", 2):
		name = "ins"
	case t.Is("element", 2):
		r.count(r.operand(arg(2)), r.list(arg(1)), greater, r.constant(0))
		return true
	}
	switch name {
	case "ins":
		r.limit(r.set(arg(2)), r.list(arg(1))...)
	case "domain":
		r.limit(blocks.Interval(r.bound(arg(2)), r.bound(arg(3))), r.list(arg(1))...)
	case "element", "array_int_element", "array_bool_element", "array_var_int_element", "array_var_bool_element",
		"array_var_int_element_nonshifted", "array_var_bool_element_nonshifted":
		r.element(r.operand(arg(1)), r.list(arg(2)), r.operand(arg(3)))
	case "maximum", "array_int_maximum":
		r.extremum(r.operand(arg(1)), r.list(arg(2)), true)
	case "minimum", "array_int_minimum":
		r.extremum(r.operand(arg(1)), r.list(arg(2)), false)
	case "int_max", "int_min":
		r.extremum(r.operand(arg(3)), []operand{r.operand(arg(1)), r.operand(arg(2))}, name == "int_max")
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
	case "nogoods":
		r.nogoods(r.items(arg(1)))
	default:
		return false
	}
	return true
}

func (r *reader) counting(name string, t blocks.Term) (known bool) {
	arg := func(i int) blocks.Term { return r.arg(t, i) }
	switch name {
	case "all_different", "all_distinct", "fzn_all_different_int":
		r.different(r.list(arg(1)), nil)
	case "all_different_except_0", "all_distinct_except_0", "fzn_alldifferent_except_0":
		r.different(r.list(arg(1)), blocks.Values(0))
	case "all_distinct_except", "fzn_alldifferent_except":
		r.different(r.list(arg(1)), r.set(arg(2)))
	case "nvalue", "fzn_nvalue":
		r.distinctValues(r.operand(arg(1)), r.list(arg(2)))
	case "among", "fzn_among":
		r.among(r.operand(arg(1)), r.list(arg(2)), r.set(arg(3)))
	case "count":
		r.count(r.operand(arg(1)), r.list(arg(2)), r.relation(arg(3).Name()), r.operand(arg(4)))
	case "fzn_count_eq", "fzn_count_neq", "fzn_count_leq", "fzn_count_lt", "fzn_count_geq", "fzn_count_gt":
		// The name has the limit on the left.
		relation := r.relation(strings.TrimPrefix(name, "fzn_count_"))
		r.count(r.operand(arg(2)), r.list(arg(1)), relation.flipped(), r.operand(arg(3)))
	case "global_cardinality":
		xs, cover, counts := r.list(arg(1)), r.values(r.column(arg(2), 1)), r.list(r.column(arg(2), 2))
		r.cardinality(xs, cover, counts, counts, true)
		if cost, given := r.option(t, 3, "cost"); given {
			r.cardinalityCost(xs, cover, r.operand(r.arg(cost, 1)), each(r.items(r.arg(cost, 2)), r.values))
		}
	case "fzn_global_cardinality", "fzn_global_cardinality_closed", "fzn_global_cardinality_low_up", "fzn_global_cardinality_low_up_closed":
		r.cardinality(r.list(arg(1)), r.values(arg(2)), r.list(arg(3)), r.list(arg(len(t.Args()))), strings.HasSuffix(name, "closed"))
	default:
		return false
	}
	return true
}

func (r *reader) sequence(name string, t blocks.Term) (known bool) {
	arg := func(i int) blocks.Term { return r.arg(t, i) }
	switch name {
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

func (r *reader) scheduling(name string, t blocks.Term) (known bool) {
	arg := func(i int) blocks.Term { return r.arg(t, i) }
	list := func(i int) []operand { return r.list(arg(i)) }
	field := func(i int) []operand { return r.list(r.column(arg(1), i)) }
	switch arity := len(t.Args()); {
	case name == "cumulative" && arity < 4:
		r.cumulativeTasks(t)
	case name == "cumulative", name == "fzn_cumulative":
		r.cumulative(list(1), list(2), list(3), r.operand(arg(4)))
	case name == "disjunctive", name == "fzn_disjunctive":
		r.disjunctive(axis{list(1), list(2)}, false)
	case name == "serialized", name == "fzn_disjunctive_strict":
		r.disjunctive(axis{list(1), list(2)}, true)
	case name == "disjoint1":
		r.disjunctive(axis{field(1), field(2)}, false)
	case name == "disjoint2":
		r.rectangles(axis{field(1), field(2)}, axis{field(3), field(4)}, true)
	case name == "diffn" && arity < 4:
		r.boxes(arg(1), r.hasOption(t, 2, "strict", "true"))
	case name == "diffn", name == "fzn_diffn", name == "diffn_nonstrict", name == "fzn_diffn_nonstrict":
		r.rectangles(axis{list(1), list(3)}, axis{list(2), list(4)}, !strings.HasSuffix(name, "nonstrict"))
	case name == "bin_packing":
		r.packing(field(1), r.values(r.column(arg(1), 2)), r.values(r.column(arg(2), 1)), r.list(r.column(arg(2), 2)))
	case name == "bin_packing_load":
		r.packing(list(2), r.values(arg(3)), numbers(1, len(list(1))), list(1))
	case name == "fzn_bin_packing_load":
		r.packing(list(2), r.values(arg(3)), numbers(r.value(arg(4)), len(list(1))), list(1))
	default:
		return false
	}
	return true
}

func numbers(first int64, count int) []int64 {
	all := make([]int64, count)
	for i := range all {
		all[i] = first + int64(i)
	}
	return all
}
