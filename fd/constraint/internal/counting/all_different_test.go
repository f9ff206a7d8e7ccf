package counting_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestAllDifferentConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `all_different(rest)`, Rest: 5, Consistency: fdtest.Forward},
		{Pattern: `all_distinct(rest)`, Rest: 6, Consistency: fdtest.Domain},
		{Pattern: `all_different(rest, [consistency(bound)])`, Rest: 6, Consistency: fdtest.Bounds},
		{Pattern: `fzn_all_different_int(rest)`, Rest: 6, Usual: blocks.Range{Min: 1, Max: 6}, Consistency: fdtest.Bounds},
		{Pattern: `all_different(rest, [on(dom), consistency(global)])`, Rest: 5, Consistency: fdtest.Domain},
		{Pattern: `all_distinct(rest, [consistency(local)])`, Rest: 5, Consistency: fdtest.Forward},
		{Pattern: `all_different_except_0(rest)`, Rest: 5, Consistency: fdtest.Forward},
		{Pattern: `all_distinct_except_0(rest)`, Rest: 6, Consistency: fdtest.Domain},
		{Pattern: `fzn_alldifferent_except(rest, a \/ b)`, Rest: 5, Integers: 2, Consistency: fdtest.Domain},
		{Pattern: `all_distinct_except(rest, [])`, Rest: 4, Consistency: fdtest.Domain},
		{Pattern: `fzn_all_different_int([a,b,c,d,e])`, Usual: blocks.Range{Min: 1, Max: 5}, Consistency: fdtest.Bounds},
		{Pattern: `'fzn_all_different_int::domain'(rest)`, Rest: 4, Consistency: fdtest.Domain},
	})
}

func TestAllDifferentKeepsItsPromises(t *testing.T) {
	constrainttest.Keep(t, []constrainttest.Promise{
		{Pattern: `all_different([a,b,c,d])`, Values: blocks.Range{Min: 1, Max: 4}, Parts: []string{`a #\= b`, `a #\= c`, `b #\= d`, `c #\= d`}},
		{Pattern: `'fzn_all_different_int::value'([a,b,c,d])`, Values: blocks.Range{Min: 1, Max: 4}, Parts: []string{`a #\= b`, `a #\= c`, `b #\= d`, `c #\= d`}},
		{Pattern: `all_different_except_0([a,b,c])`, Values: blocks.Range{Max: 2}, Parts: []string{`a #= 0 #\/ a #\= b`, `b #= 0 #\/ b #\= c`}},
		{Pattern: `fzn_alldifferent_except_0([a,b,c,d])`, Values: blocks.Range{Max: 3}},
	})
}

func TestAllDifferentExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "raise_past_hall_interval", Model: `[a,b] ins 2..3; c in 2..9; d in 0..9; all_different([a,b,c,d], [consistency(bounds)])`,
		Action: "c loses inf..3 because a and b share the 2 values 2..3 and c is at least 2",
		Info:   "hall_interval [[2|3]] of [a,b]",
	}, {
		Method: "lower_past_hall_interval", Model: `[a,b] ins 2..3; c in -900..3; d in 0..9; all_different([a,b,c,d], [consistency(bounds)])`,
		Action: "c loses 2..sup because a and b share the 2 values 2..3 and c is at most 3",
		Info:   "hall_interval [[2|3]] of [a,b]",
	}, {
		Method: "overfull_interval", Model: `[a,b,c] ins 2..3; d in 1..2; all_different([a,b,c,d], [consistency(bounds)])`,
		Action: "failure because a, b and c share the 2 values 2..3",
		Info:   "hall_interval [[2|3]] of [a,b,c]",
	}, {
		Method: "propagate_ground_variable", Model: `a in 0..0; b in 1..1; c in 0..2; all_different_except_0([a,b,c])`,
		Action: "c loses 1 because b is 1",
		Info:   "ground_variable 1 of [b]",
	}, {
		Method: "prune_hall_set", Model: `[a,b] ins 1..2; [c,d] ins 0..2; all_distinct_except_0([a,b,c,d])`,
		Action: "c loses 1..2 because a and b share the 2 values 1..2",
		Info:   "matching [1,2] of [a,b]; hall_set [[1|2]] of [a,b]",
	}, {
		Method: "prune_hall_set", Model: `[a,c] ins 1..2; [b,d,e] ins 1..9; all_distinct([a,b,c,d,e])`,
		Action: "b loses 1..2 because a and c share the 2 values 1..2",
		Info:   "matching [1,2] of [a,c]; hall_set [[1|2]] of [a,c]",
	}, {
		Method: "maximum_matching", Model: `[b,c,d] ins 1..2; a in 1..3; all_distinct([a,b,c,d])`,
		Action: "failure because b, c and d share the 2 values 1..2",
		Info:   "matching [3,2,1] of [a,b,c]",
	}})
}

func TestAllDifferentRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"all_different([a], [fast])":           "the option consistency/1 or on/1",
		"all_different([a], [consistency(b)])": "one of value, bounds and domain",
		"all_distinct([a], [on(size)])":        "one of dom, min, max, minmax and val",
		"all_distinct([a], none)":              "a list",
		"all_distinct_except_0([x,a])":         "an integer or a variable",
		"all_different([a+1,b])":               "an integer or a variable",
	})
}

func TestAllDistinctKeepsItsMatching(t *testing.T) {
	// From scratch, the matching would end in 4 and 5.
	log := &blocks.Log{}
	s := fd.NewStore(fd.Options{Handler: log})
	low, high := s.Ints("low", 2, 1, 3), s.Ints("high", 2, 4, 6)
	s.Post(constraint.AllDistinct(append(append([]fd.Var{s.Int("wide", 1, 9)}, low...), high...)))
	mark := s.Mark()
	s.Post(constraint.Ne(high[0], 4))
	s.Undo(mark)
	s.Post(constraint.AllIn(low, blocks.Interval(1, 2)))
	var matching string
	for _, e := range log.Events {
		if e.InfoName == "matching" {
			matching = e.Info.String()
		}
	}
	if matching != "[1,2,6,5]" {
		t.Errorf("the matching is %s", matching)
	}
}

// naiveHallBounds applies the rule to every interval until nothing changes. It returns nil if one is overfull.
func naiveHallBounds(bounds []blocks.Range) []blocks.Range {
	for before := []blocks.Range(nil); !slices.Equal(before, bounds); {
		before = slices.Clone(bounds)
		for i := range len(before) * len(before) {
			low, high := before[i/len(before)].Min, before[i%len(before)].Max
			room := high - low + 1
			for _, r := range bounds {
				if low <= r.Min && r.Max <= high {
					room--
				}
			}
			if low > high || room > 0 {
				continue
			} else if room < 0 {
				return nil
			}
			for j, r := range bounds {
				if low <= r.Min && r.Min <= high && r.Max > high {
					bounds[j].Min = high + 1
				} else if low <= r.Max && r.Max <= high && r.Min < low {
					bounds[j].Max = low - 1
				}
			}
		}
	}
	return bounds
}

func TestAllDifferentBoundsAgainstTheNaiveRule(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		s, n := fd.NewStore(fd.Options{}), 40+random.IntN(50) // Either side of one word.
		var xs []fd.Var
		var bounds []blocks.Range
		for _, value := range random.Perm(n + random.IntN(3))[:n] {
			r := blocks.Range{Min: int64(value - random.IntN(3)), Max: int64(value + random.IntN(3))}
			if random.IntN(2*n) == 0 {
				r.Min, r.Max = r.Min+3, r.Max+3
			}
			xs, bounds = append(xs, s.Int("x", r.Min, r.Max)), append(bounds, r)
		}
		want := naiveHallBounds(bounds)
		if s.Post(constraint.AllDifferentBounds(xs)) != (want != nil) {
			t.Fatalf("wrong outcome on %v", bounds)
		}
		for i, r := range want {
			if xs[i].Min() != r.Min || xs[i].Max() != r.Max {
				t.Fatalf("%v, want the bounds %v", xs[i], r)
			}
		}
	}
}
