package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func TestMiniZincScripts(t *testing.T) {
	testenv.MiniZinc(t)
	runScripts(t, "testdata/minizinc")
}

// The scripts of testdata/minizinc run again, with those that need the current language.
func TestScriptsUnderCurrentMiniZinc(t *testing.T) {
	t.Setenv("PATH", testenv.CurrentMiniZinc(t)+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Run("common", func(t *testing.T) { runScripts(t, "testdata/minizinc") })
	t.Run("current", func(t *testing.T) { runScripts(t, "testdata/minizinc-current") })
}

func sortedSolutions(output string) []string {
	return slices.Sorted(strings.SplitSeq(strings.TrimSuffix(output, "==========\n"), "----------\n"))
}

// Gecode solves MiniZinc's own decomposition of each global constraint, so nothing of ours is in the expected answer.
func TestGlobalsAgreeWithTheirDecompositions(t *testing.T) {
	minizinc, gecode := testenv.MiniZinc(t), testenv.Program(t, "fzn-gecode", "install Gecode (Debian: flatzinc)")
	configuration := writeFile(t, "plain.msc", `{"id": "plain", "name": "plain", "version": "1", "stdFlags": ["-a"], "executable": "`+filepath.ToSlash(gecode)+`"}`)
	models, _ := filepath.Glob("testdata/globals/*.mzn")
	if len(models) == 0 {
		t.Fatal("there are no models")
	}
	for _, model := range models {
		t.Run(filepath.Base(model), func(t *testing.T) {
			t.Parallel()
			expected, err := exec.Command(minizinc, "--solver", configuration, "-G", "std", "-a", model).Output()
			if err != nil {
				t.Fatal(err)
			}
			for _, how := range [][]string{{"--learn=false"}, {"--learn", "-f"}} {
				found, _ := solve(t, append(how, "-a", model)...)
				if want, got := sortedSolutions(string(expected)), sortedSolutions(found); len(want) < 2 || !slices.Equal(got, want) {
					t.Errorf("%v finds %d solutions, and the decomposition has %d", how, len(got)-1, len(want)-1)
				}
			}
		})
	}
}

func TestAMissingMiniZincSaysHowToInstallIt(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	var messages strings.Builder
	if status := execute([]string{examples + "queens.mzn"}, nil, &messages, &messages); status != statusError || !strings.Contains(messages.String(), "apt-get install minizinc") {
		t.Errorf("status %d: %s", status, &messages)
	}
}
