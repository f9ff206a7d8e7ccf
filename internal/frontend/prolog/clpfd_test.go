package prolog

import (
	"testing"
)

func TestTheSICStusCases(t *testing.T) {
	for _, name := range []string{"sicstus_clpfd", "sicstus_libraries", "sicstus_reified", "sicstus_geost"} {
		if out, err := runGoal(t.Context(), withHarness(t, name), "run_cases", Limits{}); err != nil || out != "done\n" {
			t.Errorf("%s.pl: %v\n%s", name, err, out)
		}
	}
}

func TestTheSICStusLibraryCallsNothingUndefined(t *testing.T) {
	m := New(t.Context(), Options{Dialect: sicstusSystem})
	defer m.Close()
	m.loadWholeLibrary()
	for key, p := range m.sicstus.predicates {
		if p.definition == nil && !m.link(p) {
			t.Errorf("%v/%d is not defined", key.name, key.arity)
		}
	}
}
