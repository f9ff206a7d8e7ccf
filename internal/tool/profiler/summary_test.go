package profiler

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/telemetry/profile"
)

func TestAProfileSaysWhatStandsOut(t *testing.T) {
	model := filepath.Join(t.TempDir(), "plan.mzn")
	err := os.WriteFile(model, []byte(`constraint :: "one crane"
  cumulative(start, % By task.
    length, use, 1);
constraint cost = sum(i in Task)(
  early[i] +
  late[i]);
constraint a < b; constraint "`+"\x1b"+`" = c;
solve satisfy;`), 0o644)
	if err != nil {
		t.Fatal(err)
	}
	const percent = 10 * time.Millisecond
	on := func(line int, cost profile.Cost) profile.Entry {
		return profile.Entry{Origin: blocks.Origin{File: model, Line: line}, Constraint: "int_le", Demon: "d", Cost: cost}
	}
	with := func(e profile.Entry, edit func(*profile.Entry)) profile.Entry {
		edit(&e)
		return e
	}
	for _, c := range []struct {
		outside time.Duration
		entries []profile.Entry
		want    string
	}{
		{0, nil, ""},
		{time.Second, nil, "The run spends 100% of its time outside the solver, on running or building the model and on printing.\n"},
		{0, []profile.Entry{
			on(2, profile.Cost{Time: 40 * percent, Wakeups: 5000, Idle: 4990, Prunings: 12}),
			on(5, profile.Cost{Time: 30 * percent, Failures: 999}), on(6, profile.Cost{Time: 30 * percent, Failures: 1}),
		}, "Lines 4 to 6 (`cost = sum(i in Task)( early[i] + late[i])`) take 60% of the time.\n" +
			"Line 2 (`cumulative(start, length, use, 1)`, in \"one crane\") takes 40% of the time.\n" +
			"Line 5 (`early[i]`) finds over 99% of the 1,000 failures.\n" +
			"Line 2 mostly wakes in vain: 5,000 wake-ups give 12 prunings and no failure.\n"},
		// Wake-ups that fail are not in vain, and a short run goes by its counts.
		{0, []profile.Entry{on(5, profile.Cost{Time: percent, Wakeups: 100}), on(7, profile.Cost{Wakeups: 9900, Idle: 9900, Failures: 5000})},
			"Line 7 (`constraint a < b; constraint \"\\x1b\" = c;`) takes 99% of the wake-ups.\nLine 7 finds 100% of the 5,000 failures.\n"},
		{20 * percent, []profile.Entry{
			on(5, profile.Cost{Time: 10 * percent}),
			with(on(8, profile.Cost{Time: 70 * percent}), func(e *profile.Entry) { e.Demon = "" }),
		}, "The search at line 8 takes 70% of the time itself, to choose and to undo its decisions.\n" +
			"No constraint stands out: the costliest, at line 5 (`early[i]`), takes 10% of the time.\n"},
		{0, []profile.Entry{with(on(3, profile.Cost{Time: time.Second}), func(e *profile.Entry) { e.Origin.File, e.Watching = "gone.mzn", 90*percent })},
			"Line 3 of gone.mzn (int_le) takes 100% of the time, mostly in watching variables between wake-ups.\n"},
	} {
		if got := whatStandsOut(&profile.Profile{Model: model, Outside: c.outside, Entries: c.entries}, 10); got != c.want {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
	}
}

func TestTheSearchsLineIsNotBlamedForItsNogoods(t *testing.T) {
	on := func(line int, constraint, demon string, cost profile.Cost) profile.Entry {
		return profile.Entry{Origin: blocks.Origin{File: "m", Line: line}, Constraint: constraint, Demon: demon, Cost: cost}
	}
	got := whatStandsOut(&profile.Profile{
		Model: "m",
		Entries: []profile.Entry{
			on(9, profile.Nogoods, profile.Nogoods, profile.Cost{Time: 5 * time.Second, Failures: 90}),
			on(9, profile.Nogoods, profile.Analysis, profile.Cost{Time: 2 * time.Second}),
			on(3, "cumulative", "d", profile.Cost{Time: 2 * time.Second}), on(4, "sum", "d", profile.Cost{Time: time.Second, Failures: 10}),
		},
		Learning: &profile.Learning{Conflicts: 100, Lines: []profile.ConflictLine{{File: "m", Line: 4, Conflicts: 80}}},
	}, 10)
	const want = "Learning takes 70% of the time: 20% to analyse conflicts, and 50% to propagate nogoods.\n" +
		"Line 3 (cumulative) takes 20% of the time.\n" +
		"No conflict goes through line 3, which has 20% of the time.\n" +
		"Line 4 (sum) takes part in 80% of the 100 conflicts.\n"
	if got != want {
		t.Errorf("got\n%s", got)
	}
}
