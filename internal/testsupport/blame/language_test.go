package blame

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

// A language writes models for solve, and has a peer that solves them too.
type language interface {
	extension() string
	of(p phrase) string
	// write also returns the number in the file of the model's first line.
	write(m *model) (text string, first int)
	within(variable, set string) string
	// mayCall reports whether a line leads to a line of the file for which an answer need not name the call.
	mayCall(l line, number int) bool
	// satisfiable says of each trial whether the peer finds a solution.
	satisfiable(t *testing.T, trials []trial) []bool
}

// A trial is some lines with the declarations of a model, and with constraints on single variables.
type trial struct {
	*model
	lines   []line
	assumed []string
}

// ranges reads a set as the JSON has it, and cuts off what no variable can reach.
func ranges(set string) []string {
	parts := strings.Split(strings.NewReplacer("inf", "-99", "sup", "99").Replace(set), ",")
	for i, part := range parts {
		if !strings.Contains(part, "..") {
			parts[i] = part + ".." + part
		}
	}
	return parts
}

// runPeer takes a command that prints the number of each satisfiable trial, from 1, and then the word for its end.
func runPeer(t *testing.T, trials int, end string, command ...string) []bool {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), command[0], command[1:]...).CombinedOutput()
	if err != nil || !strings.Contains(string(out), end) {
		t.Fatalf("%s: %v\n%s", command[0], err, out)
	}
	found := make([]bool, trials)
	for printed := range strings.Lines(string(out)) {
		if number, err := strconv.Atoi(strings.TrimSpace(printed)); err == nil && number > 0 {
			found[number-1] = true
		}
	}
	return found
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

type prolog struct{ swipl string }

func newProlog(t *testing.T) prolog {
	t.Helper()
	return prolog{testenv.SWIProlog(t)}
}

const prologHelpers = `:- use_module(library(clpfd)).
before(A, B) :- A #< B.
apart(A, B, D) :- A + D #=< B #\/ B + D #=< A.
inside(A, B, High) :-
    before(A, B),
    B #< High.
related(Relation, B, A) :- call(Relation, A, B).
neighbours([_], _).
neighbours([A,B|Rest], Relation) :- call(Relation, A, B), neighbours([B|Rest], Relation).
spreads([_], _).
spreads([A,B|Rest], K) :- A #> K #==> B #> K, spreads([B|Rest], K).
`

func (prolog) extension() string  { return ".pl" }
func (prolog) of(p phrase) string { return p.prolog }

func (prolog) within(variable, set string) string {
	return variable + " in " + strings.ReplaceAll(strings.Join(ranges(set), ` \/ `), "..-", ".. -")
}

// mayCall allows for an answer naming only the nearest call, and for a last call leaving no trace of itself.
func (prolog) mayCall(l line, number int) bool {
	helper := map[int]string{5: "inside(", 9: "neighbours(", 11: "spreads("}[number]
	return helper != "" && strings.HasPrefix(l.prolog, helper)
}

func (prolog) declarations(m *model) string {
	b := m.bounds
	return fmt.Sprintf("    Vs = [X1,X2,X3,Y,Z,P,Q,F,G], Xs = [X1,X2,X3], Xs ins %d..%d, Y in %d..%d, Z in %d..%d, [P,Q,F,G,C] ins 0..1,\n    S #= %s, C #<==> (%s),\n",
		b[0][0], b[0][1], b[1][0], b[1][1], b[2][0], b[2][1], m.number.prolog, m.truth.prolog)
}

func (prolog) goals(lines []line) string {
	var text strings.Builder
	for i, l := range lines {
		switch {
		case l.orNext:
			fmt.Fprintf(&text, "    (   %s\n", l.prolog)
		case i > 0 && lines[i-1].orNext:
			fmt.Fprintf(&text, "    ;   %s ),\n", l.prolog)
		default:
			fmt.Fprintf(&text, "    %s,\n", l.prolog)
		}
	}
	return text.String()
}

func (p prolog) write(m *model) (text string, first int) {
	head := prologHelpers + "main :- model(Vs), label(Vs).\nmodel(Vs) :-\n" + p.declarations(m)
	return head + p.goals(m.lines) + "    true.\n", strings.Count(head, "\n") + 1
}

