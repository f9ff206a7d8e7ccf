package prolog

import (
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/base/source"
)

func TestTheSICStusCases(t *testing.T) {
	for _, name := range []string{"sicstus_clpfd", "sicstus_libraries", "sicstus_reified", "sicstus_geost"} {
		if out, err := runGoal(t.Context(), withHarness(t, name), "run_cases", Limits{}); err != nil || out != "done\n" {
			t.Errorf("%s.pl: %v\n%s", name, err, out)
		}
	}
}

func TestTheSICStusLibraryCallsNothingUndefined(t *testing.T) {
	m := New(t.Context(), Options{Dialect: SICStus})
	defer m.Close()
	m.loadWholeLibrary()
	for key, p := range m.sicstus.predicates {
		if p.definition == nil && !m.link(p) {
			t.Errorf("%v/%d is not defined", key.name, key.arity)
		}
	}
}

func TestTheDialectIsDetectedOnlyFromSureSigns(t *testing.T) {
	for program, want := range map[string]string{
		"p(X) :- X #> 0.":                                     "",
		"p(Xs) :- domain(Xs, 1, 2).":                          SICStus,
		"p(B) :- B #<=> 1 #< 2.":                              SICStus,
		"p(L) :- ( foreach(X, L) do write(X) ).":              SICStus,
		":- use_module(library(between)).":                    SICStus,
		"p(Xs) :- Xs ins 1..2.":                               SWI,
		"p(Xs) :- Xs ins 1..2, domain(Xs, 1, 2).":             SWI,
		"p(Xs) :- domain(Xs, 1, 2).\ndomain(_, _, _).":        "",
		"% domain(Xs, 1, 2)\np('domain(', \"#<=>\"). /*#=>*/": "",
		"p(0'%, Xs) :- domain(Xs, 1, 2).":                     SICStus,
		"notes([do, re, mi]).":                                "",
	} {
		var messages strings.Builder
		m := New(t.Context(), Options{Messages: &messages})
		if err := m.Consult(&source.File{Name: "test.pl", Text: program}); err != nil || m.dialect != want {
			t.Errorf("%s is taken for %q, not %q: %v", program, m.dialect, want, err)
		}
		m.Close()
	}
}
