package flatzinc

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/testsupport/oracle"
)

// A randomModel is FlatZinc text, together with its meaning as terms.
type randomModel struct {
	*rand.Rand
	text      strings.Builder
	names     []string
	kinds     []kind
	domains   []blocks.Set
	printed   []bool
	terms     []blocks.Term
	objective int
	sense     string
	// hidesBooleans makes them all introduced.
	hidesBooleans bool
}

func (m *randomModel) set() blocks.Set {
	values := make([]int64, m.IntN(5))
	for i := range values {
		values[i] = m.Int64N(9) - 4
	}
	if low := m.Int64N(6) - 4; m.IntN(2) == 0 {
		return blocks.Interval(low, low+m.Int64N(5))
	}
	return blocks.Values(values...)
}

func setText(set blocks.Set) string { return string(appendSet(nil, set)) }

func (m *randomModel) declare() {
	for i, k := range []kind{intKind, boolKind, intKind, boolKind, intKind, boolKind, intKind} {
		domain, typeText := blocks.Interval(0, 1), "bool"
		if k == intKind {
			domain = m.set().Union(blocks.Values(m.Int64N(4)))
			typeText = setText(domain)
		}
		name, printed, annotation := fmt.Sprintf("v%d", i), m.IntN(5) > 0 && (k != boolKind || !m.hidesBooleans), " :: var_is_introduced"
		if printed {
			annotation = " :: output_var"
		}
		m.names, m.kinds, m.domains, m.printed = append(m.names, name), append(m.kinds, k), append(m.domains, domain), append(m.printed, printed)
		fmt.Fprintf(&m.text, "var %s: %s%s;\n", typeText, name, annotation)
	}
}

func (m *randomModel) argument(p parameter, length int) (string, blocks.Term) {
	switch i := 2*m.IntN(4-int(p.kind)%2) + int(p.kind); {
	case p.isArray:
		texts, terms := make([]string, length), make([]blocks.Term, length)
		for i := range texts {
			texts[i], terms[i] = m.argument(parameter{kind: p.kind, isVar: p.isVar}, 0)
		}
		return "[" + strings.Join(texts, ", ") + "]", blocks.List(terms...)
	case p.kind == setKind:
		set := m.set()
		return setText(set), set.Expression()
	case p.isVar && m.IntN(6) > 0:
		return m.names[i], blocks.Variable(int64(i), "")
	case p.kind == boolKind:
		value := m.Int64N(2)
		return strconv.FormatBool(value == 1), blocks.Int(value)
	}
	value := m.Int64N(8) - 3
	return strconv.FormatInt(value, 10), blocks.Int(value)
}

func (m *randomModel) constrain(p *predicate) {
	texts, terms, length := make([]string, len(p.parameters)), make([]blocks.Term, len(p.parameters)), m.IntN(5)
	for i, parameter := range p.parameters {
		if p.name == "bool_clause" || strings.HasPrefix(p.name, "bool_clause_") {
			length = m.IntN(4)
		}
		texts[i], terms[i] = m.argument(parameter, length)
	}
	m.terms = append(m.terms, blocks.Compound(p.name, terms...))
	fmt.Fprintf(&m.text, "constraint %s(%s)%s;\n", p.name, strings.Join(texts, ", "), []string{"", "", " :: domain", " :: bounds"}[m.IntN(4)])
}

func (m *randomModel) pick(names map[string]bool) string {
	var sorted []string
	for name := range names {
		sorted = append(sorted, name)
	}
	slices.Sort(sorted)
	return sorted[m.IntN(len(sorted))]
}

func keys[T any](table map[string]T) map[string]bool {
	names := map[string]bool{}
	for name := range table {
		names[name] = true
	}
	return names
}

func (m *randomModel) solveItem() {
	m.text.WriteString("solve")
	if m.IntN(2) == 0 {
		fmt.Fprintf(&m.text, " :: seq_search([int_search([v4, 3, v0], %s, %s, complete), bool_search([v3, v1], %s, %s)])",
			m.pick(keys(variableChoices())), m.pick(keys(valueChoices())), m.pick(keys(variableChoices())), m.pick(keys(valueChoices())))
	}
	annotations := []string{"restart_luby(1)", "restart_constant(1)", "restart_linear(2)", "restart_geometric(1.5, 1)", "restart_none", "warm_start([v2, v0], [1, -2])"}
	fmt.Fprintf(&m.text, " :: %s ", annotations[m.IntN(len(annotations))])
	if m.sense, m.objective = []string{"satisfy", "satisfy", "minimize", "maximize"}[m.IntN(4)], m.IntN(len(m.names)); m.sense != "satisfy" {
		m.text.WriteString(m.sense + " " + m.names[m.objective] + ";\n")
	} else {
		m.text.WriteString("satisfy;\n")
	}
}

