package flatzinc

// Fifty courses do not fit into ten periods of four. A search takes ages to find that out, whether or not it learns,
// but the constraints' linear relaxation shows it at once. The relaxation has a 0..1 variable for "x is v" wherever a
// constraint counts that, and leaves out every constraint that it has no rows for.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/simplex"
)

// A Share is one row of a proof by counting. The amounts of a proof add up to less than zero: what is needed is negative, and what is allowed positive.
type Share struct {
	Amount int64
	// Path is that of the row's constraint. Family is set instead if the row says that a variable of that name has one value.
	Path, Family string
	// OfDomains marks the one share that is not a row, but what the variables' domains add.
	OfDomains bool
}

// RefuteByCounting returns nil unless it proves that the model has no solution.
func (m *Model) RefuteByCounting(ctx context.Context) []Share {
	r := &relaxation{Model: m, same: make([]int, len(m.variables)), columns: map[int]int{}, indicators: map[int]map[int64]int{}}
	for i := range r.same {
		r.same[i] = i
	}
	for i := range m.constraints {
		r.merge(&m.constraints[i])
	}
	for _, relax := range []func(*item){r.relax, r.relaxTest} {
		for i := range m.constraints {
			r.path = m.constraints[i].path
			relax(&m.constraints[i])
			if r.size > maxRelaxation || ctx.Err() != nil {
				return nil
			}
		}
	}
	r.tieIndicators()
	proof := simplex.Refute(ctx, r.ranges, r.rows)
	if proof == nil {
		return nil
	}
	shares := []Share{{Amount: -proof.Least, OfDomains: true}}
	for i, multiplier := range proof.Multipliers {
		if r.shares[i].Amount, _ = r.rows[i].Share(multiplier); multiplier != 0 {
			shares = append(shares, r.shares[i])
		}
	}
	return shares
}

const (
	maxRelaxation = 1 << 20 // Terms in all.
	maxCounted    = 1 << 10 // Values of one variable.
	// maxMagnitude keeps every product, and a sum of maxRelaxation of them, within an int64.
	maxMagnitude = 1 << 20
)

type relaxation struct {
	*Model
	same []int // Leads from a variable to one that it equals.
	// columns has the unknown of each variable that a row has, and indicators those of its values.
	columns    map[int]int
	indicators map[int]map[int64]int
	counted    []int // The keys of indicators, in order.
	ranges     []simplex.Range
	rows       []simplex.Row
	shares     []Share // By row.
	path       string
	size       int
}

// A linear is a sum under construction. It is unusable once it has met a number that is too large.
type linear struct {
	terms    []simplex.Term
	constant int64
	unusable bool
}

func (r *relaxation) root(x int) int {
	for r.same[x] != x {
		r.same[x] = r.same[r.same[x]]
		x = r.same[x]
	}
	return x
}

// merge makes one unknown of two equal variables with one domain.
func (r *relaxation) merge(c *item) {
	name := c.predicate.name
	if (name == "bool2int" || name == "int_eq" || name == "bool_eq") && c.args[0].isVar && c.args[1].isVar && slices.Equal(r.valuesOf(c.args[0]), r.valuesOf(c.args[1])) {
		a, b := r.root(int(c.args[0].number)), r.root(int(c.args[1].number))
		r.same[max(a, b)] = min(a, b)
	}
}

func (r *relaxation) isInRows(x int) bool {
	_, known := r.columns[r.root(x)]
	return known
}

func (r *relaxation) newUnknown(low, high int64) int {
	r.ranges = append(r.ranges, simplex.Range{Min: low, Max: high})
	return len(r.ranges) - 1
}

func (r *relaxation) isSmall(v value) bool {
	bounds := r.boundsOf(v)
	return bounds.Min >= -maxMagnitude && bounds.Max <= maxMagnitude
}

func (r *relaxation) add(sum *linear, weight int64, v value) {
	switch {
	case !r.isSmall(v) || weight < -maxMagnitude || weight > maxMagnitude:
		sum.unusable = true
	case !v.isVar:
		sum.constant += weight * v.number
	default:
		x := r.root(int(v.number))
		if _, known := r.columns[x]; !known {
			r.columns[x] = r.newUnknown(r.boundsOf(v).Min, r.boundsOf(v).Max)
		}
		sum.terms = append(sum.terms, simplex.Term{Coefficient: weight, Variable: r.columns[x]})
	}
}

