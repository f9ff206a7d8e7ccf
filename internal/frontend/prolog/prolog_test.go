package prolog

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/syntax"
	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

// runGoal returns what a goal prints, and its error.
func runGoal(ctx context.Context, program, goal string, limits Limits) (string, error) {
	return runWith(ctx, program, goal, Options{Limits: limits})
}

func runWith(ctx context.Context, program, goal string, options Options) (string, error) {
	var out strings.Builder
	options.Output, options.Messages, options.NoFiles = &out, &out, true
	m := New(ctx, options)
	defer m.Close()
	if err := m.Consult(&source.File{Name: "test.pl", Text: program}); err != nil {
		return out.String(), err
	}
	query, err := m.Query(goal)
	if err == nil && !query.Next() {
		if err = query.Err(); err == nil {
			err = errors.New("the goal failed")
		}
	}
	return out.String(), err
}

func withHarness(t *testing.T, name string) string {
	t.Helper()
	var program []byte
	for _, path := range []string{"testdata/harness.pl", "testdata/" + name + ".pl"} {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		program = append(program, text...)
	}
	return string(program)
}

var portableCases = []string{
	"control", "database", "terms", "numbers", "text", "language", "tabling", "libraries", "graphs",
	"clpfd", "swi_clpfd", "scheduling", "sequences",
}

func TestCases(t *testing.T) {
	for _, name := range append([]string{"sicstus"}, portableCases...) {
		if out, err := runGoal(t.Context(), withHarness(t, name), "run_cases", Limits{}); err != nil || out != "done\n" {
			t.Errorf("%s.pl: %v\n%s", name, err, out)
		}
	}
}

func TestLookingForTheFailedGoalChangesNoAnswer(t *testing.T) {
	for _, name := range append([]string{"sicstus"}, portableCases...) {
		if out, err := runWith(t.Context(), withHarness(t, name), "run_cases", Options{FindsFailedGoal: true}); err != nil || out != "done\n" {
			t.Errorf("%s.pl: %v\n%s", name, err, out)
		}
	}
}

// TestSWIPrologAgreesWithTheCases keeps their expectations honest.
func TestSWIPrologAgreesWithTheCases(t *testing.T) {
	swipl := testenv.SWIProlog(t)
	for _, name := range portableCases {
		path := filepath.Join(t.TempDir(), name+".pl")
		if err := os.WriteFile(path, []byte(":- encoding(utf8).\n"+withHarness(t, name)), 0o644); err != nil {
			t.Fatal(err)
		}
		if out, err := exec.Command(swipl, "-g", "run_cases", "-t", "halt", path).Output(); err != nil || string(out) != "done\n" {
			t.Errorf("%s.pl: %v\n%s", name, err, out)
		}
	}
}

func TestTheWholeLibraryLoadsAndCallsNothingUndefined(t *testing.T) {
	m := New(t.Context(), Options{})
	defer m.Close()
	m.loadWholeLibrary()
	for key, p := range m.system.predicates {
		if p.definition == nil && !m.link(p) {
			t.Errorf("%v/%d is not defined", key.name, key.arity)
		}
	}
}

const loops = `
even(N, yes) :- N mod 2 =:= 0, !.
even(_, no).
with_cut(0) :- !.
with_cut(N) :- even(N, _), M is N - 1, with_cut(M).
with_condition(N) :- ( N =:= 0 -> true ; even(N, E), E \== maybe -> M is N - 1, with_condition(M) ).
with_catch(N) :- ( N > 0 -> catch(even(N, _), _, true), M is N - 1, call(with_catch, M) ; true ).
with_constraints(N) :- ( N > 0 -> M #= N - 1, M #>= 0, with_constraints(M) ; true ).
with_database(N) :- assertz(count(0)), forall(between(1, N, _), ( retract(count(C)), D is C + 1, assertz(count(D)) )).
with_labeling(N) :- X in 1..N, \+ ( indomain(X), fail ).
with_item_kept(N) :- grow(N, Kept), Kept = f(_).
grow(N, Kept) :- begin_list(N, _, Kept).
begin_list(N, [First|Rest], f(First)) :- add_cells(N, Rest).
add_cells(0, []) :- !.
add_cells(N, [N|Rest]) :- M is N - 1, add_cells(M, Rest).
sum_to(0, 0) :- !.
sum_to(N, Sum) :- M is N - 1, sum_to(M, Rest), Sum is Rest + N.
forever :- forever.
`

// The limit is on the whole heap, so these tests cannot run beside others.
func TestLoopsRunInConstantMemory(t *testing.T) {
	limits := Limits{MaxMemory: 8 << 20}
	for _, loop := range []string{"with_cut", "with_condition", "with_catch", "with_constraints", "with_database", "with_labeling", "with_item_kept"} {
		if _, err := runGoal(t.Context(), loops, loop+"(500000)", limits); err != nil {
			t.Errorf("%s: %v", loop, err)
		}
	}
	if _, err := runGoal(t.Context(), loops, "sum_to(500000, _)", limits); err == nil || !strings.Contains(err.Error(), "--stack-limit") {
		t.Errorf("a recursion that does need memory gives %v", err)
	}
}

