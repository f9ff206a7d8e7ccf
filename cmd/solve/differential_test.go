package main

import (
	"flag"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

var (
	seed         = flag.Uint64("seed", 2002, "the seed of the random programs")
	programCount = flag.Int("programs", 500, "how many random programs to compare with SWI-Prolog")
)

// SWI-Prolog's propagation never ends on a few of the programs, so it gets a limit.
const caseDriver = `
main :- each(solutions).
peer :- each(limited).
each(Solver) :- forall(between(1, %d, N), ( catch(call(Solver, N, Sorted), _, Sorted = error), write(Sorted), nl )).
limited(N, Sorted) :- call_with_inference_limit(solutions(N, Sorted), 3000000, _), ignore(Sorted = endless).
solutions(N, Sorted) :- findall(Solution, case(N, Solution), All), msort(All, Sorted).
`

func firstDifference(got, want, programs []string) string {
	for i := range min(len(got), len(want), len(programs)) {
		if got[i] != want[i] {
			return fmt.Sprintf("%sgives %s\nnot   %s", programs[i], got[i], want[i])
		}
	}
	return fmt.Sprintf("%d answers, not %d", len(got), len(want))
}

// Enumeration judges every program, so it also settles where SWI-Prolog and we disagree.
func TestRandomProgramsAgainstSWIProlog(t *testing.T) {
	swipl, g := testenv.SWIProlog(t), newGenerator(*seed)
	programs, text := make([]randomProgram, *programCount), []string{":- use_module(library(clpfd)).\n"}
	for i := range programs {
		programs[i] = g.program()
		text = append(text, programs[i].clause(i+1))
	}
	path := writeFile(t, "random.pl", strings.Join(text, "")+fmt.Sprintf(caseDriver, len(programs)))
	out, _ := solve(t, path)
	learnt, _ := solve(t, "--learn", path)
	if learnt != out {
		t.Errorf("seed %d: with --learn the answers differ:\n%s", *seed, firstDifference(strings.Fields(learnt), strings.Fields(out), text[1:]))
	}
	peerOut, err := exec.CommandContext(t.Context(), swipl, "-g", "peer", "-t", "halt", path).Output()
	ours, peers := strings.Fields(out), strings.Fields(string(peerOut))
	if err != nil || len(ours) != len(programs) || len(peers) != len(programs) {
		t.Fatalf("%d and %d answers for %d programs: %v", len(ours), len(peers), len(programs), err)
	}
	agreed, satisfiable := 0, 0
	for i, program := range programs {
		want := program.enumerate()
		if want != "[]" {
			satisfiable++
		}
		switch {
		case ours[i] != want:
			t.Errorf("seed %d: %sgives %s\nnot   %s", *seed, text[i+1], ours[i], want)
		case peers[i] == want:
			agreed++
		default:
			t.Logf("enumeration sides with us against SWI-Prolog's %.60s in %s", peers[i], text[i+1])
		}
	}
	t.Logf("%d programs, %d satisfiable; SWI-Prolog agrees on %d", len(programs), satisfiable, agreed)
	if agreed < len(programs)*99/100 || satisfiable < len(programs)/3 {
		t.Error("so many disagreements, or so few solutions, mean that the comparison itself is broken")
	}
}
