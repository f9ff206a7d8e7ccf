package constraint_test

import (
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	c "github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/fdtest"
	"github.com/demonscope/demonscope/fd/search"
)

type (
	terms  = []blocks.Term
	values = []int64
)

// A form is a constraint that only Go has, with what it means.
type form struct {
	args  int
	post  func(x terms) fd.Constraint
	means func(v values) bool
}

func conform(t *testing.T, forms map[string]form) {
	t.Helper()
	for name, f := range forms {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			fdtest.Check(t, fdtest.Spec{MinArgs: f.args, Post: f.post, Satisfied: f.means, Usual: blocks.Range{Max: 3}, MayOverflow: true})
		})
	}
}

func isTruth(vs ...int64) bool {
	return !slices.ContainsFunc(vs, func(v int64) bool { return v != 0 && v != 1 })
}

func TestGlobalsTakeExpressions(t *testing.T) {
	conform(t, map[string]form{
		"all different": {3,
			func(x terms) fd.Constraint {
				return c.AllDifferent(terms{x[0], c.Add(x[1], 1), c.Abs(x[2]), c.Add(1, 1)})
			},
			func(v values) bool {
				return len(slices.Compact(slices.Sorted(slices.Values(values{v[0], v[1] + 1, max(v[2], -v[2]), 2})))) == 4
			}},
		"maximum of a quotient": {3,
			func(x terms) fd.Constraint { return c.Maximum(c.Neg(x[0]), terms{c.Quo(x[1], x[2]), blocks.Int(-2)}) },
			func(v values) bool { return v[2] != 0 && -v[0] == max(v[1]/v[2], -2) }},
		"cardinality, whose term has pairs": {3,
			func(x terms) fd.Constraint {
				return c.GlobalCardinality(terms{c.Sub(x[0], 1), x[1]}, []int{0, 1}, terms{c.Sub(x[2], 1), blocks.Int(1)})
			},
			func(v values) bool { return isTruth(v[0]-1, v[1]) && v[0]-1 != v[1] && v[2] == 2 }},
		"a set that looks like an expression": {2,
			func(x terms) fd.Constraint { return c.In(c.Add(x[0], x[1]), blocks.Values(1, 4)) },
			func(v values) bool { return v[0]+v[1] == 1 || v[0]+v[1] == 4 }},
		"a table": {2,
			func(x terms) fd.Constraint { return c.Table([]terms{{c.Add(x[0], 1), x[1]}}, []values{{1, 2}, {3, 0}}) },
			func(v values) bool { return v[0] == 0 && v[1] == 2 || v[0] == 2 && v[1] == 0 }},
		"a count of conditions": {3,
			func(x terms) fd.Constraint {
				return c.Count(1, []fd.Constraint{c.Lt(x[0], x[1]), c.Lt(x[1], x[2])}, c.Equal, 1)
			},
			func(v values) bool { return (v[0] < v[1]) != (v[1] < v[2]) }},
		"sums": {3,
			func(x terms) fd.Constraint {
				return c.Eq(c.SumOf(x[:2]), c.Add(c.WeightedSumOf([]int{2, -1}, x[1:]), c.SumOf(terms{})))
			},
			func(v values) bool { return v[0] == v[1]-v[2] }},
	})
}

