package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func TestPointsFollowTheChallenge(t *testing.T) {
	none, proof := result{sense: -1}, result{sense: -1, solved: true, finished: true, objective: 5, seconds: 3}
	quicker, unproved, worse := proof, proof, proof
	quicker.seconds, unproved.finished, worse.finished, worse.objective = 1, false, false, 6
	for _, c := range []struct {
		ours, peers result
		want        float64
	}{{proof, unproved, 1}, {unproved, worse, 1}, {worse, none, 1}, {worse, worse, 0.5}, {quicker, proof, 0.75}} {
		got, _ := pointsOf(c.ours, c.peers)
		other, _ := pointsOf(c.peers, c.ours)
		if got < c.want-0.001 || got > c.want+0.001 || got+other < 0.999 || got+other > 1.001 {
			t.Errorf("%v against %v takes %v, and leaves %v", c.ours, c.peers, got, other)
		}
	}
	if _, counts := pointsOf(none, none); counts {
		t.Error("an instance without any answer counts")
	}
}

func TestADuelIsScoredAndRefereed(t *testing.T) {
	testenv.MiniZinc(t)
	testenv.Program(t, "fzn-gecode", "install Gecode (Debian: flatzinc)")
	b, folder := newBench(t), t.TempDir()
	for name, text := range map[string]string{
		"m.mzn":    "int: n; var 1..5: x; var 1..5: y; constraint x + y = n; solve maximize x * x - y;",
		"7.dzn":    "n = 7;",
		"list.tsv": "model\tdata\nm.mzn\t7.dzn\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	rows, err := readInstances(filepath.Join(folder, "list.tsv"), folder, b.only)
	if err == nil {
		err = b.installSolvers()
	}
	var report strings.Builder
	if err == nil {
		err = b.scorePoints(&report, rows)
	}
	if err == nil {
		err = b.comparePace(&report, rows)
	}
	want := regexp.MustCompile(`(?s)7.dzn +23 proved .* 23 proved .*proved: 1 against 1.*wrong: 0 against 0.*could not check: 0.*both finish: [\d.]+ on 1 rows`)
	if err != nil || !want.MatchString(report.String()) {
		t.Fatalf("%v; the report is\n%s", err, &report)
	}
	best := result{sense: 1, solved: true, objective: 23, solution: "x = 5; y = 2;"}
	for name, cheat := range map[string]result{
		"no solution":       {sense: 1, solved: true, objective: 24, solution: "x = 5; y = 1;"},
		"a false objective": {sense: 1, solved: true, objective: 23, solution: "x = 4; y = 3;"},
		"a false optimum":   {sense: 1, solved: true, finished: true, objective: 13, solution: "x = 4; y = 3;"},
		"a false unsat":     {sense: 1, finished: true},
	} {
		results := [2]result{cheat, best}
		if unchecked := b.referee(rows[0], &results); unchecked > 0 || !results[0].wrong || results[1].wrong {
			t.Errorf("%s is judged %v, beside %v", name, results[0], results[1])
		}
	}
}
