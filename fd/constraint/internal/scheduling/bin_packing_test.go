package scheduling_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
)

func TestBinPackingConforms(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `bin_packing_load([a,b],[],[])`},
		{Pattern: `bin_packing_load([a,b,c],[d,e,f,g,h],[2,1,0,2,3])`, Usual: blocks.Range{Max: 4}},
		{Pattern: `demonscope_bin_packing_load([a,b],[c,d,e],[2,1,1],0)`, Usual: blocks.Range{Max: 3}},
		{Pattern: `bin_packing_load([a,b],[c,d],[1152921504606846976,1])`},
		{Pattern: `bin_packing([item(c,1),item(d,2),item(e,2)],[bin(3,a),bin(0,b)])`, Usual: blocks.Range{Max: 4}},
		{Pattern: `bin_packing([item(c,3),item(d,3),item(e,3)],[bin(3,a),bin(5,b)])`, Usual: blocks.Range{Min: 2, Max: 6}},
		{Pattern: `bin_packing([item(c,3),item(d,3),item(e,3),item(f,1),item(g,1)],[bin(4,a),bin(5,b),bin(6,4)])`, Usual: blocks.Range{Min: 3, Max: 6}},
		{Pattern: `bin_packing([item(d,4),item(e,4),item(f,4),item(g,4),item(h,1),item(h,2)],[bin(5,a),bin(6,b),bin(7,c)])`, Usual: blocks.Range{Min: 5, Max: 7}},
	})
}

func TestBinPackingExplainsItself(t *testing.T) {
	constrainttest.Tell(t, []constrainttest.Story{{
		Method: "packed_load", Model: `c in 1..1; bin_packing_load([a,b],[c,d,e],[5,4,3])`,
		Action: "a loses inf..4 because c is 1",
		Info:   "bin bin(1,[[0|12]],[5],[4,3]) of [a]",
	}, {
		Method: "possible_load", Model: `c in 2..2; bin_packing_load([a,b],[c,d,e],[5,4,3])`,
		Action: "a loses 8..sup because c cannot be 1",
		Info:   "bin bin(1,[[0|12]],[],[4,3]) of [a]",
	}, {
		Method: "raise_to_total", Model: `b in 0..8; bin_packing_load([a,b],[c,d,e],[5,4,3])`,
		Action: "a loses inf..3 because b is at most 8",
		Info:   "total_weight 12 of [a]; bin bin(1,[[0|12]],[],[5,4,3]) of [a]",
	}, {
		Method: "lower_to_total", Model: `b in 3..12; bin_packing_load([a,b],[c,d,e],[5,4,3])`,
		Action: "a loses 10..sup because b is at least 3",
		Info:   "total_weight 12 of [a]; bin bin(1,[[0|12]],[],[5,4,3]) of [a]",
	}, {
		Method: "eliminate_item", Model: `a in 0..8; c in 1..1; bin_packing_load([a,b],[c,d,e],[5,4,3])`,
		Action: "d loses 1 because a is at most 8 and c is 1",
		Info:   "bin bin(1,[[5|8]],[5],[4,3]) of [a]",
	}, {
		Method: "commit_item", Model: `a in 8..12; bin_packing_load([a,b],[c,d,e],[5,4,3])`,
		Action: "c loses inf..0,2..sup because a is at least 8",
		Info:   "bin bin(1,[[8|12]],[],[5,4,3]) of [a]",
	}, {
		Method: "knapsack_raise_load", Model: `a in 1..12; bin_packing_load([a,b],[c,d,e],[5,4,3])`,
		Action: "a loses inf..2 because a is at least 1",
		Info:   "bin bin(1,[[1|12]],[],[5,4,3]) of [a]",
	}, {
		Method: "knapsack_lower_load", Model: `a in 0..11; bin_packing_load([a,b],[c,d,e],[5,4,3])`,
		Action: "a loses 10..sup because a is at most 11",
		Info:   "bin bin(1,[[0|11]],[],[5,4,3]) of [a]",
	}, {
		Method: "knapsack_eliminate_item", Model: `a in 7..7; bin_packing_load([a,b],[c,d,e],[5,4,3])`,
		Action: "c loses 1 because a is 7",
		Info:   "bin bin(1,[[7|7]],[],[5,4,3]) of [a]",
	}, {
		Method: "knapsack_commit_item", Model: `a in 5..5; bin_packing_load([a,b],[c,d,e,f],[4,4,4,1])`,
		Action: "f loses inf..0,2..sup because a is 5",
		Info:   "bin bin(1,[[5|5]],[],[4,4,4,1]) of [a]",
	}, {
		Method: "too_few_bins", Model: `[a,b,c] ins 0..13; bin_packing_load([a,b,c],[d,e,f,g,h,i,j],[7,7,7,7,3,2,1])`,
		Action: "failure because a is at most 13, b is at most 13 and c is at most 13",
		Info:   "unplaced [7,7,7,7] of [a]; bin bin(1,[[8|13]],[],[7,7,7,7,3,2,1]) of [a]; bin bin(2,[[8|13]],[],[7,7,7,7,3,2,1]) of [b]; bin bin(3,[[8|13]],[],[7,7,7,7,3,2,1]) of [c]",
	}, {
		Method: "too_few_bins", Model: `[a,b,c] ins 0..13; d in 1; j in 2; bin_packing_load([a,b,c],[d,e,f,g,h,i,j],[7,7,7,7,3,2,1])`,
		Action: "failure because a is at most 12, b is at most 13 and c is at most 12",
		Info:   "unplaced [7,7,7] of [a]; bin bin(1,[[9|12]],[7],[3,2]) of [a]; bin bin(2,[[10|13]],[1],[7,7,7,3,2]) of [b]; bin bin(3,[[9|12]],[],[7,7,7,3,2]) of [c]",
	}})
}

func TestBinPackingRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"bin_packing([item(a,-1)],[])":                        "a weight that is not negative",
		"bin_packing([item(a,b)],[])":                         "an integer",
		"bin_packing([],[bin(1,a),bin(1,b)])":                 "a bin with an identifier of its own",
		"bin_packing_load([a],[b],[])":                        "a list of length 1",
		"bin_packing_load([a],[b,c],[2305843009213693951,1])": constrainttest.Overflow,
	})
}
