package main

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestApart(t *testing.T) {
	const gap = 2
	fdtest.Check(t, fdtest.Spec{
		MinArgs:     2,
		Post:        func(args []blocks.Term) fd.Constraint { return Apart(args[0], args[1], gap) },
		Satisfied:   func(values []int64) bool { return max(values[0]-values[1], values[1]-values[0]) >= gap },
		Consistency: fdtest.Domain,
	})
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
