package main

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/fdtest"
	"github.com/demonscope/demonscope/fd/search"
)

func TestApart(t *testing.T) {
	const gap = 2
	fdtest.Check(t, fdtest.Spec{
		MinArgs:     2,
		Post:        func(args []blocks.Term) fd.Constraint { return Apart(args[0], args[1], gap) },
		Satisfied:   func(values []int64) bool { return max(values[0]-values[1], values[1]-values[0]) >= gap },
		Consistency: fdtest.Domain,
		Sharpness:   0.9,
	})
}

func TestApartExplainsItselfInAModel(t *testing.T) {
	model := func(ctx context.Context, options fd.Options) error {
		store := fd.NewStore(options)
		channels := store.Ints("channel", 3, 1, 7)
		store.Post(Apart(channels[0], channels[1], 3), Apart(channels[1], channels[2], 3), Apart(channels[0], channels[2], 2))
		_, err := search.Best(ctx, store, channels)
		return err
	}
	report, err := explain.Check(t.Context(), model, explain.CheckOptions{Satisfied: map[string]func(blocks.Term) bool{
		"apart": func(t blocks.Term) bool {
			x, y, gap := t.Args()[0].Int(), t.Args()[1].Int(), t.Args()[2].Int()
			return max(x-y, y-x) >= gap
		},
	}})
	if err != nil || report.Refuted+report.Skipped > 0 {
		t.Errorf("%v\n%v", err, report)
	}
}

func Example() {
	main()
	// Output:
	// 21        remove 3..6 from south
	//   22          because north is in 4..5
	//   42          remove 2..6 from south
	//   43            because north is 4
	// channels: [4 1]
}

func TestTheManualQuotesThisExample(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	source := read("apart.go") + read("apart_test.go")
	quotations := strings.Split(read("../../docs/writing-a-constraint.md"), "```go\n")[1:]
	if len(quotations) == 0 {
		t.Error("the manual quotes nothing")
	}
	for _, text := range quotations {
		if code, _, _ := strings.Cut(text, "```"); !strings.Contains(source, code) {
			t.Errorf("the example no longer has\n%s", code)
		}
	}
}
