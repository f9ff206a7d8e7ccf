package profile_test

import (
	"bytes"
	"errors"
	"reflect"
	"regexp"
	"slices"
	"testing"

	pprof "github.com/google/pprof/profile"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/telemetry/profile"
)

// A witness counts from the trace what the kernel counts for the profile.
type witness struct {
	met       map[int]bool
	conflicts map[int]int64 // By line.
	wakeups   map[int64]int64
}

func (*witness) Enabled(int64) bool { return true }

func (w *witness) Handle(e blocks.Event) error {
	switch e.Kind {
	case blocks.BeginAnalysis:
		clear(w.met)
	case blocks.Conflict, blocks.Resolve:
		if _, isNogood := e.Constraint.LearntAt(); !isNogood && !w.met[e.Constraint.Origin.Line] {
			w.met[e.Constraint.Origin.Line] = true
			w.conflicts[e.Constraint.Origin.Line]++
		}
	case blocks.BeginWakeDemon:
		if node, isNogood := e.Constraint.LearntAt(); isNogood {
			w.wakeups[node]++
		}
	}
	return nil
}

// pigeons has too few holes. The first pigeon is kept apart on line 1, and the others on line 2, each at a column of its own.
func pigeons(t *testing.T, count int, handler blocks.Handler) fd.Stats {
	store := fd.NewStore(fd.Options{Handler: handler})
	x := store.Ints("x", count, 1, int64(count-1))
	for i := range x {
		for j := range i {
			apart := constraint.Ne(x[i], x[j])
			apart.Origin = blocks.Origin{File: "model", Line: min(j, 1) + 1, Column: i}
			store.Post(apart)
		}
	}
	for _, err := range search.Solutions(t.Context(), store, x, search.Free()) {
		t.Fatal("there is a solution, or", err)
	}
	return store.Stats()
}

func TestTheCountsOfLearningAreThoseOfTheTrace(t *testing.T) {
	w := &witness{map[int]bool{}, map[int]int64{}, map[int64]int64{}}
	l := profile.New("model", pigeons(t, 9, w)).Learning
	if len(l.Lines) != 2 || len(l.Busiest) != 10 || l.Forgotten == 0 {
		t.Fatalf("it has learnt %+v", l)
	}
	for _, line := range l.Lines {
		if line.Conflicts != w.conflicts[line.Line] {
			t.Errorf("line %d has %d conflicts, and %d in the trace", line.Line, line.Conflicts, w.conflicts[line.Line])
		}
	}
	for node, wakeups := range w.wakeups {
		i := slices.IndexFunc(l.Busiest, func(n profile.Nogood) bool { return n.Node == node })
		if i >= 0 && l.Busiest[i].Wakeups != wakeups || i < 0 && wakeups > l.Busiest[9].Wakeups {
			t.Errorf("the nogood of node %d wakes %d times, and the busiest are %+v", node, wakeups, l.Busiest)
		}
	}
}

func TestLearningIsShownAndStored(t *testing.T) {
	p := profile.New("model", pigeons(t, 5, nil))
	var table, stored bytes.Buffer
	if err := errors.Join(p.WriteTable(&table, 0), p.WritePprof(&stored)); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`(?s)\d+ conflicts, \d+ nogoods.*% +model:2 +#\\=\n.*facts +nogood\n[ \d]+not \(x\[`).Match(table.Bytes()) {
		t.Errorf("the profile is\n%s", &table)
	}
	// An earlier release wants these five sample types, and passes over further comments.
	if raw, err := pprof.ParseData(stored.Bytes()); err != nil || len(raw.SampleType) != 5 || raw.Comments[0] != "demonscope-profile version 1" {
		t.Errorf("it is stored as %v: %v", raw, err)
	}
	if reread, err := profile.Read(&stored); err != nil || !reflect.DeepEqual(reread.Learning, p.Learning) {
		t.Errorf("read again it is %+v: %v", reread, err)
	}
}
