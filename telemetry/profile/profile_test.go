package profile_test

import (
	"bytes"
	"errors"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	pprof "github.com/google/pprof/profile"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/telemetry/profile"
)

const (
	quickBefore fd.Method = iota
	slow
	quickAfter
)

// A planted demon dawdles in one of its three methods. That one prunes, or says that it has begun and finds nothing.
type planted struct {
	xs        []fd.Occurrence
	fruitless bool
}

func (d *planted) Filter(s *fd.Store) fd.Result {
	lower := func(method fd.Method) { s.SetMax(d.xs[method], s.Max(d.xs[method])-1, method) }
	lower(quickBefore)
	if d.fruitless {
		s.Enter(slow)
	}
	for started := time.Now(); time.Since(started) < 300*time.Microsecond; {
		continue
	}
	if d.fruitless {
		s.Enter(quickAfter)
	} else {
		lower(slow)
	}
	lower(quickAfter)
	return fd.Delay
}

func (*planted) Explain(*fd.Store, fd.Action, *fd.Because) {}

func profileWithPlant(t *testing.T, fruitless bool) (*profile.Profile, fd.Stats) {
	t.Helper()
	store := fd.NewStore(fd.Options{})
	stop := store.Sample(0, nil)
	x := store.Ints("x", 8, 1, 8)
	store.Post(constraint.AllDifferent(x))
	store.Post(fd.Constraint{
		Term:   blocks.Compound("planted", x[3].Term(), store.Int("a", 0, 99).Term(), store.Int("b", 0, 99).Term(), store.Int("c", 0, 99).Term()),
		Origin: blocks.Origin{File: "model", Line: 7},
		Post: func(p *fd.Posting) {
			demon := &planted{[]fd.Occurrence{p.Arg(2).Occurrence(), p.Arg(3).Occurrence(), p.Arg(4).Occurrence()}, fruitless}
			methods := []fd.Rule{quickBefore: {Name: "quick_before"}, slow: {Name: "slow"}, quickAfter: {Name: "quick_after"}}
			p.Attach(&fd.DemonType{Name: "dawdler", Methods: methods}, demon, fd.OnVal(p.Arg(1).Occurrence()))
		},
	})
	for _, err := range search.Solutions(t.Context(), store, x) {
		if err != nil {
			t.Fatal(err)
		}
	}
	stop()
	return profile.New("model", store.Stats()), store.Stats()
}

func TestAPlantedSlowMethodComesFirst(t *testing.T) {
	for _, fruitless := range []bool{false, true} {
		p, stats := profileWithPlant(t, fruitless)
		var table strings.Builder
		if err := p.WriteTable(&table, 0); err != nil {
			t.Fatal(err)
		}
		first, second := p.Entries[0], p.Entries[1]
		if !regexp.MustCompile(`\A.*\n.*model:7 +planted +dawdler\n.* slow\n`).MatchString(table.String()) ||
			first.Methods[0].Time < first.Time*8/10 || first.Wakeups*10 > second.Wakeups { // Counting alone would not find it.
			t.Errorf("the profile is\n%s", &table)
		}
		if got, want := p.Total(), stats.Total(); got.Wakeups != want.Wakeups || got.Failures != want.Failures || got.Time != want.Time+stats.OutsideTime {
			t.Errorf("the profile adds up to %+v, and the statistics to %+v", got, want)
		}
	}
}

// The file was written by format version 1, and must never be edited.
func storedProfile(t *testing.T) (*profile.Profile, []byte) {
	t.Helper()
	stored, err := os.ReadFile("testdata/version1.pprof")
	if err != nil {
		t.Fatal(err)
	}
	p, err := profile.Read(bytes.NewReader(stored))
	if err != nil {
		t.Fatal(err)
	}
	return p, stored
}

func TestAStoredProfileOpensWhole(t *testing.T) {
	p, _ := storedProfile(t)
	if total := p.Total(); p.Nodes != 2886 || total.Wakeups != 127822 || p.Entries[0].Origin.Line != 24 || len(p.Entries[0].Methods) != 3 {
		t.Errorf("it has %+v", p)
	}
	var again bytes.Buffer
	if err := p.WritePprof(&again); err != nil {
		t.Fatal(err)
	}
	if reread, err := profile.Read(&again); err != nil || !reflect.DeepEqual(reread, p) {
		t.Errorf("written again it is %+v: %v", reread, err)
	}
}

