package debugger

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// A countingHandler passes events on.
type countingHandler struct {
	blocks.Handler
	events *int
}

func (h countingHandler) Handle(e blocks.Event) error {
	*h.events++
	return h.Handler.Handle(e)
}

// debugQueens runs commands on all solutions of seven queens, and counts the events that are recorded.
func debugQueens(t *testing.T, commands string, options ...search.Option) (stops []string, events int) {
	t.Helper()
	model := func(ctx context.Context, solver fd.Options, _ func(Port) bool, _ io.Writer) error {
		if solver.Handler != nil {
			solver.Handler = countingHandler{solver.Handler, &events}
		}
		store := fd.NewStore(solver)
		q := store.Ints("q", 7, 1, 7)
		for i := range q {
			for j := range i {
				for _, gap := range []int{0, i - j, j - i} {
					store.Post(constraint.Ne(q[i], constraint.Add(q[j], gap)))
				}
			}
		}
		s := search.New(store, q, options...)
		for s.Next(ctx) {
		}
		return s.Err()
	}
	var out strings.Builder
	err := Run(context.Background(), Options{
		Model: model, Describe: describeOutcome, Numbered: strings.TrimSpace, Synonyms: func() map[string]string { return nil },
		Read: func(string) (string, error) { return "", errors.ErrUnsupported }, Input: strings.NewReader(commands), Output: &out,
	})
	if err != nil {
		t.Fatal(err)
	}
	return regexp.MustCompile(`(?m)^(The expected solution is lost.*\n.*|q\[\d\] .*|No constraint has lost.*)$`).FindAllString(out.String(), -1), events
}

// A breakpoint that never matches has every node recorded.
func TestAGuardStopsAlikeWithoutRecordingEveryNode(t *testing.T) {
	for _, options := range [][]search.Option{nil, {search.Learn()}} {
		for _, solution := range []string{"7,5,3,1,6,4,2", "6,4,2,7,5,3,2", "5,1,4,6,3,_,_", "_,_,_,7,1,_,_"} {
			commands := fmt.Sprintf("guard q = [%s]\n%s", solution, strings.Repeat("continue\ndomains\n", 3))
			want, all := debugQueens(t, "break 99999\n"+commands, options...)
			got, some := debugQueens(t, commands, options...)
			if len(want) == 0 || !slices.Equal(got, want) || some >= all {
				t.Errorf("%s, with %d events:\n%s\nwith all %d:\n%s", solution, some, strings.Join(got, "\n"), all, strings.Join(want, "\n"))
			}
		}
	}
}
