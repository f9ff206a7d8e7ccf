package sequence_test

import (
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestTableConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `tuples_in([[a,b,c]], [[0,1,2],[1,1,1],[2,0,2],[3,3,0],[0,2,2],[1,3,1],[-4,130,2305843009213693951]])`, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `demonscope_table_int([a,b,c], [0,1,2, 1,1,1, 2,0,2, 3,3,0, 0,2,2, 1,3,1, -4,130,2305843009213693951])`, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `table([[a,b,c]], [[inf..1,2,1..sup],[1\/3,0..2,0],[2,inf..sup,2],[0,1..0,0]], [order(id3)])`, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `relation(a, [0-(1..3), 2-(2..sup)], b)`, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
		{Pattern: `tuples_in([[e,f],[f,g]], [[a,b],[c,d]])`, Integers: 4, Usual: blocks.Range{Max: 1}, Consistency: fdtest.Domain},
		{Pattern: `tuples_in([rest], [])`, Rest: 2},
		{Pattern: `tuples_in([[]], [[]])`},
	})
}

func TestTableOnManyRows(t *testing.T) {
	constrainttest.Audit(t, 30, "prune_unsupported", func(random *rand.Rand) constrainttest.Trial {
		// Sorted rows and a wide first column make some supports sparse.
		rows := make([][]int64, 1+random.IntN(1500))
		for i := range rows {
			rows[i] = []int64{int64(i) / 20, random.Int64N(4), random.Int64N(6), random.Int64N(70)}
		}
		post := func(xs []fd.Var) fd.Constraint { return constraint.Table([][]fd.Var{xs}, rows) }
		return constrainttest.Trial{Post: post, Domains: constrainttest.Thinned(random, constrainttest.Repeat(4, 0, 75)), Solutions: rows, Complete: true}
	})
}

func TestTableExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "prune_unsupported", Model: `b in 3..4; c in 1..2; tuples_in([[a,b,c]], [[1,1,1],[1,2,2],[2,3,1],[3,3,2],[3,4,3]])`,
		Action: "a loses 1 because b cannot be in 1..2",
		Info:   "live_rows [[3|4]] of [a,b,c]",
	}, {
		Method: "update_rows", Model: `a in 1..1; b in 3..4; tuples_in([[a,b,c]], [[1,1,1],[1,2,2],[2,3,1],[3,3,2],[3,4,3]])`,
		Action: "failure because a is 1 and b cannot be in 1..2",
		Info:   "live_rows [] of [a,b,c]",
	}})
}

func TestTableIsExactOnARepeatedVariable(t *testing.T) {
	if s, _ := constrainttest.Post(t, "tuples_in([[a,a]], [[1,2],[2,1]])"); !s.Failed() {
		t.Error("no row has two equal entries")
	}
}

func TestTableIsCompiledOnce(t *testing.T) {
	var entries []int64
	for i := range int64(60_000) {
		entries = append(entries, i*i%11)
	}
	s, rows := fd.NewStore(fd.Options{}), fd.ListOf(entries)
	post := constrainttest.FromTerm(blocks.Compound("demonscope_table_int", blocks.List(), rows)).Post
	var allocated [2]uint64
	for i := range allocated {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		s.Post(fd.Constraint{Term: blocks.Compound("demonscope_table_int", fd.ListOf(s.Ints("x", 3, 0, 10)), rows), Post: post})
		runtime.ReadMemStats(&after)
		allocated[i] = after.TotalAlloc - before.TotalAlloc
	}
	if allocated[1] > allocated[0]/10 {
		t.Errorf("two postings took %v bytes", allocated)
	}
}

func TestTableRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"tuples_in([[a,b]], [[1,2],[3]])":           "a row of length 2…",
		"tuples_in([[a],[a,b]], [[1]])":             "a tuple of length 1…",
		"tuples_in([[a]], [[b]])":                   "a domain…",
		"tuples_in([[a]], b)":                       "a list",
		"tuples_in([[a]], [[4000000000000000000]])": constrainttest.Overflow,
		"table([[a]], [[1]], [fast])":               "one of the options…",
		"relation(a, [1], b)":                       "a pair…",
		"demonscope_table_int([a,b], [1,2,3])":      "some variables, and whole rows…",
	})
}

func TestTableAllocatesNothing(t *testing.T) {
	rows := constrainttest.Solutions(constrainttest.Repeat(5, 0, 4), func(v []int64) bool { return (v[0]+v[1]*v[2]+v[3]+v[4])%4 == 0 })
	constrainttest.ExpectNoAllocation(t, constrainttest.On(5, 0, 4, func(xs []fd.Var) fd.Constraint { return constraint.Table([][]fd.Var{xs}, rows) }))
}
