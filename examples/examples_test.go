package examples_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// CP-SAT finds the same optima, with the models of bench/cpsat.
func TestEachExampleProvesItsOptimum(t *testing.T) {
	programs := t.TempDir()
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", programs, "./jobshop", "./roster", "./routing").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for input, want := range map[string]string{
		"jobshop/shop.json": "optimal: objective 36, bound 36,",
		"roster/ward.json":  "optimal: objective 14, bound 14,",
		"routing/town.json": "optimal: objective 334, bound 334,",
	} {
		text, err := os.ReadFile(input)
		if err != nil {
			t.Fatal(err)
		}
		for _, threads := range []string{"1", "2"} {
			example := exec.CommandContext(t.Context(), filepath.Join(programs, filepath.Dir(input)), "-threads", threads, "-time", "10m")
			example.Stdin = strings.NewReader(string(text))
			if output, err := example.CombinedOutput(); err != nil || !strings.HasPrefix(string(output), want) {
				t.Errorf("%s on %s threads: %v\n%s", input, threads, err, output)
			}
		}
	}
}
