package main

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
)

func (r *runner) judge(t *test) result {
	direct, driven := r.throughSolve(t), r.throughMiniZinc(t)
	found := r.assess(t, direct)
	if reflect.DeepEqual(direct, driven) {
		return result{found, found}
	}
	return result{found, r.assess(t, driven)}
}

func (r *runner) assess(t *test, a answer) finding {
	if a.failure != "" {
		return r.assessFailure(t, a.failure)
	}
	if slices.ContainsFunc(t.listed, a.is) && (t.listsValues() || !a.hasValues() || t.asksWhatIsFixed()) {
		return finding{Verdict: listed}
	}
	if err := r.verify(t, a); err != nil {
		return finding{wrong, fmt.Sprintf("%v; the answer is %s %.300s", err, a.status, strings.Join(a.texts(), " "))}
	}
	return finding{Verdict: verified}
}

// verify has Gecode confirm an answer whose values are not listed.
func (r *runner) verify(t *test, a answer) error {
	if !slices.ContainsFunc(t.listed, func(l listing) bool { return l.status == "" || l.status == a.status }) || a.solutions == nil {
		return errors.New("the status is not the listed one")
	}
	if t.allSolutions {
		peer := r.throughGecode(t)
		if peer.status != a.status || !slices.Equal(slices.Compact(peer.texts()), a.texts()) {
			return fmt.Errorf("there are %d solutions from Gecode, and they are not these %d%s", len(peer.solutions), len(a.solutions), peer.complaint())
		}
		return nil
	}
	if a.status == optimal {
		if err := r.verifyOptimum(t, a.solutions[0][objectiveField]); err != nil {
			return err
		}
	}
	err := r.verifySolution(t, a.solutions[0])
	if err != nil && slices.Equal(r.throughGecode(t).texts(), a.texts()) { // MiniZinc cannot read back all that it prints.
		return nil
	}
	return err
}

// asksWhatIsFixed reports whether the model would mean something else with a solution as its data.
func (t *test) asksWhatIsFixed() bool { return strings.Contains(t.source, "is_fixed(") }

func (r *runner) verifyOptimum(t *test, objective any) error {
	if optima := t.listedValues(objectiveField); optima != nil {
		if !matches(optima[0], objective) {
			return fmt.Errorf("the listed optimum is %s", optima[0].Value)
		}
		return nil
	}
	peer := r.throughGecode(t)
	if peer.status != optimal || peer.solutions[0][objectiveField] != objective {
		return fmt.Errorf("the optimum is not Gecode's%s", peer.complaint())
	}
	return nil
}

// verifySolution gives Gecode the solution as further data. Gecode must then print the very same.
func (r *runner) verifySolution(t *test, s solution) error {
	data := r.file("solution.json")
	if err := os.WriteFile(data, []byte(asData(s)), 0o644); err != nil {
		return err
	}
	peer := r.throughGecode(t, "--allow-multiple-assignments", data)
	if peer.solutions == nil {
		return fmt.Errorf("given the solution, Gecode says %s%s", peer.status, peer.complaint())
	}
	for name, value := range peer.solutions[0] { // It leaves out the variables that now are data.
		if jsonText(solution{name: value}) != jsonText(solution{name: s[name]}) {
			return fmt.Errorf("given the solution, Gecode has %s = %.100v", name, value)
		}
	}
	return nil
}

func (a answer) complaint() string {
	if a.failure == "" {
		return ""
	}
	return fmt.Sprintf(" (it fails: %.200s)", a.failure)
}
