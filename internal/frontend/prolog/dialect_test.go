package prolog

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
)

// dialectRun returns what a goal prints, and each dialect that is reported, as name@line.
func dialectRun(t *testing.T, requested, program, goal string) (output string, reports []string) {
	t.Helper()
	var out strings.Builder
	m := New(t.Context(), Options{Dialect: requested, Output: &out, Messages: io.Discard, ReportDialect: func(d blocks.Dialect) {
		reports = append(reports, fmt.Sprintf("%s@%d", d.Name, d.Origin.Line))
	}})
	defer m.Close()
	if err := m.Consult(&source.File{Name: "test.pl", Text: program}); err != nil {
		t.Fatalf("%s: %v", program, err)
	}
	query, err := m.Query(goal)
	if err != nil {
		t.Fatalf("%s: %v", goal, err)
	} else if !query.Next() {
		t.Fatalf("%s fails after %s: %v", goal, program, query.Err())
	}
	return out.String(), reports
}

func TestTheDialectIsDetectedFromTerms(t *testing.T) {
	const swi, sicstus, loop = "p(Xs) :- Xs ins 1..2.\n", "p(Xs) :- domain(Xs, 1, 2).\n", "q(L) :- ( foreach(X, L) do write(X) ).\n"
	for _, c := range []struct{ requested, program, want string }{
		{"", "p(X) :- X #> 0.", "swi-native@0"},
		{"", "p(Xs) :- labeling([ff], Xs).", "swi-native@0"},
		{"", "\n" + sicstus, "sicstus3@2"},
		{"", "p(B) :- B #<=> 1 #< 2.", "sicstus3@1"},
		{"", "p(0'%, Xs) :- 'domain'(Xs, 1, 2).", "sicstus3@1"},
		{"", "p(Xs) :-\ndomain(Xs, 1, 2).", "sicstus3@2"},
		{"", ":- use_module(library(between)).", "sicstus3@1"},
		{"", "le(X, Y) +: X in inf..max(Y).", "sicstus3@1"},
		{"", sicstus + loop, "sicstus4@2"},
		{"", loop, "sicstus4@1"},
		{"", swi, "swi-native@1"},
		{"", ":- use_module(library(dcg/basics)).", "swi-native@1"},
		{"", sicstus + loop + swi, "swi-native@3"},

		// What only looks like a sign.
		{"", sicstus + "domain(_, _, _).", "swi-native@0"},
		{"", "% domain(Xs, 1, 2)\np('domain(', \"#<=>\"). /*#=>*/", "swi-native@0"},
		{"", sicstus + "node(label(a)). q(X) :- X = ins.", "sicstus3@1"},
		{"", sicstus + "notes([do, re, mi]). q(L) :- count(1, L, #=, 2), foreach(member(X, L), write(X)).", "sicstus3@1"},
		{"", sicstus + "end_of_file.\n" + loop, "sicstus3@1"},
		{"", swi + "unit(min). q(Xs) :- write(labeling), aggregate_all(max, _, _), labeling([min(1), down], Xs).", "swi-native@1"},
		{"", swi + "labeling(Xs) :- label(Xs). q(Xs) :- labeling(Xs).", "swi-native@1"},

		// Each way to label by domains.
		{"", swi + "q(Xs) :- labeling([down,\nffc], Xs).", "swi@3"},
		{"", swi + "q(Xs) :- clpfd:labeling([max], Xs).", "swi@2"},
		{"", swi + "q(O, Xs) :- labeling(O, Xs).", "swi@2"},
		{"", swi + "q(O, Xs) :- labeling([O], Xs).", "swi@2"},
		{"", swi + "q(O, Xs) :- labeling([up|O], Xs).", "swi@2"},
		{"", swi + "q(Rows) :- maplist(labeling([ff]), Rows).", "swi@2"},
		{"", swi + "q(Xs) :- call(labeling, [ff], Xs).", "swi@2"},
		{"", swi + "q(Xs) :- G =.. [labeling, [ff], Xs], G.", "swi@2"},
		{"", swi + "q(Xs) :- solve([ff], [labeling([], Xs)]).", "swi@2"},
		{"", swi + "search(Xs, labeling([min], Xs)).", "swi@2"},

		// The program's own operators are not known yet.
		{"", ":- op(700, xfy, [before, =]), op(200, fy, not), op(100, xf, days).\np(X) :- X before not 3 days, X = _ = _, fd_min(X, _).", "sicstus3@2"},

		{"swi", sicstus, "swi@0"},
		{"swi-native", swi + "q(Xs) :- labeling([ff], Xs).", "swi-native@0"},
		{"sicstus", swi, "sicstus3@0"},
		{"sicstus", swi + loop, "sicstus4@2"},
		{"sicstus3", loop, "sicstus3@0"},
		{"sicstus4", swi, "sicstus4@0"},
	} {
		if _, reports := dialectRun(t, c.requested, c.program, "true"); !slices.Equal(reports, []string{c.want}) {
			t.Errorf("with %q asked for, this is %v, not %s:\n%s", c.requested, reports, c.want, c.program)
		}
	}
}

func TestPruningFollowsTheDialectAlone(t *testing.T) {
	const goal = `X in 1\/3, Y #= 2*X, fd_size(Y, Sum), V in 1\/3, element(I, [1,2,3], V), fd_size(I, Element), write(Sum-Element)`
	for requested, want := range map[string]string{"swi": "2-2", "swi-native": "5-3", "sicstus3": "5-3", "sicstus4": "5-2"} {
		for _, program := range []string{"", "unit(min).", "p(Xs) :- Xs ins 1..2, labeling([ff], Xs).", "p(L) :- ( foreach(X, L) do write(X) )."} {
			if got, _ := dialectRun(t, requested, program, goal); got != want {
				t.Errorf("%s leaves %s values, not %s, in the program %q", requested, got, want, program)
			}
		}
	}
}

func TestAChangeOfDialectIsReported(t *testing.T) {
	_, reports := dialectRun(t, "", ":- [_] ins 1..2.", "labeling([ff], [])")
	if want := []string{"swi-native@1", "swi@1"}; !slices.Equal(reports, want) {
		t.Errorf("the reports are %v, not %v", reports, want)
	}
}
