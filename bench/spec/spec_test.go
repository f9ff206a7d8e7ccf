package main

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v4"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func TestEachTestGetsItsVerdict(t *testing.T) {
	testenv.MiniZinc(t)
	testenv.Program(t, "fzn-gecode", "install Gecode (Debian: flatzinc)")
	folder := t.TempDir()
	solve, saved := filepath.Join(folder, "solve"), filepath.Join(folder, "results.json")
	if out, err := exec.Command("go", "build", "-pgo=off", "-o", solve, "../../cmd/solve").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	expect := func(flags []string, patterns ...string) string {
		t.Helper()
		var out strings.Builder
		if err := run(append(flags, "-solve", solve, "-results", saved, "testdata"), &out); err == nil {
			t.Error("some tests have a fault, and that is no error")
		}
		for _, pattern := range patterns {
			if !regexp.MustCompile("(?m)" + pattern).MatchString(out.String()) {
				t.Errorf("no %s in\n%s", pattern, &out)
			}
		}
		return out.String()
	}
	expect(nil, `^choice.mzn: listed`, `^choice.mzn#2: verified`, `^choice.mzn#3: WRONG .*status`, `^choice.mzn#4: listed`,
		`^best.mzn: WRONG .*optimum is 2`, `^float.mzn: unsupported \(floats\)`, `^undefined.mzn: .*FAILED`, `of 7 tests`)
	if repeated := expect([]string{"-again", "-only", "choice"}, `^choice.mzn#3`, `\| listed \| 2 \| 2 \|`); strings.Contains(repeated, "#2") {
		t.Errorf("a test without a fault has run again:\n%s", repeated)
	}
}

func TestGecodeRejectsWhatIsNoAnswer(t *testing.T) {
	testenv.MiniZinc(t)
	r := runner{work: t.TempDir(), limit: time.Minute}
	if err := r.configureGecode(testenv.Program(t, "fzn-gecode", "install Gecode (Debian: flatzinc)")); err != nil {
		t.Fatal(err)
	}
	tests, err := readSuite("testdata", regexp.MustCompile(`choice.mzn#[24]`))
	if err != nil {
		t.Fatal(err)
	}
	one, all := tests[0], tests[1]
	for _, c := range []struct {
		*test
		status string
		values []json.Number
		right  bool
	}{
		{one, satisfied, []json.Number{"3"}, true},
		{one, satisfied, []json.Number{"2"}, false},
		{all, "ALL_SOLUTIONS", []json.Number{"3", "1"}, true},
		{all, "ALL_SOLUTIONS", []json.Number{"1"}, false},
		{all, "ALL_SOLUTIONS", []json.Number{"1", "3", "3"}, false},
	} {
		a := answer{status: c.status}
		for _, value := range c.values {
			a.solutions = append(a.solutions, solution{"x": value})
		}
		if err := r.verify(c.test, a); (err == nil) != c.right {
			t.Errorf("%v for %s: %v", c.values, c.name, err)
		}
	}
}

func TestListedValuesMatchPrintedOnes(t *testing.T) {
	for _, c := range []struct{ listed, same, other string }{
		{`3`, `3`, `"4"`},
		{`true`, `true`, `1`},
		{`null`, `null`, `0`},
		{`!Approx 0.5`, `0.5000001`, `0.51`},
		{`!Trim a`, `" a\n"`, `"a b"`},
		{`Mon`, `{"e": "Mon"}`, `{"e": "Tue"}`},
		{`!Range 1..3`, `{"set": [1, [2, 3]]}`, `{"set": [1, 3]}`},
		{`!!set {A, B}`, `{"set": [{"e": "B"}, {"e": "A"}]}`, `{"set": [{"e": "A"}]}`},
		{`[1, 2]`, `[1, 2]`, `[2, 1]`},
		{`!Unordered [1, 1, 2]`, `[2, 1, 1]`, `[2, 2, 1]`},
		{`{a: [1]}`, `{"a": [1]}`, `{"a": [1], "b": 2}`},
		{`!ConstrEnum {constructor: F, argument: A}`, `{"c": "F", "e": {"e": "A"}}`, `{"c": "G", "e": {"e": "A"}}`},
		{`!AnonEnum {enumName: E, value: 2}`, `{"e": "E", "i": 2}`, `{"e": "E", "i": 1}`},
	} {
		var listed yaml.Node
		if err := yaml.Unmarshal([]byte("x: "+c.listed), &listed); err != nil {
			t.Fatal(err)
		}
		for printed, want := range map[string]bool{c.same: true, c.other: false} {
			a := readAnswer([]byte(`{"type": "solution", "output": {"json": {"x": `+printed+`}}}`), false)
			if a.is(listing{solutions: listed.Content}) != want {
				t.Errorf("%s and %s: a match is %v", c.listed, printed, !want)
			}
		}
	}
}
