package flatzinc

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/base/source"
)

func predicatesCalled(names string) (all []*predicate) {
	known := newPredicates()
	for name := range strings.FieldsSeq(names) {
		all = append(all, known[name]...)
	}
	return all
}

func TestCountingRefutesOnlyModelsWithoutSolutions(t *testing.T) {
	counted := predicatesCalled(`int_lin_eq int_lin_le bool_lin_eq bool_lin_le int_eq bool_eq bool2int int_le int_lt bool_clause array_bool_or
		int_eq_reif int_ne_reif set_in_reif set_in_imp fzn_all_different_int fzn_among fzn_count_eq fzn_count_leq fzn_count_lt fzn_count_geq fzn_count_gt
		demonscope_global_cardinality demonscope_global_cardinality_low_up demonscope_bin_packing_load`)
	refuted := map[*predicate]bool{}
	for seed := range 60 * len(counted) {
		m, subject := &randomModel{Rand: rand.New(rand.NewPCG(uint64(seed), 5))}, counted[seed%len(counted)]
		m.declare()
		for range m.IntN(3) {
			m.constrain(counted[m.IntN(len(counted))])
		}
		m.constrain(subject)
		model := read(t, m.text.String()+"solve satisfy;")
		if model.RefuteByCounting(t.Context()) == nil {
			continue
		}
		// The solver refuses some arguments of the global constraints, such as a negative weight.
		if _, result, err := solveModel(t.Context(), model, Options{Solutions: 1}); err == nil && !result.Unsatisfiable {
			t.Fatalf("counting refutes\n%s", &m.text)
		}
		refuted[subject] = true
	}
	if len(refuted) < len(counted) {
		t.Errorf("counting has refuted models with only %d of the %d predicates", len(refuted), len(counted))
	}
}

func TestCountingAddsUpEveryPigeon(t *testing.T) {
	for _, pigeons := range []int{40, 50} {
		var text strings.Builder
		var names []string
		for i := range pigeons {
			names = append(names, fmt.Sprint("p", i))
			fmt.Fprintf(&text, "var 1..10: p%d;\n", i)
		}
		for hole := range 10 {
			fmt.Fprintf(&text, "constraint fzn_count_geq([%s], %d, 4);\n", strings.Join(names, ","), hole+1)
		}
		var needed, allowed int64
		for _, share := range read(t, text.String()+"solve satisfy;").RefuteByCounting(t.Context()) {
			needed, allowed = needed-min(share.Amount, 0), allowed+max(share.Amount, 0)
		}
		if want := map[int][2]int64{50: {50, 40}}[pigeons]; [2]int64{needed, allowed} != want {
			t.Errorf("%d pigeons need %d, and are allowed %d", pigeons, needed, allowed)
		}
	}
}

// The Booleans v1 and v3 are the switches, and v5 may be forced or dropped.
func TestSelectingAgreesWithFixingTheSwitches(t *testing.T) {
	all := predicatesCalled(`bool_clause bool_clause bool_clause_reif array_bool_and array_bool_or int_lin_le_imp int_lin_eq_imp int_eq_reif
		int_lt_reif set_in_imp bool_eq_reif bool_not bool2int int_lin_eq int_lin_le`)
	verdicts := map[bool]int{}
	for seed := range 800 {
		m := &randomModel{Rand: rand.New(rand.NewPCG(uint64(seed), 7)), hidesBooleans: true}
		m.declare()
		for range 1 + m.IntN(3) {
			m.constrain(all[m.IntN(len(all))])
		}
		text := strings.ReplaceAll(m.text.String(), " :: bounds", " :: defines_var(v0)")
		controls, fixings, settings := "", "", []Setting(nil)
		for _, name := range []string{"v1", "v3"}[:1+m.IntN(2)] {
			settings = append(settings, Setting{Value: m.Int64N(2)})
			controls += fmt.Sprintf("constraint %s_bool(0, 0, 0, %s);\n", ControlPredicate, name)
			fixings += fmt.Sprintf("constraint bool_eq(%s, %v);\n", name, settings[len(settings)-1].Value == 1)
		}
		switched, err := ReadSwitched(t.Context(), &source.File{Name: "switched.fzn", Text: text + controls + "solve satisfy;"}, 100)
		if err != nil {
			t.Fatal(err)
		}
		selected, err := switched.Select(settings)
		if err != nil {
			t.Fatal(err)
		}
		_, got, err := solveModel(t.Context(), selected, Options{Solutions: 1})
		_, want, _ := solveModel(t.Context(), read(t, text+fixings+"solve satisfy;"), Options{Solutions: 1})
		if err != nil || got.Unsatisfiable != want.Unsatisfiable {
			t.Fatalf("%s%s\nwhen selected is unsatisfiable: %v, %v", text, fixings, got.Unsatisfiable, err)
		}
		verdicts[want.Unsatisfiable]++
	}
	if min(verdicts[false], verdicts[true]) < 80 {
		t.Errorf("the verdicts are one-sided: %v", verdicts)
	}
}