// addIs adds a weight for the case that v is in a set.
func (r *relaxation) addIs(sum *linear, weight int64, v value, set blocks.Set) {
	values := r.valuesOf(v).Intersect(set)
	switch {
	case !r.isSmall(v) || r.valuesOf(v).Size() > maxCounted || weight < -maxMagnitude || weight > maxMagnitude:
		sum.unusable = true
	case !v.isVar:
		sum.constant += weight * values.Size()
	default:
		for taken := range values.All() {
			sum.terms = append(sum.terms, simplex.Term{Coefficient: weight, Variable: r.indicator(r.root(int(v.number)), taken)})
		}
	}
}

func (r *relaxation) indicator(x int, taken int64) int {
	if r.indicators[x] == nil {
		r.indicators[x], r.counted = map[int64]int{}, append(r.counted, x)
	}
	if _, known := r.indicators[x][taken]; !known {
		r.indicators[x][taken] = r.newUnknown(0, 1)
	}
	return r.indicators[x][taken]
}

const noLeast, noMost = math.MinInt64, math.MaxInt64

// require keeps a sum between two small bounds, or noLeast and noMost.
func (r *relaxation) require(sum linear, least, most int64) {
	if sum.unusable {
		return
	}
	if least != noLeast {
		least -= sum.constant
	}
	if most != noMost {
		most -= sum.constant
	}
	r.rows, r.shares = append(r.rows, simplex.Row{Terms: sum.terms, Range: simplex.Range{Min: least, Max: most}}), append(r.shares, Share{Path: r.path})
	r.size += len(sum.terms) + 1
}

// compare requires a relation between a sum and a value. It knows eq, le, lt, ge and gt.
func (r *relaxation) compare(sum linear, relation string, v value) {
	bounds, known := map[string][2]int64{"eq": {0, 0}, "le": {noLeast, 0}, "lt": {noLeast, -1}, "ge": {0, noMost}, "gt": {1, noMost}}[relation]
	if known {
		sum.terms = slices.Clip(sum.terms)
		r.add(&sum, -1, v)
		r.require(sum, bounds[0], bounds[1])
	}
}

func (r *relaxation) count(xs value, set blocks.Set) (sum linear) {
	for _, x := range r.items(xs) {
		r.addIs(&sum, 1, x, set)
	}
	return sum
}

func (r *relaxation) relax(c *item) {
	var sum linear
	switch name, args := c.predicate.name, c.args; name {
	case "int_lin_eq", "int_lin_le", "bool_lin_eq", "bool_lin_le":
		weights, addends := r.items(args[0]), r.items(args[1])
		for i := range min(len(weights), len(addends)) {
			r.add(&sum, weights[i].number, addends[i])
		}
		r.compare(sum, name[len(name)-2:], args[2])
	case "int_eq", "bool_eq", "bool2int", "int_le", "int_lt":
		if !args[0].isVar || !args[1].isVar || r.root(int(args[0].number)) != r.root(int(args[1].number)) {
			r.add(&sum, 1, args[0])
			r.compare(sum, cmp.Or(map[string]string{"int_le": "le", "int_lt": "lt"}[name], "eq"), args[1])
		}
	case "bool_clause":
		if !slices.ContainsFunc(r.items(args[1]), func(x value) bool { return x.isVar || x.number == 0 }) { // Implications are many, and seldom count.
			r.requireSome(args[0])
		}
	case "array_bool_or":
		if len(args) == 2 && !args[1].isVar && args[1].number == 1 {
			r.requireSome(args[0])
		}
	default:
		r.relaxGlobal(strings.TrimPrefix(strings.TrimPrefix(name, "fzn_"), "demonscope_"), args)
	}
}

func (r *relaxation) requireSome(literals value) {
	var sum linear
	for _, x := range r.items(literals) {
		r.add(&sum, 1, x)
	}
	r.require(sum, 1, noMost)
}

