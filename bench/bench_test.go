package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testenv"
)

func TestBenchmarkRunsBothSolversAndChecksTheirAnswers(t *testing.T) {
	testenv.Program(t, "gplc", "install GNU Prolog (Debian: gprolog)")
	var report strings.Builder
	if err := benchmark(&report, "../examples", []speedGoal{{"queens.pl", "count(8)", "92"}}, 1); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`(?s)queens.pl +count\(8\) +[\d.]+ s +[\d.]+ s +[\d.]+\n.*geometric mean.*start-up`).MatchString(report.String()) {
		t.Errorf("the report is\n%s", &report)
	}
	err := benchmark(&report, "../examples", []speedGoal{{"queens.pl", "count(8)", "93"}}, 1)
	if err == nil || !strings.Contains(err.Error(), `printed "92"`) {
		t.Errorf("a wrong answer gives %v", err)
	}
}
