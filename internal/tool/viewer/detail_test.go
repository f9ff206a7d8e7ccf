package viewer

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// wholeTrace returns every event of a run, by the latest node before it.
func wholeTrace(t *testing.T, model Model) [][]blocks.Event {
	var log blocks.Log
	_, _ = model(t.Context(), fd.Options{Handler: &log}, io.Discard) // Some have no solution.
	nodes := make([][]blocks.Event, 1)
	for _, e := range log.Events {
		if e.Kind == blocks.BeginNode {
			nodes = append(nodes, nil)
		}
		nodes[len(nodes)-1] = append(nodes[len(nodes)-1], e)
	}
	return nodes
}

func reopened(t *testing.T, nodes [][]blocks.Event) *Session {
	var text bytes.Buffer
	writer, err := blocks.NewWriter(&text, blocks.JSON)
	for _, e := range slices.Concat(nodes...) {
		if err == nil {
			err = writer.Handle(e)
		}
	}
	if err != nil || writer.Flush() != nil {
		t.Fatal(err)
	}
	s, err := Open(&text, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return ran(t, s)
}

func TestEachNodeHasTheEventsAndDomainsOfTheWholeTrace(t *testing.T) {
	for name, model := range models() {
		nodes := wholeTrace(t, model)
		live, stored := ran(t, New(model, Options{})), reopened(t, nodes)
		for how, s := range map[string]*Session{"by replay": live, "from a saved trace": stored} {
			t.Run(name+" "+how, func(t *testing.T) {
				if s.tree.size() != len(nodes) || len(nodes) < 3 {
					t.Fatalf("the tree has %d nodes, and the trace %d", s.tree.size(), len(nodes))
				}
				var whole blocks.Replay
				for node, events := range nodes {
					compareDetail(t, must[seenDetail](t, s, fmt.Sprint("node?node=", node)), events, &whole)
					if live.tree.parent(node) != stored.tree.parent(node) || live.tree.result(node) != stored.tree.result(node) {
						t.Errorf("node %d differs between the two trees", node)
					}
				}
			})
		}
	}
}

func compareDetail(t *testing.T, d seenDetail, events []blocks.Event, whole *blocks.Replay) {
	t.Helper()
	for i, e := range events {
		if err := whole.Handle(e); err != nil {
			t.Fatal(err)
		}
		if i >= len(d.Events) && e.Kind == blocks.Undo {
			continue
		} else if i >= len(d.Events) || d.Events[i].Kind != string(e.Kind) {
			t.Fatalf("the detail lacks %v", &e)
		}
		for _, change := range d.Events[i].Changes {
			d.Variables[change.Variable].Domain = change.Domain
		}
		for _, v := range d.Variables {
			want, _ := json.Marshal(wireSet(whole.Domain(blocks.Variable(v.ID, ""))))
			if got := string(v.Domain); got != string(want) && (got != "" && got != "null" || string(want) != `[["inf","sup"]]`) {
				t.Fatalf("after %v, %s is in %s, want %s", &e, v.Name, got, want)
			}
		}
	}
	if len(d.Events) > len(events) {
		t.Errorf("the detail has %d events, and the trace %d", len(d.Events), len(events))
	}
}

func TestASecondSearchHangsBelowTheSolutionOfTheFirst(t *testing.T) {
	s := ran(t, New(goal(`[X,Y] ins 1..2, label([X]), label([Y])`), Options{}))
	var parents []int
	for node := range s.tree.size() {
		parents = append(parents, s.tree.parent(node))
	}
	if want := []int{0, 0, 1, 1, 0, 4, 4}; !slices.Equal(parents, want) {
		t.Errorf("the parents are %v, want %v", parents, want)
	}
}

func TestAPathPicksLeavesOfTheText(t *testing.T) {
	s := ran(t, New(goal(`[X,Y] ins 1..4, element(X, [2,4,3,8], Y)`), Options{}))
	d := must[seenDetail](t, s, "node?node=0")
	if got := strings.Join(d.Constraints[1].Fragments, "_"); got != "element(_,[_,_,_,_],_)" {
		t.Errorf("the fragments are %s", got)
	}
	var picked [][]int
	for _, e := range d.Events {
		if e.Kind == "prune" {
			picked = append(picked, e.Picked)
		}
	}
	if got := fmt.Sprint(picked); got != "[[0 1] [5] [0]]" {
		t.Errorf("the prunings pick %s", got)
	}
}

func TestSizesFollowTheBranch(t *testing.T) {
	s := ran(t, New(goal(`[X,Y,Z] ins 1..4, all_different([X,Y,Z]), label([X,Y,Z])`), Options{}))
	if got := fmt.Sprint(must[seenDetail](t, s, "node?node=3").Branch); got != "[{0 [0 4 1 4 2 4]} {1 [0 1 1 3 2 3]} {2 [1 1 2 2]}]" {
		t.Errorf("the sizes are %s", got)
	}
}

func TestANodeWithTooManyEventsStillEndsInItsState(t *testing.T) {
	s := ran(t, New(goal(`[X,Y] ins 0..40000, B in 0..1, X #< Y, B #= 0 #==> Y #< X, label([B])`), Options{}))
	d := must[seenDetail](t, s, "node?node=1")
	last, open := d.Events[len(d.Events)-1], 0
	for _, e := range d.Events {
		open += strings.Count(e.Kind, "begin_") - strings.Count(e.Kind, "end_")
	}
	if len(d.Events) > 2*maxDetailWeight || last.Kind != string(omitted) || open != 0 || len(last.Changes) == 0 {
		t.Errorf("of %d events the last is %+v, and %d blocks are open", len(d.Events), last, open)
	}
	if chain := must[seenChain](t, s, "why?node=1"); len(chain.Steps) != maxChainSteps {
		t.Errorf("the failure has %d steps", len(chain.Steps))
	}
}

func TestAFixpointThatNeverEndsShowsItsStart(t *testing.T) {
	t.Parallel()
	s := New(goal(`[X,Y] ins 2..1000000000000000000, X*Y #= 2305843009213693951`), Options{})
	ended := make(chan error)
	go func() { ended <- s.Run(t.Context()) }()
	d := must[seenDetail](t, s, "node?node=0")
	s.stop()
	if err, last := <-ended, d.Events[len(d.Events)-1]; err != nil || last.Kind != string(omitted) || len(last.Changes) != 2 {
		t.Errorf("the last event is %+v, and the error %v", last, err)
	}
}

func TestAModelThatChangesIsReported(t *testing.T) {
	runs := 0
	s := ran(t, New(func(ctx context.Context, options fd.Options, out io.Writer) (fd.Stats, error) {
		runs++
		return goal(fmt.Sprintf("X in %d..3, label([X])", runs))(ctx, options, out)
	}, Options{}))
	for _, request := range []string{"node?node=1", "node?node=4"} {
		if _, err := ask[seenDetail](s, request); err == nil || !strings.Contains(err.Error(), "same course") {
			t.Errorf("%s: the error is %v", request, err)
		}
	}
}

func TestASavedSelectionKeepsItsNodeNumbers(t *testing.T) {
	nodes := wholeTrace(t, models()["one search"])
	s := reopened(t, nodes[5:6])
	if got := must[struct{ Numbers []int }](t, s, "report").Numbers; !slices.Equal(got, []int{0, 5}) {
		t.Errorf("the numbers are %v", got)
	}
	if d := must[seenDetail](t, s, "node?node=1"); d.Events[0].Kind != "begin_node" || len(d.Variables) == 0 {
		t.Errorf("the detail is %+v", d)
	}
}
