package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestPprofShowsTheModelsSourceWithItsCosts(t *testing.T) {
	file := writeFile(t, "run.pprof", "")
	table, stderr := solve(t, append([]string{"profile", "-s", "-o", file}, queens("count(8)")...)...)
	wakeups := regexp.MustCompile(`([\d,]+) +[\d.]+% +[\d,]+ +[\d,]+ +\(total\)`).FindStringSubmatch(table)
	if wakeups == nil || !strings.Contains(stderr, "propagations="+strings.ReplaceAll(wakeups[1], ",", "")+"\n") {
		t.Fatalf("the table and the statistics disagree:\n%s%s", table, stderr)
	}
	list := exec.Command("go", "tool", "pprof", "-sample_index", "wakeups", "-list", "queens.pl", file)
	listing, err := list.CombinedOutput()
	if err != nil || !regexp.MustCompile(`\d{4} +23: +Row #\\= Other \+ Gap,`).Match(listing) {
		t.Errorf("%v\n%s", err, listing)
	}
}