// relaxTest ties a Boolean to the values of a variable that it is true for, if some row has the Boolean.
func (r *relaxation) relaxTest(c *item) {
	name := c.predicate.name
	if name != "int_eq_reif" && name != "int_ne_reif" && name != "set_in_reif" && name != "set_in_imp" {
		return
	}
	x, other, truth := c.args[0], c.args[1], c.args[2]
	if truth.isVar && !r.isInRows(int(truth.number)) {
		return
	}
	if other.isVar {
		x, other = other, x
	}
	if other.isVar || !x.isVar {
		return
	}
	set, relation := blocks.Values(other.number), "eq"
	switch name {
	case "int_ne_reif":
		set = set.Complement()
	case "set_in_reif":
		set = r.sets[other.number]
	case "set_in_imp":
		set, relation = r.sets[other.number], "ge"
	}
	if name == "int_eq_reif" && r.adopt(x, other.number, truth) {
		return
	}
	var sum linear
	r.addIs(&sum, 1, x, set)
	r.compare(sum, relation, truth)
}

// adopt saves a row, by making the Boolean itself the indicator of a value that has none yet.
func (r *relaxation) adopt(x value, taken int64, truth value) bool {
	root := r.root(int(x.number))
	if _, known := r.indicators[root][taken]; known || !truth.isVar || !r.isSmall(x) || !r.isSmall(truth) || !r.valuesOf(x).Contains(taken) || r.valuesOf(x).Size() > maxCounted {
		return false
	}
	var own linear
	r.add(&own, 1, truth)
	if r.indicators[root] == nil {
		r.indicators[root], r.counted = map[int64]int{}, append(r.counted, root)
	}
	r.indicators[root][taken] = own.terms[0].Variable
	return true
}

func (r *relaxation) relaxGlobal(name string, args []value) {
	switch name {
	case "all_different_int":
		var taken blocks.Set
		for _, x := range r.items(args[0]) {
			taken = taken.Union(r.valuesOf(x))
		}
		if len(taken) > 0 && taken.Min() >= -maxMagnitude && taken.Max() <= maxMagnitude && taken.Size() <= maxCounted {
			for v := range taken.All() {
				r.require(r.count(args[0], blocks.Values(v)), noLeast, 1)
			}
		}
	case "among":
		r.compare(r.count(args[1], r.sets[args[2].number]), "eq", args[0])
	case "count_eq", "count_leq", "count_lt", "count_geq", "count_gt": // The relation is that of the last argument to the count.
		if !args[1].isVar {
			relation := map[string]string{"count_eq": "eq", "count_leq": "ge", "count_lt": "gt", "count_geq": "le", "count_gt": "lt"}[name]
			r.compare(r.count(args[0], blocks.Values(args[1].number)), relation, args[2])
		}
	case "global_cardinality", "global_cardinality_closed":
		r.relaxCounts(args, "eq", args[2])
	case "global_cardinality_low_up", "global_cardinality_low_up_closed":
		r.relaxCounts(args, "ge", args[2])
		r.relaxCounts(args, "le", args[3])
	case "bin_packing_load":
		bins, weights := r.items(args[1]), r.items(args[2])
		for i, load := range r.items(args[0]) {
			var sum linear
			for k := range min(len(bins), len(weights)) {
				r.addIs(&sum, weights[k].number, bins[k], blocks.Values(args[3].number+int64(i)))
			}
			r.compare(sum, "eq", load)
		}
	}
}

func (r *relaxation) relaxCounts(args []value, relation string, counts value) {
	for i, covered := range r.items(args[1])[:min(len(r.items(args[1])), len(r.items(counts)))] {
		r.compare(r.count(args[0], blocks.Values(covered.number)), relation, r.items(counts)[i])
	}
}

// tieIndicators says that each counted variable has one value, and if rows have the variable itself, that it is that value.
func (r *relaxation) tieIndicators() {
	families := r.families()
	r.path = ""
	for _, x := range r.counted {
		v := value{isVar: true, number: int64(x)}
		var one, weighted linear
		complete := true
		for taken := range r.valuesOf(v).All() {
			unknown, known := r.indicators[x][taken]
			complete = complete && known
			if known {
				one.terms = append(one.terms, simplex.Term{Coefficient: 1, Variable: unknown})
				weighted.terms = append(weighted.terms, simplex.Term{Coefficient: taken, Variable: unknown})
			}
		}
		least := int64(noLeast)
		if complete {
			least = 1
		}
		r.require(one, least, 1)
		r.shares[len(r.shares)-1].Family = cmp.Or(families[x], r.variables[x].name)
		if complete && r.isInRows(x) {
			r.compare(weighted, "eq", v)
		}
	}
}