// enumerate returns each solution as it is printed, with the best objective that it can have.
func (m *randomModel) enumerate(t *testing.T, values []int64, found map[string]int64) {
	if len(values) < len(m.domains) {
		for value := range m.domains[len(values)].All() {
			m.enumerate(t, append(values, value), found)
		}
		return
	}
	for _, term := range m.terms {
		if satisfied, known := oracle.Satisfied(term, func(v blocks.Term) int64 { return values[v.ID()] }); !known {
			t.Fatalf("the oracle does not know %v", term)
		} else if !satisfied {
			return
		}
	}
	var text string
	for i, value := range values {
		if m.printed[i] && m.kinds[i] == boolKind {
			text += fmt.Sprintf("%s = %v;\n", m.names[i], value == 1)
		} else if m.printed[i] {
			text += fmt.Sprintf("%s = %d;\n", m.names[i], value)
		}
	}
	if cost, seen := found[text]; !seen || m.cost(values[m.objective]) < cost {
		found[text] = m.cost(values[m.objective])
	}
}

func (m *randomModel) cost(objective int64) int64 {
	if m.sense == "maximize" {
		return -objective
	}
	return objective
}

// check solves a model that should have the same solutions.
func (m *randomModel) check(t *testing.T, model *Model) (solvable bool) {
	want := map[string]int64{}
	m.enumerate(t, make([]int64, 0, len(m.domains)), want)
	options := Options{Solutions: 1 << 40, Intermediate: true, FreeSearch: m.IntN(4) == 0, Seed: m.Uint64()}
	for _, options.Learning = range []Learning{NoLearning, AlwaysLearning} {
		m.expect(t, model, options, want)
	}
	return len(want) > 0
}

func (m *randomModel) expect(t *testing.T, model *Model, options Options, want map[string]int64) {
	output, result, err := solveModel(t.Context(), model, options)
	got := strings.Split(output, solutionEnd)
	status, got := got[len(got)-1], got[:len(got)-1]
	right := err == nil && (status == searchEnd && len(want) > 0 || status == unsatisfiable && len(want) == 0)
	for _, solution := range got {
		_, isSolution := want[solution]
		right = right && isSolution
	}
	if m.sense == "satisfy" {
		slices.Sort(got)
		right = right && len(got) == len(want) && len(slices.Compact(got)) == len(want)
	}
	for _, cost := range want {
		right = right && (m.sense == "satisfy" || m.cost(result.Objective) <= cost && want[got[len(got)-1]] == m.cost(result.Objective))
	}
	if !right {
		t.Fatalf("%s\nwith %+v prints\n%s\nwith the error %v, but the solutions are\n%v", &m.text, options, output, err, want)
	}
}

func builtins() (all []*predicate) {
	for name, overloads := range newPredicates() {
		if !strings.HasPrefix(name, "fzn_") && !strings.HasPrefix(name, "demonscope_") {
			all = append(all, overloads...)
		}
	}
	slices.SortFunc(all, func(a, b *predicate) int { return strings.Compare(a.Signature, b.Signature) })
	return all
}

// FLATZINC_MODELS makes the run longer.
func TestRandomModelsAgreeWithEnumeration(t *testing.T) {
	all := builtins()
	models, err := strconv.Atoi(os.Getenv("FLATZINC_MODELS"))
	if err != nil {
		models = 20 * len(all)
	}
	solvable := map[*predicate]bool{}
	for seed := range models {
		m, subject := &randomModel{Rand: rand.New(rand.NewPCG(uint64(seed), 3))}, all[seed%len(all)]
		m.declare()
		for range m.IntN(3) {
			m.constrain(all[m.IntN(len(all))])
		}
		m.constrain(subject)
		m.solveItem()
		solvable[subject] = m.check(t, read(t, m.text.String())) || solvable[subject]
	}
	for _, p := range all {
		if !solvable[p] {
			t.Errorf("no model with %s has a solution", p.Signature)
		}
	}
}
