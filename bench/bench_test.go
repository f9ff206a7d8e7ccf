package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func newBench(t *testing.T) *bench {
	t.Helper()
	b := &bench{work: t.TempDir(), limit: time.Minute, only: regexp.MustCompile("")}
	if err := b.build(); err != nil {
		t.Fatal(err)
	}
	return b
}

func TestBenchmarkRunsBothSolversAndChecksTheirAnswers(t *testing.T) {
	testenv.Program(t, "gplc", "install GNU Prolog (Debian: gprolog)")
	b, report := newBench(t), &strings.Builder{}
	if err := b.timeProlog(report, "../examples", []speedGoal{{"queens.pl", "count(8)", "92"}}); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`(?s)queens.pl +count\(8\) +[\d.]+ s +[\d.]+ s +[\d.]+\n.*geometric mean.*start-up`).MatchString(report.String()) {
		t.Errorf("the report is\n%s", report)
	}
	err := b.timeProlog(report, "../examples", []speedGoal{{"queens.pl", "count(8)", "93"}})
	if err == nil || !strings.Contains(err.Error(), `printed "92"`) {
		t.Errorf("a wrong answer gives %v", err)
	}
}

func TestEnumerationsAreTimedWithThreads(t *testing.T) {
	b, report := newBench(t), &strings.Builder{}
	if err := b.timeThreads(report, "../examples", []speedGoal{{"queens.pl", "count(11)", "2680"}}); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`queens.pl +count\(11\) +[\d.]+ s +[\d.]+ s +[\d.]+ +[2-7]\.\d\n`).MatchString(report.String()) {
		t.Errorf("the report is\n%s", report)
	}
}

func TestInstancesAreTimedAndChecked(t *testing.T) {
	testenv.MiniZinc(t)
	testenv.Program(t, "fzn-gecode", "install Gecode (Debian: flatzinc)")
	b, folder := newBench(t), t.TempDir()
	for name, text := range map[string]string{
		"m.mzn":         "int: n; var 1..5: x; var 1..5: y; constraint x + y = n; solve maximize x - y;",
		"7.dzn":         "n = 7;",
		"11.dzn":        "n = 11;",
		"instances.tsv": "use\tmodel\tdata\tanswer\nspeed\tm.mzn\t7.dzn\t3\nanswer\tm.mzn\t11.dzn\tunsat\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	rows, err := readInstances(filepath.Join(folder, "instances.tsv"), folder, regexp.MustCompile(""))
	if err != nil {
		t.Fatal(err)
	}
	if err := b.installSolvers(); err != nil {
		t.Fatal(err)
	}
	var report strings.Builder
	if err := b.checkAll(&report, rows); err != nil {
		t.Fatal(err, &report)
	}
	if err := b.verify(rows[0], "x = 5; y = 3;"); err == nil {
		t.Error("Gecode verifies what is no solution")
	}
	if err := b.verify(rows[0], "x = 4; y = 3;"); err == nil {
		t.Error("Gecode verifies a solution with another objective")
	}
	mistaken := rows[0]
	mistaken.answer = "4"
	if b.checkAll(&report, []instance{mistaken}) == nil {
		t.Error("a wrong objective passes")
	}
	if err := b.timeInstances(&report, rows); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`7.dzn +[\d.]+ s +[\d.]+ s +[\d.]+ +\d+ +\d+( +\d+ MB){3}\n\ngeometric mean`).MatchString(report.String()) {
		t.Errorf("the report is\n%s", &report)
	}
}

func TestEveryScaleCaseHasASolution(t *testing.T) {
	var report strings.Builder
	if err := newBench(t).timeScale(&report, 50); err != nil {
		t.Fatal(err)
	}
	if rows := strings.Count(report.String(), " MB") / 2; rows != len(scaleCases()) {
		t.Errorf("the report is\n%s", &report)
	}
}
