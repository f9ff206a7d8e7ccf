package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func TestEachProgramGetsItsVerdict(t *testing.T) {
	swipl, folder := testenv.SWIProlog(t), t.TempDir()
	solve, cache := filepath.Join(folder, "solve"), filepath.Join(folder, "cache")
	if out, err := exec.Command("go", "build", "-o", solve, "../../cmd/solve").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for name, text := range map[string]string{
		"agrees":   "go :- write(f(_)), nl, fail.",
		"differs":  "go :- ( current_prolog_flag(demonscope, true) -> write(ours) ; write(theirs) ), nl.",
		"breaks":   "go :- current_prolog_flag(demonscope, true) -> throw(oops) ; true.",
		"varies":   "go :- X is random(1 << 60), write(X), nl.",
		"library":  "helper.",
		"unwanted": "go :- throw(never_run).",
	} {
		if err := os.WriteFile(filepath.Join(folder, name+".pl"), []byte(text+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	expect := func(flags []string, patterns ...string) {
		t.Helper()
		var out strings.Builder
		if err := run(append(flags, "-solve", solve, "-names", "^[^u]", "-require", "95", folder), &out); err == nil {
			t.Error("too few pass, and that is no error")
		}
		for _, pattern := range patterns {
			if !regexp.MustCompile(pattern).MatchString(out.String()) {
				t.Errorf("no %s in\n%s", pattern, &out)
			}
		}
	}
	beside := []string{`same +agrees`, `DIFFERS +differs.*line 1 is "ours", not "theirs"`, `ERROR +breaks.*oops`, `skipped +varies`, `1 of 3 pass .*; 2 skipped`}
	expect([]string{"-swipl", swipl, "-cache", cache}, beside...)
	expect([]string{"-swipl", "false", "-cache", cache}, beside...) // The cache stands in for the peer.
	expect([]string{"-alone"}, `finished +agrees.*the goal failed`, `3 of 4 pass .*; 1 skipped`)
}
