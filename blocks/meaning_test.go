package blocks

import (
	"bytes"
	"strings"
	"testing"
)

func meaningful(id int64, name string, m Meaning) Term {
	x := Variable(id, name)
	x.SetMeaning(&m)
	return x
}

func TestStatementsAreInTheModelsWords(t *testing.T) {
	shift := meaningful(1, "shift", Meaning{Members: []string{"Off", "Early", "Late", "Night"}})
	letter := meaningful(2, "letter", Meaning{Members: strings.Split("ABCDEFGHIJKL", "")})
	isNight := meaningful(3, "{shift = Night}", Meaning{Boolean: true, Introduced: true, Subject: shift, Values: Values(4)})
	before := meaningful(4, "{(a <= b) + 1 <= c#2}", Meaning{Boolean: true, Introduced: true, Comparison: true})
	oneWay := meaningful(5, "{shift = Off}", Meaning{Boolean: true, Introduced: true, OneWay: true, Subject: shift, Values: Values(1)})
	either := meaningful(6, `{p \/ q}`, Meaning{Boolean: true, Introduced: true})
	for _, c := range []struct {
		x      Term
		values Set
		want   string
	}{
		{shift, Interval(Inf, 3), "shift cannot be Night"},
		{shift, Interval(4, Sup), "shift is Night"},
		{shift, Values(1, 2), "shift is Off or Early"},
		{shift, Values(1, 4).Complement(), "shift cannot be Off or Night"},
		{shift, Values(9), "shift can take no value"},
		{letter, Interval(Inf, 6), "letter is in A..F"},
		{letter, Interval(4, 9).Complement(), "letter cannot be in {D..I}"},
		{isNight, Values(0).Complement(), "shift is Night"},
		{isNight, Values(0), "shift cannot be Night"},
		{isNight, Values(0, 1), "{shift = Night} is false or true"},
		{before, Values(1), "(a <= b) + 1 <= c"},
		{before, Values(0), "(a <= b) + 1 > c"},
		{oneWay, Values(1), "shift is Off"},
		{oneWay, Values(0), "{shift = Off} is not enforced"},
		{either, Values(0), `{p \/ q} is false`},
		{Variable(7, "X"), Interval(3, Sup), "X is at least 3"},
	} {
		if got := Statement(c.values, c.x); got != c.want {
			t.Errorf("%s in %v reads %q, want %q", c.x.Name(), c.values, got, c.want)
		}
	}
}

func TestASavedTraceKeepsItsMeanings(t *testing.T) {
	shift := meaningful(1, "shift", Meaning{Members: []string{"Off", "Early", "Night"}})
	isNight := meaningful(2, "{shift = Night}", Meaning{Boolean: true, Introduced: true, Subject: shift, Values: Values(3)})
	var saved bytes.Buffer
	w, _ := NewWriter(&saved, JSON)
	for _, decision := range []Term{Compound("#=", isNight, Int(0)), Compound("#=", isNight, Int(1)), Compound("#=<", shift, Int(2))} {
		_ = w.Handle(Event{Kind: BeginNode, Node: 1, Constraint: &Constraint{Term: decision}})
	}
	if err := w.Flush(); err != nil || strings.Count(saved.String(), `"meanings"`) != 1 {
		t.Fatalf("%v\n%s", err, &saved)
	}
	var tried []string
	for e, err := range ReadJSON(&saved) {
		if err != nil {
			t.Fatal(err)
		}
		tried = append(tried, e.Constraint.Text())
	}
	if got := strings.Join(tried, "; "); got != "shift != Night; shift = Night; shift <= Early" {
		t.Errorf("the decisions read %s", got)
	}
}

func TestACircleOfMeaningsIsCut(t *testing.T) {
	const trace = `{"format":"demonscope-trace","version":1}
{"event":"begin_node","constraint":{"term":"fdvar_1#=1"},"meanings":{"fdvar_1":{"boolean":true,"introduced":true,"subject":"fdvar_1","values":"[[1|1]]"}}}`
	for e, err := range ReadJSON(strings.NewReader(trace)) {
		if err != nil || e.Constraint.Text() != "fdvar_1 is true" {
			t.Errorf("%v: %+v", err, e)
		}
	}
}