func TestDeepRecursionAndLongLists(t *testing.T) {
	const goal = "sum_to(1000000, S), numlist(1, 300000, L), reverse(L, R), msort(R, M), assertz(kept(_, M)), kept(_, K), K == L, write(S)"
	if out, err := runGoal(t.Context(), loops, goal, Limits{MaxNesting: 100}); err != nil || out != "500000500000" {
		t.Errorf("got %q, %v", out, err)
	}
}

func TestCancellingStopsAnyLoopAndCannotBeCaught(t *testing.T) {
	for _, goal := range []string{
		"forever", "repeat, fail", "between(1, inf, _), fail", "length(_, _), fail",
		"[X,Y] ins 2..1000000000000000000, X*Y #= 2305843009213693951",
		"length(L, 30), L ins 1..29, all_different(L), label(L)",
		"length(L, 30), L ins 1..29, all_different(L), L = [X|_], labeling([min(X)], L)",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		if _, err := runGoal(ctx, loops, "catch(("+goal+"), _, true)", Limits{}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: %v", goal, err)
		}
		cancel()
	}
}

// FuzzProgram checks that no program makes the engine panic, or outlive its context.
func FuzzProgram(f *testing.F) {
	for _, name := range append([]string{"sicstus"}, portableCases...) {
		text, _ := os.ReadFile("testdata/" + name + ".pl")
		for line := range strings.Lines(string(text)) {
			if strings.HasPrefix(line, "case(") || strings.HasPrefix(line, "throws(") {
				f.Add(line)
			}
		}
	}
	const driver = "answers(T, G, _) :- findall(T, G, _).\nprints(F, A, _) :- format(F, A).\n:- dynamic case/1, throws/2.\n"
	f.Fuzz(func(t *testing.T, program string) {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		if _, err := runGoal(ctx, driver+program, "( case(G) ; throws(G, _) ), G", Limits{MaxNesting: 1000}); err != nil && err.Error() == "" {
			t.Error("an error says nothing")
		}
	})
}

// TestNoArgumentsMakeABuiltinPanic calls each predicate on a spread of terms of every kind.
func TestNoArgumentsMakeABuiltinPanic(t *testing.T) {
	samples := []string{
		"_", "X", "D", "0", "1", "-1", "9223372036854775807", "-9223372036854775808", "1.5", "a", "''", "[]", `"s"`, "(#=)",
		"f(X)", "[1,2]", "[D,X]", "[a|_]", "[1|2]", "1..3", "3..1", "X-1", "D*D", "(D #< X)", "(a:-1)", "[min(D)]", "'~*c~+'", "[[1|2]]",
		"18446744073709551616", "1.0Inf", "m:a", "a/1", "user_input", "atom(_)", "(a,X)", "[a-1]", "[X]>>X",
	}
	catalogue := New(t.Context(), Options{})
	defer catalogue.Close()
	catalogue.loadWholeLibrary()
	for dialect, library := range map[string]*module{swiSystem: catalogue.system, sicstusSystem: catalogue.sicstus} {
		for key, p := range library.predicates {
			if key.arity > 0 && p.isOwn() && !strings.HasPrefix(key.name.String(), "$") {
				callOnSamples(t, dialect, syntax.QuoteAtom(key.name.String()), key.arity, samples)
			}
		}
	}
}

func callOnSamples(t *testing.T, dialect, name string, arity int, samples []string) {
	t.Helper()
	m := New(t.Context(), Options{Dialect: dialect, NoFiles: true})
	defer m.Close()
	random := rand.New(rand.NewPCG(*sampleSeed, hashOf(name)))
	for range *sampleCalls * arity {
		args := make([]string, arity)
		for i := range args {
			args[i] = samples[random.IntN(len(samples))]
		}
		goal := fmt.Sprintf("D in 0..5, time_out(%s(%s), 1, _)", name, strings.Join(args, ","))
		query, err := m.Query(goal)
		if err != nil {
			t.Fatalf("%s never ran: %v", goal, err)
		}
		func() {
			defer func() {
				if thrown := recover(); thrown != nil {
					t.Errorf("%s: %v", goal, thrown)
				}
			}()
			query.Next()
		}()
	}
}

var (
	sampleCalls = flag.Int("calls", 8, "how often to call each predicate on random terms, for each of its arguments")
	sampleSeed  = flag.Uint64("seed", 1, "the seed of those terms")
)

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		New(b.Context(), Options{}).Close()
	}
}
