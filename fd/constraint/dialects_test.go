package constraint_test

import (
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/fdtest"
)

// A meaning says when a pattern holds of the values of a, b, c…
type meaning struct {
	pattern string
	args    int
	holds   func(v []int64) bool
}

func checkMeanings(t *testing.T, meanings []meaning) {
	for _, m := range meanings {
		t.Run(m.pattern, func(t *testing.T) {
			t.Parallel()
			pattern := parse(t, m.pattern)
			fdtest.Check(t, fdtest.Spec{
				Usual: blocks.Range{Min: 0, Max: 3}, MinArgs: m.args, MayOverflow: true, Satisfied: m.holds,
				Post: func(args []blocks.Term) fd.Constraint { return fromTerm(substitute(pattern, args, m.args)) },
			})
		})
	}
}

func isTruthOf(truth int64, holds bool) bool { return truth == bitOf(holds) }

func bitOf(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

func among(value int64, values ...int64) bool { return slices.Contains(values, value) }

func TestRewrittenRelations(t *testing.T) {
	checkMeanings(t, []meaning{
		{`domain([a,b], \ (1..2) /\ (0..5))`, 2, func(v []int64) bool { return among(v[0], 0, 3, 4, 5) && among(v[1], 0, 3, 4, 5) }},
		{`element([a,b], c)`, 3, func(v []int64) bool { return among(v[2], v[0], v[1]) }},
		{`minimum_arg([a,b,c], d)`, 4, func(v []int64) bool { return v[3] == int64(slices.Index(v, slices.Min(v[:3]))+1) }},
		{`maximum_arg([a,b,c], d)`, 4, func(v []int64) bool { return v[3] == int64(slices.Index(v, slices.Max(v[:3]))+1) }},
		{`if_then_else(a,b,c,d)`, 4, func(v []int64) bool { return v[0] == 1 && v[3] == v[1] || v[0] == 0 && v[3] == v[2] }},
		{`bool_channel([a, #\ b], c, #>=, 1)`, 3, func(v []int64) bool { return isTruthOf(v[0], v[2] >= 1) && isTruthOf(v[1], v[2] < 2) }},
		{`all_equal([a,b,c])`, 3, func(v []int64) bool { return v[0] == v[1] && v[1] == v[2] }},
		{`all_equal_reif([a,b,c], d)`, 4, func(v []int64) bool { return isTruthOf(v[3], v[0] == v[1] && v[1] == v[2]) }},
		{`increasing([a,b,c])`, 3, slices.IsSorted[[]int64]},
		{`decreasing([a,b,c], [strict(true)])`, 3, func(v []int64) bool { return v[0] > v[1] && v[1] > v[2] }},
		{`symmetric_all_distinct([a,b,c])`, 3, func(v []int64) bool {
			return slices.Min(v) >= 1 && slices.Max(v) <= 3 && v[v[0]-1] == 1 && v[v[1]-1] == 2 && v[v[2]-1] == 3
		}},
		{`smt(a #< b #\/ c #= 1)`, 3, func(v []int64) bool { return v[0] < v[1] || v[2] == 1 }},
		{`sorting([a,b], [c,d], [e,f])`, 6, func(v []int64) bool {
			return among(v[2], 1, 2) && v[2]+v[3] == 3 && v[4] <= v[5] && v[0] == v[3+v[2]] && v[1] == v[3+v[3]]
		}},
		{`keysorting([[a,1],[b,2]], [[c,d],[e,f]])`, 6, func(v []int64) bool {
			return v[0] <= v[1] && slices.Equal(v[2:], []int64{v[0], 1, v[1], 2}) || v[0] > v[1] && slices.Equal(v[2:], []int64{v[1], 2, v[0], 1})
		}},
		{`keysorting([[a,b],[1,1]], [[c,d],[1,1]], [keys(2), permutation([e,2])])`, 5, func(v []int64) bool {
			return slices.Compare(v[:2], []int64{1, 1}) <= 0 && slices.Equal(v[:2], v[2:4]) && v[4] == 1
		}},
		{`network_flow([node(s,2),node(m,0),node(t,-2)], [arc(s,m,1,a),arc(m,t,1,b),arc(s,t,0,c)], [cost(d)])`, 4, func(v []int64) bool {
			return slices.Min(v) >= 0 && v[0] == v[1] && v[0]+v[2] == 2 && v[3] == 2*v[0]
		}},
	})
}

func TestOptionsThatAddConstraints(t *testing.T) {
	onRing := func(a, b, length int64) bool { return ((b-a)%4+4)%4 >= length }
	checkMeanings(t, []meaning{
		{`scalar_product([1,2],[a,b],#=,c,[consistency(domain)])`, 3, func(v []int64) bool { return v[0]+2*v[1] == v[2] }},
		{`scalar_product([1,1],[a,b],#>,c,[among(1,1,1..2)])`, 3, func(v []int64) bool { return v[0]+v[1] > v[2] && among(v[0], 1, 2) != among(v[1], 1, 2) }},
		{`scalar_product_reif([1,1],[a,b],#>,2,c,[among(0,1,{2})])`, 3, func(v []int64) bool { return isTruthOf(v[2], v[0]+v[1] > 2 && (v[0] != 2 || v[1] != 2)) }},
		{`all_different([a,b],[a+b #= 3, consistency(domain)])`, 2, func(v []int64) bool { return v[0]+v[1] == 3 }},
		{`all_distinct([a,b,c],[circuit(true)])`, 3, func(v []int64) bool { return slices.Equal(v, []int64{2, 3, 1}) || slices.Equal(v, []int64{3, 1, 2}) }},
		{`assignment([a,b],[c,d],[cost(e,[[0,1],[2,3]])])`, 5, func(v []int64) bool {
			return slices.Equal(v, []int64{1, 2, 1, 2, 3}) || slices.Equal(v, []int64{2, 1, 2, 1, 3})
		}},
		{`lex_chain([[a,b],[c,d]],[among(1,1,[2]),op(#<)])`, 4, func(v []int64) bool {
			return slices.Compare(v[:2], v[2:]) < 0 && (v[0] == 2) != (v[1] == 2) && (v[2] == 2) != (v[3] == 2)
		}},
		{`disjoint1([l(a,1,x),l(b,1,y)],[margin(x,y,1)])`, 2, func(v []int64) bool { return v[0]+2 <= v[1] || v[1]+1 <= v[0] }},
		{`disjoint1([l(a,1,x),l(b,1,y)],[margin(x,y,sup)])`, 2, func(v []int64) bool { return v[1]+1 <= v[0] }},
		{`disjoint1([l(a,2),l(b,1)],[wrap(0,4)])`, 2, func(v []int64) bool {
			return slices.Min(v) >= 0 && slices.Max(v) < 4 && onRing(v[0], v[1], 2) && onRing(v[1], v[0], 1)
		}},
		{`disjoint2([r(a,2,b,1),r(c,2,d,2)],[wrap(0,4,inf,sup),margin(0,0,0,1)])`, 4, func(v []int64) bool {
			return min(v[0], v[2]) >= 0 && max(v[0], v[2]) < 4 && (onRing(v[0], v[2], 2) && onRing(v[2], v[0], 2) || v[1]+2 <= v[3] || v[3]+3 <= v[1])
		}},
	})
}

func TestReifiedGlobalsAndDialectExpressions(t *testing.T) {
	checkMeanings(t, []meaning{
		{`tuples_in([[a,b]], [[1,2],[2,0..1]]) #<==> c`, 3, func(v []int64) bool { return isTruthOf(v[2], v[0] == 1 && v[1] == 2 || v[0] == 2 && among(v[1], 0, 1)) }},
		{`tuples_in([[a]], []) #<==> b`, 2, func(v []int64) bool { return v[1] == 0 }},
		{`#\ all_different([a,b,c])`, 3, func(v []int64) bool { return among(v[0], v[1], v[2]) || v[1] == v[2] }},
		{`element(a,[b,2],c) #<==> d`, 4, func(v []int64) bool { return isTruthOf(v[3], v[0] == 1 && v[2] == v[1] || v[0] == 2 && v[2] == 2) }},
		{`increasing([a,b]) #\/ element([a,1],c)`, 3, func(v []int64) bool { return v[0] <= v[1] || among(v[2], v[0], 1) }},
		{`count(1,[a,b],#<,c) #<==> d`, 4, func(v []int64) bool { return isTruthOf(v[3], bitOf(v[0] == 1)+bitOf(v[1] == 1) < v[2]) }},
		{`maximum(a,[b,c]) #==> nvalue(1,[b,c])`, 3, func(v []int64) bool { return v[0] != max(v[1], v[2]) || v[1] == v[2] }},
		{`(a #< b) + (c in 1..2) #= d`, 4, func(v []int64) bool { return bitOf(v[0] < v[1])+bitOf(among(v[2], 1, 2)) == v[3] }},
		{`if_then_else(a,b,2) #= c #<==> d`, 4, func(v []int64) bool { return isTruthOf(v[3], v[0] == 1 && v[2] == v[1] || v[0] == 0 && v[2] == 2) }},
		{`rdiv(a,b) #= c #<==> d`, 4, func(v []int64) bool { return isTruthOf(v[3], v[1] != 0 && v[0]%v[1] == 0 && v[0]/v[1] == v[2]) }},
		{`(a /\ b) + (a \/ 1) #= \ (b xor c)`, 3, func(v []int64) bool { return v[0]&v[1]+(v[0]|1) == ^(v[1] ^ v[2]) }},
		{`a >> 1 #= b << 1`, 2, func(v []int64) bool { return v[0]>>1 == v[1]<<1 }},
		{`msb(a) #= b #<==> c`, 3, func(v []int64) bool { return isTruthOf(v[2], v[0] > 0 && int64(bits.Len64(uint64(v[0]))-1) == v[1]) }},
		{`popcount(a) #> lsb(b)`, 2, func(v []int64) bool {
			return v[0] >= 0 && v[1] > 0 && bits.OnesCount64(uint64(v[0])) > bits.TrailingZeros64(uint64(v[1]))
		}},
	})
}

func TestRewrittenResources(t *testing.T) {
	overlap := func(a, aLength, b, bLength int64) bool { return a < b+bLength && b < a+aLength }
	checkMeanings(t, []meaning{
		{`cumulatives([task(a,2,b,2,c),task(1,1,2,1,1)],[machine(1,d),machine(2,2)],[bound(upper)])`, 4, func(v []int64) bool {
			alone := v[2] == 2 && v[3] >= 1
			return v[1] == v[0]+2 && (alone || v[2] == 1 && v[3] >= 2+bitOf(overlap(v[0], 2, 1, 1)))
		}},
		{`cumulatives([task(a,1,b,1,1),task(1,1,2,c,1)],[machine(1,2)])`, 3, func(v []int64) bool { return v[0] == 1 && v[1] == 2 && v[2] >= 1 }},
		{`multi_cumulative([task(a,2,b,[1,1],1),task(c,1,d,[1,2],2),task(0,1,1,[1,1],3)],[cumulative(2),colored(1)],[precedences([3-2])])`, 4, func(v []int64) bool {
			return v[1] == v[0]+2 && v[3] == v[2]+1 && v[2] >= 1 && !overlap(v[0], 2, v[2], 1)
		}},
		{`geost([object(1,a,[b]),object(2,2,[1])],[sbox(1,[-1],[1]),sbox(1,[1],[2]),sbox(2,[0],[1])],[overlap(true),bounding_box([c],[d])])`, 4, func(v []int64) bool {
			return v[0] == 1 && v[2] == min(v[1]-1, 1) && v[3] == max(v[1]+3, 2) || v[0] == 2 && v[2] == min(v[1], 1) && v[3] == max(v[1]+1, 2)
		}},
		{`geost([object(1,a,[0,0]),object(2,b,[5,5])],[sbox(0,[0,0],[1,1]),sbox(3,[0,0],[1,1]),sbox(3,[1,0],[2,3])],[volume(c)])`, 3, func(v []int64) bool {
			return among(v[0], 0, 3) && among(v[1], 0, 3) && v[2] == 2+2*v[0]+2*v[1]
		}},
		{`geost([object(1,a,[b]),object(2,2,[c])],[sbox(1,[0],[1]),sbox(1,[2],[1]),sbox(2,[0],[1])],[lex([1,2])])`, 3, func(v []int64) bool {
			return v[1] < v[2] && (v[0] == 2 || v[0] == 1 && v[2] != v[1]+2)
		}},
		{`diffn([[a-1,b-1,0-c],[1-1,1-2,0-1]])`, 3, func(v []int64) bool { return v[2] == 0 || v[2] > 0 && (v[0] != 1 || !among(v[1], 1, 2)) }},
	})
}

func TestRegularExpressions(t *testing.T) {
	matches := func(yes, no string) func([]int64) bool {
		wanted, unwanted := regexp.MustCompile("^(?:"+yes+")$"), regexp.MustCompile("^(?:"+no+")$")
		return func(v []int64) bool {
			word := ""
			for _, symbol := range v {
				word += strconv.FormatInt(min(symbol, 9), 10)
			}
			return wanted.MatchString(word) && !unwanted.MatchString(word)
		}
	}
	checkMeanings(t, []meaning{
		{`regular([a,b,c,d], [+({1,2}), +(0), +({1,2})])`, 4, matches("[12]+0+[12]+", "")},
		{`regular([a,b,c], *([?(1), *(2)]) + (0 \/ 3))`, 3, matches("(1?2*)*[03]", "")},
		{`regular([a,b,c], \(*({0,1,2}) /\ [*({0,1,2}), 1, *({0,1})], *(1)))`, 3, matches("[012]*1[01]*", "1*")},
	})
}

func TestSWIStyle(t *testing.T) {
	for _, c := range []struct {
		pattern        string
		args, integers int
		consistency    fdtest.Consistency
	}{
		{`a + b #= c`, 3, 0, fdtest.Bounds},
		{`a - 2*b + 1 #= c`, 3, 0, fdtest.Forward},
		{`b + c #= a`, 3, 1, fdtest.Bounds},
		{`a + b #= c + d`, 4, 0, fdtest.Bounds},
		{`a + b - 2*c #= d + e`, 5, 0, fdtest.Forward},
		{`a #= -3*b`, 2, 0, fdtest.Bounds},
		{`a * b #= c`, 3, 0, fdtest.Checking},
		{`abs(a - b) #= c`, 3, 0, fdtest.Checking},
	} {
		t.Run(c.pattern, func(t *testing.T) {
			pattern := parse(t, c.pattern)
			fdtest.Check(t, fdtest.Spec{
				MinArgs: c.args, Integers: c.integers, Consistency: c.consistency, MayOverflow: true, SleepsOnHoles: !strings.Contains(c.pattern, "* b") && c.pattern != `a #= -3*b`,
				Post: func(args []blocks.Term) fd.Constraint { return inSWIStyle(substitute(pattern, args, c.args)) },
				Satisfied: func(values []int64) bool {
					return oracleAccepts(substitute(pattern, fd.ListOf(values).Args(), c.args))
				},
			})
		})
	}
	fdtest.Check(t, fdtest.Spec{
		Usual: blocks.Range{Min: 1, Max: 4}, MinArgs: 1, MaxArgs: 4,
		Post: func(args []blocks.Term) fd.Constraint {
			return inSWIStyle(blocks.Compound("circuit", blocks.List(args...)))
		},
		Satisfied: func(next []int64) bool {
			at := int64(1)
			for step := range next {
				if at = next[at-1]; at < 1 || at > int64(len(next)) || (at == 1) != (step == len(next)-1) {
					return false
				}
			}
			return true
		},
	})
}

func inSWIStyle(term blocks.Term) fd.Constraint {
	c := fromTerm(term)
	c.Style = constraint.SWIStyle
	return c
}