func TestEachGlobalMeansTheSameOfExpressions(t *testing.T) {
	set, word := blocks.Values(0, 2), []c.Transition{{From: 0, Symbol: 1, To: 0}, {From: 0, Symbol: 2, To: 1}}
	globals := func(x terms) []fd.Constraint {
		a, b := x[:2], x[2:]
		return []fd.Constraint{
			c.In(x[0], set), c.AllIn(x, set), c.Element(x[0], x[1:3], x[3]), c.ElementDomain(x[0], x[1:3], x[3]), c.Element0(x[0], x[1:3], x[3]),
			c.Maximum(x[0], b), c.Minimum(x[0], b), c.Clause(a, b),
			c.AllDifferent(x[1:]), c.AllDifferentBounds(x[1:]), c.AllDistinct(x[1:]), c.AllDistinctExcept(x, set), c.Count(x[0], b, c.Less, x[1]),
			c.Among(x[0], b, set), c.GlobalCardinality(a, []int{0, 2}, b), c.NValue(x[0], b),
			c.Table([]terms{a, b}, []values{{1, 2}, {0, 0}}), c.Regular(x, 0, word, 1), c.Circuit(a), c.Subcircuit(a), c.Inverse(a, b),
			c.Circuit0(a), c.Subcircuit0(a), c.Inverse0(a, b), c.LexChain([]terms{a, b}, c.Less), c.ValuePrecedeChain(values{2, 1}, x),
			c.Chain(x, c.LessEqual), c.SlidingSum(1, 2, 2, x),
			c.Cumulative(a, b, b, x[0]), c.Disjunctive(a, b), c.DisjunctiveStrict(a, b), c.Diffn(a, b, b, a), c.DiffnNonstrict(a, b, b, a),
			c.BinPacking(a, b, []int{1, 1}), c.CumulativeTasks([]c.Task{c.NewOptionalTask(x[0], x[1], x[2])}, x[3:], x[1]),
		}
	}
	store := fd.NewStore(fd.Options{})
	xs := store.Ints("x", 4, 0, 2)
	solutions := func(global fd.Constraint) (all []values) {
		defer store.Undo(store.Mark())
		store.Post(global)
		for solution, err := range search.Solutions(t.Context(), store, xs) {
			if err != nil {
				t.Error(err)
			}
			all = append(all, solution.Values)
		}
		return all
	}
	var disguised terms
	for _, x := range xs {
		disguised = append(disguised, c.Abs(c.Neg(x)))
	}
	ofExpressions := globals(disguised)
	for i, plain := range globals(fd.ListOf(xs).Args()) {
		if want, got := solutions(plain), solutions(ofExpressions[i]); len(want) == 0 || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s has %d solutions, and %d of expressions", plain.Term.Text(), len(want), len(got))
		}
	}
}

func TestConnectivesTakeAnyNumber(t *testing.T) {
	conform(t, map[string]form{
		"any": {3, func(x terms) fd.Constraint { return c.AnyOf(c.Lt(x[0], x[1]).Term, x[2], c.Eq(x[0], 3).Term) },
			func(v values) bool { return isTruth(v[2]) && (v[0] < v[1] || v[2] == 1 || v[0] == 3) }},
		"all": {3, func(x terms) fd.Constraint { return c.AllOf(c.Lt(x[0], x[1]).Term, x[2], c.AnyOf(c.Ne(x[0], 1)).Term) },
			func(v values) bool { return v[0] < v[1] && v[2] == 1 && v[0] != 1 }},
		"reified": {3, func(x terms) fd.Constraint {
			return c.Iff(c.AllOf(c.Gt(x[0], 0), c.Gt(x[1], 0), c.Gt(x[2], 0)), c.AnyOf(x[0], x[1]))
		},
			func(v values) bool { return isTruth(v[0], v[1]) && (min(v[0], v[1], v[2]) > 0) == (v[0]+v[1] > 0) }},
		"of none and of one": {3, func(x terms) fd.Constraint {
			return c.Eq(c.SumOf([]fd.Constraint{c.AnyOf[int](), c.AllOf[int](), c.AllOf(x[0]), c.AnyOf(x[1])}), x[2])
		}, func(v values) bool { return isTruth(v[0], v[1]) && v[2] == 1+v[0]+v[1] }},
		"any of none": {1, func(terms) fd.Constraint { return c.AnyOf[int]() }, func(values) bool { return false }},
	})
}

func TestFormsThatCountFromZero(t *testing.T) {
	picks := func(v values) bool { return isTruth(v[0]) && v[1+v[0]] == v[3] }
	among := func(v values, tours ...values) bool {
		return slices.ContainsFunc(tours, func(tour values) bool { return slices.Equal(v, tour) })
	}
	conform(t, map[string]form{
		"element":     {4, func(x terms) fd.Constraint { return c.Element0(x[0], x[1:3], x[3]) }, picks},
		"not element": {4, func(x terms) fd.Constraint { return c.Not(c.Element0(x[0], x[1:3], x[3])) }, func(v values) bool { return !picks(v) }},
		"circuit":     {3, c.Circuit0[blocks.Term], func(v values) bool { return among(v, values{1, 2, 0}, values{2, 0, 1}) }},
		"subcircuit": {3, c.Subcircuit0[blocks.Term], func(v values) bool {
			return slices.Equal(slices.Sorted(slices.Values(v)), values{0, 1, 2}) // No permutation of three has two tours.
		}},
		"inverse": {4, func(x terms) fd.Constraint { return c.Inverse0(x[:2], x[2:]) },
			func(v values) bool { return among(v, values{0, 1, 0, 1}, values{1, 0, 1, 0}) }},
	})
}

