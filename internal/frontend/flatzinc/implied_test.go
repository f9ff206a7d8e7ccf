package flatzinc

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestImpliedBooleansChangeNoSolution(t *testing.T) {
	var implications, connectives []*predicate
	for _, p := range builtins() {
		if strings.HasSuffix(p.name, "_imp") {
			implications = append(implications, p)
		} else if slices.Contains([]string{"bool_clause", "array_bool_and", "array_bool_or"}, p.name) {
			connectives = append(connectives, p)
		}
	}
	const models = 6000
	withImplied := 0
	for seed := range models {
		m := &randomModel{Rand: rand.New(rand.NewPCG(uint64(seed), 5)), hidesBooleans: true}
		m.declare()
		for range m.IntN(3) {
			m.constrain(implications[m.IntN(len(implications))])
		}
		for range 1 + m.IntN(4) {
			m.constrain(connectives[m.IntN(len(connectives))])
		}
		m.solveItem()
		model := read(t, m.text.String())
		if m.check(t, model) && slices.Contains(model.findImplied(), true) {
			withImplied++
		}
	}
	if withImplied < models/10 {
		t.Errorf("only %d solvable models have an implied Boolean", withImplied)
	}
}

const threeHidden = "var bool: a :: var_is_introduced; var bool: b :: var_is_introduced; var bool: c :: var_is_introduced;\n"

// Propagation alone refutes none of these.
func TestBooleansThatCannotAllBeTrueAreSearched(t *testing.T) {
	const equal = "constraint bool_clause([a], [b]); constraint bool_clause([b], [a]); constraint bool_clause([a, b], []);\n"
	for _, constraints := range []string{
		"constraint bool_clause([], [a, b]);",
		"constraint array_bool_and([a, b], false);",
		"constraint array_bool_and([a, b], c); constraint bool_clause([], [c]);",
		"constraint array_bool_and([a, b], c); constraint int_le_imp(2, 1, c);",
		"constraint array_bool_and([a, b], c); constraint bool_eq(c, false);",
		"var bool: d :: var_is_introduced; constraint array_bool_and([a, b], c); constraint array_bool_or([c], d); constraint bool_clause([], [d]);",
		"constraint bool_xor_imp(a, b, true);",
	} {
		if output, _, err := solveText(threeHidden+equal+constraints+"solve satisfy;", Options{}); output != unsatisfiable || err != nil {
			t.Errorf("%s gives %q, %v", constraints, output, err)
		}
	}
}

func TestHalfReificationTakesNoMoreNodesAndFewerWakeUps(t *testing.T) {
	const text = threeHidden + `var 1..9: x :: output_var; var 1..9: y :: output_var; var 1..9: z :: output_var;
		constraint int_lin_le_imp([1, -1], [x, y], -2, a); constraint int_lin_le_imp([1, -1], [y, z], -2, b);
		constraint int_lin_ne_imp([1, -1], [x, z], 0, c); constraint bool_clause([a, b, c], []);
		solve :: int_search([x, y, z], input_order, indomain_min) satisfy;`
	halfOutput, half, halfErr := solveText(text, Options{Solutions: 1000})
	fullOutput, full, fullErr := solveText(strings.ReplaceAll(text, "_imp", "_reif"), Options{Solutions: 1000})
	if halfErr != nil || fullErr != nil || halfOutput != fullOutput {
		t.Fatalf("%d solutions (%v), and %d if fully reified (%v)", half.Solutions, halfErr, full.Solutions, fullErr)
	}
	if half.Stats.Nodes > full.Stats.Nodes || half.Stats.Total().Wakeups >= full.Stats.Total().Wakeups {
		t.Errorf("half: %+v\nfull: %+v", half.Stats, full.Stats)
	}
}

func TestAControlIsNotNamedAfterWhatItMerelyImplies(t *testing.T) {
	m := read(t, `var 1..3: x; var bool: X_INTRODUCED_1_ :: var_is_introduced; var bool: X_INTRODUCED_2_ :: var_is_introduced;
		constraint int_le_imp(x, 1, X_INTRODUCED_1_); constraint int_le_imp(x, 2, X_INTRODUCED_2_) :: defines_var(X_INTRODUCED_2_); solve satisfy;`)
	in := &instance{Model: m, sources: newSources(nil), original: m.findCopies()}
	if names := in.names(Provenance{}); !slices.Equal(names, []string{"x", "X_INTRODUCED_1_", "{x <= 2}"}) {
		t.Errorf("the names are %q", names)
	}
}
