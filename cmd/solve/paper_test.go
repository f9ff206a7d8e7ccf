package main

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

func factsOf(trace string) (facts []string) {
	for line := range strings.Lines(trace) {
		facts = append(facts, strings.TrimSpace(line))
	}
	return facts
}

func TestThePapersFirstExample(t *testing.T) {
	printed := factsOf(readFile(t, "testdata/paper/trace_me.events"))
	for _, queue := range []string{"cost", "fifo"} {
		trace, _ := solve(t, "trace", examples+"trace_me.pl", "--queue", queue)
		ours := slices.DeleteFunc(factsOf(trace), func(fact string) bool { return !slices.Contains(printed, fact) })
		if len(printed) != 30 || !slices.Equal(ours, printed) {
			t.Errorf("with --queue %s, only these of the paper's events are there:\n%s", queue, strings.Join(ours, "\n"))
		}
	}
}

func TestThePapersSecondExample(t *testing.T) {
	trace, answer := solve(t, "trace", examples+"explain_me.pl", "--select", "fail_because")
	if !strings.Contains(trace, ",ctr_all_distinct_1,1-[cond(all,[1,#[2,3,4,5]],inset([[1|2]]))],") || answer != "false\n" {
		t.Errorf("got %s%s", trace, answer)
	}
}

// The reader checks that each line is one ground term, with the next id.
const factReader = `
:- use_module(library(clpfd)).
:- op(100, fy, #).
:- op(600, xfx, \).
main :- read_facts(1).
read_facts(Id) :-
    read(Fact),
    (   Fact == end_of_file -> Count is Id - 1, write(Count)
    ;   ground(Fact), arg(1, Fact, Id), Next is Id + 1, read_facts(Next)
    ).
`

func TestSWIPrologReadsWholeTraces(t *testing.T) {
	swipl, reader := testenv.SWIProlog(t), writeFile(t, "reader.pl", factReader)
	programs := []string{examples + "trace_me.pl", examples + "explain_me.pl", examples + "queens.pl", examples + "meetings.pl"}
	generated := newGenerator(7)
	for i := range 30 {
		programs = append(programs, writeFile(t, "random.pl", generated.program().clause(i)+fmt.Sprintf("main :- case(%d, _).\n", i)))
	}
	for _, program := range programs {
		trace, _ := solve(t, "trace", program)
		command := exec.Command(swipl, "-g", "main", "-t", "halt", reader)
		command.Stdin = strings.NewReader(trace)
		if count, err := command.CombinedOutput(); err != nil || string(count) != fmt.Sprint(len(factsOf(trace))) {
			t.Errorf("%s: %v: %s\n%s", program, err, count, readFile(t, program))
		}
	}
}
