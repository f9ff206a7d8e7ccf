package prolog

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/base/source"
)

const portsProgram = `p(X) :-
    q(X),
    X > 1.
q(1).
q(2).
r :- catch(s, oops, true), \+ q(3).
s :- t.
t :- throw(oops).
u :- maplist(v, [N]), N in 1..2, v(N).
v(_).
`

func startPorts(t *testing.T, goal string) (*Machine, *Query) {
	t.Helper()
	m := New(t.Context(), Options{})
	t.Cleanup(m.Close)
	if err := m.Consult(&source.File{Name: "ports.pl", Text: portsProgram}); err != nil {
		t.Fatal(err)
	}
	query, err := m.Query(goal)
	if err != nil {
		t.Fatal(err)
	}
	return m, query
}

func TestPortsAreReportedWithDepthAndLine(t *testing.T) {
	for goal, want := range map[string]string{
		"p(X)": "call 1 p/1 1; call 2 q/1 2; exit 2 q/1 2; redo 2 q/1 2; exit 2 q/1 2; exit 1 p/1 1",
		"r": "call 1 r/0 1; call 2 s/0 6; call 3 t/0 7; exception 3 t/0 7; exception 2 s/0 6; " +
			"call 2 q/1 6; fail 2 q/1 6; exit 1 r/0 1",
	} {
		m, query := startPorts(t, goal)
		var got []string
		m.OnPort(func(p Passage) error {
			got = append(got, fmt.Sprintf("%s %d %s/%d %d", p.Port, p.Depth, p.Name, p.Arity, p.Origin.Line))
			return nil
		})
		if !query.Next() || strings.Join(got, "; ") != want {
			t.Errorf("%s: %v\ngot  %s\nwant %s", goal, query.Err(), strings.Join(got, "; "), want)
		}
	}
}

func TestAHookSeesGoalsAndCanEndTheQuery(t *testing.T) {
	m, query := startPorts(t, "u")
	enough, goals := errors.New("enough"), ""
	m.OnPort(func(p Passage) error {
		if p.Invocation < 3 {
			return nil
		}
		for _, running := range m.Goals() {
			goals += running.Goal() + " "
		}
		return enough
	})
	if query.Next() || !errors.Is(query.Err(), enough) || goals != "v(N) u " {
		t.Errorf("got %q, %v", goals, query.Err())
	}
}
