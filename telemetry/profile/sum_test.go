package profile_test

import (
	"bytes"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/telemetry/profile"
)

// twoWorkers has its findings in the store's order, which is not that of time.
func twoWorkers() *profile.Profile {
	began := time.Unix(1, 0)
	return profile.New("model", fd.Stats{
		Nodes: 40, Solutions: 2, Optimized: true, SearchStarted: began, Conflicts: 5,
		Counts: []fd.Counts{{
			Origin: blocks.Origin{File: "model", Line: 3}, Constraint: "sum", Demon: "linear", Wakeups: 9, Failures: 5, Conflicts: 4, Time: time.Second, Watching: time.Millisecond,
			Methods: []fd.MethodCounts{{Name: "raise_min", Prunings: 7, Failures: 2, Time: time.Millisecond}},
		}},
		Strategies: []fd.StrategyCounts{
			{Strategy: "tour neighbourhood", Runs: 2, Nodes: 10, Effort: 100, Solutions: 1}, {Strategy: "unused"},
			{Worker: 1, Strategy: "activity", Runs: 1, Nodes: 30, Failures: 5, Effort: 300, Solutions: 1, Bounds: 1},
		},
		Findings: []fd.Finding{
			{Strategy: "tour neighbourhood", Value: 0, From: 8, Relaxed: 2, Kept: 3, Node: 9, Found: began.Add(30 * time.Millisecond)},
			{Worker: 1, Strategy: "activity", Value: 8, Node: 4, Found: began.Add(10 * time.Millisecond)},
			{Worker: 1, Strategy: "activity", IsBound: true, Value: -2, Node: 20, Found: began.Add(20 * time.Millisecond)},
		},
	})
}

func TestASavedProfileSaysWhoFoundWhat(t *testing.T) {
	var stored bytes.Buffer
	if err := twoWorkers().WritePprof(&stored); err != nil {
		t.Fatal(err)
	}
	read, err := profile.Read(&stored)
	if err != nil || !reflect.DeepEqual(read, twoWorkers()) {
		t.Fatalf("read %+v, with %v", read, err)
	}
	var table strings.Builder
	if err := read.WriteTable(&table, 0); err != nil {
		t.Fatal(err)
	}
	want := `25.0% 2 10 0 1 0 0 tour neighbourhood 75.0% 1 30 5 1 1 1 activity The better solutions.* ` +
		`10 ms 8 4 1 activity 30 ms 0 9 0 tour neighbourhood, from 8 The better bounds.* 20 ms -2 20 1 activity$`
	if !regexp.MustCompile(want).MatchString(strings.Join(strings.Fields(table.String()), " ")) {
		t.Errorf("the table is\n%s", &table)
	}
}

func TestASumAddsUpEachRow(t *testing.T) {
	sum := profile.Sum(twoWorkers(), twoWorkers())
	want := []profile.Entry{{
		Origin: blocks.Origin{File: "model", Line: 3}, Constraint: "sum", Demon: "linear", Watching: 2 * time.Millisecond,
		Cost:    profile.Cost{Time: 2 * time.Second, Wakeups: 18, Prunings: 14, Failures: 10},
		Methods: []profile.Method{{Name: "raise_min", Cost: profile.Cost{Time: 2 * time.Millisecond, Prunings: 14, Failures: 4}}},
	}}
	if !reflect.DeepEqual(sum.Entries, want) || sum.Model != "model" || sum.Nodes != 80 || sum.Findings != nil ||
		len(sum.Strategies) != 2 || sum.Strategies[1].Nodes != 60 || sum.Learning.Conflicts != 10 || sum.Learning.Lines[0].Conflicts != 8 {
		t.Errorf("the sum is %+v", sum)
	}
}
