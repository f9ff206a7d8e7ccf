package prolog

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

// A programWriter draws the clauses that the engine runs without a frame or a choice point, and their near misses.
type programWriter struct{ *rand.Rand }

func (w programWriter) pick(options ...string) string { return options[w.IntN(len(options))] }

func (w programWriter) variable() string { return w.pick("A", "B", "C", "A", "B", "C", "D") }

func (w programWriter) expression() string {
	operand := func() string { return w.pick("A", "B", "A", "B", w.variable(), "1", "2", "4611686018427387904") }
	return w.pick(operand(), operand(), operand()+w.pick(" + ", " - ", " * ")+operand())
}

func (w programWriter) argument(own string) string {
	return w.pick(own, own, own, own, own, own, w.variable(), w.pick("1", "2", "2.0", "f(1)", "f("+own+")", "["+own+"|D]"))
}

func (w programWriter) goal() string {
	comparison := w.expression() + w.pick(" < ", " >= ", " =:= ", ` =\= `) + w.expression()
	result := w.pick("C", "C", "D", "A") + " is " + w.expression()
	return w.pick(comparison, comparison, comparison, result, result, "!", "!", "C = "+w.pick("1", "A", "g(B)"),
		fmt.Sprintf("( %s -> %s ; %s )", comparison, result, w.pick("true", "fail", "!")))
}

// predicate calls only earlier ones, so that it ends.
func (w programWriter) predicate(text *strings.Builder, number int) {
	for range 1 + w.IntN(4) {
		var body []string
		for range w.IntN(4) {
			body = append(body, w.goal())
		}
		for range w.IntN(3) * min(number%4, 1) {
			body = append(body, fmt.Sprintf("p%d(%s, %s, %s)", number-1, w.argument("B"), w.argument("A"), w.argument("C")))
		}
		if body == nil {
			body = []string{"true"}
		}
		fmt.Fprintf(text, "p%d(%s, %s, %s) :- %s.\n", number, w.argument("A"), w.argument("B"), w.argument("C"), strings.Join(body, ", "))
	}
}

// A run with a frozen goal comes last, because the engine is more careful once there has been one.
const callEveryPredicate = `
:- style_check(-singleton).
go(Count) :-
    forall(( member(Watch, [plain, frozen]), between(0, Count, N), member(A, [1, 2, 2.0, 300]), member(B, [1, 2, f(2)]) ), try(Watch, N, A, B)).

try(Watch, N, A, B) :-
    atom_concat(p, N, Name), nl, write(Name/A/B),
    ( Watch == frozen -> freeze(C, write(' woken')) ; true ),
    catch(forall(call(Name, A, B, C), show(C)), error(_, _), write(' error')).

show(C) :- ( cyclic_term(C) -> write(' cyclic') ; copy_term_nat(C, Copy), numbervars(Copy, 0, _), write(' '), print(Copy) ).
`

func TestSWIPrologAgreesOnRandomClauses(t *testing.T) {
	const predicates = 1200
	swipl, w := testenv.SWIProlog(t), programWriter{rand.New(rand.NewPCG(6, 0))}
	var text strings.Builder
	text.WriteString(callEveryPredicate)
	for number := range predicates {
		w.predicate(&text, number)
	}
	path, goal := filepath.Join(t.TempDir(), "clauses.pl"), fmt.Sprintf("go(%d)", predicates-1)
	if err := os.WriteFile(path, []byte(text.String()), 0o644); err != nil {
		t.Fatal(err)
	}
	// Left to itself, SWI-Prolog moves the first unifications of a body into its head.
	theirs, err := exec.Command(swipl, "-g", "set_prolog_flag(optimise_unify, false), consult('"+path+"'), "+goal, "-t", "halt").Output()
	if err != nil {
		t.Fatal(err)
	}
	ours, err := runGoal(t.Context(), text.String(), goal, Limits{})
	got, want := strings.Split(ours, "\n"), strings.Split(string(theirs), "\n")
	if err != nil || len(got) != len(want) {
		t.Fatalf("%d lines, not %d: %v", len(got), len(want), err)
	}
	for i := range want {
		if got[i] != want[i] {
			name, _, _ := strings.Cut(want[i], "/")
			_, clauses, _ := strings.Cut(text.String(), "\n"+name+"(")
			t.Fatalf("%s\nnot\n%s\nfor\n%s(%.600s", got[i], want[i], name, clauses)
		}
	}
}
