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

func Example_solve() {
	store := fd.NewStore(fd.Options{})
	starts, end := store.Ints("start", 2, 0, 9), store.Int("end", 0, 9)
	weld, paint := constraint.NewTask(starts[0], 3), constraint.NewTask(starts[1], 2)
	store.Post(constraint.NoOverlap([]constraint.Task{weld, paint}))
	store.Post(constraint.Maximum(end, []blocks.Term{weld.End(), paint.End()}))
	store.Post(constraint.Soft("weld first", 4, constraint.Eq(starts[0], 0)))
	store.Post(constraint.Soft("paint first", 1, constraint.Eq(starts[1], 0)))

	result, err := search.Solve(context.Background(), store, search.Minimize(end))
	fmt.Println(result.Status, result.Values(starts), result.Objective, result.Costs, err)
	// Output: optimal [0 3] 6 map[paint first:1] <nil>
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
