package search_test

import (
	"fmt"
	"iter"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// complaint returns what a function has returned or panicked with.
func complaint(misuse func() any) (text string) {
	defer func() {
		if problem := recover(); problem != nil {
			text = fmt.Sprint("panic: ", problem)
		}
	}()
	return fmt.Sprint(misuse())
}

func TestEachMisuseIsNamed(t *testing.T) {
	var (
		store *fd.Store
		xs    []fd.Var
		zero  fd.Var
	)
	solve := func(options ...search.Option) error {
		_, err := search.Solve(t.Context(), store, options...)
		return err
	}
	best := func(options ...search.Option) error {
		_, err := search.Best(t.Context(), store, xs, options...)
		return err
	}
	post := func(c fd.Constraint) func() any {
		return func() any {
			store.Post(c)
			return solve()
		}
	}
	dropped := func() fd.Var {
		mark := store.Mark()
		defer store.Undo(mark)
		return store.NewVar("dropped")
	}
	value := func(x fd.Var) int64 {
		result, _ := search.Solve(t.Context(), store)
		return result.Value(x)
	}
	tasks := []constraint.Task{constraint.NewTask(0, 1), constraint.NewTask(5, 1)}
	for name, c := range map[string]struct {
		misuse func() any
		want   string
	}{
		"reading a zero Var":    {func() any { return zero.Min() }, "panic: fd: the Var is zero"},
		"a zero Var's domain":   {func() any { return zero.Domain() }, "panic: fd: the Var is zero"},
		"posting a zero Var":    {post(constraint.Eq(zero, 1)), "a variable is not in this store"},
		"a zero objective":      {func() any { return solve(search.Minimize(zero)) }, "a variable is not in this store"},
		"a zero in a sum":       {func() any { return solve(search.MinimizeExpr(constraint.Add(zero, 1))) }, "a variable is not in this store"},
		"reading a dropped Var": {func() any { return dropped().Size() }, "was dropped by an Undo"},
		"a dropped Var whose place another has": {func() any {
			x := dropped()
			store.Int("other", 7, 9)
			return x.Min()
		}, "was dropped by an Undo"},
		"a dropped Var whose place a constant has": {func() any {
			x := dropped()
			store.Post(constraint.AllDifferent([]int{77, 78}))
			return x.Max()
		}, "was dropped by an Undo"},
		"a variable of a zero Store": {func() any { return new(fd.Store).Int("x", 0, 1) }, "make one with fd.NewStore"},
		"posting in a zero Store":    {func() any { return new(fd.Store).Post(constraint.Eq(1, 1)) }, "make one with fd.NewStore"},
		"solving a nil Store":        {func() any { store = nil; return solve() }, "make one with fd.NewStore"},

		"a negative count":        {func() any { return store.Ints("y", -1, 0, 1) }, "Store.Ints was given the negative count -1 for y"},
		"negative columns":        {func() any { return store.Matrix("m", 0, -2, 0, 1) }, "Store.Matrix was given the negative count -2 for m"},
		"a negative duration":     {post(constraint.Disjunctive([]int{0, 5}, []int{1, -3})), "expected a duration of 0 or more, found -3"},
		"a negative demand":       {post(constraint.Cumulative([]int{0}, []int{1}, []int{-1}, 2)), "expected a demand of 0 or more, found -1"},
		"a task of negative time": {post(constraint.NoOverlap([]constraint.Task{constraint.NewTask(0, constraint.Sub(1, 4))})), "expected a duration of 0 or more, found -3"},
		"a negative set-up time":  {post(constraint.NoOverlapWithSetups(tasks, [][]int{{0, -1}, {0, 0}})), "expected a list of 2 set-up times of 0 or more"},
		"too few set-up times":    {post(constraint.NoOverlapWithSetups(tasks, [][]int{{0, 1}})), "expected a list of length 2"},
		"too few demands":         {post(constraint.CumulativeTasks(tasks, []int{1}, 2)), "expected a list of length 2"},
		"a negative capacity":     {post(constraint.CumulativeTasks(tasks, []int{1, 1}, -2)), "expected a capacity of 0 or more"},
		"a zero Task":             {post(constraint.NoOverlap(make([]constraint.Task, 2))), "expected a task from NewTask or NewOptionalTask"},
		"a negative weight":       {post(constraint.Soft("wish", -1, constraint.Eq(1, 1))), "expected a weight of 0 or more"},
		"a soft circuit":          {post(constraint.Soft("wish", 1, constraint.Circuit0([]int{0}))), "expected a constraint that can be reified"},
		"a soft zero Constraint":  {post(constraint.Soft("wish", 1, fd.Constraint{})), "expected a constraint with a Post function"},
		"too few weights":         {func() any { return constraint.WeightedSumOf([]int{1}, xs) }, "WeightedSumOf has 1 weights for 2 operands"},

		"a nil option of Solve": {func() any { return solve(search.Seed(1), nil) }, "option 2 of the search is nil"},
		"a nil option of Best":  {func() any { return best(nil) }, "option 1 of the search is nil"},
		"negative threads":      {func() any { return solve(search.Threads(-2)) }, "search.Threads takes a count of 0 or more, not -2"},
		"a nil callback":        {func() any { return solve(search.OnSolution(nil)) }, "search.OnSolution is nil"},
		"a negative gap":        {func() any { return solve(search.Gap(-1)) }, "search.Gap takes a share of 0 or more"},
		"a gap for Best":        {func() any { return best(search.Gap(0.1)) }, "search.Gap is an option of search.Solve alone"},

		"a second Undo": {func() any {
			mark := store.Mark()
			store.Undo(mark)
			store.Mark()
			store.Undo(mark)
			return nil
		}, "a Mark that is spent"},
		"an Undo to a later mark": {func() any {
			early, late := store.Mark(), store.Mark()
			store.Undo(early)
			store.Release(late)
			return nil
		}, "a Mark that is spent"},
		"an Undo to no mark": {func() any { store.Undo(fd.Mark{}); return nil }, "a Mark that this store has not made"},

		"an abandoned search": {func() any {
			search.New(store, xs).Next(t.Context())
			return solve()
		}, "is still at a solution"},
		"an abandoned iterator": {func() any {
			next, stop := iter.Pull2(search.Solutions(t.Context(), store, xs))
			defer stop()
			_, _, _ = next()
			return solve()
		}, "is still at a solution"},
		"a search that was not undone": {func() any {
			for s := search.New(store, xs); s.Next(t.Context()); {
				continue
			}
			return best()
		}, "has ended, and left the store at its last node"},

		"a value without a solution": {func() any { store.Post(constraint.Lt(1, 0)); return value(xs[0]) }, "no value for x[0] in a result that is infeasible"},
		"a value of another store":   {func() any { return value(fd.NewStore(fd.Options{}).Int("y", 0, 1)) }, "no value for y, which is not a variable of the model"},
	} {
		store = fd.NewStore(fd.Options{})
		xs = store.Ints("x", 2, 0, 1)
		if got := complaint(c.misuse); !strings.Contains(got, c.want) {
			t.Errorf("%s gives %q, want %q", name, got, c.want)
		}
	}
}

func TestAStoreIsFreeAgainOnceASearchIsUndone(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	xs := store.Ints("x", 2, 0, 1)
	mark := store.Mark()
	search.New(store, xs).Next(t.Context())
	store.Undo(mark)
	for _, outer := range search.Solutions(t.Context(), store, xs[:1]) {
		if _, inner := search.Best(t.Context(), store, xs); outer != nil || inner != nil {
			t.Errorf("a search within the loop of another: %v, %v", outer, inner)
		}
	}
	if result, err := search.Solve(t.Context(), store, search.MaximizeExpr(constraint.SumOf(xs))); err != nil || result.Objective != 2 {
		t.Errorf("the best is %d: %v", result.Objective, err)
	}
}
