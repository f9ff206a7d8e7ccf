package flatzinc

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/testsupport/oracle"
)

// truthTable says for each assignment whether it satisfies a term.
func (m *randomModel) truthTable(term blocks.Term, values []int64, table []byte) []byte {
	if len(values) == len(m.domains) {
		satisfied, _ := oracle.Satisfied(term, func(v blocks.Term) int64 { return values[v.ID()] })
		return fmt.Appendf(table, "%.1s", fmt.Sprint(satisfied))
	}
	for value := range m.domains[len(values)].All() {
		table = m.truthTable(term, append(values, value), table)
	}
	return table
}

func TestConstraintsOfOneFormHaveTheSameSolutions(t *testing.T) {
	all, alike := builtins(), 0
	for seed := range 10 {
		m := &randomModel{Rand: rand.New(rand.NewPCG(uint64(seed), 5))}
		m.declare()
		for i := range 8 * len(all) {
			m.constrain(all[i%len(all)])
		}
		model := read(t, m.text.String()+"solve satisfy;")
		forms, first, tables := model.forms(), map[string]int{}, map[int]string{}
		tableOf := func(i int) string {
			if tables[i] == "" {
				tables[i] = string(m.truthTable(m.terms[i], nil, nil))
			}
			return tables[i]
		}
		for i := range model.constraints {
			f := forms.form(&model.constraints[i])
			earlier, seen := first[f.key()]
			switch {
			case f.relation == always && strings.Contains(tableOf(i), "f"):
				t.Fatalf("%v is taken to hold throughout %v", m.terms[i].Text(), m.domains)
			case !seen:
				first[f.key()] = i
			case tableOf(earlier) != tableOf(i):
				t.Fatalf("%v and %v have one form, within %v", m.terms[earlier].Text(), m.terms[i].Text(), m.domains)
			case f.relation != always && f.relation != never && m.terms[earlier].Name() != m.terms[i].Name():
				alike++
			}
		}
	}
	if alike < 1000 {
		t.Errorf("only %d constraints have the form of one with another name", alike)
	}
}

// The traceable model here is as wrong as can be: it has other domains, some of the constraints, some more, and variables that are confused.
func TestMergingKeepsTheOrdinarySolutions(t *testing.T) {
	all, solvable, placed := builtins(), 0, 0
	for seed := range 1500 {
		random := rand.New(rand.NewPCG(uint64(seed), 7))
		ordinary, traceable := &randomModel{Rand: random}, &randomModel{Rand: random}
		ordinary.declare()
		traceable.declare()
		for range 1 + random.IntN(3) {
			before := ordinary.text.Len()
			ordinary.constrain(all[random.IntN(len(all))])
			if random.IntN(4) > 0 {
				traceable.text.WriteString(ordinary.text.String()[before:])
			} else {
				traceable.constrain(all[random.IntN(len(all))])
			}
		}
		ordinary.solveItem()
		text := strings.ReplaceAll(traceable.text.String(), ";\n", ` :: mzn_path("m.mzn|1|1|1|1|ca|p;");`+"\n") + "solve satisfy;"
		text = regexp.MustCompile(`\bv\d`).ReplaceAllStringFunc(text, func(name string) string {
			if seed>>(name[1]-'0')&1 == 1 { // It must be found by its constraints.
				return introducedPrefix + name[1:] + "_"
			}
			return name
		})
		merged := Merge(read(t, ordinary.text.String()), read(t, text))
		if ordinary.check(t, merged) {
			solvable++
		}
		placed += len(slices.DeleteFunc(merged.constraints, func(c item) bool { return c.path == "" }))
	}
	if solvable < 300 || placed < 500 {
		t.Errorf("only %d models have solutions, and %d constraints have paths", solvable, placed)
	}
}

func TestMergingKeepsWhatTheOrdinaryCompilationHasFolded(t *testing.T) {
	ordinary := read(t, `var 0..2: y :: output_var; var 0..2: z :: output_var; var bool: X_INTRODUCED_0_ :: is_defined_var;
		constraint int_lin_le([1, 1], [y, z], 2);
		constraint int_lt_reif(y, z, X_INTRODUCED_0_) :: defines_var(X_INTRODUCED_0_);
		solve satisfy;`)
	traceable := read(t, `var 0..9: x; var 0..9: y :: output_var; var 0..9: z :: output_var; var bool: X_INTRODUCED_7_ :: is_defined_var;
		constraint int_eq(x, 4) :: mzn_path("a");
		constraint int_lin_le([2, 2, 2], [x, y, z], 13) :: mzn_path("b");
		constraint int_lin_le_reif([1, -1, 1], [y, z, x], 3, X_INTRODUCED_7_) :: defines_var(X_INTRODUCED_7_) :: mzn_path("c");
		constraint int_le(y, 1) :: mzn_path("wrong");
		solve satisfy;`)
	var paths string
	for _, c := range Merge(ordinary, traceable).constraints {
		if !c.residual {
			paths += c.path + " "
		}
	}
	if paths != "a b c " {
		t.Errorf("the constraints come from %q", paths)
	}
}
