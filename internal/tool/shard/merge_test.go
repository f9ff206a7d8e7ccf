package shard

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// An attempt is a run of one of two shards of a minimisation.
type attempt struct {
	index      int
	objectives []int64
	bound      int64 // Zero for none.
	outcome    error
}

func (a attempt) run(t *testing.T, folder string) error {
	t.Helper()
	task, settings := &Task{Folder: folder}, &driver.Settings{Shard: driver.Shard{Index: a.index, Count: 2}, Stderr: io.Discard}
	_, err := task.Arguments(settings)
	if err = errors.Join(err, task.Begin()); err != nil {
		t.Fatal(err)
	}
	r, stats := settings.Result, fd.Stats{Bound: a.bound, Bounded: a.bound != 0}
	r.Language, r.Model, r.Split, r.Sense, r.Wanted, r.Complete = modelfile.FlatZinc, "model", "split", "minimize", 1, !ending.WasStopped(a.outcome)
	for _, objective := range a.objectives {
		r.Keep("x = " + strconv.FormatInt(objective, 10) + ";\n")
		r.Solutions, stats.Objective, stats.Optimized = r.Solutions+1, objective, true
	}
	return task.End(task.Report("model.fzn", stats, a.outcome))
}

func merged(folder string) (answer, notes string, _ error) {
	var out, stderr bytes.Buffer
	err := new(Merge).Write(&out, &stderr, []string{folder})
	return out.String(), stderr.String(), err
}

func TestOnlyShardsThatHaveAllEndedProveAnything(t *testing.T) {
	ended, empty := attempt{0, []int64{9, 5}, 5, nil}, attempt{0, nil, 0, ending.ErrFailed}
	for name, c := range map[string]struct {
		attempts     []attempt
		answer, note string
	}{
		"both end":            {[]attempt{ended, {1, []int64{7, 4}, 4, nil}}, "x = 4;\n----------\n==========\n", ""},
		"one has no solution": {[]attempt{ended, {1, nil, 0, ending.ErrFailed}}, "x = 5;\n----------\n==========\n", ""},
		"neither has":         {[]attempt{empty, {1, nil, 0, ending.ErrFailed}}, "=====UNSATISFIABLE=====\n", ""},
		"one may have":        {[]attempt{empty, {1, nil, 0, ending.ErrTimeLimit}}, "=====UNKNOWN=====\n", "shard-1-of-2.jsonl (out of time)"},
		"one is out of time":  {[]attempt{ended, {1, []int64{8}, 2, ending.ErrTimeLimit}}, "x = 5;\n----------\n", "5 is not proved optimal, and its bound is 2;"},
		"it has no bound":     {[]attempt{ended, {1, nil, 0, ending.ErrInterrupted}}, "x = 5;\n----------\n", "5 is not proved optimal;"},
		"a retry ends": {
			[]attempt{ended, {1, []int64{8}, 2, ending.ErrInterrupted}, {1, []int64{8, 3}, 3, nil}}, "x = 3;\n----------\n==========\n", "",
		},
		"a twin is stopped": {
			[]attempt{ended, {1, []int64{8, 3}, 3, nil}, {1, []int64{8}, 2, ending.ErrInterrupted}}, "x = 3;\n----------\n==========\n", "",
		},
		"a retry is stopped sooner": {
			[]attempt{ended, {1, []int64{8, 3}, 1, ending.ErrInterrupted}, {1, []int64{8}, 1, ending.ErrInterrupted}}, "x = 3;\n----------\n", "(interrupted)",
		},
	} {
		folder := t.TempDir()
		for _, a := range c.attempts {
			if err := a.run(t, folder); (err != nil) != errors.Is(a.outcome, ending.ErrInterrupted) {
				t.Errorf("%s: a shard with the outcome %v ends with %v", name, a.outcome, err)
			}
		}
		answer, note, err := merged(folder)
		if err != nil || answer != c.answer || !strings.Contains(note, c.note) || (note == "") != (c.note == "") {
			t.Errorf("%s: the answer is %q, with %q and %v", name, answer, note, err)
		}
		if left, _ := os.ReadDir(folder); len(left) != 2 {
			t.Errorf("%s: the folder has %v", name, left)
		}
	}
}

func TestAFileThatIsNotWholeIsRefusedByName(t *testing.T) {
	folder := t.TempDir()
	if err := errors.Join(attempt{0, []int64{5}, 5, nil}.run(t, folder), attempt{1, []int64{7, 4}, 4, nil}.run(t, folder)); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(folder, "shard-1-of-2.jsonl")
	whole, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	expect := func(text []byte, complaint string) {
		t.Helper()
		if err := os.WriteFile(path, text, 0o644); err != nil {
			t.Fatal(err)
		}
		if answer, _, err := merged(folder); answer != "" || err == nil || !strings.HasPrefix(err.Error(), path+" "+complaint) || strings.Contains(err.Error(), "\n") {
			t.Fatalf("%q gives %q and %v", text, answer, err)
		}
	}
	for length := range whole {
		expect(whole[:length], "is truncated")
	}
	expect(bytes.Replace(whole, []byte("x = 4"), []byte("x = 1"), 1), "is damaged")
	expect(bytes.Repeat(whole, 2), "is damaged")
	expect(bytes.Replace(whole, []byte(`"version":1`), []byte(`"version":2`), 1), "has format version 2")
}

func TestResultsOfVersion1StillMerge(t *testing.T) {
	if answer, _, err := merged("testdata/version1"); answer != "x = 4;\ny = 5;\n----------\n==========\n" || err != nil {
		t.Errorf("the answer is %q, with %v", answer, err)
	}
	var table strings.Builder
	if err := (&Merge{Profile: true}).Write(&table, io.Discard, []string{"testdata/version1"}); err != nil || !strings.Contains(table.String(), "<stdin>:3") {
		t.Errorf("the profile is %s, with %v", &table, err)
	}
}
