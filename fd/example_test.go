package fd_test

import (
	"context"
	"fmt"
	"os"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

func Example() {
	store := fd.NewStore(fd.Options{})
	rows := store.Ints("row", 4, 1, 4)
	store.Post(constraint.AllDifferent(rows))
	for i := range rows {
		for j := range i {
			store.Post(constraint.Ne(constraint.Abs(constraint.Sub(rows[i], rows[j])), i-j))
		}
	}
	for solution, err := range search.Solutions(context.Background(), store, rows) {
		fmt.Println(solution.Values, err)
	}
	// Output:
	// [2 4 1 3] <nil>
	// [3 1 4 2] <nil>
}

func Example_trace() {
	writer, _ := blocks.NewWriter(os.Stdout, blocks.Text)
	selector, _ := blocks.ParseSelector("constraint(#<) and (prune_because or prune)")
	store := fd.NewStore(fd.Options{Handler: selector.Filter(writer)})
	x, y := store.Int("x", 1, 9), store.Int("y", 1, 4)
	store.Post(constraint.Lt(x, y))
	_ = writer.Flush()
	// Output:
	// 22          because y is at most 4
	//   24          x: 1..9 → 1..3
	//   30          because x is at least 1
	//   32          y: 1..4 → 2..4
}

func ExampleStore_Err() {
	store := fd.NewStore(fd.Options{})
	x := store.NewVar("x")
	power := constraint.Eq(x, constraint.Pow(10, store.Int("n", 30, 40)))
	power.Origin = blocks.Origin{File: "model", Line: 7}
	fmt.Println(store.Post(power), store.Failed())
	fmt.Println(store.Err())
	// Output:
	// false false
	// model:7: integer overflow: x would have to lie beyond ±2305843009213693951, in x #= 10^n
}