// apart says whether two tasks leave each other the given gaps.
func apart(start, duration, otherStart, otherDuration, there, back int64) bool {
	return start+duration+there <= otherStart || otherStart+otherDuration+back <= start
}

// lasting keeps a drawn integer from being a negative duration, which is an error.
func lasting(x blocks.Term) blocks.Term {
	if x.Kind() == blocks.IntTerm && x.Int() < 0 {
		return c.Quo(1, 0)
	}
	return x
}

func TestTasks(t *testing.T) {
	conform(t, map[string]form{
		"no overlap": {3,
			func(x terms) fd.Constraint {
				return c.NoOverlap([]c.Task{c.NewTask(x[0], 2), c.NewTask(x[1], 1), c.NewTask(c.Add(x[2], 1), 0)})
			},
			func(v values) bool { return apart(v[0], 2, v[1], 1, 0, 0) && apart(v[0], 2, v[2]+1, 0, 0, 0) }},
		"an optional task of a variable duration": {4,
			func(x terms) fd.Constraint {
				return c.NoOverlap([]c.Task{c.NewTask(x[0], 2), c.NewOptionalTask(x[1], lasting(x[2]), x[3])})
			},
			func(v values) bool { return v[2] >= 0 && (v[3] == 0 || v[3] == 1 && apart(v[0], 2, v[1], v[2], 0, 0)) }},
		"set-up times": {4,
			func(x terms) fd.Constraint {
				tasks := []c.Task{c.NewTask(x[0], 1), c.NewTask(x[1], 1), c.NewOptionalTask(x[2], 1, c.Gt(x[3], 1))}
				return c.NoOverlapWithSetups(tasks, [][]int{{9, 1, 0}, {0, 9, 0}, {2, 1, 9}})
			},
			func(v values) bool {
				return apart(v[0], 1, v[1], 1, 1, 0) && (v[3] <= 1 || apart(v[0], 1, v[2], 1, 0, 2) && apart(v[1], 1, v[2], 1, 0, 1))
			}},
		"cumulative": {4,
			func(x terms) fd.Constraint {
				return c.CumulativeTasks([]c.Task{c.NewTask(x[0], 2), c.NewOptionalTask(x[1], 1, x[2])}, []int{1, 2}, lasting(x[3]))
			},
			func(v values) bool {
				return v[2] == 0 && v[3] >= 1 || v[2] == 1 && (v[3] >= 3 || v[3] == 2 && apart(v[0], 2, v[1], 1, 0, 0))
			}},
	})
}

// Past 60 tasks only the pairs that need it get Booleans.
func TestManyTasksKeepTheirMeaning(t *testing.T) {
	const count = 70
	store := fd.NewStore(fd.Options{})
	starts, setups := store.Ints("start", count, 0, 200), make([]values, count)
	tasks := make([]c.Task, count)
	for i, start := range starts {
		tasks[i], setups[i] = c.NewTask(start, 2), make(values, count)
		if i > 2 {
			store.Post(c.Eq(start, 2*i))
		}
	}
	tasks[0], tasks[2], setups[count-1][1] = c.NewTask(starts[0], 0), c.NewOptionalTask(starts[2], 2, 0), 5
	store.Post(c.NoOverlapWithSetups(tasks, setups), c.Ge(starts[0], 7), c.Ge(starts[1], 6), c.Ge(starts[2], 9))
	result, err := search.Solve(t.Context(), store, search.MinimizeExpr(c.SumOf(starts[:3])))
	if err != nil || !slices.Equal(result.Values(starts[:3]), values{8, 2*count + 5, 9}) || result.Stats.Variables > 5*count {
		t.Errorf("the starts are %v, with %d variables: %v", result.Values(starts[:3]), result.Stats.Variables, err)
	}
}

func TestALongSumIsOneDemon(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	xs := store.Ints("x", 50_000, 0, 1)
	store.Post(c.Ge(c.SumOf(xs), len(xs)))
	if stats := store.Stats(); !xs[0].Fixed() || stats.Demons > 1 || store.Err() != nil {
		t.Errorf("%v, with %d demons: %v", xs[0], stats.Demons, store.Err())
	}
}
