package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func TestPlainPrologIsTimedAndChecked(t *testing.T) {
	testenv.SWIProlog(t)
	const goal = "tak(9, 6, 3, _A), write(_A)"
	b, report := newBench(t), &strings.Builder{}
	if err := b.timePlain(report, []plainGoal{{goal, "6"}}); err != nil || !regexp.MustCompile(`[\d.]+ s +[\d.]+ s +[\d.]+ +\d+ MB`).MatchString(report.String()) {
		t.Errorf("%v; the report is\n%s", err, report)
	}
	if err := b.timePlain(report, []plainGoal{{goal, "7"}}); err == nil || !strings.Contains(err.Error(), `printed "6"`) {
		t.Errorf("a wrong answer gives %v", err)
	}
}
