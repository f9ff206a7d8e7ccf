package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

var (
	gecodeModels = flag.Uint64("gecode-models", 14, "how many random MiniZinc models are solved beside Gecode")
	gecodeSeed   = flag.Uint64("gecode-seed", 0, "the seed of the first of them")
)

// globalTemplates has each global constraint of our library. X3 stands for three different variables in 1..6, N for a number there, and S for a small one.
var globalTemplates = []string{
	"all_different(X4)", "all_different_except(X5, {N})", "among(X, X4, {N, N})", "at_least(S, X5, N)", "at_most(S, X5, N)", "exactly(S, X6, N)",
	"bin_packing(4, X5, [S, S, S, S, S])", "bin_packing_capa([S, N, N, 4, 5, 6], X4, [S, S, S, S])",
	"let { array[1..6] of var 0..5: load } in bin_packing_load(load, X4, [S, S, S, S]) /\\ load[N] <= X",
	"circuit(X6)", "subcircuit(X6)", "count(X5, X) <= S", "count(X5, N) != X - 1", "cumulative(X4, [S, S, S, X], [S, S, S, S], 4)",
	"diffn(X3, X3, [S, S, S], [S, S, S])", "diffn_nonstrict(X2, X2, [S, X - 1], [S, S])", "disjunctive(X3, [S, S, X - 1])", "disjunctive_strict(X3, [S, S, S])",
	"global_cardinality(X5, [1, 3, 4], [X - 1, X - 1, X - 1])", "global_cardinality(X6, [2, 5], [0, 1], [S, S])",
	"increasing(X3)", "strictly_decreasing(X3)", "let { array[1..6] of var 1..6: back } in inverse(X6, back) /\\ back[N] != X",
	"lex_less(X3, X3)", "lex_lesseq(X3, X3)", "nvalue(X, X5)", "regular(X5, 3, 6, array2d(1..3, 1..6, [S, S, S, 0, S, S, S, S, 0, S, S, S, S, S, S, S, S, S]), 1, 1..2)",
	"seq_precede_chain(X5)", "value_precede(2, 5, X5)", "sliding_sum(6, 12, 3, X6)", "table(X2, [| N, N | N, N | N, N | N, N | N, N | N, N | N, N | N, N |])",
	"X5[X] != X", "max(X3) - min(X3) >= S", "X * X != X + N \\/ X < X",
}

// randomGlobals has an equation on all variables, which leaves few solutions and many conflicts.
func randomGlobals(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 7))
	fill := func(hole string) string {
		switch hole {
		case "N":
			return strconv.Itoa(1 + random.IntN(6))
		case "S":
			return strconv.Itoa(1 + random.IntN(3))
		case "X":
			return fmt.Sprintf("x[%d]", 1+random.IntN(9))
		}
		return "[x[i + 1] | i in " + strings.ReplaceAll(fmt.Sprint(random.Perm(9)[:hole[1]-'0']), " ", ", ") + "]"
	}
	var weighted, cost []string
	total := 0
	for i := 1; i <= 9; i++ {
		weight := 20 + random.IntN(400)
		weighted, total = append(weighted, fmt.Sprintf("%d * x[%d]", weight, i)), total+weight*(2+random.IntN(4))
		cost = append(cost, fmt.Sprintf("%d * x[%d]", random.IntN(14)-4, i))
	}
	model := fmt.Sprintf("include \"globals.mzn\";\narray[1..9] of var 1..6: x;\nconstraint %s = %d;\n", strings.Join(weighted, " + "), total)
	for i := range uint64(3) {
		template := globalTemplates[(3*seed+i*(1+seed/uint64(len(globalTemplates))))%uint64(len(globalTemplates))]
		model += "constraint " + regexp.MustCompile(`\b(X\d?|N|S)\b`).ReplaceAllStringFunc(template, fill) + ";\n"
	}
	if seed%2 == 0 {
		return model + "solve satisfy;\n"
	}
	return model + "var -999..999: cost;\nconstraint cost = " + strings.Join(cost, " + ") + ";\nsolve minimize cost;\n"
}

// answersOf returns the different solutions, or the last objective.
func answersOf(output string) []string {
	if costs := regexp.MustCompile(`cost = -?\d+`).FindAllString(output, -1); len(costs) > 0 {
		return costs[len(costs)-1:]
	}
	return slices.Compact(slices.Sorted(slices.Values(regexp.MustCompile(`\[[\d, ]+\]|UNSATISFIABLE`).FindAllString(output, -1))))
}

// Gecode solves MiniZinc's own decompositions.
func TestRandomGlobalsAgreeWithGecode(t *testing.T) {
	minizinc, gecode, folder := testenv.MiniZinc(t), testenv.Program(t, "fzn-gecode", "install Gecode (Debian: flatzinc)"), t.TempDir()
	solve(t, "minizinc-install", "--dir", folder)
	var hard, solvable atomic.Uint64
	t.Run("models", func(t *testing.T) {
		for seed := *gecodeSeed; seed < *gecodeSeed+*gecodeModels; seed++ {
			t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) {
				t.Parallel()
				model := writeFile(t, "random.mzn", randomGlobals(seed))
				run := func(program string, args ...string) string {
					output, err := exec.Command(program, args...).CombinedOutput()
					if err != nil {
						t.Fatalf("%v: %s\n%s", err, output, randomGlobals(seed))
					}
					return string(output)
				}
				compile := []string{"--solver", filepath.Join(folder, "demonscope.msc"), "-c", "--no-output-ozn", model, "--fzn"}
				run(minizinc, append(compile, model+".std.fzn", "-G", "std")...)
				run(minizinc, append(compile, model+".fzn")...)
				want := answersOf(run(gecode, "-a", model+".std.fzn"))
				if !slices.Contains(want, "UNSATISFIABLE") {
					solvable.Add(1)
				}
				for _, how := range [][]string{{"--learn=false"}, {"-f", "-p", "2"}, {"-f"}} {
					found, _ := solve(t, append(how, "-a", "-s", model+".fzn")...)
					if got := answersOf(found); len(want) == 0 || !slices.Equal(got, want) {
						t.Errorf("%v has %d answers and Gecode %d, or they differ, on\n%s", how, len(got), len(want), randomGlobals(seed))
					} else if len(how) == 1 && regexp.MustCompile(`nogoods=\d{3}`).MatchString(found) {
						hard.Add(1)
					}
				}
			})
		}
	})
	t.Logf("of %d models, %d need 100 conflicts or more, and %d have solutions", *gecodeModels, hard.Load(), solvable.Load())
	if 2*hard.Load() < *gecodeModels || 2*solvable.Load() < *gecodeModels {
		t.Error("the models are too easy")
	}
}