func TestReadRefusesWhatItCannotUse(t *testing.T) {
	_, stored := storedProfile(t)
	with := func(comments ...string) string {
		p, err := pprof.ParseData(stored)
		var changed strings.Builder
		p.Comments = comments
		if err != nil || p.Write(&changed) != nil {
			t.Fatal(err)
		}
		return changed.String()
	}
	for text, want := range map[string]string{
		"": "not a profile", "main :- true.": "not a profile", with(): "not a profile", string(stored[:len(stored)/2]): "damaged",
		with("demonscope-profile version 2"): "version 2, and this release reads up to 1",
	} {
		if _, err := profile.Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAComparisonSaysWhetherAChangePaidOff(t *testing.T) {
	run := func(functor string, line int, filtering, sums time.Duration, nodes int64) *profile.Profile {
		return &profile.Profile{Nodes: nodes, Entries: []profile.Entry{
			{Origin: blocks.Origin{Line: line}, Constraint: functor, Demon: "d", Cost: profile.Cost{Time: filtering, Wakeups: nodes}},
			{Origin: blocks.Origin{Line: line + 1}, Constraint: "sum", Demon: "d", Cost: profile.Cost{Time: sums, Wakeups: nodes}},
		}}
	}
	var text strings.Builder
	err := run("all_distinct", 8, 300*time.Millisecond, 200*time.Millisecond, 100).WriteComparison(&text, run("all_different", 3, 100*time.Millisecond, 900*time.Millisecond, 4000), 0)
	want := `(?s)nodes +4,000 +100 +0.03\n.*-700 ms .* sum +9 +changed\n *\+300 ms .* all_distinct +8 +changed\n *-100 ms .* all_different +3 +changed\n` +
		`.*The work has changed, and its counts are exact: 98% fewer nodes and 98% fewer wake-ups.\nThis run is 2.00 times as fast.`
	if err != nil || !regexp.MustCompile(want).MatchString(text.String()) {
		t.Errorf("%v\n%s", err, &text)
	}
}

func TestWatchingIsShownAndStored(t *testing.T) {
	p := profile.New("model", fd.Stats{Counts: []fd.Counts{{
		Origin: blocks.Origin{File: "model", Line: 7}, Constraint: "exists", Demon: "clause", Wakeups: 5, Time: time.Second, Watching: 900 * time.Millisecond,
		Methods: []fd.MethodCounts{{Name: "last_literal", Prunings: 5, Time: 100 * time.Millisecond}},
	}}})
	var table, stored bytes.Buffer
	if err := errors.Join(p.WriteTable(&table, 0), p.WritePprof(&stored)); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`\n1,000 ms +100.0% .* clause last_literal\n +900 ms +90.0% .* \(watching\)\n`).Match(table.Bytes()) {
		t.Errorf("the profile is\n%s", &table)
	}
	if reread, err := profile.Read(&stored); err != nil || !reflect.DeepEqual(reread, p) {
		t.Errorf("read again it is %+v: %v", reread, err)
	}
}

func TestAComparisonTellsWorkFromNoise(t *testing.T) {
	for want, edit := range map[string]func(p *profile.Profile){
		`same\n[^:]*The work is the same: .*\nThe times, .* are noise[^\n]*\n\z`: func(p *profile.Profile) { p.Outside += 3 * time.Second },
		`The work is the same`: func(p *profile.Profile) { p.Entries[0].Origin.Line += 5 },
		`(?s)  changed\n.*  same\n.*exact: 1 more wake-up.\nThis run takes .* as long. That is more than the change in work accounts for, so it may well be noise`: func(p *profile.Profile) {
			p.Entries[0].Wakeups++
			p.Entries[1].Time += 3 * time.Second
		},
		`The work has changed, though its totals are equal`:                           func(p *profile.Profile) { p.Entries[0].Constraint = "other" },
		`This run was stopped, so its counts depend on the machine's speed[^\n]*\n\z`: func(p *profile.Profile) { p.Stopped, p.Nodes = true, 7 },
	} {
		before, _ := storedProfile(t)
		now, _ := storedProfile(t)
		before.Outside, now.Outside = time.Second, time.Second
		edit(now)
		var stored, text bytes.Buffer
		if err := now.WritePprof(&stored); err != nil {
			t.Fatal(err)
		}
		now, err := profile.Read(&stored)
		if err != nil {
			t.Fatal(err)
		}
		if err := now.WriteComparison(&text, before, 0); err != nil || !regexp.MustCompile(want).Match(text.Bytes()) || strings.Contains(text.String(), "as fast") {
			t.Errorf("want %s: %v\n%s", want, err, &text)
		}
	}
}