func (p prolog) satisfiable(t *testing.T, trials []trial) []bool {
	t.Helper()
	var text strings.Builder
	text.WriteString(prologHelpers + ":- style_check(-singleton).\n:- set_prolog_flag(clpfd_goal_expansion, false).\n")
	for i, trial := range trials {
		fmt.Fprintf(&text, "trial(%d) :-\n%s%s    %s.\n", i+1, p.declarations(trial.model), p.goals(trial.lines), strings.Join(append(trial.assumed, "label(Vs)"), ", "))
	}
	goal := fmt.Sprintf("forall((between(1, %d, N), once(trial(N))), writeln(N)), writeln(finished)", len(trials))
	return runPeer(t, len(trials), "finished", p.swipl, "--on-error=halt", "-g", goal, "-t", "halt", writeFile(t, "trials.pl", text.String()))
}

// zinc has the minizinc that is on PATH as the test begins, whichever solve is given.
type zinc struct{ minizinc, configuration string }

func newZinc(t *testing.T) zinc {
	t.Helper()
	gecode := filepath.ToSlash(testenv.Program(t, "fzn-gecode", "install Gecode (Debian: flatzinc)"))
	return zinc{testenv.MiniZinc(t), writeFile(t, "plain.msc", `{"id": "plain", "name": "plain", "version": "1", "stdFlags": ["-a"], "executable": "`+gecode+`"}`)}
}

const zincHelpers = `include "all_different.mzn";
predicate before(var int: a, var int: b) = a < b;
predicate apart(var int: a, var int: b, int: d) = a + d <= b \/ b + d <= a;
predicate between(var int: a, var int: b, int: high) =
  before(a, b) /\
  b < high;
predicate whenever(var bool: a, var bool: b) = a -> b;
function var int: twice(var int: a) = 2 * a;
var bool: p; var bool: q; var bool: f; var bool: g;
`

func (zinc) extension() string  { return ".mzn" }
func (zinc) of(p phrase) string { return p.zinc }

func (zinc) within(variable, set string) string {
	return "(" + variable + ") in (" + strings.Join(ranges(set), ") union (") + ")"
}

func (zinc) mayCall(line, int) bool { return false }

func (zinc) domains(b [3][2]int) string {
	return fmt.Sprintf("array[1..3] of var %d..%d: x; var %d..%d: y; var %d..%d: z;\n", b[0][0], b[0][1], b[1][0], b[1][1], b[2][0], b[2][1])
}

func (zinc) names(m *model) string {
	return fmt.Sprintf("var int: s = %s; var bool: c = (%s);", m.number.zinc, m.truth.zinc)
}

func (z zinc) write(m *model) (text string, first int) {
	text = zincHelpers + z.domains(m.bounds) + z.names(m) + "\n"
	first = strings.Count(text, "\n") + 1
	for i, l := range m.lines {
		name := ""
		if i%3 == 0 {
			name = fmt.Sprintf(`:: "rule %d" `, i)
		}
		text += "constraint " + name + l.zinc + ";\n"
	}
	return text + "solve :: int_search(x ++ [y, z, p, q], input_order, indomain_min) satisfy;\n", first
}

// satisfiable makes one model of all trials. Each better solution is of the next trial that has one.
func (z zinc) satisfiable(t *testing.T, trials []trial) []bool {
	t.Helper()
	var text strings.Builder
	widest := [2]int{lowest, highest}
	fmt.Fprintf(&text, "%s%svar 0..%d: trial;\n", zincHelpers, z.domains([3][2]int{widest, widest, widest}), len(trials))
	for i, trial := range trials {
		b := trial.bounds
		all := slices.Clone(trial.assumed)
		all = append(all, fmt.Sprintf(`forall(v in x)(v in %d..%d) /\ y in %d..%d /\ z in %d..%d`, b[0][0], b[0][1], b[1][0], b[1][1], b[2][0], b[2][1]))
		for _, l := range trial.lines {
			all = append(all, l.zinc)
		}
		fmt.Fprintf(&text, "constraint trial = %d -> let { %s } in (%s);\n", i+1, z.names(trial.model), strings.Join(all, `) /\ (`))
	}
	text.WriteString("solve :: int_search([trial] ++ x ++ [y, z, p, q, f, g], input_order, indomain_min) maximize trial;\noutput [\"\\(trial)\\n\"];\n")
	return runPeer(t, len(trials), "==========", z.minizinc, "--solver", z.configuration, "-G", "std", "-a", writeFile(t, "trials.mzn", text.String()))
}
