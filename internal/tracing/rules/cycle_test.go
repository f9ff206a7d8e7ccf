package rules_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/tracing/rules"
)

func cycleOf(constraints ...blocks.Term) blocks.Term {
	var parts []blocks.Term
	for _, c := range constraints {
		parts = append(parts, blocks.Compound(":", blocks.Atom("id"), c))
	}
	return blocks.Compound("cycle", blocks.List(parts...))
}

func TestACycleIsProvedOnlyWithAllThatItNeeds(t *testing.T) {
	x, y, b := blocks.Variable(1, "X"), blocks.Variable(2, "Y"), blocks.Variable(3, "B")
	rule := rules.For(cycleOf(blocks.Compound("#<", x, y), blocks.Compound("int_le_reif", x, y, b)))
	for truth, want := range []rules.Verdict{rules.NoSolution, rules.Solution} {
		if got, _ := rule.Decide(rules.Question{Allowed: map[int64]blocks.Set{3: blocks.Values(int64(truth))}}); got != want {
			t.Errorf("with B = %d the verdict is %d", truth, got)
		}
	}
}

// The linear reading of a cycle must never reject a box in which its constraints, each by its own rule, have a solution.
func TestRandomCyclesAgreeWithTheirConstraints(t *testing.T) {
	const width = 4
	solvable := 0
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 0))
		v := func() blocks.Term { return blocks.Variable(1+random.Int64N(3), "") }
		k := func() blocks.Term { return blocks.Int(random.Int64N(7) - 3) }
		pick := func(names ...string) string { return names[random.IntN(len(names))] }
		comparison := func() blocks.Term {
			sum := blocks.Compound("+", blocks.Compound("*", k(), v()), k())
			return blocks.Compound(pick("#=", "#<", "#>=", `#\=`), blocks.Compound("*", k(), v()), sum)
		}
		draw := func() blocks.Term {
			return []blocks.Term{
				comparison(),
				blocks.Compound(pick("#<==>", "#==>", `#\/`), comparison(), comparison()),
				blocks.Compound("#=", v(), blocks.Compound(pick("*", "mod", "rem", "div", "//", "max", "min"), v(), []blocks.Term{v(), k()}[random.IntN(2)])),
				blocks.Compound("int_abs", v(), v()),
				blocks.Compound("element", v(), blocks.List(v(), k(), v()), v()),
				blocks.Compound("chain", blocks.List(v(), v()), blocks.Atom(pick("#<", "#>="))),
			}[random.IntN(6)]
		}
		parts, lows := []blocks.Term{draw(), draw()}, []int64{random.Int64N(7) - 5, random.Int64N(7) - 5, random.Int64N(4) - 2}
		box := func(values func(i int) blocks.Set) rules.Question {
			return rules.Question{Allowed: map[int64]blocks.Set{1: values(0), 2: values(1), 3: values(2)}}
		}
		want := rules.NoSolution
		for n := int64(0); n < width*width*width && want == rules.NoSolution; n++ {
			point := box(func(i int) blocks.Set { return blocks.Values(lows[i] + n>>(2*i)%width) })
			if !slices.ContainsFunc(parts, func(part blocks.Term) bool {
				verdict, _ := rules.For(part).Decide(point)
				return verdict != rules.Solution
			}) {
				want, solvable = rules.Solution, solvable+1
			}
		}
		cycle := cycleOf(parts...)
		if got, _ := rules.For(cycle).Decide(box(func(i int) blocks.Set { return blocks.Interval(lows[i], lows[i]+width-1) })); got != want {
			t.Errorf("seed %d: %v from %v has the verdict %d", seed, cycle, lows, got)
		}
	}
	if solvable < 300 {
		t.Errorf("only %d have a solution", solvable)
	}
}
