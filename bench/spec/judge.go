package main

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"regexp"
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
	for _, l := range t.listed {
		for _, s := range l.solutions {
			if optimum := fields(s)[objectiveField]; optimum != nil && !matches(optimum, objective) {
				return fmt.Errorf("the listed optimum is %s", optimum.Value)
			} else if optimum != nil {
				return nil
			}
		}
	}
	if peer := r.throughGecode(t); peer.status != optimal || peer.solutions[0][objectiveField] != objective {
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

// A need is something that Demonscope does not have. A test that has the need must fail with an error that names it.
type need struct {
	name    string
	has     func(r *runner, t *test) bool
	message *regexp.Regexp
}

func needs() []need {
	includes := func(file string) func(*runner, *test) bool {
		return func(_ *runner, t *test) bool { return strings.Contains(t.source, `include "`+file+`"`) }
	}
	return []need{
		{"floats", (*runner).compilesToFloats, regexp.MustCompile(`floats? .*not supported`)},
		{"on_restart", includes("experimental/on_restart.mzn"), regexp.MustCompile(`restart`)},
		{"blackbox", includes("experimental/blackbox.mzn"), regexp.MustCompile(`(?i)black.?box`)},
		{"another solver", (*runner).namesLibrary, regexp.MustCompile(`another solver`)},
		{"another solver", (*runner).passesBackendFlags, regexp.MustCompile(`invalid argument|unknown .*flag|solver's flag`)},
		{"another solver", (*runner).setsUpMIP, regexp.MustCompile(`undefined identifier`)},
	}
}

func (r *runner) assessFailure(t *test, failure string) finding {
	for _, n := range needs() {
		if n.message.MatchString(failure) && n.has(r, t) {
			return finding{unsupported, n.name}
		}
	}
	return finding{failed, fmt.Sprintf("%.600s", failure)}
}

var floatVariable = regexp.MustCompile(`(?m)^var (float|-?\d+\.\d|-?\d+e|\{-?\d+\.\d)`)

// compilesToFloats asks MiniZinc with its own library, so that a float which ours brings in is no excuse.
func (r *runner) compilesToFloats(t *test) bool {
	flat, _, err := r.execute(t, append(r.miniZinc(t, "gecode.msc"), "--compile", "--output-fzn-to-stdout", "--no-output-ozn"))
	return err == nil && floatVariable.Match(flat)
}

func (*runner) namesLibrary(t *test) bool { return t.hasOption("-G") }

func (*runner) passesBackendFlags(t *test) bool {
	return slices.ContainsFunc(t.files, func(file string) bool {
		text, err := os.ReadFile(file)
		return err == nil && strings.HasSuffix(file, ".mpc") && strings.Contains(string(text), `"backend-flags"`)
	})
}

// setsUpMIP reports whether a test is for no constraint solver, and has data that may be for the library of its own solvers.
func (*runner) setsUpMIP(t *test) bool {
	return t.solvers != nil && !slices.Contains(t.solvers, "gecode") && !slices.Contains(t.solvers, "chuffed") && t.hasOption("-D")
}
